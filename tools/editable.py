"""The import hook of an editable install, which runs the Python code straight from the clone.

The build installs this file as ``_baker1967_editable/__init__.py``, beside the compiled Fortran
and a copy of each file that it was compiled from. Build tools and the right to write are needed
only once one of those files has changed. meson-python's own hook needs both at every import,
which fails after an isolated build, such as uv's, and for a second user.

Python loads this module whenever it starts, so the slower imports are inside the functions.
"""

from __future__ import annotations

import sys
from importlib.machinery import ModuleSpec, PathFinder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pathlib import Path

PACKAGE = "_baker1967_editable"
SOURCES = "compiled_from"

_IN_CLONE = ("golden", "harness", "legacy_fortran", "pyport")
_BUILT = ("legacy_fortran._extension", "legacy_fortran._why_not_built")


class Finder:
    """Finds our packages in the clone, and the modules that the build made beside this file."""

    def __init__(self, clone: str) -> None:
        self.clone = clone

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name in _IN_CLONE:
            return PathFinder.find_spec(name, [self.clone])
        if name not in _BUILT:
            return None
        from pathlib import Path

        from legacy_fortran import FortranError

        home = Path(__file__).parent
        if failure := recompile_if_changed(Path(self.clone), home, Path(sys.executable)):
            raise FortranError(failure)  # An ImportError would let `verify` pass without it.
        return PathFinder.find_spec(name, [str(home / "legacy_fortran")])


def install(clone: str) -> None:
    """The install's .pth file calls this."""
    sys.meta_path.insert(0, Finder(clone))


def recompile_if_changed(clone: Path, home: Path, python: Path) -> str | None:
    """Bring the Fortran in ``home`` up to date with ``clone``. Returns the reason if that fails."""
    for copy in sorted((home / SOURCES).glob("*.*")):
        source = clone / "legacy_fortran" / copy.name
        if not source.exists() or source.read_bytes() != copy.read_bytes():
            failure = _recompile(clone, home, python)
            return failure and f"legacy_fortran/{copy.name} has changed, and {failure}"
    return None


def _recompile(clone: Path, home: Path, python: Path) -> str | None:
    import os
    import subprocess
    import tempfile
    import zipfile
    from pathlib import Path

    if not os.access(home, os.W_OK):
        return "you may not write the compiled Fortran. Ask the clone's owner to run `make setup`"
    if not all((home.parent / tool).exists() for tool in ("mesonpy", "f90wrap")):
        return "the build tools are not here. Run `make setup` or `uv sync`, or install again"
    if sys.stderr and sys.stderr.isatty():
        print("Compiling the changed Fortran.", file=sys.stderr)
    with tempfile.TemporaryDirectory(dir=home) as folder:
        build = subprocess.run(
            [python, "-B", clone / "tools/build_backend.py", folder],
            cwd=clone,
            env=os.environ | {"PATH": os.pathsep.join([str(python.parent), *os.get_exec_path()])},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        if build.returncode:
            return f"cannot be compiled:\n{_errors_in(build.stdout.decode(errors='replace'))}"
        with zipfile.ZipFile(next(Path(folder).glob("*.whl"))) as wheel:
            wheel.extractall(folder)
        # The copies go last, so that an interrupted update is done again.
        for part in "legacy_fortran", SOURCES:
            new = {path.name: path for path in Path(folder, PACKAGE, part).iterdir()}
            for name, path in new.items():
                path.replace(home / part / name)
            for path in (home / part).glob("*.*"):
                if path.name not in new:
                    path.unlink()
    return None


def _errors_in(log: str) -> str:
    """The end of a build's log from its first failure on, without progress and long commands."""
    lines = log[max(log.find("FAILED"), 0) :].splitlines()
    kept = [
        line
        for line in lines
        if not line.startswith(("[", "FAILED", "ninja"))
        and (len(line) < 200 or line.startswith("legacy_fortran/"))
    ]
    return "\n".join(kept[-30:])

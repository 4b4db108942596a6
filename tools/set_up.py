"""Set up .venv for this clone, unless that is done: ``python3 tools/set_up.py PART ...``.

A PART is ``product``, or a list of tools that pyproject.toml names. The Makefile passes on
FORTRAN and VERSIONS. What was installed, and for which folder, Python and compiler, is kept
in .venv, so that a clone which was copied or moved, or has gained a compiler, is set up anew.
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("Python 3.11 or later is needed. Name one, as in: make verify PYTHON=python3.11")

import hashlib
import importlib.util
import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

from build_backend import PYPROJECT, gfortran_version, wrapping_tools

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
FORTRAN = os.environ.get("FORTRAN") or "auto"
LOWEST = os.environ.get("VERSIONS") == "lowest"

_TOOLS = PYPROJECT["project"]["optional-dependencies"] | PYPROJECT["dependency-groups"]
_BUILD_FILES = ("pyproject.toml", "meson.build", "meson.options", "tools/set_up.py")


def _run(*command: str | Path) -> None:
    """Standard output is kept for the command that the user asked for."""
    if status := subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode:
        sys.exit(status)


def _install(*requirements: str) -> None:
    chosen = [each.replace(">=", "==") if LOWEST else each for each in requirements]
    _run(VENV / "bin/python", "-m", "pip", "install", "-q", "--disable-pip-version-check", *chosen)


def _need(package: str) -> bool:
    """Ask for a package of the system. False where it could not be installed."""
    return subprocess.run(["sh", ROOT / "tools/need", package]).returncode == 0


def _is_done(step: str, *conditions: object) -> bool:
    record = VENV / f"made-{step}"
    return record.exists() and record.read_text("ascii") == ascii(conditions)


def _mark_done(step: str, *conditions: object) -> None:
    (VENV / f"made-{step}").write_text(ascii(conditions), "ascii")


def _make_environment() -> None:
    # With .venv active, its own Python runs this. Either way, name the one that it stands for.
    python = Path(sys.executable).resolve()
    conditions = str(ROOT), str(python), LOWEST
    if _is_done("environment", *conditions) and (VENV / "bin/python").exists():
        return
    if not importlib.util.find_spec("ensurepip") and not _need("python3-venv"):
        sys.exit(1)
    shutil.rmtree(VENV, ignore_errors=True)
    _run(python, "-m", "venv", VENV)
    (VENV / "clone").write_bytes(os.fsencode(ROOT))
    _mark_done("environment", *conditions)


def _build_files() -> str:
    return hashlib.sha256(b"".join((ROOT / it).read_bytes() for it in _BUILD_FILES)).hexdigest()


def _install_product() -> None:
    wrapping = wrapping_tools(disabled=FORTRAN == "disabled")
    headers = Path(sysconfig.get_path("include"), "Python.h")
    if wrapping and not headers.exists():
        _need("python3-dev")
    conditions = FORTRAN, gfortran_version(), headers.exists(), _build_files()
    if _is_done("product", *conditions) and (ROOT / "build").exists():
        return
    print("Setting up .venv: about a minute, the first time.", file=sys.stderr)
    (VENV / "made-product").unlink(missing_ok=True)
    shutil.rmtree(ROOT / "build", ignore_errors=True)
    # An editable install rebuilds when it is imported, so its build tools must stay.
    build_tools = [*PYPROJECT["build-system"]["requires"], *wrapping]
    _install(*build_tools, *PYPROJECT["project"]["dependencies"])
    # Debian 12's pip has only the long name of --config-settings.
    setting = f"--config-settings=setup-args=-Dfortran={FORTRAN}"
    _install("--no-build-isolation", "--no-deps", setting, "--editable", ".")
    _write_command()
    _mark_done("product", *conditions)


def _write_command() -> None:
    """In place of pip's command, one that goes through launch.py."""
    (VENV / "bin/baker1967").write_text(
        "#!/bin/sh\n"
        'bin=$(dirname "$(readlink -f "$0")")\n'
        'exec "$bin/python" -P "$bin/../../tools/launch.py" "$@"\n'
    )


def _install_tools(name: str) -> None:
    if not _is_done(name, _TOOLS[name]):
        _install(*_TOOLS[name])
        _mark_done(name, _TOOLS[name])


def main(parts: list[str]) -> None:
    if "'" in str(ROOT):
        sys.exit(f"meson-python cannot build under a name with an apostrophe: move {ROOT}")
    os.environ["PATH"] = f"{VENV / 'bin'}{os.pathsep}{os.environ['PATH']}"
    _make_environment()
    for part in parts:
        if part == "product":
            _install_product()
        else:
            _install_tools(part)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)

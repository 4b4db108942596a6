"""The clone's .venv: whose it is, whether it can serve, and what is installed in it.

A .venv that the user made is installed into, and never removed. One that set-up made is
removed only while it holds nothing but what set-up put there.
"""

import ast
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from importlib.metadata import Distribution, distributions
from pathlib import Path

from tools.build_backend import PYPROJECT

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / "bin/python"
TOOLS = PYPROJECT["project"]["optional-dependencies"] | PYPROJECT["dependency-groups"]

# Only a .venv that set-up made has this file. It holds a tuple, whose last item says whether
# the versions are the lowest. Released versions wrote it too, so keep both name and form.
_MADE_BY_SET_UP = VENV / "made-environment"
_CLONE_PATH = VENV / "clone"
_BASE_PYTHON = Path(sys.executable).resolve()  # The running Python may be .venv's own.
# The files that venv, uv, Python and set-up write, and that no package lists as its own.
_USUAL_FILES = re.compile(
    r"bin/(\w+thon[\d.t]*|[aA]ctivate.*|baker1967)|pyvenv\.cfg|\.gitignore|\.lock|CACHEDIR\.TAG"
    r"|clone|made-\w+|.*/__pycache__/.*|.*/_baker1967_editable/.*"
)


class SetUpError(Exception):
    """Set-up cannot go on. The message says what the user can do."""


def prepare(lowest: bool) -> None:
    """Leave a .venv that serves this clone and the running Python, or raise ``SetUpError``."""
    why_not = None if _is_vacant() else _why_it_cannot_serve(lowest)
    if why_not and (why_kept := remove()):
        raise SetUpError(
            f".venv cannot be used, since {why_not}. It is left as it is, since {why_kept}. "
            "Rename or remove it, and run make again"
        )
    if _is_vacant():
        _create(lowest)
    if not _CLONE_PATH.exists():
        check_writable()
        _CLONE_PATH.write_bytes(os.fsencode(ROOT))


def remove() -> str | None:
    """Remove .venv if all of it is set-up's work. Otherwise return the reason for keeping it."""
    if not os.path.lexists(VENV):
        return None
    check_writable()
    if not is_made_by_set_up():
        return "set-up did not make it"
    if added := _added_by_user():
        more = f" and {len(added) - 5} more" if len(added) > 5 else ""
        return f"it holds what set-up did not put there: {', '.join(added[:5])}{more}"
    shutil.rmtree(VENV)
    return None


def is_made_by_set_up() -> bool:
    return _MADE_BY_SET_UP.exists() and not VENV.is_symlink()


def check_writable() -> None:
    folder = VENV if VENV.exists() else ROOT
    if not os.access(folder, os.W_OK):
        raise SetUpError(
            f"set-up has to change {folder}, which you may not write to. "
            "Ask its owner to run `make setup`, or work in a clone of your own"
        )


def ask_python(expression: str) -> str:
    """The value of ``expression`` in .venv's Python, as text. Empty if that Python does not run."""
    code = f"import os, sys, sysconfig; sys.stdout.buffer.write(os.fsencode(str({expression})))"
    try:
        return os.fsdecode(subprocess.run([PYTHON, "-Ic", code], capture_output=True).stdout)
    except OSError:
        return ""


def installed() -> dict[str, Distribution]:
    """The packages in .venv, by name."""
    folders = [str(each) for each in VENV.glob("lib/python*/site-packages")]
    return {name: each for each in distributions(path=folders) for name in names([each.name])}


def names(requirements: Iterable[str]) -> set[str]:
    """The packages' names, normalised: ``Typing_Extensions>=4`` gives ``typing-extensions``."""
    found = (re.match(r"[\w.-]+", each or "") for each in requirements)
    return {re.sub(r"[-_.]+", "-", each[0]).lower() for each in found if each}


def _is_vacant() -> bool:
    return not os.path.lexists(VENV) or (VENV.is_dir() and not os.listdir(VENV))


def _create(lowest: bool) -> None:
    check_writable()
    VENV.mkdir(exist_ok=True)
    # Marked first, so that an environment left half made by Ctrl-C is still known as ours.
    _MADE_BY_SET_UP.write_text(ascii((lowest,)), "ascii")
    if subprocess.run([_BASE_PYTHON, "-m", "venv", "--without-pip", VENV]).returncode:
        raise SetUpError(f"{_BASE_PYTHON} could not make .venv")


def _why_it_cannot_serve(lowest: bool) -> str | None:
    version = ask_python("sys.version")
    if not version:
        return "its bin/python does not run"
    if version != sys.version:
        return f"its Python ({version.split()[0]}) is not the one chosen, {sys.executable}"
    if not os.path.samefile(ask_python("sys.prefix"), VENV):
        return "it is not a Python environment"
    if _CLONE_PATH.exists() and _CLONE_PATH.read_bytes() != os.fsencode(ROOT):
        return f"it was set up for {os.fsdecode(_CLONE_PATH.read_bytes())}"
    has_lowest = is_made_by_set_up() and ast.literal_eval(_MADE_BY_SET_UP.read_text("ascii"))[-1]
    if has_lowest != lowest:
        return f"it was not set up with VERSIONS={'lowest' if lowest else 'newest'}"
    return None


def _added_by_user() -> list[str]:
    """The packages that nothing in pyproject.toml needs, and the files that no package lists."""
    unexplained = installed()
    listed = {
        os.path.relpath(file.locate(), VENV)
        for package in unexplained.values()
        for file in package.files or []
    }
    needed = {"baker1967", "pip", "setuptools"}.union(
        names(PYPROJECT["build-system"]["requires"] + PYPROJECT["project"]["dependencies"]),
        *map(names, TOOLS.values()),
    )
    while needed:
        if package := unexplained.pop(needed.pop(), None):
            needed |= names(each for each in package.requires or [] if "extra ==" not in each)
    present = {os.path.relpath(path, VENV) for path in VENV.rglob("*") if not path.is_dir()}
    strays = [name for name in present - listed if not _USUAL_FILES.fullmatch(name)]
    return sorted(unexplained) + sorted(strays)

"""How to install a missing program, in the terms of the user's own system."""

import shutil
import sys
from contextlib import suppress
from importlib import import_module

# Each package manager's command, and its names for a package where they differ from Debian's.
_MANAGERS = {
    "apt-get": ("sudo apt-get install", {}),
    "dnf": ("sudo dnf install", {"gfortran": "gcc-gfortran", "python3-dev": "python3-devel"}),
    "pacman": ("sudo pacman -S", {"gfortran": "gcc-fortran"}),
    "brew": ("brew install", {"gfortran": "gcc", "npm": "node", "chromium": "--cask chromium"}),
    "conda": ("conda install -c conda-forge", {"npm": "nodejs"}),
}


def install_command(package: str) -> str:
    """The command that installs ``package``, which is named as Debian names it."""
    if sys.platform == "linux":
        manager = next(filter(shutil.which, _MANAGERS), "conda")
    else:
        manager = "brew" if sys.platform == "darwin" else "conda"
    command, names = _MANAGERS[manager]
    return f"{command} {names.get(package, package)}"


def not_built_message(error: ImportError) -> str:
    """Why the import of the compiled Fortran raised ``error``, and what to do about it."""
    cause = f"does not load ({error})"
    if error.name == "legacy_fortran._extension" and isinstance(error, ModuleNotFoundError):
        cause = "was not built"
        with suppress(ImportError):
            cause += f", because {import_module('legacy_fortran._why_not_built').REASON}"
    with_make = "" if sys.platform == "win32" else "run `make verify` in a clone, or "
    return (
        f"the compiled Fortran {cause}. Install gfortran ({install_command('gfortran')}), then "
        f"build again: {with_make}repeat your install with pip's --force-reinstall "
        "--no-cache-dir, or uv's --reinstall."
    )

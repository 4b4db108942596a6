"""The build backend: meson-python's, with three changes.

- It asks for f90wrap only where there is a gfortran. f90wrap is partly Fortran itself, so
  where it has no wheel, asking for it without a compiler would stop the install.
- It ignores the user's FFLAGS.
- An editable install gets the import hook in editable.py.

``python build_backend.py FOLDER`` builds the editable wheel, with the Fortran, in FOLDER.
"""

import os
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import Any

Settings = dict[str, Any] | None

PYPROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))


def gfortran_version() -> str | None:
    """The first line of the Fortran compiler's ``--version``, or None unless it is gfortran."""
    command = shlex.split(os.environ.get("FC") or "gfortran", posix=os.name == "posix")
    try:
        answer = subprocess.run([*command, "--version"], capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    name = answer.stdout.decode(errors="replace").partition("\n")[0]
    return name if "GNU Fortran" in name else None


def wrapping_tools(disabled: bool) -> list[str]:
    """The packages that wrap the Fortran for Python, if it is to be built."""
    wanted: list[str] = PYPROJECT["dependency-groups"]["wrapping"]
    return wanted if not disabled and gfortran_version() else []


def get_requires_for_build_wheel(config_settings: Settings = None) -> list[str]:
    import mesonpy

    disabled = "fortran=disabled" in str(config_settings)
    return [*mesonpy.get_requires_for_build_wheel(config_settings), *wrapping_tools(disabled)]


get_requires_for_build_editable = get_requires_for_build_wheel


def build_wheel(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    import mesonpy

    # Many flags change the results, and no later flag undoes some, such as -freal-4-real-8.
    os.environ.pop("FFLAGS", None)
    name: str = mesonpy.build_wheel(wheel_directory, config_settings, metadata_directory)
    return name


def build_editable(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    settings = dict(config_settings or {})
    given = settings.get("setup-args", [])
    settings["setup-args"] = [*([given] if isinstance(given, str) else given), "-Deditable=true"]
    return build_wheel(wheel_directory, settings, metadata_directory)


def __getattr__(hook: str) -> Any:
    """Every other hook is meson-python's own."""
    if not hook.startswith(("build_", "get_requires_", "prepare_")):
        raise AttributeError(hook)
    import mesonpy

    return getattr(mesonpy, hook)


if __name__ == "__main__":
    # By default meson-python builds in a hidden folder of the clone, and leaves it if killed.
    folder = sys.argv[1]
    build_editable(folder, {"setup-args": "-Dfortran=enabled", "build-dir": f"{folder}/build"})

"""meson-python's build, asking for the wrapping tools only where there is Fortran to wrap.

f90wrap is partly Fortran itself. Where it has no wheel and there is no gfortran, merely asking
for it would stop the install. A list in pyproject.toml cannot depend on that, but this can.
"""

import os
import shlex
import subprocess
import tomllib
from pathlib import Path
from typing import Any

Settings = dict[str, Any] | None

PYPROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))


def gfortran_version() -> str | None:
    """How the compiler that meson will choose names itself, if it is gfortran."""
    command = shlex.split(os.environ.get("FC") or "gfortran", posix=os.name == "posix")
    try:
        answer = subprocess.run([*command, "--version"], capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    name = answer.stdout.decode(errors="replace").partition("\n")[0]
    return name if "GNU Fortran" in name else None


def wrapping_tools(disabled: bool) -> list[str]:
    wanted: list[str] = PYPROJECT["dependency-groups"]["wrapping"]
    return wanted if not disabled and gfortran_version() else []


def get_requires_for_build_wheel(config_settings: Settings = None) -> list[str]:
    import mesonpy

    disabled = "fortran=disabled" in str(config_settings)
    return [*mesonpy.get_requires_for_build_wheel(config_settings), *wrapping_tools(disabled)]


get_requires_for_build_editable = get_requires_for_build_wheel


def __getattr__(hook: str) -> Any:
    """Every other hook is meson-python's own."""
    if not hook.startswith(("build_", "get_requires_", "prepare_")):
        raise AttributeError(hook)
    import mesonpy

    return getattr(mesonpy, hook)

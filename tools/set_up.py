"""Do the set-up that a target of the Makefile needs: ``python3 -m tools.set_up PART``.

PART is ``product``, ``browser``, ``npm``, ``emulator``, ``clean``, or a list of tools that
pyproject.toml names. The Makefile passes its settings in the environment. Each step leaves a
record in .venv of the state that it reached, and is skipped for as long as that state holds.
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("Python 3.11 or later is needed. Name one, as in: make verify PYTHON=python3.11")

import hashlib
import os
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from tools import editable, environment, system_packages
from tools.build_backend import PYPROJECT, gfortran_version, wrapping_tools
from tools.environment import PYTHON, ROOT, TOOLS, VENV, SetUpError, ask_python

# The values of each setting, with its default first.
_SETTINGS = {
    "APT": ("ask", "yes", "no"),
    "FORTRAN": ("auto", "enabled", "disabled"),
    "SKIP_NOTHING": ("no", "yes"),
    "VERSIONS": ("newest", "lowest"),
}
_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
_BUILD_FILES = ("pyproject.toml", "meson.build", "meson.options", "tools/editable.py")

# pip's script would run the original's code in a copied clone, without a word.
_COMMAND = """#!/bin/sh
bin={bin}
if [ "$0" -ef "$bin/baker1967" ]; then
    [ -x "$bin/python" ] && exec "$bin/python" -P -m harness "$@"
    echo "baker1967: error: $bin/python leads to a Python that is gone, or closed to you" >&2
else
    echo "baker1967: error: this clone was set up in $bin: run \\`make setup\\` in it again" >&2
fi
exit 2
"""


def _setting(name: str) -> str:
    value = os.environ.get(name) or _SETTINGS[name][0]
    if value not in _SETTINGS[name]:
        raise SetUpError(f"{name}={value} is not known: give one of {', '.join(_SETTINGS[name])}")
    return value


def _need(package: str, is_present: object, required: bool) -> None:
    """Install a package of the system, unless what it provides is present."""
    if not is_present and not system_packages.install(package, _setting("APT")) and required:
        raise SetUpError(f"cannot go on without {package}")


def _step(name: str, state: Callable[[], object], work: Callable[[], None]) -> None:
    """Do ``work``, unless ``state`` is still what it was after the last time."""
    record = VENV / f"made-{name}"
    if not record.exists() or record.read_text("ascii") != ascii(state()):
        environment.check_writable()
        record.unlink(missing_ok=True)
        work()
        record.write_text(ascii(state()), "ascii")


def _run_python(*arguments: str) -> bool:
    """Whether it succeeded. Standard output is kept for the command that the user asked for."""
    return subprocess.run([PYTHON, *arguments], cwd=ROOT, stdout=sys.stderr).returncode == 0


def _pip_install(*arguments: str) -> None:
    if "pip" not in environment.installed():
        _need("python3-venv", ask_python("__import__('ensurepip')"), required=True)
        subprocess.run([PYTHON, "-m", "ensurepip", "--default-pip"], stdout=subprocess.DEVNULL)
    # In the user's own environment, every package but ours stays at its version.
    kept = {} if environment.is_made_by_set_up() else environment.installed()
    kept.pop("baker1967", None)
    with tempfile.NamedTemporaryFile("w", suffix=".txt") as pins:
        pins.writelines(f"{name}=={each.version}\n" for name, each in kept.items())
        pins.flush()
        # --no-user: `user = true` in the user's pip.conf would stop any install into .venv.
        flags = "-q", "--disable-pip-version-check", "--no-user", "--constraint", pins.name
        if not _run_python("-m", "pip", "install", *flags, *arguments):
            advice = (
                ". Set-up changes no version in a .venv that you made: if one is in conflict, "
                "upgrade that package yourself, or rename .venv"
            )
            raise SetUpError(f"pip failed, as it says above{advice if kept else ''}")


def _install_packages(step: str, requirements: list[str]) -> None:
    if _setting("VERSIONS") == "lowest":
        requirements = [each.replace(">=", "==") for each in requirements]

    def state() -> object:  # `uv sync` removes the packages that it was not asked for.
        return requirements, sorted(environment.names(requirements) & set(environment.installed()))

    def install() -> None:
        print(f"Installing Python packages in .venv ({step}).", file=sys.stderr)
        _pip_install(*requirements)

    _step(step, state, install)


def _install_product(fortran: str) -> None:
    if "'" in str(ROOT):
        raise SetUpError(f"meson-python cannot build under a name with an apostrophe: move {ROOT}")
    environment.prepare(lowest=_setting("VERSIONS") == "lowest")
    if fortran != "disabled":
        compiler = os.environ.get("FC") or shutil.which("gfortran")
        _need("gfortran", compiler, required=fortran == "enabled")
    wrapping = wrapping_tools(disabled=fortran == "disabled")
    headers = Path(ask_python("sysconfig.get_path('include')"), "Python.h")
    if wrapping:
        _need("python3-dev", headers.exists(), required=False)
    # The build tools stay, so that a changed .f file can be compiled at the next command.
    build_tools = [*PYPROJECT["build-system"]["requires"], *wrapping]
    _install_packages("requirements", [*build_tools, *PYPROJECT["project"]["dependencies"]])
    home = Path(ask_python("sysconfig.get_path('platlib')"), editable.PACKAGE)

    def state() -> object:
        build_files = hashlib.sha256(b"".join((ROOT / it).read_bytes() for it in _BUILD_FILES))
        built = sorted(each.name for each in home.glob("legacy_fortran/*.*"))
        compiler = wrapping and (gfortran_version(), headers.exists())
        is_lacking = fortran == "enabled" and not (home / editable.SOURCES).exists()
        return build_files.hexdigest(), built, compiler, is_lacking

    def build() -> None:
        print("Building the project: under a minute.", file=sys.stderr)
        # Debian 12's pip has only the long name of --config-settings.
        setting = f"--config-settings=setup-args=-Dfortran={fortran}"
        _pip_install("--no-build-isolation", "--no-deps", setting, "--editable", ".")

    _step("product", state, build)
    _write_command()
    if failure := editable.recompile_if_changed(ROOT, home, PYTHON):
        raise SetUpError(failure)


def _write_command() -> None:
    path = VENV / "bin/baker1967"
    script = os.fsencode(_COMMAND.format(bin=shlex.quote(str(path.parent))))
    if not path.exists() or path.read_bytes() != script:
        path.write_bytes(script)
        path.chmod(PYTHON.parent.stat().st_mode & 0o777)


def _set_up(part: str) -> None:
    settings = {name: _setting(name) for name in _SETTINGS}
    skip_nothing = settings["SKIP_NOTHING"] == "yes"
    if part == "product":
        fortran = settings["FORTRAN"]
        _install_product("enabled" if skip_nothing and fortran == "auto" else fortran)
    elif part == "browser":
        browser = os.environ.get("BAKER1967_BROWSER") or any(map(shutil.which, _BROWSERS))
        _need("chromium", browser, required=skip_nothing)
    elif part == "npm":
        _need("npm", shutil.which("npm"), required=skip_nothing)
    elif part == "emulator":
        _need("simh", shutil.which("i7094"), required=True)
    elif part == "clean":
        if why_kept := environment.remove():
            print(f".venv is left as it is, since {why_kept}.", file=sys.stderr)
    else:
        _install_packages(part, TOOLS[part])


def main(part: str) -> int:
    os.environ["PATH"] = f"{VENV / 'bin'}{os.pathsep}{os.environ['PATH']}"
    try:
        _set_up(part)
    except (SetUpError, OSError) as error:
        print(f"set-up: error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))

"""Install a missing package of the system with apt, or say how the user can."""

import os
import shutil
import subprocess
import sys

from legacy_fortran.advice import install_command

_APT_INSTALL = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", "--no-remove"]


def install(package: str, apt: str) -> bool:
    """Whether ``package`` got installed. ``apt`` is the Makefile's APT: ask, yes or no."""
    if apt != "no" and shutil.which("apt-get") and _install_with_apt(package, apt == "ask"):
        return True
    print(f"{package} is missing. To install it:\n    {install_command(package)}", file=sys.stderr)
    return False


def _install_with_apt(package: str, ask: bool) -> bool:
    at_terminal = os.isatty(0)
    as_root = []
    if os.geteuid() != 0:
        if not shutil.which("sudo"):
            return False
        as_root = ["sudo"] if at_terminal else ["sudo", "-n"]  # -n: never wait for a password.
    if ask and at_terminal and not _user_agrees(package):
        return False
    if as_root and not _succeeds(*as_root, "true"):
        return False
    print(f"Installing {package} with apt. APT=no forbids this.", file=sys.stderr)
    _succeeds(*as_root, "apt-get", "update", "-qq")  # If it fails, the old lists may still do.
    return _succeeds(*as_root, "env", "DEBIAN_FRONTEND=noninteractive", *_APT_INSTALL, package)


def _user_agrees(package: str) -> bool:
    # Standard error may go to a log, where the user would not see the question.
    with open(os.dup(2) if os.isatty(2) else "/dev/tty", "w") as terminal:
        terminal.write(f"{package} is missing. Install it with apt-get, as root? [y/N] ")
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def _succeeds(*command: str) -> bool:
    return subprocess.run(command, stdout=subprocess.DEVNULL).returncode == 0

"""A copy of the set-up's files, where `make` finds only mock commands and a mock pip."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
RECORD = "{0}.dist-info/METADATA,,\n{0}.dist-info/RECORD,,\n"
MOCK_PIP = """
import sys
pins = open(sys.argv[sys.argv.index("--constraint") + 1]).read().split()
with open("../log", "a") as log:
    print("pip", *sys.argv[1:], "pinned:", *sorted(pins), file=log)
"""


class Clone:
    def __init__(self, folder):
        self.path, self.commands, self.log = folder / "clone", folder / "bin", folder / "log"
        self.venv = self.path / ".venv"
        for name in "tools", "legacy_fortran":
            shutil.copytree(ROOT / name, self.path / name)
        for name in "Makefile", "pyproject.toml", "meson.build", "meson.options":
            shutil.copy(ROOT / name, self.path)
        self.commands.mkdir()
        for name in "make", "env", "true":
            (self.commands / name).symlink_to(shutil.which(name))
        (self.commands / "python3").symlink_to(os.path.realpath(sys.executable))
        self.log.touch()

    def mock(self, name, then=""):
        (self.commands / name).write_text(f'#!/bin/sh\necho {name} "$@" >>"{self.log}"\n{then}\n')
        (self.commands / name).chmod(0o755)

    def calls(self):
        """The mocks' calls since this was last asked."""
        lines = self.log.read_text().splitlines()
        self.log.write_text("")
        return lines

    def run(self, *words, typed=None):
        """Run a command. With `typed`, its standard input and error are a terminal."""
        options = dict(cwd=self.path, env={"PATH": str(self.commands)}, text=True, timeout=60)
        if typed is None:
            return subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, **options)
        keyboard, terminal = os.openpty()
        os.write(keyboard, typed.encode())
        done = subprocess.run(words, stdin=terminal, stderr=terminal, **options)
        os.write(terminal, b"THE END")
        done.stderr = ""
        while "THE END" not in done.stderr:
            done.stderr += os.read(keyboard, 10_000).decode()
        os.close(keyboard)
        os.close(terminal)
        return done

    def make(self, *words, typed=None):
        return self.run("make", "-s", *words, typed=typed)

    def make_venv(self, *, by_set_up):
        self.run("python3", "-m", "venv", "--without-pip", ".venv")
        folder = self.add_package("pip", "24.0")
        (folder / "pip.py").write_text(MOCK_PIP)
        (folder / "pip-24.0.dist-info/RECORD").write_text(RECORD.format("pip-24.0") + "pip.py,,")
        if by_set_up:  # As the released set-up marks it.
            (self.venv / "clone").write_text(str(self.path))
            (self.venv / "made-environment").write_text(ascii((str(self.path), "python", False)))

    def add_package(self, name, version, *requires):
        [folder] = self.venv.glob("lib/python*/site-packages")
        (folder / f"{name}-{version}.dist-info").mkdir()
        lines = [
            f"Name: {name}",
            f"Version: {version}",
            *(f"Requires-Dist: {it}" for it in requires),
        ]
        (folder / f"{name}-{version}.dist-info/METADATA").write_text("\n".join(lines))
        (folder / f"{name}-{version}.dist-info/RECORD").write_text(
            RECORD.format(f"{name}-{version}")
        )
        return folder

    def files(self):
        return set(self.path.rglob("*"))


@pytest.fixture
def clone(tmp_path):
    return Clone(tmp_path.resolve())

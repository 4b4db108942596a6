import importlib.util
import inspect
import json
import os
import shutil
import sys
from dataclasses import dataclass
from functools import cached_property

import pytest
from hypothesis import settings

import golden
import legacy_fortran
from harness.cli import main
from legacy_fortran.advice import not_built_message

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

BROWSERS = ("chromium", "chromium-browser", "google-chrome")


def _browser():
    return os.environ.get("BAKER1967_BROWSER") or next(
        filter(None, map(shutil.which, BROWSERS)), None
    )


def pytest_runtest_setup(item):
    present = {
        "fortran": lambda: legacy_fortran.available() and shutil.which("gfortran"),
        "browser": _browser,
    }
    for need, is_present in present.items():
        if item.get_closest_marker(need) and not is_present():
            stop = pytest.fail if os.environ.get("BAKER1967_SKIP_NOTHING") else pytest.skip
            stop(f"there is no {need} here")


@pytest.fixture(scope="session")
def browser_path():
    return _browser()


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @cached_property
    def json(self):
        return json.loads(self.out)

    @property
    def prose(self):
        """Standard output with its wrapping undone."""
        return " ".join(self.out.split())


@pytest.fixture
def cli(capsys):
    """Run the command in this process."""

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def cards():
    """The text of a golden deck."""
    return lambda name: golden.decks()[name].read_text()


@pytest.fixture
def without_fortran(monkeypatch):
    def not_built():
        absent = ModuleNotFoundError(name="legacy_fortran._extension")
        raise legacy_fortran.NotBuiltError(not_built_message(absent))

    monkeypatch.setattr(legacy_fortran.runner, "extension", not_built)


@pytest.fixture
def alter_golden(tmp_path, monkeypatch):
    """Change one piece of text in a private copy of golden/."""
    monkeypatch.setattr(golden, "ROOT", shutil.copytree(golden.ROOT, tmp_path / "golden"))

    def alter(name, old, new):
        text = (golden.ROOT / name).read_text()
        assert old in text
        (golden.ROOT / name).write_text(text.replace(old, new, 1))

    return alter


@pytest.fixture
def alter_port(tmp_path, monkeypatch):
    """Import a copy of a port, with one piece of text changed, in the real one's place."""

    def alter(number, old, new):
        name = f"pyport.program{number}"
        text = inspect.getsource(importlib.import_module(name))
        assert old in text
        path = tmp_path / "pyport" / f"program{number}.py"
        path.parent.mkdir(exist_ok=True)
        path.write_text(text.replace(old, new, 1))
        spec = importlib.util.spec_from_file_location(name, path)
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        monkeypatch.setitem(sys.modules, name, module)

    return alter

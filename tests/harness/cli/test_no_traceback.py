"""Whatever state the streams, the sources and the data are in, the user gets a message."""

import importlib.util
import os
import shlex
import subprocess
import sys
from functools import cache

import pytest

import pyport
from harness import programs
from legacy_fortran import source

COMMAND = f"{shlex.quote(sys.executable)} -P -m harness"
needs_full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="Linux only")


@pytest.mark.parametrize(
    ("line", "status", "error"),
    [
        ("run 3 program3-table1 >&-", 2, "baker1967: error: standard output is closed\n"),
        ("--help >&-", 2, "baker1967: error: standard output is closed\n"),
        ("run 1 - <&-", 2, "baker1967: error: cannot read -: standard input is closed\n"),
        ("run 1 program1-examples 2>&- | grep -c warning", 1, ""),
        ("run 1 program1-examples 2>&- <&-", 0, ""),
        ("run 1 nowhere 2>&- >&-", 2, ""),
        *(
            pytest.param(
                f"{words} >/dev/full",
                2,
                "baker1967: error: no space left on device\n",
                marks=needs_full_device,
            )
            for words in ("errata", "design --help")
        ),
        pytest.param("run 1 nowhere 2>/dev/full", 2, "", marks=needs_full_device),
    ],
)
def test_a_closed_or_full_stream(line, status, error):
    done = subprocess.run(f"{COMMAND} {line}", shell=True, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (status, error)


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("words", ["run 2 program2-table2", "batch plants.csv", "design --help"])
def test_output_that_is_cut_short_is_an_error(words, unbuffered, tmp_path):
    (tmp_path / "plants.csv").write_text("flow (mgd),bod,effluent\n" + "1,140,30\n" * 20)
    line = f"ulimit -f 1; PYTHONUNBUFFERED={unbuffered} {COMMAND} {words} >out"
    done = subprocess.run(line, shell=True, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (2, "baker1967: error: file too large\n")


def test_the_version_of_a_clone_that_is_not_installed(cli, monkeypatch):
    monkeypatch.setattr("importlib.metadata.distributions", lambda name: [])
    done = cli("--version")
    assert (done.status, "not installed" in done.out) == (0, True)


@pytest.mark.parametrize("module", ["argparse", "golden", "pyport.machine", "harness.cli.verify"])
def test_ctrl_c_while_a_module_is_loading(module):
    code = f"""
import sys
class Interrupt:
    def find_spec(self, name, *_):
        if name == {module!r}:
            raise KeyboardInterrupt
sys.modules.pop({module!r}, None)
sys.meta_path.insert(0, Interrupt())
from harness.cli import main
sys.exit(main(["verify"]))"""
    done = subprocess.run([sys.executable, "-Pc", code], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "")


@pytest.fixture
def break_port(tmp_path, monkeypatch):
    """Make the next import of Program III's port find an altered copy."""

    def alter(old, new):
        real = importlib.import_module("pyport.program3")
        copy = tmp_path / "pyport/program3.py"
        copy.parent.mkdir()
        with open(real.__file__, encoding="utf-8") as file:
            copy.write_text(file.read().replace(old, new), encoding="utf-8")

        class Finder:
            def find_spec(self, name, *_):
                if name == "pyport.program3":
                    return importlib.util.spec_from_file_location(name, copy)
                return None

        monkeypatch.setattr(sys, "meta_path", [Finder(), *sys.meta_path])
        monkeypatch.setattr(pyport, "program3", real)
        monkeypatch.delitem(sys.modules, "pyport.program3")

    return alter


@pytest.mark.parametrize("command", [["verify"], ["run", "3", "program3-table1"]])
@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("tvt = tv1 + tv2", "tvt = tv1 +", "pyport/program3.py, line 38: SyntaxError"),
        ("import Format, Machine", "import Form", "pyport/program3.py, line 7: ImportError"),
        ('"3F6.1,2I5"', '"3Q6"', "pyport/program3.py, line 58: ValueError"),
        ("tvt = tv1 + tv2", "tvt = tv1 + tv3", "pyport/program3.py, line 38: NameError"),
        ("def run(", "def go(", "pyport/program3.py does not define run"),
    ],
)
def test_a_broken_port_gets_its_file_and_line(old, new, named, command, break_port, cli):
    break_port(old, new)
    done = cli(*command)
    assert done.status in (1, 2)
    assert named in done.prose + done.err


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("(3F6.1,2I5)", "(3E6.1,2I5)", "program3.f, line 42: cannot read FORMAT"),
        ("(6,250) BODE", "(6,250) BODE,Q", "program3.f, line 14: it lists 2 variables"),
    ],
)
def test_a_format_that_we_cannot_follow_gets_its_line(old, new, named, cli, monkeypatch):
    real = source.source_text
    monkeypatch.setattr(source, "source_text", lambda n: real(n).replace(old, new))
    monkeypatch.setattr(programs, "_load", cache(programs._load.__wrapped__))
    done = cli("run", 3, "program3-table1")
    assert done.status == 2
    assert named in done.err

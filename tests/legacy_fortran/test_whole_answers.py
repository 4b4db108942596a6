"""The compiled Fortran gives its whole answer or an error, whatever the process is like."""

import doctest
import os
import subprocess
import sys

import pytest

import legacy_fortran

pytestmark = pytest.mark.fortran

PREAMBLE = """
import golden, legacy_fortran
deck = golden.decks()["program5-table3"].read_text()
legacy_fortran.runner.extension()
"""


def python(code, **environment):
    done = subprocess.run(
        [sys.executable, "-Pc", PREAMBLE + code],
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_a_disk_that_fills_gives_an_error_and_the_next_run_is_sound():
    """A limit on the size of files stands for the disk. Each of the three can be the one cut short."""
    code = """
import resource
for variant, times in ("plain", 400), ("traced", 20):
    whole = legacy_fortran.run(5, deck * times, variant)
    largest = max(len(whole.listing) + 19, 8 * len(whole.log))
    for limit in 100, 40_000, largest - 1, largest, resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, resource.RLIM_INFINITY))
        try:
            found = legacy_fortran.run(5, deck * times, variant)
            print("whole" if (found, found.log) == (whole, whole.log) else "HALF")
        except legacy_fortran.FortranError as error:
            print("error" if "TMPDIR" in str(error) else error)
"""
    assert python(code).split() == (["error"] * 3 + ["whole"] * 2) * 2


@pytest.mark.parametrize(
    "setting",
    ["GFORTRAN_CONVERT_UNIT=big_endian", "GFORTRAN_OPTIONAL_PLUS=y", "GFORTRAN_UNBUFFERED_ALL=y"],
)
def test_gfortrans_settings_change_nothing(setting, cards):
    wanted = legacy_fortran.run(5, cards("program5-table3"), "traced")
    code = "found = legacy_fortran.run(5, deck, 'traced'); print(vars(found))"
    assert python(code, **dict([setting.split("=")])) == f"{vars(wanted)}\n"


def test_a_fork_while_another_thread_runs_the_fortran():
    code = """
import os, signal, threading
wanted = legacy_fortran.run(5, deck)
def keep_busy():
    while True:
        legacy_fortran.run(5, deck * 5)
threading.Thread(target=keep_busy, daemon=True).start()
for _ in range(10):
    if not (child := os.fork()):
        signal.alarm(20)
        os._exit(legacy_fortran.run(5, deck) != wanted)
    print(os.waitpid(child, 0)[1], flush=True)
legacy_fortran.runner._one_at_a_time.acquire()
"""
    assert python(code).split() == ["0"] * 10


def test_the_examples_in_the_docstrings():
    outcome = doctest.testmod(legacy_fortran.runner)
    assert outcome.attempted
    assert not outcome.failed

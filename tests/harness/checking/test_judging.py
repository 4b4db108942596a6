"""The judge by itself, as the browser runs it."""

import subprocess
import sys

from harness.checking.judging import judge_port
from harness.checking.outcome import Outcome
from harness.programs import get_program
from harness.running.engines import print_listing

WITHOUT_HEAVY_MODULES = """
import sys
sys.modules.update(numpy=None, subprocess=None)
from harness.checking.judging import judge_port
from harness.checking.outcome import Outcome
print(judge_port(4, lambda deck: Outcome("exited", 0, deck, "")))
"""


def test_the_judge_and_its_report_need_neither_numpy_nor_subprocess():
    words = [sys.executable, "-Pc", WITHOUT_HEAVY_MODULES]
    assert "FAILED" in subprocess.run(words, capture_output=True, text=True, check=True).stdout


def test_a_fault_that_is_to_be_mended_fails_until_it_is():
    def run(deck):
        return Outcome("exited", 0, print_listing(get_program(5), deck.splitlines(), "double"), "")

    assert judge_port(5, run).ok
    assert judge_port(5, run, mended="loadings-one-step-late").failures[0].variable == "QAG1"

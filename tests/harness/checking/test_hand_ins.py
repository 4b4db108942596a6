"""Hand-ins in Python, C and awk that are easy to judge wrongly, run as real commands."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from harness.audit import check

HAND_INS = Path(__file__).with_name("hand_ins")
EXAMPLE = Path(__file__).parents[3] / "docs/examples/program4.py"
needs_awk = pytest.mark.skipif(not shutil.which("awk"), reason="there is no awk here")


def checked_in_awk(old, new):
    text = (HAND_INS / "program4.awk").read_text()
    assert old in text
    return check(4, ["awk", text.replace(old, new)])


@pytest.mark.parametrize("next_line", ['print(f"QAG1', 'print(f"AP2'], ids=["in place", "early"])
def test_a_debugging_line_does_not_mend_program_v(next_line):
    debugging, code = 'print("debug", best)', (HAND_INS / "debug-line-left.py.txt").read_text()
    code = code.replace(debugging, "").replace(next_line, f"{debugging}; {next_line}")
    verdict = check(5, [sys.executable, "-Sc", code], mended=True)
    assert verdict.failures[0].message.startswith(
        "The port printed the right QAG1, 0.860, but also Baker's 0.678. "
        "It still prints QAG1 (Q/A), QAG2 (Q/A), WVG1 (W/V) and WVG2 (W/V) for the step"
    )


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler here")
def test_half_a_mend_is_told_that_q_over_a_is_still_late(tmp_path):
    subprocess.run(["cc", HAND_INS / "half-mended.c", "-o", tmp_path / "port", "-lm"], check=True)
    message = check(5, tmp_path / "port", mended=True).failures[0].message
    assert "It still prints QAG1 (Q/A) and QAG2 (Q/A) for the step that the search" in message


@needs_awk
def test_a_count_read_from_its_last_column_fails():
    assert checked_in_awk("np=f(24,5)", "np=f(26,3)").ok
    [failure] = checked_in_awk("nb=f(19,5)", "nb=f(23,1)").failures
    assert failure.variable == "NBODE"


@needs_awk
def test_r1_for_r2_points_at_the_volumes():
    failure = checked_in_awk("V(y,r2)", "V(y,r1)").failures[0]
    assert [each.names[0] for each in failure.statements] == ["TV1", "TV2", "TVT"]


@needs_awk
@pytest.mark.parametrize(
    ("old", "new"),
    [("a=V(x,r1)", "if(y<0)break;a=V(x,r1)"), ("x+=dp", 'x=sprintf("%.2f",x+dp)+0')],
    ids=["stops at a negative efficiency", "rounds the step"],
)
def test_a_deck_is_not_blamed_for_a_slip(old, new):
    report = str(checked_in_awk(old, new).failures[0])
    assert not any(words in report for words in ("9999999", "touches", "background"))


@pytest.mark.parametrize(
    "opening",
    [
        "sys.stdout.reconfigure(encoding='utf-16', newline='\\r\\n')",
        "import logging; logging.basicConfig(stream=sys.stdout, format='%(message)s')\n"
        "print = lambda *words: logging.warning(' '.join(map(str, words)))",
    ],
    ids=["UTF-16", "logging"],
)
def test_a_right_port_passes_however_it_prints(opening):
    code = f"import sys\n{opening}\n{EXAMPLE.read_text()}"
    assert check(4, [sys.executable, "-Sc", code]).ok

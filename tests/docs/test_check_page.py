"""The page on `check`, against the product."""

from pathlib import Path

from harness.checking import causes, decks, departures, expected, port_run, sensitivity
from harness.programs import get_program

ROOT = Path(__file__).parents[2]
PAGE = "docs/check.md"


def test_the_limits_of_a_check(prose):
    for words in (
        f"plus {expected.TOLERANCE:.2%}",
        f"agree to {decks.SPREAD:.3%}",
        f"within {decks.NEAREST_TIE:.2%} of a tie",
        f"has {port_run.TIMEOUT_SECONDS:g} seconds",
        f"print {port_run.MOST_BYTES:,} bytes",
        f"printed {port_run.MOST_READ:,} characters",
        f"on {sensitivity.OTHER_DECKS} of the audit's",
    ):
        assert words in prose(PAGE)


def test_the_failure_shown_is_the_one_that_a_test_gets():
    printed = ROOT / "tests/harness/checking/test_check/test_a_failure_teaches.txt"
    assert printed.read_text() in (ROOT / PAGE).read_text(encoding="utf-8")


def test_the_causes(rows):
    named = [row[0] for row in rows(PAGE, "Cause")[0]]
    assert named == [departures.MENDED, departures.SCAN, causes.SPACES, causes.ORDER, causes.FORMAT]


def test_every_published_count_of_slips_is_recomputed():
    found = sensitivity.measure(get_program("IV"))
    assert found.false_causes == []
    assert sensitivity.sensitivity_text(found) in (ROOT / PAGE).read_text(encoding="utf-8")

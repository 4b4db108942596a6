"""The pages on the audit and on `check`, against the product."""

from pathlib import Path

from harness.audit import tracing
from harness.checking import causes, command, decks, expected, sensitivity
from harness.programs import get_program

ROOT = Path(__file__).parents[2]


def test_the_limit_of_a_trace(prose):
    assert f"limited to {tracing.MAX_STEPS:,} statements" in prose("docs/audit.md")


def test_the_limits_of_a_check(prose):
    for words in (
        f"plus {expected.TOLERANCE:.2%}",
        f"agree to {decks.SPREAD:.3%}",
        f"within {decks.NEAREST_TIE:.2%} of a tie",
        f"has {command.TIMEOUT_SECONDS:g} seconds",
        f"print {command.MOST_BYTES:,} bytes",
        f"on {sensitivity.OTHER_DECKS} of the audit's",
    ):
        assert words in prose("docs/check.md")


def test_the_failure_shown_is_the_one_that_a_test_gets():
    printed = ROOT / "tests/harness/checking/test_check/test_a_failure_teaches.txt"
    assert printed.read_text() in (ROOT / "docs/check.md").read_text(encoding="utf-8")


def test_the_causes(rows):
    named = [row[0] for row in rows("docs/check.md", "Cause")[0]]
    assert named == [causes.MENDED, causes.SCAN, causes.SPACES]


def test_the_slips_caught(rows, prose):
    table = {name: list(map(int, counts)) for name, *counts in rows("docs/check.md", "Program")[0]}
    _, changing, caught, _ = map(sum, zip(*table.values(), strict=True))
    assert f"{caught:,} of those {changing:,}, or {caught / changing:.1%}" in prose("docs/check.md")
    # All five take a minute and a half, so one stands for them.
    found = sensitivity.measure(get_program("IV"))
    counters = found.planted, found.changing, found.caught, found.undefined
    assert table["IV"] == [each.total() for each in counters]

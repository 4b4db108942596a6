"""The page on the audit, against the product. Its transcripts are run with every other page's."""

import pytest

import golden
from harness.audit import tracing
from harness.audit.machine_slips import machine_slips
from harness.audit.mutation import mutate
from harness.audit.slips import KINDS


def test_the_limit_of_a_trace(prose):
    assert f"limited to {tracing.MAX_STEPS:,} statements" in prose("docs/audit.md")


@pytest.mark.fortran
def test_every_row_of_the_slips_in_the_programs(rows):
    found = mutate(600, seed=1967)
    counters = found.planted, found.by_tables, found.by_values, found.by_statements
    assert rows("docs/audit.md", "Slip")[0] == [
        *([kind, *(str(each[kind]) for each in counters)] for kind in KINDS),
        ["all", *(str(each.total()) for each in counters)],
    ]


def test_the_number_of_slips_that_can_be_planted_in_the_machine(prose):
    """Trying them all takes too long for a test. A new count means: try them all again."""
    assert f"all {len(list(machine_slips()))} that" in prose("docs/audit.md")


def test_the_counts_of_recorded_fields(prose):
    read, printed = (
        sum(it.read_text().count("\n") - 1 for it in golden.ROOT.glob(f"recordings/fields/{kind}"))
        for kind in ("read-*.cards", "print-*.cards")
    )
    assert f"{read:,} read and {printed:,} printed" in prose("docs/arithmetic.md")

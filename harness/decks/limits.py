"""The limits on a deck's size and loop passes, which are checked before anything runs."""

import math

from harness.decks.card_errors import CardError
from harness.errors import InputError
from harness.layout import series
from harness.programs import Program, Transfer
from pyport.machine.computer import last_pass
from pyport.machine.reader import read_field

MAX_CARDS = 100_000
MAX_PASSES = 1_000_000
MAX_BYTES = 40_000_000  # Room for that many full cards in UTF-32.


def most_passes(program: Program, layout: Transfer, card: str, period: bool) -> int:
    """Count the loop iterations an input ``card`` asks for. Raise CardError on array overflow."""
    counts = []
    for name, field in layout.fields.items():
        if field.decimals is None:
            count = int(read_field(card, field, period))
            counts.append(max(last_pass(1, count, period), 1))
            if program.array_size and counts[-1] >= program.array_size:
                raise CardError(
                    f"a count of {count} would write outside {program.name}'s arrays, where the "
                    f"most is {program.array_size - 1}{_why_larger(layout, card, period)}",
                    name,
                )
    return math.prod(counts)


def too_many_cards() -> InputError:
    return InputError(f"the deck has more than the limit of {MAX_CARDS:,} cards")


def too_many_passes(
    program: Program, layout: Transfer, card: str, period: bool, total: int
) -> CardError:
    return CardError(
        f"{' and '.join(program.counts)} bring the deck to {total:,} loop passes, "
        f"past the limit of {MAX_PASSES:,}{_why_larger(layout, card, period)}"
    )


def _why_larger(layout: Transfer, card: str, period: bool) -> str:
    """Explain, for an error message, how a minus sign or trailing blanks raised a loop count."""
    fields = [field for field in layout.fields.values() if field.decimals is None]
    readings = [(card[it.columns].strip(), read_field(card, it, period)) for it in fields]
    padded = [
        f"{text} was read as {count}"
        for text, count in readings
        if text.lstrip("+-").isdigit() and int(text) != count
    ]
    ending = ""
    if period and any(count < 0 for _, count in readings):
        ending += "; a DO loop ignored the sign of its count"
    if padded:
        ending += (
            f"; trailing blanks are zeros, so {series(padded)}: "
            "move a count to the right of its field, or separate the values with commas"
        )
    return ending

"""Read the numbers back out of a listing, as someone copying them into a table did."""

from collections.abc import Iterable
from decimal import Decimal, InvalidOperation

from harness.programs import Program
from pyport.machine.reader import read_field

Figures = dict[str, Decimal]


class UnreadableListingError(ValueError):
    pass


def read_figures(program: Program, listing: str) -> Figures:
    """Map each variable in a one-result ``listing`` to the first value printed for it."""
    lines = iter(listing.splitlines())
    figures: Figures = {}
    for write in program.writes.values():
        line, *_ = (next(lines, "") for _ in write.layout.lines)
        for name, field in write.fields.items():
            try:
                number = Decimal(line[field.columns])
            except InvalidOperation:
                number = Decimal("NaN")
            if not number.is_finite():
                raise UnreadableListingError(
                    f"{name} is printed as {line[field.columns].strip()!r}"
                )
            figures.setdefault(name, number)
    return figures


def read_inputs(program: Program, cards: Iterable[str]) -> Figures:
    """Read the first problem's inputs from ``cards``, since the program prints them rounded."""
    return {
        name: read_field(card, field, period=True)
        for card, layout in zip(cards, program.cards, strict=False)
        for name, field in layout.fields.items()
    }

"""Compare the numbers that a port printed with those that Baker's program prints.

Baker's numbers must all be there, in his order. Other numbers may stand between them,
as in "Stage 1" or "1000 cu ft", but never enough in a row to make up a further result.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache

from harness.checking.expected import Number
from harness.checking.output import MOST_NUMBERS, Printed, readings
from harness.programs import Program

# What it costs to explain a difference in each way. The cheapest explanation is reported.
_HEADING, _EXTRA, _WRONG, _MISSING = 1, 70, 100, 160
_WINDOW = 30  # So many numbers to either side of a difference are enough to explain it.


@dataclass(frozen=True)
class Discrepancy:
    """The first thing wrong with a port's numbers.

    ``problem`` is wrong-number, missing-number or extra-numbers. ``place`` is the index
    among Baker's numbers of the one that is wrong or missing, or that follows the extra ones.
    """

    problem: str
    place: int
    got: Printed | None


def result_size(program: Program) -> int:
    """How many numbers the program prints for one result, leaving out the echo of its cards."""
    echoes = {card.label for card in program.cards}
    return sum(len(write.fields) for write in program.writes.values() if write.label not in echoes)


def find_in_order(wanted: Sequence[Number], printed: Sequence[Printed]) -> list[int]:
    """Where each wanted number stands among those printed, up to the first that is not there."""
    places: list[int] = []
    for at, each in enumerate(printed):
        if len(places) < len(wanted) and wanted[len(places)].accepts(each.value):
            places.append(at)
    return places


def compare_numbers(
    program: Program, wanted: Sequence[Number], output: str, headings: Collection[str] = ()
) -> Discrepancy | None:
    """What is wrong with the numbers in ``output``, or None if nothing is.

    ``headings`` are numbers that the port prints on every deck, and that are thus no result.
    """
    tried = [(find_in_order(wanted, each), each) for each in readings(output, wanted)]
    places, printed = max(tried, key=lambda each: len(each[0]))
    if len(places) < len(wanted):
        return _explain(wanted, printed, places)
    bounds = zip([-1, *places], [*places, len(printed)], strict=True)
    for place, (before, after) in enumerate(bounds):
        extra = [
            each
            for each in printed[before + 1 : after]
            if not each.may_be_heading and each.text not in headings
        ]
        if len(extra) >= result_size(program):
            return Discrepancy("extra-numbers", place, extra[0])
    if len(printed) == MOST_NUMBERS:
        return Discrepancy("extra-numbers", len(wanted), printed[-1])
    return None


def _explain(wanted: Sequence[Number], printed: list[Printed], places: list[int]) -> Discrepancy:
    """Find which number is at fault.

    It need not be the first that could not be found: where V1 and V2 are swapped, V1 is
    found in V2's place. So the two lists are aligned as a diff would align them.
    """
    first = max(len(places) - _WINDOW, 0)
    wanted = wanted[first : len(places) + _WINDOW]
    start = places[first - 1] + 1 if first else 0
    printed = printed[start : start + 6 * _WINDOW]

    @cache
    def cheapest(i: int, j: int) -> tuple[int, Discrepancy | None]:
        """The cost of aligning ``wanted[i:]`` with ``printed[j:]``, and its first discrepancy."""
        if i == len(wanted):
            return 0, None
        ways = []
        if j < len(printed):
            got = printed[j]
            cost, later = cheapest(i + 1, j + 1)
            if wanted[i].accepts(got.value):
                ways.append((cost, later))
            else:
                wrong = Discrepancy("wrong-number", first + i, got)
                ways.append((cost + _WRONG + _unlikeness(wanted[i], got), wrong))
            cost, later = cheapest(i, j + 1)
            ways.append((cost + (_HEADING if got.may_be_heading else _EXTRA), later))
        missing = Discrepancy("missing-number", first + i, None)
        ways.append((cheapest(i + 1, j)[0] + _MISSING, missing))
        return min(ways, key=lambda way: way[0])

    return cheapest(0, 0)[1] or Discrepancy("missing-number", len(places), None)


def _unlikeness(wanted: Number, got: Printed) -> int:
    """A small further cost, so that the likeliest of several numbers is taken for the wrong one."""
    if got.text.lstrip("-").isdigit() and wanted.field.decimals is not None:
        return 70  # More likely part of a heading, with Baker's number missing.
    if abs(got.value - wanted.value) < 0.1 * abs(wanted.value):
        return 0
    return 10

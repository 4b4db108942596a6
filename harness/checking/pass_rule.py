"""Decide whether a port printed all of Baker's numbers, in his order, and no extra results.

Other numbers may stand between his, as in "Stage 1", "1000 cu ft" or a volume in cubic metres.
"""

from collections.abc import Callable, Sequence
from itertools import groupby, pairwise

from harness.checking.expected import Expected, Number
from harness.checking.output import MOST_NUMBERS, Printed, readings

# Whether the port prints this number on every deck, as it would a constant in its title.
IsHeading = Callable[[Printed], bool]

_SHORTEST_ROW = 3  # As in V1, V2, VT.


def rows(numbers: Sequence[Expected]) -> list[list[Expected]]:
    """Group the expected numbers into rows, one for each WRITE statement that is executed."""
    return [list(row) for _, row in groupby(numbers, key=lambda each: each.row)]


def find_in_order(wanted: Sequence[Number], printed: Sequence[Printed]) -> list[int]:
    """List the indices in ``printed`` of the numbers ``wanted``, in order, until one is missing."""
    places: list[int] = []
    for at, each in enumerate(printed):
        if len(places) < len(wanted) and wanted[len(places)].accepts(each.value):
            places.append(at)
    return places


def prints_all(wanted: Sequence[Expected], output: str, is_heading: IsHeading) -> bool:
    """Tell whether ``output`` has the numbers ``wanted`` in order, and no extra row of results."""
    for printed in readings(output, wanted):
        places = find_in_order(wanted, printed)
        if len(places) == len(wanted) and not further_row(wanted, printed, places, is_heading):
            return True
    return False


def further_row(
    wanted: Sequence[Expected], printed: list[Printed], places: list[int], is_heading: IsHeading
) -> Printed | None:
    """Find the first number of a row or data set that a port prints and Baker's program does not.

    ``places`` are the indices in ``printed`` at which the numbers ``wanted`` were found.
    """
    if len(printed) == MOST_NUMBERS:
        return printed[min(max(places) + 1, MOST_NUMBERS - 1)]
    echo_size = len({each.variable for each in wanted if each.is_echo})
    result_size = len({each.variable for each in wanted if not each.is_echo})
    # A port may well print a zero of Baker's again in other units, or a change of 0%.
    expects_zero = any(each.accepts(0) for each in wanted)
    for before, after in pairwise([-1, *sorted(places), len(printed)]):
        others, is_last = printed[before + 1 : after], after == len(printed)
        if len(others) < _SHORTEST_ROW:
            continue
        repeated = []
        for row in rows(wanted):
            again = find_in_order(row, others)
            if len(again) == len(row) >= _SHORTEST_ROW:
                if is_last or not row[0].is_echo:
                    repeated.append(others[again[0]])
                else:  # A port may show a card twice: as it came, and as it was read.
                    others = [each for at, each in enumerate(others) if at not in again]
        blanks = [each for each in others if each.is_blank and "%" not in each.text]
        blanks = [each for each in blanks if not (expects_zero and each.value == 0)]
        # Three plain zeros above a result may be its indices: "set 0, i=0, j=0".
        may_be_indices = not is_last and all(each.is_whole for each in blanks)
        if len(blanks) >= _SHORTEST_ROW + may_be_indices:
            return blanks[0]
        figures = [each for each in others if not each.is_whole and "*" not in each.text]
        if len(figures) >= result_size:
            # What is the same on every deck is a title, unless it is as long as a data set.
            if len(others) < echo_size + result_size:
                figures = [each for each in figures if not is_heading(each)]
            if len(figures) >= result_size:
                return figures[0]
        if repeated:
            return repeated[0]
    return None

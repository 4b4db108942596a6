"""Tell by its figures that a row with no label sums up the others."""

import math
from collections.abc import Sequence

from harness.design.spreadsheets.cells import Cells, cell_at, is_bare_number, is_blank
from harness.files.numbers import decimal_mark, plain, read_number


def is_unlabelled_summary(rows: Sequence[Cells], places: Sequence[int]) -> bool:
    """Whether the last of ``rows`` alone has no label, and has the others' sums or means."""
    *above, last = rows
    if len(above) < 2 or not is_blank(last[0]) or any(is_blank(row[0]) for row in above):
        return False
    matches = []
    for place in places:
        cells = [cell_at(row, place) for row in rows]
        if all(map(is_bare_number, cells)):
            *values, figure = map(_roughly, cells)
            if len(set(values)) > 1 or figure != values[0]:
                summaries = sum(values), sum(values) / len(values)
                matches.append(any(math.isclose(figure, it, rel_tol=0.02) for it in summaries))
    return bool(matches) and all(matches)


def _roughly(number: object) -> float:
    text = plain(str(number)).strip()
    return float(read_number(text, frozenset(decimal_mark(text) or "."), settled=True))

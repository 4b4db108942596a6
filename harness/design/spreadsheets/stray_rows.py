"""Find the summary rows whose labels have no word such as "Total".

There are two signs: figures that are the other rows' sums or means, and a label unlike theirs,
such as "Worst" among S1, S2 and S3. One sign gives a warning; with both, the row is left out.
In a dated log, a word in place of the date is enough to leave the row out.
"""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from statistics import fmean, median

from harness.design.spreadsheets.cells import (
    Cells,
    cell_at,
    is_bare_number,
    is_blank,
    is_date,
    roughly,
)

_MOST_SUMMARIES = 10  # At the foot of one table.
_ROUNDED = 0.02  # A summary that someone has rounded is this near to its true figure.
_EXACT = 0.002  # With no other sign, only so near a match raises a doubt.

Statistics = Sequence[Callable[[list[float]], float]]
_TOTALS: Statistics = (sum, fmean)  # One row may add up the flows, and average the strengths.
_OF_MEASUREMENTS: Sequence[Statistics] = (_TOTALS, [median], [min], [max])


@dataclass
class Strays:
    """The spreadsheet rows that seem to be totals or averages, not data.

    ``left_out`` maps a dropped row's index to the reason, and ``doubts`` a kept row's to a warning.
    """

    left_out: dict[int, str] = field(default_factory=dict)
    doubts: dict[int, str] = field(default_factory=dict)


def find_strays(rows: Sequence[Cells], places: Sequence[int], are_measurements: bool) -> Strays:
    """Find rows that seem to be totals or averages, though they are not labelled as such.

    ``places`` are the data columns' indices. If the rows ``are_measurements``, not design inputs,
    also suspect a row with an unusual label, or with the other rows' minimum, median or maximum.
    """
    found = Strays()
    odd_labels = dict.fromkeys(_unlabelled_at_foot(rows), "")
    kinds = _OF_MEASUREMENTS if are_measurements else [_TOTALS]
    if are_measurements:
        for at, label in _undated(rows, places).items():
            found.left_out[at] = f"{label!r} stands where the others have a date"
        if 0 not in places:
            odd_labels |= _words_among(rows, 0, _has_digit)
    others = [
        row for at, row in enumerate(rows) if at not in odd_labels and at not in found.left_out
    ]
    for at in sorted(odd_labels.keys() - found.left_out)[-_MOST_SUMMARIES:]:
        label = odd_labels[at]
        if any(_columns_summed_up(rows[at], others, places, kind, _ROUNDED) for kind in kinds):
            start = repr(label) if label else "it has no name, and"
            found.left_out[at] = f"{start} sums up the other rows"
    for at, label in odd_labels.items():
        if label and at not in found.left_out:
            found.doubts[at] = f"{label!r} is labelled unlike the others, and may be a summary"
    ends_in_data = bool(others) and others[-1] is rows[-1]
    if ends_in_data and _columns_summed_up(rows[-1], others[:-1], places, _TOTALS, _EXACT) > 1:
        found.doubts[len(rows) - 1] = "its figures are the sums or means of the other rows"
    return found


def _unlabelled_at_foot(rows: Sequence[Cells]) -> range:
    """Return the indices of the last rows, if they alone have a blank first cell."""
    blank = [at for at, row in enumerate(rows) if is_blank(row[0])]
    foot = range(len(rows) - len(blank), len(rows))
    return foot if blank == list(foot) else range(0)


def _undated(rows: Sequence[Cells], places: Sequence[int]) -> dict[int, str]:
    """Find the rows with words where most rows have a date. Map each one's index to its words."""
    for place in range(min(places)):
        if found := _words_among(rows, place, is_date):
            return found
    return {}


def _words_among(
    rows: Sequence[Cells], place: int, is_usual: Callable[[object], bool]
) -> dict[int, str]:
    """Find the few text cells in column ``place`` that fail ``is_usual``, as {row index: text}.

    Returns {} if half or more of the column's non-blank cells fail.
    """
    cells = {at: row[place] for at, row in enumerate(rows) if not is_blank(row[place])}
    unusual = {at: " ".join(str(it).split())[:40] for at, it in cells.items() if not is_usual(it)}
    if 2 * len(unusual) >= len(cells):
        return {}
    return {at: text for at, text in unusual.items() if re.search(r"[^\W\d_]", text)}


def _has_digit(cell: object) -> bool:
    return any(map(str.isdigit, str(cell)))


def _columns_summed_up(
    row: Cells,
    others: Sequence[Cells],
    places: Sequence[int],
    statistics: Statistics,
    tolerance: float,
) -> int:
    """Count the columns in ``places`` where ``row`` is a sum, mean or the like of ``others``.

    Returns 0 if any column matches none of the ``statistics``. A column with one value throughout,
    such as a depth, is ignored.
    """
    count = 0
    for place in places:
        if not is_bare_number(cell_at(row, place)):
            continue
        figure = roughly(row[place])
        values = [roughly(it) for each in others if is_bare_number(it := cell_at(each, place))]
        if len(values) < 2 or set(values) == {figure}:
            continue
        if not any(math.isclose(figure, it(values), rel_tol=tolerance) for it in statistics):
            return 0
        count += 1
    return count

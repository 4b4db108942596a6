"""Tell a row that sums up the others from one that is data."""

import math
import re
from collections.abc import Sequence
from enum import IntEnum

from harness.design.spreadsheets.cells import Cells, cell_at, is_bare_number, is_blank
from harness.files.numbers import decimal_mark, plain, read_number


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_TOTALS = _set("total totals subtotal subtotals totaal totale gesamt gesamtsumme summe insgesamt")
_AVERAGES = _set(
    "average averages avg mean means median maximum minimum geomean mittelwert durchschnitt "
    "moyenne promedio"
)
# These are everyday words or names too, so they count only with nothing but fillers beside them.
_OTHER_STATISTICS = _set(
    "sum sums somme suma σ ∑ overall all combined summary ave min max highest lowest std stdev "
    "stddev sd deviation variance cv count range percentile mode"
)
_STATISTICS = _TOTALS | _AVERAGES | _OTHER_STATISTICS
_FILLERS = _set(
    "grand sub daily weekly monthly quarterly annual yearly ytd period weighted geometric "
    "arithmetic running standard dev st th n q of for the and to date above plants plant works "
    "sites rows days samples values value jan feb mar apr may jun jul aug sep sept oct nov dec "
    "january february march april june july august september october november december"
)
_LINKS = _set("of for over across all")
_WORD = re.compile(r"[^\W\d_]+|∑")
_LONGEST_LABEL = 6


class Likeness(IntEnum):
    """How much a label is like a summary's."""

    NONE = 0
    FAINT = 1  # "Max Meadows", "Average day"
    STATISTIC = 2  # "Monthly average", which could also name a case to design for
    TOTAL = 3  # "Grand total", "North total"


def mentions_summary(text: str) -> bool:
    """A quick test of many rows at once: whether any word of ``text`` could be a summary's."""
    return not _STATISTICS.isdisjoint(_WORD.findall(text.lower()))


def likeness(label: str) -> Likeness:
    words = _WORD.findall(label.lower())
    if _STATISTICS.isdisjoint(words) or len(words) > _LONGEST_LABEL:
        return Likeness.NONE
    strong = _TOTALS | _AVERAGES
    before_aside = _WORD.findall(re.split(r"[(:,\[]| - ", label.lower())[0]) or words
    if (
        _STATISTICS.union(_FILLERS).issuperset(words)
        or before_aside[-1] in strong
        or (words[0] in strong | {"sum"} and words[1] in _LINKS)
        or "subtotal" in words
    ):
        return Likeness.STATISTIC if (_TOTALS | {"sum"}).isdisjoint(words) else Likeness.TOTAL
    return Likeness.FAINT if words[0] in strong | {"max", "min", "sum"} else Likeness.NONE


def labelled(row: Cells) -> tuple[Likeness, str, bool]:
    """The cell most like a summary's label: how like, its text, and whether it is the row's first.

    A later text may be a remark, so it counts only where it is a summary's name and no more.
    """
    texts = [cell.strip() for cell in row if isinstance(cell, str) and _WORD.search(cell)]
    found = [(Likeness.NONE, "", False)]
    for index, text in enumerate(texts):
        if index == 0 or _STATISTICS.union(_FILLERS).issuperset(_WORD.findall(text.lower())):
            is_code = index > 0 and (_TOTALS | _AVERAGES | {"min", "max"}).isdisjoint(
                _WORD.findall(text.lower())
            )
            found.append((Likeness.NONE if is_code else likeness(text), text, index == 0))
    return max(found, key=lambda each: each[0])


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

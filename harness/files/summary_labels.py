"""Tell by its label whether a row sums up the others: "Total" does, and "Totnes" does not."""

import re
from collections.abc import Sequence
from enum import IntEnum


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
    "facilities sites rows days samples values value "
    "jan feb mar apr may jun jul aug sep sept oct nov dec "
    "january february march april june july august september october november december"
)
_OF_A_CASE = _set(
    "day week wk month mo year yr hour per flow flows bod load capacity mgd mld gpm m d"
)
_PLAINEST = _TOTALS | _AVERAGES | _set("min max sum")
_VAGUE = re.compile(r"high|low|peak|n|s\.? ?d\.?|s\.?e\.?m?|\d+ ?%|q[13]|p\d\d", re.IGNORECASE)
_LINKS = _set("of for over across all")
_WORD = re.compile(r"[^\W\d_]+|∑")
_LONGEST_LABEL = 6


class Likeness(IntEnum):
    """How strongly a row's label suggests a summary row, such as a total or an average."""

    NONE = 0
    VAGUE = 1  # "High", "25%": a summary only among other summaries
    FAINT = 2  # "Max Meadows"
    CASE = 3  # "Average day": a summary of measurements, but often a case to design for
    STATISTIC = 4  # "Monthly average"
    TOTAL = 5  # "Grand total", "North total"


def mentions_summary(text: str) -> bool:
    """Whether ``text`` has a word such as "total" or "mean". A quick filter for many rows."""
    return not _STATISTICS.isdisjoint(_WORD.findall(text.lower()))


def likeness_of_row(row: Sequence[object], first_input: int) -> tuple[Likeness, str]:
    """Rate how much a spreadsheet row looks like a total or average. Return rating and label.

    The label is the first text up to column ``first_input``, where the inputs begin. Other text
    may be a remark, such as "based on the average", so it counts in full only if it is just a word
    like "Total". Failing that, other text left of the inputs rates ``Likeness.FAINT`` at most.

    >>> [likeness_of_row([name, "1"], first_input=1)[0].name for name in ("Total", "Totnes")]
    ['TOTAL', 'NONE']
    """
    found, has_label = [(Likeness.NONE, "")], False
    for place, cell in enumerate(row):
        if not isinstance(cell, str) or not (text := cell.strip()):
            continue
        words = _WORD.findall(text.lower())
        if not has_label and place <= first_input and (words or place < first_input):
            found.append((_likeness(text, words), text))
            has_label = bool(words)
        elif _PLAINEST.intersection(words) and _STATISTICS.union(_FILLERS).issuperset(words):
            found.append((Likeness.TOTAL if _TOTALS.intersection(words) else Likeness.CASE, text))
        elif place < first_input and _likeness(text, words) >= Likeness.CASE:
            found.append((Likeness.FAINT, text))
    return max(found, key=lambda each: each[0])


def _likeness(label: str, words: list[str]) -> Likeness:
    if _VAGUE.fullmatch(label):
        return Likeness.VAGUE
    if _STATISTICS.isdisjoint(words) or len(words) > _LONGEST_LABEL:
        return Likeness.NONE
    is_total = not (_TOTALS | {"sum"}).isdisjoint(words)
    before_aside = _WORD.findall(re.split(r"[(:,\[]| - ", label.lower())[0]) or words
    if (
        _STATISTICS.union(_FILLERS).issuperset(words)
        or before_aside[-1] in _TOTALS | _AVERAGES
        or (words[0] in _PLAINEST and words[1] in _LINKS)
        or "subtotal" in words
    ):
        return Likeness.TOTAL if is_total else Likeness.STATISTIC
    if _STATISTICS.union(_FILLERS, _OF_A_CASE).issuperset(words):
        return Likeness.TOTAL if is_total else Likeness.CASE
    return Likeness.FAINT if words[0] in _PLAINEST else Likeness.NONE

"""Warn of a spreadsheet's titles, notes and comments that mention a unit, multiplier or input."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import filterfalse
from typing import Any

from harness.design.quantities.notation import NUMBER_THEN_UNIT, kind_of
from harness.design.quantities.unit_table import UNITS
from harness.design.quantities.units import ALL_KINDS, find_conversion
from harness.design.spreadsheets.cells import Cells, cell_at, is_bare_number, is_blank
from harness.design.spreadsheets.columns import Column, inputs_given
from harness.design.spreadsheets.header import Header
from harness.design.spreadsheets.unused import DEFAULTS
from harness.files.names import without_footnote_marks
from harness.layout import series

# Each key finds a multiplier in a text. Its value finds the same in a header's unit: no doubt then.
_SCALES = {
    r"\b(?:in )?(?:hundreds|thousands|millions(?! of)|lakhs|1,?000s)": r"000|10\^|thousand|mil",
    r"[x×] ?(?:1,?000\b|10[\^²³⁶])|(?<![\d,.])(?<!\d[ '’])000": r"000|10\^|thousand|mil",
    r"\bimperial|\b(?:imp|uk|british)\W+gal": r"imp|uk|img|migd|igp",
}
_FLOW_NAMES = "|".join(name for name, unit in UNITS.items() if unit.powers == (3, 0, -1))
_END_OF_A_RATE = rf"(?:\b(?:{_FLOW_NAMES})|(?:/| per | a )(?:d|day|h|hr|hour|min|s|sec))\b"
_MAIN_INPUT = r"\b(?:flows?|bod5?)\b"
_PATTERNS = [*_SCALES, _END_OF_A_RATE, _MAIN_INPUT, *(it.mention for it in DEFAULTS.values())]
# For text in lower case. None is tried between two letters, which makes the search much quicker.
_ANY_PATTERN = re.compile(f"(?!(?<=[a-z])[a-z])(?:{'|'.join(_PATTERNS)})")
_FEWER_DIGITS = str.maketrans("456789", "333333")  # No pattern above tells these apart.
_LONGEST_UNIT = 6  # In words.
_LONGEST_TEXT = 5000


def other_unit(text: str, columns: Mapping[str, Column]) -> str:
    """Find a unit in a text like "Flows in m3/d" that contradicts a column's; else return ""."""
    for phrase in re.findall(r"(?i)(?:\bin |[(\[]|: )(?=([^()\[\],;]{1,80}))", text):
        parts = phrase.rstrip(". ").split()[:_LONGEST_UNIT]
        for unit in (" ".join(parts[:count]) for count in range(len(parts), 0, -1)):
            pairs = [
                (new, find_conversion(column.notation.unit, kind))
                for column in columns.values()
                for kind in column.meaning.kinds[:1]
                if (new := find_conversion(unit, kind))
            ]
            is_word = unit.lower() in ("in", "of") and len(parts) > 1
            if not is_word and any(old and new != old for new, old in pairs):
                return unit
            if pairs:
                break
    return ""


def _other_rate(text: str, columns: Mapping[str, Column]) -> str:
    """Return a flow or load unit in ``text`` that contradicts the flow or BOD column; else "".

    A unit that follows a number, as in "5 mgd", is ignored.
    """
    for end in re.finditer(_END_OF_A_RATE, text, re.IGNORECASE):
        parts = re.split(r"[ (\[]+", text[: end.end()])[-_LONGEST_UNIT:]
        for start in range(len(parts)):
            if kind := kind_of(unit := " ".join(parts[start:]), ["flow", "load"]):
                column = columns.get("flow" if kind == "flow" else "bod")
                follows_figure = start and is_bare_number(parts[start - 1])
                if column and not follows_figure and _contradicts(unit, kind, column):
                    return unit
                break
    return ""


def _contradicts(unit: str, kind: str, column: Column) -> bool:
    if not column.notation.unit:
        return kind == "load"  # A bare BOD is taken as mg/l, but a bare flow is refused.
    return find_conversion(column.notation.unit, kind) not in (None, find_conversion(unit, kind))


def doubt_from_text(
    where: str, text: str, columns: Mapping[str, Column], is_title: bool = False
) -> str:
    """Return a warning if ``text``, found at ``where``, may change what a column means; else "".

    ``where`` is a phrase such as "the text in row 3". A mere mention of the flow or the BOD gives
    a warning, unless the text ``is_title``.
    """
    text = text[:_LONGEST_TEXT]
    units = " ".join(each.notation.unit for each in columns.values()).lower()
    scales = (re.search(it, text, re.I) for it in _SCALES if not re.search(_SCALES[it], units))
    said = other_unit(text, columns) or next((each[0] for each in scales if each), "")
    if said := said or _other_rate(text, columns):
        return (
            f"{where} says {said!r}, but each column is read in its header's own unit: "
            "put the whole unit there, as in 'flow (1000 gpd)' or 'flow (imperial mgd)'"
        )
    if "flow" not in columns:  # It is a fit, which takes no defaults.
        return ""
    given = inputs_given(columns, columns.get("bod"))
    lacking = (it for name, it in DEFAULTS.items() if name not in given)
    if taken := [it.has for it in lacking if re.search(it.mention, text, re.IGNORECASE)]:
        return f"{where} is not used, and by default the row has {series(taken)}"
    if not is_title and (named := re.search(_MAIN_INPUT, text, re.IGNORECASE)):
        return f"{where} is not used, but speaks of the {named[0]}"
    return ""


def doubts_from_notes(
    rows: list[tuple[int, Cells]], header: Header, columns: Mapping[str, Column]
) -> Iterator[str]:
    """Yield a warning for each title or note in ``rows`` that may change what a column means."""
    headers = " ".join(each.header for each in columns.values())
    has_footnote = without_footnote_marks(headers) != headers or re.search("[*†‡]", headers)
    leftmost = next(place for place, cell in enumerate(header.cells) if not is_blank(cell))
    last_above = max((number for number, _ in rows if number < header.first_row), default=0)
    for number, row in rows:
        text, is_title = text_of(row), number < header.first_row
        over = [it.place for it in columns.values() if not is_blank(cell_at(row, it.place))]
        # A true title stands alone, at the left.
        may_be_header = number == last_above and over not in ([], [leftmost])
        may_be_footnote = has_footnote and not is_title
        if doubt := doubt_from_text(f"the text in row {number}", text, columns, is_title):
            yield doubt
        elif may_be_header or may_be_footnote or sum(map(is_bare_number, row)) > 2:
            yield f"row {number} ({text[:60]!r}) is taken for a title or a note, and is not used"


def text_of(row: Cells) -> str:
    return " ".join(str(cell).strip() for cell in row if not is_blank(cell))


def remarks_among(cells: Sequence[Any]) -> Iterator[int]:
    """Yield the index of each cell whose text mentions a unit, a multiplier or an input."""
    # Search the distinct cells first, for speed. Merging digits makes far fewer of them.
    distinct = set("\0".join(map(str, cells)).lower().translate(_FEWER_DIGITS).split("\0"))
    if _ANY_PATTERN.search("\0".join(filterfalse(str.isdigit, distinct))):
        for place, cell in enumerate(cells):
            if isinstance(cell, str) and _ANY_PATTERN.search(cell.lower()):
                quantity = NUMBER_THEN_UNIT.fullmatch(cell.strip())
                if not (quantity and kind_of(quantity[2], ALL_KINDS)):
                    yield place

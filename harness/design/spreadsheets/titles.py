"""What a title above a table, or a note in it, may say of its numbers. None of it is used."""

import re
from collections.abc import Iterator, Mapping

from harness.design.quantities.units import find_conversion
from harness.design.spreadsheets.cells import Cells, cell_at, is_bare_number, is_blank
from harness.design.spreadsheets.columns import Column
from harness.design.spreadsheets.header import Header
from harness.design.spreadsheets.unused import DEFAULTS

# What a title may say of the numbers, and what a column's unit then has if it allows for that.
_SCALES = {
    r"\b(?:in )?(?:hundreds|thousands|millions(?! of)|lakhs|1,?000s)": r"000|10\^|thousand|mil",
    r"[x×] ?(?:1,?000\b|10[\^²³⁶])|['’]000": r"000|10\^|thousand|mil",
    r"\bimperial|\b(?:imp|uk|british)\W+gal": r"imp|uk|img|migd|igp",
}
_FOOTNOTE_MARKS = "*†‡¹²³⁴⁵⁶⁷⁸⁹"
_LONGEST_UNIT = 6  # In words.


def other_unit(text: str, columns: Mapping[str, Column]) -> str:
    """A unit in a text such as "Flows in m3/d", where the column of that kind has another."""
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


def mentioned_default(text: str, columns: Mapping[str, Column]) -> str:
    """An input, such as the temperature, that ``text`` speaks of and no column gives."""
    given = {"unit", *(name.removesuffix("-1") for name in columns)}
    lacking = ((name, it.mention) for name, it in DEFAULTS.items() if name not in given)
    return next((name for name, mention in lacking if re.search(mention, text, re.I)), "")


def doubt_from_remark(where: str, text: str, columns: Mapping[str, Column]) -> str:
    """A warning if ``text`` gives another unit, a multiplier or an input; or else nothing."""
    units = " ".join(each.notation.unit for each in columns.values()).lower()
    scales = (re.search(it, text, re.I) for it in _SCALES if not re.search(_SCALES[it], units))
    if said := other_unit(text, columns) or next((each[0] for each in scales if each), ""):
        return (
            f"{where} says {said!r}, but each column is read in its header's own unit: "
            "put the whole unit there, as in 'flow (1000 gpd)' or 'flow (imperial mgd)'"
        )
    name = mentioned_default(text, columns)
    return name and f"{where} may give the {name}, but is not used: give that a column"


def doubts_from(
    rows: list[tuple[int, Cells]], header: Header, columns: Mapping[str, Column]
) -> Iterator[str]:
    """A warning for each of these titles and notes that may change what the columns mean."""
    headers = "".join(each.header for each in columns.values())
    leftmost = next(place for place, cell in enumerate(header.cells) if not is_blank(cell))
    last_above = max((number for number, _ in rows if number < header.first_row), default=0)
    for number, row in rows:
        text = " ".join(str(cell) for cell in row if not is_blank(cell)).strip()[:1000]
        over = [it.place for it in columns.values() if not is_blank(cell_at(row, it.place))]
        # A true title stands alone, at the left.
        may_be_header = number == last_above and over not in ([], [leftmost])
        is_footnote = text[0] in _FOOTNOTE_MARKS and re.search(f"(?<!m)(?<!ft)[{text[0]}]", headers)
        if doubt := doubt_from_remark(f"row {number}", text, columns):
            yield doubt
        elif may_be_header or is_footnote or sum(map(is_bare_number, row)) > 2:
            yield f"row {number} ({text[:60]!r}) is taken for a title or a note, and is not used"

"""Warn about unused columns: which input each might hold, and the --column flag to use it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import time
from difflib import get_close_matches
from typing import Any, NamedTuple, Self

from harness.design.quantities.inputs import INPUTS
from harness.design.quantities.notation import NUMBER_THEN_UNIT, kind_of
from harness.design.quantities.units import ALL_KINDS, examples
from harness.design.spreadsheets.cells import Cells, is_date, is_value, roughly
from harness.design.spreadsheets.schema import (
    IGNORE,
    Schema,
    beside_unit,
    column_flag,
    may_change_unit,
    with_per,
)
from harness.errors import InputError
from harness.files.names import ColumnName, words
from harness.files.numbers import is_number
from harness.layout import series


class Default(NamedTuple):
    """A filter input's default, with clues for spotting its real value in unused spreadsheet text.

    ``has`` describes the default, as in "no recirculation"; it is empty if that varies by row.
    ``mention`` is a regular expression for text that speaks of the input. ``most`` is the largest
    number without a unit that could be the input's value.
    """

    has: str
    mention: str = "(?!)"
    most: float = 0


DEFAULTS = {
    "depth": Default("a depth of 6 ft", r"depth|deep\b|\d ?(?:ft|m)\b(?![/^])", 50),
    "recirculation": Default(
        "no recirculation",
        r"recirc|recycl|\breturn|\bpump(?:ed|back)|\bqr\b|\br[ =:]+\d|\d ?: ?1\b",
        20,
    ),
    "temperature": Default(
        "a temperature of 20 C", r"temp\b|temperat|°|\bt[ =:]+\d|\d\d ?(?:deg|[cf]\b)", 100
    ),
    "primary-removal": Default("no primary removal", r"primar|\bsettl(?:ed|ing)|\d ?%", 100),
    "stages": Default("one stage", r"\b(two|2)[- ]?stage", 2),
    "filters": Default("one bed in each stage"),
    **{f"{it}-2": Default(f"one {it} for both stages") for it in ("depth", "recirculation")},
    **dict.fromkeys(("split", "first-stage", "temperature-by", "k-units", "formula"), Default("")),
    "unit": Default("each header's own unit", r"multiplier|scale factor"),
}
_PLAINLY = {
    "flow": "whole plant's flow",
    "efficiency": "filters' own removal",
    "temperature": "water's temperature",
    "recirculation": "recirculated flow, or its ratio to the plant's",
    "stages": "number of stages",
}
_MOST_NAMED = 10
_LABELS = {
    *words("id no number name plant site case scenario row run sample ph"),
    *words("time day date week month year"),
}


@dataclass(frozen=True)
class Unused:
    """A spreadsheet column that is not used as an input.

    ``suggests`` is the input that its header resembles, or None. ``name`` is the parsed header,
    and ``cells`` is a sample of the column's cells.
    """

    place: int
    header: str
    suggests: str | None
    unit: str = ""
    name: ColumnName = field(default_factory=lambda: ColumnName(None))
    cells: Sequence[Any] = ()

    @classmethod
    def of(cls, place: int, header: str, name: ColumnName, cells: Cells, schema: Schema) -> Self:
        bare = words(re.sub(r"[(\[].*", "", header))
        alike = get_close_matches("-".join(bare), schema.keys_in_words, n=1, cutoff=0.8)
        key = name.quantity or next((each for each in alike if len(each) > 1), None)
        suggests = key and schema.input_of(key)
        has_units = any(kind_of(str(cell), ALL_KINDS) for cell in cells if cell != "-")
        if has_units and {"unit", "units", "uom"} & set(bare) and "k" not in bare:
            suggests = "unit"
        return cls(place, header, suggests, schema.unit_of_header(header).unit, name, cells)

    @property
    def called(self) -> str:
        """Name the column for a message: by its quoted header, or by its number if it has none."""
        return repr(self.header) if self.header else str(self.place + 1)

    @property
    def is_label(self) -> bool:
        """Whether the column only labels rows: it is headed like "ID", or is first and unheaded."""
        return set(words(self.header)) <= _LABELS if self.header else self.place == 0

    @property
    def has_names(self) -> bool:
        """Whether the column may name the rows: it comes first, or has a header like "ID"."""
        return self.place == 0 or self.is_label

    @property
    def is_share(self) -> bool:
        """Whether the column is a flow or load per filter or the like, not the whole plant's."""
        is_amount = self.suggests == "flow" or kind_of(self.unit, ["flow", "load"])
        divisors = re.findall(r"\b(?:per|each)\b ?(\w*)", " ".join(words(with_per(self.header))))
        return bool(is_amount) and not all(kind_of(f"m3/{it}", ["flow"]) for it in divisors)

    def might_give(self, cells: Sequence[Any]) -> list[str]:
        """List the optional inputs that the column might hold, by its header or its ``cells``."""
        if self.suggests and self.suggests.removesuffix("-1") in DEFAULTS:
            return [self.suggests.removesuffix("-1")]
        if self.suggests == "bod" and kind_of(self.unit, ["concentration"]):
            return ["primary-removal"] if "bod" in words(self.header) else []  # A settled BOD.
        # A spreadsheet turns a ratio such as 2:1 into a time.
        figures = [str(it).strip() for it in cells if isinstance(it, time) or not is_date(it)]
        return [
            name
            for name, (_, mention, most) in DEFAULTS.items()
            if re.search(mention, self.header, re.IGNORECASE)
            or (most and not self.is_label and any(self._fits(name, each) for each in figures))
        ]

    def _fits(self, name: str, text: str) -> bool:
        if not (found := NUMBER_THEN_UNIT.fullmatch(text)):
            return False
        digits, unit = found[1], "ratio" if found[2].startswith(":") else found[2] or self.unit
        if unit:
            return name != "stages" and kind_of(unit, INPUTS[name].kinds) is not None
        return is_number(digits) and roughly(digits) <= DEFAULTS[name].most


def about_unused(unused: list[Unused], used: set[str], schema: Schema) -> Iterator[str]:
    """Yield warnings about the ``unused`` columns. ``used`` names the inputs that have a column."""
    with_numbers, for_symbols = [], []
    for each in unused:
        has_figures = any(is_value(cell) and not is_date(cell) for cell in each.cells)
        advice = _advice(each, used, schema)
        if each.suggests == "unit":
            yield f"the units under {each.header!r} are not used: put each in its header or cell"
        elif each.suggests and not schema.is_symbol(each.name):
            if has_figures or each.name.understood:
                reason = _reason(each, advice, schema)
                yield f"column {each.header!r} is kept but not used: {reason}{advice}"
        elif has_figures and not each.is_label:
            with_numbers.append(each.called if each.header else f"column {each.called}")
            for_symbols.append(advice)
    if with_numbers:
        more = len(with_numbers) - _MOST_NAMED
        listed = series(with_numbers[:_MOST_NAMED] + ([f"{more} more"] if more > 0 else []))
        advice = "".join(for_symbols[:_MOST_NAMED]) or "; --column can make one an input"
        yield f"the numbers under {listed} are not used{advice}"


def _reason(column: Unused, advice: str, schema: Schema) -> str:
    """Say why a column whose header resembles an input is not used.

    A plain name with an unknown unit, such as "Flow (lakh L/d)", is an error instead.
    """
    name = column.name
    if column.is_share:
        return f"it is only a share of the plant's {column.suggests}, and we need the whole"
    if name.quantity is None:
        return "it may be misspelt"
    if name.understood:
        kinds = schema.meanings[name.quantity].kinds
        unit = f", in {examples(kinds[-1])}" if kinds else ""
        return f"no cell of it can be the {column.suggests}{unit}"
    outside_brackets = re.sub(r"[(\[].*[)\]]", "", column.header)
    bare_name = schema.read(outside_brackets)
    if bare_name.understood and schema.is_plain(outside_brackets, bare_name) and advice:
        raise InputError(
            f"column {column.header!r}: {name.leftover!r} is not a unit that the {column.suggests} "
            f"can have{advice}, and if not, {column_flag(column.header, IGNORE)}"
        )
    return f"we do not understand {name.leftover!r}"


def _advice(column: Unused, used: set[str], schema: Schema) -> str:
    """Suggest a --column flag to make ``column`` an input, unless that input is among ``used``."""
    meant = column.suggests or kind_of(column.unit, ["flow"])
    key = column.name.quantity or meant or ""
    is_wanted = str(meant).removesuffix("-1") in DEFAULTS or schema.lacking(used) is not None
    if not meant or meant in used or not is_wanted or key not in schema.meanings or column.is_share:
        return ""
    found, meaning = schema.unit_of_header(column.header, key), schema.meanings[key]
    is_whole = any(meaning.could_be(cell, found.unit) for cell in column.cells)
    if not is_whole and not meaning.kinds:
        return ""
    is_half_read = may_change_unit(found.leftover) or (
        found.unit and beside_unit(column.header, found)
    )
    unit = "" if is_whole and not is_half_read else " (UNIT)"
    what = _PLAINLY.get(meant.removesuffix("-1"), meant)
    return f"; if {column.header!r} is the {what}, give {column_flag(column.header, meant + unit)}"

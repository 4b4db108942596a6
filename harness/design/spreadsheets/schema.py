"""Interpret column headers, by the names that a command knows and the user's --column flags."""

import re
import shlex
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from harness.design.quantities.notation import kind_of
from harness.design.quantities.unit_table import parse_unit
from harness.design.quantities.units import ALL_KINDS
from harness.design.spreadsheets.cells import Cells, Uncalculated, is_value
from harness.errors import InputError
from harness.files.names import ColumnName, Term, Vocabulary, tidy, without_footnote_marks, words
from harness.layout import series

IGNORE = "ignore"
_LONGEST_NAME = 150
_MULTIPLIER = re.compile(
    r"(?i)(?<!\d)(?:1?00|10\^|1e\+?\d)|(?:\bx|×) ?\d|(?<!\d)%|\+"
    r"|\b(?:hundred|thousand|[mb]illion|lakh|crore)|\b(?:k|mm?|per|imp|imperial|uk)\b"
)
# Before another word, "of" is no degree Fahrenheit, and "in" no inch.
_OF, _LINK_WORD = re.compile(r"\b(?:of|Of|OF) +(?=\w)"), re.compile(r"(?i)\b(?:of|in) +(?=\w)")
_OUR_RESULT = re.compile(
    r"total volume|stage \d (efficiency|volume|diameter)|predicted effluent|^warnings$|^error$"
)


@dataclass(frozen=True)
class Meaning:
    """One thing that a column can hold, such as the flow, with the header names and units for it.

    If two columns give the same quantity, a header with one of ``exact_words``, such as "Settled
    BOD", is preferred; then one in ``plain_names``; and then one in ``other_names``.

    ``kinds`` are the kinds of unit that the quantity can have. A column of words has none, and
    ``accepts`` tests its cells. ``gives`` names the input that the column supplies, where that
    differs from this meaning's key in the ``Schema``.

    ``is_symbol`` marks ambiguous names such as R and Se. Such a name is recognised only alone or
    with a unit, and only in a table that cannot be read without that column.
    """

    kinds: tuple[str, ...]
    plain_names: Sequence[str] = ()
    other_names: Sequence[str] = ()
    qualifiers: Sequence[str] = ()
    gives: str | None = None
    needs_unit: bool = False
    per_stage: bool = False
    accepts: Callable[[str], bool] | None = None
    is_symbol: bool = False
    exact_words: Sequence[str] = ()

    def is_exactly(self, header: str) -> bool:
        return any(set(words(each)) <= set(words(header)) for each in self.exact_words)

    def could_be(self, cell: Any, unit: str) -> bool:
        """Whether ``cell`` could be a value of this quantity, in a column headed with ``unit``."""
        if not self.kinds:
            return self.accepts is None or self.accepts(str(cell))
        if not is_value(cell):
            return False
        if isinstance(cell, str) and not isinstance(cell, Uncalculated):
            own = re.sub(r"^[\W\d]*\d[\d., ]*", "", cell.strip())
            # What we cannot read at a glance, such as 2:1, is left for the cell's own message.
            if own and not kind_of(own, ALL_KINDS):
                return True
            unit = own or unit
        return kind_of(unit, self.kinds) is not None and bool(unit or not self.needs_unit)


class Schema:
    """The spreadsheet columns that ``batch`` or ``fit`` knows, with a parser for their headers.

    ``lacking(inputs)`` names a required column that is missing, or returns None. ``has_scenarios``
    means that rows are design cases, so one labelled "Average" may be data and not a summary.
    """

    def __init__(
        self,
        meanings: Mapping[str, Meaning],
        lacking: Callable[[set[str]], str | None],
        has_scenarios: bool,
    ) -> None:
        self.meanings, self.lacking, self.has_scenarios = meanings, lacking, has_scenarios
        self.keys_in_words = [key for key, each in meanings.items() if not each.is_symbol]
        self._terms = {
            key: Term([*each.plain_names, *each.other_names], each.qualifiers)
            for key, each in meanings.items()
        }
        self._read = lru_cache(4096)(Vocabulary(self._terms, self.is_unit).read)

    def is_unit(self, text: str, key: str) -> bool:
        return kind_of(text, self.meanings[key].kinds) is not None

    def read(self, cell: Any) -> ColumnName:
        """Parse a cell as a column header, into its quantity and its unit."""
        if not isinstance(cell, str) or len(cell) > _LONGEST_NAME or is_our_result(cell):
            return ColumnName(None)
        name = self._read(with_per(_OF.sub("", cell)))
        # A symbol or a constant's letter stands for much else, so nothing may be beside it.
        is_letter = name.quantity and (len(name.quantity) == 1 or self.is_symbol(name))
        if is_letter and not self.is_plain(cell, name):
            return ColumnName(None)
        return name

    def is_symbol(self, name: ColumnName) -> bool:
        meaning = self.meanings.get(name.quantity or "")
        return meaning is not None and meaning.is_symbol

    def is_plain(self, header: str, name: ColumnName) -> bool:
        """Whether a column ``header``, parsed as ``name``, is just a standard name and any unit."""
        rest = words(without_footnote_marks(header))
        for word in words(name.unit):
            if word in rest:
                del rest[len(rest) - 1 - rest[::-1].index(word)]
        plain_names = map(words, self.meanings[name.quantity or ""].plain_names)
        return any(rest in (each, [*each, "in"]) for each in plain_names)

    def unit_of_header(self, header: str, key: str | None = None) -> ColumnName:
        """Extract the unit and the unrecognised words from a column ``header``.

        The unit must suit the quantity ``key``, such as "flow". Without a key, any unit will do.
        """
        term = self._terms.get(key or "", Term([]))
        kinds = self.meanings[key].kinds if key else ALL_KINDS

        def is_unit(text: str, _: str) -> bool:
            return kind_of(text, kinds) is not None

        anything = Term(["it"], [*term.names, *term.qualifiers])
        return Vocabulary({"it": anything}, is_unit).read(f"it {_LINK_WORD.sub('', header)}")

    def input_of(self, key: str) -> str:
        return self.meanings[key].gives or key


def with_per(header: str) -> str:
    """Spell "Flow/filter" as "Flow per filter", which cannot be mistaken for "Filter flow"."""
    return re.sub(r"(?i)/ *(?=(?:filter|bed|unit|train|tower|tank)\b)", " per ", header)


def is_our_result(header: str) -> bool:
    """Whether ``header`` is that of a result column, written by an earlier run of ``batch``."""
    return bool(_OUR_RESULT.search(header.lower()))


def read_choices(column: Mapping[str, str], schema: Schema) -> dict[str, ColumnName]:
    """Parse and check the user's --column choices, such as {"Raw strength": "bod (mg/l)"}."""
    chosen = {}
    for header, text in column.items():
        name = ColumnName(IGNORE) if text.strip().lower() in (IGNORE, "") else schema.read(text)
        if not name.understood:
            inputs = series([*dict.fromkeys(map(schema.input_of, schema.meanings)), IGNORE], "or")
            reason = f"{text!r} is not an input, with or without its unit: give {inputs}"
            if name.quantity:
                reason = f"{name.leftover!r} is not a unit that the {name.quantity} can have"
            raise InputError(f"--column {header}: {reason}")
        if schema.is_symbol(name):
            name = replace(name, quantity=schema.input_of(name.quantity or ""))
        chosen[header] = name
    return chosen


def choices_for(header: Cells, chosen: Mapping[str, ColumnName]) -> list[str | None]:
    """Find, for each header cell, the key of ``chosen`` (the --column flags) naming it, or None.

    A key may omit the unit: "BOD" names "BOD (mg/l)", unless another column is called just "BOD".
    """
    keys = {tuple(words(key)): key for key in chosen if words(key)}
    if not keys:
        return [None] * len(header)
    in_full = [keys.get(tuple(words(str(cell)))) for cell in header]
    in_part = (keys.get(tuple(words(re.sub(r"[(\[].*", "", tidy(str(it)))))) for it in header)
    pairs = zip(in_full, in_part, strict=True)
    return [full or (None if part in in_full else part) for full, part in pairs]


def names_of(header: Cells, schema: Schema, chosen: Mapping[str, ColumnName]) -> list[ColumnName]:
    """Parse each cell of a header, letting the user's --column choices override it."""
    names = []
    for cell, key in zip(header, choices_for(header, chosen), strict=True):
        name = replace(chosen[key], rivals=()) if key else schema.read(cell)
        if key and not name.unit and name.quantity != IGNORE:
            name = replace(name, unit=schema.unit_of_header(str(cell), name.quantity).unit)
        names.append(name)
    return names


def may_change_unit(text: str) -> bool:
    """Whether a header's leftover ``text`` has a multiplier or a unit, like "x 1000" or "gal"."""
    found = re.findall(r"[^\W_]+" if "/" in text else r"[^\W_]{2,}", text)
    units = (parse_unit(each, of_water=True) for each in found if each.lower() != "in")
    # A unit of time alone is harmless, as in "Peak hour flow".
    return bool(_MULTIPLIER.search(text)) or any(it and any(it.powers[:2]) for it in units)


def beside_unit(header: str, name: ColumnName) -> str:
    """Return the unrecognised words of a column header that are in brackets or before its unit."""
    near = re.findall(r"[(\[](.*?)[)\]]", header)
    if name.unit:
        near += re.findall(rf" (\w{{1,4}})\.? {re.escape(name.unit)}", tidy(header))
    return " ".join(word for word in words(name.leftover) if word in words(" ".join(near)))


def column_flag(header: str, meaning: str) -> str:
    """Write the flag ``--column "HEADER=MEANING"``, quoted for a shell."""
    text = f"{header}={meaning}"
    return "--column " + (shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"')

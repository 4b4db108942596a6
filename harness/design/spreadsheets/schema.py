"""What a header can mean: the columns that a command knows, and what the user says of them."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from harness.design.quantities.notation import kind_of
from harness.design.quantities.units import ALL_KINDS
from harness.design.spreadsheets.cells import is_blank
from harness.errors import InputError
from harness.files.names import ColumnName, Term, Vocabulary, tidy, without_footnote_marks, words
from harness.layout import series

IGNORE = "ignore"
_LONGEST_NAME = 150
_OUR_RESULT = re.compile(r"total volume|stage \d (efficiency|volume|diameter)|predicted effluent")


@dataclass(frozen=True)
class Meaning:
    """What a column can be.

    ``plain_names`` outrank ``other_names`` where two columns give the same thing. ``kinds``
    are the kinds of unit that it can have; a column of words has none, and ``accepts`` says
    which words. ``gives`` names its input, where that is not the meaning's own key.

    A meaning that ``is_symbol`` has names such as R and Se, which stand for much else. Nothing
    but a unit may be beside them, and they count only in a table that cannot do without them.

    A header that has one of the ``exact_words`` outranks even a plain name: a "Settled BOD" is
    what enters the filter, which a "BOD" beside it then is not. The input ``needless_if_exact``
    is then not used.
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
    needless_if_exact: str | None = None

    def is_exactly(self, header: str) -> bool:
        return any(set(words(each)) <= set(words(header)) for each in self.exact_words)


class Schema:
    """The columns that a command knows.

    ``lacking`` says what a set of inputs lacks for the command to run, or None. Where
    ``has_scenarios``, a row called "Average" may be a case in its own right.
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
        """What a cell says, taken as a column's name."""
        if not isinstance(cell, str) or len(cell) > _LONGEST_NAME or is_our_result(cell):
            return ColumnName(None)
        name = self._read(cell)
        # A symbol or a constant's letter stands for much else, so nothing may be beside it.
        is_letter = name.quantity and (len(name.quantity) == 1 or self.is_symbol(name))
        if is_letter and not self.is_plain(cell, name):
            return ColumnName(None)
        return name

    def is_symbol(self, name: ColumnName) -> bool:
        meaning = self.meanings.get(name.quantity or "")
        return meaning is not None and meaning.is_symbol

    def is_plain(self, header: str, name: ColumnName) -> bool:
        """Whether the header is one of its quantity's plain names, with at most a unit."""
        rest = words(without_footnote_marks(header))
        for word in words(name.unit):
            if word in rest:
                del rest[len(rest) - 1 - rest[::-1].index(word)]
        plain_names = map(words, self.meanings[name.quantity or ""].plain_names)
        return any(rest in (each, [*each, "in"]) for each in plain_names)

    def unit_in(self, header: str, key: str) -> str:
        """The unit that ``header`` gives, if it is taken as ``key`` whatever its words say."""
        return Vocabulary({key: Term(["it"])}, self.is_unit).read(f"it {header}").unit

    def input_of(self, key: str) -> str:
        return self.meanings[key].gives or key


def is_our_result(header: str) -> bool:
    """Whether ``batch`` wrote this column, in an earlier run."""
    return bool(_OUR_RESULT.search(header.lower()))


def read_choices(column: Mapping[str, str], schema: Schema) -> dict[str, ColumnName]:
    """What the user says of each header, as in {"Raw strength": "bod (mg/l)"}."""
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


def choice_for(header: Any, chosen: Mapping[str, ColumnName]) -> str | None:
    """The key in ``chosen`` that names this header: in full, or else less its bracketed unit."""
    if not chosen:
        return None
    text = tidy(str(header))
    for whole in text, re.sub(r"[(\[].*", "", text):
        for key in chosen:
            if words(key) == words(whole) and not is_blank(whole):
                return key
    return None


def name_of(header: Any, schema: Schema, chosen: Mapping[str, ColumnName]) -> ColumnName:
    """What a header says, unless the user has said otherwise."""
    key = choice_for(header, chosen)
    if key is None:
        return schema.read(header)
    name = chosen[key]
    if name.unit or name.quantity in (None, IGNORE):
        return replace(name, rivals=())
    unit = schema.unit_in(str(header), name.quantity or "")
    bracketed = re.search(r"[(\[](.*)[)\]]", str(header))
    if not unit and bracketed and kind_of(bracketed[1], ALL_KINDS):
        unit = bracketed[1]  # It is of another kind, which each cell's message will say.
    return replace(name, unit=unit, rivals=())

"""Decide which input each column of a header gives, and in which unit."""

import datetime
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import lru_cache
from typing import Any, TypeVar

from harness.design.notation import Notation, kind_of
from harness.design.spreadsheets.cells import (
    Cells,
    Percentage,
    Suffixed,
    Uncalculated,
    cell_at,
    is_bare_number,
    is_blank,
    is_gap,
    is_value,
)
from harness.design.units import ALL_KINDS, examples
from harness.errors import InputError
from harness.files.names import ColumnName, Term, Vocabulary, tidy, words
from harness.layout import series

Value = TypeVar("Value")

IGNORE = "ignore"
_MOST_NAMED = 10
_LONGEST_NAME = 150
_SHORT_QUANTITY = re.compile(r"[.,]?\d[\d.,]* ?[^\d\s-]{0,8}")
_LABELS = set(words("id no number name plant case row run sample day date year month week"))
_OUR_RESULT = re.compile(r"total volume|stage \d (efficiency|volume|diameter)|predicted effluent")


@dataclass(frozen=True)
class Meaning:
    """What a column can be.

    ``plain_names`` outrank ``other_names`` where two columns give the same thing. ``kinds``
    are the kinds of unit that it can have; a column of words has none, and ``accepts`` says
    which words. ``gives`` names its input, where that is not the meaning's own key.
    """

    kinds: tuple[str, ...]
    plain_names: Sequence[str] = ()
    other_names: Sequence[str] = ()
    qualifiers: Sequence[str] = ()
    gives: str | None = None
    needs_unit: bool = False
    per_stage: bool = False
    accepts: Callable[[str], bool] | None = None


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
        self._terms = {
            key: Term([*each.plain_names, *each.other_names], each.qualifiers)
            for key, each in meanings.items()
        }
        self._read = lru_cache(4096)(Vocabulary(self._terms, self.is_unit).read)

    def is_unit(self, text: str, key: str) -> bool:
        return kind_of(text, self.meanings[key].kinds) is not None

    def read(self, cell: Any) -> ColumnName:
        """What a cell says, taken as a column's name."""
        if not isinstance(cell, str) or len(cell) > _LONGEST_NAME or _is_our_result(cell):
            return ColumnName(None)
        name = self._read(cell)
        # A constant's letter stands for much else, so nothing may be beside it.
        if name.quantity and len(name.quantity) == 1 and not self.is_plain(cell, name):
            return ColumnName(None)
        return name

    def is_plain(self, header: str, name: ColumnName) -> bool:
        """Whether the header is one of its quantity's plain names, with at most a unit."""
        rest = words(header)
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


def _is_our_result(header: str) -> bool:
    """Whether ``batch`` wrote this column, in an earlier run."""
    return bool(_OUR_RESULT.search(header.lower()))


@dataclass(frozen=True)
class Column:
    """A column that we use. The higher its ``rank``, the surer we are that it was meant so."""

    place: int
    header: str
    meaning: Meaning
    notation: Notation
    rank: int

    def read(self, cell: Any, reader: Callable[[str | float, Notation], Value]) -> Value:
        """One cell's value. An error names the column."""
        try:
            if isinstance(cell, Uncalculated):
                raise InputError(
                    f"{cell!r} is not a number: the workbook was never calculated; "
                    "open it in a spreadsheet program, recalculate it and save it"
                )
            if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
                raise InputError(f"the spreadsheet has made this cell a date or a time, {cell}")
            if isinstance(cell, Percentage):
                return self._read_percentage(cell, reader)
            if isinstance(cell, Suffixed) and kind_of(cell.suffix, ALL_KINDS):
                return reader(cell, replace(self.notation, unit=cell.suffix))
            is_number = isinstance(cell, int | float) and not isinstance(cell, bool)
            return reader(cell if is_number else str(cell), self.notation)
        except InputError as error:
            raise InputError(f"{self.header}: {error}") from error

    def _read_percentage(self, cell: float, reader: Callable[[float, Notation], Value]) -> Value:
        if not kind_of("%", self.meaning.kinds):
            raise InputError(f"{100 * cell:g}% is a percentage, which it cannot be")
        return reader(cell, replace(self.notation, unit="fraction"))


CHOSEN, PLAIN, OTHER = 3, 2, 1  # The ranks: by --column, by a plain name, or by another.


@dataclass
class Columns:
    """The columns in ``use``, by their inputs' names; and warnings about those that are not."""

    use: dict[str, Column] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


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


def assign(
    header: Cells, sample: list[Cells], schema: Schema, chosen: Mapping[str, ColumnName]
) -> Columns:
    """Give each input its column. ``sample`` has some of the rows under the ``header``."""
    candidates: dict[str, list[Column]] = defaultdict(list)
    unused: list[tuple[str, ColumnName, Cells]] = []
    for place, cell in enumerate(header):
        title, name = " ".join(str(cell).split()), name_of(cell, schema, chosen)
        cells = [each for row in sample if not is_blank(each := cell_at(row, place))]
        rank = CHOSEN if choice_for(cell, chosen) else OTHER
        if name.quantity == IGNORE:
            continue
        if name.understood and rank != CHOSEN and schema.is_plain(title, name):
            rank = PLAIN
        key = _by_its_cells(name, cells, schema, rank)
        if key is None:
            unused.append((title, name, cells))
            continue
        meaning = schema.meanings[key]
        notation = Notation(name.unit, needs_unit=meaning.needs_unit)
        candidates[schema.input_of(key)].append(Column(place, title, meaning, notation, rank))
    found = Columns()
    for name_of_input, rivals in candidates.items():
        _choose(name_of_input, rivals, found)
    found.warnings += _about_unused(unused, found.use, schema)
    return found


def _by_its_cells(name: ColumnName, cells: Cells, schema: Schema, rank: int) -> str | None:
    """The meaning of a header that is understood, in the light of what stands under it.

    The cells' units decide between rival meanings. A column under a less plain name is used
    only if some cell of it can be that input.
    """
    if not name.understood or name.quantity is None:
        return None
    for key in name.quantity, *name.rivals:
        if any(_could_be(schema.meanings[key], cell, name.unit) for cell in cells):
            return key
    all_gaps = all(is_gap(cell) for cell in cells)
    return name.quantity if rank > OTHER or all_gaps else None


def _could_be(meaning: Meaning, cell: Any, unit: str) -> bool:
    if not meaning.kinds:
        return meaning.accepts is None or meaning.accepts(str(cell))
    if isinstance(cell, Percentage):
        unit = "%"
    elif isinstance(cell, Suffixed) and kind_of(cell.suffix, ALL_KINDS):
        unit = cell.suffix
    elif not is_value(cell):
        return False
    elif isinstance(cell, str) and not isinstance(cell, Uncalculated):
        own = re.sub(r"^[\W\d]*\d[\d., ]*", "", cell.strip())
        # What we cannot read at a glance, such as 2:1, is left for the cell's own message.
        if own and not kind_of(own, ALL_KINDS):
            return True
        unit = own or unit
    return kind_of(unit, meaning.kinds) is not None and bool(unit or not meaning.needs_unit)


def _choose(name: str, rivals: list[Column], found: Columns) -> None:
    def standing(column: Column) -> tuple[int, bool]:
        # Of a BOD in mg/l and one in lb/d, the concentration is the measurement.
        unit, kinds = column.notation.unit, column.meaning.kinds
        return column.rank, not (unit and kind_of(unit, kinds[1:]))

    best, *others = sorted(rivals, key=standing, reverse=True)
    if others and standing(others[0]) == standing(best):
        clash = (
            f"columns {best.header!r} and {others[0].header!r} both give the {name}: "
            f'choose one, as in --column "{others[0].header}={IGNORE}"'
        )
        if best.rank > OTHER:
            raise InputError(clash)
        found.warnings.append(f"{clash}; neither is used")
        return
    found.use[name] = best
    found.warnings += (
        f"column {each.header!r} is kept but not used, since {best.header!r} gives the {name}"
        for each in others
    )


def _about_unused(
    unused: list[tuple[str, ColumnName, Cells]], used: Mapping[str, Column], schema: Schema
) -> Iterator[str]:
    """Warnings, since an optional input under another name would be passed over in silence."""
    with_numbers = []
    for title, name, cells in unused:
        bare = "-".join(words(re.sub(r"[(\[].*", "", title)))
        if _is_our_result(title) or (bare and set(bare.split("-")) <= _LABELS):
            continue
        alike = get_close_matches(bare, list(schema.meanings), n=1, cutoff=0.8)
        if name.quantity and name.leftover and any(re.search(r"\d", str(it)) for it in cells):
            yield _about_leftover(title, name, used, schema)
        elif name.understood and name.quantity:
            kinds, meant = schema.meanings[name.quantity].kinds, schema.input_of(name.quantity)
            needs = f", in {examples(kinds[-1])}" if kinds else ""
            yield f"column {title!r} is kept but not used: no cell of it can be the {meant}{needs}"
        elif alike and len(bare) > 1:
            yield f"column {title!r} is kept but not used; for {alike[0]}, name it so"
        elif any(is_bare_number(it) or _SHORT_QUANTITY.fullmatch(str(it).strip()) for it in cells):
            with_numbers += [repr(title)] if title else []
    if with_numbers:
        more = len(with_numbers) - _MOST_NAMED
        listed = series(with_numbers[:_MOST_NAMED] + ([f"{more} more"] if more > 0 else []))
        yield f"the numbers under {listed} are not used; --column can make one an input"


def _about_leftover(
    title: str, name: ColumnName, used: Mapping[str, Column], schema: Schema
) -> str:
    """Warn of a header that names an input but says more; refuse one that must be that input."""
    meant = schema.input_of(name.quantity or "")
    reason = f"we do not understand {name.leftover!r}"
    outside_brackets = re.sub(r"[(\[].*[)\]]", "", title)
    bare_name = schema.read(outside_brackets)
    is_other_unit = kind_of(name.leftover, ALL_KINDS) is not None
    is_just_the_name = bare_name.understood and schema.is_plain(outside_brackets, bare_name)
    if is_other_unit or is_just_the_name:
        reason = f"{name.leftover!r} is not a unit that the {meant} can have"
    advice = f'if it is the {meant}, give --column "{title}={meant}"'
    if is_other_unit:
        advice = f'if the header is wrong, give --column "{title}={meant} (UNIT)"'
    if is_just_the_name and meant not in used:
        raise InputError(f'column {title!r}: {reason}; {advice}, and if not, "{title}={IGNORE}"')
    return f"column {title!r} is kept but not used: {reason}; {advice}"

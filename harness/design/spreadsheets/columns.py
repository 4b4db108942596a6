"""Decide which filter input, such as the flow, each spreadsheet column holds, and in which unit."""

import datetime
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from harness.design.quantities.notation import Notation, kind_of
from harness.design.quantities.units import find_conversion
from harness.design.spreadsheets.cells import (
    RECALCULATE,
    Cells,
    Formatted,
    Reaching,
    Uncalculated,
    cell_at,
    is_blank,
    is_gap,
    named_width,
)
from harness.design.spreadsheets.schema import (
    IGNORE,
    Meaning,
    Schema,
    beside_unit,
    choices_for,
    column_flag,
    is_our_result,
    may_change_unit,
    names_of,
)
from harness.design.spreadsheets.unused import Unused, about_unused
from harness.errors import InputError
from harness.files.names import ColumnName, words
from harness.files.numbers import AmbiguousNumberError

Value = TypeVar("Value")

# A column's rank: named by --column; or with a header like "Settled BOD", "BOD" or "Influent BOD".
CHOSEN, EXACT, PLAIN, OTHER = 4, 3, 2, 1


@dataclass(frozen=True)
class Column:
    """A spreadsheet column that holds an input. Of two for one input, the higher ``rank`` wins."""

    place: int
    header: str
    meaning: Meaning
    notation: Notation
    rank: int
    doubt: str = ""  # A warning that goes with each row.

    def read(self, cell: Any, reader: Callable[[str | float, Notation], Value]) -> Value:
        """Parse one of this column's cells with ``reader``. An error's message names the column."""
        try:
            if isinstance(cell, Uncalculated):
                raise InputError(
                    f"{cell!r} is not a number: the workbook was never calculated; {RECALCULATE}"
                )
            if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
                raise InputError(f"the spreadsheet has made this cell a date or a time, {cell}")
            if isinstance(cell, Formatted) and not cell.shown:
                raise InputError(
                    f"its format, {cell.number_format}, does not show {cell} as a plain number"
                )
            if isinstance(cell, Formatted):
                return reader(cell, replace(self.notation, marks=frozenset("."), settled=True))
            is_number = isinstance(cell, int | float) and not isinstance(cell, bool)
            return reader(cell if is_number else str(cell), self.notation)
        except AmbiguousNumberError as error:
            raise InputError(f"{self.header}: {error}, or give --decimal") from error
        except InputError as error:
            raise InputError(f"{self.header}: {error}") from error


@dataclass
class Columns:
    """A spreadsheet's columns: those in ``use``, by input name, the ``unused``, and warnings."""

    use: dict[str, Column] = field(default_factory=dict)
    unused: list[Unused] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    width: int = 0  # Of the header, up to its last name.


def assign(
    header: Cells, sample: list[Cells], schema: Schema, chosen: Mapping[str, ColumnName]
) -> Columns:
    """Match each ``header`` column to an input such as the flow, by name and ``sample`` rows.

    ``schema`` has the known column names, and ``chosen`` the user's --column overrides.
    """
    candidates: dict[str, list[Column]] = defaultdict(list)
    found, names, choices = Columns(), names_of(header, schema, chosen), choices_for(header, chosen)
    found.width = named_width(header)
    by_symbol = _inputs_left_to_symbols(names, schema)
    for place, (cell, name, choice) in enumerate(zip(header, names, choices, strict=True)):
        title = " ".join(str(cell).split())
        cells = [each for row in sample if not is_blank(each := cell_at(row, place))]
        rank = CHOSEN if choice else OTHER
        if name.quantity == IGNORE or (is_our_result(title) and not choice):
            continue
        if name.understood and rank != CHOSEN and schema.is_plain(title, name):
            rank = PLAIN
        key = _by_its_cells(name, cells, schema, rank)
        if key is None or (schema.is_symbol(name) and schema.input_of(key) not in by_symbol):
            found.unused.append(Unused.of(place, title, name, cells, schema))
            continue
        meaning = schema.meanings[key]
        if rank != CHOSEN and meaning.is_exactly(title):
            rank = EXACT
        notation = Notation(name.unit, needs_unit=meaning.needs_unit)
        doubt = ""
        if choice and not chosen[choice].unit:
            doubt = _about_rest_of_unit(title, key, schema)
        elif isinstance(cell, Reaching) and _changes_bare_numbers(name.unit, meaning):
            doubt = f"{title!r} takes its unit from the title to its left"
        column = Column(place, title, meaning, notation, rank, doubt)
        candidates[schema.input_of(key)].append(column)
    others = list(found.unused)
    for name_of_input, rivals in candidates.items():
        _choose(name_of_input, rivals, found)
    _drop_primary_removal(found)
    found.warnings += about_unused(others, set(found.use), schema)
    return found


def _changes_bare_numbers(unit: str, meaning: Meaning) -> bool:
    """Whether ``unit`` changes what a number with no unit would mean, as deg F does for deg C."""
    bare = meaning.kinds and find_conversion("", meaning.kinds[0])
    return bool(bare) and find_conversion(unit, meaning.kinds[0]) != bare


def _about_rest_of_unit(title: str, key: str, schema: Schema) -> str:
    """Check the unit in the column header ``title``, when --column gave its input but no unit.

    Raises InputError if a multiplier or unit in the header was not parsed. Returns a warning if
    any other word stands beside the unit, and otherwise "".
    """
    if not schema.meanings[key].kinds:
        return ""
    name = schema.unit_of_header(title, key)
    if may_change_unit(name.leftover):
        raise InputError(
            f"column {title!r}: {name.leftover!r} may be part of its unit; give the whole unit, "
            f"such as 1000 m3/d, with {column_flag(title, f'{schema.input_of(key)} (UNIT)')}"
        )
    unread = beside_unit(title, name)
    return unread and f"{unread!r} in {title!r} is not taken as part of its unit"


def _inputs_left_to_symbols(names: list[ColumnName], schema: Schema) -> set[str]:
    """Find the inputs that may be taken from a column headed only by a symbol, such as R or Se.

    If the headers in words give every required input, only two pairs of symbols count: R1 with R2
    (recirculation), and D1 with D2 (depth). A symbol never replaces a header that names its input
    in words, even one that is not fully understood.
    """
    known = [
        (schema.input_of(it.quantity), it) for it in names if it.quantity not in (None, IGNORE)
    ]
    symbols = {given for given, name in known if schema.is_symbol(name)}
    in_words = [(given, name) for given, name in known if not schema.is_symbol(name)]
    named = {given for given, _ in in_words}
    if schema.lacking({given for given, name in in_words if name.understood}):
        return symbols - named
    pairs = ({f"{it}-1", f"{it}-2"} for it in {"depth", "recirculation"} - named)
    return {given for pair in pairs if pair <= symbols - named for given in pair}


def _drop_primary_removal(found: Columns) -> None:
    """Ignore the column of primary settling's removal if the BOD was measured after settling."""
    bod, removal = found.use.get("bod"), found.use.get("primary-removal")
    if bod and removal and bod.rank == EXACT and removal.rank < CHOSEN:
        found.warnings.append(
            f"column {found.use.pop('primary-removal').header!r} is kept but not used, "
            f"since {bod.header!r} is measured after primary settling"
        )


def _by_its_cells(name: ColumnName, cells: Cells, schema: Schema, rank: int) -> str | None:
    """Choose which input a column holds, from its parsed header ``name`` and ``cells``; or None.

    If the header fits several inputs, the cells' units decide. A column whose header is only a
    loose match (a low ``rank``) is used only if one of its cells is valid for that input.
    """
    if not name.understood or name.quantity is None:
        return None
    for key in name.quantity, *name.rivals:
        if any(schema.meanings[key].could_be(cell, name.unit) for cell in cells):
            return key
    all_gaps = all(is_gap(cell) for cell in cells)
    return name.quantity if rank > OTHER or all_gaps else None


def _choose(name: str, rivals: list[Column], found: Columns) -> None:
    def standing(column: Column) -> tuple[int, bool]:
        # Of a BOD in mg/l and one in lb/d, the concentration is the measurement.
        unit, kinds = column.notation.unit, column.meaning.kinds
        return column.rank, not (unit and kind_of(unit, kinds[1:]))

    best, *others = sorted(rivals, key=standing, reverse=True)
    if others and standing(others[0]) == standing(best):
        flags = " or ".join(column_flag(each.header, IGNORE) for each in (best, others[0]))
        is_twin = words(best.header) == words(others[0].header)
        clash = f"columns {best.header!r} and {others[0].header!r} both give the {name}: " + (
            "give each a name of its own in the file" if is_twin else f"choose one, with {flags}"
        )
        if best.rank > OTHER:
            raise InputError(clash)
        found.warnings.append(f"{clash}; neither is used")
        found.unused += (Unused(each.place, each.header, name) for each in rivals)
        return
    found.use[name] = best
    for each in others:
        found.unused.append(Unused(each.place, each.header, name))
        warning = (
            f"column {each.header!r} is kept but not used, since {best.header!r} gives the {name}"
        )
        if best.rank == PLAIN > each.rank:  # Only the plainer name speaks for the choice.
            found.use[name] = replace(best, doubt=warning)
        found.warnings.append(warning)


def inputs_given(names: Iterable[str], bod: Column | None) -> set[str]:
    """Return the inputs that the columns ``names`` supply, with "depth-1" counted as "depth".

    If the ``bod`` column was measured after settling, "primary-removal" counts as supplied too.
    """
    given = {name.removesuffix("-1") for name in names}
    if bod and bod.rank == EXACT:  # It is the BOD of settled sewage.
        given.add("primary-removal")
    return given

"""Decide which input each column of a header gives, and in which unit."""

import datetime
import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from harness.design.quantities.notation import Notation, kind_of
from harness.design.quantities.units import ALL_KINDS
from harness.design.spreadsheets.cells import (
    Cells,
    Percentage,
    Suffixed,
    Uncalculated,
    cell_at,
    is_blank,
    is_gap,
    is_value,
)
from harness.design.spreadsheets.schema import IGNORE, Meaning, Schema, choice_for, name_of
from harness.design.spreadsheets.unused import about_unused
from harness.errors import InputError
from harness.files.names import ColumnName
from harness.files.numbers import AmbiguousNumberError

Value = TypeVar("Value")

# The ranks: by --column, by a name that leaves no doubt, by a plain name, or by another.
CHOSEN, EXACT, PLAIN, OTHER = 4, 3, 2, 1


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
        except AmbiguousNumberError as error:
            raise InputError(f"{self.header}: {error}, or give --decimal") from error
        except InputError as error:
            raise InputError(f"{self.header}: {error}") from error

    def _read_percentage(self, cell: float, reader: Callable[[float, Notation], Value]) -> Value:
        if not kind_of("%", self.meaning.kinds):
            raise InputError(f"{100 * cell:g}% is a percentage, which it cannot be")
        return reader(cell, replace(self.notation, unit="fraction"))


@dataclass
class Columns:
    """The columns in ``use``, by their inputs' names; and warnings about those that are not."""

    use: dict[str, Column] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def assign(
    header: Cells, sample: list[Cells], schema: Schema, chosen: Mapping[str, ColumnName]
) -> Columns:
    """Give each input its column. ``sample`` has some of the rows under the ``header``."""
    candidates: dict[str, list[Column]] = defaultdict(list)
    unused: list[tuple[str, ColumnName, Cells]] = []
    names = [name_of(cell, schema, chosen) for cell in header]
    by_symbol = _inputs_left_to_symbols(names, schema)
    for place, (cell, name) in enumerate(zip(header, names, strict=True)):
        title = " ".join(str(cell).split())
        cells = [each for row in sample if not is_blank(each := cell_at(row, place))]
        rank = CHOSEN if choice_for(cell, chosen) else OTHER
        if name.quantity == IGNORE:
            continue
        if name.understood and rank != CHOSEN and schema.is_plain(title, name):
            rank = PLAIN
        key = _by_its_cells(name, cells, schema, rank)
        if key is None or (schema.is_symbol(name) and schema.input_of(key) not in by_symbol):
            unused.append((title, name, cells))
            continue
        meaning = schema.meanings[key]
        if rank != CHOSEN and meaning.is_exactly(title):
            rank = EXACT
        notation = Notation(name.unit, needs_unit=meaning.needs_unit)
        candidates[schema.input_of(key)].append(Column(place, title, meaning, notation, rank))
    found = Columns()
    for name_of_input, rivals in candidates.items():
        _choose(name_of_input, rivals, found)
    _drop_needless(found)
    found.warnings += about_unused(unused, found.use, schema)
    return found


def _inputs_left_to_symbols(names: list[ColumnName], schema: Schema) -> set[str]:
    """The inputs that a symbol may give: none, if the table can be read by its words alone.

    Nor does a symbol stand in for a header that names the input, but that we fail to understand.
    """
    in_words = [
        (schema.input_of(name.quantity), name.understood)
        for name in names
        if name.quantity not in (None, IGNORE) and not schema.is_symbol(name)
    ]
    if schema.lacking({given for given, understood in in_words if understood}) is None:
        return set()
    return set(map(schema.input_of, schema.meanings)) - {given for given, _ in in_words}


def _drop_needless(found: Columns) -> None:
    """Leave out, say, the primary removal where the BOD is already that of settled sewage."""
    for column in list(found.use.values()):
        needless = column.meaning.needless_if_exact
        if column.rank == EXACT and needless in found.use and found.use[needless].rank < CHOSEN:
            found.warnings.append(
                f"column {found.use.pop(needless).header!r} is kept but not used, "
                f"since {column.header!r} already allows for it"
            )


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
            f'choose one, with --column "{best.header}={IGNORE}" '
            f'or --column "{others[0].header}={IGNORE}"'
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

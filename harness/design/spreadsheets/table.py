"""The table in a file: its columns, its rows, and how it writes numbers."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, TypeVar

from harness.design.spreadsheets.header import (
    HEADER_WITHIN,
    find_header,
    is_unit,
    recognise_column,
    unused_columns,
    with_units_row,
)
from harness.design.spreadsheets.sheets import Cells, Layout, Percentage, layouts
from harness.design.units import Notation, split_quantity
from harness.errors import InputError
from harness.files.numbers import decimal_mark
from harness.files.text import FALLBACK_ENCODING, display_name
from harness.layout import series

Value = TypeVar("Value")

_SAMPLE_ROWS = 2000


@dataclass(frozen=True)
class Column:
    place: int
    header: str
    notation: Notation

    def read(self, cell: Any, reader: Callable[[str | float, Notation], Value]) -> Value:
        """One cell's value. An error names the column."""
        try:
            if isinstance(cell, Percentage):
                return reader(cell, replace(self.notation, unit="fraction"))
            number = isinstance(cell, int | float) and not isinstance(cell, bool)
            return reader(cell if number else str(cell), self.notation)
        except InputError as error:
            raise InputError(f"{self.header}: {error}") from error


@dataclass(frozen=True)
class Spreadsheet:
    """``columns`` has those that we know, by our names for them."""

    layout: Layout
    header: Cells
    header_row: int
    columns: dict[str, Column]
    decimal_comma: bool
    warnings: list[str]

    def rows(self) -> Iterator[tuple[int, Cells]]:
        """Each row that is not empty, at least as long as the header."""
        width = len(self.header)
        for number, row in self.layout.rows():
            if number > self.header_row and not all(map(is_blank, row)):
                while len(row) > width and is_blank(row[-1]):
                    row.pop()
                yield number, row + [""] * (width - len(row))


def is_blank(cell: Any) -> bool:
    return isinstance(cell, str) and not cell.strip()


def read_table(
    path: str,
    kinds: Mapping[str, str],
    aliases: Mapping[str, str],
    encoding: str | None = None,
    decimal: str | None = None,
) -> Spreadsheet:
    """``kinds`` has the kind of quantity in each column that we know. ``decimal`` is . or ,"""

    def recognise(cell: Any) -> tuple[str, str] | None:
        return recognise_column(cell, kinds, aliases)

    found = [(*find_header(each, recognise), each) for each in layouts(path, encoding)]
    if not any(each[0] >= 2 for each in found):
        raise InputError(
            f"{display_name(path)} has no header that we know in its first {HEADER_WITHIN} rows. "
            f"Name the columns as in --help, such as {series(islice(kinds, 2))}"
        )
    _, header_row, header, layout = max(found, key=lambda each: each[0])
    header_row, header = with_units_row(layout, header_row, header, kinds, recognise)
    known: dict[str, tuple[int, str]] = {}
    others: dict[int, str] = {}
    for place, cell in enumerate(header):
        if (named := recognise(cell)) is None:
            others[place] = str(cell)
            continue
        name, unit = named
        if name in known:
            raise InputError(
                f"columns {header[known[name][0]]!r} and {cell!r} both give the {name}"
            )
        if unit and kinds[name] != "text" and not is_unit(unit, kinds[name]):
            raise InputError(f"column {cell!r}: {unit!r} is not a unit that the {name} can have")
        known[name] = place, unit
    warnings = list(unused_columns(layout, header_row, others, kinds))
    if layout.sheet and len(found) > 1:
        warnings.append(f"only the sheet {layout.sheet!r} was read")
    numeric = [place for name, (place, _) in known.items() if kinds[name] != "text"]
    marks = frozenset(decimal) if decimal else _decimal_marks(layout, header_row, numeric)
    if not encoding and layout.encoding in (FALLBACK_ENCODING, "cp850", "mac-roman"):
        warnings.append(
            f"the file is not Unicode, and was read as {layout.encoding}; "
            "if its text looks wrong, give --encoding"
        )
    columns = {
        name: Column(place, str(header[place]).strip(), Notation(unit, marks, bool(decimal)))
        for name, (place, unit) in known.items()
    }
    while is_blank(header[-1]):
        header.pop()
    return Spreadsheet(layout, header, header_row, columns, marks == {","}, warnings)


def _decimal_marks(layout: Layout, header_row: int, places: list[int]) -> frozenset[str]:
    marks = set()
    for number, row in islice(layout.rows(), _SAMPLE_ROWS):
        for cell in (row[each] for each in places if number > header_row and each < len(row)):
            try:
                marks.add(decimal_mark(split_quantity(cell)[0]) if isinstance(cell, str) else None)
            except InputError:
                continue
    proven = frozenset(filter(None, marks))
    # Semicolons go with a decimal comma, so 1.250 is in doubt there until something shows which.
    return proven or frozenset(".," if layout.separator == ";" else "")

"""The table in a file: its sheet, its columns and its rows, with an account of how it was read."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import islice

from harness.design.quantities.notation import Notation, split_quantity
from harness.design.spreadsheets.account import Account
from harness.design.spreadsheets.cells import Cells, Layout, cell_at, is_bare_number, is_blank
from harness.design.spreadsheets.columns import Column, assign
from harness.design.spreadsheets.header import Header, HeaderFinder
from harness.design.spreadsheets.opening import layouts
from harness.design.spreadsheets.rows import SAMPLE_ROWS, Block, RowReader, named_width
from harness.design.spreadsheets.schema import Schema, choice_for, read_choices
from harness.errors import InputError
from harness.files.names import ColumnName
from harness.files.numbers import decimal_mark
from harness.files.text import FALLBACK_ENCODING, display_name
from harness.layout import series

HEADER_WITHIN = 100
_SCALE = re.compile(r"\bin (?:thousands|millions|1,?000s)|[x×] ?1,?000\b|'000", re.IGNORECASE)

TopRows = list[tuple[int, Cells]]


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """What the user says about the file. ``decimal`` is "point" or "comma"."""

    sheet: str | None
    column: Mapping[str, str] | Iterable[str] | str | None
    encoding: str | None
    decimal: str | None
    all_rows: bool


class Spreadsheet:
    """A table that is ready to be read.

    ``columns`` has those that we use, by their inputs' names. ``account`` says how the file
    was read, and grows as ``blocks`` goes through the rows.
    """

    def __init__(
        self, name: str, found: list[Layout], schema: Schema, options: ReadOptions
    ) -> None:
        self._schema, self._all_rows = schema, options.all_rows
        self._chosen = read_choices(_pairs(options.column), schema)
        self.account = Account()
        self.layout, self._header, top = self._find_table(name, found, options.sheet)
        self.header = self._header.cells[: named_width(self._header.cells)]
        self.columns = self._read_header(top)
        self._style = self._decimal_style(options.decimal)
        self.columns = self._styled(self.columns)
        self.account.of_file(name, self.layout, self._header, self._style)
        self.account.of_columns(self.columns)
        self._warn_of_guesses(top, options)

    @property
    def decimal_comma(self) -> bool:
        return self._style.marks == {","}

    def blocks(self) -> Iterator[Block]:
        """The rows that are not empty, some thousands at a time."""
        for block in self._unstyled_blocks():
            block.columns = self._styled(block.columns)
            self.account.of_block(block, self.layout.marks.hidden_rows)
            yield block

    def first_block(self) -> Block | None:
        """A look at the first rows, which leaves the account as it is."""
        block = next(self._unstyled_blocks(), None)
        return block and replace(block, columns=self._styled(block.columns))

    def _unstyled_blocks(self) -> Iterator[Block]:
        return RowReader(
            self.layout, self._header, self.columns, self._schema, self._chosen, self._all_rows
        ).blocks()

    def _find_table(
        self, name: str, found: list[Layout], sheet: str | None
    ) -> tuple[Layout, Header, TopRows]:
        """The sheet, or the separator, that gives the best header."""
        candidates = [_sheet_called(sheet, name, found)] if sheet else found
        tops = [(each, _top_rows(each)) for each in candidates]
        tables = [
            (layout, header, top)
            for layout, top in tops
            if (header := HeaderFinder(self._schema, self._chosen, layout.marks).find(top))
        ]
        shown = [each for each in tables if sheet or not each[0].hidden]
        if tables and not shown:
            hidden = tables[0][0].sheet
            raise InputError(
                f"no visible sheet of {name} has a header that we know; "
                f'to read the hidden sheet {hidden!r}, give --sheet "{hidden}"'
            )
        if not shown:
            raise InputError(self._why_no_header(name, tops))

        def merit(table: tuple[Layout, Header, TopRows]) -> tuple[bool, bool, int]:
            _, header, top = table
            is_whole = self._schema.lacking(set(header.inputs)) is None
            return is_whole, top[-1][0] > header.last_row, len(header.inputs)

        best = max(shown, key=merit)
        others = [
            f"{each.sheet!r} (hidden)" if each.hidden else repr(each.sheet)
            for each in found
            if each.sheet and each is not best[0]
        ]
        if others and not sheet:
            self.account.warnings.append(
                f"only the sheet {best[0].sheet!r} was read, not {series(others, 'or')}; "
                "--sheet chooses another"
            )
        return best

    def _why_no_header(self, name: str, tops: list[tuple[Layout, TopRows]]) -> str:
        if not any(top for _, top in tops):
            return f"{name} has no header: its first {HEADER_WITHIN} rows are empty, or broken"
        for _, top in tops:
            down = [self._schema.read(row[0]) for _, row in top if any(map(is_bare_number, row))]
            if len({each.quantity for each in down if each.understood}) >= 2:
                return f"{name} has its names down the first column: give each input a column"
        nearest = ""
        for layout, top in tops:
            if header := HeaderFinder(self._schema, self._chosen, layout.marks).nearest(top):
                known = series(repr(header.cells[places[0]]) for places in header.inputs.values())
                nearest = f": in row {header.first_row} we understand only {known}"
                break
        return (
            f"{name} has no header that we know in its first {HEADER_WITHIN} rows{nearest}. "
            f"Name the columns as in --help, such as {series(islice(self._schema.meanings, 2))}, "
            'or say what each is: --column "HEADER=INPUT (UNIT)"'
        )

    def _read_header(self, top: TopRows) -> dict[str, Column]:
        headers = ", ".join(repr(str(each)) for each in self.header[:20])
        met = {choice_for(cell, self._chosen) for cell in self.header}
        for key in self._chosen.keys() - met:
            raise InputError(f"--column: there is no column {key!r} among {headers}")
        sample = [row for number, row in top if number > self._header.last_row][:SAMPLE_ROWS]
        found = assign(self.header, sample, self._schema, self._chosen)
        if lacking := self._schema.lacking(set(found.use)):
            hints = found.warnings or ['--column "HEADER=INPUT (UNIT)" says what a column is']
            raise InputError("\n  ".join([f"{lacking}. The columns are {headers}", *hints]))
        self.account.warnings += found.warnings
        return found.use

    def _decimal_style(self, decimal: str | None) -> Notation:
        """The decimal mark: as the user says, or as the first rows prove.

        In a column that may hold a value for each stage, 1,2 proves nothing by itself. It takes
        semicolons between the cells, which go with a decimal comma, to make it count.
        """
        if decimal:
            return Notation(marks=frozenset("." if decimal == "point" else ","), settled=True)
        semicolons = self.layout.separator == ";"
        block = next(self._unstyled_blocks(), Block({}))
        proofs: list[str] = []
        for column in block.columns.values():
            for index, row in enumerate(block.rows):
                cell = row[column.place]
                if not isinstance(cell, str) or not column.meaning.kinds or index in block.left_out:
                    continue
                if len(proofs) > 1 and proofs[-1] == "." and "," not in cell:
                    continue  # The point is proven, and this cell cannot speak against it.
                may_be_two = column.meaning.per_stage and "," in cell
                if not may_be_two or (semicolons and not says_two_stages(row, block.columns)):
                    proofs += _proven_mark(cell)
        # Beside semicolons, 1.250 is in doubt until something shows which the mark is.
        marks = frozenset(proofs or (".," if semicolons else ""))
        return Notation(marks=marks, corroborated=len(proofs) + semicolons > 1)

    def _styled(self, columns: dict[str, Column]) -> dict[str, Column]:
        return {
            name: replace(
                column,
                notation=replace(
                    self._style, unit=column.notation.unit, needs_unit=column.notation.needs_unit
                ),
            )
            for name, column in columns.items()
        }

    def _warn_of_guesses(self, top: TopRows, options: ReadOptions) -> None:
        warnings = self.account.warnings
        warnings += self.layout.marks.warnings
        encoding = self.layout.encoding
        if not options.encoding and encoding in (FALLBACK_ENCODING, "cp850", "mac-roman"):
            warnings.append(
                f"the file is not Unicode, and was read as {encoding}; "
                "if its text looks wrong, give --encoding"
            )
        for name, column in self.columns.items():
            if any(column.place in each for each in self.layout.marks.hidden_columns):
                warnings.append(f"column {column.header!r} is hidden, but is used as the {name}")
        above = [(number, row) for number, row in top if number < self._header.first_row]
        for number, row in above:
            if scale := _SCALE.search(" ".join(map(str, row))):
                warnings.append(
                    f"row {number} says {scale[0]!r}, but no column is scaled by it: "
                    "put that in the column's unit, as in 'flow (1000 gpd)'"
                )
        if unread := [number for number, row in above if self._has_inputs(row)]:
            warnings.append(
                f"nothing above the header is used, though there may be inputs in row "
                f"{series(unread[:5])}: give each its column"
            )
        elif above and self._may_qualify(*above[-1]):
            titles = ", ".join(repr(str(it)) for it in above[-1][1][:10] if not is_blank(it))
            warnings.append(f"row {above[-1][0]} ({titles}) is taken for a title, and is not used")

    def _may_qualify(self, number: int, row: Cells) -> bool:
        """Whether a row above the header may be part of it. A title stands alone, at the left."""
        over = [it.place for it in self.columns.values() if not is_blank(cell_at(row, it.place))]
        leftmost = next(place for place, cell in enumerate(self.header) if not is_blank(cell))
        adjoins = number == self._header.first_row - 1
        return len(over) > 1 or (adjoins and over not in ([], [leftmost]))

    def _has_inputs(self, row: Cells) -> bool:
        """Whether a row is like "Temperature, 12 C", or like a row of data."""
        names: list[ColumnName] = [self._schema.read(cell) for cell in row[:10]]
        has_number = any(re.search(r"(?<![A-Za-z])\d", str(cell)) for cell in row)
        named = any(name.quantity and len(name.leftover.split()) <= 2 for name in names)
        return (named and has_number) or sum(map(is_bare_number, row)) > 2


@contextmanager
def open_table(
    path: str, schema: Schema, options: ReadOptions, name: str | None = None
) -> Iterator[Spreadsheet]:
    """The table at ``path``, or on standard input for "-". Messages call it ``name``."""
    with layouts(path, options.encoding) as found:
        yield Spreadsheet(display_name(name or path), found, schema, options)


def says_two_stages(row: Cells, columns: Mapping[str, Column]) -> bool:
    return "stages" in columns and str(row[columns["stages"].place]).strip() == "2"


def _proven_mark(cell: str) -> list[str]:
    try:
        mark = decimal_mark(split_quantity(cell)[0])
    except InputError:
        return []
    return [mark] if mark else []


def _pairs(column: Mapping[str, str] | Iterable[str] | str | None) -> dict[str, str]:
    """What each header is to be taken as, from a mapping or from texts like "HEADER=INPUT"."""
    if isinstance(column, Mapping):
        return dict(column)
    pairs = {}
    for text in [column] if isinstance(column, str) else column or ():
        header, _, meaning = text.rpartition("=")
        if not header.strip():
            raise InputError(f'--column: {text!r} is not like "Raw strength=bod (mg/l)"')
        pairs[header.strip()] = meaning
    return pairs


def _sheet_called(sheet: str, name: str, found: list[Layout]) -> Layout:
    if not any(each.sheet for each in found):
        raise InputError(f"--sheet: {name} is a text file, and has no sheets")
    for layout in sorted(found, key=lambda each: each.sheet != sheet):
        if str(layout.sheet).strip().casefold() == sheet.strip().casefold():
            return layout
    sheets = series(repr(each.sheet) for each in found)
    raise InputError(f"--sheet: {name} has no sheet {sheet!r}, only {sheets}")


def _top_rows(layout: Layout) -> TopRows:
    """The rows that are not empty, among those where the header and a sample under it may be."""
    rows = []
    try:
        for number, row in islice(layout.rows(), HEADER_WITHIN + SAMPLE_ROWS):
            if not all(map(is_blank, row)):
                rows.append((number, row))
    except InputError:
        if layout.sheet:
            raise
        # Read with the wrong separator, any file can seem broken.
    return rows

"""Find the table in a CSV or xlsx file, read its columns and rows, and record how it was read."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain, islice
from operator import itemgetter

from harness.design.quantities.notation import Notation, split_quantity
from harness.design.spreadsheets.account import Account
from harness.design.spreadsheets.cells import (
    Cells,
    Formatted,
    Layout,
    is_bare_number,
    is_blank,
    is_value,
    named_width,
    says_none,
)
from harness.design.spreadsheets.columns import Column, Columns, assign
from harness.design.spreadsheets.header import Header, HeaderFinder
from harness.design.spreadsheets.opening import layouts
from harness.design.spreadsheets.rows import BLOCK_ROWS, SAMPLE_ROWS, Block, RowReader
from harness.design.spreadsheets.schema import Schema, choices_for, read_choices
from harness.design.spreadsheets.titles import (
    doubt_from_text,
    doubts_from_notes,
    remarks_among,
    text_of,
)
from harness.errors import InputError
from harness.files.numbers import decimal_mark
from harness.files.text import FALLBACK_ENCODING, display_name
from harness.layout import series

HEADER_WITHIN = 100
_MOST_DOUBTS = 5  # From titles and notes, since each goes with every row.
_THOUSANDS = re.compile(r"\s*[1-9]\d{0,2},\d{3}(?!\d)")

TopRows = list[tuple[int, Cells]]
Table = tuple[Layout, Header, TopRows]


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The user's options for reading a file. ``decimal`` is "point" or "comma"."""

    sheet: str | None
    column: Mapping[str, str] | Iterable[str] | None
    encoding: str | None
    decimal: str | None
    all_rows: bool


class Spreadsheet:
    """An open CSV or xlsx table whose sheet, header and columns have been found.

    ``columns`` maps each input's name, such as "flow", to its column. ``style`` has the file's
    decimal mark. ``account`` reports how the file was read, and grows as the rows are read.
    """

    def __init__(
        self, name: str, found: list[Layout], schema: Schema, options: ReadOptions
    ) -> None:
        self._schema, self._all_rows = schema, options.all_rows
        self._chosen = read_choices(_pairs(options.column), schema)
        tables = self._tables(name, found, options.sheet)
        self.layout, self._header, top = max(tables, key=self._merit)
        self.header = self._header.cells[: named_width(self._header.cells)]
        self._columns = self._read_header(top)
        self.first_block = next(self._unstyled_blocks(), Block(Columns()))
        self.style = self._decimal_style(options.decimal)
        self.columns, self.unused = self._styled(self._columns).use, self._columns.unused
        self.account = Account(name, self.layout, self._header, self.style)
        self.account.of_columns(self._columns)
        self._note_guesses(top, options)
        if not options.sheet:
            self._note_other_sheets(found, tables)

    def blocks(self) -> Iterator[Block]:
        """Yield the non-empty rows, in chunks of some thousands.

        After the caller has used a chunk, its warnings and skipped rows go into the file's report.
        """
        for block in self._unstyled_blocks():
            block.columns = self._styled(block.columns)
            self._note_cells(block)
            self._note_remarks(block)
            yield block
            self.account.of_block(block)

    def empty_columns(self) -> set[str]:
        """Name the inputs whose column is empty in every data row, reading no more than needed."""
        empty = set(self.columns)
        for block in self._unstyled_blocks():
            data = [row for index, row in enumerate(block.rows) if index not in block.left_out]
            for name, column in block.columns.use.items():
                if not all(says_none(row[column.place]) for row in data):
                    empty.discard(name)
            if not empty:
                break
        return empty

    def _unstyled_blocks(self) -> Iterator[Block]:
        return RowReader(
            self.layout, self._header, self._columns, self._schema, self._chosen, self._all_rows
        ).blocks()

    def _tables(self, name: str, found: list[Layout], sheet: str | None) -> list[Table]:
        """List a file's tables, one per sheet or CSV separator with a header. Raise if none."""
        candidates = [_sheet_called(sheet, name, found)] if sheet else found
        tops = [(each, _top_rows(each)) for each in candidates]
        tables = [
            (layout, header, top)
            for layout, top in tops
            if (header := HeaderFinder(self._schema, self._chosen, layout.marks).find(top))
        ]
        if not any(self._merit(each)[0] for each in tables):
            self._refuse_names_down(name, tops)
        if not tables:
            raise InputError(self._why_no_header(name, tops))
        if shown := [each for each in tables if sheet or not each[0].hidden]:
            return shown
        hidden = tables[0][0].sheet
        raise InputError(
            f"no visible sheet of {name} has a header that we know; "
            f'to read the hidden sheet {hidden!r}, give --sheet "{hidden}"'
        )

    def _merit(self, table: Table) -> tuple[bool, bool, int, bool]:
        """Return a sort key for choosing among the tables that were found in one file.

        It prefers all required columns, then data rows, then more inputs, then the active sheet.
        """
        layout, header, top = table
        is_whole = self._schema.lacking(set(header.inputs)) is None
        return is_whole, top[-1][0] > header.last_row, len(header.inputs), layout.active

    def _refuse_names_down(self, name: str, tops: list[tuple[Layout, TopRows]]) -> None:
        for _, top in tops:
            # The name is the first text of a row that has a value.
            rows = (row for _, row in top if any(map(is_value, row)))
            texts = ([it for it in row if not is_blank(it) and not is_value(it)] for row in rows)
            names = (self._schema.read(each[0]) for each in texts if each)
            found = {it.quantity for it in names if it.understood}
            if len(found.intersection(self._schema.keys_in_words)) > 1:
                raise InputError(
                    f"{name} has its names down the first column: give each input a column"
                )

    def _why_no_header(self, name: str, tops: list[tuple[Layout, TopRows]]) -> str:
        if not any(top for _, top in tops):
            return f"{name} has no header: its first {HEADER_WITHIN} rows are empty, or broken"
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

    def _read_header(self, top: TopRows) -> Columns:
        headers = ", ".join(repr(str(each)) for each in self.header[:20])
        for key in self._chosen.keys() - set(choices_for(self.header, self._chosen)):
            raise InputError(f"--column: there is no column {key!r} among {headers}")
        sample = [row for number, row in top if number > self._header.last_row][:SAMPLE_ROWS]
        found = assign(self.header, sample, self._schema, self._chosen)
        if lacking := self._schema.lacking(set(found.use)):
            hints = found.warnings or ['--column "HEADER=INPUT (UNIT)" says what a column is']
            raise InputError("\n  ".join([f"{lacking}. The columns are {headers}", *hints]))
        return found

    def _decimal_style(self, decimal: str | None) -> Notation:
        """Decide the file's decimal mark, from --decimal or else from the first rows' numbers.

        In a column that may hold a value for each stage, 1,2 is evidence of a decimal comma only if
        semicolons separate the cells.
        """
        if decimal:
            return Notation(marks=frozenset("." if decimal == "point" else ","), settled=True)
        semicolons = self.layout.separator == ";"
        block, proofs, has_other_comma = self.first_block, list[str](), False
        for column in block.columns.use.values():
            for index, row in enumerate(block.rows):
                cell = row[column.place]
                if type(cell) is not str or not column.meaning.kinds or index in block.left_out:
                    continue
                if len(proofs) > 1 and proofs[-1] == "." and "," not in cell:
                    continue  # The point is proven, and this cell cannot speak against it.
                may_be_two = column.meaning.per_stage and "," in cell
                has_other_comma |= "," in cell and not _THOUSANDS.match(cell)
                if not may_be_two or (semicolons and not says_two_stages(row, block.columns.use)):
                    proofs += _proven_mark(cell)
        if self.layout.separator == "," and not proofs and not has_other_comma:
            return Notation(marks=frozenset("."), guessed=True)
        # Beside semicolons, 1.250 is in doubt until something shows which the mark is.
        marks = frozenset(proofs or (".," if semicolons else ""))
        return Notation(marks=marks, corroborated=len(proofs) + semicolons > 1)

    def _styled(self, columns: Columns) -> Columns:
        """Copy ``columns``, setting each to parse numbers with the file's decimal separator."""
        use = {}
        for name, it in columns.use.items():
            notation = replace(self.style, unit=it.notation.unit, needs_unit=it.notation.needs_unit)
            use[name] = replace(it, notation=notation)
        return replace(columns, use=use)

    def _note_guesses(self, top: TopRows, options: ReadOptions) -> None:
        encoding, marks, block = self.layout.encoding, self.layout.marks, self.first_block
        if not options.encoding and encoding in (FALLBACK_ENCODING, "cp850", "mac-roman"):
            self.account.warnings.append(
                f"the file is not Unicode, and was read as {encoding}; "
                "if its text looks wrong, give --encoding"
            )
        self.account.doubts += dict.fromkeys(marks.doubts)
        for name, column in self.columns.items():
            if any(column.place in each for each in marks.hidden_columns):
                self.account.doubts.append(f"column {column.header!r} is hidden, but is the {name}")
        notes = [(number, row) for number, row in top if number < self._header.first_row]
        notes += ((block.numbers[at], block.rows[at]) for at in block.notes)
        over_nothing = [self.header[it.place] for it in self.unused if not it.cells]
        if any(map(is_bare_number, over_nothing)):  # Such as "R", "1" beside the header.
            notes.append((self._header.first_row, over_nothing))
        beside = (row[len(self.header) :] for row in block.rows)
        notes += (it for it in zip(block.numbers, beside, strict=True) if it[1])
        sheet = self.layout.sheet or ""
        doubts = chain(
            doubts_from_notes(notes, self._header, self.columns),
            [doubt_from_text("the sheet's name", sheet, self.columns, is_title=True)],
            (doubt_from_text(where, it, self.columns) for where, it in marks.comments.items()),
        )
        self.account.doubts += islice(filter(None, doubts), _MOST_DOUBTS)

    def _note_other_sheets(self, found: list[Layout], tables: list[Table]) -> None:
        others = [
            f"{each.sheet!r} (hidden)" if each.hidden else repr(each.sheet)
            for each in found
            if each.sheet and each is not self.layout
        ]
        if others:
            has_rival = sum(all(self._merit(each)[:2]) for each in tables) > 1
            shown = (_top_rows(it) for it in found if it is not self.layout and not it.hidden)
            texts = ("; ".join(text_of(row) for _, row in top) for top in shown)
            has_inputs = any(
                doubt_from_text("", text, self.columns, is_title=True) for text in texts
            )
            (self.account.doubts if has_rival or has_inputs else self.account.warnings).append(
                f"only the sheet {self.layout.sheet!r} was read, not {series(others, 'or')}; "
                "--sheet chooses another"
            )

    def _note_cells(self, block: Block) -> None:
        """Warn of each row in ``block`` that is hidden, struck out, or has an ambiguous number."""
        marked = self.layout.marks.row_doubts
        for index, number in enumerate(block.numbers if marked else ()):
            if number in marked:
                block.doubts[index].append(marked[number])
        for column in block.columns.use.values() if self.layout.sheet or self.style.guessed else ():
            cells = list(map(itemgetter(column.place), block.rows))
            if self.style.guessed and "," not in "".join(cells):
                continue
            for index, cell in enumerate(cells):
                if isinstance(cell, Formatted) and cell.is_doubtful and cell.shown:
                    shows = f"{column.header!r} shows {cell.shown!r} and stores {cell.stored:.15g}"
                    block.doubts[index].append(f"{shows}: it is read as {cell}")
                elif self.style.guessed and _THOUSANDS.match(cell):
                    block.doubts[index].append(
                        f"the comma in {cell} is taken to mark thousands; --decimal settles it"
                    )

    def _note_remarks(self, block: Block) -> None:
        """Warn of rows whose unused cells mention an input or unit, or hold an unheaded number."""
        width = max(block.columns.width, len(self.header))
        is_near_top = block.numbers[0] <= self._header.last_row + BLOCK_ROWS
        for column in block.columns.unused:
            if column.place >= width or (column.has_names and not is_near_top):
                continue  # Names are slow to search.
            cells = list(map(itemgetter(column.place), block.rows))
            for index in remarks_among(cells):
                row, where = block.rows[index], f"column {column.called}"
                filled = {k: it for k, it in block.columns.use.items() if row[it.place] != ""}
                if doubt := doubt_from_text(where, cells[index], filled, column.has_names):
                    block.doubts[index].append(doubt)
        if max(map(len, block.rows)) > width:
            for index, row in enumerate(block.rows):
                if any(map(is_bare_number, row[width:])):
                    block.doubts[index].append("a figure that has no header is not used")


@contextmanager
def open_table(
    path: str, schema: Schema, options: ReadOptions, name: str | None = None
) -> Iterator[Spreadsheet]:
    """Open the table at ``path``, or on standard input for "-". Messages call the file ``name``."""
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


def _pairs(column: Mapping[str, str] | Iterable[str] | None) -> dict[str, str]:
    """Turn the ``column`` option, a mapping or texts like "HEADER=INPUT", into a dictionary."""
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
    """Read the non-empty rows at the top of a sheet, in which to look for the header."""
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

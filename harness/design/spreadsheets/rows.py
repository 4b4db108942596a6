"""Read the spreadsheet rows under a header, and mark those that are not data, such as totals."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from operator import itemgetter

from harness.design.spreadsheets.cells import (
    Cells,
    Layout,
    is_bare_number,
    is_blank,
    is_date,
    is_gap,
    is_value,
    named_width,
    numbers_the_columns,
)
from harness.design.spreadsheets.columns import Columns, assign
from harness.design.spreadsheets.header import Header, HeaderFinder, unit_in
from harness.design.spreadsheets.schema import Schema, is_our_result
from harness.design.spreadsheets.stray_rows import find_strays
from harness.design.spreadsheets.titles import other_unit
from harness.errors import InputError
from harness.files.names import ColumnName
from harness.files.summary_labels import Likeness, likeness_of_row, mentions_summary

BLOCK_ROWS = 2000
SAMPLE_ROWS = 20

_DIGITS = re.compile(r"[0-9.,]*")


@dataclass
class Block:
    """A chunk of spreadsheet rows under one header, each padded to the header's width.

    By row index, ``left_out`` says why a row is not data, ``errors`` why it cannot be read, and
    ``doubts`` has its warnings. ``notes`` indexes the rows that hold only a remark. If the block is
    the first under a header partway down the sheet, ``new_header`` is that header's row number.
    """

    columns: Columns
    numbers: list[int] = field(default_factory=list)
    rows: list[Cells] = field(default_factory=list)
    left_out: dict[int, str] = field(default_factory=dict)
    errors: dict[int, str] = field(default_factory=dict)
    doubts: defaultdict[int, list[str]] = field(default_factory=lambda: defaultdict(list))
    notes: list[int] = field(default_factory=list)
    new_header: int | None = None


class RowReader:
    """Reads a sheet's rows in chunks, marking those that are notes, totals or repeated headers."""

    def __init__(
        self,
        layout: Layout,
        header: Header,
        columns: Columns,
        schema: Schema,
        chosen: Mapping[str, ColumnName],
        all_rows: bool,
    ) -> None:
        self._layout, self._schema, self._chosen = layout, schema, chosen
        self._finder = HeaderFinder(schema, chosen, layout.marks)
        self._all_rows = all_rows
        self._last_number = self._header_row = header.last_row
        self._least_width = named_width(header.cells)
        self._results = {at: it for at, it in enumerate(header.cells) if is_our_result(str(it))}
        self._data_seen = False
        self._summary_title: str | None = None  # Of the row above, if it was a lone "Average".
        self._header_rows: list[tuple[int, Cells]] = []  # Of a later header, until data follows.
        self._take_header(header.cells, columns, problem=None)

    def blocks(self) -> Iterator[Block]:
        start = self._last_number
        source = self._layout.rows()
        for number, _ in source:
            if number == start:
                break
        while chunk := list(islice(source, BLOCK_ROWS)):
            numbers, rows = list(map(itemgetter(0), chunk)), list(map(itemgetter(1), chunk))
            if self._is_all_data(rows):
                self._data_seen, self._last_number = True, numbers[-1]
                yield Block(self._columns, numbers, rows)
            else:
                yield from (block for block in self._one_by_one(chunk) if block.rows)

    def _take_header(self, cells: Cells, columns: Columns, problem: str | None) -> None:
        self._cells_in_header, self._width = len(cells), named_width(cells)
        self._columns, self._problem = columns, problem
        if columns.use:
            self._places = [each.place for each in columns.use.values() if each.meaning.kinds]

    def _is_all_data(self, rows: list[Cells]) -> bool:
        """Test quickly whether all ``rows`` are plain data, so that none needs its own checks."""
        if self._layout.sheet or self._header_rows or self._problem or len(rows) < BLOCK_ROWS:
            return False
        if set(map(len, rows)) != {self._width} or self._width < self._least_width:
            return False
        has_number_in_each_row = False
        for place, column in enumerate(zip(*rows, strict=True)):
            if _DIGITS.fullmatch("".join(column)):
                has_number_in_each_row |= place in self._places and all(column)
            elif mentions_summary("\n".join(column)):
                return False
        return has_number_in_each_row

    def _one_by_one(self, chunk: list[tuple[int, Cells]]) -> Iterator[Block]:
        """Classify each row as data or not, and yield the rows in groups, one for each header."""
        block = Block(self._columns)
        for at, (number, row) in enumerate(chunk):
            if all(map(is_blank, row)):
                continue
            after_gap, self._last_number = number > self._last_number + 1, number
            length = len(row)
            row = _fitted(row, max(self._width, self._least_width))
            reason = self._why_header_or_note(number, row, after_gap)
            if reason is None and self._header_rows:
                block.notes = [
                    it for it in block.notes if block.numbers[it] < self._header_rows[0][0]
                ]
                yield self._less_stray_rows(block)
                block = self._under_new_header([each for _, each in chunk[at : at + SAMPLE_ROWS]])
                row = _fitted(row, max(self._width, self._least_width))
            index = len(block.rows)
            block.numbers.append(number)
            block.rows.append(row)
            if reason and sum(not is_blank(cell) for cell in row) <= 2:
                block.notes.append(index)
            if reason := reason or self._why_summary(number, row, block):
                block.left_out[index] = reason
            elif error := self._problem or self._too_long(row, length):
                block.errors[index] = error
        yield self._less_stray_rows(block)

    def _too_long(self, row: Cells, length: int) -> str | None:
        """Return an error message if a CSV row has more cells than the header; else None."""
        if self._layout.sheet or length <= self._cells_in_header:
            return None
        if named_width(row) <= self._width:
            return None
        return (
            f"it has {named_width(row)} cells, but the header has {self._width}: "
            "is there a separator inside a value?"
        )

    def _why_header_or_note(self, number: int, row: Cells, after_gap: bool) -> str | None:
        """Return why a spreadsheet row is a header or a note, or None if it is data.

        A header row is also remembered, to be parsed when the data under it begins.
        """
        if not self._data_seen and numbers_the_columns(row):
            return "it numbers the columns"
        inputs = [row[place] for place in self._places if place < len(row)]
        if any(map(is_bare_number, inputs)):
            return None
        texts = [cell for cell in inputs if not is_gap(cell) and not is_value(cell)]
        if any(map(_is_figure, inputs)) and not texts:
            return None
        if (self._header_rows or self._problem) and any(map(is_bare_number, row)):
            return None  # The columns of a later table may lie anywhere.
        if self._is_header(row, texts, after_gap):
            self._header_rows = [*self._header_rows[-2:], (number, row)]
            return "it is a header"
        filled = [cell for cell in row if not is_blank(cell)]
        # A note such as "Checked by, J. Smith" may reach into one of the inputs' columns.
        reached = [cell for cell in inputs if not is_blank(cell)]
        if len(reached) < 2 and not any(map(_is_figure, reached)):
            is_summary = likeness_of_row(filled, 0)[0] >= Likeness.STATISTIC
            self._summary_title = _quoted(filled[0]) if is_summary else None
            return f"{_quoted(filled[0])} has no values"
        return None

    def _is_header(self, row: Cells, texts: Cells, after_gap: bool) -> bool:
        names = self._finder.names(row)
        if sum(name.understood for name in names) >= 2:
            return True
        if any(is_value(row[place]) for place in self._places if place < len(row)):
            return 2 * sum(bool(unit_in(cell)) for cell in texts) > len(self._places)
        if texts and all(map(unit_in, texts)):
            return True
        title, *others = (cell for cell in row if not is_blank(cell))
        names_another_unit = not others and other_unit(str(title), self._columns.use)
        if names_another_unit or any(name.understood and name.unit for name in names):
            return True
        has_unit = any(unit_in(cell.split()[-1]) for cell in texts)
        named = any(name.quantity for name in names)
        all_names = len(set(texts)) == len(self._places)
        return len(texts) >= 2 and (after_gap or has_unit or named or all_names)

    def _under_new_header(self, sample: list[Cells]) -> Block:
        """Switch to a second header lower in the sheet, and return an empty block that marks it."""
        rows, self._header_rows = self._header_rows, []
        number, cells = rows[-1]
        try:
            if header := self._finder.find(rows):
                number, cells = header.first_row, header.cells
                # In our own output, only the first header names the results.
                named = [self._results.get(place, it) for place, it in enumerate(cells)]
                columns = assign(named, sample, self._schema, self._chosen)
                if lacking := self._schema.lacking(set(columns.use)):
                    raise InputError(lacking)
            else:
                columns, cells = self._with_new_units(cells), ["?"] * self._width
        except InputError as error:
            self._take_header(
                cells, Columns(), f"it is under a second header, in row {number}: {error}"
            )
        else:
            self._take_header(cells, columns, problem=None)
        return Block(self._columns, new_header=number)

    def _with_new_units(self, row: Cells) -> Columns:
        """Return the table's columns with their units replaced by those in ``row``, a units row."""
        columns = {}
        for name, column in self._columns.use.items():
            cell = row[column.place] if column.meaning.kinds else ""
            if not is_blank(cell) and not unit_in(cell):
                raise InputError(f"{_quoted(cell)} does not say what each column is")
            columns[name] = replace(column, notation=replace(column.notation, unit=unit_in(cell)))
        if not any(column.notation.unit for column in columns.values()):
            raise InputError("it does not say what each column is")
        return replace(self._columns, use=columns, warnings=[])

    def _why_summary(self, number: int, row: Cells, block: Block) -> str | None:
        """Return why a row is a total or an average, or None. If unsure, only add a warning."""
        if self._all_rows:
            return None
        likeness, label = likeness_of_row(row, min(self._places))
        summed = self._layout.marks.summed_rows.get(number)
        # A formula may also sum another table, that lies above the header or further down.
        if summed and summed[-1] > self._header_row and summed[0] <= number + 2:
            return (
                f"{_quoted(label)} is a summary" if likeness else "its formulas sum up other rows"
            )
        title, self._summary_title = self._summary_title, None
        if title and not any(isinstance(cell, str) and re.search("[A-Za-z]", cell) for cell in row):
            return f"it stands under {title}, so it is taken for a summary"
        surely = Likeness.CASE
        if self._schema.has_scenarios:
            # With no plant above it, an "Average" has nothing to sum up.
            surely = Likeness.STATISTIC if self._data_seen else Likeness.TOTAL
        if likeness >= surely:
            return f"{_quoted(label)} is a summary"
        if likeness == Likeness.NONE:
            self._data_seen = True
        elif likeness > Likeness.VAGUE or not self._schema.has_scenarios:
            block.doubts[len(block.rows) - 1].append(f"{_quoted(label)} is named like a summary")
        return None

    def _less_stray_rows(self, block: Block) -> Block:
        """Mark rows of totals or averages that show only by comparison with the other rows."""
        if not self._schema.has_scenarios:
            for index in *block.doubts, *reversed(block.doubts):
                beside = (block.left_out.get(index + step, "") for step in (-1, 1))
                likeness, label = likeness_of_row(block.rows[index], min(self._places))
                if likeness == Likeness.VAGUE and any(it.endswith("a summary") for it in beside):
                    block.left_out[index] = f"{_quoted(label)} is a summary"
        data = [index for index in range(len(block.rows)) if index not in block.left_out]
        places = [each.place for each in block.columns.use.values()]
        if data and places and not self._all_rows:
            rows = [block.rows[index] for index in data]
            strays = find_strays(rows, places, are_measurements=not self._schema.has_scenarios)
            block.left_out |= {data[at]: why for at, why in strays.left_out.items()}
            for at, why in strays.doubts.items():
                block.doubts.setdefault(data[at], [why])
        return block


def _is_figure(cell: object) -> bool:
    return is_value(cell) and not is_date(cell)


def _fitted(row: Cells, width: int) -> Cells:
    """Pad or trim ``row`` to ``width``, but never cut off a cell that is not blank."""
    return list(islice(chain(row, [""] * width), max(width, named_width(row))))


def _quoted(cell: object) -> str:
    text = " ".join(str(cell).split())
    return repr(text if len(text) <= 40 else f"{text[:37]}...")

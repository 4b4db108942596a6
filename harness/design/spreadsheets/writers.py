"""Write rows as CSV, xlsx or JSON, so that a user's text never becomes a spreadsheet formula."""

import io
import json
import math
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TextIO

import numpy as np

from harness.design.quantities.notation import Notation
from harness.design.spreadsheets.account import Tally
from harness.design.spreadsheets.cells import Cells, Formatted, stored
from harness.design.spreadsheets.table import Spreadsheet
from harness.errors import InputError
from harness.files.numbers import decimal_mark, is_number, may_be_thousands, read_number
from harness.files.output import replacing

_XLSX_ROWS, _XLSX_COLUMNS = 1_048_576, 16_384
_XLSX_CHARACTERS = 32_767
_FORMULA_STARTS = ("=", "+", "-", "@")
_SHORT_NUMBER = re.compile(r"(?!-0$)-?[0-9]{1,9}(?:[.,][0-9]{1,6})?")
# A workbook spells a character that XML cannot hold as _xHHHH_. Text that only looks like such a
# code is split into two runs, since not every reader undoes an escaped "_".
_TO_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_INSIDE_A_CODE = re.compile(r"(?<=_)(?=x[0-9A-Fa-f]{4})")


@dataclass(frozen=True)
class OutputRows:
    """A batch of output rows, stored by column for speed. A result column is an array.

    ``overflow`` maps a row's index to any input cells that lay beyond the header's last column.
    """

    columns: list[Any]
    overflow: dict[int, Cells] = field(default_factory=dict)

    def rows(self) -> Iterator[Cells]:
        columns = (each.tolist() if isinstance(each, np.ndarray) else each for each in self.columns)
        for index, row in enumerate(zip(*columns, strict=True)):
            yield [*row, *self.overflow.get(index, ())]


Write = Callable[[OutputRows], None]


@contextmanager
def writer(path: str, source: Spreadsheet, as_json: bool) -> Iterator[Write]:
    """Open ``path`` ("-" is standard output), and yield a function to write rows, header first."""
    if path == "-":
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        with _text_writer(sys.stdout, source, as_json) as write:
            yield write
        return
    suffix = Path(path).suffix.lower()
    if suffix in (".xls", ".xlsm", ".ods") or (suffix == ".xlsx" and as_json):
        raise InputError(f"cannot write {path} in that format: name a .csv or an .xlsx file")
    with replacing(path) as draft:
        if suffix == ".xlsx":
            with _xlsx_writer(draft, source) as write:
                yield write
            return
        as_json = as_json or suffix == ".json"
        # Excel needs a byte-order mark to see that a file is UTF-8.
        marked = source.layout.encoding != "utf-8" and not as_json
        with (
            draft.open("w", encoding="utf-8-sig" if marked else "utf-8", newline="") as file,
            _text_writer(file, source, as_json) as write,
        ):
            yield write


def plain_values(row: Cells) -> Cells:
    """Convert a row to plain Python values, with None for each missing result."""
    return [None if isinstance(it, float) and not math.isfinite(it) else stored(it) for it in row]


@contextmanager
def _text_writer(file: TextIO, source: Spreadsheet, as_json: bool) -> Iterator[Write]:
    if not as_json:
        yield _CsvWriter(file, source).write
        return
    written = 0

    def write_json(output: OutputRows) -> None:
        nonlocal written
        for row in output.rows():
            cells = json.dumps(plain_values(row), default=str)
            if written == 0:
                file.write(f'{{"columns": {cells}, "rows": [')
            else:
                file.write(f"{',' if written > 1 else ''}\n  {cells}")
            written += 1

    yield write_json
    file.write("\n]}\n")


class _CsvWriter:
    """Writes rows as CSV with the input's separator and decimal mark, and escapes formulas."""

    def __init__(self, file: TextIO, source: Spreadsheet) -> None:
        self._file = file
        self._separator = source.layout.separator or ","
        self._point = "," if source.style.marks == {","} and self._separator != "," else "."
        self._all_texts = source.layout.sheet is None
        self._to_quote = re.compile(f'[{re.escape(self._separator)}"\r\n]')
        self._like_formula = re.compile(r"\0\s*[-=+@]")

    def write(self, output: OutputRows) -> None:
        lines = list(
            map(self._separator.join, zip(*map(self._column, output.columns), strict=True))
        )
        for index, cells in output.overflow.items():
            lines[index] = self._separator.join([lines[index], *map(self._cell, cells)])
        self._file.write("\n".join(lines) + "\n")

    def _column(self, cells: Any) -> Any:
        if isinstance(cells, np.ndarray):
            missing = np.isnan(cells)
            if missing.all():
                return [""] * len(cells)
            texts = list(map(repr, cells.tolist()))
            for index in np.flatnonzero(missing).tolist():
                texts[index] = ""
            return texts if self._point == "." else [it.replace(".", ",") for it in texts]
        if self._all_texts:
            whole = "\0" + "\0".join(cells)
            has_marks = any(mark in whole for mark in (self._separator, '"', "\r", "\n"))
            has_signs = any(sign in whole for sign in _FORMULA_STARTS)
            if not has_marks and not (has_signs and self._like_formula.search(whole)):
                return cells
            spelled = {cell: self._cell(cell) for cell in set(cells)}  # Warnings repeat.
            return list(map(spelled.__getitem__, cells))
        return list(map(self._cell, cells))

    def _cell(self, cell: Any) -> str:
        text = cell.shown or cell if isinstance(cell, Formatted) else str(cell)
        if isinstance(cell, str) and text.lstrip().startswith(_FORMULA_STARTS):
            # A spreadsheet would run it. The apostrophe is its own mark for text.
            text = text if text.strip() == "-" or is_number(text.strip(" %")) else f"'{text}"
        return '"' + text.replace('"', '""') + '"' if self._to_quote.search(text) else text


def _number_or_text(text: str, notation: Notation, is_input: bool) -> str | float:
    """Turn a CSV cell's ``text`` into a number for an xlsx file, unless that loses information.

    An ambiguous number such as 2.500 stays text. So does one whose spelling would change, such as
    007 or 1.10, unless ``is_input`` says that its column is an input to the design.
    """
    point = "," if notation.marks == {","} else "."
    if not _SHORT_NUMBER.fullmatch(text) or decimal_mark(text) not in (None, point):
        return text
    is_unproven = "." in text or (point == "," and not notation.corroborated)
    if may_be_thousands(text) and is_unproven and not notation.settled:
        return text
    try:
        number = float(read_number(text, notation.marks, notation.settled))
    except InputError:
        return text
    return number if is_input or f"{number:.15g}".replace(".", point) == text else text


def _escaped(text: str) -> str:
    return _TO_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


@contextmanager
def _xlsx_writer(draft: Path, source: Spreadsheet) -> Iterator[Write]:
    from openpyxl import Workbook
    from openpyxl.cell.cell import WriteOnlyCell
    from openpyxl.cell.rich_text import CellRichText

    limits = f"a workbook holds at most {_XLSX_ROWS:,} rows of {_XLSX_COLUMNS:,} columns"
    too_large = InputError(f"{limits}: write a CSV file")
    if (source.layout.length or 0) > _XLSX_ROWS:
        raise too_large
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("designs")
    written, cut_short = 0, Tally()
    inputs = {column.place for column in source.columns.values()}
    labels = {column.place for column in source.unused if column.has_names}

    def celled(place: int, value: Any) -> Any:
        if source.layout.separator and isinstance(value, str) and place not in labels:
            value = _number_or_text(value, source.style, place in inputs)
        if isinstance(value, Formatted):
            cell = WriteOnlyCell(sheet, value.stored)
            cell.number_format = value.number_format
        elif isinstance(value, str) and value:
            runs = list(map(_escaped, _INSIDE_A_CODE.split(value[:_XLSX_CHARACTERS])))
            if max(len(value), len(runs[0])) > _XLSX_CHARACTERS:
                cut_short.add(written)
            text: Any = CellRichText(runs) if len(runs) > 1 else runs[0]
            cell = WriteOnlyCell(sheet, text)
            cell.data_type = "s"  # Or openpyxl takes a leading = for a formula.
        else:
            return None if value == "" or value != value else value
        return cell

    def write(output: OutputRows) -> None:
        nonlocal written
        for row in output.rows():
            written += 1
            if written > _XLSX_ROWS or len(row) > _XLSX_COLUMNS:
                raise too_large
            sheet.append([celled(place, value) for place, value in enumerate(row)])

    try:
        yield write
        workbook.save(draft)
    except BaseException:
        # openpyxl holds the rows in a temporary file, which only a whole save would delete.
        if rows_file := sheet._writer:
            with suppress(Exception):
                sheet.close()
            Path(rows_file.out).unlink(missing_ok=True)
        raise
    if cut_short.count:
        source.account.warnings.append(
            f"a workbook's cell holds at most {_XLSX_CHARACTERS:,} characters, so text is cut "
            f"short in the output's {cut_short}; a CSV file keeps it whole"
        )

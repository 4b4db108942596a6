"""Write rows as CSV, xlsx or JSON. What a user wrote stays text."""

import csv
import io
import json
import math
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain, repeat
from pathlib import Path
from typing import Any, TextIO

from harness.design.spreadsheets.sheets import Cells, Percentage
from harness.design.spreadsheets.table import Spreadsheet
from harness.errors import InputError
from harness.files.numbers import is_number
from harness.files.output import replacing

Write = Callable[[Cells], object]

_XLSX_ROWS = 1_048_576
_FORMULA_STARTS = ("=", "+", "-", "@")


@contextmanager
def row_writer(path: str | None, source: Spreadsheet, as_json: bool) -> Iterator[Write]:
    """A function that writes one row; the first is the header. No path means standard output."""
    if path is None or path == "-":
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
        # Excel needs the mark to see that a file is UTF-8.
        marked = source.layout.encoding != "utf-8" and not as_json
        with (
            draft.open("w", encoding="utf-8-sig" if marked else "utf-8", newline="") as file,
            _text_writer(file, source, as_json) as write,
        ):
            yield write


@contextmanager
def _text_writer(file: TextIO, source: Spreadsheet, as_json: bool) -> Iterator[Write]:
    if as_json:
        frames = chain(['{{"columns": {}, "rows": [', "\n  {}"], repeat(",\n  {}"))

        def write_json(row: Cells) -> None:
            cells = [None if isinstance(it, float) and not math.isfinite(it) else it for it in row]
            file.write(next(frames).format(json.dumps(cells, default=str)))

        yield write_json
        file.write("\n]}\n")
        return
    point = "," if source.decimal_comma and source.layout.separator != "," else "."
    writer = csv.writer(file, delimiter=source.layout.separator or ",", lineterminator="\n")

    def spelled(cell: Any) -> Any:
        if isinstance(cell, Percentage):
            return f"{100 * cell:.12g}%"
        if isinstance(cell, float):
            return repr(cell).replace(".", point) if cell == cell else ""
        if isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS):
            # A spreadsheet would run it. The apostrophe is its own mark for text.
            return cell if cell.strip() == "-" or is_number(cell.strip()) else f"'{cell}"
        return cell

    yield lambda row: writer.writerow(map(spelled, row))


@contextmanager
def _xlsx_writer(draft: Path, source: Spreadsheet) -> Iterator[Write]:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    if (source.layout.length or 0) - source.header_row >= _XLSX_ROWS:
        raise InputError(f"a workbook holds at most {_XLSX_ROWS:,} rows: write a CSV file")
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("designs")

    # A CSV's plain numbers become numbers. Codes such as 007, and doubtful 1.250, stay text.
    point = "," if source.decimal_comma else r"\."
    number = re.compile(rf"-?(0|[1-9]\d{{0,8}})({point}(?!\d{{3}}$)\d{{1,6}})?|0{point}\d{{3}}")

    def celled(value: Any) -> Any:
        if isinstance(value, Percentage):
            cell = WriteOnlyCell(sheet, float(value))
            cell.number_format = "0.0%"
        elif isinstance(value, str) and source.layout.separator and number.fullmatch(value):
            return float(value.replace(",", "."))
        elif isinstance(value, str) and value:
            cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
            cell.data_type = "s"  # Or openpyxl takes a leading = for a formula.
        else:
            return None if value == "" or value != value else value
        return cell

    try:
        yield lambda row: sheet.append([celled(each) for each in row])
    finally:
        workbook.save(draft)

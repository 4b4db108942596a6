"""The rows of a CSV or xlsx file, as they come."""

import csv
import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

from harness.errors import InputError
from harness.files.text import decode, detect_encoding, display_name, read_bytes

MAX_BYTES = 200_000_000
MAX_LINES = 2_000_000
_MAX_UNPACKED = 1_000_000_000

_MERGE = re.compile(rb'mergeCell ref="([A-Z]+)(\d+):[A-Z]+(\d+)"')

Cells = list[Any]


@dataclass(frozen=True)
class Layout:
    """One way to read a file: a CSV with one separator, or one sheet of a workbook.

    ``rows`` starts from the top at each call, and gives each row's number.
    """

    rows: Callable[[], Iterator[tuple[int, Cells]]]
    length: int | None
    separator: str | None = None
    encoding: str | None = None
    sheet: str | None = None


def layouts(path: str, encoding: str | None) -> list[Layout]:
    name, data = display_name(path), read_bytes(path, MAX_BYTES)
    if data.startswith(b"PK\x03\x04"):
        return _sheets(data, name)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            f"{name} is an old .xls workbook, or has a password: save it as xlsx or CSV"
        )
    encoding = encoding or detect_encoding(data)
    text = decode(data, name, encoding)
    lines = max(text.count("\n"), text.count("\r"))
    if lines > MAX_LINES:
        raise InputError(f"{name} has {lines:,} lines, past the limit of {MAX_LINES:,}")
    return [Layout(partial(_csv_rows, data, encoding, it), lines, it, encoding) for it in ",;\t|"]


def _csv_rows(data: bytes, encoding: str, separator: str) -> Iterator[tuple[int, Cells]]:
    stream = io.TextIOWrapper(io.BytesIO(data), encoding, newline="")
    lines = (line.lstrip("\ufeff").rstrip("\x1a") for line in stream)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    start = 1
    try:
        for row in reader:
            if reader.line_num > start and _swallowed_rows(row, separator):
                raise csv.Error("a quotation mark is never closed")
            yield start, row
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {start}: {error}; check the quotation marks") from error


def _swallowed_rows(row: Cells, separator: str) -> bool:
    """A note may run over lines. One whose later lines look like rows has lost its closing mark."""
    later_lines = (line for cell in row for line in cell.splitlines()[1:])
    return any(
        line.count(separator) >= 2
        and sum(map(str.isdigit, line)) >= 3
        and separator + " " not in line
        for line in later_lines
    )


def _sheets(data: bytes, name: str) -> list[Layout]:
    import openpyxl

    try:
        if (
            sum(each.file_size for each in zipfile.ZipFile(io.BytesIO(data)).infolist())
            > _MAX_UNPACKED
        ):
            raise InputError(f"{name} unpacks to more than the limit of 1 GB")
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=each)
                for each in (True, False)
            )
    except InputError:
        raise
    except Exception as error:  # A damaged workbook can raise anything.
        raise InputError(f"{name} is not an xlsx workbook that can be read: {error}") from error
    return [
        Layout(partial(_sheet_rows, sheet, formulas[sheet.title]), sheet.max_row, sheet=sheet.title)
        for sheet in values.worksheets
    ]


def _sheet_rows(values: Any, formulas: Any) -> Iterator[tuple[int, Cells]]:
    # Some programs record a sheet's size wrongly, and openpyxl would stop there.
    values.reset_dimensions()
    formulas.reset_dimensions()
    try:
        merged = _merged_downward(values)
        carried: dict[int, tuple[int, Any]] = {}
        for number, both in enumerate(zip(values.rows, formulas.rows, strict=True), start=1):
            row = [_cell(*each) for each in zip(*both, strict=True)]
            carried = {place: it for place, it in carried.items() if it[0] >= number}
            # A row that is otherwise empty stays so: it is only the lower part of a tall one.
            for place, (_, cell) in carried.items() if any(it != "" for it in row) else ():
                row += [""] * (place + 1 - len(row))
                row[place] = cell
            for place, last in merged.get(number, ()):
                carried[place] = last, row[place] if place < len(row) else ""
            yield number, row
    except Exception as error:
        raise InputError(f"sheet {values.title} is damaged: {error}") from error


@lru_cache(maxsize=1)
def _merged_downward(sheet: Any) -> dict[int, list[tuple[int, int]]]:
    """By its first row, each merged cell's column and last row.

    openpyxl knows of merges only where it holds the whole sheet in memory, so we scan for them.
    """
    from openpyxl.utils import column_index_from_string

    found: set[tuple[bytes, bytes, bytes]] = set()
    with sheet.parent._archive.open(sheet._worksheet_path) as xml:
        text = b""
        while chunk := xml.read(1 << 20):
            text = text[-100:] + chunk
            found.update(_MERGE.findall(text))
    merged = defaultdict(list)
    for column, first, last in found:
        merged[int(first)].append((column_index_from_string(column.decode()) - 1, int(last)))
    return merged


def _cell(saved: Any, typed: Any) -> Any:
    if saved.value is None:
        # A formula that was never calculated must not pass for an empty cell.
        uncalculated = typed.data_type == "f" and saved.data_type != "str"
        return str(getattr(typed.value, "text", typed.value)) if uncalculated else ""
    if isinstance(saved.value, int | float) and "%" in saved.number_format.replace(
        '"%"', ""
    ).replace("\\%", ""):
        return Percentage(saved.value)
    return saved.value


class Percentage(float):
    """A cell shown as 30% holds 0.3, whatever unit its header gives."""

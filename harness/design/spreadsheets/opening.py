"""Open a CSV or xlsx file, and read a CSV file's rows without holding them in memory."""

import csv
import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import repeat

from harness.design.spreadsheets.cells import Cells, Layout, NumberedRows
from harness.errors import InputError
from harness.files.text import decode_blocks, detect_encoding, display_name, read_blocks

MAX_BYTES = 200_000_000
MAX_LINES = 2_000_000
SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}


@contextmanager
def layouts(path: str, encoding: str | None) -> Iterator[list[Layout]]:
    """Open a file, and yield the ways to read it: one for each xlsx sheet or each CSV separator."""
    name = display_name(path)
    with ExitStack() as stack:
        if path == "-" or not os.path.isfile(path):
            # A pipe can be read only once, and we pass over a file several times.
            copy = os.path.join(stack.enter_context(tempfile.TemporaryDirectory()), "input")
            with open(copy, "wb") as file:
                file.writelines(read_blocks(path, MAX_BYTES))
            path = copy
        start = next(read_blocks(path, MAX_BYTES), b"")
        if start.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError(
                f"{name} is an old .xls workbook, or has a password: save it as xlsx or CSV"
            )
        if start.startswith(b"PK\x03\x04"):
            from harness.design.spreadsheets.workbook import sheets

            yield sheets(stack.enter_context(open(path, "rb")), name)
        else:
            yield _csv_layouts(path, name, encoding)


def _csv_layouts(path: str, name: str, encoding: str | None) -> list[Layout]:
    encoding = encoding or detect_encoding(read_blocks(path, MAX_BYTES))
    feeds = returns = 0
    advice = "if it has another encoding, such as cp1250, name that with --encoding"
    for text in decode_blocks(read_blocks(path, MAX_BYTES), name, encoding, advice):
        feeds, returns = feeds + text.count("\n"), returns + text.count("\r")
    lines = max(feeds, returns)
    if lines > MAX_LINES:
        raise InputError(f"{name} has {lines:,} lines, past the limit of {MAX_LINES:,}")
    return [
        Layout(partial(_csv_rows, path, encoding, separator), lines, separator, encoding)
        for separator in SEPARATORS
    ]


def _csv_rows(path: str, encoding: str, separator: str) -> NumberedRows:
    with open(path, encoding=encoding, newline="") as file:
        lines = map(str.strip, file, repeat("\ufeff\x1a"))  # A byte-order mark, and DOS's Ctrl-Z.
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        start = 1
        try:
            for row in reader:
                end = reader.line_num
                if end > start and _swallowed_rows(row, separator):
                    raise csv.Error("a quotation mark is never closed")
                yield start, row
                start = end + 1
        except csv.Error as error:
            raise InputError(f"line {start}: {error}; check the quotation marks") from error


def _swallowed_rows(row: Cells, separator: str) -> bool:
    """Whether a quoted cell of several lines holds what look like rows: its quote is unclosed."""
    later_lines = (line for cell in row for line in cell.splitlines()[1:])
    return any(
        line.count(separator) >= 2
        and sum(map(str.isdigit, line)) >= 3
        and separator + " " not in line
        for line in later_lines
    )

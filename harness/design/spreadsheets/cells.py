"""Classes for a spreadsheet's special cells and its sheets, and tests of what a cell holds."""

import datetime
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from harness.files.numbers import decimal_mark, is_number, plain, read_number

Cells = list[Any]  # One row. A CSV file's cells are texts; a workbook's keep their types.
NumberedRows = Iterator[tuple[int, Cells]]

RECALCULATE = "open it in a spreadsheet program, recalculate it and save it"

_STARTS_WITH_NUMBER = re.compile(r"\s*[<>≤≥=~]*\s*[-+\u2212]?[.,]?\d")
_GAP = re.compile(
    r"[\W_]*|n\.?/?[adms]\.?|nan|null|none|nil|x+|tb[cd]|#.*|missing|lost|b?dl|(no|not) .*",
    re.IGNORECASE,
)
_NONE = re.compile(r"[-–—]*|none|nil|n\.?/?a\.?", re.IGNORECASE)
_MONTH = (
    r"(?:(?:jan|feb|mar|apr|jun|jul|aug|sept?|oct|nov|dec)\.?|january|february|march|april|may"
    r"|june|july|august|september|october|november|december)(?![a-z])"
)
_DATE = re.compile(
    rf"\d[-/.]\d\d?[-/.]\d|\b\d\d?/\d\d?\b|\d[-/. ]*{_MONTH}|\b{_MONTH}[-/ ]*\d", re.IGNORECASE
)


class Formatted(str):
    """A workbook's number whose format changes its meaning, held as text such as "1.5 MGD".

    ``shown`` is what the cell shows, unrounded; it is empty where the format hides the number,
    or puts text among its digits. ``is_doubtful`` says that the format scales the number, or adds
    words to it, without naming a unit.
    """

    stored: float
    number_format: str
    shown: str
    is_doubtful: bool = False


class Reaching(str):
    """A column header that was completed from a group title further left in the row above.

    In a CSV file that is a guess: "Flows (mgd)" may or may not cover the next column too.
    """


class Uncalculated(str):
    """The text of a spreadsheet formula whose result was never calculated and saved."""


@dataclass(frozen=True)
class SheetMarks:
    """A sheet's details other than values, such as comments. Rows count from 1, columns from 0.

    ``summed_rows`` maps the row of a formula that sums or averages its own column to the rows
    that it covers. ``merged_across`` maps a row to the first and last column of each merged cell.
    """

    row_doubts: dict[int, str] = field(default_factory=dict)
    hidden_columns: list[range] = field(default_factory=list)
    summed_rows: dict[int, range] = field(default_factory=dict)
    merged_across: dict[int, list[tuple[int, int]]] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)  # And text boxes, by where they are.
    doubts: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Layout:
    """One way to read a file: a CSV with one separator, or one sheet of a workbook.

    Each call of ``rows`` starts again from the top, and yields the rows with their numbers. As they
    are read, ``marks`` collects details such as comments and merged cells.
    """

    rows: Callable[[], NumberedRows]
    length: int | None
    separator: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    hidden: bool = False
    active: bool = False
    marks: SheetMarks = field(default_factory=SheetMarks)


def is_blank(cell: Any) -> bool:
    return isinstance(cell, str) and not cell.strip()


def is_gap(cell: Any) -> bool:
    """Whether the cell is blank, or says that it has no value, as "n/a" and "-" do."""
    return isinstance(cell, str) and bool(_GAP.fullmatch(cell.strip()))


def says_none(cell: Any) -> bool:
    """Whether the cell is blank, a dash, "none", "nil" or "n/a". "Lost" and #REF! do not count."""
    return isinstance(cell, str) and bool(_NONE.fullmatch(cell.strip()))


def stored(cell: Any) -> Any:
    """Return the value that a cell stores, ignoring its number format."""
    return cell.stored if isinstance(cell, Formatted) else cell


def is_bare_number(cell: Any) -> bool:
    if isinstance(cell := stored(cell), str):
        return is_number(plain(cell).strip())
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def is_value(cell: Any) -> bool:
    """Whether the cell seems to hold a value, and not a name: "6 ft" and "<2" do."""
    if isinstance(cell, Uncalculated) or not isinstance(cell, str):
        return True
    return bool(_STARTS_WITH_NUMBER.match(cell))


def is_date(cell: Any) -> bool:
    if isinstance(cell, str):
        return bool(_DATE.search(cell))
    return isinstance(cell, datetime.date | datetime.time)


def numbers_the_columns(row: Cells) -> bool:
    """Whether the row only numbers the columns: 1, 2, 3, 4 and so on, in brackets or not."""
    if str(cell_at(row, 3)).strip("()[] ") != "4":
        return False
    texts = [str(cell).strip("()[] ") for cell in row if not is_blank(cell)]
    return texts == [str(number) for number in range(1, len(texts) + 1)]


def cell_at(row: Cells, place: int) -> Any:
    return row[place] if place < len(row) else ""


def named_width(cells: Cells) -> int:
    """Count a row's cells, up to the last that is not blank."""
    width = len(cells)
    while width and is_blank(cells[width - 1]):
        width -= 1
    return width


def roughly(number: object) -> float:
    """Parse a number where a guess will do, reading an ambiguous 1,250 or 1.250 as 1.25."""
    text = plain(str(stored(number))).strip()
    return float(read_number(text, frozenset(decimal_mark(text) or "."), settled=True))

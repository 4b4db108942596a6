"""The rows of an xlsx workbook's sheets, with what its formats, formulas and merges mean."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import Any, BinaryIO

import openpyxl
from openpyxl.utils import column_index_from_string

from harness.design.spreadsheets.cells import (
    Cells,
    Layout,
    NumberedRows,
    Percentage,
    SheetMarks,
    Suffixed,
    Uncalculated,
)
from harness.errors import InputError

_MAX_UNPACKED = 1_000_000_000

# openpyxl knows of these only where it holds a whole sheet in memory, so we scan the XML.
_MERGE = re.compile(rb'mergeCell ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"')
_HIDDEN = re.compile(rb'<(?:\w+:)?(row|col) (?=[^>]*hidden="(?:1|true)")([^>]*)>')
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")
_RESULT = re.compile(rb"[</:]f(?: [^>]*/)?><(?:\w+:)?v>([^<]+)<")
_AWAITS_CALCULATION = re.compile(rb'fullCalcOnLoad="(?:1|true)"')

_SUMMING = re.compile(
    r"=(?:ROUND\()?(?:SUM|AVERAGE|MIN|MAX|MEDIAN|GEOMEAN|STDEV[.A-Z]*|SUBTOTAL)\((?:\d+, ?)?"
    r"(?:\$?(?P<column>[A-Z]+)\$?\d+:\$?(?P=column)\$?\d+\)|\w*\[[^\[\]@]+\]\))",
    re.IGNORECASE,
)
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')


def sheets(file: BinaryIO, name: str) -> list[Layout]:
    """A layout for each sheet of the workbook in ``file``."""
    try:
        archive = zipfile.ZipFile(file)
        if "content.xml" in archive.namelist():
            raise InputError(f"{name} is an OpenDocument (.ods) file: save it as xlsx or CSV")
        if not any(each.endswith("workbook.xml") for each in archive.namelist()):
            raise InputError(f"{name} is a zip file, but no xlsx workbook: save it as xlsx or CSV")
        if sum(each.file_size for each in archive.infolist()) > _MAX_UNPACKED:
            raise InputError(f"{name} unpacks to more than the limit of 1 GB")
        settings = next(each for each in archive.namelist() if each.endswith("workbook.xml"))
        awaits_calculation = bool(_AWAITS_CALCULATION.search(archive.read(settings)))
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                openpyxl.load_workbook(file, read_only=True, data_only=each)
                for each in (True, False)
            )
    except InputError:
        raise
    except Exception as error:  # A damaged workbook can raise anything.
        raise InputError(f"{name} is not an xlsx workbook that can be read: {error}") from error
    found = []
    for sheet in values.worksheets:
        reader = _SheetReader(sheet, formulas[sheet.title], awaits_calculation)
        hidden = sheet.sheet_state != "visible"
        found.append(
            Layout(reader.rows, sheet.max_row, sheet=sheet.title, hidden=hidden, marks=reader.marks)
        )
    return found


class _SheetReader:
    """``awaits_calculation`` says that the workbook asks to be calculated when it is opened.

    A program that writes formulas without calculating them asks so, and stores 0 for each.
    """

    def __init__(self, values: Any, formulas: Any, awaits_calculation: bool) -> None:
        self._values, self._formulas = values, formulas
        self._awaits_calculation = awaits_calculation
        self._merged_down: dict[int, set[tuple[int, int]]] = {}  # By first row: column, last row.
        self.marks = SheetMarks()

    def rows(self) -> NumberedRows:
        try:
            carried: dict[int, tuple[int, Any]] = {}
            for number, row in self._unmerged_rows():
                carried = {place: it for place, it in carried.items() if it[0] >= number}
                # A row that is otherwise empty stays so: it is only the lower part of a tall one.
                if any(cell != "" for cell in row):
                    for place, (_, cell) in carried.items():
                        row += [""] * (place + 1 - len(row))
                        row[place] = cell
                for place, last in self._merged_down.get(number, ()):
                    carried[place] = last, row[place] if place < len(row) else ""
                yield number, row
        except Exception as error:
            raise InputError(f"sheet {self._values.title} is damaged: {error}") from error

    def _unmerged_rows(self) -> Iterator[tuple[int, Cells]]:
        # Some programs record a sheet's size wrongly, and openpyxl would stop there.
        self._values.reset_dimensions()
        self._formulas.reset_dimensions()
        if not self._has_formulas:
            for number, row in enumerate(self._values.rows, start=1):
                yield number, [_value(cell) for cell in row]
            return
        pairs = zip(self._values.rows, self._formulas.rows, strict=True)
        for number, (saved, typed) in enumerate(pairs, start=1):
            yield number, [self._cell(*each) for each in zip(saved, typed, strict=True)]

    def _cell(self, saved: Any, typed: Any) -> Any:
        if typed.data_type != "f":
            return _value(saved)
        formula = str(getattr(typed.value, "text", typed.value))
        summing = _SUMMING.match(formula)
        if summing and summing["column"] in (None, typed.column_letter):
            self.marks.summing_rows.add(typed.row)
        never_saved = saved.value is None and saved.data_type != "str"
        if never_saved or (self._awaits_calculation and not saved.value):
            return Uncalculated(formula)
        return _value(saved)

    @cached_property
    def _has_formulas(self) -> bool:
        """Scan the sheet's XML once: for formulas, and on the way for merged and hidden cells."""
        found, results, text = False, set[bytes](), b""
        with self._values.parent._archive.open(self._values._worksheet_path) as xml:
            while chunk := xml.read(1 << 20):
                text = text[-400:] + chunk
                found = found or bool(_FORMULA.search(text))
                if found and len(results) < 2:
                    results.update(_RESULT.findall(text))
                for merge in _MERGE.findall(text):
                    self._note_merge(*(each.decode() for each in merge))
                for tag, attributes in _HIDDEN.findall(text) if b"hidden=" in text else ():
                    self._note_hidden(tag, dict(re.findall(rb'(\w+)="(\d+)"', attributes)))
        if results == {b"0"} and not self._awaits_calculation:
            self.marks.warnings.append(
                "every formula in the sheet has the value 0; if it was never calculated, "
                "open it in a spreadsheet program, recalculate it and save it"
            )
        return found

    def _note_merge(self, left: str, top: str, right: str, bottom: str) -> None:
        first, last = column_index_from_string(left) - 1, column_index_from_string(right) - 1
        if bottom != top:
            self._merged_down.setdefault(int(top), set()).add((first, int(bottom)))
        if last > first:
            self.marks.merged_across.setdefault(int(top), []).append((first, last))

    def _note_hidden(self, tag: bytes, numbers: dict[bytes, bytes]) -> None:
        if tag == b"col":
            self.marks.hidden_columns.append(range(int(numbers[b"min"]) - 1, int(numbers[b"max"])))
        elif b"r" in numbers:
            self.marks.hidden_rows.add(int(numbers[b"r"]))


def _value(cell: Any) -> Any:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return value
    is_percentage, suffix = _format(cell.number_format)
    if is_percentage:
        return Percentage(value)
    return Suffixed(value, suffix) if suffix else value


@lru_cache(maxsize=256)
def _format(number_format: str) -> tuple[bool, str]:
    """Whether a format multiplies by 100, and the text that it shows beside a positive number.

    A % multiplies only where it is not quoted or escaped.
    """
    positive = number_format.split(";")[0]
    shown = "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(positive))
    return "%" in _LITERAL.sub("", positive), shown.strip()

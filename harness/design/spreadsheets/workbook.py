"""Read an xlsx workbook's rows as they are displayed, with their formats, formulas and merges.

openpyxl's streaming rows lack rich text, and have either a formula or its value. So we go
through a sheet's XML ourselves, and have openpyxl's parser read each cell.
"""

import posixpath
import re
import warnings
import zipfile
from functools import cached_property
from typing import Any, BinaryIO
from xml.etree.ElementTree import Element, fromstring, iterparse

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.cell.text import InlineFont, RichText
from openpyxl.packaging.relationship import get_dependents
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import COL_TAG, FORMULA_TAG, INLINE_STRING, ROW_TAG, WorkSheetParser
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.xml.constants import SHARED_STRINGS

from harness.design.spreadsheets.cells import (
    RECALCULATE,
    Layout,
    NumberedRows,
    SheetMarks,
    Uncalculated,
    cell_at,
)
from harness.design.spreadsheets.number_formats import as_shown
from harness.errors import InputError

_MAX_UNPACKED = 1_000_000_000

_MERGE = re.compile(rb"""mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_RESULT = re.compile(rb"[</:]f(?: [^>]*/)?><(?:\w+:)?v>([^<]+)<")
_CONDITIONAL_STYLE = re.compile(rb'cfRule [^>]*dxfId="(\d+)"')
_AWAITS_CALCULATION = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_SUMMING = re.compile(
    r"=(?:ROUND\()?(?:_xlfn\.)?(?:SUM|AVERAGE|MIN|MAX|MEDIAN|GEOMEAN|STDEV[.A-Z]*|SUBTOTAL)\("
    r"(?:\d+, ?)?(?:(?P<cells>[$A-Z]+\d+:[$A-Z]+\d+)|(?P<table>[\w.]*)\[[^\[\]@]+\])\)",
    re.IGNORECASE,
)
_OFF_THE_LINE = {
    "superscript": str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"),
    "subscript": str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"),
}
_NO_TEXT = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")


def sheets(file: BinaryIO, name: str) -> list[Layout]:
    """Open the xlsx workbook in ``file``, and return a row reader (``Layout``) for each sheet."""
    try:
        archive = zipfile.ZipFile(file)
        if "content.xml" in archive.namelist():
            raise InputError(f"{name} is an OpenDocument (.ods) file: save it as xlsx or CSV")
        part = next((it for it in archive.namelist() if it.endswith("workbook.xml")), None)
        if part is None:
            raise InputError(f"{name} is a zip file, but no xlsx workbook: save it as xlsx or CSV")
        if sum(each.file_size for each in archive.infolist()) > _MAX_UNPACKED:
            raise InputError(f"{name} unpacks to more than the limit of 1 GB")
        settings = archive.read(part)
        if b"purl.oclc.org/ooxml/spreadsheetml" in settings:
            raise InputError(f"{name} is in Strict Open XML: save it as an ordinary xlsx workbook")
        reader = _BookReader(file, read_only=True)
        with warnings.catch_warnings(action="ignore"):
            reader.read()
    except InputError:
        raise
    except Exception as error:  # A damaged workbook can raise anything.
        raise InputError(f"{name} is not an xlsx workbook that can be read: {error}") from error
    awaits_calculation = bool(_AWAITS_CALCULATION.search(settings))
    return [_SheetReader(each, awaits_calculation).layout for each in reader.wb.worksheets]


class _BookReader(ExcelReader):
    def read_strings(self) -> None:
        """Read a workbook's shared strings as stored: openpyxl's reader damages an escaped "_"."""
        if part := self.package.find(SHARED_STRINGS):  # type: ignore[no-untyped-call]
            with self.archive.open(part.PartName[1:]) as xml:
                strings = (it for _, it in iterparse(xml) if it.tag.endswith("}si"))
                self.shared_strings = list(map(_take_string, strings))


class _SheetReader:
    """Reads one sheet's rows from its XML, with its merges, comments and hidden cells.

    ``awaits_calculation`` says that the workbook asks to be recalculated when it is opened. A
    formula's stored 0 is then only a placeholder.
    """

    def __init__(self, sheet: Any, awaits_calculation: bool) -> None:
        self._sheet, self._awaits_calculation = sheet, awaits_calculation
        self._marks = SheetMarks()
        self.layout = Layout(
            self._rows,
            sheet.max_row,
            sheet=sheet.title,
            hidden=sheet.sheet_state != "visible",
            active=sheet is sheet.parent.active,
            marks=self._marks,
        )

    def _rows(self) -> NumberedRows:
        try:
            merges: list[tuple[int, int, int, Any]] = []  # First and last column, last row, value.
            merges_by_top_row = self._merges
            for number, row in self._unmerged_rows():
                merges = [each for each in merges if each[2] >= number]
                merges += ((*it, cell_at(row, it[0])) for it in merges_by_top_row.get(number, ()))
                # A row that is otherwise empty stays so: it is only the lower part of a tall one.
                for first, last, _, value in merges if row else ():
                    row += [""] * (first + 1 - len(row))
                    covered = len(row[first + 1 : last + 1])  # They may store what none shows.
                    row[first : last + 1] = [value, *[""] * covered]
                yield number, row
        except Exception as error:
            raise InputError(f"sheet {self._sheet.title} is damaged: {error}") from error

    def _unmerged_rows(self) -> NumberedRows:
        book = self._sheet.parent
        dates = book.epoch, book._date_formats, book._timedelta_formats
        with self._sheet._get_source() as xml:
            parser: Any = WorkSheetParser(xml, self._sheet._shared_strings, True, *dates)
            for _, element in iterparse(xml):
                is_hidden = element.get("hidden") in ("1", "true") or element.get("width") == "0"
                if element.tag == COL_TAG and is_hidden:
                    first, last = (int(element.attrib[end]) for end in ("min", "max"))
                    self._marks.hidden_columns.append(range(first - 1, last))
                elif element.tag == ROW_TAG:
                    with warnings.catch_warnings(action="ignore"):
                        number, cells = parser.parse_row(element)
                    parser.row_dimensions.clear()
                    if is_hidden:
                        self._marks.row_doubts[number] = "the row is hidden"
                    values = {
                        it["column"]: self._value(it, node)
                        for it, node in zip(cells, element, strict=True)
                    }
                    width = max((at for at, value in values.items() if value != ""), default=0)
                    yield number, [values.get(at, "") for at in range(1, width + 1)]
                    element.clear()

    def _value(self, cell: dict[str, Any], element: Element) -> Any:
        inline = element.find(INLINE_STRING)
        value = cell["value"] if inline is None else _take_string(inline)
        if (formula := element.findtext(FORMULA_TAG)) is not None:
            self._note_sum(f"={formula}", cell["row"], cell["column"])
            never_saved = value is None and cell["data_type"] != "str"
            if never_saved or (self._awaits_calculation and not value):
                return Uncalculated(f"={formula}")
        if value is None:
            return ""
        style = ReadOnlyCell(self._sheet, **cell)
        if style.font.strike:
            self._marks.row_doubts[cell["row"]] = f"{style.coordinate} is struck out"
        if cell["data_type"] == "s":
            text = unescape(value) if isinstance(value, str) else _flat(value, style.font.sz or 0)
            value = _NO_TEXT.sub(" ", text)
        return as_shown(value, style.number_format)

    def _note_sum(self, formula: str, row: int, column: int) -> None:
        if not (summing := _SUMMING.match(formula)):
            return
        cells = summing["cells"] or self._tables.get(summing["table"].lower())
        if cells:
            left, top, right, bottom = CellRange(cells).bounds
            if left <= column <= right and (left == right or not summing["cells"]):
                self._marks.summed_rows[row] = range(top, bottom + 1)
        elif not summing["table"]:  # SUM([Flow]) can stand only in the table that it sums.
            self._marks.summed_rows[row] = range(1, row)

    def _linked(self, kind: str) -> list[Element]:
        """Parse the sheet's linked XML parts of one ``kind``: "table", "comments" or "drawing"."""
        archive = self._sheet.parent._archive
        path = "{}/_rels/{}.rels".format(*posixpath.split(self._sheet._worksheet_path))
        links = get_dependents(archive, path) if path in archive.namelist() else []
        return [fromstring(archive.read(it.target)) for it in links if it.Type.endswith(f"/{kind}")]

    @cached_property
    def _tables(self) -> dict[str, str]:
        """The cell range of each Excel table on this sheet, keyed by its lower-case name."""
        return {it.attrib["displayName"].lower(): it.attrib["ref"] for it in self._linked("table")}

    @cached_property
    def _merges(self) -> dict[int, list[tuple[int, int, int]]]:
        """The merged cells, keyed by top row: (first column, last column, last row) for each.

        The same scan of the XML records the comments, text boxes and conditional formats.
        """
        ranges, results, text = set[bytes](), set[bytes](), b""
        with self._sheet._get_source() as xml:
            while chunk := xml.read(1 << 20):
                text = text[-400:] + chunk
                ranges.update(_MERGE.findall(text))
                results.update(_RESULT.findall(text) if len(results) < 2 else ())
                for style in _CONDITIONAL_STYLE.findall(text):
                    self._note_conditional(self._sheet.parent._differential_styles[int(style)])
        if results == {b"0"} and not self._awaits_calculation:
            self._marks.doubts.append(
                f"every formula in the sheet has the value 0; if that is wrong, {RECALCULATE}"
            )
        for part in self._linked("comments"):
            for it in part.iterfind(".//{*}comment"):
                self._marks.comments[f"the comment on {it.get('ref')}"] = " ".join(it.itertext())
        for part in self._linked("drawing"):
            self._marks.comments["a text box"] = " ".join(
                it.text or "" for it in part.iterfind(".//{*}t")
            )
        found: dict[int, list[tuple[int, int, int]]] = {}
        for left, top, right, bottom in (CellRange(it.decode()).bounds for it in sorted(ranges)):
            found.setdefault(top, []).append((left - 1, right - 1, bottom))
            self._marks.merged_across.setdefault(top, []).append((left - 1, right - 1))
        return found

    def _note_conditional(self, style: Any) -> None:
        """Warn of a conditional format that would change a number, since we do not apply it."""
        if style.numFmt and as_shown(1, code := style.numFmt.formatCode) != 1:
            self._marks.doubts.append(f"the conditional format {code} is not applied to any cell")


def _take_string(string: Element) -> Any:
    """Return an xlsx string element's text, or its runs if it is rich text; clear the element."""
    text, runs = string.findtext("{*}t", ""), string.findall("{*}r")
    string.clear()
    return runs or text


def _flat(runs: list[Any], font_size: float) -> str:
    """Flatten rich text, marking raised, small or struck digits so they are not read as numbers."""
    texts = []
    for run in runs:
        text = unescape(run.findtext("{*}t", ""))
        font = getattr(RichText.from_tree(run), "rPr", None) or InlineFont()
        is_small = text.isdigit() and (font.sz or font_size) < 0.8 * font_size
        position = "superscript" if is_small and not font.vertAlign else font.vertAlign
        text = text.translate(_OFF_THE_LINE.get(position or "", {}))
        texts.append(re.sub(r"(\d)", "\\1\u0336", text) if font.strike else text)
    return "".join(texts)

"""We read what a workbook's cell shows, or we refuse it."""

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.chart import BarChart
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.worksheet.table import Table

from harness.design import batch
from harness.design.spreadsheets.number_formats import as_shown

NAMES = ["flow (mgd)", "bod", "effluent", "depth (ft)", "recirculation"]
PLAIN_FILTER = 49_401
ACCOUNTING = r'_(* #,##0.00_);_(* \(#,##0.00\);_(* "-"??_);_(@_)'
SAVED = [(r"<v ?/>|<v></v>", "<v>1</v>"), (' fullCalcOnLoad="1"', "")]


@pytest.mark.parametrize(
    ("value", "number_format", "read"),
    [
        *((1234.56, it, 1234.56) for it in ("General", "0", "#,##0.0", "0.0E+00", "# ?/8", "@", r"#\ ##0", "[Red][$-409]0.0_ ", ACCOUNTING)),
        (0, ACCOUNTING, 0),
        (-5, ACCOUNTING, -5),
        (0.85, "0%", "85 %"),
        (85, r"0\%", "85 %"),
        (4500, "#,##0,", "4.5"),
        (4500, "0,.0", "4.5"),
        (4500, '0.0,"k"', "4500"),
        (2_000_000, '0.0,,"M gpd"', "2000000 gpd"),
        (1800, '0.0," m"', "1.8 m"),
        (2, '"MGD; "0', "2"),
        (2, r"\<0", "<2"),
        (2, "<0", "<2"),
        (-2, '0;"<"0', "<2"),
        (1.2, '[<2]"<2";0', "<2"),
        (30, '[<2]"<2";0', 30),
        (5000, '[>=1000]0.0," MLD";0" m3/d"', "5 MLD"),
        (500, '[>=1000]0.0," MLD";0" m3/d"', "500 m3/d"),
        (0, '0;-0;"ND"', "ND"),
        (4, '0"000"', "4000"),
        (2, '0":1"', "2:1"),
        (2, '"1:"0', "1:2"),
        ("2", '"<"@', "<2"),
        ("2", '0;0;0;"<"@', "<2"),
    ],
)  # fmt: skip
def test_what_a_format_shows(value, number_format, read):
    assert as_shown(value, number_format) == read


@given(st.floats(allow_nan=False), st.text('0#?.,;%"\\_*[]<>=@E+-/ $k1'))
def test_no_format_loses_the_stored_value(value, number_format):
    shown = as_shown(value, number_format)
    assert getattr(shown, "stored", shown) == value


@pytest.mark.parametrize(
    ("value", "number_format", "volume", "words"),
    [
        (1e6, "0.0,,", PLAIN_FILTER, "shows '1' and stores 1000000"),
        (1, '0" (est.)"', PLAIN_FILTER, "shows '1 (est.)'"),
        (1, '">"0', None, "only a bound"),
        (10, '0"."0', None, "does not show 10 as a plain number"),
        (1, ";;;", None, "does not show 1 as a plain number"),
        ("1", ";;;", None, "does not show 1 as a plain number"),
    ],
)
def test_the_row_says_where_a_format_mattered(value, number_format, volume, words, xlsx, saved):
    def change(book):
        book.active["A2"].number_format = number_format

    (row,) = batch(saved(xlsx([NAMES, [value, 140, 30, 6]], change)), formula="nrc").rows
    assert (row[5] and round(row[5]), row[0]) == (volume, value)
    assert words in row[-2] + row[-1]


def test_the_output_keeps_what_a_cell_shows(xlsx, saved, tmp_path):
    def change(book):
        book.active["A2"].number_format = '0.0,," MGD"'

    path = saved(xlsx([NAMES, [1e6, 140, 30, 6]], change))
    for name in "out.csv", "out.xlsx":
        batch(path, output=tmp_path / name, formula="nrc")
        assert round(batch(tmp_path / name, formula="nrc").rows[0][-9]) == PLAIN_FILTER
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").active["A2"].value == 1e6


def test_rich_text(xlsx, designed):
    def rich(before, run, after="", **font):
        return CellRichText(*filter(None, [before, TextBlock(InlineFont(**font), run), after]))

    header = [rich("flow (m", "3", "/d)", vertAlign="superscript"), rich("BOD", "5", vertAlign="subscript"), "effluent", rich("Depth", "2", " (ft)", vertAlign="superscript")]  # fmt: skip
    cells = [rich("1", "40", b=True), rich("", "150", " 140", strike=True), rich("14", "0", vertAlign="subscript"), rich("140", "1", sz=6)]  # fmt: skip
    volumes, said = designed(xlsx([header, *([3785.411784, it, 30, 6] for it in cells)]))
    assert volumes == [PLAIN_FILTER, None, None, None]
    assert "as depth (ft)" in said


def test_a_conditional_format_that_changes_numbers_is_pointed_out(xlsx, designed):
    def change(book):
        style = DifferentialStyle(numFmt=NumberFormat(200, '"<"0'))
        book.active.conditional_formatting.add("C2", Rule("expression", dxf=style, formula=["1"]))

    assert 'conditional format "<"0' in designed(xlsx([NAMES, [1, 140, 30, 6]], change))[1]


def test_a_struck_cell_and_a_text_box_are_pointed_out(xlsx, designed):
    def change(book):
        book.active["E2"].font = Font(strike=True)
        book.active.add_chart(BarChart())  # Only to give the sheet a drawing.

    box = ("</wsDr>", "<sp><t>In imperial gallons</t></sp></wsDr>")
    said = designed(xlsx([NAMES, [1, 140, 30, 6, 2]], change, [box]))[1]
    assert "E2 is struck out; a text box says 'imperial'" in said


def test_a_column_of_no_width_is_hidden(xlsx, designed):
    narrow = ("<sheetData>", '<cols><col min="5" max="5" width="0"/></cols><sheetData>')
    assert "is hidden" in designed(xlsx([NAMES, [1, 140, 30, 6, 2]], in_xml=[narrow]))[1]


def test_a_value_that_a_merged_cell_covers_is_not_read(xlsx, designed):
    merge = ("</sheetData>", '</sheetData><mergeCells><mergeCell ref="D2:E2"/></mergeCells>')
    assert designed(xlsx([NAMES, [1, 140, 30, 6, 3]], in_xml=[merge]))[0] == [PLAIN_FILTER]


@pytest.mark.parametrize(
    ("formula", "volume"),
    [
        ("=SUBTOTAL(109,Plants[flow (mgd)])", None),
        ("=SUM([flow (mgd)])", None),
        ("=AVERAGE(Log[Q])", PLAIN_FILTER),
        ("=AVERAGE(A20:A50)", PLAIN_FILTER),
    ],
)
def test_only_a_formula_over_its_own_table_makes_a_summary(formula, volume, xlsx, designed):
    def change(book):
        book.active.add_table(Table(displayName="Plants", ref="A1:E2"))

    book = xlsx([NAMES, [1, 140, 30, 6], [formula, 140, 30, 6]], change, SAVED)
    assert designed(book)[0] == [PLAIN_FILTER, volume]

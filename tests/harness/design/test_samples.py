"""Files that once gave a wrong size in silence, or a needless refusal. A model made them up."""

from pathlib import Path

import pytest

from harness import InputError
from harness.design import batch, fit

SAMPLES = Path(__file__).with_name("samples")
pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("name", "volumes", "said_in_first_row"),
    [
        ("superscript-footnote.xlsx", [None, None, 56_447, 94_079], "'140¹' has a raised"),
        ("scaling-format.xlsx", [74_101, 19_575, 74_101], ""),
        ("escaped-line-break.xlsx", [49_401], ""),
        ("formula-of-another-table.xlsx", [61_751, 61_751, 125_981], ""),
        ("active-sheet.xlsx", [56_447, 173_397, 9_375], "only the sheet 'Rev B' was read"),
        ("data-validation.xlsx", [49_401], ""),
        ("thousands-comma.csv", [1_583, 4_447, 132, None], "4,500 is taken to mark thousands"),
        ("filter-recirculation.csv", [56_447], ""),
        ("pst-advice.csv", [1_583], ""),
        ("thousands-advice.csv", [1_583], ""),
        ("flows-plural.csv", [56_447, 173_397, 9_375], "takes its unit from the title"),
        ("flows-plural.xlsx", [9_375, 218_552], ""),
        ("imperial-title.csv", [56_447], "says 'million imperial gallons per day'"),
    ],
)
def test_a_batch(name, volumes, said_in_first_row):
    done = batch(SAMPLES / name, formula="nrc")
    assert [row[-9] and round(row[-9]) for row in done.rows] == volumes
    said = "".join(done.rows[0][-2:])
    assert said_in_first_row in said
    assert bool(said) == bool(said_in_first_row)


def test_imperial_gallons_once_the_header_has_them():
    done = batch(SAMPLES / "imperial-title.csv", formula="nrc", units="si", column="Flow=flow (imperial mgd)")  # fmt: skip
    assert (round(done.rows[0][-9]), done.warnings) == (1_920, [])


def test_a_strict_workbook_is_named():
    with pytest.raises(InputError, match="save it as an ordinary xlsx"):
        batch(SAMPLES / "strict-ooxml.xlsx")


def test_a_bound_in_a_format_is_left_out_of_a_fit():
    found = fit(SAMPLES / "less-than-format.xlsx")
    assert (round(found.k.value, 3), found.left_out) == (0.457, 1)


def test_a_laboratorys_qualifier_is_named_and_its_advice_works(saved):
    path = SAMPLES / "qualifier-u.csv"
    assert "column 'Qualifier' is not used, but marks row 5 (U)" in fit(path).warnings[0]
    found = fit(saved(path.read_text().replace(",2,U", ",<2,U")))
    assert (round(found.k.value, 3), found.warnings) == (0.457, [])

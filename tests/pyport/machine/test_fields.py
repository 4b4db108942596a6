import math
from decimal import Decimal

import pytest

from pyport.machine import Format
from pyport.machine.format import Field
from pyport.machine.printer import gfortran_field, period_field
from pyport.machine.reader import read_field


def test_a_format_is_read_into_lines_of_text_and_fields():
    assert Format("4H A/,,2F6.1,3X,I5/").lines == [
        [" A/,", Field(4, 6, 1), Field(10, 6, 1), "   ", Field(19, 5, None)],
        [],
    ]


@pytest.mark.parametrize("text", ["9HSHORT", "E12.4"])
def test_a_format_that_we_cannot_follow_is_refused(text):
    with pytest.raises(ValueError, match="FORMAT"):
        Format(text)


@pytest.mark.parametrize(
    ("text", "decimals", "period", "gfortran"),
    [
        ("  2000", 1, "200", "200"),
        ("25.618", 1, "25.618", "25.618"),
        ("  4  ", None, "400", "4"),
        (" -3   ", 2, "-30", "-0.03"),
        ("      ", 1, "0", "0"),
        (" 1.E1 ", 1, "1.01", "10"),
        ("  2.E2", 1, "2.02", "200"),
        (" -2D-1", 1, "-200.1", "-.02"),
    ],
)
def test_reading(text, decimals, period, gfortran):
    field = Field(0, len(text), decimals)
    assert [read_field(text, field, it) for it in (True, False)] == [
        Decimal(period),
        Decimal(gfortran),
    ]


@pytest.mark.parametrize(
    ("text", "decimals", "period"),
    [
        (" 2O.", 1, "20"),
        (" 1,5", 1, "10.5"),
        ("1.2.3", 1, "1.203"),
        (" 1-2", None, "102"),
        (" 1.", None, "10"),
    ],
)
def test_ibms_library_read_an_illegal_character_as_0_and_gfortran_refuses_it(
    text, decimals, period
):
    field = Field(0, len(text), decimals)
    assert read_field(text, field, period=True) == Decimal(period)
    with pytest.raises(ValueError, match="cannot read"):
        read_field(text, field, period=False)


@pytest.mark.parametrize(
    ("value", "width", "decimals", "period", "gfortran"),
    [
        (0.0, 6, 2, "  0.  ", "  0.00"),
        (0.75, 6, 2, "  0.75", "  0.75"),
        (0.125, 6, 2, "  0.13", "  0.12"),
        (41.0, 5, 0, "  41.", "  41."),
        (-1234.5, 6, 1, "1234.5", "******"),
        (37544.5, 8, 3, "7544.500", "********"),
        (40, 5, None, "   40", "   40"),
    ],
)
def test_printing(value, width, decimals, period, gfortran):
    field = Field(0, width, decimals)
    assert (period_field(value, field), gfortran_field(value, field)) == (period, gfortran)


@pytest.mark.parametrize(
    "printed",  # By gfortran 12, under 3F2.1, 3F3.1 and so on.
    [
        "******",
        "Inf***NaN",
        " Inf-Inf NaN",
        "    Inf   -Inf    NaN",
        "Infinity    -Inf     NaN",
        " Infinity-Infinity      NaN",
    ],
)
def test_gfortran_spells_what_is_not_finite(printed):
    field = Field(0, len(printed) // 3, 1)
    assert "".join(gfortran_field(it, field) for it in (math.inf, -math.inf, math.nan)) == printed

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness import InputError
from harness.design.quantities.inputs import INPUTS, read_input
from harness.design.quantities.notation import Notation
from harness.design.quantities.unit_table import UNITS
from harness.files.numbers import read_number

MGD, FT, LB = 3785.411784, 0.3048, 0.45359237
ACRE = 43560 * FT**2


@pytest.mark.parametrize(
    ("name", "text", "values", "system"),
    [
        ("flow", "25.6 MGD", [25.6], "us"),
        ("flow", "4.5 MLD", [4500 / MGD], "si"),
        ("flow", "4,5 Ml/d", [4500 / MGD], "si"),
        ("flow", "4.5 ml/d", [4500 / MGD], "si"),
        ("flow", "500 mL/min", [0.72 / MGD], "si"),
        ("flow", "\uff14\uff0e\uff15 MLD", [4500 / MGD], "si"),
        ("volume", "2 ML", [2 / FT**3], "si"),
        ("bod", "0.14 mg/ml", [140], "si"),
        ("bod", "0.14 MG/ML", [140], "si"),
        ("bod", "140 kg/Mlitre", [140], "si"),
        ("bod", "0.14 t/ML", [140], "si"),
        ("flow", "2000 m3/d", [2000 / MGD], "si"),
        ("flow", "2 000\xa0m³/day", [2000 / MGD], "si"),
        ("flow", "100gpm", [0.144], "us"),
        ("flow", "1,000,000 gal per day", [1], "us"),
        ("flow", "50 L/s", [4320 / MGD], "si"),
        ("depth", "1.8 m", [1.8 / FT], "si"),
        ("depth", "72 in", [6], "us"),
        ("depth", "4 ft,8 ft", [4, 8], "us"),
        ("depth", "6'", [6], "us"),
        ("volume", "1.37 acre-ft", [1.37 * 43.56], "us"),
        ("volume", "1.37 ac ft", [1.37 * 43.56], "us"),
        ("volume", "16250 cu.ft.", [16.25], "us"),
        ("volume", "500 ft3,1200 ft^3", [0.5, 1.2], "us"),
        ("volume", "1 cubic metre", [0.001 / FT**3], "si"),
        ("area", "2 acres", [87.12], "us"),
        ("area", "150 sq m", [0.15 / FT**2], "si"),
        ("temperature", "68 F", [20], "si"),
        ("temperature", "15 °C", [15], "si"),
        ("temperature", "15", [15], "si"),
        ("bod", "140 ppm", [140], "si"),
        ("bod", "0.14 kg/m3", [140], "si"),
        ("efficiency", "75%", [0.75], "si"),
        ("recirculation", ".48,.29", [0.48, 0.29], "si"),
        ("recirculation", "1,2", [1, 2], "si"),
        ("recirculation", "2:1", [2], "si"),
        *(
            ("hydraulic-loading", f"10 {unit}", [10 * ACRE / MGD], "si")
            for unit in (
                *("m3/m2·d", "m3/m2.d", "m3/m2-d", "m3/(m2·d)", "m³/m²/day", "m3 m-2 d-1"),
                *("m³·m⁻²·d⁻¹", "m/d", "cu m/sq m/day", "m3 per m2 per day", "kL/m2*d"),
            )
        ),
        ("hydraulic-loading", "1 L/m2·s", [86.4 * ACRE / MGD], "si"),
        ("hydraulic-loading", "25 ML/ha/d", [2.5 * ACRE / MGD], "si"),
        ("hydraulic-loading", "1,000 gpd/sf", [43.56], "us"),
        ("hydraulic-loading", "1 gpm/sq. ft.", [1.44 * 43.56], "us"),
        ("hydraulic-loading", "20 mgd/acre", [20], "us"),
        *(
            ("organic-loading", f"40 {unit}", [40], "us")
            for unit in (
                *("lb/d/1000 cu ft", "lbs BOD/day/1,000 cu ft", "lb BOD5/1000 ft3·d", "ppd/kcf"),
                *("lb/10^3 ft^3-d", "lb/10³ ft³/d", "pounds per day per thousand cubic feet"),
            )
        ),
        ("organic-loading", "1 lb/yd3/d", [1000 / 27], "us"),
        ("organic-loading", "4356 lb/ac-ft/d", [100], "us"),
        ("organic-loading", "1 kg BOD/m3.d", [1000 * FT**3 / LB], "si"),
        ("organic-loading", "10000 kg/ha-m/d", [1000 * FT**3 / LB], "si"),
        ("flow", "500 m3 d-1", [500 / MGD], "si"),
        ("flow", "500 KLD", [500 / MGD], "si"),
        ("flow", "10 lps", [864 / MGD], "si"),
        ("flow", "0.5 cumec", [43200 / MGD], "si"),
        ("flow", "1 MIGD", [4546.09 / MGD], "us"),
        ("flow", "2 MG/d", [2], "us"),
        ("flow", "2 million gallons per day", [2], "us"),
        ("flow", "2 million litres a day", [2000 / MGD], "si"),
        ("flow", "0.1 Mm3/d", [1e5 / MGD], "si"),
        ("volume", "0.2 ha-m", [2 / FT**3], "si"),
        ("volume", "0.002 Mm3", [2 / FT**3], "si"),
        ("temperature", "15 ℃", [15], "si"),
        ("temperature", "288.15 K", [15], "si"),
        ("depth", "6 ft 6 in", [6.5], "us"),
        ("depth", "6'-6\", 5 ft", [6.5, 5], "us"),
        ("bod", "1,200 lb/d", [1200], "us"),
        ("bod", "1 Mg/d", [1000 / LB], "si"),
        ("bod", "140 MG/L", [140], "si"),
        ("recirculation", "150%", [1.5], "si"),
        ("recirculation", "2 to 1", [2], "si"),
        ("recirculation", "0, 3 mgd", [0, 3], "si"),
        ("organic-loading", "25 lb/d/kft3", [25], "us"),
        ("area", "5 kft2", [5], "us"),
        ("flow", "5 Mlitres/d", [5000 / MGD], "si"),
        ("flow", "2 Mgallons/day", [2], "us"),
        ("flow", "1 imperial mgd", [4546.09 / MGD], "us"),
        ("flow", "365.25 dam3/a", [1000 / MGD], "si"),
        ("bod", "2 MT/d", [2000 / LB], "si"),
        ("bod", "2 tons/day", [4000], "us"),
        ("bod", "140 kg/ML", [140], "si"),
        ("depth", "1800 MM", [1.8 / FT], "si"),
        ("flow", "20,000 gpd", (0.02,), "us"),
        ("volume", "35,272 cu ft", (35.272,), "us"),
    ],
)
def test_quantities_as_engineers_type_them(name, text, values, system):
    assert read_input(name, text, Notation())[:2] == (pytest.approx(values, rel=1e-12), system)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("flow", "25.6", "no unit"),
        ("depth", "6", "no unit"),
        ("depth", "4, 8 ft", "no unit"),
        ("volume", "1500", "no unit"),
        ("flow", "6 ft", "not a unit of flow"),
        ("flow", "1 m**9**9**9", "not a unit of flow"),
        ("flow", "1,500 m3/d", "ambiguous"),
        ("flow", "1,500 mgd", "write 1500 or 1.500$"),
        ("flow", "500 ml/min", "mL for millilitres"),
        ("depth", "1,8 m", "one number or two"),
        ("depth", "1 m,2 m,3 m", "at most two"),
        ("flow", "0 mgd", "above 0"),
        ("flow", "1e999 mgd", "too large"),
        ("temperature", "68", "Celsius or Fahrenheit"),
        ("efficiency", "75", "write 75%"),
        ("efficiency", "100%", "less than 100%"),
        ("stages", "3", "1 or 2"),
        ("recirculation", "1:2", "a ratio of 0.5 or of 2"),
        ("recirculation", "1,5 mgd", "one number or two"),
        ("recirculation", "1, 5 mgd", "mixes a ratio and a flow"),
        ("volume", "2 MM3", "not a unit of volume"),
        *(("volume", f"2 {it}", "not a unit") for it in ("km3", "mm3", "Mft3", "MCF", "bbl")),
        ("flow", "5 mlitres/d", "not a unit of flow"),
        ("area", "2 Mm2", "not a unit of area"),
        ("bod", "2 MG/D", "not a unit"),
        ("bod", "140¹", "raised"),
        ("flow", "2 m3/d turns", "not a unit of flow"),
        ("bod", "nan", "not a number"),
    ],
)
def test_nothing_is_guessed(name, text, message):
    with pytest.raises(InputError, match=message):
        read_input(name, text, Notation())


@given(st.sampled_from(sorted(INPUTS)), st.text("0123456789 .,-e%/^mftgdlC") | st.text())
def test_any_text_gives_finite_values_or_a_message(name, text):
    try:
        values = read_input(name, text, Notation()).values
    except InputError:
        return
    assert all(0 <= each < 1e12 for each in values)


@given(st.decimals(0, 10**9, places=2))
def test_both_ways_of_writing_a_number_agree(number):
    english = f"{number:,}"
    assert (
        read_number(english) == read_number(english.translate(str.maketrans(",.", ".,"))) == number
    )


def test_each_unit_that_pint_knows_by_that_name_has_pints_size():
    registry = pint.get_application_registry()
    trades_own = {"mt", "mgal", "mgallon", "kft2", "kft3", "cf", "af", "cy", "gm", "cmh", "ppm", "mgl", "cms", "cfd", "cfm", "cfs", "cmd", "lpm", "ac"}  # fmt: skip
    shared = [name for name in UNITS.keys() - trades_own if name in registry]
    assert len(shared) > 70
    for name in shared:
        length, mass, time = UNITS[name].powers
        size = registry.Quantity(1, name).m_as(f"m**{length} * kg**{mass} * day**{time}")
        assert (name, UNITS[name].size) == (name, pytest.approx(size, rel=1e-5))

"""Blank cells, points that may mark thousands, and headers that once got no cause or bad advice."""

from pathlib import Path

import pint
import pytest

from harness import InputError
from harness.design import batch, design, fit, rate

SAMPLES = Path(__file__).with_name("samples")
HEADER, ROW = "Flow (mgd),BOD,Effluent,Depth (ft)", "1,140,30,6"


@pytest.fixture
def row_warnings(saved):
    def run(content, formula="nrc", **flags):
        done = batch(saved(content), formula=formula, **flags)
        assert done.first_error is None
        return [row[done.columns.index("warnings")] for row in done.rows]

    return run


def test_blank_cells_name_their_defaults():
    done = batch(SAMPLES / "blanks.csv", formula="nrc")
    assert [round(row[7]) for row in done.rows] == [13_694, 1_571, 1_885]
    first, *others = (row[-2] for row in done.rows)
    assert first == ""
    assert all("no recirculation" in it and "20 C" in it for it in others)
    assert "row 3 ('Recirculation' is blank" in done.warnings[0]


@pytest.mark.parametrize(
    ("columns", "full", "gappy", "default"),
    [
        ("Primary removal (%)", "30", "", "no primary removal"),
        ("Temperature", "18", "n/a", "a temperature of 20 C"),
        ("Recirculation flow (mgd)", "1", " ", "no recirculation"),
        ("Stages", "2", "", "one stage"),
        ("Filters", "2", "", "one bed in each stage"),
        ("Depth 2 (ft)", "8", "", "one stage"),
        ("Stages,Depth 2 (ft)", "2,8", "2,", "one depth for both stages"),
        ("Stages,Depth 2 (ft)", "2,8", "1,", None),
        ("Stages,Split", "2,equal volume", "2,", "the split optimum"),
        ("Stages,Split", "2,equal volume", "1,", None),
        ("Split,First stage", "equal volume,", ",0.6", None),
        ("Stages,Temperature by", "2,stage", "2,", "its temperature corrected by plant"),
        ("Formula", "eckenfelder", "", "the formula nrc"),
        ("Formula,k,n", "germain,0.02,0.4", "germain,0.02,", "n = 0.5"),
        ("Formula,k", "germain,0.02", "nrc,", None),
        ("Recirculation", "", "", None),
    ],
)
def test_a_blank_is_named_where_it_takes_a_default(columns, full, gappy, default, row_warnings):
    first, second = row_warnings(f"{HEADER},{columns}\n{ROW},{full}\n{ROW},{gappy}")
    assert "is blank" not in first
    assert f"by default the row has {default}" in second if default else "is blank" not in second


def test_a_blank_beside_allowed_loadings(row_warnings):
    header = "Flow (mgd),BOD,Organic loading (kg/m3/d),Hydraulic loading (mgad),Depth (ft)"
    found = row_warnings(f"{header}\n1,140,.6,10,6\n1,140,,10,6\n1,140,.6,,6\n1,140,.6,10,")
    unlimited = "no limit on that loading"
    defaults = [it.partition("the row has ")[2] for it in found]
    assert defaults == ["", unlimited, unlimited, "the depth that its two loadings set"]


def test_a_column_that_is_filled_only_far_down(row_warnings):
    *blank, last = row_warnings(f"{HEADER},Recirculation\n" + f"{ROW},\n" * 4500 + f"{ROW},1")
    assert all("no recirculation" in it for it in blank)
    assert last == ""


def test_a_blank_in_a_workbook(xlsx, row_warnings):
    book = xlsx([HEADER.split(","), [1, 140, 30, 6], [1, 140, 30]])
    assert ["a depth of 6 ft" in it for it in row_warnings(book)] == [False, True]


def test_a_blank_depth_in_a_fit(saved):
    path = saved("Load (mgad),Depth (ft),Efficiency\n8,4,.9\n8,,.9")
    assert "row 3 ('Depth (ft)' is blank, so --depth" in fit(path, depth="4 ft").warnings[0]


@pytest.mark.parametrize(
    ("change", "whole"),
    [
        ({"flow": "2.500 m3/d"}, "2500"),
        ({"flow": "125.000 m3/d"}, "125000"),
        ({"flow": "750.000 gpd"}, "750000"),
        ({"bod": "1.200 lb/d"}, "1200"),
        ({"bod": "1.200"}, "1200"),
        ({"volume": "1.500 m3"}, "1500"),
        ({"volume": ("900 m3", "1.500 m3")}, "1500"),
        ({"depth": "1.800 mm"}, "1800"),
        ({"recirculation": "2.000 m3/d"}, "2000"),
        ({"flow": "2.500 mgd"}, None),
        ({"flow": "4.500 MLD"}, None),
        ({"flow": "2.5 m3/d"}, None),
        ({"flow": "0.500 m3/h"}, None),
        ({"depth": "1.800 m", "effluent": "4.125", "recirculation": "1.500"}, None),
    ],
)
def test_a_point_that_may_mark_thousands(change, whole):
    plant = {"flow": "2000 m3/d", "bod": 150, "volume": "1500 m3", "depth": "2 m"}
    said = [it.split()[-1] for it in rate(**plant | change).warnings if "marks thousands" in it]
    assert said == ([whole] if whole else [])


@pytest.mark.parametrize("separator", ["\t", ","])
def test_such_a_point_in_a_sheet(separator, row_warnings):
    text = "Flow (m3/d),BOD,Effluent,Depth (m)\n2.500,220,25,4\n12.500,190,20,3\n850,190,20,3"
    text = text.replace(",", separator)
    assert [it[-6:] for it in row_warnings(text)] == ["e 2500", " 12500", ""]
    assert row_warnings(text, decimal="point") == ["", "", ""]
    assert row_warnings(text.replace(f"{separator}3", f"{separator}2.5")) == row_warnings(text)


def test_such_a_point_in_a_row_that_it_makes_impossible(saved):
    (row,) = batch(saved("Flow (m3/d),BOD,Effluent\n2500,1.100,30"), formula="nrc").rows
    assert (row[-2][-10:], "must be below" in row[-1]) == ("write 1100", True)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("display", ["", "~P", "~L", "~H", "Lx", ".1f~C"])
def test_a_pint_quantity_whatever_its_display_format(display):
    registry = pint.UnitRegistry()
    registry.formatter.default_format = display
    unit = registry.Quantity
    done = design(
        "nrc",
        flow=unit(1e6, "gallon/day"),
        bod=unit(140, "ppm"),
        effluent=30,
        recirculation=unit(0),
    )
    assert (round(done.total_volume_ft3), done.units) == (49_401, "us")
    with pytest.raises(InputError, match=r"^depth: -6 foot must be above 0"):
        design(depth=unit(-6, "ft"))


@pytest.mark.parametrize(
    "header", ["Flow per filter (MGD)", "Flow/filter (MGD)", "Flow, each train (MGD)", "Per bed (MGD)", "Flow each (MLD)", "Flow/tower (gpm)"]
)  # fmt: skip
def test_a_share_of_the_flow_is_never_advised_as_the_flow(header, designed):
    with pytest.raises(InputError, match="no flow column") as caught:
        designed(f'"{header}",BOD,Effluent\n1,140,30')
    assert '--column "' not in str(caught.value)


def test_a_flow_per_filter_gets_its_cause():
    with pytest.raises(InputError, match="only a share of the plant's flow"):
        batch(SAMPLES / "perfilter.xlsx")


def test_a_ratio_in_brackets_and_a_flow_under_another_name():
    with pytest.raises(InputError, match=r'give --column "Capacity \(MLD\)=flow"'):
        batch(SAMPLES / "capacity.csv")
    done = batch(SAMPLES / "capacity.csv", formula="nrc", column="Capacity (MLD)=flow")
    same = design("nrc", flow="4.5 MLD", bod=200, effluent=30, recirculation=1.5)
    assert done.rows[0][7] == pytest.approx(same.total_volume_m3)


@pytest.mark.parametrize("name", ["R/I", "Recirculation ratio [R:I]", "Recycle (Qr/Qin)"])
def test_other_ways_to_write_the_ratio(name, designed):
    plain = designed(f"{HEADER},Recirculation\n{ROW},1.5")
    assert designed(f"{HEADER},{name}\n{ROW},1.5")[0] == plain[0] != [49_401]


def test_bakers_own_names_for_two_stages(row_warnings):
    same = design("nrc", flow="2 mgd", bod=200, effluent=20, recirculation=(2, 1))
    assert batch(SAMPLES / "r1r2.csv", formula="nrc").rows[0][7] == pytest.approx(same.total_volume_ft3)  # fmt: skip
    assert "'R2' is not used" in row_warnings(f"{HEADER},Recirculation,R2\n{ROW},1,0.98")[0]


def test_another_code_page(designed):
    content = f"Plant,{HEADER}\nŤažiar,{ROW}".encode("cp1250")
    with pytest.raises(InputError, match="--encoding"):
        designed(content)
    assert designed(content, encoding="cp1250")[0] == [49_401]


@pytest.mark.parametrize("row", ["{},{},{}", "1,{},{},{}", "{0},{1} {2}"])
def test_names_down_a_column(row, designed):
    rows = [("Flow", 2000, "m3/d"), ("Influent BOD", 200, "mg/L"), ("Depth", 2, "m")]
    with pytest.raises(InputError, match="names down the first column"):
        designed("Parameter,Value,Unit\n" + "\n".join(row.format(*it) for it in rows))


def test_a_row_at_depth_0_is_left_out_of_a_fit():
    found = fit(SAMPLES / "profile.csv")
    assert (round(found.k.value, 3), found.k.count) == (0.564, 4)
    assert "row 2 (the depth is 0" in found.read[-1]

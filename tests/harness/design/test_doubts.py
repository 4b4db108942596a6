"""A doubt travels with its row, and each kind of advice leads to the right answer."""

import re
import shlex

import pytest
from openpyxl.comments import Comment

from harness import InputError
from harness.design import batch, design, fit

HEADER, ROW = "Flow (mgd),BOD,Effluent,Depth (ft)", "1,140,30,6"
PLAIN_FILTER, RECIRCULATED = 49_401, 29_887  # 1 mgd from 140 to 30 mg/l, by NRC; R = 0 and 1.


@pytest.fixture
def warnings_of_rows(saved):
    def run(text, **flags):
        done = batch(saved(text), formula="nrc", **flags)
        return [row[done.columns.index("warnings")] for row in done.rows]

    return run


@pytest.mark.parametrize(
    ("column", "cell", "default"),
    [
        ("Pumped recirculation", "1", "no recirculation"),
        ("Recirculaton", "1", "no recirculation"),
        ("Recirculated?", "yes", "no recirculation"),
        ("R", "1", "no recirculation"),
        ("Rücklauf", "1.5", "no recirculation"),
        ("Return", "2:1", "no recirculation"),
        ("Return flow (MGD)", "150", "no recirculation"),
        ("Wasser (°C)", "12", "20 C"),
        ("Winter", "12 C", "20 C"),
        ("Removal in clarifier (%)", "30", "no primary removal"),
        ("BOD after settling", "98", "no primary removal"),
        ("Notes", "recirculation 1:1", "no recirculation"),
        ("No. of passes", "2", "no recirculation"),
        ("Return pump", "700", "no recirculation"),
        ("Multiplier", "1000", "each header's own unit"),
        ("Layout", "two-stage", "one stage"),
        ("Effluent returned", "150", "no recirculation"),
        ("Settled sewage (mg/l)", "98", "no primary removal"),
        ("Comments", "winter 15 C", "20 C"),
        ("Comments", "30% settles out", "no primary removal"),
    ],
)
def test_a_row_names_the_column_that_its_default_passed_over(
    column, cell, default, warnings_of_rows
):
    filled, empty = warnings_of_rows(f"{HEADER},{column}\n{ROW},{cell}\n{ROW},")
    assert f"column {column!r} is not used" in filled
    assert default in filled
    assert empty == ""
    assert warnings_of_rows(f"{HEADER},{column}\n{ROW},{cell}", column={column: "ignore"}) == [""]


@pytest.mark.parametrize(
    ("remark", "words"),
    [
        ("recycle 2:1", "no recirculation"),
        ("MLD", "says 'MLD'"),
        ("given as megalitres per day", "says 'megalitres per day'"),
        ("flow of each train", "speaks of the flow"),
        ("rated for 9 MLD", None),
        ("million gallons per day", None),
    ],
)
def test_a_remark_goes_with_its_own_row_however_late(remark, words, warnings_of_rows):
    *others, last = warnings_of_rows(
        f"{HEADER},Remarks\n" + f"{ROW},old\n" * 30 + f"{ROW},{remark}"
    )
    assert not any(others)
    assert words in last if words else last == ""


def test_a_figure_under_no_header(warnings_of_rows):
    assert warnings_of_rows(f"{HEADER},\n{ROW},\n{ROW},2") == ["", "a figure that has no header is not used"]  # fmt: skip
    assert "no recirculation" in warnings_of_rows(f"Plant,,{HEADER}\nA,2,{ROW}")[0]
    assert warnings_of_rows(f",{HEADER}\n1,{ROW}") == [""]


def test_a_row_that_took_no_default_has_no_doubt(warnings_of_rows):
    text = f"{HEADER},Recirculation,Recirculation flow (mgd)\n{ROW},1,1\n{ROW},,1"
    assert ["no recirculation" in it for it in warnings_of_rows(text)] == [False, True]


def test_an_input_beside_the_table_or_on_another_sheet(xlsx, warnings_of_rows):
    def change(book):
        book.create_sheet("Assumptions").append(["Recirculation", 1.5])

    rows = [HEADER.split(","), [1, 140, 30, 6]]
    assert "not 'Assumptions'" in warnings_of_rows(xlsx(rows, change))[0]
    rows[1] += [None, "Recirculation", 1.5]
    assert "row 2 is not used, and by default" in warnings_of_rows(xlsx(rows))[0]


def test_a_comment_or_the_sheets_name_that_changes_a_unit(xlsx, warnings_of_rows):
    def change(book):
        book.active.title, book.active["A1"].comment = "Flows in MLD", Comment("imperial", "")

    (said,) = warnings_of_rows(xlsx([HEADER.split(","), [1, 140, 30, 6]], change))
    assert "the sheet's name says 'MLD'" in said
    assert "the comment on A1 says 'imperial'" in said


def test_its_own_warnings_raise_no_doubt_when_they_are_read_again(saved, tmp_path):
    batch(saved("Flow (mgd),BOD,Effluent\n1,140,30"), output=tmp_path / "out.csv", formula="nrc")
    (row,) = batch(tmp_path / "out.csv", formula="nrc").rows
    assert row[-2] == row[10] != ""


def test_columns_that_can_be_no_input_raise_no_doubt(warnings_of_rows):
    text = f"BOD survey 1988: towns of up to 50 000\n{HEADER},No.,pH,Influent TSS (mg/L),Population,Date,Notes\n{ROW},1,7.2,90,9000,3/1/24,new\nSource: a report (in press)"
    assert warnings_of_rows(text)[0] == ""


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"Flows in thousands\n{HEADER}\n{ROW}", "'in thousands'"),
        (f"{HEADER}\n{ROW}\nNote: gallons are Imperial", "'Imperial'"),
        (f"{HEADER}\n{ROW}\n\nAll flows in MLD", "'MLD'"),
        (f"Temperatures in °F\n{HEADER},Temp\n{ROW},34", "'°F'"),
        (
            f"Design temperature 12 C for all works\n{HEADER}\n{ROW}",
            "a temperature of 20 C",
        ),
        (
            f"{HEADER}\n{ROW}\nRecirculation is 1:1 at all plants",
            "no recirculation",
        ),
        (
            f"{HEADER.replace('(mgd)', '(mgd)*')}\n{ROW}\n* for each of two filters",
            "row 3 ('* for each",
        ),
        (f"Flows are megalitres per day\n{HEADER}\n{ROW}", "'megalitres per day'"),
        (f"Loads in kg/d\n{HEADER}\n{ROW}", "'kg/d'"),
        (f"Table 4 (000 omitted)\n{HEADER}\n{ROW}", "'000'"),
        (f"{HEADER},,R,1\n{ROW},,,", "no recirculation"),
        (f"Cold weather (58 deg F)\n{HEADER}\n{ROW}", "20 C"),
        (f"Case,{HEADER}\nTwo-stage,{ROW}", "one stage"),
        (f"{HEADER},Units\n{ROW},MLD", "each header's own unit"),
        (f"{HEADER},Temp,Temp unit\n{ROW},34,F", "'Temp unit' is not used"),
        (f"{HEADER},Design flow (mgd)\n{ROW},2", "since 'Flow (mgd)' gives the flow"),
        (f"{HEADER.replace('BOD', 'Raw BOD')}\n{ROW}", "is taken to enter the filters"),
        (f"Plant,{HEADER}\nMax Meadows,{ROW}", "named like a summary"),
    ],
)
def test_a_doubt_about_the_file_is_in_its_rows(text, words, warnings_of_rows):
    assert words in warnings_of_rows(text)[0]


@pytest.mark.parametrize(
    "header",
    ["Zulauf (m3/d x 1000)", "Zulauf (100 m3/d)", "Zulauf (m3/d), thousands", "Zulauf (lakh L/d)", "Zulauf (MGD, imperial)", "Zulauf (m3)", "Zulauf M gal/d", "Zulauf (mgd/acre)", "Zulauf (10^4 m3/d)", "Zulauf + R (mgd)"],
)  # fmt: skip
def test_column_never_drops_part_of_a_unit(header, designed):
    with pytest.raises(InputError, match="may be part of its unit"):
        designed(f'"{header}",BOD,Effluent\n1,140,30', column={header: "flow"})


def test_column_keeps_the_headers_unit_and_doubts_a_strange_word_in_it(designed, warnings_of_rows):
    text = "Zulauf ({}),BOD,Effluent,Depth (ft)\n3.785411784,140,30,6"
    assert designed(text.format("'000 m3/d"), column="Zulauf=flow")[0] == [PLAIN_FILTER]
    assert "'tsd' in" in warnings_of_rows(text.format("Tsd. m3/d"), column="Zulauf=flow")[0]


@pytest.mark.parametrize(
    ("text", "unit", "volume"),
    [
        (f"{HEADER},Pumped recirculation (%)\n{ROW},100", "", RECIRCULATED),
        (f"{HEADER},Pumped recirculation flow\n{ROW},694.444", "gpm", RECIRCULATED),
        (f"{HEADER},Recirculaton\n{ROW},1", "", RECIRCULATED),
        (f"{HEADER},R\n{ROW},1", "", RECIRCULATED),
        (f"{HEADER},Temperature (winter)\n{ROW},20", "", PLAIN_FILTER),
        ("Peak flow (gpm),BOD,Effluent\n694.444,140,30", "", PLAIN_FILTER),
        ('"Peak ""wet"" flow (mgd)",BOD,Effluent\n1,140,30', "", PLAIN_FILTER),
        ("Peak flow,BOD,Effluent\n1,140,30", "mgd", PLAIN_FILTER),
        ("Flow (gpd x 1000),BOD,Effluent\n1000,140,30", "1000 gpd", PLAIN_FILTER),
        ("Flow (Mio gal/d),BOD,Effluent\n1,140,30", "mgd", PLAIN_FILTER),
        ("Flow,Flow (mgd),BOD,Effluent\n9,1,140,30", "", PLAIN_FILTER),
        ("Flow (mgd),BOD,Primary removal,Total removal\n1,200,0.3,0.785714286", "", PLAIN_FILTER),
        ("Flow (mgd),BOD,Primary removal,BOD removal\n1,200,0.3,0.785714286", "", PLAIN_FILTER),
        (",Pumped (MGD),,BOD,\nPlant,Influent,Recirculation,in,out\nA,2,2,140,30", "", 59_775),
    ],
)  # fmt: skip
def test_the_column_flag_that_is_advised_works(text, unit, volume, designed):
    try:
        said = designed(text)[1]
    except InputError as error:
        said = str(error)
    flag = re.search(r"""--column ("[^"]*"|'[^']*')""", said)[1].replace("UNIT", unit)
    assert designed(text, column=shlex.split(flag))[0] == [volume]


@pytest.mark.parametrize("column", ["BOD removal in clarifier (%)", "Peak flow (mgd)"])
def test_no_advice_displaces_an_input_that_is_given(column, designed):
    assert '--column "' not in designed(f"{HEADER},{column}\n{ROW},30")[1]


def test_a_sum_in_a_header_is_no_stage_number(designed):
    with pytest.raises(InputError, match=r"'\+' is not a unit"):
        designed(f"{HEADER},Recirculation (1+R)\n{ROW},2")


def test_twin_headers_get_no_flag_that_would_ignore_both(designed):
    with pytest.raises(InputError, match=r"a name of its own in the file$"):
        designed(f"{HEADER},BOD\n{ROW},150")


def test_a_fit_has_no_default_to_doubt(saved):
    text = "Runs at 18 C\nLoad (mgad),Depth (ft),Efficiency\n8,4,.9\n8,4,.9"
    assert fit(saved(text)).warnings == []


def test_the_advice_of_fit_on_a_removal_without_a_unit(saved):
    path = saved("Load (mgad),Depth (ft),BOD applied,BOD removed\n8,4,200,90\n8,4,150,90")
    flag = re.search('--column "(.*?)"', fit(path).warnings[0])[1]
    assert fit(path, column=flag).k.value == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "typed", "advice"),
    [
        ("flow", "1 MG", r"write (\S+)$"),
        ("flow", "3.785411784 ml/h", r"or (ML) for"),
        ("efficiency", "78.5714286", r"write (\S+)$"),
        ("flow", "3,785 m3/d", r"write (\d+)"),
    ],
)
def test_the_advice_on_a_typed_quantity(name, typed, advice):
    plant = {"flow": "1 mgd", "bod": 140, "efficiency": 110 / 140}
    with pytest.raises(InputError) as caught:
        design("nrc", **plant | {name: typed})
    said = re.search(advice, str(caught.value))[1]
    retyped = {"MG/d": "1 MG/d", "ML": "0.1577255 ML/h", "3785": "3785 m3/d"}.get(said, said)
    volume = design("nrc", **plant | {name: retyped}).total_volume_ft3
    assert volume == pytest.approx(PLAIN_FILTER, rel=2e-4)

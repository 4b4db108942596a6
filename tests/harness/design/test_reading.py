"""Spreadsheets as a laboratory or a class saves them: read rightly, or with a word of why not."""

import datetime
import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from harness import InputError
from harness.design import batch, design, fit
from harness.design.batching.input_cells import read_column
from harness.design.quantities.inputs import read_input
from harness.design.quantities.notation import Notation
from harness.design.spreadsheets import rows as row_reader
from harness.design.spreadsheets.columns import PLAIN, Column
from harness.design.spreadsheets.known_columns import BATCH_COLUMNS

HEADER = "plant,flow (mgd),bod,effluent,depth (ft)\n"
NAMES = ["flow (mgd)", "bod", "effluent", "depth (ft)", "recirculation"]
PLAIN_FILTER, RECIRCULATED = 49_401, 29_887  # 1 mgd from 140 to 30 mg/l, by NRC; R = 0 and 1.
EMPTY_VALUE = r"<v ?/>|<v></v>"
CALCULATED = (' fullCalcOnLoad="1"', "")


@pytest.mark.parametrize(
    ("text", "volume"),
    [
        ("Flow (mgd),BOD,Effluent,Depth (ft),Recirculation %\n1,140,30,6,100", RECIRCULATED),
        ("Flow mgd,BOD,Effluent,% recycle\n1,140,30,100", RECIRCULATED),
        ("Flow mgd,BOD,Effluent,Recirculation flow (gpm)\n1,140,30,694.444", RECIRCULATED),
        ("Design flow (MGD),Influent BOD5 (mg/L),Effluent BOD5 (mg/L),Depth (ft),N (mg/L)\n1,140,30,6,35", PLAIN_FILTER),
        ("Average Flow (MGD),Influent BOD (mg/L),Final effluent BOD₅\n1,140,30", PLAIN_FILTER),
        ("Flow (mgd),BOD,Effluent,Temperature of the water\n1,140,30,20", PLAIN_FILTER),
        ("MGD flow,CBOD5,Effluent limit\n1,140,30", PLAIN_FILTER),
        ("Influent (MGD),Primary effluent BOD,Permit BOD\n1,140,30", PLAIN_FILTER),
        ("InfluentFlow_mgd,Influent,BOD_out_mg_L\n1,140,30", PLAIN_FILTER),
        ("Q (mgd),BOD load (lb/d),Effluent\n1,1167.6,30", PLAIN_FILTER),
        ("Flow (1000 gpd),BOD₅,Efficiency %\n1000,140,85", 117_990),
        ("flow (mgd),bod,BOD removed (%)\n1,140,85", 117_990),
        ('flow (gpm),bod,effluent,depth (ft),recirculation,stages\n"1,500",140,15,6,"1,2",2', 67_039),
        ("Flow (mgd),BOD,Effluent,Depth (ft)\nMGD,mg/l,mg/l,(ft)\n1,140,30,6", PLAIN_FILTER),
        ("Flow (mgd),BOD,Effluent,Recirculation\n,,,in %\n1,140,30,100", RECIRCULATED),
        ("Flow,Influent,Effluent\nmgd,BOD,BOD\n1,140,30", PLAIN_FILTER),
        (",Influent,,,Effluent,\nPlant,Flow,TSS,BOD,TSS,BOD\n,mgd,mg/l,mg/l,mg/l,mg/l\nA,1,200,140,20,30", PLAIN_FILTER),
        ("Flow,BOD,BOD,Recirculation\n(mgd),in,out,%\n1,140,30,100", RECIRCULATED),
        ("mgd,mg/l,mg/l,%\nflow,bod,effluent,recirculation\n1,140,30,100", RECIRCULATED),
    ],
)  # fmt: skip
def test_headers_as_people_write_them(text, volume, designed):
    assert designed(text)[0] == [volume]


@pytest.mark.parametrize(
    ("column", "cell", "words"),
    [
        ("Air temperature (C)", "5", "we do not understand 'Air'"),
        ("Peak flow (mgd)", "3", "we do not understand 'Peak'"),
        ("Design flow (mgd)", "3", "since 'flow (mgd)' gives the flow"),
        ("N (mg/L)", "5", "'N (mg/L)' are not used"),
        ("Average N", "5", "'Average N' are not used"),
        ("Removal (%)", "60", "'Removal (%)' is not used"),
        ("Organic loading (lb/d/1000 cu ft)", "60", "is not used, as 'effluent' is"),
        ("Filter depth", "5", "no cell of it can be the depth, in ft or m"),
        ("Temp unit", "F", "the units under 'Temp unit' are not used"),
        ("Split", "50/50", "'Split' is kept but not used"),
    ],
)
def test_a_column_that_is_not_used_is_named(column, cell, words, designed):
    volumes, said = designed(f"flow (mgd),bod,effluent,{column}\n1,140,30,{cell}")
    assert volumes == [PLAIN_FILTER]
    assert words in said


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Flow (m3/d x 1000),bod,effluent\n4,140,30", "x 1000"),
        ("flow (mgd),bod,effluent,recirculation\n,,,(x 100)\n1,140,30,100", "x 100"),
        ("Peak flow (mgd),bod,effluent\n4,140,30", "do not understand 'Peak'"),
        ("flow (mgd),Average BOD,Design BOD,effluent\n4,200,140,30", "both give the bod"),
        ("flow (mgd),bod,effluent,Temperature (winter)\n4,140,30,8", "'winter' is not a unit"),
        ("Flow,Influent,Effluent\nmgd,TSS,TSS\n1,140,30", "no header that we know"),
        ("flow (mgd),1,2\nbod,140,150\neffluent,30,30", "down the first column"),
    ],
)
def test_a_header_in_doubt_is_refused_with_its_cause(text, words, designed):
    with pytest.raises(InputError, match=words):
        designed(text)


def test_a_load_without_its_unit_is_no_concentration(designed):
    volumes, said = designed("flow (mgd),BOD load,effluent\n1,1200,30\n1,1167.6 lb/d,30")
    assert volumes == [None, PLAIN_FILTER]
    assert "add lb/d or kg/d" in said


def test_a_name_in_the_middle_row_of_a_header_is_kept(saved):
    text = ",Influent,,Effluent\nPlant,Flow,BOD,BOD\n,mgd,mg/l,mg/l\nA,1,140,30"
    assert batch(saved(text)).columns[0] == "Plant"


def test_an_input_above_the_header_is_pointed_out(designed):
    assert "'Peak'" in designed(f",Peak\n{HEADER}A,1,140,30,6")[1]
    assert "a temperature of 20 C" in designed(f"Temperature,12 C\n{HEADER}A,1,140,30,6")[1]


def test_it_says_what_it_read(cli, saved):
    done = cli("batch", saved("Plants\nQ (m3/d);BOD5;Effluent\n900,5;140;30\nTotal;900,5;\n"))
    assert done.status == 0
    assert done.err.split("saved, ")[1].splitlines() == [
        "utf-8 with semicolons, header in row 2, decimal comma",
        "read: 'Q (m3/d)' as flow (m3/d); 'BOD5' as bod (mg/l by default); 'Effluent' as effluent (mg/l by default)",
        "read: left out 1 row: row 4 ('Total' is a summary)",
    ]


def test_the_user_overrules_a_header(cli, saved, designed):
    text = "Zulauf (mgd),Raw strength,BOD,Goal,Depth\n1,0.14,999,30,x"
    column = {"zulauf": "flow", "Raw strength": "bod (g/l)", "Goal": "effluent", "Depth": "ignore"}
    assert designed(text, column=column)[0] == [PLAIN_FILTER]
    flags = [word for each in column.items() for word in ("--column", "=".join(each))]
    assert "49400." in cli("batch", saved(text), *flags).out
    for flag, words in [
        ("Gaol=effluent", "no column 'Gaol'"),
        ("Goal=efluent", "is not an input"),
        ("Goal=effluent (ft)", "'ft' is not a unit"),
        ("Goal", "is not like"),
    ]:
        assert words in cli("batch", saved(text), *flags[:4], "--column", flag).err


@pytest.mark.parametrize(
    "label",
    ["Total", "TOTALS:", "Grand total", "North Total", "Total for all plants", "Sub-total", "Average",
     "Monthly avg.", "Mean (n = 2)", "Std. dev.", "March max", "95th percentile", "Summe", "Σ", "Total flow", ""],
)  # fmt: skip
def test_a_summary_is_kept_and_named_but_not_designed(label, designed):
    rows = f"{HEADER}A,1,140,30,6\nB,1,140,30,6\n{label},2,280,60,12"
    volumes, said = designed(rows)
    assert volumes == [PLAIN_FILTER, PLAIN_FILTER, None]
    assert "left out 1 row: row 4" in said
    assert None not in designed(rows, all_rows=True)[0]


@pytest.mark.parametrize(
    "name", ["Totnes", "Maxwell", "Max Meadows", "Minot", "Summerville", "Park Ave", "Average day"]
)
def test_a_plant_is_no_summary(name, designed):
    assert designed(f"{HEADER}A,1,140,30,6\n{name},1,140,30,6")[0] == [PLAIN_FILTER] * 2


def test_a_remark_is_no_label(designed):
    text = "flow (mgd),bod,effluent,note\n1,140,30,\n1,140,30,based on the annual average"
    assert designed(text)[0] == [PLAIN_FILTER] * 2


def test_cases_named_like_statistics_are_designed_with_a_word(designed):
    volumes, said = designed(f"{HEADER}Minimum,1,140,30,6\nAverage,1,140,30,6")
    assert volumes == [PLAIN_FILTER] * 2
    assert "named like a summary" in said


@pytest.mark.parametrize("rows_before", [1, 19, 41])
@pytest.mark.parametrize(
    ("second", "volume"),
    [
        ("\nplant,flow (m3/d),bod,effluent,depth (m)\nB,3785,140,30,1.83", 49_395),
        ("Metric plants\ndepth (m),effluent,bod,flow (m3/d),plant\n1.83,30,140,3785,B", 49_395),
        ("plant,flow,bod,effluent,depth\n,m3/d,mg/l,mg/l,m\nB,3785,140,30,1.83", 49_395),
        (",m3/d,,,m\nB,3785,140,30,1.83", 49_395),
        ("plant,flow,bod,effluent,depth\nB,3785,140,30,1.83", None),
        ("plant,flow (m3/d),,,\nB,3785,140,30,1.83", None),
        ("Table 2: flows in m3/d\nB,3785,140,30,1.83", None),
        ("site,cost,staff,pumps,age\nB,3785,140,30,1.83", None),
        ("Anlage,Zulauf m3/d,BSB,Ablauf,Tiefe\nB,3785,140,30,1.83", None),
    ],
)
def test_a_second_header_is_never_read_in_the_first_ones_units(
    second, volume, rows_before, designed, monkeypatch
):
    monkeypatch.setattr(row_reader, "BLOCK_ROWS", 20)
    volumes, _ = designed(HEADER + "A,1,140,30,6\n" * rows_before + second)
    assert (volumes[0], volumes[-1]) == (PLAIN_FILTER, volume)


def test_a_total_deep_in_a_long_file(designed):
    rows = "A,1,140,30,6\n" * 2500
    volumes, _ = designed(f"{HEADER}{rows}Total,1,140,30,6\n{rows}")
    assert [at for at, each in enumerate(volumes) if each is None] == [2500]


def test_one_cell_does_not_change_how_another_is_read(designed):
    volumes, said = designed(
        f'{HEADER.replace("mgd", "m3/d")}A,"3,785",140,30,6\nB,3785,140,30,"6,5"'
    )
    assert volumes == [None, 49_395]
    assert "'3,785' is ambiguous" in said
    assert "6,5 was read as a decimal mark" in said
    assert designed('flow (m3/d),bod,effluent\n"1,500",140,"30,5"')[0] == [None]
    assert designed('flow (gpm),bod,effluent\n"1,500",140,"30,5"')[0] == [None]


def test_a_formula_that_was_never_calculated_is_no_0(xlsx, designed):
    rows = [NAMES, [1, 140, 30, 6, "=1-1"]]
    volumes, said = designed(xlsx(rows, in_xml=[(EMPTY_VALUE, "<v>0</v>")]))
    assert volumes == [None]
    assert "never calculated" in said
    volumes, said = designed(xlsx(rows, in_xml=[(EMPTY_VALUE, "<v>0</v>"), CALCULATED]))
    assert volumes == [PLAIN_FILTER]
    assert "every formula in the sheet has the value 0" in said


def test_a_row_of_summing_formulas_is_a_summary(xlsx, designed):
    rows = [NAMES, [1, 140, 30, 6], ["=SUM(A2:A2)", 140, 30, 6], ["=SUM(A2:B2)", 140, 30, 6]]
    volumes, _ = designed(xlsx(rows, in_xml=[(EMPTY_VALUE, "<v>1</v>"), CALCULATED]))
    assert volumes == [PLAIN_FILTER, None, PLAIN_FILTER]


def test_hidden_sheets_and_rows(xlsx, designed):
    def change(book):
        current = book.create_sheet("current")
        for row in NAMES[:3], [1, 140, 30], [1, 140, 30]:
            current.append(row)
        current.row_dimensions[3].hidden = True
        book.worksheets[0].sheet_state, book.active = "hidden", 1

    book = xlsx([NAMES, [1, 140, 30, 6, 1]], change)
    volumes, said = designed(book)
    assert volumes == [PLAIN_FILTER] * 2
    assert "sheet 'current'" in said
    assert "row 3 (the row is hidden)" in said
    assert designed(book, sheet="SHEET")[0] == [RECIRCULATED]
    with pytest.raises(InputError, match="only 'Sheet' and 'current'"):
        designed(book, sheet="old")


@pytest.mark.parametrize(
    ("value", "number_format"),
    [(85, '0" %"'), (85, "0\\ \\%"), (85, '0"%"'), (0.85, "0%"), (0.85, '0.0%;[Red]"bad"')],
)
def test_a_percent_sign_in_a_format(value, number_format, xlsx, designed):
    def change(book):
        book.active["C2"].number_format = number_format

    for header in "efficiency (%)", "efficiency":
        book = xlsx([["flow (mgd)", "bod", header], [1, 140, value]], change)
        assert designed(book)[0] == [117_990]


def test_a_ratio_that_the_spreadsheet_made_a_time(xlsx, designed):
    assert "a date or a time" in designed(xlsx([NAMES, [1, 140, 30, 6, datetime.time(2, 1)]]))[1]


def test_a_title_merged_over_two_columns(xlsx, designed):
    def change(book):
        book.active.merge_cells("B1:C1")
        book.active.merge_cells("D1:E1")

    rows = [[None, "Influent", None, "Effluent"], ["Flow (mgd)", "pH", "BOD", "pH", "BOD"]]
    assert designed(xlsx([*rows, [1, 7, 140, 7, 30]], change))[0] == [PLAIN_FILTER]


def test_an_ods_file_is_named(designed):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", "<office/>")
    with pytest.raises(InputError, match=r"\.ods\) file: save it as xlsx or CSV"):
        designed(data.getvalue())


def test_text_that_a_workbook_cannot_hold_is_pointed_out(saved, tmp_path):
    done = batch(saved(f"{HEADER}{'x' * 40_000},1,140,30,6"), output=tmp_path / "out.xlsx")
    assert "cut short in the output's row 2" in done.warnings[0]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_its_own_output_opens_whole(suffix, saved, tmp_path):
    text = f"{HEADER}A,1,140,30,6\n\nplant,flow (m3/d),bod,effluent,depth (m)\nB,3785,140,30,2\nTotal,1,1,1,1"
    first = batch(saved(text))
    batch(saved(text), output=tmp_path / f"out.{suffix}")
    again = batch(tmp_path / f"out.{suffix}")
    assert again.warnings == []
    assert [row[len(first.columns) :] for row in again.rows] == [row[5:] for row in first.rows]


@pytest.mark.parametrize(
    "text",
    ["flow (MLD);bod;effluent\n3,785;140;30,0", 'flow (m3/d),bod,effluent\n"3,785",140,30.0'],
)
def test_a_workbook_made_from_csv_keeps_what_a_comma_meant(text, saved, designed, tmp_path):
    batch(saved(text), output=tmp_path / "out.xlsx", formula="nrc", units="si")
    assert designed((tmp_path / "out.xlsx").read_bytes())[0] == [49_395]


@given(
    st.sampled_from([("flow", "m3/d"), ("efficiency", "%"), ("temperature", ""), ("temperature", "F"), ("recirculation", "")]),
    st.sampled_from(["", ".", ",", ".,"]),
    st.lists(st.from_regex(r"[0-9]{0,3}[.,]?[0-9]{0,4}", fullmatch=True), min_size=1, max_size=3),
)  # fmt: skip
def test_a_whole_column_reads_as_its_cells_do(column, marks, cells):
    (name, unit), expected = column, []
    notation = Notation(unit, frozenset(marks))
    found = read_column(name, Column(0, name, BATCH_COLUMNS.meanings[name], notation, PLAIN), cells)
    for index, cell in enumerate(cells):
        try:
            expected = read_input(name, cell, notation).values if cell else ()
        except InputError:
            assert index in found.errors
        else:
            assert found.values[: len(expected), index] == approx(expected, rel=1e-12)
            assert bool(found.forms[index]) == bool(cell)


def test_new_options_work_as_columns(saved):
    text = """formula,flow,bod,effluent,organic loading,depth,split,temperature,temperature by,k,k units
nrc,1 mgd,140,15,,6 ft,Equal volumes,18,stage,,
nrc,5 mgd,140,,40 lb/d/1000 cu ft,6 ft,,,,,
germain,15140 m3/d,125,20,,6.1 m,,,,0.21,"m, L/s/m2"
"""
    done = batch(saved(text))
    alone = [
        design("nrc", flow="1 mgd", bod=140, effluent=15, split="equal-volume", temperature=18, temperature_by="stage"),
        design("nrc", flow="5 mgd", bod=140, organic_loading="40 lb/d/1000 cu ft"),
        design("germain", flow="15140 m3/d", bod=125, effluent=20, depth="6.1 m", k=0.21, k_units="m, L/s/m2"),
    ]  # fmt: skip
    rows = [dict(zip(done.columns, row, strict=True)) for row in done.rows]
    assert [it["total volume (cu ft)"] for it in rows] == approx(
        [it.total_volume_ft3 for it in alone]
    )
    assert [it["predicted effluent (mg/l)"] for it in rows] == approx(
        [it.effluent_bod_mg_l for it in alone]
    )


LOAD = "Hydraulic load (m3/m2/d),Depth (m),Influent BOD,Effluent BOD\n"


@pytest.mark.parametrize(
    ("text", "k", "count", "words"),
    [
        (
            "Hydraulic loading rate (m3/m2.d),Depth (m),Influent BOD5 (mg/L),Effluent BOD5 (mg/L)\n10,2,200,30\n20,2,200,50",
            0.637, 2, "as hydraulic-load (m3/m2.d)",
        ),
        (
            "Hydraulic load (mgad),Depth (ft),Influent BOD,Effluent BOD,BOD Removed %\n10,6,200,30,85\n10,6,180,29,84\n12,6,200,36,82\n12,6,190,34,82",
            0.637, 4, "'BOD Removed %' as efficiency (%)",
        ),
        (
            "Hydraulic load (m3/m2/d),Depth (m),Influent BOD,Effluent BOD,BOD Removed\n10,2,200,30,85\n20,2,200,50,75",
            0.637, 2, "disagree on the removal in row 2 and row 3",
        ),
        (
            f"Date,{LOAD}1 Mar,10,2,200,30\n2 Mar,20,2,200,50\n3 Mar,20,2,180,40\nMaximum,20,2,200,50\nMinimum,10,2,180,30\nMonthly average,16.7,2,193,40",
            0.666, 3, "left out 3 rows: row 5 ('Maximum' is a summary)",
        ),
        (
            f"Day,{LOAD}1,10,2,200,30\n2,20,2,200,50\nHigh,20,2,200,50\nLow,10,2,200,30\nAvg/day,15,2,200,40\n25%,12,2,200,35",
            0.637, 2, "left out 4 rows",
        ),
        (f"{LOAD}10,2,200,30\n20,2,200,50\nAverage\n15,2,200,40", 0.637, 2, "stands under 'Average'"),
        (f"{LOAD}10,2,200,30\n15,2,,\n20,2,200,50\n20,2,190,48", 0.651, 3, "row 3 (the BOD applied is missing)"),
        (
            f"{LOAD}10,2,200,30\n15,2,200,<2\n15,2,n/a,n/a\n-,2,200,30\n15,2,200,sampler failed\n20,2,200,50\nSource: the laboratory",
            0.637, 2, "left out 5 rows: row 3 (the effluent is '<2')",
        ),
        (
            f"{LOAD}10,2,200,30\n\nLoad (gpd/sf),Depth (ft),BOD in,BOD out\n490.85,6.5617,200,50",
            0.637, 2, "under the new header in row 4",
        ),
    ],
)  # fmt: skip
def test_fit_reads_a_laboratorys_file(text, k, count, words, saved):
    found = fit(saved(text))
    assert (round(found.k.value, 3), found.k.count) == (k, count)
    assert words in "\n".join(found.read + found.warnings)

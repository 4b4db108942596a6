import csv
import io

import openpyxl
import pytest
from pytest import approx

from harness.design.spreadsheets import opening

CLEAN = """name,flow (mgd),bod,effluent,recirculation,depth (ft),stages
Café,1,140,15,1,6,2
Example I,0.75,200,20,2,8,1
"""
TOTALS = [35_272, 153_067]


@pytest.fixture
def batch(cli, tmp_path):
    def run(content, *flags):
        path = tmp_path / "plants.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return cli("batch", path, *flags)

    return run


def records(done):
    return [dict(zip(done.json["columns"], row, strict=True)) for row in done.json["rows"]]


def workbook(rows, formats=(), merged=()):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Plants")
    for row in rows:
        sheet.append(row)
    for cell, number_format in formats:
        sheet[cell].number_format = number_format
    for cells in merged:
        sheet.merge_cells(cells)
    book.save(data)
    return data.getvalue()


FORMS = {
    "clean": CLEAN,
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "code page": CLEAN.encode("cp1252"),
    "cr": CLEAN.replace("\n", "\r"),
    "semicolons": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal comma": CLEAN.replace("0.75", '"0,75"'),
    "title and empty rows": "Flow, BOD and so on\n,,\n" + CLEAN.replace("\n", "\n,,,\n\n"),
    "letter case": CLEAN.replace("flow (mgd),bod", " FLOW [MGD] ,BOD (mg/L)"),
    "snake case": CLEAN.replace("flow (mgd)", "flow_mgd").replace("bod", "bod_mg_l"),
    "units in cells": CLEAN.replace(" (ft)", "").replace(",6,", ",6 ft,").replace(",8,", ",96 in,"),
    "a row of units": CLEAN.replace(" (mgd)", "")
    .replace(" (ft)", "")
    .replace("stages", "stages\n,[MGD],mg/l,mg/l,-,ft"),
    "other names": CLEAN.replace(
        "flow (mgd),bod,effluent,recirculation",
        "Q (MGD),BOD5 in (mg/L),BOD5 out (mg/L),Recycle ratio",
    ),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "workbook": workbook(
        [["Title"], [], *csv.reader(CLEAN.splitlines()[:2]), ["Example I", 0.75, 200, 20, 2, 8, 1]]
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_files_as_people_save_them(form, batch):
    done = batch(FORMS[form], "--json")
    assert done.status == 0, done.err
    assert [round(row["nrc total volume (cu ft)"]) for row in records(done)] == TOTALS
    assert [row["name"] for row in records(done)] == ["Café", "Example I"]


def test_a_row_is_what_design_gives(batch, cli):
    text = 'formula,flow,bod,effluent,depth 1 (m),depth 2 (m),recirculation\nGaller Gotaas,4 MLD,140,15,1.5,2,"1,2.5"\n'
    (row,) = records(batch(text, "--json"))
    flags = "--formula galler-gotaas --flow 4MLD --bod 140 --effluent 15 --depth 1.5m,2m --recirculation 1,2.5"
    stages = cli("design", *flags.split(), "--json").json["stages"]
    assert [row[f"stage {it} volume (m3)"] for it in "12"] == [it["volume_m3"] for it in stages]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("x,abc,140,15,1,6,2", "flow (mgd): 'abc' is not a number"),
        ("x,,140,15,1,6,2", "the flow is missing"),
        ("x,1,140,150,1,6,2", "must be below"),
        ('x,1,"1,400",15,1,6 furlongs/h,2', "not a unit of length"),
        ("x,0,75,140,15,1,6,2", "8 cells"),
    ],
)
def test_a_bad_row_gets_its_reason_and_the_rest_are_computed(row, reason, batch):
    done = batch(f"{CLEAN}{row}\n", "--formula", "nrc")
    rows = list(csv.DictReader(done.out.splitlines()))
    assert done.status == 2
    assert "row 4" in done.err
    assert [round(float(it["total volume (cu ft)"])) for it in rows[:2]] == TOTALS
    assert reason in rows[2]["error"]
    assert rows[2]["total volume (cu ft)"] == ""


@pytest.mark.parametrize(("number", "mark"), [("1.250", "comma"), ("1,250", "point")])
def test_an_ambiguous_number_is_refused_until_it_is_settled(number, mark, batch):
    text = "flow (m3/d);bod;effluent\n{};140;15\n"
    assert "ambiguous" in batch(text.format(number)).err
    settled, plain = (
        batch(text.format(number), "--decimal", mark, "--json"),
        batch(text.format(1250), "--json"),
    )
    assert settled.json["rows"][0][3:] == plain.json["rows"][0][3:]


def test_a_workbooks_percentages_and_uncalculated_formulas(batch):
    rows = [
        ["flow (mgd)", "bod", "efficiency (%)", "recirculation"],
        [0.75, 200, 0.9, 2],
        [0.75, 200, 90, 2],
        [1, 200, 90, "=1+1"],
    ]
    found = records(batch(workbook(rows, [("C2", "0%")]), "--json", "--formula", "nrc"))
    assert [it["total volume (cu ft)"] for it in found[:2]] == approx([153_067] * 2, abs=1)
    assert "'=1+1' is not a number" in found[2]["error"]


def test_a_merged_cell_holds_for_each_of_its_rows(batch):
    rows = [["flow", "bod", "effluent", "recirculation"], ["mgd"], [0.75, 200, 20, 2]]
    rows += [[0.75, 200, 20], [0.75, 200, 20]]
    done = batch(workbook(rows, merged=["D1:D2", "D3:D4"]), "--json", "--formula", "nrc")
    volumes = [round(it["total volume (cu ft)"]) for it in records(done)]
    assert volumes[:2] == [153_067] * 2
    assert volumes[2] > 300_000  # Its own cell is empty, so it has no recirculation.


def test_numbers_that_are_not_used_are_pointed_out(batch):
    done = batch("id,flow (mgd),bod,effluent,R,T (C),owner\n7,1,200,30,2,15 C,Ann\n")
    assert "the numbers under 'R' and 'T (C)' are not used" in done.err
    assert "not used" not in batch(batch(CLEAN).out).err


def test_a_fraction_under_a_percent_header_is_refused(batch):
    done = batch("flow (mgd),bod,efficiency (%)\n1,200,0.85\n1,200,0.85%\n", "--json")
    assert ["write 85 or 0.85%" in it["error"] for it in records(done)] == [True, False]


def test_a_ratio_that_may_be_a_decimal_is_pointed_out(batch, cli):
    flags = "--flow 4MLD --bod 200 --recirculation 1,5 --depth 2m"
    sized = cli("design", *flags.split(), "--effluent", 30)
    rated = cli("rate", *flags.split(), "--volume", "900m3")
    row = batch('flow (mgd),bod,effluent,recirculation\n1.5,200,30,"1,5"\n')
    assert all("for one, write 1.5" in each for each in (sized.err, rated.err, row.out))
    assert "write 1.5" not in cli("design", *flags.split(), "--effluent", 30, "--stages", 2).err


def test_text_stays_text(batch, tmp_path):
    text = CLEAN.replace("Café", "=1+1").replace("Example I", "007").replace("name", "@name")
    assert [row[0] for row in csv.reader(batch(text).out.splitlines())] == [
        "'@name",
        "'=1+1",
        "007",
    ]
    batch(text, "-o", tmp_path / "out.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [(it.value, it.data_type) for it in sheet["A"]] == [
        ("@name", "s"),
        ("=1+1", "s"),
        ("007", "s"),
    ]
    assert (sheet["B3"].value, round(sheet["H3"].value)) == (0.75, 153_067)


def test_a_semicolon_file_gets_decimal_commas_back(batch):
    assert ";153066," in batch(FORMS["semicolons"]).out


def test_a_misspelt_column_is_pointed_out(batch):
    assert (
        "'recirculaton' is kept but not used"
        in batch(CLEAN.replace("recirculation", "recirculaton")).err
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no header"),
        (CLEAN.splitlines()[0], "no rows"),
        (CLEAN.replace("effluent", "out"), "no effluent or efficiency column"),
        (CLEAN.replace("name", "Flow"), "both give the flow"),
        (CLEAN.replace("(mgd)", "(ft)"), "'ft' is not a unit that the flow"),
        (CLEAN.replace("Café", '"Café'), "quotation mark"),
        (b"PK\x03\x04junk", "not an xlsx workbook"),
        (b"\x00\x01\x02\x03", "binary"),
    ],
)
def test_a_bad_file_leaves_the_old_output_as_it_was(content, message, batch, tmp_path):
    output = tmp_path / "out.csv"
    output.write_text("precious")
    done = batch(content, "-o", output)
    assert (done.status, output.read_text()) == (2, "precious")
    assert message in done.err
    assert len(list(tmp_path.iterdir())) == 2


def test_the_input_is_never_overwritten(batch, tmp_path):
    (tmp_path / "link.csv").symlink_to(tmp_path / "plants.csv")
    assert "is the input file" in batch(CLEAN, "-o", tmp_path / "link.csv").err
    assert (tmp_path / "plants.csv").read_text() == CLEAN


def test_the_size_limit(batch, monkeypatch):
    monkeypatch.setattr(opening, "MAX_LINES", 2)
    assert "past the limit of 2" in batch(CLEAN).err


def test_rows_keep_their_order_across_chunks(batch):
    rows = "".join(f"{at},{1 + at % 2}\n" for at in range(1, 6001)).replace(",", ",140,15,")
    found = records(batch(f"flow (gpm),bod,effluent,stages\n{rows}", "--json", "--formula", "nrc"))
    assert [row["flow (gpm)"] for row in found] == [str(at) for at in range(1, 6001)]
    assert found[5999]["total volume (cu ft)"] == approx(3000 * found[1]["total volume (cu ft)"])

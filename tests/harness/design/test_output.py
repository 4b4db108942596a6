"""What ``batch`` writes keeps the user's labels, and never replaces what it should not."""

import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from harness import InputError
from harness.design import batch

HEADER, ROW = "Flow (mgd),BOD,Effluent,Depth (ft)", "1.50,140,30,6"
LABELS = ["1.1", "1.10", "007", "-0", "1e5", "P_x0041_", "_x005F_x0041_", "ax005F_b", "a\uffffb", "a\ufffeb", "#N/A", "=_x0041_ _x0042\uffff"]  # fmt: skip


@pytest.mark.parametrize("label", LABELS)
def test_a_label_goes_into_a_workbook_as_it_was(label, saved, tmp_path):
    first, second = tmp_path / "first.xlsx", tmp_path / "second.xlsx"
    batch(saved(f"Item,{HEADER},Lot\n{label},{ROW},{label}"), output=first, formula="nrc")
    batch(first, output=second, formula="nrc")
    stored = label.replace("\uffff", "_xFFFF_").replace("\ufffe", "_xFFFE_")  # XML holds neither.
    for path in first, second:
        _, row = openpyxl.load_workbook(path).active.values
        assert (row[0], row[1], str(row[5])) == (stored, 1.5, stored)
        assert batch(path, formula="nrc").rows[0][0] == label


def test_text_in_a_table_of_shared_strings_as_excel_stores_it():
    rows = batch(Path(__file__).parent / "samples/shared-strings.xlsx", formula="nrc").rows
    assert [row[0] for row in rows] == ["P_x0041_", "1.10", " a\r\nb ", "日本", "fn"]
    assert round(rows[0][5]) == 739  # The header's m³ has a raised 3.
    assert "'14¹' has a raised" in rows[4][-1]


def test_an_escaped_underscore_in_a_cell(xlsx, saved):
    book = xlsx([["Item", *HEADER.split(",")], ["P_x005F_x0041_", 1, 140, 30, 6]])
    assert batch(saved(book)).rows[0][0] == "P_x0041_"


def test_other_figures_stay_numbers_and_a_doubtful_one_stays_text(saved, tmp_path):
    batch(saved(f'{HEADER},Population\n2.500,"1,200",30,6,9000'), output=tmp_path / "out.xlsx")
    _, row = openpyxl.load_workbook(tmp_path / "out.xlsx").active.values
    assert row[:5] == ("2.500", 1200, 30, 6, 9000)


def test_a_row_too_wide_for_a_workbook(saved, tmp_path):
    with pytest.raises(InputError, match="16,384 columns"):
        batch(saved(f"{HEADER}\n{ROW}" + ",x" * 20_000), output=tmp_path / "out.xlsx")
    assert not (tmp_path / "out.xlsx").exists()


def test_a_write_protected_file_is_kept(saved, tmp_path):
    output = tmp_path / "out.csv"
    output.write_text("precious")
    output.chmod(0o444)
    with pytest.raises(InputError, match="write-protected"):
        batch(saved(f"{HEADER}\n{ROW}"), output=output)
    assert output.read_text() == "precious"


@pytest.mark.parametrize(
    "words",
    [
        "- -o saved <saved",
        "saved >>saved",
        "- <saved >>saved",
        "saved -o saved/",
        "saved -o no/../saved",
    ],
)
def test_the_input_is_kept_by_whatever_route_it_is_named(words, saved):
    path = saved(f"{HEADER}\n{ROW}")
    line = f"'{sys.executable}' -P -m harness batch {words}"
    done = subprocess.run(line, shell=True, cwd=path.parent, capture_output=True, text=True)
    assert (done.returncode, path.read_text()) == (2, f"{HEADER}\n{ROW}")
    assert "is the input file" in done.stderr

"""The port against what IBM's compiler printed, and against gfortran."""

import pytest

import golden
from harness.programs import program_of
from harness.running.engines import print_listing
from harness.verification.figures import read_figures
from harness.verification.listings import recorded_listing

RECORDED = {path.stem: path for path in sorted(golden.ROOT.glob("recordings/*/program*.cards"))}


def listing(name, engine):
    return print_listing(program_of(name), RECORDED[name].read_text().splitlines(), engine)


def test_all_the_recordings_are_here():
    folders = [path.parent.name for path in RECORDED.values()]
    assert [folders.count(each) for each in ("thesis", "edge", "ordinary", "mistaken", "long")] == [
        11,
        14,
        60,
        28,
        3,
    ]


@pytest.mark.parametrize("name", RECORDED)
def test_7040_prints_the_recording_byte_for_byte(name):
    assert listing(name, "7040") == recorded_listing(RECORDED[name].with_suffix(".lst"))


def test_only_the_librarys_messages_are_left_out_of_a_recording():
    listings = [path.with_suffix(".lst") for path in RECORDED.values()]
    cut = {
        it.stem: it.read_bytes().decode().count("\n") - recorded_listing(it).count("\n")
        for it in listings
    }
    assert {name: lines for name, lines in cut.items() if lines} == {
        "program1-e-exponent": 10,
        "program1-negative-flow": 21,
        "program2-negative-flow": 7,
        "program5-negative-flow": 7,
    }


@pytest.mark.fortran
@pytest.mark.parametrize("name", RECORDED)
def test_single_prints_the_fortrans_listing_byte_for_byte(name):
    assert listing(name, "single") == listing(name, "fortran")


@pytest.mark.parametrize(
    ("name", "variable", "in_double", "in_the_thesis"),
    [
        ("program5-table3", "VSS", "20517.670", "20517.655"),
        ("program5-table1", "VSS", "2448.496", "2448.494"),
        ("program4-table3", "VSS", "2412.471", "2412.470"),
        ("program2-table2", "VG2", "2488.972", "2488.971"),
    ],
)
def test_only_the_periods_arithmetic_gives_bakers_last_digits(
    name, variable, in_double, in_the_thesis
):
    found = [
        read_figures(program_of(name), listing(name, it))[variable] for it in ("double", "7040")
    ]
    assert list(map(str, found)) == [in_double, in_the_thesis]


@pytest.mark.parametrize(
    "name",
    [
        "program2-first-stage-zero",
        "program3-zero-trip-count",
        "program3-trailing-blanks",
        "program4-field-overflow",
    ],
)
def test_gfortrans_habits(name, file_regression):
    file_regression.check(listing(name, "single"), basename=name)


def test_a_bare_machine_reads_a_blank_card_as_the_7094_did():
    """The lines are from a recording that is not in golden/, since ``run`` skips a blank card."""
    lines = print_listing(program_of("program1"), [""], "7040").splitlines()
    assert lines[3] == "  -0.   -0.     -0.    -0.   -0.    -0.   -0."
    assert lines[9] == " AREA,THOUSAND SQ.FT.        -0.            -0.            -0."

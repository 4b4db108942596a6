"""The data agrees with the sources that it describes."""

import csv
import re

import pytest

import golden
from golden.checked_toml import parse
from golden.shapes import SHAPES
from harness import verify
from harness.layout import series
from harness.programs import all_programs
from legacy_fortran import source
from pyport.formulas import exponential


def statements(number):
    return [each.text for each in source.statements(source.source_text(number))]


@pytest.mark.parametrize(
    "repair", golden.load("ledger/repairs")["repair"], ids=lambda it: it["scan"]
)
def test_each_repair_stands_in_its_programs(repair):
    assert "Table" not in repair["grounds"]
    for number in repair["programs"]:
        assert any(repair["restored"] in text for text in statements(number))
        assert not any(repair["scan"] in text for text in statements(number))


@pytest.mark.parametrize("name", SHAPES)
def test_each_file_keeps_to_its_schema(name):
    """`golden.load` takes that for granted while the digests match."""
    assert parse(name, golden.read_text(f"{name}.toml"), SHAPES[name]) == golden.load(name)


def test_how_many_cells_stay_exact_without_each_repair(cli):
    repairs = cli("errata", "--json").json["repairs"]
    assert all(each["pages"] for each in repairs)
    assert {
        it["scan"]: it["exact_cells_without"] for it in repairs if "exact_cells_with" in it
    } == {
        "D**33": 79,
        "Q*100000.": 79,
        "**.8, on the denominator alone": 58,
        "1.+1*R1 and 1.+1*R2": 71,
        "(((1./P3F)-1.)*(1.-P2F)**2)": 74,
        "(1.-P2F)**.125": 74,
        "(1.-PTP)/(1.-P1F)*(1.-TP2)": 67,
    }


def test_each_misprint_has_its_page(cli):
    assert [it["page"] for it in cli("errata", "--json").json["misprints"]] == [107, 107, 109, 109]


def test_a_scans_reading_that_does_not_apply_is_refused_not_counted(alter_golden, cli):
    alter_golden("ledger/repairs.toml", '"d ** 0.33"', '"d ** 0.34"')
    done = cli("errata")
    assert done.status == 2
    assert "which the port of Program I does not contain" in done.err


@pytest.mark.parametrize("fault", golden.load("ledger/faults")["fault"], ids=lambda it: it["id"])
def test_each_fault_is_still_there_and_its_figures_are_the_products(fault, cli):
    for number in fault["programs"]:
        assert any(text.startswith(fault["statement"]) for text in statements(number))
    if "deck" in fault:
        done = cli("run", fault["deck"][7], fault["deck"])
        assert "warning" in done.err
        shown = done.out + done.err
        # The first figure is one that this deck prints, to the digits given.
        for figure in re.findall(r"\d+\.\d+", fault["evidence"])[:1]:
            places = len(figure.partition(".")[2])
            assert figure in [f"{float(it):.{places}f}" for it in re.findall(r"\d+\.\d+", shown)]


def test_every_variable_has_a_meaning_and_no_meaning_is_unused():
    described = {name for table in golden.load("variables").values() for name in table}
    assert described == {name for program in all_programs() for name in program.variables}


def test_every_verdict_in_the_ledger_is_about_a_real_figure():
    inexact = {cell.name for cell in verify(everything=True).cells if cell.verdict != "exact"}
    assert set(golden.load("ledger/verdicts")) == inexact


def test_frys_days_give_the_sums_that_he_printed():
    rows = list(
        csv.reader((golden.ROOT / "measurements/fry1960-daily.csv").read_text().splitlines())
    )
    days = [
        [(int(it[3]), int(it[4])) for it in rows[2:] if it[1] == load] for load in ("30.8", "60.0")
    ]
    printed = golden.load("printed/other-figures")["fry-example"]["given"]
    assert [sum(x * x for x, _ in each) for each in days] == printed["xx"]
    assert [sum(y * y for _, y in each) for each in days] == printed["yy"]
    assert [sum(y for _, y in each) for each in days] == [627, 1034]
    # His product for day 10 has 61 where his other columns have 65.
    slip = 81 * (65 - 61)
    assert [sum(x * y for x, y in each) for each in days] == [
        printed["xy"][0] + slip,
        printed["xy"][1],
    ]


def test_table_iiis_organic_loadings_from_the_stated_primary_removal():
    explained = [cell for cell in verify().cells if "42.3%" in (cell.note or "")]
    assert len(explained) == 6
    again = [cell.spelled(cell.computed["7040"] * 0.577 / 0.58) for cell in explained]
    for cell, figure in zip(explained, again, strict=True):
        assert f"nearer to each: {series(again)}." in cell.note
        printed = float(cell.printed)
        assert abs(float(figure) - printed) < abs(float(cell.rounded()) - printed)


def test_frys_table_x_at_other_loadings():
    notes = " ".join(each.get("note", "") for each in golden.load("ledger/verdicts").values())
    for loading in 17.5, 25:
        assert f"{100 * exponential.schulze(5, loading, k=0.943):.1f} at {loading} mgad" in notes

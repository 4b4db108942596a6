"""The inputs of Tables I to III, found afresh."""

import re

import pytest

import golden
from harness.inference import printed_tables, report
from harness.inference.tables import infer_tables


@pytest.fixture(scope="module")
def tables():
    return {each.table: each for each in infer_tables()}


def test_the_inputs(tables):
    assert {
        number: {it.variable: it.value for it in each.inputs} for number, each in tables.items()
    } == {
        "I": {"D1=D2": 4},
        "II": {"Q": 25.618, "R1": 0.5, "R2": 0.3, "EXPONENT": 0.5},
        "III": {"P1F": 0.42, "R1": 0.48, "R2": 0.29},
    }
    assert all(each.ok for each in tables.values())
    assert all(it.determined for each in tables.values() for it in each.inputs)


def test_only_table_i_has_no_figure_to_spare(tables):
    assert [(each.independent, each.spare) for each in tables.values()] == [(1, 0), (6, 2), (7, 4)]
    assert "Table I's evidence is the weakest" in report.strength(tables["I"])


def test_predictions_are_of_cells_that_the_fit_never_saw(tables):
    for table in tables.values():
        assert not {each.cell for each in table.predictions} & set(table.refitted_to)
    missed = [(it.printed, it.predicted) for it in tables["III"].predictions if not it.exact]
    assert missed == [("360,100", "360,800"), ("1,000", "1,001")]


def test_the_rivals(tables):
    assert {"R1=R2": 0.87057} in tables["I"].rivals
    assert tables["II"].rivals == ()
    (rival,) = tables["III"].rivals
    assert rival["BODR"] * (1 - 0.423) == pytest.approx(302 * (1 - 0.42), rel=1e-6)
    assert [step for step, fits in tables["III"].steps.items() if fits] == [0.01]


def test_the_text(tables, file_regression):
    text = report.tables_as_text(list(tables.values()))
    assert max(map(len, text.splitlines())) <= 80
    # The last digits of an interval or an odd rival depend on the solver's path.
    file_regression.check(re.sub(r" +\S+\d to \d\S+|\d+\.\d{5,}", " ...", text))


def test_the_inferred_decks_are_only_compared(alter_golden, cli):
    deck = golden.decks()["program3-table1-depth4"].relative_to(golden.ROOT)
    alter_golden(deck, "    4.    4.", "    5.    5.")
    done = cli("infer", "i", "--json")
    (table,) = done.json["tables"]
    assert (done.status, table["inputs"][0]["value"], table["agrees"]) == (1, 4, False)


def test_our_decks_are_read_only_after_every_search(monkeypatch):
    read, job_of = [], printed_tables.job_of
    monkeypatch.setattr(printed_tables, "job_of", lambda deck: read.append(deck) or job_of(deck))
    infer_tables(["I", "I"])
    assert [deck.endswith("-stated") for deck in read] == [True] * 6 + [False] * 6


def test_only_the_faulty_loadings_are_left_out(tables):
    assert "galler-gotaas, total organic loading" in tables["III"].fitted
    assert sum("loading" in name for name in tables["III"].left_out) == 4


def test_the_answer_comes_from_the_printed_cells(alter_golden, cli):
    alter_golden("printed/tables.toml", '"18,269", ".44"', '"18,269", ".14"')
    done = cli("infer", 1)
    assert done.status == 1
    assert "NOTHING FITS" in done.out

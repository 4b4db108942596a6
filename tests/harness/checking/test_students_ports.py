"""Kinds of port that students write, each made here from ours, and the verdict that each is due."""

import pytest

from harness.checking.departures import changed_port
from harness.checking.expected import record
from harness.checking.judge_port import judge_port
from harness.checking.port_run import Outcome
from harness.programs import get_program


def judged(number, changes=(), write=str):
    """The verdict on our port with these changes, printing ``write`` of its list of values."""
    port = changed_port(get_program(number), changes)

    def run(deck):
        try:
            values = [each.value for each in record(port, deck.splitlines()).numbers]
        except ValueError as error:  # The judge also tries cards that are out of their columns.
            return Outcome("exited", 1, "", str(error))
        return Outcome("exited", 0, write(values), "")

    return judge_port(number, run)


def formula_by_formula(values):
    """Program I prints 8 inputs for a data set, then 5 rows with a column for each formula."""
    sets = [values[at : at + 23] for at in range(0, len(values), 23)]
    return str([[each[:8], each[8::3], each[9::3], each[10::3]] for each in sets])


@pytest.mark.parametrize(
    ("number", "change", "deck", "words"),
    [
        (2, ("(1.0 - p3f) * r2", "(1.0 - p3f) * r1"), "program2-table2", "VG2 should be 2488.972"),
        (2, ("do(1, n1)", "do(1, n1) if n1 > 1 else ()"), "program2-table2", "A row is missing"),
        (2, ("not p2[i] <= 0.0", "p2[i] != 0.0"), "first-stage-negative-1", "VNRC1 should be 0."),
        (5, ("9999999.0", "999999.0"), "huge-first-total-1", "AP2 should be"),
        (4, ("p3f = tp3", "p3f = abs(tp3)"), "negative-efficiency-1", "P3F should be -"),
    ],
)
def test_a_slip_fails_and_is_given_no_cause(number, change, deck, words):
    failures = judged(number, [change]).failures
    assert {each.cause for each in failures} == {None}
    assert failures[0].name == deck
    assert failures[0].message.startswith(words)


@pytest.mark.parametrize(
    ("number", "change", "sets"),
    [
        (4, ("(1.0 - tp2) * f2", "(1.0 - tp2) * f1"), ["TV1", "TV2", "TVT"]),
        (3, ("tv1 + tv2", "tv1 + 2 * tv2"), ["TV1", "TV2", "TVT"]),
        (5, ("tv1 + tv2", "tv1 + 2 * tv2"), ["TV1", "TV2", "TVT"]),
        (4, ("ap2 = tp2", "ap2 = tp2 + dp2f"), ["AP2", "TP2"]),
        (4, ("tp2 + dp2f", "round(tp2 + dp2f, 2)"), ["AP2", "TP2"]),
    ],
)
def test_a_wrong_best_step_points_at_the_volumes_unless_the_counter_is_wrong(number, change, sets):
    failure = next(it for it in judged(number, [change]).failures if it.variable == "AP2")
    assert [each.names[0] for each in failure.statements] == sets


@pytest.mark.parametrize(
    ("change", "background"),
    [
        (("do(1, np2f)", "do(1, np2f + 1)"), "takes all of its NP2F steps"),
        (("9999999.0", "999999.0"), "just under the 9999999"),
        (("not tvt - tv <= 0.0", "tp3 < 0 or tvt > tv"), None),
        (("tp2 + dp2f", "round(tp2 + dp2f, 2)"), None),
        (("tp2 = p2f", "tp2 = min(p2f, 0.95)"), None),
    ],
)
def test_a_deck_is_described_only_where_that_may_matter(change, background):
    hint = judged(4, [change]).failures[0].hint
    assert ("As background" in hint) == bool(background)
    assert background is None or background in hint.partition("As background")[2]


@pytest.mark.parametrize("further", ["NaN " * 23, "0.000 0.000 0.000"])
def test_what_is_printed_for_an_empty_last_line_fails(further):
    failure = judged(1, write=lambda values: f"{values}\n{further}").failures[0]
    assert (failure.problem, failure.line, failure.cause) == ("extra-numbers", 2, None)


@pytest.mark.parametrize("marks", [".,", "\u202f,", "\u00a0,", "\u2019.", ",."])
def test_results_may_be_grouped_as_in_any_country_while_the_inputs_are_not(marks):
    def write(values):
        local = str.maketrans(",.", marks)
        return "\n".join(
            str(value) if at % 23 < 8 else f"{value:,.3f}".translate(local)
            for at, value in enumerate(values)
        )

    assert judged(1, write=write).ok


def test_a_port_that_prints_formula_by_formula_is_given_the_order():
    failures = judged(1, write=formula_by_formula).failures
    assert {(each.cause, each.statements) for each in failures} == {("wrong-order", ())}
    assert "VNRC VECK VG; ANRC AECK AG" in failures[0].hint


def test_a_percentage_is_a_matter_of_format():
    failures = judged(4, [("FORMAT_280, ap2,", "FORMAT_280, 100 * ap2,")]).failures
    assert {(each.cause, each.statements) for each in failures} == {("number-format", ())}
    assert "Print it as a fraction" in failures[0].hint

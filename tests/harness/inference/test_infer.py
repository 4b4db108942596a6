"""``infer`` on decks whose true inputs it is not told."""

import random
import re

import pytest

from harness import punch, run
from harness.inference.decks import infer
from harness.programs import get_program
from pyport.machine.printer import period_text

PLANT = {"BODR": 200, "Q": 1, "BODE": 15, "R1": 1, "R2": 1, "P1F": 0.3, "P2F": 0.5, "DP2F": 0.01, "D1": 6, "D2": 6, "DBODE": 5, "NBODE": 1, "NP2F": 40}  # fmt: skip
STARTS = {
    1: {"BODR": 200, "BODE": 20, "Q": 0.75, "R": 2, "P1F": 0, "D": 8, "T": 20},
    2: {
        "P3": 60,
        "DP3": 5,
        "P2": 60,
        "DP2": 5,
        "N1": 1,
        "N2": 1,
        "R1": 0,
        "R2": 0,
        "D1": 6,
        "D2": 6,
        "T": 20,
        "Q": 1,
        "BOD": 100,
    },
    3: PLANT,
    4: PLANT,
    5: PLANT,
}


def deck(number, **changes):
    return punch(number, STARTS[number] | changes)


def printed(number, cards, names):
    """``NAME=figure`` for each name, as the listing has it. ``VT[2]`` is the second result's."""
    results = [result for each in run(number, cards).data_sets for result in each.results]
    writes = get_program(number).writes.values()
    fields = {name: field for write in writes for name, field in write.fields.items()}
    figures = []
    for name in names.split():
        variable, _, index = name.rstrip("]").partition("[")
        value = results[int(index or 1) - 1][variable]
        figures.append(f"{name}={period_text(value, fields[variable].decimals).strip()}")
    return figures


def recover(number, truth, names, **start):
    match = printed(number, deck(number, **start | truth), names)
    found = infer(number, deck(number, **start), free=list(truth), match=match)
    assert found.ok
    assert printed(number, found.deck, names) == match
    for each in found.inputs:
        assert each.low <= truth[each.variable] <= each.high
    return found


@pytest.mark.parametrize(
    ("number", "free", "names"),
    [
        (1, "Q R T", "VNRC VECK VG"),
        (2, "Q R1 R2 BOD", "VNRC1 VNRC2 VE1 VE2 VG1 VG2"),
        (3, "D1 BODE", "VSS V1 V2 P3F"),
        (4, "R1 R2 P1F", "VSS V1 V2 PTF"),
        (5, "Q R2", "VSS V1 V2"),
    ],
)
def test_seeded_inputs_are_recovered(number, free, names):
    seeded = random.Random(number)
    ranges = {"Q": (0.5, 20), "R": (0, 3), "T": (10, 28), "BOD": (90, 250), "D": (4, 9), "BODE": (12, 30), "P1F": (0.2, 0.4)}  # fmt: skip
    truth = {name: round(seeded.uniform(*ranges[name.rstrip("12")]), 2) for name in free.split()}
    found = recover(number, truth, names)
    assert {each.variable: each.value for each in found.inputs} == truth
    assert all(each.determined for each in found.inputs)


def test_an_interval_ends_where_the_listing_changes():
    match = printed(2, deck(2, Q=3.21), "VNRC1 VE2")
    (flow,) = infer(2, deck(2), free=["Q"], match=match).inputs
    step = (flow.high - flow.low) / 50
    for value, fits in (
        (flow.low - step, False),
        (flow.low + step, True),
        (flow.high - step, True),
        (flow.high + step, False),
    ):
        assert (printed(2, deck(2, Q=f"{value:.8f}"), "VNRC1 VE2") == match) is fits


def test_an_interval_allows_for_the_other_free_inputs():
    flow, _ = recover(1, {"Q": 2.5, "BODR": 260}, "VNRC VECK").inputs
    # Eckenfelder ignores the BOD at a given efficiency, and here the efficiency moves with it.
    assert flow.low < flow.alone[0] <= 2.5 <= flow.alone[1] < flow.high


def test_a_figure_stands_for_all_that_prints_as_it_is_typed():
    exact = run(1, deck(1)).data_sets[0].results[0]["VNRC"] / 0.75
    for typed, low, high in ("153", 152.5, 153.5), ("153.10", 153.095, 153.105):
        (flow,) = infer(1, deck(1), free=["q"], match=[f"vnrc={typed}"]).inputs
        assert (flow.low, flow.high) == pytest.approx((low / exact, high / exact), rel=1e-6)


def test_a_combination_is_named():
    found = recover(4, {"BODR": 302, "P1F": 0.42}, "VSS V1 V2")
    assert [each.status for each in found.inputs] == ["combination", "combination"]
    assert found.combinations[0].products == ("BODR * (1 - P1F) = 175.16",)


def test_an_input_that_no_figure_depends_on_keeps_its_value():
    flow, depth = recover(4, {"Q": 2.5, "D1": 9}, "VT").inputs
    assert (flow.value, flow.determined) == (2.5, True)
    assert (depth.value, depth.status, depth.determined) == (6, "no effect", False)


def test_nrcs_two_ratios_are_rivals():
    """F is the same for R and 81 / (1 + R) - 1."""
    found = recover(1, {"R": 5}, "VNRC")
    assert (found.inputs[0].value, found.inputs[0].status) == (5, "rivals")
    assert found.rivals == ({"R": 12.5},)
    assert infer(1, deck(1), free=["R=0:8"], match=printed(1, deck(1, R=5), "VNRC")).inputs[0].determined  # fmt: skip


def test_a_count_is_found_where_it_cut_the_search_short():
    flow, steps = recover(3, {"Q": 1.7, "NP2F": 12}, "VSS VT").inputs
    assert (flow.value, steps.value, steps.low, steps.high, steps.determined) == (1.7, 12, 12, 12, True)  # fmt: skip


def test_a_count_may_have_only_a_least_value():
    (steps,) = recover(4, {"NP2F": 40}, "AP2", NP2F=5).inputs
    assert (steps.low, steps.high, steps.determined) == (24, steps.searched[1], False)


def test_later_results():
    assert recover(4, {"DBODE": 7.5}, "VT[3]", NBODE=3).inputs[0].value == 7.5
    assert recover(2, {"N2": 4}, "P2[5] P3[5] VE2[5]", N1=3).inputs[0].value == 4


def test_one_data_set_of_several():
    start, truth = deck(1) + deck(1, R=1), deck(1) + deck(1, R=1, Q=4.2)
    found = infer(1, start, free=["Q[2]"], match=printed(1, truth, "VNRC VNRC[2]"))
    assert found.deck == truth
    assert "we took the first" in found.notes[0]
    shared = infer(1, start, free=["Q"], match=printed(1, truth, "VNRC VNRC[2]"))
    assert not shared.ok
    assert "one value in all 2 data sets" in shared.notes[0]


def test_an_answer_too_long_for_its_columns_says_so():
    found = infer(1, deck(1), free=["D"], match=["VG=300.000"])
    assert (found.ok, found.deck) == (True, None)
    assert "more digits than the cards have columns" in found.notes[0]


def test_the_json(cli):
    words = "infer 2 program2-table2-stated --free Q,R1,R2 --match VNRC1=40.843 --match VNRC2=1,155.292,VE2=1172.979 --json"
    done = cli(*words.split())
    assert (done.status, done.json["ok"]) == (0, True)
    assert [(it["variable"], it["value"], it["determined"]) for it in done.json["inputs"]] == [
        ("Q", 25.618, True),
        ("R1", 0.5, True),
        ("R2", 0.3, True),
    ]
    assert all(it["low"] < it["value"] < it["high"] for it in done.json["inputs"])


def test_the_text(cli, file_regression):
    words = "infer 3 program3-table1 --free D1,D2,NP2F --match V1=20.043 V2=18.269 AP2=.81"
    # The last digits of an interval depend on the solver's path.
    file_regression.check(re.sub(r"(\.\d{4})\d+", r"\1", cli(*words.split()).out))


def test_a_tables_cubic_feet_are_met_with_the_listings_unit():
    found = infer(1, deck(1), free=["R"], match=["VNRC=153067"])
    assert not found.ok
    assert "1000 cu ft for VNRC" in found.notes[-1]


def test_a_product_is_given_no_more_digits_than_are_known():
    found = recover(2, {"Q": 12.6, "BOD": 251}, "VNRC1 VNRC2")
    assert found.combinations[0].products == ("Q * BOD = 3,162.6",)


def test_nothing_fits(cli):
    words = "infer 1 program1-examples --free Q --match DTRG=0.0"
    done = cli(*words.split())
    assert done.status == 1
    assert "NOTHING FITS" in done.out
    assert "We searched Q from 0.001 to 10000" in done.prose
    report = cli(*words.split(), "--json").json
    assert (report["ok"], report["inputs"], report["deck"]) == (False, [], None)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("IV", "no Table IV"),
        ("2 --free Q", "need a program and a deck"),
        ("1 program1-examples --match VG=1", "at least one input to free"),
        ("1 program1-examples --free Q", "at least one figure"),
        ("1 program1-examples --free R1 --match VG=1", "reads no R1"),
        ("1 program1-examples --free Q,q --match VG=1", "freed twice"),
        ("1 program1-examples --free Q[2] --match VG=1", "only 1 data set"),
        ("1 program1-examples --free Q[0] --match VG=1", "from 1 up"),
        ("1 program1-examples --free Q=5 --match VG=1", "two numbers"),
        ("1 program1-examples --free Q=5:1 --match VG=1", "lower number to a higher"),
        ("1 program1-examples --free P1F=0:1 --match VG=1", "must lie below 1"),
        ("2 program2-table2 --free N1=1:50 --match VG1=1", "from 1 to 49"),
        ("1 program1-examples --free Q --match VT=1", "prints no VT"),
        ("1 program1-examples --free Q --match VG", "not NAME=FIGURE"),
        ("1 program1-examples --free Q --match VG=nan", "not a number"),
        ("1 program1-examples --free Q --match VG=1,250", "ambiguous"),
        ("1 program1-examples --free Q --match VG=1e5", "write the figure out"),
        ("1 program1-examples --free Q --match VG=1 VG[1]=2", "matched twice"),
        ("1 program1-examples --free Q --match VG[2]=1", "prints VG 1 time"),
        ("3 program3-second-card-missing --free Q --match VT=1", "second card"),
    ],
)
def test_bad_input(words, message, cli):
    done = cli("infer", *words.split())
    assert (done.status, done.out) == (2, "")
    assert message in done.err


def test_a_figure_past_the_limit_is_refused(cli, tmp_path):
    path = tmp_path / "long.cards"
    path.write_text(deck(4, NBODE=500, DBODE=0))
    done = cli("infer", 4, path, "--free", "Q", "--match", "VT[400]=1")
    assert done.status == 2
    assert "limit of 2,000 loop passes" in done.err

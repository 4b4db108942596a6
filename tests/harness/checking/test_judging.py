"""The judge by itself, as the browser runs it: what it says of each kind of port."""

import json
import math
import pickle
import random
import subprocess
import sys
from functools import cache

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from harness.checking.advice import Advice
from harness.checking.decks import SEED, check_decks
from harness.checking.departures import (
    LATE_LOADINGS,
    changed_port,
    departed_port,
    known_departures,
    mend_of,
)
from harness.checking.expected import record
from harness.checking.judge_port import judge_port
from harness.checking.mend_rule import mended_decks
from harness.checking.pass_rule import rows
from harness.checking.port_run import Outcome
from harness.checking.report import check_json
from harness.cli.common import to_json
from harness.programs import all_programs, get_program
from harness.running.engines import print_listing

LOADINGS = ["QAG1", "QAG2", "WVG1", "WVG2"]
PRINTED_BY_IV = [*get_program(4).inputs, "VSS", "AP2", "P3F", "PTF", "V1", "V2", "VT"]
PIECES = st.one_of(
    st.sampled_from([*"0123456789.,-+eEdD*%' \n\r\0\f\u0663\u00b2\u221e", "inf", "NaN", " x 10^"]),
    st.sampled_from(["9" * 20, "0" * 199, "e308", "e-400", "*****", "\x1b[", "1,000", "0.860"]),
    st.floats().map(repr),
    st.text(max_size=3),
)
WITHOUT_HEAVY_MODULES = """
import sys
sys.modules.update(numpy=None, subprocess=None)
from harness.checking.judge_port import judge_port
from harness.checking.port_run import Outcome
print(judge_port(1, lambda deck: Outcome("exited", 0, deck, "")))
"""


def judged(number, write):
    """The verdict on a port that prints ``write`` of each deck's right numbers."""
    decks = {deck.text: deck for deck in check_decks(get_program(number))}

    def run(text):
        return Outcome("exited", 0, write(decks[text].numbers) if text in decks else "", "")

    return judge_port(number, run)


def plainly(numbers, **changes):
    """A title, and a line for each row. A change turns a variable's value into its text."""
    lines = [
        " ".join(changes.get(each.variable, repr)(each.value) for each in row)
        for row in rows(numbers)
    ]
    return "\n".join(["Filter 1 and Filter 2, after Baker (1967), v1.0", *lines, ""])


def without(*variables):
    return lambda numbers: plainly(
        [each for each in numbers if each.is_echo or each.variable not in variables]
    )


def by_name(numbers):
    return plainly(sorted(numbers, key=lambda each: (each.data_set, each.variable)))


def percent(value):
    return f"{100 * value:.1f}%"


def doubled(value):
    return repr(2 * value)


@cache
def judged_with(number, departure, mended=None):
    program = get_program(number)
    port = departed_port(program, (departure,) if departure else ())

    def run(deck):
        return Outcome("exited", 0, print_listing(program, deck.splitlines(), "double", port), "")

    return judge_port(number, run, mended=mended)


def test_the_judge_and_its_report_need_neither_numpy_nor_subprocess():
    words = [sys.executable, "-Pc", WITHOUT_HEAVY_MODULES]
    assert "FAILED" in subprocess.run(words, capture_output=True, text=True, check=True).stdout


DEPARTURES = {
    departure.entry.get("id") or departure.entry["scan"]: (program.number, departure)
    for program in all_programs()
    for departure in known_departures(program)
}


@pytest.mark.parametrize("name", DEPARTURES)
def test_each_known_departure_is_named(name):
    number, departure = DEPARTURES[name]
    failures = judged_with(number, departure).failures
    assert {each.cause for each in failures} == {departure.cause}
    assert departure.entry.get("symptom", name) in failures[0].hint
    assert "after 1 change." in failures[0].hint


def test_a_fault_that_is_to_be_mended_fails_until_it_is():
    fault = "loadings-one-step-late"
    assert judged_with(*DEPARTURES[fault], fault).ok
    failure = judged_with(5, None, fault).failures[0]
    assert (failure.variable, failure.cause) == ("QAG1", None)
    assert "not yet mended" in failure.hint


def judged_as_mended(write):
    """The verdict on a Program V that prints ``write`` of its right numbers and of Baker's."""
    program = get_program(5)
    bakers = {deck.text: deck.numbers for deck in check_decks(program, SEED)}
    decks = mended_decks(program, mend_of(program, LATE_LOADINGS), check_decks(program, SEED))
    outputs = {deck.text: write(deck.numbers, bakers[deck.text]) for deck in decks}
    return judge_port(
        5, lambda it: Outcome("exited", 0, outputs.get(it, ""), ""), mended=LATE_LOADINGS
    )


def beside(names, form="{:.3f}", when=lambda numbers: True):
    def write(right, bakers):
        late = [form.format(each.value) for each in bakers if each.variable in names]
        return plainly(right) + " ".join(late[: len(names)]) * when(right)

    return write


@pytest.mark.parametrize(
    ("names", "how"),
    [
        (LOADINGS, {}),
        (LOADINGS, {"when": lambda numbers: numbers[2].value == 15}),  # On Table I's deck alone.
        (["WVG2"], {"when": lambda numbers: numbers[2].value == 15}),
        (["QAG2"], {}),
        (["QAG2"], {"form": "{:.2g}"}),
        (["WVG1"], {"form": "{:,.1f}"}),
        (["QAG1", "QAG2"], {"form": "{:.3g}"}),
    ],
)
def test_a_late_loading_beside_the_right_one_fails_and_is_named(names, how):
    verdict = judged_as_mended(beside(names, **how))
    assert [each for each in LOADINGS if f"{each} (" in verdict.failures[0].message] == names
    assert [each for each in LOADINGS if each not in verdict.right_variables] == names
    assert verdict.failures[0].message.startswith(f"The port printed the right {names[0]}")


def test_half_a_mend_is_told_which_half_is_left():
    def write(right, bakers):
        return plainly(
            [b if "QAG" in b.variable else r for r, b in zip(right, bakers, strict=True)]
        )

    assert "QAG1 (Q/A) and QAG2 (Q/A) for the step" in judged_as_mended(write).failures[0].message


def test_the_loadings_of_the_step_before_the_best_are_not_called_late():
    saved = "ap2 = tp2; kept = locals().get('kept', [])[:i - 1] + [(qag1, qag2, wvg1, wvg2)]"
    changes = [("vt, qag1, qag2, wvg1, wvg2", "vt, *kept[-2:][0]"), ("ap2 = tp2", saved)]
    port = changed_port(get_program(5), changes)

    def write(right, bakers):
        [deck] = [it for it in check_decks(get_program(5), SEED) if it.numbers is bakers]
        return str([each.value for each in record(port, deck.cards).numbers])

    failure = judged_as_mended(write).failures[0]
    assert (failure.variable, "refused" in failure.message) == ("QAG1", False)


@pytest.mark.parametrize("form", ["{:.0f}", "{:.2g}", "{:.3f}"])
def test_numbers_of_a_mends_own_are_not_taken_for_late_loadings(form):
    dice = random.Random(form)

    def beside_another(value):  # Of the loading's size, so that some do match by chance.
        return f"{value:.4f} {form.format(1 + value * 3 ** dice.uniform(-1, 1))}"

    assert judged_as_mended(
        lambda right, _: plainly(right, **dict.fromkeys(LOADINGS, beside_another))
    ).ok


def test_a_mend_may_say_that_no_loading_has_changed():
    assert judged_as_mended(lambda right, _: plainly(right) + "+0.0% +0.0% +0.0% +0.0%").ok


def test_a_mend_may_print_its_loadings_in_other_units_too():
    def write(right, bakers):
        return plainly(right, **dict.fromkeys(LOADINGS, lambda v: f"{v:.4f} ({v * 1.602:.2f})"))

    assert judged_as_mended(write).ok


@pytest.mark.parametrize(
    ("write", "wrong"),
    [
        (plainly, ""),
        (lambda it: plainly(it, V2=doubled, VT=doubled), "V2 VT"),
        (lambda it: plainly(it, V2=doubled).replace(".", ","), "V2"),
        (lambda it: plainly(it, D1=lambda v: ""), "D1"),
        (lambda it: plainly(it, R2=doubled), "R2"),
        (lambda it: plainly(it, AP2=percent), "AP2"),
        (lambda it: plainly(it, VSS=lambda v: repr(v * (1 + (v > 5000)))), "VSS"),
        (lambda it: plainly([*it[:-3], it[-2], it[-3], it[-1]]), "V1 V2"),
        (lambda it: plainly([*it[:-6], *it[-3:], *it[-6:-3]]), "AP2 P3F PTF V1 V2 VT"),
        (lambda it: plainly([*it[:-7], *it[-6:], it[-7]]), "VSS"),
        (
            lambda it: plainly([each for each in it if each.is_echo]),
            "BODE VSS AP2 P3F PTF V1 V2 VT",
        ),
        (lambda it: "", " ".join(PRINTED_BY_IV)),
    ],
)
def test_the_right_variables_are_those_right_on_every_deck(write, wrong):
    right = [each for each in PRINTED_BY_IV if each not in wrong.split()]
    assert judged(4, write).right_variables == right


def test_a_check_that_ends_early_lists_no_variable_as_right():
    outputs = {deck.text: plainly(deck.numbers) for deck in check_decks(get_program(4), SEED)[:5]}
    verdict = judge_port(
        4, lambda it: Outcome("exited" if it in outputs else "timeout", 0, outputs.get(it, ""), "")
    )
    assert (verdict.decks, verdict.decks_passed, verdict.right_variables) == (6, 5, [])


def test_a_flood_of_output_ends_a_check_only_at_a_deck_that_fails():
    padding = "." * 20_000
    assert judged(4, lambda it: plainly(it) + padding).decks_passed == 34
    verdict = judged(4, lambda it: plainly(it, VT=doubled) + padding)
    assert (verdict.decks, verdict.decks_passed, verdict.right_variables) == (15, 0, [])


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.lists(PIECES, max_size=30), st.integers(0, 200), st.booleans(), st.booleans())
@example(["0e99999999999999999999"], 0, False, False)
@example(["0e-99999999999999999999 .", "0" * 400], 120, True, False)
def test_no_output_ends_in_a_traceback(pieces, place, mended, listing):
    decks = check_decks(get_program(5), SEED)[:2]
    right = plainly(decks[0].numbers)
    outcome = Outcome("exited", 0, right[:place] + "".join(pieces) + right[place + 5 :], "")
    verdict = judge_port(
        5,
        lambda it: outcome,
        decks=decks,
        listing=listing and not mended,
        mended=LATE_LOADINGS if mended else None,
    )
    assert "FAILED" in str(verdict)
    assert json.loads(to_json(check_json(verdict)))["ok"] is False


def test_a_departure_that_explains_all_decks_but_one_is_not_named():
    program = get_program(1)
    port, last = (
        departed_port(program, known_departures(program)[:1]),
        check_decks(program)[-1].text,
    )

    def run(deck):
        values = [each.value for each in record(port, deck.splitlines()).numbers]
        values[-1] *= 1.01 if deck == last else 1
        return Outcome("exited", 0, str(values), "")

    failures = judge_port(1, run).failures
    assert (failures[0].variable, {each.cause for each in failures}) == ("DTRG", {None})


@pytest.mark.parametrize(
    ("number", "write", "cause", "words"),
    [
        (1, by_name, "wrong-order", "VNRC VECK VG; ANRC AECK AG"),
        (4, lambda it: plainly([*it[:-3], it[-2], it[-3], it[-1]]), "wrong-order", "which is V2"),
        (4, lambda it: plainly(sorted(it, key=lambda n: n.is_echo)), "wrong-order", "BODR belongs"),
        (4, lambda it: plainly(it, AP2=percent), "number-format", "printed 78.0%"),
        (3, lambda it: plainly(it, PTF=lambda v: repr(100 * v)), "number-format", "as a fraction"),
        (4, lambda it: plainly(it, V1="{:.1f}".format), "number-format", "at least 3 decimals"),
        (
            3,
            lambda it: plainly(it, P3F=lambda v: f"{v:.1f}").replace(".", ","),
            "number-format",
            "0,4",
        ),
        (1, lambda it: plainly(it, QAG="{:,.0f}".format), "number-format", "Print more digits"),
    ],
)
def test_right_numbers_are_not_blamed_on_a_formula(number, write, cause, words):
    verdict = judged(number, write)
    assert {each.cause for each in verdict.failures} == {cause}
    assert not any(each.statements for each in verdict.failures)
    assert words in " ".join(str(verdict).split())


@pytest.mark.parametrize(
    ("write", "problem", "words"),
    [
        (lambda it: plainly(it, V1=doubled), "wrong-number", "V1 should be 3.088, and the port"),
        (lambda it: plainly(it, V2=lambda v: "0"), "wrong-number", "3.863, and the port printed 0"),
        (lambda it: plainly(it, VT=lambda v: "inf"), "wrong-number", "the port printed inf"),
        (lambda it: plainly(it, AP2=percent, VT=doubled), "wrong-number", "VT should be 6.951"),
        (lambda it: plainly(it[::-1], VT=doubled), "missing-number", "VT should be 6.951"),
        (lambda it: plainly(it, AP2=lambda v: "0.92", P3F=doubled), "wrong-number", "printed 0.92"),
        (without("V2"), "missing-number", "V2 should be 3.863, and the port did not print"),
        (lambda it: plainly(it, NBODE=lambda v: ""), "missing-number", "NBODE should be 1"),
        (without("BODE"), "missing-number", "A row is missing after line 3"),
        (without("AP2", "P3F", "PTF"), "missing-number", "the one with AP2=0.7800, P3F"),
        (lambda it: plainly(it[13:]), "missing-number", "the one with BODR=100.0"),
        (lambda it: plainly(it + it[-8:]), "extra-numbers", "further row or data set, from line 8"),
        (lambda it: plainly(it) + plainly(it[-3:]), "extra-numbers", "from line 9 on"),
        (lambda it: plainly(it + it[:8]), "extra-numbers", "from line 8 on"),
        (lambda it: plainly(it) + "0 0 0", "extra-numbers", "further row"),
        (lambda it: plainly(it) + "V1=NaN V2=NaN VT=null", "extra-numbers", "further row"),
        (lambda it: "0.0 0.0 0.0\n" + plainly(it), "extra-numbers", "from line 1 on"),
        (lambda it: "1.5 " * 21 + plainly(it), "extra-numbers", "from line 1 on"),
    ],
)
def test_a_failure_with_no_known_cause_says_only_what_was_seen(write, problem, words):
    verdict = judged(4, write)
    assert {each.cause for each in verdict.failures} == {None}
    assert verdict.failures[0].problem == problem
    assert words in verdict.failures[0].message
    assert "AP2 P3F PTF; V1 V2 VT" in " ".join(str(verdict).split())


def test_a_number_that_is_off_in_its_last_place_is_wrong_and_not_short_of_digits():
    verdict = judged(1, lambda it: plainly(it, DTRECK=lambda v: f"{v - 0.04:.1f}"))
    assert {(each.variable, each.cause) for each in verdict.failures} == {("DTRECK", None)}


def test_a_missing_result_is_found_among_others_that_share_its_first_stage():
    def write(numbers):
        return plainly([each for each in numbers if each.row not in (2, 3, 4)])

    for failure in judged(2, write).failures:
        assert failure.message.startswith("A row is missing"), failure.name
        assert (failure.variable, failure.statements) == ("P2", ())


def test_a_banner_of_asterisks_does_not_make_a_zero_volume_the_scans():
    """The scan's D**33 prints these zeros too, beside loadings that overflow their fields."""
    zeros = dict.fromkeys(["VECK", "AECK", "DTRECK"], lambda v: "0.000")
    blanks = dict.fromkeys(["WVECK", "QAECK"], lambda v: "inf")
    verdict = judged(1, lambda it: "***** FILTERS *****\n" + plainly(it, **zeros, **blanks))
    assert {each.cause for each in verdict.failures} == {None}


def test_a_wrong_zero_is_not_excused_by_a_zero_elsewhere():
    def write(numbers):
        unguarded = dict.fromkeys(["VNRC1", "WVG1"], lambda v: repr(v or 1.75))
        return "set 0\n" + plainly(numbers, **unguarded).replace("\n", "\n[0][0] ")

    failure = judged(2, write).failures[0]
    assert (failure.variable, failure.got, failure.cause) == ("VNRC1", 1.75, None)


def test_a_nan_is_not_taken_for_a_zero_out_of_order():
    def write(numbers):
        return "set 0, i 0\n" + plainly(numbers, QAE1=lambda v: "NaN" if math.isinf(v) else repr(v))

    failure = judged(2, write).failures[0]
    assert (failure.variable, failure.cause, failure.problem) == ("QAE1", None, "wrong-number")


@pytest.mark.parametrize(
    "write",
    [
        lambda it: "set 0, i=0, j=0\n" + plainly(it),
        lambda it: plainly(it[:13]) + plainly(it),
        lambda it: plainly(it) + "In m3: " + " ".join(f"{n.value * 28.317}" for n in it[-3:]),
    ],
    ids=["indices", "a second echo", "other units"],
)
def test_other_numbers_are_the_ports_own_affair(write):
    assert judged(4, write).ok


@pytest.mark.parametrize(
    ("outcome", "words"),
    [
        (Outcome("timeout", -9, "", ""), "every loop in it must end.\n"),
        (Outcome("exited", 1, "", "NameError"), "Press Run."),
        (
            Outcome("exited", 0, "100 .144 5 0 0 .35 .5 .01 6 6 0 1 40 5 33.3 .78 .6503 .9231", ""),
            "Step through 4.",
        ),
    ],
)
def test_a_page_gives_its_own_advice_and_has_no_command(outcome, words):
    advice = Advice("", "Press Run.", "Step through {program}.")
    report = str(judge_port(4, lambda deck: outcome, advice=advice))
    assert words in report
    assert "Seed: 1967" in report
    assert not any(each in report for each in ("--", "baker1967", "DECK", "Command"))


def test_a_verdict_shows_itself_and_survives_pickling():
    verdict = judged(4, lambda it: plainly(it, V1=lambda v: "<b>7.5</b>"))
    failure = verdict.failures[0]
    assert repr(verdict) == "<Check: Program IV, FAILED on 34 of 34 decks>"
    assert repr(failure) == "<CheckFailure: wrong-number on program4-archer-robinson>"
    for result in verdict, failure:
        assert failure.message in str(result)
        assert "&lt;b&gt;7.5" in result._repr_html_()
        assert pickle.loads(pickle.dumps(result)) == result

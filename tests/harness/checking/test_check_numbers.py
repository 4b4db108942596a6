"""The decks of `check`, and how it reads and compares what a port prints."""

import re
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import golden
from harness.audit import trace
from harness.audit.fortran_source import successors
from harness.checking.causes import DEPARTURES, departed_port
from harness.checking.decks import SPREAD, arithmetics_agree, check_decks
from harness.checking.expected import record
from harness.checking.listing import compare_listing
from harness.checking.matching import compare_numbers
from harness.checking.sensitivity import measure
from harness.programs import all_programs, get_program
from harness.running.engines import print_listing
from harness.running.paper import on_paper

each_program = pytest.mark.parametrize("program", all_programs(), ids=lambda it: it.name)

STYLES = {
    "headings": lambda at, value: f"Stage {at % 2 + 1} (1000 cu ft) V{at}={value:.4f}\r\n",
    "every digit": lambda at, value: f"{value!r},",
    "six digits": lambda at, value: f"{value:g} ",
    "exponents": lambda at, value: f"{value:.7E} ".replace("E", "ED"[at % 2]),
    "touching": lambda at, value: f"{value:.5f}" + "\n" * (at % 3 == 2),
    "thousands": lambda at, value: f"{value:,.4f}, ",
    "decimal commas": lambda at, value: f"{value:.4f}; ".replace(".", ","),
    "dots and colours": lambda at, value: f"Filter-1......\x1b[1;32m{value:.4f}\x1b[0m.\n",
    "a conversion": lambda at, value: f"{value:.4f} ({value * 28.317:.1f} m3)\n",
}


def _printed(values, style="headings"):
    return "".join(STYLES[style](at, value) for at, value in enumerate(values))


@each_program
def test_the_decks_reach_every_statement_and_branch(program):
    moves = set()
    for deck in check_decks(program):
        traced = trace(program.number, deck.text, ["double"])
        moves.update(pairwise(step.statement for step in traced.steps))
    statements = [each.fortran for each in traced.pairs]
    assert moves >= {(at, to) for at in range(len(statements)) for to in successors(statements, at)}


@each_program
def test_every_arithmetic_passes_with_its_listing_raw_or_on_paper(program):
    for deck in check_decks(program):
        assert arithmetics_agree(program, list(deck.cards), deck.numbers, SPREAD)
        for arithmetic in "single", "double", "7040":
            listing = print_listing(program, deck.cards, arithmetic)
            for output in listing, on_paper(listing).replace("\n", "\r\n"):
                assert compare_numbers(program, deck.numbers, output) is None
                assert compare_listing(program, deck.cards, output) is None


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("FILTER 1", "FILTER I"),
        ("PPM", " PPM"),
        ("  0.7800", " 0.78000"),
        ("\n0\n", "\n0\nDone\n"),
        ("1\n", ""),
    ],
)
def test_a_listing_must_be_the_same_to_the_column(old, new):
    program = get_program(4)
    cards = check_decks(program)[0].cards
    listing = print_listing(program, cards, "double")
    assert old in listing
    assert compare_listing(program, cards, listing.replace(old, new, 1))


@each_program
@pytest.mark.parametrize("style", STYLES)
def test_right_numbers_pass_in_any_style(program, style):
    for deck in check_decks(program):
        output = _printed([each.value for each in deck.numbers], style)
        assert compare_numbers(program, deck.numbers, output) is None, deck.name


@pytest.mark.parametrize("style", STYLES)
def test_one_wrong_number_is_found_in_any_style(style):
    program = get_program(5)
    deck = next(each for each in check_decks(program) if each.kind == "large-plant")
    for place, number in enumerate(deck.numbers):
        if number.field.decimals is None:
            continue  # On one deck, a count of 1 could be found in a heading.
        values = [each.value for each in deck.numbers]
        values[place] += 3 * number.margin
        found = compare_numbers(program, deck.numbers, _printed(values, style))
        assert found, number.variable
        assert number.is_echo or style == "touching" or found.place == place


@pytest.mark.parametrize(
    ("change", "problem", "variable"),
    [
        (lambda it: [*it[:-3], it[-2], it[-3], it[-1]], "wrong-number", "V1"),
        (lambda it: [*it[:-2], -it[-2], it[-1]], "wrong-number", "V2"),
        (lambda it: [*it[:-2], float("nan"), it[-1]], "wrong-number", "V2"),
        (lambda it: [*it[:-2], it[-1]], "missing-number", "V2"),
        (lambda it: it[13:], "missing-number", "BODR"),
        (lambda it: it + it[13:], "extra-numbers", None),
        (lambda it: [*it[:15], *(at / 100 for at in range(100)), *it[15:]], "extra-numbers", None),
    ],
)
def test_the_number_at_fault_is_blamed(change, problem, variable):
    program = get_program(4)
    numbers = check_decks(program)[0].numbers
    found = compare_numbers(program, numbers, _printed(change([each.value for each in numbers])))
    assert found.problem == problem
    assert variable is None or numbers[found.place].variable == variable


@given(st.text("0123456789.,-+eED* \nInfa", max_size=60))
def test_any_output_gets_a_verdict(output):
    program = get_program(4)
    assert compare_numbers(program, check_decks(program)[-1].numbers, output)


@pytest.mark.parametrize("departure", DEPARTURES, ids=lambda it: re.sub(r"\W", "", it.entry))
def test_a_known_departure_is_in_the_ledger_and_fails_its_check(departure):
    entries = {each["id"]: each for each in golden.load("ledger/faults")["fault"]}
    entries |= {each["scan"]: each for each in golden.load("ledger/repairs")["repair"]}
    assert list(departure.programs) == entries[departure.entry]["programs"]
    for program in map(get_program, departure.programs):
        port = departed_port(program, (departure,))
        outputs = (
            (deck, _printed(each.value for each in record(port, deck.cards).numbers))
            for deck in check_decks(program)
        )
        assert any(compare_numbers(program, deck.numbers, output) for deck, output in outputs)


def test_a_sample_of_planted_slips_is_caught():
    found = measure(get_program(4), every=7)
    assert found.missed == []
    assert found.planted.total() > found.caught.total() > 30
    assert found.caught["constant off by 0.05%"] > 4

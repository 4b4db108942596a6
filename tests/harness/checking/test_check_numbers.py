"""The decks of `check`, and how it reads and compares what a port prints."""

import re
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.audit import trace
from harness.audit.fortran_source import successors
from harness.checking.decks import SPREAD, arithmetics_agree, check_decks
from harness.checking.first_difference import compare
from harness.checking.listing import compare_listing
from harness.checking.pass_rule import prints_all
from harness.checking.sensitivity import measure
from harness.programs import all_programs, get_program
from harness.running.engines import print_listing
from harness.running.paper import on_paper

each_program = pytest.mark.parametrize("program", all_programs(), ids=lambda it: it.name)

_ARABIC = str.maketrans("0123456789.,", "".join(map(chr, [*range(0x660, 0x66A), 0x66B, 0x66C])))


def _grouped(thousands, decimal):
    marks = str.maketrans({",": thousands, ".": decimal, "-": "\u2212"})
    return lambda at, value: f"{value:,.4f}\n".translate(marks)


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
    "German": _grouped(".", ","),
    "French": _grouped("\u202f", ","),
    "Swiss": _grouped("\u2019", "."),
    "typed with spaces": _grouped(" ", "."),
    "Indian": lambda at, value: re.sub(r"(?<=\d)(?=(\d\d)*\d{3}\.)", ",", f"{value:.4f}\n"),
    "Arabic": lambda at, value: f"{value:,.4f} ".translate(_ARABIC),
    "powers of ten": lambda at, value: f"{value:.6e}\n".replace("e", " x 10^"),
}


def _printed(values, style="headings"):
    return "".join(STYLES[style](at, value) for at, value in enumerate(values))


def _is_heading(number):
    return number.text in ("1", "2", "1000")


def _passes(deck, output):
    return prints_all(deck.numbers, output, _is_heading)


@each_program
def test_the_decks_reach_every_statement_and_branch(program):
    moves = set()
    for deck in check_decks(program):
        traced = trace(program.number, deck.text, ["double"])
        moves.update(pairwise(step.statement for step in traced.steps))
    statements = [each.fortran for each in traced.pairs]
    assert moves >= {(at, to) for at in range(len(statements)) for to in successors(statements, at)}


@each_program
def test_every_count_has_two_digits_on_some_deck(program):
    numbers = [each for deck in check_decks(program) for each in deck.numbers]
    assert {each.variable for each in numbers if each.value > 10} >= set(program.counts)


@each_program
def test_every_arithmetic_passes_with_its_listing_raw_or_on_paper(program):
    for deck in check_decks(program):
        assert arithmetics_agree(program, list(deck.cards), deck.numbers, SPREAD)
        for arithmetic in "single", "double", "7040":
            listing = print_listing(program, deck.cards, arithmetic)
            for output in listing, on_paper(listing).replace("\n", "\r\n"):
                assert _passes(deck, output)
                assert compare_listing(program, deck, output) is None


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
    deck = check_decks(program)[0]
    listing = print_listing(program, deck.cards, "double")
    assert old in listing
    assert compare_listing(program, deck, listing.replace(old, new, 1))


@pytest.mark.parametrize("style", STYLES)
def test_right_numbers_pass_in_any_style(style):
    for deck in (deck for program in all_programs() for deck in check_decks(program)[::2]):
        output = _printed([each.value for each in deck.numbers], style)
        assert _passes(deck, output), deck.name


@pytest.mark.parametrize("style", STYLES)
def test_one_wrong_number_is_found_in_any_style(style):
    program = get_program(5)
    deck = next(each for each in check_decks(program) if each.kind == "large-plant")
    for place, number in enumerate(deck.numbers):
        if number.field.decimals is None:
            continue  # On one deck, a count of 1 could be found in a heading.
        values = [each.value for each in deck.numbers]
        values[place] += 3 * number.margin
        output = _printed(values, style)
        assert not _passes(deck, output), number.variable
        if not (number.is_echo or style == "touching"):
            found = compare(deck.numbers, output, _is_heading)
            found = found.if_chance or found
            assert found.number is number
            assert style == "a conversion" or found.got.value == pytest.approx(values[place], 1e-3)


@pytest.mark.parametrize(("digits", "style"), [("g", "thousands"), (".16f", "decimal commas")])
def test_a_port_may_mix_two_conventions(digits, style):
    deck = next(each for each in check_decks(get_program(4)) if each.kind == "long-search")
    echo = ",".join(format(each.value, digits) for each in deck.numbers[:13])
    assert _passes(deck, f"{echo}\n" + _printed((n.value for n in deck.numbers[13:]), style))


def test_the_pieces_of_a_decimal_comma_do_not_pass_for_roundings():
    deck = next(each for each in check_decks(get_program(5)) if each.name == "program5-table1")
    output = (
        "200 1 15 1 1 0,3 0,5 0,01 6 6 0 1 40\n15 2433,8858 74,0% 58,8% 89,3% "
        "7,12 15,12 22,24 1,12 0,41 132,41 22,41 54,41"
    )
    found = compare(deck.numbers, output, lambda number: False)
    assert (found.number.variable, found.got.text) == ("VSS", "2433,8858")


@given(st.text("0123456789.,-+eED*%' \nInfa", max_size=60))
def test_any_output_gets_a_verdict(output):
    deck = check_decks(get_program(4))[0]
    assert not _passes(deck, output)
    assert compare(deck.numbers, output, _is_heading).number


# Program IV has every slip planted, in the test of the manual's figures.
@pytest.mark.parametrize("number", [1, 2, 3, 5])
def test_a_sample_of_planted_slips_is_caught_and_given_no_false_cause(number):
    found = measure(get_program(number), every=23)
    assert found.false_causes == []
    assert all(each.endswith(": constant") for each in found.missed)  # Off by 3 in a million.
    assert found.caught.total() > 10

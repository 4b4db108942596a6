"""Cards in columns that the machine of 1967 read otherwise than a person does."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness import InputError, run
from harness.audit import trace
from harness.decks.reader import read_deck
from harness.programs import get_program

PLANT = "   20.        1.    1.    0.    6.   20."
SEARCH = "  200.    1.   20.    1.    1.    0.    .1   .01\n"


@pytest.mark.parametrize(
    ("field", "in_1967", "in_gfortran", "meant"),
    [
        ("  2.E2", 2.02, 200, 200),
        ("2.e+02", 2.0002, 200, 200),
        ("  15D1", 150.1, 15, 150),
        ("2.E2  ", 2.02, 200, 200),
    ],
)
def test_an_exponent_in_columns_is_read_as_in_1967_with_advice(field, in_1967, in_gfortran, meant):
    for arithmetic, value in ("7040", in_1967), ("double", in_gfortran):
        done = run(1, field + PLANT, arithmetic=arithmetic)
        assert done.data_sets[0].inputs["BODR"] == pytest.approx(value)
        (warning,) = (it for it in done.warnings if it.code == "illegal-exponent")
        mended = run(1, re.search("punch '(.*)'", warning.message)[1] + PLANT)
        assert mended.data_sets[0].inputs["BODR"] == meant
        assert [it.code for it in mended.warnings] == ["known-fault"]


def test_a_count_with_an_exponent_is_read_in_1967_and_refused_by_gfortran():
    deck = SEARCH + "    6.    6.    0.    1  1E2"
    done = run(4, deck)
    assert done.data_sets[0].inputs["NP2F"] == 102
    assert done.warnings[0].message.endswith("for 100, punch '  100'")
    for refused in lambda: run(4, deck, arithmetic="single"), lambda: trace(4, deck):
        with pytest.raises(InputError, match=r"\(NP2F\).*letter E"):
            refused()


@pytest.mark.parametrize("separator", [",", " ", "\t"])
def test_a_typed_exponent_means_what_it_says(separator):
    done = run(1, separator.join(["2e2", "20", "1", "1", "0", "6", "20"]))
    assert done.data_sets[0].inputs["BODR"] == 200
    assert [it.code for it in done.warnings] == ["known-fault"]


@pytest.mark.parametrize(("count", "results"), [(32768, 1), (32769, 1), (32770, 2), (65539, 3)])
def test_a_count_wraps_with_a_warning(count, results):
    done = run(4, SEARCH + f"6,6,1,{count},90")
    assert len(done.data_sets[0].results) == results
    assert [it.code for it in done.warnings] == ["count-wrapped"]


def test_the_limits_follow_the_wrapped_count():
    deck = SEARCH + "6,6,1,32770,32767"
    assert read_deck(get_program(4), deck).passes == 2 * 32767
    with pytest.raises(InputError, match="past the limit"):
        read_deck(get_program(4), deck, period=False)
    assert len(run(2, "60,1,60,0,1,32770,0,0,6,6,20\n1,100").data_sets[0].results) == 2


@pytest.mark.parametrize(
    ("program", "deck", "message"),
    [
        (
            1,
            "610.39 141.4    148.05    3.0.115136.671 29 .7",
            r"\(T\): '29 .7' has a blank inside it.* T = 290.7\.",
        ),
        (
            1,
            "44.758   11.      5.27 0.719  0.25   19.28",
            r"\(T\): two values touch, '19.' and '28'.* D = 19 and T = 28000.0\.",
        ),
        (
            4,
            SEARCH + "    6.    6.    0.    140",
            r"\(NP2F\): two values touch.* NBODE = 1 and NP2F = 40000\.",
        ),
        # Split at its spaces, this has seven values, and three would go to the wrong variable.
        (1, "  200.   20.       .75          0.    8. 29 .7", r"\(T\): '29 .7' has a blank inside"),
    ],
)
def test_one_field_out_of_place_is_named(program, deck, message):
    with pytest.raises(InputError, match=message):
        run(program, deck)


@given(st.data())
def test_a_blank_inside_any_field_is_named(data):
    program = get_program(data.draw(st.integers(1, 5)))
    layout = program.cards[0]
    name, field = data.draw(st.sampled_from(list(layout.fields.items())))
    texts = {
        each: data.draw(
            st.sampled_from(["1", "12"] if it.decimals is None else ["1.", "12.5", "12.345"])
        ).rjust(it.width)
        for each, it in layout.fields.items()
    }
    texts[name] = data.draw(
        st.sampled_from(["1 2", "1 23"] if field.decimals is None else ["1 .5", "2 0.", "2. 5"])
    ).rjust(field.width)
    with pytest.raises(InputError, match=rf"\({name}\): .* has a blank inside"):
        run(program.number, "".join(texts.values()))


def test_a_value_that_is_merely_shifted_is_read_as_it_looks():
    assert (
        run(1, "  200.    20.      .75    2.    0.    8.   20.").data_sets[0].inputs["BODE"] == 20
    )


def test_our_decks_run_by_name(cards):
    assert run("V", "program5-table3").listing == run(5, cards("program5-table3")).listing
    assert trace("I", "program1-examples").cards == tuple(cards("program1-examples").splitlines())

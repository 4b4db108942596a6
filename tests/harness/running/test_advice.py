"""A warning's advice is tested by following it, and a cause comes before its consequences."""

import re
from decimal import Decimal

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import golden
from harness import InputError, punch, run
from harness.programs import get_program

ADVICE = re.compile(r"card (\d+), columns (\d+)-(\d+) \((\w+)\): .*; for ([\d.]+).*, punch '(.*)'")
SOUND = {
    1: dict(BODR=200, BODE=20, Q="0.75", R=2, P1F=0, D=8, T=20),
    2: dict(P3=70, DP3=0, P2=40, DP2=5, N1=2, N2=1, R1=1, R2=0, D1=6, D2=6, T=20, Q=25, BOD=174),
    4: dict(
        BODR=200,
        Q=1,
        BODE=15,
        R1=1,
        R2=0,
        P1F=".3",
        P2F=".5",
        DP2F=".01",
        D1=6,
        D2=6,
        DBODE=0,
        NBODE=1,
        NP2F=40,
    ),
}


def followed(deck, warnings):
    cards = deck.splitlines()
    for found in filter(None, (ADVICE.fullmatch(each.message) for each in warnings)):
        card, first, last = (int(each) for each in found.groups()[:3])
        text = cards[card - 1].ljust(last)
        cards[card - 1] = text[: first - 1] + found[6] + text[last:]
    return "\n".join(cards)


def codes(done):
    return [each.code for each in done.warnings if each.code != "known-fault"]


@settings(max_examples=300)
@given(st.sampled_from(list(SOUND)), st.sampled_from(["7040", "single"]), st.data())
def test_advice_on_a_carelessly_punched_card_gives_what_was_meant(program, arithmetic, data):
    def punched(name, field):
        text = str(SOUND[program][name])
        if field.decimals is not None and "." not in text and data.draw(st.booleans()):
            text += "."
        return (text + " " * data.draw(st.integers(0, field.width - len(text)))).rjust(field.width)

    cards = get_program(program).cards
    deck = "\n".join("".join(punched(*it) for it in card.fields.items()) for card in cards)
    try:
        first = run(program, deck, arithmetic=arithmetic)
    except InputError:
        assume(False)
    places = [it.message.partition(":")[0] for it in first.warnings if it.message[:4] == "card"]
    assert len(places) == len(set(places))
    second = run(program, followed(deck, first.warnings), arithmetic=arithmetic)
    meant = run(program, punch(program, SOUND[program]), arithmetic=arithmetic)
    assert (second.listing, codes(second)) == (meant.listing, [])


@pytest.mark.parametrize(
    ("program", "name", "typed", "meant"),
    [
        (1, "T", 68, 20),
        (1, "P1F", 30, "0.3"),
        (1, "R", 150, "1.5"),
        (1, "D", "1.83", 6),
        (2, "P3", ".728", "72.8"),
        (4, "P2F", 50, ".5"),
        (4, "DP2F", 1, ".01"),
    ],
)
def test_advice_on_a_value_in_another_unit(program, name, typed, meant):
    deck = punch(program, SOUND[program] | {name: typed})
    warnings = run(program, deck).warnings
    assert f"({name})" in warnings[0].message
    mended = run(program, followed(deck, warnings), arithmetic="double")
    assert (mended.data_sets[0].inputs[name], codes(mended)) == (float(Decimal(meant)), [])


@pytest.mark.parametrize(
    "path", sorted(golden.ROOT.glob("recordings/ordinary/*.cards")), ids=lambda it: it.stem
)
def test_an_ordinary_value_is_not_called_unusual(path):
    assert "unusual-value" not in codes(run(path.stem[7], path))


def test_the_cause_comes_first_with_its_consequences_under_it(cli, tmp_path):
    (tmp_path / "deck").write_text("200,20,1,2,0,8,20\n200,20,1,2,30,8,20")
    lines = cli("run", 1, tmp_path / "deck").err.splitlines()
    assert lines[0].startswith("warning: data set 2: card 2, columns 29-34 (P1F): 30 is 3,000%")
    assert [line.split()[-1] for line in lines if line.startswith("  probably")] == [
        "[negative-base]",
        "[field-overflow]",
        "[impossible-efficiency]",
    ]
    assert [line.split()[-1] for line in lines[4:]] == ["[known-fault]"] * 2


def test_a_fault_of_the_program_can_be_the_cause(cards):
    fault, *others = run(2, cards("program2-first-stage-zero")).warnings
    assert (fault.code, fault.cause) == ("known-fault", None)
    assert {(it.code, it.cause) for it in others} == {("division-by-zero", "known-fault")}

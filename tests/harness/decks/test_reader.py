import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import golden
from harness import InputError, punch, run
from harness.decks.reader import read_deck
from harness.programs import get_program

DECKS = [
    "program1-examples",
    "program2-table2",
    "program3-table3",
    "program4-table3",
    "program5-table1",
]


def typed(separator, point="."):
    def form(text):
        rows = (
            separator.join(f"{float(it):g}".replace(".", point) for it in line.split())
            for line in text.splitlines()
        )
        return "\n".join(rows).encode()

    return form


def numbered(text):
    return "".join(f"{line:<72}BKR{at:05}\n" for at, line in enumerate(text.splitlines())).encode()


FORMS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "ebcdic": lambda text: text.encode("cp037"),
    "ebcdic records": lambda text: numbered(text).decode().replace("\n", "").encode("cp037"),
    "a data set a row": lambda text: typed(",")(text).replace(b"\n", b","),
    "aligned wide": lambda text: re.sub(r" *(\S+)", lambda it: it[1].rjust(13), text).encode(),
    **{
        f"no-break spaces in {it}": lambda text, it=it: text.replace(" ", "\xa0").encode(it)
        for it in ("utf-8", "cp1252", "cp850", "mac-roman")
    },
    "crlf and ctrl-z": lambda text: text.replace("\n", "\r\n").encode() + b"\x1a",
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n  \n,,,\n")).encode(),
    "title": lambda text: f"Übung für Kläranlage 2\n{text}".encode("cp1252"),
    "remarks": lambda text: ("# ours\n" + text.replace("\n", "  first try\n")).encode(),
    "comment and control cards": lambda text: (
        f"C     MY DECK\n$DATA\n{text}c\n* end\n$EOF\n".encode()
    ),
    "typed with comments": lambda text: (
        typed(", ")(text).replace(b"\n", b" ! one\n") + b" # plant 2, wet"
    ),
    "typed with remarks": lambda text: typed(",")(text).replace(b"\n", b",old bed\n") + b",plant 2",
    "sequence numbers": numbered,
    "typed and numbered": lambda text: numbered(typed(",")(text).decode()),
    "commas": typed(","),
    "commas and spaces": typed(", "),
    "tabs": typed("\t"),
    "semicolons": typed(";"),
    "decimal commas": typed(";", point=","),
    "single spaces": typed(" "),
    "spaces and decimal commas": typed(" ", point=","),
    "quoted": lambda text: re.sub(r"(?m)^(.+)$", r'"\1",,', typed('","')(text).decode()).encode(),
    "indented": lambda text: re.sub(r"(?m)^(?=.)", " ", typed(" ")(text).decode()).encode(),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", DECKS)
def test_a_deck_as_people_save_it_gives_the_clean_result(name, form, cards):
    saved, clean = run(name[7], FORMS[form](cards(name))), run(name[7], cards(name))
    assert (saved.listing, saved.data_sets) == (clean.listing, clean.data_sets)
    assert [it for it in saved.warnings if it.code != "title-skipped"] == clean.warnings


@pytest.mark.parametrize(
    "deck",
    [
        "bodr,q,bode,r1,r2,p1f,p2f,dp2f\n200,1,15,1,1,.3,.5,.01\nD1,D2,DBODE,NBODE,NP2F\n6,6,0,1,40",
        "BODR Q(MGD) BODE R1 R2 P1 P2 DP2\n200 1 15 1 1 .3 .5 .01\nD1(FT) D2(FT) DBODE NBODE NP2\n6 6 0 1 40",
        "BODR (mg/L);Q;BODE;R1;R2;P1F;P2F;DP2F;D1 [ft];D2;DBODE;NBODE;NP2F\n200;1;15;1;1;0,3;0,5;0,01;6;6;0;1;40",
    ],
)
def test_a_spreadsheets_header_rows_are_passed_over(deck, cards):
    assert run(4, deck).listing == run(4, cards("program4-table1")).listing


@pytest.mark.parametrize(
    ("second_card", "flow", "bod"),
    [
        ("1 100", 1, 100),
        ("25.618000 174", 25.618, 174),
        ("  25.618000 174", 25.618, 174),
        ("25.618  174", 25.618, 174),
        ("2e1\t1.74E2", 20, 174),
        ("       256      1740", 25.6, 174),
        ("25.618000017400.0000", 25.618, 17400),
        ("25.618    174.", 25.618, 174),
    ],
)
def test_in_columns_or_typed(second_card, flow, bod, cards):
    deck = cards("program2-table2").splitlines()[0] + "\n" + second_card
    inputs = run(2, deck, arithmetic="double").data_sets[0].inputs
    assert (inputs["Q"], inputs["BOD"]) == (flow, bod)


def test_full_fields_may_touch():
    inputs = (
        run(4, " 302.025.600  28.0  0.48  0.29  0.42  0.50  0.01", arithmetic="double")
        .data_sets[0]
        .inputs
    )
    assert (inputs["BODR"], inputs["Q"]) == (302, 25.6)


SEARCH = "200,1,15,1,1,.3,.5,.01\n"


@pytest.mark.parametrize(
    ("program", "deck", "message"),
    [
        (
            1,
            "  2O0.   20.       .75    2.    0.    8.   20.",
            r"card 1, columns 1-6 \(BODR\).*letter O.*0\?",
        ),
        (1, "\n\n200,20,x,2,0,8,20", r"card 1 \(line 3\), columns 13-22 \(Q\).*letter x"),
        (1, "  200.   20.       .75    2.    0.    8.   !0.", r"\(T\): '!0.' is not a number"),
        (1, "abc,20,1,2,0,8,20", r"card 1, columns 1-6 \(BODR\)"),
        (1, "200,20,nan,2,0,8,20", r"\(Q\).*letter n"),
        *(
            (1, f"200,20,1,2,0,8,20\n{error},20,1,2,0,8,20", r"card 2, columns 1-6 \(BODR\)")
            for error in ("#DIV/0!", "#NAME?", "#N/A", "####")
        ),
        (1, "200 20 .75", "card 1, columns 1-46: found 3 values.*takes 7.*R P1F D T"),
        (1, "200", "found 1 value,"),
        (1, "200,20,1,2,0,8,20,5", "found 8 values"),
        (1, "200,,1,2,0,8,20", r"\(BODE\): the value is missing"),
        (1, "200.125,20,1,2,0,8,20", r"\(BODR\): 200.125 does not fit in 6 columns"),
        (1, "200;20;1,250;2;0;8;20", r"\(Q\): '1,250' is ambiguous"),
        (1, "  1.E9   20.  1.E99       2.    0.    8.   20.", r"\(Q\).*range"),
        (3, SEARCH + "6,6,0,1.5,40", r"card 2, columns 19-23 \(NBODE\).*whole number"),
        (3, SEARCH + "    6.    6.    0.   1.   40", r"\(NBODE\).*has a point"),
        (3, SEARCH * 2, "card 2.*found 8 values"),
        (3, SEARCH + "6,6,0,1000,1001", "card 2.*1,001,000 loop passes"),
        (
            2,
            "60,0,60,0,1,50,0,0,6,6,20\n1,100",
            r"columns 30-34 \(N2\).*outside Program II's arrays",
        ),
        (
            2,
            "   60.    0.   60.    0.  1      1    0.    0.    6.    6.   20.",
            "trailing blanks are zeros, so 1 was read as 100",
        ),
        (
            3,
            SEARCH + "6.    5.    5.    2    40",
            "limit.*2 was read as 20000 and 40 was read as 40000",
        ),
        (3, SEARCH + "    6.    5.    0.    1    40", r"\(NP2F\).*runs past.*read only 4;"),
        (3, "  250.   2.5   20.          2.   .35   .50   .01    1", r"\(R1\).*blank.*'1' stands"),
        (2, "60;5;50;10;1;1;1;0,5;6;6;18\n2,5", "card 2.*'2,5' could be one value or two"),
        (2, "".join(f"{it:7}" for it in range(1, 12)), "found 10 values.*sequence number"),
        *(
            (1, it.join(["240", "25", "1.5", "", ".35", "6", "18"]), r"\(R\).*missing")
            for it in ",;\t|"
        ),
        (1, "240;25;1.5;;.35;6;18;7", r"\(R\).*missing"),
        (1, "BODR,BODE,Q (m3/d),R,P1F,D,T\n240,25,900,2,.35,6,18", "Q in m3/d, but.*in mgd"),
        (1, "BODR,BODE,Q,R,P1F (%),D,T\n240,25,1,2,35,6,18", "P1F in %, but.*in fraction"),
        (1, "", "empty"),
        (1, "Dear reader", "empty.*no card"),
        (1, b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "binary"),
        (1, b"PK\x03\x04", "workbook"),
        (1, "1" * 5000, "a card has 80"),
        (6, "1", "no Program 6"),
    ],
)
def test_a_bad_deck_gets_its_place_and_cause(program, deck, message):
    with pytest.raises(InputError, match=message):
        run(program, deck)


def test_the_limits_are_exactly_as_stated():
    card = "200,20,1,2,0,8,20\n"
    assert len(read_deck(get_program(1), card * 100_000).cards) == 100_000
    with pytest.raises(InputError, match="100,000 cards"):
        read_deck(get_program(1), card * 100_001)
    assert read_deck(get_program(3), SEARCH + "6,6,0,1000,1000").passes == 1_000_000
    assert len(run(2, "1,1,60,0,1,49,0,0,6,6,20\n1,100").data_sets[0].results) == 49


@st.composite
def damaged_decks(draw):
    name = draw(st.sampled_from(DECKS))
    data = bytearray(draw(st.sampled_from(list(FORMS.values())))(golden.decks()[name].read_text()))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(data)))
        piece = draw(
            st.sampled_from([bytes([it]) for it in b'-0.9 ,;E"\n\t']) | st.binary(max_size=2)
        )
        data[at : at + draw(st.integers(0, 3))] = piece
    return int(name[7]), bytes(data)


@settings(max_examples=600)
@given(
    st.tuples(st.integers(1, 5), st.binary()) | damaged_decks(),
    st.sampled_from(["7040", "single", "double"]),
)
def test_any_bytes_give_a_listing_or_a_message(case, arithmetic):
    program, data = case
    try:
        if read_deck(get_program(program), data, arithmetic == "7040").passes > 5000:
            return  # Within the limits, so it ends; but not quickly enough for a test.
        outcome = run(program, data, arithmetic=arithmetic).listing
    except InputError as error:
        outcome = str(error)
    assert re.match(r"1\n|card \d|line \d|the deck ", outcome)


@st.composite
def field_values(draw, field):
    """Any number that fits, and most often one that fills the field."""
    sign = draw(st.sampled_from(["", "", "-"]))
    room = field.width - len(sign) - (field.decimals is not None)
    length = draw(st.just(room) | st.integers(1, room))
    digits = draw(st.text("0123456789", min_size=length, max_size=length))
    point = draw(st.integers(0, length))
    return sign + (digits if field.decimals is None else f"{digits[:point]}.{digits[point:]}")


@pytest.mark.parametrize("number", range(1, 6))
@settings(max_examples=150)
@given(data=st.data())
def test_what_is_punched_is_what_is_read(number, data):
    program = get_program(number)
    values = {name: data.draw(field_values(field)) for name, field in program.inputs.items()}
    # One count may be as long as the limits allow. The other keeps the run short.
    if program.counts:
        values[program.counts[0]] = "1"
        if program.array_size:
            values[program.counts[1]] = str(data.draw(st.integers(-49, 49)))
    deck = punch(number, values)
    assert read_deck(program, deck * 2).text == deck * 2
    if program.counts and not program.array_size:
        values[program.counts[1]] = "2"
    inputs = run(number, punch(number, values), arithmetic="double").data_sets[0].inputs
    assert inputs == {name: float(value) for name, value in values.items()}


def test_a_count_that_touches_a_full_field():
    deck = "  72.8    0.  40.8    0.    1    1.33333    .3    6.    6.   20.\n    25.618      174."
    inputs = run(2, deck, arithmetic="double").data_sets[0].inputs
    assert (inputs["N2"], inputs["R1"]) == (1, 0.33333)


def test_an_error_shows_the_layout_above_the_line():
    with pytest.raises(InputError) as caught:
        run(4, SEARCH + "    6.    6.    0.    l   40")
    assert str(caught.value).splitlines()[1:] == [
        "  layout:   D1    D2  DBODE NBODE NP2F",
        "          <----><----><----><---><--->",
        "  yours:      6.    6.    0.    l   40",
        "                            ^^^^^",
    ]

"""A deck's named columns are taken by name, and whatever is guessed is said."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness import InputError, punch, run
from harness.programs import get_program

PLANT = dict(BODR=200, BODE=20, Q=0.75, R=2, P1F=0.3, D=8, T=15)
SEARCH = dict(
    BODR=200,
    Q=1,
    BODE=15,
    R1=1,
    R2=2,
    P1F=0.3,
    P2F=0.5,
    DP2F=0.01,
    D1=6,
    D2=5,
    DBODE=0,
    NBODE=1,
    NP2F=40,
)
STAGES = dict(
    P3=70, DP3=0, P2=40, DP2=0, N1=1, N2=1, R1=0.5, R2=0.3, D1=6, D2=5, T=20, Q=25, BOD=174
)
VALUES = {1: PLANT, 2: STAGES, 3: SEARCH, 4: SEARCH, 5: SEARCH}


def read(program, deck):
    done = run(program, deck, arithmetic="double")
    notes = [it.message for it in done.warnings if it.code in ("unknown-column", "title-skipped")]
    return [each.inputs for each in done.data_sets], notes


@given(st.integers(1, 5), st.sampled_from([",", ";", "\t", " ", "   ", ", "]), st.data())
def test_bakers_names_in_any_order(program, separator, data):
    names = data.draw(st.permutations(list(VALUES[program])))
    row = separator.join(str(VALUES[program][name]) for name in names)
    assert read(program, f"{separator.join(names).lower()}\n{row}\n{row}") == (
        [VALUES[program]] * 2,
        [],
    )


@given(st.integers(2, 5), st.booleans(), st.data())
def test_each_card_under_its_own_names(program, both_at_the_top, data):
    orders = [data.draw(st.permutations(list(it.fields))) for it in get_program(program).cards]
    heads = [",".join(names) for names in orders]
    rows = [",".join(str(VALUES[program][name]) for name in names) for names in orders]
    lines = [*heads, *rows] if both_at_the_top else [heads[0], rows[0], heads[1], rows[1]]
    assert read(program, "\n".join(lines + rows)) == ([VALUES[program]] * 2, [])


@pytest.mark.parametrize(
    ("program", "deck"),
    [
        (1, "BODR,BODE,Q,R,P1F,TEMP,DEPTH\n200,20,.75,2,.3,15,8"),
        (
            1,
            "Flow (MGD),Influent BOD5 (mg/L),Effluent BOD₅,Depth_ft,Temp °C,Recirculation ratio,Primary removal\n.75,200,20,8,15,2,.3",
        ),
        (
            1,
            "Influent BOD  Effluent BOD  Flow  Recirculation  Primary  Temperature  Depth\n200 20 .75 2 .3 15 8",
        ),
        (1, "bod,effluent,flow,temp,depth,recirc,primary\n200,20,.75,15,8,2,.3"),
        (1, "Flow;BOD in;BOD out;Depth;Temp;R;P1\nmgd;mg/l;mg/l;ft;°C;-;\n0,75;200;20;8;15;2;0,3"),
        (1, '"Flow, mgd",BODR,BODE,D,T,R,P1F,,\n.75,200,20,8,15,2,.3 # first try,,'),
        (
            1,
            "  BODR  BODE   Q (MGD)   R     P1  D (FT)   T\n  2000   200       750   200    30    80   150",
        ),
        (
            2,
            "P3(1)  DP3  P2(1)  DP2    N1   N2   R1    R2  D1(FT) D2(FT) TEMP\n70 0 40 0 1 1 .5 .3 6 5 20\n  FLOW(MGD) BOD IN (PPM)\n25 174",
        ),
        (
            4,
            "flow,influent,effluent,Second stage depth,Depth 1,recirc 2,1st stage recirculation,primary,start,step,steps,DBODE,NBODE\n1,200,15,5,6,2,1,.3,.5,.01,40,0,1",
        ),
    ],
)
def test_everyday_names(program, deck):
    assert read(program, deck) == ([VALUES[program]], [])


@pytest.mark.parametrize(
    ("deck", "note"),
    [
        (
            "BODR,BODE,Q,R,P1F,Tiefe,T\n200,20,.75,2,.3,8,15",
            "'Tiefe' is not a name that we can be sure of, so by its place it was read as D (Depth; ft)",
        ),
        (
            "Peak flow,BODR,BODE,R,P1F,D,T\n.75,200,20,2,.3,8,15",
            "read as Q (Plant flow; mgd), though we do not know what 'Peak' means",
        ),
        (
            "BODR,BODE,Q,R,P1F,D,T,Remarks\n200,20,.75,2,.3,8,15,wet year, see p. 4",
            "does not read 'Remarks'",
        ),
        ("BODR,BODE,Q,R,P1F,D,T,Remarks\n200,20,.75,2,.3,8,15", "does not read 'Remarks'"),
        (
            "Plant,BODR,BODE,Q,R,P1F,Tiefe,T\nNorth works #2,200,20,.75,2,.3,8,15",
            "does not read 'Plant'",
        ),
        ("Plant BODR BODE Q R P1F D T\nC 200 20 .75 2 .3 8 15", "does not read 'Plant'"),
        (",BODR,BODE,Q,R,P1F,D,T\n0,200,20,.75,2,.3,8,15", "does not read column 1"),
        (
            "Year,pH,Q,Flow (m3/d),BODR,BODE,R,P1F,D,T\n1966,7,.75,2839,200,20,2,.3,8,15",
            "'Year', 'pH' or 'Flow (m3/d)'",
        ),
        (
            "Effect of depth and flow on volume\n200,20,.75,2,.3,8,15",
            "skipped as a title; values are read in the order",
        ),
        ("Zulauf;Ablauf;Menge;Kreis;Vor;Tiefe;Wärme\n200;20;.75;2;.3;8;15", "skipped as a title"),
    ],
)
def test_a_guess_is_said(deck, note):
    inputs, notes = read(1, deck)
    assert inputs == [PLANT]
    assert note in " ".join(notes)


def test_an_everyday_name_of_the_other_card_keeps_its_place():
    deck = "200,1,15,1,2,.3,.5,.01\nD1,D2,step,NBODE,steps\n6,5,0,1,40"
    inputs, (note,) = read(4, deck)
    assert inputs == [SEARCH]
    assert "by its place it was read as DBODE" in note


@pytest.mark.parametrize(
    "title", ["Temperature", "Run 3; depth; flow", "BOD study", "Oklahoma City, flow and depth"]
)
@pytest.mark.parametrize("program", [1, 2, 4])
def test_a_title_may_hold_the_name_of_an_input(program, title):
    inputs, (note,) = read(program, f"{title}\n{punch(program, VALUES[program])}")
    assert (inputs, "skipped as a title" in note) == ([VALUES[program]], True)


def test_a_second_table_has_its_own_names():
    deck = (
        "T,D,BODR,BODE,Q,R,P1F\n15,8,200,20,.75,2,.3\n\nD,T,BODR,BODE,Q,R,P1F\n8,15,200,20,.75,2,.3"
    )
    assert read(1, deck) == ([PLANT] * 2, [])


@pytest.mark.parametrize(
    ("deck", "message"),
    [
        *(
            (f"BODR,BODE,Q,R,P1F,{name},T\n200,20,1,2,0,2,20", "gives D in .*reads it in ft")
            for name in ("D_m", "D (m)", "depth m", "Depth in metres", "D [yards]", "depth_in")
        ),
        ("BODR,BODE,flow m3/d,R,P1F,D,T\n200,20,900,2,0,8,20", "gives Q in m3/d"),
        ("BODR,BODE,Q,R %,P1F,D,T\n200,20,1,20,0,8,20", "gives R in %"),
        ("BODR,BODE,Q,R,P1F,D,Temp F\n200,20,1,2,0,8,38", "gives T in F"),
        ("BODR,BODE,Q,R,P1F,D,T\nmg/l,mg/l,mgd,,,m,C\n200,20,1,2,0,2,20", "gives D in m"),
        ("BODR,BODE,Q,R,P1F,D,D\n200,20,1,2,0,8,20", "'D' names D again"),
        ("BODR,BODE,Q,R,P1F,D\n200,20,1,2,0,8", "no column is named for T"),
        ("BODR,BODE,Q,R,P1F,D,Note,Year\n200,20,1,2,0,8,wet,old", r"named for T \(Temperature"),
        ("BODR,BODE,Q,R,Tiefe,P1F,T\n200,20,1,2,8,0,20", "named for D .*cannot place 'Tiefe'"),
        ("T,D,BODR,BODE,Q,R,P1F\n20,8,200,20,0,75,2,0", "line 2: found 8 values under 7 names"),
        ("T,D,BODR,BODE,Q,R,P1F,Note\n20,8,200,20,0,75,2,0,wet", "found 9 values under 8 names"),
        ("T,D,BODR,BODE,Q,R,P1F\n20,8,200,20,1,2", "found 6 values under 7 names"),
        (
            "T,D,BODR,BODE,Q,R,P1F\n20,,200,20,1,2,0",
            r"\(D\): the value is missing\n  layout: T,D,BODR",
        ),
        ("Plant,T,D,BODR,BODE,Q,R,P1F\nA,20,8,200,20,1,2,0\nSouth,,,,,1,,", r"line 3.*missing"),
    ],
)
def test_names_that_leave_a_doubt_are_refused(deck, message):
    with pytest.raises(InputError, match=message):
        run(1, deck)


@pytest.mark.parametrize(
    ("row", "is_summary"),
    [
        ("Total,400,40,1.5,4,.6,16,30", True),
        ("Grand total,,,1.5,,,,", True),
        ("AVERAGE,200,20,.75,2,.3,8,15", True),
        ("Totnes,200,20,.75,2,.3,8,15", False),
        ("Maxwell,200,20,.75,2,.3,8,15", False),
        ("South,200,20,.75,2,.3,8,15 # total", False),
    ],
)
def test_a_summary_row_is_named_and_not_run(row, is_summary):
    done = run(1, f"Plant,BODR,BODE,Q,R,P1F,D,T\nNorth,200,20,.75,2,.3,8,15\n{row}\n")
    skipped = [it.message for it in done.warnings if it.code == "summary-skipped"]
    assert len(done.data_sets) == (1 if is_summary else 2)
    assert [it.startswith("line 3 (") for it in skipped] == ([True] if is_summary else [])


@given(
    st.integers(1, 5),
    st.sampled_from(["=", " = ", ": ", ",", ";", "\t", "  "]),
    st.sampled_from(["\n", "\r\n"]),
    st.data(),
)
def test_each_name_beside_its_value(program, beside, between, data):
    pairs = data.draw(st.permutations(list(VALUES[program].items())))
    once = between.join(f"{name}{beside}{value}" for name, value in pairs)
    assert read(program, f"{once}\n\n{once}") == ([VALUES[program]] * 2, [])


@pytest.mark.parametrize("between", [" ", ", ", ",", "; "])
def test_the_arguments_of_punch_are_a_deck(between):
    line = between.join(f"{name}={value}" for name, value in SEARCH.items())
    assert read(4, line) == ([SEARCH], [])


def test_a_table_on_its_side_has_a_data_set_in_each_column():
    deck = (
        "Input;Unit;Summer;Winter\nFlow;mgd;0,75;1\nInfluent BOD;mg/l;200;200\n"
        "Effluent BOD;mg/l;20;20\nTemp;°C;15;8\nDepth;ft;8;8\nR;-;2;2\nP1F;;0,3;0,3"
    )
    inputs, notes = read(1, deck)
    assert inputs == [PLANT, PLANT | {"Q": 1, "T": 8}]
    assert notes == ["'Input;Unit;Summer;Winter' was skipped as a title"]


def test_commas_after_a_name_part_its_values():
    deck = "BODR,200,200\nBODE,20,20\nQ,1,2\nR,2,2\nP1F,0,0\nD,8,8\nT,15,15"
    assert [each["Q"] for each in read(1, deck)[0]] == [1, 2]


def test_names_beside_values_are_a_title_above_a_card():
    inputs, _ = read(1, "BODR=100 BODE=10 Q=1 R=1 P1F=0 D=6 T=20\n" + punch(1, PLANT))
    assert inputs == [PLANT]


def test_the_primary_filter_is_the_first_stage():
    names = "BODR,Q,BODE,R1,R2,Primary,P2F,DP2F,Secondary filter depth,Primary filter depth"
    deck = f"{names},DBODE,NBODE,NP2F\n200,1,15,1,2,.3,.5,.01,5,6,0,1,40"
    assert read(4, deck) == ([SEARCH], [])


def test_a_floats_noise_is_not_part_of_the_value():
    assert read(1, f"200,20,.75,2,{0.1 + 0.2},8,15") == ([PLANT], [])
    assert punch(1, PLANT | {"P1F": 0.1 + 0.2}) == punch(1, PLANT)


@pytest.mark.parametrize(
    ("deck", "message"),
    [
        ("BODR=200 BODE=20 Q=.75 R=2 P1F=.3 D=8", r"no column is named for T \(Temp"),
        ("BODR=200\nBODE=20\nQ=.75\nR=2\nP1F=.3\nD=2 m\nT=15", "gives D in m, but .* in ft"),
        ("BODR,200,210\nBODE,20\nQ,1,1\nR,2,2\nP1F,0,0\nD,8,8\nT,15,15", "BODE has 1 value"),
        (
            "BOD in,BOD out,Flow,R,Primary,Temp,Depth\nmg/l,mg/l,m3/d,-,-,C,ft\n200,20,1,2,0,15,8",
            r"'Flow \(m3/d\)' gives Q in .*m3/d.*, but Program I reads it in mgd",
        ),
        ("200,20,.75,2,30%,8,15", r"\(P1F\): '30%' has a unit; .* own unit \(fraction\)"),
        ("200,20,.75,2:1,.3,8,15", r"\(R\): '2:1' has a unit; .* own unit \(ratio\)"),
        ("T,D,BODR,BODE,Q,R,P1F\n15,8 ft,200,20,1,2,0", r"\(D\): '8 ft' has a unit"),
        ("T,D,BODR,BODE,Q,R\n15,8,200,20,1,2", "no column is named for P1F"),
        ("T,D,BODR,BODE,Q,R,P1F\n15,8,200,20,1,2,0\nSource: ours", "holds no number"),
        ("BODR=200 BODE=2O Q=.75 R=2 P1F=.3 D=8 T=15", r"\(BODE\): '2O' has the letter O"),
        ("2OO,20,.75,2,.3,8,15", "has the letter O in it; is it a 0"),
        ("200,20,.75,2,.3,8,15\nEND", "card 2.*holds no number; if it is a note, put a #"),
        ("T,D,BODR,BODE,Q,R,P1F", "the deck is empty: it has text such as 'T,D,BODR"),
    ],
)
def test_a_refusal_names_its_cause(deck, message):
    with pytest.raises(InputError, match=message):
        run(1, deck)

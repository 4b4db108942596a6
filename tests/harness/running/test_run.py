import re

import pytest
from pytest import approx

import golden
from harness import InputError, punch, run

EDGES = {
    "program1-e-exponent": {"illegal-exponent", "known-fault"},
    "program1-zero-one-plus-variable": {"negative-input", "division-by-zero"},
    "program4-count-32768": {"count-wrapped"},
    "program2-first-stage-zero": {"division-by-zero", "known-fault"},
    "program2-unequal-depths": {"known-fault"},
    "program3-second-card-missing": {"cut-short"},
    "program3-too-few-steps": {"no-minimum"},
    "program3-trailing-blanks": {"trailing-blanks"},
    "program3-zero-trip-count": {"zero-count"},
    "program4-field-overflow": {"field-overflow"},
    "program4-implied-decimals": {"implied-decimal"},
    "program4-start-past-optimum": {"no-minimum"},
    "program4-start-past-target": {"no-minimum", "impossible-efficiency"},
    "program5-stale-values": {"stale-answer", "field-overflow", "known-fault"},
}
THESIS = sorted(path.stem for path in golden.ROOT.glob("recordings/thesis/*.cards"))
ENGINES = [
    {},
    {"arithmetic": "double"},
    pytest.param({"engine": "fortran"}, marks=pytest.mark.fortran),
]


def codes(done):
    return {each.code for each in done.warnings}


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "name", sorted(it.stem for it in golden.ROOT.glob("recordings/edge/*.cards"))
)
def test_each_edge_deck_gets_its_warning(name, engine, cards):
    # gfortran reads the 4 as 4, which is too few steps.
    extra = {"no-minimum"} if engine and name == "program3-trailing-blanks" else set()
    if not engine:  # In 1967 these two decks were read as other numbers.
        extra = {
            "program4-count-32768": {"no-minimum"},
            "program1-e-exponent": {"impossible-efficiency", "field-overflow"},
        }.get(name, set())
    assert codes(run(name[7], cards(name), **engine)) == EDGES[name] | extra


@pytest.mark.parametrize("name", THESIS)
def test_a_sound_deck_gets_only_the_known_faults(name, cards):
    assert codes(run(name[7], cards(name))) == ({"known-fault"} if name[7] in "15" else set())


@pytest.mark.parametrize(
    ("name", "right"),
    [
        ("program1-examples", {"DTRG": 226.5}),
        ("program2-unequal-depths", {"QANRC2": 8 / 13.398}),
        ("program5-table3", {"WVG1": 299.8, "WVG2": 67.1, "QAG1": 1.231, "QAG2": 0.835}),
        ("program4-field-overflow", {"V1": 37544.525}),
        ("program4-start-past-optimum", {"VT": 35.272}),
    ],
)
def test_a_warning_has_the_right_value(name, right, cards):
    found = run(name[7], cards(name)).warnings[0].right
    assert {key: found[key] for key in right} == approx(right, rel=6e-4)


@pytest.mark.parametrize(
    ("deck", "code", "words"),
    [
        ("200,20,1,2,0,-8,20", "negative-base", "computing CE"),
        ("200,20,-1,2,0,8,20", "negative-input", "(Q)"),
        ("200,0,1,2,0,8,20", "division-by-zero", "computing VNRC"),
        ("200,250,1,2,0,8,20", "impossible-efficiency", "-25.00%"),
        ("200,.0001,1,0,0,8,20", "floating-overflow", "computing AG"),
        ("1200,100,1,2,0,8,20", "column-one", "shows 200.0"),
        ("  200.   20.       .75    2.    0.    8.", "blank-field", "(T)"),
    ],
)
def test_other_trouble(deck, code, words):
    assert any(each.code == code and words in each.message for each in run(1, deck).warnings)


@pytest.mark.parametrize(
    "name", sorted(it.stem for it in golden.ROOT.glob("recordings/mistaken/*.cards"))
)
def test_a_deck_with_a_slip_is_warned_of_and_the_librarys_messages_are_quoted(name, cards):
    done = run(name[7], cards(name))
    assert "blank-recirculation" in name or codes(done) - {"known-fault"}
    recorded = golden.decks()[name].with_suffix(".lst").read_text()
    for message in re.findall(r"(?m)^0((?:SQRT|EXPONENTIATION|EVALUATE).*)", recorded):
        assert any(f'"{message}"' in each.message for each in done.warnings)


@pytest.mark.parametrize(
    ("arithmetic", "results", "words"), [("7040", 3, "ran 3 times"), ("single", 0, "ran no pass")]
)
def test_a_negative_count(arithmetic, results, words):
    done = run(4, "200,1,15,1,1,.3,.5,.01\n6,6,1,-3,40", arithmetic=arithmetic)
    assert len(done.data_sets[0].results) == results
    assert words in done.warnings[0].message


@pytest.mark.parametrize(
    ("program", "deck", "message"),
    [
        (2, "60,0,60,0,-60,1,0,0,6,6,20\n1,100", "count of -60 would write outside"),
        (4, "200,1,15,1,1,.3,.5,.01\n6,6,0,-2000,1000", "2,000,000 loop passes"),
    ],
)
def test_the_limits_ignore_a_counts_sign_where_the_machine_does(program, deck, message):
    with pytest.raises(InputError, match=message):
        run(program, deck)
    assert run(program, deck, arithmetic="double").data_sets[0].results == []


def test_a_search_that_starts_on_its_optimum_is_sound():
    assert codes(run(4, "200,1,15,1,1,.3,.73,.01\n6,6,0,1,40")) == set()


def test_a_long_deck_counts_the_warnings_that_it_does_not_keep():
    done = run(1, "200,20,1,2,0,8,20\n" * 1002)
    assert (len(done.warnings), done.warnings_omitted, len(done.data_sets)) == (1000, 2, 1002)


@pytest.mark.parametrize("engine", ENGINES)
def test_values_by_data_set_and_result(engine):
    deck = "200,1,15,1,1,.3,.5,.01\n6,6,5,2,40\n100,1,15,1,1,.3,.5,.01\n"
    whole, cut_short = run(4, deck, **engine).data_sets
    assert whole.inputs["NBODE"] == 2
    assert [each["BODE"] for each in whole.results] == [15, 20]
    assert whole.results[0]["VT"] == approx(35.273, abs=5e-4)
    assert (cut_short.inputs["BODR"], cut_short.results) == (100, [])


@pytest.mark.parametrize("engine", ENGINES)
def test_as_listed_uses_the_exponent_125(engine, cards):
    done = run("II", cards("program2-table2"), as_listed=True, **engine)
    assert done.data_sets[0].results[0]["VG2"] == approx(2488.971 * (1 - 0.408) ** 3, rel=1e-5)


def test_only_program_ii_has_an_as_listed_reading(cards):
    with pytest.raises(InputError, match="only Program II"):
        run(5, cards("program5-table1"), as_listed=True)


def test_column_1_moves_the_paper(cards):
    paper = run(3, cards("program3-table1") * 2).paper
    assert paper.startswith("\n ECKENFELDER FORMULA")
    assert "33.514\n\n\n\f\n ECKENFELDER" in paper


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"bodr": 1}, "(?s)still needs BODE, Q, R, P1F, D and T.*Plant flow .mgd."),
        ({"flow": 1}, "reads no FLOW"),
        (
            dict.fromkeys(["BODR", "BODE", "Q", "R", "P1F", "D", "T"], 1 / 3),
            "BODR .columns 1-6.*not fit",
        ),
    ],
)
def test_punch_says_what_is_wrong(values, message):
    with pytest.raises(InputError, match=message):
        punch(1, values)


@pytest.mark.parametrize("program", [3, 4, 5])
def test_a_coarse_search_that_rises_from_its_start_found_no_minimum(program):
    warnings = run(program, "250,2.5,20,1,2,.35,.5,.3\n6,5,0,1,40").warnings
    assert "no-minimum" in [each.code for each in warnings]

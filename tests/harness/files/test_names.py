import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.files.names import ColumnName, Term, Vocabulary, words

UNITS = {
    "Q": {"mgd", "m3/d", "m3/(m2·d)"},
    "BODR": {"mg/l"},
    "BODE": {"mg/l"},
    "removed": {"mg/l"},
    "efficiency": {"%"},
    "D": {"ft", "m", "in"},
    "T": {"°c", "c"},
    "R": {"%", "1"},
}
TERMS = {
    "Q": Term(["Q", "flow"], ["influent"]),
    "BODR": Term(["BODR", "BOD"], ["influent", "5"]),
    "BODE": Term(["BODE", "effluent"], ["BOD", "5"]),
    "removed": Term(["BOD removed"]),
    "efficiency": Term(["efficiency", "BOD removed"]),
    "D": Term(["D", "depth"]),
    "D2": Term(["D2", "depth 2"]),
    "T": Term(["T", "temp"]),
    **{name: Term([name]) for name in ("R", "R1", "P1F", "NP2F", "P3(1)", "P3(2)", "n")},
}
read = Vocabulary(TERMS, lambda text, name: text.lower() in UNITS.get(name, ())).read


@pytest.mark.parametrize(
    ("header", "quantity", "unit"),
    [
        ("Q (mgd)", "Q", "mgd"),
        ("[MGD] design flow", "Q", "MGD"),
        ("Flow, Q,\nm³/d", "Q", "m3/d"),
        ("flow_m3_d", "Q", "m3/d"),
        ("FlowMGD", "Q", "MGD"),
        ("flow (m3/(m2·d))", "Q", "m3/(m2·d)"),
        ("Influent BOD₅ (mg/L)", "BODR", "mg/L"),
        ("BOD5 of the effluent in mg/l", "BODE", "mg/l"),
        ("% BOD removed", "efficiency", "%"),
        ("BOD removed (mg/l)", "removed", "mg/l"),
        ("D_m", "D", "m"),
        ("depth in ft", "D", "ft"),
        ("depth (in)", "D", "in"),
        ("depth2", "D2", ""),
        ("Temp. ℃", "T", "°C"),
        ("r1", "R1", ""),
        ("P1F", "P1F", ""),
        ("np2f", "NP2F", ""),
        ("P3(2)", "P3(2)", ""),
    ],
)
def test_a_header_that_is_wholly_understood(header, quantity, unit):
    assert read(header) == ColumnName(quantity, unit)
    assert read(header).understood


@pytest.mark.parametrize(
    ("header", "quantity", "leftover"),
    [
        ("N (mg/L)", "n", "mg/L"),
        ("Peak flow (mgd)", "Q", "Peak"),
        ("flow (m3/d x 1000)", "Q", "x 1000"),
        ("D (cubits)", "D", "cubits"),
        ("R2", "R", "2"),
        ("Remarks", None, "Remarks"),
    ],
)
def test_what_is_left_over_is_handed_back(header, quantity, leftover):
    found = read(header)
    assert (found.quantity, found.leftover, found.understood) == (quantity, leftover, False)


def test_a_tie_names_its_rivals():
    assert read("BOD removed") == ColumnName("removed", rivals=("efficiency",))


@given(st.permutations(["average", "influent", "flow", "(mgd)"]), st.text("xyz", min_size=1))
def test_parts_come_in_any_order_and_no_strange_word_is_lost(parts, strange):
    assert read(" ".join(parts)) == ColumnName("Q", "mgd")
    assert read(" ".join([*parts[:2], strange, *parts[2:]])) == ColumnName("Q", "mgd", strange)


@given(st.text())
def test_any_text_is_read_or_handed_back(text):
    found = read(text)
    assert found.quantity or found.leftover or not words(text)

"""``verify --with``."""

import pytest

from harness import verify


def figures(cells):
    return [(cell.computed, cell.verdict == "exact") for cell in cells]


def test_the_stated_inputs_given_by_hand_are_the_stated_table():
    own = verify(own_inputs=["II:Q=25.6", "2:r1=.48", "ii : R2 = 0,29"])
    assert figures(own.tables[1].cells) == figures(verify(as_stated=True).tables[1].cells)
    assert (own.ok, own.tables[0], own.tables[2]) == (True, verify().tables[0], verify().tables[2])


def test_our_inputs_given_by_hand_are_our_table():
    changes = ["I:eckenfelder:D1=4", "I:D1=6", "I:Eckenfelder:D2=4"]
    assert figures(verify(as_stated=True, own_inputs=changes).tables[0].cells) == figures(
        verify().tables[0].cells
    )


def test_the_report_says_whose_inputs_they_are(cli):
    done = cli("verify", "--with", "II:Q=25.6", "--with", "II:R1=.48")
    assert done.status == 0
    assert "Computed with YOUR OWN inputs: Q = 25.6 and R1 = 0.48" in done.prose
    assert "with YOUR OWN inputs in Table II:" in done.prose
    assert max(map(len, done.out.splitlines())) <= 80


def test_the_json_marks_them(cli):
    report = cli("verify", "--with", "III:nrc:R1=1", "--json").json
    assert (report["ok"], report["own_inputs"]) == (True, {"III": ["R1 = 1 for nrc"]})
    own = [cell for cell in report["cells"] if cell.get("own_inputs")]
    assert {(cell["table"], cell["formula"], cell["note"]) for cell in own} == {
        ("III", "nrc", None)
    }
    assert "misprint" not in {cell["verdict"] for cell in own}


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ("III:Q=0", "divided by zero"),
        ("III:Q=9000", "V1"),
        ("I:NP2F=3", "without finding a minimum"),
        ("II:P2=100", "100%"),
    ],
)
def test_senseless_inputs_get_a_warning_and_are_no_failure(change, warning, cli):
    assert cli("verify", "--with", change).status == 0
    assert warning in " ".join(cli("verify", "--with", change, "--json").json["warnings"])


def test_a_search_that_is_cut_short_takes_no_step_too_many():
    assert not any(cell.fault for cell in verify(own_inputs=["III:NP2F=18"]).cells)


def test_altered_evidence_still_fails(cli, alter_golden):
    alter_golden("printed/tables.toml", '"40,843"', '"40,844"')
    assert cli("verify", "--with", "II:Q=25.6").status == 1


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("Q=25.6", "write TABLE:NAME=VALUE"),
        ("IV:Q=1", "no Table IV"),
        ("I:velz:Q=1", "no formula velz"),
        ("I:T=10", "no input T"),
        ("II:Q=25.6,II:R1=.48", "each change by itself"),
        ("II:Q=", "not a number"),
        ("II:Q=25,618", "ambiguous"),
        ("II:R1=.1234567", "does not fit in 6 columns"),
        ("II:N1=3", "must stay 1"),
        ("I:NP2F=2.5", "not a whole number"),
        ("I:NP2F=99999", "past the limit"),
        ("II:EXPONENT=.125", "--as-listed"),
        ("II:Q=1 II:q=2", "given twice"),
    ],
)
def test_bad_input(words, message, cli):
    done = cli("verify", "--with", *words.split())
    assert (done.status, done.out) == (2, "")
    assert message in done.err

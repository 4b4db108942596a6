import ast
import re
import sys
from functools import cache

import pytest

from harness import programs
from harness.audit import pair
from harness.audit.pairing import port_text
from harness.audit.slips import slips
from harness.audit.values import compare_values
from harness.programs import all_programs, get_program
from legacy_fortran import source


@pytest.mark.parametrize("program", all_programs(), ids=lambda it: it.name)
def test_every_statement_is_paired(program):
    statements = source.statements(source.source_text(program.number))
    running = [it.text for it in statements if it.keyword not in ("FORMAT", "DIMENSION", "END")]
    pairing = pair(program.number)
    assert pairing.mismatches == []
    assert [each.fortran.text for each in pairing.pairs] == running


@pytest.mark.parametrize("program", all_programs(), ids=lambda it: it.name)
def test_a_planted_copy_fails_for_its_slip_and_not_for_its_layout(program):
    text = port_text(program)
    assert pair(program.number, ast.unparse(ast.parse(text))).mismatches == []
    assert len(list(slips(text))) > 200


@pytest.mark.parametrize(
    ("number", "old", "new", "problem"),
    [
        (1, "3.14159", "3.1416", "altered"),
        (1, "bodr * q * 8.34", "bodr * (q * 8.34)", "altered"),
        (1, "bodr * q * 8.34", "q * bodr * 8.34", "altered"),
        (1, "** 8", "** 8.0", "altered"),
        (1, "machine.quotient(cn, ptf, ptf, over=", "cn * ptf * ptf / (", "altered"),
        (1, "vnrc, veck, vg", "veck, vnrc, vg", "altered"),
        (1, "bodr, bode, q, r", "bode, bodr, q, r", "altered"),
        (1, "F10.3,2F6.2", "F10.4,2F6.2", "altered"),
        (1, "wvg = wi / vg", "WVG = wi / vg", "altered"),
        (1, "        qg = q", "        unused = q\n        qg = q", "extra"),
        (1, "        qg = q", "        print(q)\n        qg = q", "extra"),
        (1, "\n\nFORMAT_200 =", "\n\nMachine.sqrt = abs\nFORMAT_200 =", "extra"),
        (2, "            ii = i + 1\n", "", "missing"),
        (2, "machine.dimension(50), ", "machine.dimension(51), ", "altered"),
        (2, "machine.dimension(50), ", "machine.dimension(50.0), ", "altered"),
        (2, "def run(machine:", "def run(other:", "missing"),
        (2, "machine.real(0.0)", "0.0", "altered"),
        (
            2,
            "not p2[i] <= 0.0",
            "not p2[i] < 0.0",
            "altered: it goes elsewhere where the value is zero",
        ),
        (
            3,
            "not tvt - tv <= 0.0",
            "tvt - tv > 0.0",
            "altered: it goes elsewhere where the value is not a number",
        ),
        (
            3,
            "v1 = tv1\n                p3f = tp3",
            "p3f = tp3\n                v1 = tv1",
            "reordered",
        ),
        (3, "    bode = bode + dbode", "bode = bode + dbode", "altered: it ends elsewhere"),
        (3, "machine.do(1, np2f)", "range(1, np2f + 1)", "altered"),
        (3, "v1 = p3f = ", "p3f = ", "altered"),
    ],
)
def test_a_slip_is_reported_even_where_no_output_changes(number, old, new, problem):
    text = port_text(get_program(number))
    assert old in text
    assert pair(number, text.replace(old, new, 1)).mismatches[0].problem == problem


@pytest.mark.parametrize("name", ["unset", "zero"])
def test_storage_that_was_never_set_pairs_under_either_name(name):
    text, count = re.subn(r"machine\.(zero|unset)", f"machine.{name}", port_text(get_program(4)))
    assert count == 1
    assert pair(4, text).mismatches == []


@pytest.mark.fortran
def test_the_audit_passes_with_full_coverage_and_catches_a_sample_of_slips(cli):
    done = cli("audit", "--decks", 150, "--mutate", "--slips", 120, "--json")
    assert (done.status, done.json["ok"]) == (0, True)
    for program in done.json["programs"]:
        values = program["values"]
        assert values["decks"] == 30
        assert values["statements"] == [program["statements"]["paired"]] * 2
        assert values["branches"][0] == values["branches"][1]
    caught = {
        name: sum(counts.values()) for name, counts in done.json["mutation"].items() if counts
    }
    assert (
        0
        < caught["by_tables"]
        < caught["by_values"]
        <= caught["by_statements"]
        == caught["planted"]
        == 120
    )


@pytest.mark.fortran
@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        (
            "3.14159",
            "3.1416",
            ["DTRECK=2.*SQRT(AECKSF/3.14159)", "Fortran: DTRECK = ", "Python: DTRECK = "],
        ),
        ("wvg = wi / vg", "wvg = wi / nothing", ["WVG=WI/VG", "raised NameError"]),
        ("25H DIAMETER, FT. ", "25H DIAMETER, M.  ", ["Fortran: prints ' DIAMETER, FT."]),
    ],
)
def test_a_failure_shows_the_deck_the_statement_and_both_values(old, new, shown, cli, alter_port):
    alter_port(1, old, new)
    done = cli("audit", "--decks", 5)
    assert done.status == 1
    for words in ["Program I, altered", "Program I differs on this deck", *shown]:
        assert words in done.prose
    if "prints" not in shown[0]:
        assert re.search(r"this deck:\n.*\nfirst at:", done.out)  # One card is enough.


@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        ("TVT=TV1+TV2", "TVT=TV1+TVZ", "altered"),
        ("TVT=TV1+TV2", "TVT=-TV1+TV2", "altered"),
        ("6.97", "6.97D0", "altered"),
        ("IF (TVT-TV) 39,39,38", "IF (TVT.GT.TV) GO TO 38", "altered"),
        ("      END", "      STOP\n      END", "missing"),
        ("GO TO 1", "GO TO 2", "goes elsewhere"),
        ("GO TO 1", "GO TO 7", "NOT AUDITED IN FULL"),
    ],
)
def test_a_slip_in_the_fortran_is_reported(old, new, shown, cli, monkeypatch, without_fortran):
    real = source.source_text
    assert old in real(3)
    monkeypatch.setattr(source, "source_text", lambda n: real(n).replace(old, new, n == 3))
    monkeypatch.setattr(programs, "_load", cache(programs._load.__wrapped__))
    done = cli("audit")
    assert done.status == 1
    assert shown in done.prose


def test_a_port_that_does_not_load_is_a_failure(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyport.program3", None)
    done = cli("audit", "--decks", 5)
    assert done.status == 1
    assert "NOT AUDITED IN FULL. Program III" in done.prose


@pytest.mark.parametrize("program", all_programs(), ids=lambda it: it.name)
def test_the_ports_comments_give_bakers_labels(program):
    lines = port_text(program).splitlines()
    labelled = [each for each in pair(program.number).pairs if each.fortran.label]
    assert labelled
    for each in labelled:
        text = "\n".join(lines[each.python.line - 1 : each.python.last_line])
        assert re.search(rf"  # {each.fortran.label}\b", text), text


@pytest.mark.fortran
def test_a_branch_that_no_deck_takes_is_a_failure(cards):
    program = get_program(2)
    deck = cards("program2-table2").splitlines()
    values = compare_values(program, program.port.run, port_text(program), [deck])
    assert (values.difference, values.ok, values.branches) == (None, False, (4, 8))


def test_without_the_fortran_it_runs_what_it_can(cli, without_fortran):
    done = cli("audit", "--mutate", "--slips", 5)
    assert done.status == 0
    assert "SAME VALUES: left out" in done.out
    assert "The values were NOT compared" in done.out

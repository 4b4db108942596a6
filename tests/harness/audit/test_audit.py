import ast
import re
import subprocess
import sys
from functools import cache
from importlib.machinery import PathFinder
from itertools import islice
from pathlib import Path

import pytest

from harness import programs
from harness.audit import pair
from harness.audit.pairing import port_text
from harness.audit.port_source import python_name
from harness.audit.random_decks import random_decks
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
        (2, "def run(machine:", "def run(m:", "altered: the parameter machine is renamed m"),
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
        (3, "machine.unset", "machine.zero", "altered"),
        (4, "machine.unset", "machine.real(0.0)", "extra"),
        (5, "wvgtl = machine.unset", "machine.unset; wvgtl = machine.zero", "altered"),
        (2, "machine.dimension(50), ", "[machine.zero] * 51, ", "altered"),
    ],
)
def test_a_slip_is_reported_even_where_no_output_changes(number, old, new, problem):
    text = port_text(get_program(number))
    assert old in text
    assert pair(number, text.replace(old, new, 1)).mismatches[0].problem == problem


@pytest.mark.fortran
def test_the_audit_passes_with_full_coverage_and_catches_a_sample_of_slips(cli):
    done = cli("audit", "--decks", 150, "--mutate", "--slips", 30, "--json")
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
        == 30
    )
    machine = done.json["machine_mutation"]
    assert machine["caught"] + machine["changed_no_listing"] == machine["planted"] == 5
    assert machine["caught"] > 2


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
        assert re.search(r"this deck:\n(.*\n){1,4}first at:", done.out)  # Of 43 cards.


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
    values = compare_values(program, [deck])
    assert (values.difference, values.ok, values.branches) == (None, False, (4, 8))
    assert values.unreached[-2:] == ["to P3(50)", "to P2(50)"]


def test_the_first_random_deck_fills_both_arrays():
    (cards,) = islice(random_decks(get_program(2), 1), 1)
    assert max(int(card[24:29]) for card in cards[::2]) == 49
    assert max(int(card[29:34]) for card in cards[::2]) == 49


def test_without_the_fortran_it_runs_what_it_can(cli, without_fortran):
    done = cli("audit", "--decks", 5)
    assert done.status == 0
    assert "SAME VALUES: left out" in done.out
    assert "The values were NOT compared" in done.prose


@pytest.mark.parametrize(
    ("number", "old", "new"),
    [
        (4, "# 39", "# 38"),
        (4, "vt = tvt", "vt = tvt  # 39"),
        (4, "39,39,38", "39,38,38"),
        (4, "39,39,38", "39,39"),
        (4, "# IF (TVT-TV)", "# IF (TV-TVT)"),
        (4, "# DO 60", "# DO 6"),
        (4, "# DO 40", "# DO 60"),
        (4, "# GO TO 1", "# GO TO 2"),
        (4, "# 38 CONTINUE", "# 38 STOP"),
        (2, "# GO TO 45", "# GO TO 40"),
        (2, "# 80 CONTINUE", "# 90 CONTINUE"),
        (2, "# DIMENSION", "# DIMENSION P3(49)"),
    ],
)
def test_a_margin_comment_that_lies_is_a_mismatch(number, old, new):
    text = port_text(get_program(number))
    assert old in text
    (mismatch,) = pair(number, text.replace(old, new, 1)).mismatches
    assert mismatch.problem.startswith("altered: its comment says")


@pytest.mark.parametrize("comment", ["1000 cu ft", "noqa: E501", "TODO", "VT=TVT", "VT = TVT"])
def test_prose_or_a_true_quotation_in_the_margin_is_no_mismatch(comment):
    text = port_text(get_program(4)).replace("vt = tvt", f"vt = tvt  # {comment}")
    assert pair(4, text).mismatches == []


def test_the_audit_fails_on_a_comment_that_misquotes(cli, alter_port, without_fortran):
    alter_port(3, "# 39", "# 38")
    done = cli("audit")
    assert done.status == 1
    assert 'says "38", but the Fortran has the label 39. At legacy_fortran/program3.f' in done.prose


def _each_card(change):
    """Rewrite the cards that are no part of a FORMAT, whose text must stay as it is."""

    def rewrite(text):
        code, formats = text.split("\n200 ")
        return "\n".join(map(change, code.split("\n"))) + "\n200 " + formats

    return rewrite


@pytest.fixture
def alter_fortran(monkeypatch):
    real = source.source_text

    def alter(rewrite):
        assert rewrite(real(3)) != real(3)
        monkeypatch.setattr(
            source, "source_text", lambda n: rewrite(real(n)) if n == 3 else real(n)
        )
        monkeypatch.setattr(programs, "_load", cache(programs._load.__wrapped__))

    return alter


@pytest.mark.parametrize(
    "rewrite",
    [
        lambda text: "".join(
            f"{card:<72}ECK{at:05}\n" for at, card in enumerate(text.splitlines())
        ),
        _each_card(str.lower),
        _each_card(lambda card: re.sub("^C", "*", card)),
        _each_card(lambda card: re.sub("^C", "!", card)),
        _each_card(lambda card: f"{card} ! a remark"),
        _each_card(lambda card: card[:6] + card[6:].replace(" ", "")),
        _each_card(lambda card: card.replace("GO TO", "G O T O").replace("TVT", "T VT")),
        lambda text: text.replace("\n", "\r\n"),
    ],
)
def test_fortran_that_is_spelled_another_way_gets_its_result(
    rewrite, cli, alter_fortran, without_fortran
):
    usual = cli("trace", 3, "program3-table1").out
    alter_fortran(rewrite)
    assert pair(3).mismatches == []
    assert cli("trace", 3, "program3-table1").out == usual


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("TVT=TV1+TV2", "TVT=(TV1+TV2", 25),
        ("TVT=TV1+TV2", "TVT=TV1+*TV2", 25),
        ("TVT=TV1+TV2", "CALL TOTAL", 25),
        ("TVT=TV1+TV2", "TVT=TV1+TV2\N{EN DASH}1.", 25),
        ("39,39,38", "39,39,37", 26),
        ("      GO TO 1", "      CONTINUE", 39),
        ("FORMAT (1H0)", "FORMAT (1H0", 49),
    ],
)
def test_fortran_that_cannot_be_followed_gets_its_file_and_line(
    old, new, line, cli, alter_fortran, without_fortran
):
    alter_fortran(lambda text: text.replace(old, new))
    audited, traced = cli("audit"), cli("trace", 3, "program3-table1")
    assert (audited.status, traced.status) == (1, 2)
    assert f"legacy_fortran/program3.f, line {line}" in audited.prose
    assert f"legacy_fortran/program3.f, line {line}" in traced.err


@pytest.mark.fortran
def test_fortran_that_has_moved_since_the_build_is_not_traced(cli, alter_fortran):
    alter_fortran(lambda text: f"C     A NEW FIRST LINE\n{text}")
    assert "program3.f, line 2: the compiled Fortran" in cli("trace", 3, "program3-table1").err


@pytest.mark.parametrize("broken", ["def run(:", "import nothing_at_all", "1 / 0"])
def test_a_port_that_does_not_import_gets_its_file_and_line(
    broken, cli, tmp_path, monkeypatch, without_fortran
):
    (tmp_path / "pyport").mkdir()
    (tmp_path / "pyport/program3.py").write_text(f"\n{broken}\n")
    package = sys.modules["pyport"]
    monkeypatch.setattr(package, "__path__", [str(tmp_path / "pyport"), *package.__path__])
    monkeypatch.delitem(sys.modules, "pyport.program3", raising=False)
    monkeypatch.setattr(sys, "meta_path", [PathFinder, *sys.meta_path])
    audited, traced = cli("audit"), cli("trace", 3, "program3-table1")
    assert (audited.status, traced.status) == (1, 2)
    assert "pyport/program3.py, line 2" in audited.prose
    assert "pyport/program3.py, line 2" in traced.err


_THREADS_AND_FORKS = """
import os, sys
from concurrent.futures import ThreadPoolExecutor
import golden
from harness.audit import pair, trace

def is_sound(number):
    deck = golden.decks()[f"program{number}-01"]
    return not pair(number).mismatches and trace(number, deck, ["double"]).steps

sys.setswitchinterval(1e-5)
with ThreadPoolExecutor(10) as pool:
    results = pool.map(is_sound, [1, 2, 3, 4, 5] * 2)
    if os.fork() == 0:
        os._exit(any(pair(number).mismatches for number in range(1, 6)))
    assert all(results)
assert os.wait()[1] == 0
"""


def test_the_first_calls_may_come_from_many_threads_and_a_fork():
    done = subprocess.run(
        [sys.executable, "-Pc", _THREADS_AND_FORKS], capture_output=True, timeout=120
    )
    assert done.returncode == 0, done.stderr


def test_trace_imports_without_what_a_browser_lacks():
    code = "import sys; sys.modules.update(numpy=None, subprocess=None, signal=None); import harness.audit as a; print(callable(a.trace))"
    assert subprocess.run([sys.executable, "-Pc", code], capture_output=True).stdout == b"True\n"


def _renamed(number, **names):
    text = port_text(get_program(number))
    return re.sub(rf"(?<![.\w])({'|'.join(names)})\b", lambda found: names[found[0]], text)


@pytest.mark.parametrize(
    ("number", "names"),
    [
        (5, {"i": "_"}),
        (5, {"k": "_", "i": "_"}),
        (3, {"tvt": "total"}),
        (3, {"v1": "zz", "v2": "First_Volume"}),  # Both are among the unset variables.
        (2, {"p2": "zz"}),  # An array.
        (1, {"as_": "area"}),
        (1, {"vg": "VG"}),
        (2, {"i": "j", "j": "i"}),
        (4, {"r1": "r2", "r2": "r1"}),
        (4, {"i": "k"}),  # The outer loop's index.
    ],
)
def test_a_rename_is_reported_once_and_as_nothing_else(number, names):
    assert sorted(
        it.problem for it in pair(number, _renamed(number, **names)).mismatches
    ) == sorted(
        f"altered: the variable {old.upper().rstrip('_')} is renamed {new}"
        for old, new in names.items()
    )


def test_half_a_rename_is_no_rename():
    text = port_text(get_program(1)).replace("qg = q", "gallons = q")
    assert [it.problem for it in pair(1, text).mismatches] == ["altered"]


def test_a_rename_beside_another_edit_is_still_a_rename():
    text = _renamed(1, qg="gallons").replace("  wvg = ", "  spare = q\n        wvg = ")
    problems = [it.problem for it in pair(1, text).mismatches]
    assert problems == ["extra", "altered: the variable QG is renamed gallons"]


@pytest.mark.parametrize("program", all_programs(), ids=lambda it: it.name)
def test_every_variable_can_be_renamed(program):
    for name in program.variables:
        (mismatch,) = pair(
            program.number, _renamed(program.number, **{python_name(name): "_"})
        ).mismatches
        assert mismatch.problem == f"altered: the variable {name} is renamed _"


@pytest.mark.fortran
@pytest.mark.parametrize("names", [{"i": "_"}, {"tv": "best"}, {"machine": "ibm"}])
def test_a_rename_changes_no_value_and_no_listing(names, cli, alter_port):
    usual = cli("run", 5, "program5-table3")
    alter_port(5, port_text(get_program(5)), _renamed(5, **names))
    done = cli("audit", "--decks", 5, "--json")
    assert (done.status, done.json["errors"]) == (1, [])
    audited = done.json["programs"][4]
    assert (len(audited["statements"]["mismatches"]), audited["values"]["difference"]) == (1, None)
    ran = cli("run", 5, "program5-table3")
    assert (ran.status, ran.out) == (0, usual.out)
    if "tv" in names:
        assert " ".join(ran.err.split()).count("program5.py has no variable 'TV'") == 1
    else:
        assert ran.err == usual.err


@pytest.mark.fortran
def test_two_variables_that_hold_the_same_value_are_told_apart_by_name(cli, alter_port):
    alter_port(3, "tv = tvt  # 39", "vt = tvt  # 39")
    done = cli("audit", "--decks", 5)
    assert "Fortran: sets or prints TV next Python: sets or prints VT next" in done.prose


def test_the_verdict_names_the_copy_that_it_audited(
    cli, alter_port, without_fortran, tmp_path, monkeypatch
):
    audited = Path(programs.__file__).resolve().parents[1]
    alter_port(1, "3.14159", "3.1416")  # It leaves another pyport/ in tmp_path.
    monkeypatch.chdir(audited)
    assert cli("audit").out.endswith(f"FAILED.\nThe copy that was audited is in {audited}\n")
    monkeypatch.chdir(tmp_path)
    assert "The copy in this folder was NOT audited" in cli("audit").out
    assert cli("audit", "--json").json["folder"] == str(audited)


_A_CALLERS_OWN_PARSER = """
from fparser.common.readfortran import FortranStringReader
from fparser.two.parser import ParserFactory
from fparser.two.symbol_table import SYMBOL_TABLES
from harness.audit import pair

parse = ParserFactory().create(std="f2008")
parse(FortranStringReader("module first\\nend module"))
assert not pair(1).mismatches
parse(FortranStringReader("program second\\nblock\\nerror stop\\nend block\\nend program"))
assert SYMBOL_TABLES.lookup("first")
"""


def test_pair_leaves_fparser_as_it_found_it():
    done = subprocess.run([sys.executable, "-Pc", _A_CALLERS_OWN_PARSER], capture_output=True)
    assert done.returncode == 0, done.stderr

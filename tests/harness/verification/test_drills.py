"""The report's twelve checks, carried through by the manual's steps, where no tapes are needed."""

import shutil
from functools import partial
from pathlib import Path

import pytest

import golden
from harness import verify
from harness.inference.tables import infer_tables
from harness.programs import get_program
from harness.renewal import report_page
from harness.renewal.__main__ import main
from harness.running.engines import print_listing
from harness.verification.digests import RECORDED_MARK

TABLES = "printed/tables.toml"
DEPTH, RATIO = '"Depth (both filters)" = "6.0 ft"', '(both stages)" = "1.0"'


def contents():
    return {it: it.read_bytes() for it in golden.ROOT.parent.rglob("*") if it.is_file()}


@pytest.fixture
def renew(alter_golden, capsys, monkeypatch):
    """Run `make digests` beside a copy of the manual. For speed, only one table is inferred."""
    shutil.copytree(Path(__file__).parents[3] / "docs", golden.ROOT.parent / "docs")

    def run(table):
        monkeypatch.setattr(report_page, "infer_tables", partial(infer_tables, [table]))
        return main(), " ".join("".join(capsys.readouterr()).split())

    return run


def report():
    return (golden.ROOT.parent / "docs/verification.md").read_text(encoding="utf-8")


def claim(cli, number):
    return cli("claims", "--json").json["claims"][number - 1]


def test_check_1_a_ratio_for_each_stage(alter_golden, renew, cli):
    alter_golden(TABLES, RATIO, '(both stages)" = ".48 and .29"')
    status, said = renew("III")
    assert status == 0
    assert "change to golden/printed/tables.toml, III, conditions, Recirculation ratio" in said
    assert "Claim 42 goes from 'inferred: partly; stated: holds' to 'partly'" in said
    result = verify()
    assert (result.ok, round(result.worst_misses["III"], 3)) == (True, 0.045)
    assert "ratio of 0.48 and 0.29" in claim(cli, 45)["claim"]
    assert "(R1)" not in str(verify().tables[2].inferred_inputs)
    (table,) = cli("infer", "III", "--json").json["tables"]
    assert [it["variable"] for it in table["inputs"]] == ["P1F"]
    assert table["independent"] > 1  # Its volumes do not move in step, as Table I's do.


def test_check_2_a_depth_for_one_formula(alter_golden, renew, cli):
    alter_golden(TABLES, DEPTH, f'{DEPTH}\n"Depth (both filters), Eckenfelder" = "4.0 ft"')
    assert renew("I")[0] == 0
    result = verify()
    assert (result.ok, result.counts["exact"], result.worst_misses["I"]) == (True, 79, 0)
    assert "(D1)" not in cli("errata").prose
    done = cli("infer", "I")
    assert (done.status, "nothing to infer" in done.prose) == (0, True)
    assert "nothing to infer" in report()
    # His single-stage volume is still that of 6 ft.
    assert claim(cli, 36)["counter_example"].startswith("Eckenfelder's one stage is 76,")


@pytest.mark.parametrize(
    ("table", "old", "new"),
    [
        ("III", "360,100", "360,800"),
        ("III", "416", "426"),
        ("II", "2.5", "3.9"),
        ("II", "0.5", "0.6"),
    ],
)
def test_checks_7_to_10_a_misprint_that_is_the_scans(table, old, new, alter_golden, renew, cli):
    alter_golden(TABLES, f'"{old}"', f'"{new}"')
    assert cli("verify").status == 1
    status, said = renew(table)
    assert (status, "NOTE WHAT FOLLOWS" in said) == (0, False)
    assert f"has changed, and is now '{new}'" in said
    assert cli("verify").status == cli("verify", "--as-stated").status == 0
    errata = cli("errata", "--json")
    assert (len(errata.json["misprints"]), errata.err) == (3, "")
    assert "| Inferred (`verify`) | 80 | 22 | 3 |" in report()
    chart = (golden.ROOT.parent / "docs/volumes.svg").read_text()
    assert ("-22.1%" in chart) == (old == "360,100")


def test_the_inferred_inputs_follow_each_correction_and_its_undoing(alter_golden, renew):
    before = contents()
    alter_golden(TABLES, '"200 mg/l"', '"210 mg/l"')
    assert renew("I")[0] == 0
    said = verify().tables[0].inferred_inputs
    assert "BOD entering the plant (BODR): 200, not the stated 210." in said
    assert "First-stage depth (D1): 4, not the stated 6, for Eckenfelder only." in said
    alter_golden(TABLES, '"210 mg/l"', '"200 mg/l"')
    assert renew("I")[0] == 0
    changed = [path.name for path, text in contents().items() if text != before[path]]
    assert changed == ["verification.md"]  # It lacks the two tables that were not inferred.


def test_a_correction_that_breaks_an_inference_names_the_cell(alter_golden, renew, cli):
    alter_golden(TABLES, "1,245,727", "1,245,721")
    status, said = renew("III")
    done = cli("infer", "III")
    assert (status, done.status) == (0, 1)
    for text in said, done.prose, report():
        assert "The inference for Table III FAILS" in text
        assert "Eckenfelder's single-stage volume is 1,245,727, not the printed 1,245,721" in text
    assert "0 of 0" not in report()


@pytest.mark.parametrize(
    ("old", "new", "way"),
    [
        ('"6.0 ft"', '"6.0 ft (4.0 ft for Eckenfelder)"', '"Depth (both filters), Eckenfelder" ='),
        ('"6.0 ft"', '"6.0 m"', '"0.5 ft"'),
        (RATIO, '(both stages)" = ".48, .29"', '"0.5 and 1.5" for the two stages'),
        (RATIO, '(both stages)" = "1 and 2 and 3"', '"0.5 and 1.5" for the two stages'),
        (RATIO, '(both stages)" = "0,48"', '"0.5"'),
        ('"25.6 mgd"', '"25.6 and 25 mgd"', '"0.5 mgd"'),
        ('"42.3 percent"', '"42.3"', '"0.5 percent"'),
        ('"0.48"', '"0,48"', "should be a number"),
        (DEPTH, f'{DEPTH}\n"Eckenfelder depth" = "4 ft"', "'Depth (both filters), Eckenfelder'"),
    ],
)
def test_what_would_go_unread_is_refused_with_the_way_to_say_it(old, new, way, alter_golden, renew):
    alter_golden(TABLES, old, new)
    before = contents()
    status, said = renew("I")
    assert (status, contents()) == (2, before)
    assert "golden/printed/tables.toml, line" in said
    assert way in said


def test_a_failure_in_the_report_leaves_golden_as_it_was(alter_golden, renew):
    alter_golden(TABLES, '"416"', '"426"')
    alter_golden("ledger/repairs.toml", '"d ** 0.33"', '"d ** 0.34"')
    before = contents()
    assert (renew("I")[0], contents()) == (2, before)


def test_a_protected_file_leaves_the_others_as_they_were(alter_golden, renew):
    alter_golden(TABLES, '"416"', '"426"')
    (golden.ROOT.parent / "docs/verification.md").chmod(0o444)
    before = contents()
    status, said = renew("I")
    assert (status, "write-protected" in said, contents()) == (2, True, before)


def test_a_repair_that_the_fortran_no_longer_has_is_refused(alter_golden, renew):
    alter_golden("ledger/repairs.toml", '"Q*1000000."', '"Q*2000000."')
    status, said = renew("I")
    assert (status, "which legacy_fortran/program1.f no longer has" in said) == (1, True)


def record_with_the_port(number, alter_golden):
    """Do what `make recordings` does, with the port standing in for IBM's compiler."""
    for deck in golden.ROOT.glob(f"recordings/*/program{number}-*.cards"):
        listing, cards = deck.with_suffix(".lst"), deck.read_text().splitlines()
        old, name = golden.digest(listing.read_bytes()), listing.relative_to(golden.ROOT.parent)
        listing.write_text(print_listing(get_program(number), cards, "7040"))
        new = f"{golden.digest(listing.read_bytes())}  {name}\n{RECORDED_MARK}  {name}"
        alter_golden("SHA256SUMS", f"{old}  {name}", new)


def test_check_4_makes_a_volume_overflow(alter_golden, alter_port, without_fortran, renew, cli):
    alter_port(4, "((1.0 - p1f) * (1.0 - tp2))", "(1.0 - p1f) * (1.0 - tp2)")
    alter_golden("ledger/repairs.toml", 'port_as_scanned = [["((1.0 - p1f)', "# ")
    record_with_the_port(4, alter_golden)
    status, said = renew("I")
    assert (status, "The inference for Table I FAILS" in said) == (0, True)
    report = cli("verify", "--json").json
    assert (report["ok"], report["summary"]["exact"]) == (True, 67)
    assert [it[:37] for it in report["warnings"]] == ["Table III: On deck program4-table3, V"]
    assert "not the printed 329,100" in cli("infer", "III").prose


def test_check_6_the_exponent_as_listed(alter_golden, alter_port, without_fortran, renew, cli):
    alter_port(2, "** 0.5)", "** 0.125)")
    alter_golden("ledger/repairs.toml", 'port_as_scanned = [["** 0.5 ", "** 0.125 "]]', "")
    record_with_the_port(2, alter_golden)
    status, said = renew("II")
    assert status == 0
    assert "The inference for Table II FAILS" in said
    assert "not the printed 2,488,971" in said
    assert RECORDED_MARK not in golden.read_text("SHA256SUMS")
    result = verify()
    verdicts = {cell.printed: cell.verdict for cell in result.cells}
    assert (result.ok, result.counts["exact"], verdicts["2,488,971"]) == (True, 74, "differs")
    assert round(result.worst_misses["II"], 2) == 0.79
    assert verdicts["0.5"] == "misprint"  # The exponent does not touch the first stage.
    assert cli("errata").status == cli("claims").status == 0
    evidence = {it["id"]: it["evidence"] for it in cli("errata", "--json").json["faults"]}
    assert evidence["second-stage-depth"].startswith("Before the program was corrected")
    assert evidence["diameter"].startswith("It prints 12.7 ft")
    assert cli("run", 2, "program2-table2", "--as-listed").status == 0

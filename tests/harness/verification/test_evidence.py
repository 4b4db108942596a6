"""`verify` must notice any change to its evidence, even one that no verdict depends on."""

import pytest

import golden
from harness import verify
from harness.renewal.evidence import digest_list
from legacy_fortran import source

# The files that IBM's compiler took. Renewing the list must not be enough to change them.
COMPILED_BY_IBM = """\
3cb26acf9794219fc224ac13762fc096aa004a8330f2bd6761e5600e79add7e2  legacy_fortran/program1.f
498d96eb16f2ab88bdd361be5592d5e3c81cc96958bdeaa9e9e892f6bc413913  legacy_fortran/program2.f
26bd31145c0b5da2767204c17ead5377e42b094dacffb291fa59d2ebb285a655  legacy_fortran/program3.f
35d9b174148342ad32df8a274231427a6a4b64b68a587fcb0358b75ab72c04d1  legacy_fortran/program4.f
c03158038990fb5d3364a56a26a7d350d204274b8c8f47bae4ce34c2939015c8  legacy_fortran/program5.f
"""


def renew():
    """The digests alone, without the checks that `make digests` makes first."""
    (golden.ROOT / golden.DIGESTS).write_text(digest_list(), encoding="utf-8")


def test_the_list_is_of_the_evidence_as_it_stands():
    assert golden.read_text(golden.DIGESTS) == digest_list()
    assert COMPILED_BY_IBM in digest_list()


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('".73"', '".7"', "I, computed, nrc, First stage, Efficiency has changed, and is now '.7'"),
        ('"0.48"', '"0.84"', "II, actual, Recirculation ratio, First stage has changed"),
        ('"71.5"', '"17.5"', "II, actual, Organic loading, First stage has changed"),
        ('"302 mg/l"', '"320 mg/l"', "II, conditions, Plant influent BOD has changed"),
        ('"Hydraulic loading" = ["289", "115", "-"]\n', "", "Hydraulic loading, Total is missing"),
    ],
)
def test_a_changed_figure_is_named_with_its_file(old, new, named, cli, alter_golden):
    alter_golden("printed/tables.toml", old, new)
    done = cli("verify")
    assert done.status == 1
    assert "golden/printed/tables.toml has changed" in done.prose
    assert named in done.prose


@pytest.mark.parametrize(
    "file",
    [
        "recordings/thesis/program1-examples.lst",
        "recordings/ordinary/program5-10.cards",
        "recordings/functions.csv",
        "measurements/fry1960-daily.csv",
    ],
)
def test_a_blank_line_is_a_change(file, alter_golden):
    with (golden.ROOT / file).open("a") as opened:
        opened.write("\n")
    assert verify().failures[0].startswith(f"golden/{file} has changed")


def test_a_recording_with_a_line_more_fails_even_with_its_digest_renewed(alter_golden):
    with (golden.ROOT / "recordings/thesis/program1-examples.lst").open("a") as opened:
        opened.write("\n")
    renew()
    assert "is nothing, but the recording has ''" in verify().failures[0]


def test_a_file_gone_and_a_file_added(alter_golden):
    (golden.ROOT / "recordings/extremes.csv").rename(golden.ROOT / "recordings/more.csv")
    (golden.ROOT / "recordings/.DS_Store").touch()
    assert verify().failures == [
        "golden/recordings/extremes.csv is missing",
        "golden/recordings/more.csv is not in the list of digests, golden/SHA256SUMS",
    ]


def test_the_same_edit_in_a_source_and_its_port(tmp_path, monkeypatch, alter_port):
    """No recorded deck depends on this constant's last digit."""
    real = source.source_path
    (tmp_path / "program4.f").write_text(source.source_text(4).replace("9999999.", "9999998."))
    monkeypatch.setattr(
        source, "source_path", lambda it: tmp_path / "program4.f" if it == 4 else real(it)
    )
    alter_port(4, "9999999.0", "9999998.0")
    assert verify().failures[0].startswith("legacy_fortran/program4.f has changed")


@pytest.mark.parametrize(
    ("file", "old", "new", "named"),
    [
        (
            "as-stated/program5-table3-stated.cards",
            ".423",
            ".424",
            "P1F = 0.424, but Table II states 42.3",
        ),
        (
            "as-stated/program2-table2-stated.cards",
            ".29",
            ".28",
            "R2 = 0.28, but Table II states 0.29",
        ),
        (
            "as-stated/program4-table1-stated.cards",
            "40",
            "41",
            "NP2F = 41, but golden/ledger/stated",
        ),
        ("printed/tables.toml", "1.0 mgd", "2.0 mgd", "Q = 1, but Table I states 2.0 mgd"),
    ],
)
def test_an_as_stated_deck_must_be_what_its_table_states(file, old, new, named, alter_golden):
    alter_golden(file, old, new)
    renew()
    assert named in verify().failures[0]


@pytest.mark.parametrize(
    ("file", "old", "new", "named"),
    [
        ("arithmetic.csv", "577516051177", "577516051176", "line 2: X+Y gives 577516051177"),
        ("conversion.csv", "8.34,", "8.35,", "line 3: the constant gives"),
        ("functions.csv", "601605763655", "601605763656", "line 2: ALOG(X) gives 601605763655"),
        (
            "extremes.csv",
            "X+Y,000000000000,4",
            "X+Y,400000000000,4",
            "line 3: X+Y gives 400000000000",
        ),
        ("f-output.csv", "324.79,", "324.78,", "line 2: F14.2 gives 324.79"),
        ("extremes.csv", "X+Y,0", "X+Y,9", "line 2 cannot be read"),
    ],
)
def test_all_repeats_the_recorded_operations(file, old, new, named, alter_golden):
    alter_golden(f"recordings/{file}", old, new)
    renew()
    assert f"golden/recordings/{file}, {named}" in verify(everything=True).failures[0]


def test_windows_line_endings_are_named_as_the_only_change(alter_golden):
    path = golden.ROOT / "printed/tables.toml"
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    (failure,) = verify().failures
    assert failure.startswith("golden/printed/tables.toml has changed only in its line endings")


@pytest.mark.parametrize(("name", "everything"), [("Table IV, nrc", False), ("Figure 99", True)])
def test_a_verdict_on_no_figure_fails(name, everything, alter_golden):
    with (golden.ROOT / "ledger/verdicts.toml").open("a") as opened:
        opened.write(f'["{name}"]\nverdict = "misprint"\n')
    renew()
    assert verify(everything=everything).failures == [
        f"golden/ledger/verdicts.toml has a verdict on {name!r}, but there is no such figure"
    ]


@pytest.mark.parametrize("command", ["verify", "claims", "infer I"])
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("program3-table1-depth4", "program1-examples"),
        ("program3-table1-stated", "program2-table2"),
        ('"program4-table1-stated"', '"program4-table1-stated", copies_loadings = true'),
    ],
)
def test_a_deck_that_cannot_give_its_part_is_refused(old, new, command, cli, alter_golden):
    alter_golden("ledger/decks.toml", old, new)
    done = cli(*command.split())
    assert done.status == 2
    assert "golden/ledger/decks.toml, line" in done.err


def test_a_missing_deck_is_named_before_its_cells(cli, alter_golden):
    alter_golden("ledger/decks.toml", "program3-table1-depth4", "program3-gone")
    renew()
    assert "golden/ has no program3-gone.cards" in verify().failures[0]
    assert "names program3-gone" in cli("verify", "--with", "I:Q=2").err


def test_a_broken_port_is_named_before_its_cells(alter_port):
    alter_port(5, "v1 = tv1", "v1 = unknown")
    assert "pyport/program5.py, line" in verify().failures[0]


def test_a_gap_for_a_stated_input_is_named(cli, alter_golden):
    alter_golden("printed/tables.toml", '"0.48"', '"-"')
    assert "tables.toml has a gap for the input at II, actual, Recirculation" in cli("verify").err


@pytest.mark.parametrize("command", ["errata", "claims", "infer I"])
def test_other_commands_warn_of_changed_evidence(command, cli, alter_golden):
    assert "warning" not in cli(*command.split()).err
    alter_golden("printed/tables.toml", '"71.5"', '"17.5"')
    assert "warning: golden/printed/tables.toml has changed" in cli(*command.split()).err

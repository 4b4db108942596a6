"""`make digests` renews all that follows from a corrected figure, and hides no failure."""

import runpy
import shutil
import sys

import pytest

import golden
from harness import verify
from harness.renewal.__main__ import main
from pyport.formulas import exponential


def contents():
    return {path: path.read_bytes() for path in golden.ROOT.rglob("*") if path.is_file()}


@pytest.fixture
def renew(alter_golden, capsys):
    return lambda: (main(), " ".join("".join(capsys.readouterr()).split()))


def test_with_nothing_corrected_it_changes_nothing(alter_golden, capsys, monkeypatch):
    before = contents()
    monkeypatch.delitem(sys.modules, "harness.renewal.__main__")  # Or runpy warns.
    with pytest.raises(SystemExit) as stop:
        runpy.run_module("harness.renewal", run_name="__main__")
    assert (stop.value.code, contents()) == (0, before)
    assert "Renewed 0 files" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("file", "old", "new", "shown"),
    [
        ("tables", '"16,250"', '"16,520"', '+verdict = "misprint"'),
        ("tables", '"416"', '"425"', '-note = "25.6 mgd on 360,831'),
        ("tables", '"25.6 mgd"', '"25.7 mgd"', "Renewed golden/as-stated/program2-table2-stated"),
        ("other-figures", '"9.5"', '"11.5"', '+printed = "11.5"'),
        ("other-figures", "k = 2.36", "k = 2.63", "+others = "),
    ],
)
def test_other_corrections(file, old, new, shown, alter_golden, renew, cli):
    alter_golden(f"printed/{file}.toml", old, new)
    status, said = renew()
    assert status == 0
    assert shown in said
    assert verify(everything=True).failures == []
    assert cli("errata").status == 0


def test_a_correction_saved_on_windows_is_listed_as_git_will_store_it(alter_golden, renew):
    alter_golden("printed/tables.toml", '"360,100"', '"360,800"')
    path = golden.ROOT / "printed/tables.toml"
    clean = path.read_bytes()
    path.write_bytes(b"\xef\xbb\xbf" + clean.replace(b"\n", b"\r\n"))
    assert (renew()[0], path.read_bytes(), verify().ok) == (0, clean, True)


def test_a_new_recording_is_counted(renew):
    before = verify().recordings_matched
    for suffix in "cards", "lst":
        folder = golden.ROOT / "recordings/ordinary"
        shutil.copy(folder / f"program5-10.{suffix}", folder / f"program5-new.{suffix}")
    assert renew()[0] == 0
    assert (verify().ok, verify().recordings_matched) == (True, before + 1)


@pytest.fixture
def refusal(alter_golden, renew):
    """What a renewal says where it must refuse, though it has a true correction to go on."""

    def refused():
        alter_golden("printed/tables.toml", '"360,100"', '"360,800"')
        before = contents()
        status, said = renew()
        assert (status, contents()) == (1, before)
        return said.partition("NOTHING WAS RENEWED")[2]

    return refused


def test_it_does_not_hide_a_broken_port(refusal, alter_port):
    alter_port(1, "0.003147", "0.003148")  # No cell of the tables comes from Program I.
    assert "but the recording has" in refusal()


def test_it_does_not_hide_a_broken_formula(refusal, alter_golden, monkeypatch):
    real = exponential.schulze
    monkeypatch.setattr(exponential, "schulze", lambda *some, **more: 0.9 * real(*some, **more))
    alter_golden("printed/other-figures.toml", '"50.5"', '"50.6"')  # In the same section.
    assert "Fry's Table VIII, schulze" in refusal()


def test_it_does_not_accept_an_edited_or_a_removed_recording(refusal, alter_golden):
    alter_golden("recordings/ordinary/program5-10.lst", "GOTAAS", "GOTAS")
    for suffix in "cards", "lst":
        (golden.ROOT / f"recordings/ordinary/program5-09.{suffix}").unlink()
    said = refusal()
    assert "program5-10.lst has changed" in said
    assert "program5-09.cards has changed or is missing" in said


def test_it_does_not_accept_a_new_recording_that_fails(refusal):
    folder = golden.ROOT / "recordings/ordinary"
    shutil.copy(folder / "program5-10.cards", folder / "program5-new.cards")
    shutil.copy(folder / "program5-09.lst", folder / "program5-new.lst")
    assert "deck program5-new" in refusal()


def test_it_does_not_list_a_file_that_breaks_its_schema(alter_golden, renew):
    alter_golden("ledger/sources.toml", "where =", "were =")
    before = contents()
    status, said = renew()
    assert (status, contents()) == (2, before)
    assert "golden/ledger/sources.toml, line 4" in said

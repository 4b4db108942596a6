"""`make recordings` without IBM's tapes: the tape format, and a mock of the emulator."""

import hashlib
import os
import shutil
import sys
import zipfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import golden

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT))  # tools/ is not installed.
from tools import ibsys, p7b, recordings  # noqa: E402

sys.path.remove(str(ROOT))

KEYS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ ='/,(-$*+.)"
LOADED = ["0UNUSED CORE                          77775 THRU  77777", "0"]
LISTING = ["1", " TOTAL    12.5", ""]
ENDED = ["1        205 LINES OUTPUT.", "            $IBSYS"]
REFUSED = [
    "-1     SOURCE ERROR   170 LEVEL 4 - COMPILATION TERMINATED",
    "  PARENTHESES DO NOT BALANCE.",
    "0LOADING HAS BEEN SUPPRESSED.",
    "0         109 LINES OUTPUT.",
]
DECK = "recordings/thesis/program2-table2"


def test_a_card_is_84_characters_of_even_parity_with_the_first_marked():
    record = p7b.card_records(["10=' /SZ,(-JR$*+AI.)"])
    codes = "01 12 13 14 20 21 22 31 33 34 40 41 51 53 54 60 61 71 73 74" + " 20" * 64
    assert [it & 0o77 for it in record] == [int(it, 8) for it in codes.split()]
    assert [it >> 7 for it in record] == [1] + [0] * 83
    assert {(it & 0o177).bit_count() % 2 for it in record} == {0}


@given(st.lists(st.text(KEYS, max_size=80), max_size=4))
def test_cards_come_back_from_a_tape(cards):
    tape = p7b.card_records(cards) + p7b.END_OF_FILE
    assert p7b.printed_lines(tape) == [it.rstrip() for it in cards]


def test_a_job_has_the_source_then_the_deck_then_a_second_file():
    job = ibsys.job_tape(p7b.card_records(["      end"]), p7b.card_records(["  1."]))
    first, second, rest = map(p7b.printed_lines, job.split(p7b.END_OF_FILE))
    assert first[-4:] == ["$IBFTC MAIN    NODECK", "      END", "$DATA", "  1."]
    assert (second, rest) == (["$IBSYS", "$STOP"], [])


class Bench:
    """A clone with one deck, two mock tapes, and an emulator that prints what it is told to."""

    def __init__(self, folder, capsys):
        self.folder, self.capsys, self.tapes = folder, capsys, folder / "tapes"

    def emulator(self, lines=(), then=""):
        (self.folder / "printed").write_bytes(p7b.card_records(lines))
        mock = self.folder / "bin/i7094"
        mock.write_text(f'#!/bin/sh\ncp "{self.folder}/printed" output\n{then}\n')
        mock.chmod(0o755)

    def record(self, path=None):
        status = recordings.main(str(self.tapes if path is None else path))
        return status, "".join(self.capsys.readouterr())

    def refusal(self, path=None):
        def contents():
            return {it: it.read_bytes() for it in golden.ROOT.rglob("*") if it.is_file()}

        before = contents()
        status, said = self.record(path)
        assert (status, contents()) == (2, before)
        return said


@pytest.fixture
def bench(alter_golden, tmp_path, monkeypatch, capsys):
    for deck in golden.ROOT.glob("recordings/*/*.cards"):
        if deck != golden.ROOT / f"{DECK}.cards":
            deck.unlink()
    for name in "bin", "tapes", "legacy_fortran":
        (tmp_path / name).mkdir()
    shutil.copy(ROOT / "legacy_fortran/program2.f", tmp_path / "legacy_fortran")
    for name in ibsys.TAPES:
        (tmp_path / "tapes" / name).write_text(name)
        monkeypatch.setitem(ibsys.TAPES, name, hashlib.sha256(name.encode()).hexdigest())
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")
    made = Bench(tmp_path, capsys)
    made.emulator([*LOADED, *LISTING, *ENDED])
    return made


def test_a_changed_listing_is_written_listed_and_marked_once(bench):
    assert bench.record()[0] == 0
    listing = (golden.ROOT / f"{DECK}.lst").read_bytes()
    assert listing == b"1\n TOTAL    12.5\n\n"
    digests = golden.read_text("SHA256SUMS")
    assert f"{golden.digest(listing)}  golden/{DECK}.lst\n# recorded  golden/{DECK}.lst" in digests
    assert digests.count("# recorded") == 1
    assert "Each is the same, byte for byte" in bench.record()[1]
    assert golden.read_text("SHA256SUMS") == digests


def test_a_new_deck_gets_its_listing_and_the_tapes_may_be_in_a_zip(bench):
    (golden.ROOT / "recordings/program2-mine.cards").write_bytes(b"\xef\xbb\xbf  1.\r\n")
    with zipfile.ZipFile(bench.folder / "kit.zip", "w") as kit:
        for name in ibsys.TAPES:
            kit.writestr(f"sw/IBSYS/{name}", name)
    assert bench.record(bench.folder / "kit.zip")[0] == 0
    assert golden.read_text("recordings/program2-mine.lst").splitlines() == LISTING


def test_missing_and_wrong_tapes(bench):
    assert "make recordings IBSYS=PATH" in bench.refusal("")
    assert "No such file" in bench.refusal(bench.folder / "absent.zip")
    assert "not a folder or a whole zip" in bench.refusal(bench.tapes / "ASYS1.BIN")
    (bench.tapes / "ASYS8.BIN").write_text("another")
    assert "ASYS8.BIN in" in bench.refusal()
    (bench.tapes / "ASYS8.BIN").unlink()
    assert "has no tape ASYS8.BIN" in bench.refusal()


def test_a_refused_source_gets_the_compilers_own_words(bench):
    bench.emulator(REFUSED)
    said = bench.refusal()
    assert "IBM's compiler refuses legacy_fortran/program2.f" in said
    assert "PARENTHESES DO NOT BALANCE" in said
    bench.emulator([*LOADED, "0LEVEL=3   UNDEFINED CONTROL DICTIONARY ENTRIES", "   SQTR", *ENDED])
    assert "UNDEFINED CONTROL DICTIONARY ENTRIES SQTR" in bench.refusal()


def test_a_job_that_hangs_or_breaks_off(bench, monkeypatch):
    bench.emulator([*LOADED, *LISTING])
    assert "stopped before the end of the job" in bench.refusal()
    monkeypatch.setattr(ibsys, "TIME_LIMIT", 0.2)
    bench.emulator(then="exec sleep 30")
    assert f"{DECK}.cards: the job hangs" in bench.refusal()


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("program2-mine", "  1.\n 2.\t3.", "line 2, column 4: a keypunch has no '\\t'"),
        ("program2-mine", "1" * 81, "line 1: a card has 80 columns, not 81"),
        ("program2-mine", "$STOP", "line 1: IBSYS takes a $ in column 1 as a command"),
        ("mine", "  1.", "begin its name with its program"),
    ],
)
def test_a_deck_that_cannot_be_punched(name, text, said, bench):
    (golden.ROOT / f"recordings/{name}.cards").write_text(text)
    assert said in bench.refusal()


def test_make_gets_the_emulator_as_it_gets_other_packages(clone):
    done = clone.make("recordings", "IBSYS=kit.zip", "APT=no")
    assert done.returncode == 2
    assert "simh is missing" in done.stderr

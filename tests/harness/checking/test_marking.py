"""`check --each`: a class's files, and the sheet of marks."""

import csv
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from harness.checking import marking

RIGHT = (Path(__file__).parents[3] / "docs/examples/program4.py").read_text()
WRONG = RIGHT.replace("r2) / (1 - e1)", "r2) / (1 - e1) * 1.0005")
PYTHON = ["--", sys.executable, "-S", "{}"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("right.py").write_text(RIGHT)
    Path("marks.csv").write_text("last week's")


def sheet():
    with open("marks.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_no_file_stops_the_others(cli):
    texts = {"wrong.py": WRONG, "empty.py": "", "crash.py": "1/0", "hang.py": "while True: pass"}
    for name, text in texts.items():
        Path(name).write_text(text)
    files = [*texts, "missing.py", "right.py", "empty.py"]
    done = cli("check", 4, "--each", *files, "--timeout", 2, "--output", "marks.csv", *PYTHON)
    assert (done.status, "1 of 7 files passed" in done.out) == (1, True)
    assert [line.split(".py")[0][9:] + ".py" for line in done.out.splitlines()[:7]] == files
    wrong, empty, crash, hang, missing, right, again = sheet()
    assert (right["verdict"], right["decks_passed"], right["first_problem"]) == ("OK", "34", "")
    assert wrong["right_variables"] == right["right_variables"].removesuffix(" V2 VT")
    assert "V2 should be 3.863" in wrong["first_problem"]
    assert (empty["verdict"], empty["right_variables"], again) == ("FAILED", "", empty)
    assert "ZeroDivisionError" in crash["first_problem"]
    assert "still running after 2 s" in hang["first_problem"]
    assert (missing["verdict"], missing["decks_passed"]) == ("NOT RUN", "0")


def test_the_sheet_names_a_known_cause(cli):
    Path("reversed.py").write_text(RIGHT.replace("{v1:,.3f} + {v2:,.3f}", "{v2:,.3f} + {v1:,.3f}"))
    cli("check", 4, "--each", "reversed.py", "--output", "marks.csv", *PYTHON)
    assert sheet()[0]["first_problem"].endswith(" Cause: wrong-order.")


def test_the_json_of_a_file_is_that_of_a_single_check(cli):
    done = cli("check", 4, "--each", "right.py", "--seed", 7, "--json", *PYTHON)
    single = cli("check", 4, "--seed", 7, "--json", *PYTHON[:-1], "right.py").json
    ports = [{"file": "right.py", **single}]
    assert done.status == 0
    assert done.json == {"ok": True, "seed": 7, "command": PYTHON[1:], "ports": ports}


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse some of these names")
def test_a_name_stays_text(cli):
    names = {
        "-h.py": "'-h.py",
        "=1+1": "'=1+1",
        'a b;,"$(c)"{}': 'a b;,"$(c)"{}',
        "two\nlines": "two\\nlines",
        "Zoë": "Zoë",
        os.fsdecode(b"Zo\xeb"): "Zo\\udceb",
    }
    for name in names:
        Path(name).write_text("read by cat")
    command = ["sh", "-c", 'cat "$1" >&2; exit 1', "sh", "{}"]
    done = cli("check", 4, "--each", *names, "--output", "marks.csv", "--", *command)
    assert done.status == 1
    assert [row["file"] for row in sheet()] == list(names.values())
    assert all(row["first_problem"].endswith("read by cat") for row in sheet())


@pytest.mark.parametrize("separator", ",;")
def test_no_cell_is_a_formula(separator, cli):
    files = [" @a", "b;=1+1", "\uff1dc"]
    for name in files:
        Path(name).write_text('=1+1;=2+2; "-3+3')
    command = ["sh", "-c", 'cat "$1" >&2; exit 1', "sh", "{}"]
    assert cli("check", 4, "--each", *files, "--output", "marks.csv", "--", *command).status == 1
    with open("marks.csv", encoding="utf-8-sig", newline="") as file:
        cells = [cell for row in csv.reader(file, delimiter=separator) for cell in row]
    assert sum("3+3" in cell for cell in cells) == 3
    assert not any(cell.lstrip(' "').startswith((*"=+-@", "\uff1d")) for cell in cells)


def as_a_spreadsheet_saves(rows, encoding="utf-8-sig", **dialect):
    with open("marks.csv", "w", encoding=encoding, newline="") as file:
        csv.writer(file, **dialect).writerows(rows)


TEACHERS_EDITS = {
    "a column": lambda head, row: as_a_spreadsheet_saves([[*head, "Grade"], [*row, "B"]]),
    "a column with no title": lambda head, row: as_a_spreadsheet_saves(
        [[*head, ""], [*row, "B"]], quoting=csv.QUOTE_ALL
    ),
    "a verdict": lambda head, row: as_a_spreadsheet_saves([head, [row[0], "OK", *row[2:]]]),
    "a title above": lambda head, row: as_a_spreadsheet_saves([["Class 2B"], head, row]),
    "semicolons": lambda head, row: as_a_spreadsheet_saves([head, [*row, "B"]], delimiter=";"),
    "UTF-16": lambda head, row: as_a_spreadsheet_saves([head, [*row, "B"]], "utf-16"),
}


@pytest.mark.parametrize("edit", TEACHERS_EDITS)
def test_a_sheet_is_replaced_until_the_teacher_works_on_it(edit, cli):
    Path('é "1".py').write_text("")
    words = ["check", 4, "--each", 'é "1".py', "--output", "marks.csv", "--", "cat", "{}"]
    assert [cli(*words).status for _ in range(2)] == [1, 1]
    (row,) = sheet()
    TEACHERS_EDITS[edit](list(row), list(row.values()))
    graded = Path("marks.csv").read_bytes()
    refused = cli(*words)
    assert (refused.status, "may hold your own marks" in refused.err) == (2, True)
    assert Path("marks.csv").read_bytes() == graded


def test_a_file_that_is_gone_when_it_is_tried_alone_stops_nothing(cli, monkeypatch):
    monkeypatch.setattr(marking, "_processors", lambda: 2)
    check_several = marking.Marking._check_several

    def check_and_delete(*arguments):
        marks = check_several(*arguments)
        os.remove("port")
        return marks

    monkeypatch.setattr(marking.Marking, "_check_several", check_and_delete)
    Path("port").write_text("#!/bin/sh\n")
    Path("port").chmod(0o755)
    done = cli("check", 4, "--each", "port", "--", "{}")
    assert (done.status, "0 of 1 file passed" in done.out) == (1, True)


def test_a_file_may_be_the_command_itself(cli):
    Path("true").write_text(f"#!{sys.executable} -S\n{RIGHT}")
    Path("true").chmod(0o755)
    first, second = cli("check", 4, "--each", "right.py", "true", "--json", "--", "{}").json[
        "ports"
    ]
    assert (first["failures"][0]["problem"], second["ok"]) == ("not-run", True)


def test_files_that_share_a_scratch_file_are_checked_one_at_a_time(cli, monkeypatch):
    monkeypatch.setattr(marking, "_processors", lambda: 2)
    Path("wrong.py").write_text(WRONG)
    command = ["sh", "-c", 'cp "$1" built; sleep 0.02; exec "$0" -S built', sys.executable, "{}"]
    done = cli("check", 4, "--each", "right.py", "wrong.py", "--json", "--", *command)
    assert [each["decks_passed"] for each in done.json["ports"]] == [34, 0]


def test_a_file_that_hides_a_module_gets_a_warning(cli):
    Path("random.py").touch()
    assert "python3 -I" in cli("check", 4, "--each", "random.py", "--", "cat", "{}").err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--each right.py --output marks.csv -- python3 right.py", "with {} for each file"),
        ("--each right.py --output marks.csv", "with {} for each file"),
        ("--each right.py --output marks.csv -- nowhere {}", "cannot run nowhere"),
        ("--each right.py --output marks.csv --mended -- cat {}", "only for Program V"),
        ("--each right.py marks.csv --output ./marks.csv -- cat {}", "is the input file"),
        ("--each right.py --output right.py -- cat {}", "is the input file"),
        ("--each right.py --output marks.xlsx -- cat {}", "name a .csv file"),
        ("--each right.py --output nowhere/marks.csv -- cat {}", "cannot write"),
        ("--each *.c --output marks.csv -- cat {}", "none of the files"),
        ("--each --output marks.csv -- cat {}", "expected at least one"),
        ("--output marks.csv -- cat", "name them with --each"),
    ],
)
def test_bad_input_is_exit_2_and_changes_no_file(words, message, cli):
    done = cli("check", 4, *words.split())
    assert (done.status, done.out, message in done.err) == (2, "", True)
    files = {each.name: each.read_text() for each in Path().iterdir()}
    assert files == {"right.py": RIGHT, "marks.csv": "last week's"}


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_leaves_the_old_marks(stop):
    words = ["check", "1", "--each", "right.py", "--timeout", "600", "--output", "marks.csv"]
    port = ["sh", "-c", "touch started; exec sleep 600", "{}"]
    with subprocess.Popen(
        [sys.executable, "-Pm", "harness", *words, "--", *port],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as checking:
        while not Path("started").exists() and checking.poll() is None:
            time.sleep(0.02)
        checking.send_signal(stop)
        assert checking.stderr.read() == b""
    assert checking.returncode == 128 + stop
    assert sorted(os.listdir()) == ["marks.csv", "right.py", "started"]
    assert Path("marks.csv").read_text() == "last week's"

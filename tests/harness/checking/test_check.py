"""`check`, with real commands."""

import csv
import io
import os
import shlex
import shutil
import signal
import subprocess
import sys
import time
from contextlib import redirect_stdout
from pathlib import Path
from unittest import mock

import pytest

from harness import InputError
from harness.audit import check, export_check
from harness.checking.judge_port import judge_port
from harness.checking.port_run import Outcome
from legacy_fortran import source

EXAMPLES = Path(__file__).parents[3] / "docs/examples"
PYTHON = [sys.executable, "-S"]


@pytest.fixture
def student(tmp_path):
    """The command for the Python example, with one piece of its text changed."""

    def command(old, new):
        text = (EXAMPLES / "program4.py").read_text()
        assert old in text
        (tmp_path / "port.py").write_text(text.replace(old, new, 1))
        return [*PYTHON, tmp_path / "port.py"]

    return command


@pytest.fixture
def compiled(tmp_path):
    """The command for an archival source, compiled alone with some changes."""

    def command(number, *changes):
        text = source.source_text(number)
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "port.f").write_text(text)
        build = ["gfortran", "-std=legacy", "-fno-backtrace", "-w", "port.f", "-o", "port"]
        subprocess.run(build, cwd=tmp_path, check=True)
        return tmp_path / "port"

    return command


def test_the_python_example_passes_without_the_fortran(cli, without_fortran):
    done = cli("check", "IV", "--json", "--", *PYTHON, EXAMPLES / "program4.py")
    assert (done.status, done.json["ok"], done.json["failures"]) == (0, True, [])
    assert done.json["decks"] > 20


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler here")
def test_the_c_example_passes_but_has_its_own_listing(tmp_path):
    subprocess.run(["cc", EXAMPLES / "program4.c", "-o", tmp_path / "port"], check=True)
    assert check(4, tmp_path / "port").ok
    failure = check(4, tmp_path / "port", listing=True).failures[0]
    assert (failure.problem, failure.line) == ("wrong-line", 1)


@pytest.mark.fortran
@pytest.mark.parametrize("number", source.PROGRAMS)
def test_an_archival_source_passes_with_its_listing(number, compiled):
    verdict = check(number, compiled(number), listing=True)
    assert verdict.failures == []
    assert "end-of-file" in verdict.notes[0]


def test_a_failure_teaches(cli, student, file_regression):
    command = student("r2) / (1 - e1)", "r2) / (1 - e1) * 1.0005")
    done = cli("check", 4, "--", *command)
    assert done.status == 1
    file_regression.check(done.out.replace(shlex.join(map(str, command)), "python3 port.py"))


def test_a_verdict_names_its_command_and_seed(cli):
    words = "check", 4, "--seed", 7
    assert (
        "Command: echo 'a b' '\\udcff'\nSeed: 7\n" in cli(*words, "--", "echo", "a b", "\udcff").out
    )
    verdict = cli(*words, "--json", "--", "echo", "a b").json
    assert (verdict["command"], verdict["seed"]) == (["echo", "a b"], 7)


def test_a_timeout_shows_what_was_printed_before_it():
    report = str(check(4, ["sh", "-c", "echo first; echo second; sleep 60"], timeout=2))
    assert "so far ends:\n    first\n    second\n" in report


def test_a_failure_in_json(cli, student, cards):
    failure = cli("check", 4, "--json", "--", *student("8.34", "8.344")).json["failures"][0]
    assert (failure["deck"], failure["variable"]) == (cards(failure["name"]), "VSS")
    assert failure["got"] / failure["expected"] == pytest.approx(8.344 / 8.34, abs=3e-5)
    assert failure["statements"][0]["text"].startswith("VSS=CK*PTF")


@pytest.mark.parametrize(
    ("old", "new", "problem", "cause", "words"),
    [
        (
            "    values = []",
            "    return map(float, card.split())",
            "crash",
            "read-by-spaces",
            "F6.3",
        ),
        ("card[:width], card", "card[1:width], card", "wrong-number", None, "fills its columns"),
        ("9999999.0", "float('inf')", "wrong-number", "mended-fault", "previous data set"),
        ("9999999.0", "99999999.0", "wrong-number", None, "search stops there"),
        ("9999999.0", "999999.0", "wrong-number", None, "just under the 9999999"),
        ("(e1, e2, v1, v2)\n", "(e1, abs(e2), v1, v2)\n", "wrong-number", None, "is negative"),
        ("range(int(steps))", "range(min(int(steps), 255))", "wrong-number", None, "hundreds"),
        ("break", "continue", "wrong-number", None, "search stops there"),
        ("cards[0::2]", "cards[:1]", "missing-number", None, "several data sets"),
    ],
)
def test_a_students_slip_is_caught(old, new, problem, cause, words, student):
    code = compile(student(old, new)[-1].read_text(), "port.py", "exec")

    def run(deck):
        with mock.patch("sys.stdin", io.StringIO(deck)), redirect_stdout(io.StringIO()) as output:
            try:
                exec(code, {"__name__": "__main__"})
            except ValueError as error:
                return Outcome("exited", 1, output.getvalue(), str(error))
        return Outcome("exited", 0, output.getvalue(), "")

    failure = judge_port(4, run).failures[0]
    assert (failure.problem, failure.cause) == (problem, cause)
    assert words in failure.hint


@pytest.mark.fortran
@pytest.mark.parametrize(
    ("number", "changes", "variable", "cause", "words"),
    [
        (1, [("SQRT(AG)", "SQRT(AGSF/3.14159)")], "DTRG", "mended-fault", "18 times"),
        (1, [("SQRT(AG)", "SQRT(AGSF)")], "DTRG", None, "shows every value"),
        (1, [("D**.33", "D**33"), ("1000000.", "100000.")], "VECK", "scan-reading", "Q*100000."),
        (2, [("WVNRC2*D1", "WVNRC2*D2")], "QANRC2", "mended-fault", "two depths"),
        (2, [("**.5)", "**.125)")], "VG2", "scan-reading", "**.125"),
        (5, [("**.67)))**8", "**.67))**.8)")], "VSS", None, "shows every value"),  # Two of three.
        (1, [("**.67)))**8", "**.67))**.8)")], "VG", "scan-reading", "denominator"),
        (1, [(")**8", ")**.8")], "VG", None, "shows every value"),
        (
            5,
            [
                ("VT,QAG1,QAG2,WVG1,WVG2", "VT,S,U,W,X"),
                ("AP2=TP2", "AP2=TP2;S=QAG1;U=QAG2;W=WVG1;X=WVG2"),
            ],
            "QAG1",
            "mended-fault",
            "step after the optimum",
        ),
    ],
)
def test_a_departure_in_fortran_is_named(number, changes, variable, cause, words, compiled):
    failure = check(number, compiled(number, *changes)).failures[0]
    assert (failure.variable, failure.cause) == (variable, cause)
    assert words in failure.hint


@pytest.mark.parametrize(
    ("command", "problem", "words"),
    [
        (["sleep", "60"], "timeout", "still running after 1 s"),
        (["yes", "1.2.3"], "endless-output", "1,000,000 bytes"),
        (["sh", "-c", "yes >&2"], "endless-output", "1,000,000 bytes"),
        (["true"], "no-output", "printed nothing"),
        (["sh", "-c", "echo out of luck >&2; exit 3"], "crash", "out of luck"),
        (["sh", "-c", "kill -SEGV $$"], "crash", "signal 11"),
        (["printf", r"\377\000"], "missing-number", "row is missing at the start"),
        (["cat"], "missing-number", "the one with BODE"),
    ],
)
def test_a_command_that_is_no_port_gets_a_verdict(command, problem, words, cli):
    done = cli("check", 4, "--timeout", 1 if problem == "timeout" else 60, "--", *command)
    assert done.status == 1
    assert words in done.prose
    assert (
        check(4, command, timeout=1 if problem == "timeout" else 60).failures[0].problem == problem
    )


def test_right_numbers_excuse_an_exit_status_but_not_a_signal(student):
    verdict = check(4, student("\n    main()", "\n    main(); sys.exit(7)"))
    assert (verdict.ok, "status 7" in verdict.notes[0]) == (True, True)
    dying = student(
        "\n    main()", "\n    main(); sys.stdout.flush(); import os; os.kill(os.getpid(), 9)"
    )
    assert check(4, dying).failures[0].problem == "crash"


def test_the_command_gets_its_words_as_they_are(cli):
    script = ["sh", "-c", 'echo "$@" >&2', "sh", "--", "--json", "$HOME", "*"]
    done = cli("check", 4, "--json", "--", *script)
    assert done.json["failures"][0]["stderr"] == "-- --json $HOME *"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--", "./nowhere"], "no such command or file"),
        (["--", "port.py"], "write ./port.py"),
        (["--", "./port.py"], "not an executable program"),
        (["--", "python3 port.py"], "No shell is used"),
        ([], "give the command"),
        (["--timeout", "0", "--", "true"], "above 0"),
        (["--export", "port.py"], "cannot make the folder"),
        (["--export", "decks", "--", "true"], "run no port"),
        (["--mended", "--export", "decks"], "only for Program V"),
        (["--mended", "--mutate"], "leave out --mended"),
    ],
)
def test_bad_input_is_exit_2(words, message, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("port.py").touch()
    done = cli("check", 4, *words)
    assert (done.status, done.out) == (2, "")
    assert message in done.err


def test_python_gets_an_error_for_a_missing_command():
    with pytest.raises(InputError, match="cannot run nowhere"):
        check(4, "nowhere --flag")


def _is_running(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


def _wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lets us adopt orphans")
@pytest.mark.parametrize("ending", ["sleep 60", "exit"])
def test_no_process_is_left_behind(ending, tmp_path):
    pids = tmp_path / "pids"
    script = f'sleep 60 & echo $! >> "$0"; (setsid sleep 60 & echo $! >> "$0"); {ending}'
    assert not check(1, ["sh", "-c", script, pids], timeout=2).ok
    started = [int(each) for each in pids.read_text().split()]
    assert started
    assert not any(map(_is_running, started))


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_the_port_ends_when_the_check_is_stopped(stop, tmp_path):
    pid = tmp_path / "pid"
    port = ["sh", "-c", 'echo $$ > "$0"; exec sleep 600', pid]
    words = [sys.executable, "-Pm", "harness", "check", "1", "--timeout", "600", "--", *port]
    with subprocess.Popen(
        words,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as checking:
        _wait_until(lambda: pid.exists() and pid.read_text())
        checking.send_signal(stop)
        assert b"Traceback" not in checking.stderr.read()
    _wait_until(lambda: not _is_running(int(pid.read_text())))


def test_several_files_in_one_command_get_a_note(cli):
    done = cli("check", 4, "--", *PYTHON, EXAMPLES / "program4.py", __file__)
    assert (done.status, "judged as one port" in done.prose) == (0, True)


def test_a_mended_export_has_the_loadings_of_the_best_step(cli, tmp_path):
    assert cli("check", 5, "--export", tmp_path).status == 0
    assert cli("check", 5, "--mended", "--export", tmp_path).status == 0
    for pattern, is_mended in ("program5-0*table3.csv", False), ("*mended*table3.csv", True):
        [path] = tmp_path.glob(pattern)
        got = {row[1]: row[2] for row in csv.reader(path.read_text().splitlines())}
        load = float(got["BODR"]) * (1 - float(got["P1F"])) * 8.34 * float(got["Q"])
        assert (float(got["WVG1"]) == pytest.approx(load / float(got["V1"]))) == is_mended
        assert f"{float(got['WVG1']):.1f}"[:-2] in path.with_suffix(".lst").read_text()


def test_an_export_is_enough_to_mark_a_port(cli, tmp_path):
    assert cli("check", 4, "--export", tmp_path / "new/decks").status == 0
    decks = sorted((tmp_path / "new/decks").glob("*.cards"))
    assert [each.name for each in decks] == [each.name for each in export_check(4, tmp_path)]
    deck = next(each for each in decks if each.stem.endswith("table1"))
    printed = cli("run", 4, deck).out.splitlines()
    rows = {
        row["variable"]: row
        for row in csv.DictReader(deck.with_suffix(".csv").read_text().splitlines())
    }
    total = next(line for line in printed if "FILTER VOLUME" in line).split()[-1]
    assert float(rows["VT"]["low"]) < float(total) < float(rows["VT"]["high"]) < float(total) + 0.01
    assert total in deck.with_suffix(".lst").read_text()

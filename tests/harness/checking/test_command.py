"""Starting a port, and reading what it prints."""

import os
import sys

import pytest

from harness.checking.command import command_words, runner


@pytest.mark.parametrize(
    ("platform", "command", "words"),
    [
        ("linux", r"""./a\ b 'c d' "e" #1""", ["./a b", "c d", "e", "#1"]),
        ("win32", r'C:\O\'Neil\py.exe "my ports\4.py"', [r"C:\O\'Neil\py.exe", r"my ports\4.py"]),
    ],
)
def test_a_string_is_split_as_the_system_would(platform, command, words, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        found = command_words(command)
    assert found == words


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize(
    "text", ["\u041e\u0431\u044a\u0451\u043c \u22123.088\r\n", "3.088" + "\0" * 20]
)
def test_output_is_read_in_any_unicode_encoding(encoding, text):
    code = f"import sys; sys.stdout.buffer.write({text.encode(encoding)})"
    with runner([sys.executable, "-Sc", code]) as run:
        assert run("").output == text


@pytest.mark.skipif(not os.path.exists("/proc/self/schedstat"), reason="only Linux counts it")
def test_the_time_spent_waiting_for_a_processor_is_not_counted():
    # Five processes share one processor, so the port's 0.6 s of work takes 3 s.
    code = """
import os, time
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
for _ in range(4):
    if os.fork() == 0:
        while True: pass
while time.process_time() < 0.6: pass
"""
    with runner([sys.executable, "-Sc", code], timeout=2) as run:
        assert run("").ending == "exited"


def test_a_port_that_is_stopped_for_its_output_sees_no_broken_pipe():
    with runner([sys.executable, "-Sc", "while True: print('1.5 ' * 999)"]) as run:
        outcomes = [run("") for _ in range(3)]
    assert {(each.ending, each.errors) for each in outcomes} == {("endless-output", "")}


@pytest.mark.skipif(sys.platform != "linux", reason="it counts them in /proc")
def test_the_keeper_does_not_run_out_of_file_descriptors():
    with runner(["sh", "-c", "ls /proc/$PPID/fd | wc -l; cat"]) as run:
        first, *_, last = (run("a card\n").output.split() for _ in range(20))
    assert last[1:] == ["a", "card"]
    assert int(last[0]) <= int(first[0]) + 3

"""Starting a port, and reading what it prints."""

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

"""A command that is told to end leaves no file behind."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness.files.output import replacing

WRITER = """
import os, signal, sys
from harness.files.output import replacing
{before}
with replacing(sys.argv[1]) as draft:
    draft.write_text("new")
    os.kill(os.getpid(), signal.{name})
"""


def test_sigterm_during_batch(tmp_path):
    plants, designs, scratch = tmp_path / "plants.csv", tmp_path / "designs.xlsx", tmp_path / "tmp"
    plants.write_text("flow (mgd),bod,effluent,depth (ft)\n" + "1,200,20,6\n" * 100_000)
    designs.write_text("old")
    scratch.mkdir()
    words = [sys.executable, "-Pm", "harness", "batch", plants, "--output", designs]
    environment = os.environ | {"TMPDIR": str(scratch)}
    with subprocess.Popen(words, stderr=subprocess.PIPE, env=environment) as batch:
        while not (any(tmp_path.glob(".*")) and any(scratch.iterdir())):
            assert batch.poll() is None
            time.sleep(0.01)
        time.sleep(0.1)
        batch.terminate()
        assert batch.stderr.read() == b""
    assert batch.returncode == 143
    assert set(tmp_path.rglob("*")) == {plants, designs, scratch}
    assert designs.read_text() == "old"


@pytest.mark.parametrize(
    ("name", "before", "status", "text"),
    [
        ("SIGTERM", "", 143, "old"),
        ("SIGHUP", "signal.signal(signal.SIGHUP, signal.SIG_DFL)", 129, "old"),
        ("SIGHUP", "signal.signal(signal.SIGHUP, signal.SIG_IGN)", 0, "new"),  # As under nohup.
        ("SIGTERM", "signal.signal(signal.SIGTERM, lambda *_: None)", 0, "new"),
    ],
)
def test_a_signal_while_a_users_program_writes_a_file(name, before, status, text, tmp_path):
    path = tmp_path / "file"
    path.write_text("old")
    done = subprocess.run([sys.executable, "-Pc", WRITER.format(name=name, before=before), path])
    assert (done.returncode, path.read_text(), os.listdir(tmp_path)) == (status, text, ["file"])


def test_a_file_is_written_from_any_thread_and_the_handler_is_put_back(tmp_path):
    def write(name):
        with replacing(tmp_path / name) as draft:
            draft.write_text(name)

    before = signal.getsignal(signal.SIGTERM)
    write("main")
    with ThreadPoolExecutor() as pool:
        pool.submit(write, "other").result()
    assert sorted(os.listdir(tmp_path)) == ["main", "other"]
    assert signal.getsignal(signal.SIGTERM) == before


def test_sigterm_ends_a_command_whose_output_nobody_reads():
    code = """
import os, signal, threading, harness.cli, harness.cli.errata
def main(_):
    threading.Timer(0.2, signal.pthread_kill, [threading.get_ident(), signal.SIGTERM]).start()
    while True:
        print("line")
harness.cli.errata.main = main
harness.cli.main(["errata"])"""
    with subprocess.Popen([sys.executable, "-Pc", code], stdout=subprocess.PIPE) as command:
        assert command.wait(60) == 143

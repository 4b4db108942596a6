"""Run a port within limits, and end every process that it started.

This is a script of its own, so that it can adopt the port's orphans without touching
the processes of whoever asked for the check. It imports the standard library alone.

Its arguments are the time limit in seconds, the output limit in bytes, and the command.
Each line of its input is a deck, in JSON, and is answered by one line of JSON.
"""

import ctypes
import json
import os
import selectors
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

_PR_SET_CHILD_SUBREAPER = 36  # From Linux's prctl.h.
_GLANCE_SECONDS = 0.002


def _run(command: list[str], deck: str, seconds: float, most_bytes: int) -> dict[str, object]:
    pipe = subprocess.PIPE
    try:
        port = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
    except OSError as error:
        return {"errno": error.errno}
    assert port.stdin
    assert port.stdout
    assert port.stderr
    printed = {port.stdout.fileno(): bytearray(), port.stderr.fileno(): bytearray()}
    try:
        # A deck is far smaller than a pipe's buffer, so this cannot block.
        with suppress(BrokenPipeError), port.stdin:
            port.stdin.write(deck.encode("ascii"))
        ending = _collect(port, printed, time.monotonic() + seconds, most_bytes)
    finally:
        _end_all(port)
        port.stdout.close()
        port.stderr.close()
    output, errors = (each.decode("latin-1") for each in printed.values())
    return {"ending": ending, "status": port.returncode, "output": output, "errors": errors}


def _collect(
    port: "subprocess.Popen[bytes]", printed: dict[int, bytearray], deadline: float, most_bytes: int
) -> str:
    """Read the port's two streams until it exits or passes a limit. Returns which it did."""
    with selectors.DefaultSelector() as selector:
        for stream in *printed, sys.stdin.fileno():
            selector.register(stream, selectors.EVENT_READ)
        while time.monotonic() < deadline:
            # Asked before the last reading, so that nothing printed is lost.
            has_exited = port.poll() is not None
            ready = [key.fd for key, _ in selector.select(0 if has_exited else _GLANCE_SECONDS)]
            if has_exited and not ready:
                return "exited"
            for stream in ready:
                if stream not in printed:
                    sys.exit()  # Our own input has closed: the check is over, or was killed.
                chunk = os.read(stream, 65536)
                printed[stream] += chunk
                if not chunk:
                    selector.unregister(stream)
                if len(printed[stream]) > most_bytes:
                    return "endless-output"
    return "timeout"


def _end_all(port: "subprocess.Popen[bytes]") -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(port.pid, signal.SIGKILL)
    port.wait()
    # Those that left the port's group become our children as their parents die.
    with suppress(ChildProcessError):
        while True:
            if os.waitpid(-1, os.WNOHANG)[0] == 0:
                for child in _children():
                    os.kill(child, signal.SIGKILL)
                time.sleep(_GLANCE_SECONDS)


def _children() -> list[int]:
    found = []
    for path in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, IndexError):
            # The line is "pid (name) state parent ...", and a name may hold anything.
            parent = (path / "stat").read_bytes().rpartition(b")")[2].split()[1]
            if int(parent) == os.getpid():
                found.append(int(path.name))
    return found


def main() -> None:
    seconds, most_bytes, *command = sys.argv[1:]
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    for line in sys.stdin:
        answer = _run(command, json.loads(line), float(seconds), int(most_bytes))
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()

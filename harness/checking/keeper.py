"""Run a port within its limits of time and output, and kill every process that it started.

This runs as a separate process, so that it can adopt the port's orphaned processes without
touching the caller's other children. It imports only the standard library.

Its arguments are the time limit in seconds, the output limit in bytes, and the port's command.
It reads one deck per line of standard input, as JSON, and answers each with one line of JSON.
When standard input closes, the caller has finished or been killed, so it kills the port and exits.
"""

import ctypes
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from queue import SimpleQueue
from threading import Thread
from typing import IO, Any

_POLL_SECONDS = 0.002
_DRAIN_SECONDS = 2  # For a pipe that is held open by a process which we could not kill.
_MOST_EXTENSION = 10  # On a busy machine, the time limit may grow to this many times its length.
_PARENT, _SESSION = 1, 3
_PIPES: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)

# Windows reports a crash as an exit status. These are the signals that stand for the usual ones.
_WINDOWS_CRASHES = {
    0xC0000005: signal.SIGSEGV,  # Access violation.
    0xC00000FD: signal.SIGSEGV,  # Stack overflow.
    0xC000001D: signal.SIGILL,
    0xC0000094: signal.SIGFPE,  # Integer division by zero.
    0xC0000409: signal.SIGABRT,
}

_decks: SimpleQueue[str | None] = SimpleQueue()  # None is the order to stop.

if sys.platform == "win32":

    @contextmanager
    def _started(command: list[str]) -> Iterator[subprocess.Popen[bytes]]:
        """Start ``command`` in a Windows job object, and kill it and its descendants on exit."""
        kernel, handle = ctypes.WinDLL("kernel32"), ctypes.c_void_p
        kernel.CreateJobObjectW.restype = kernel.OpenProcess.restype = handle
        kernel.SetErrorMode(0x3)  # The port inherits this: no dialog box if it crashes.
        suspended, all_access = 0x4, 0x1FFFFF
        # Windows by itself would look beside our own Python first, and only for an .exe.
        program = shutil.which(command[0]) or command[0]
        port = subprocess.Popen([program, *command[1:]], creationflags=suspended, **_PIPES)
        job = handle(kernel.CreateJobObjectW(None, None))
        process = handle(kernel.OpenProcess(all_access, False, port.pid))
        try:
            kernel.AssignProcessToJobObject(job, process)
            ctypes.WinDLL("ntdll").NtResumeProcess(process)
            yield port
        finally:
            kernel.TerminateJobObject(job, 1)
            port.kill()
            port.wait()
            kernel.CloseHandle(process)
            kernel.CloseHandle(job)

else:

    @contextmanager
    def _started(command: list[str]) -> Iterator[subprocess.Popen[bytes]]:
        """Start ``command`` in a new process group, and kill the group when the context ends.

        On Linux, also kill any descendant that has left the group.
        """
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(36, 1, 0, 0, 0)  # PR_SET_CHILD_SUBREAPER
        port = subprocess.Popen(command, start_new_session=True, **_PIPES)
        try:
            yield port
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(port.pid, signal.SIGKILL)
            port.wait()
            with suppress(ChildProcessError):
                while True:
                    if os.waitpid(-1, os.WNOHANG)[0] == 0:
                        for child in _processes(_PARENT, os.getpid()):
                            os.kill(int(child.name), signal.SIGKILL)
                        time.sleep(_POLL_SECONDS)


def _processes(relation: int, to: int) -> Iterator[Path]:
    """Yield the /proc folder of each process whose parent or session (``relation``) is ``to``."""
    for path in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, IndexError):
            # The line is "pid (name) state parent group session ...". A name may hold anything.
            if int((path / "stat").read_bytes().rpartition(b")")[2].split()[relation]) == to:
                yield path


def _seconds_queued(port: int) -> float:
    """Give the longest time that a thread of the port has waited for a CPU; 0 except on Linux."""
    waits = [0]
    for process in _processes(_SESSION, port):
        with suppress(OSError, IndexError):
            waits += [int(it.read_text().split()[1]) for it in process.glob("task/*/schedstat")]
    return max(waits) / 1e9


def _run(command: list[str], deck: str, seconds: float, most_bytes: int) -> dict[str, object]:
    output, errors = bytearray(), bytearray()

    def is_too_long() -> bool:
        return max(len(output), len(errors)) > most_bytes

    with ExitStack() as stack:
        try:
            port = stack.enter_context(_started(command))
        except OSError as error:
            return {"errno": error.errno}
        # A thread for each pipe, since Windows cannot select on pipes.
        _in_thread(_write, port.stdin, deck)
        readers = [
            _in_thread(_read, port.stdout, output, most_bytes),
            _in_thread(_read, port.stderr, errors, most_bytes),
        ]
        start, allowed = time.monotonic(), seconds
        while port.poll() is None and not is_too_long():
            if (elapsed := time.monotonic() - start) > allowed:
                allowed = min(seconds + _seconds_queued(port.pid), seconds * _MOST_EXTENSION)
                if elapsed > allowed:
                    break
            if not _decks.empty():  # No deck comes before our answer, so this is the None.
                sys.exit()
            time.sleep(_POLL_SECONDS)
        ending = "timeout" if port.returncode is None else "exited"
    for reader in readers:
        reader.join(_DRAIN_SECONDS)
    crash = _WINDOWS_CRASHES.get(port.returncode)
    return {
        "ending": "endless-output" if is_too_long() else ending,
        "status": -crash if crash else port.returncode,
        "output": output.decode("latin-1"),
        "errors": errors.decode("latin-1"),
    }


def _in_thread(work: Callable[..., None], *arguments: object) -> Thread:
    thread = Thread(target=work, args=arguments, daemon=True)
    thread.start()
    return thread


def _write(pipe: IO[bytes], deck: str) -> None:
    with suppress(OSError), pipe:  # The port need not read its cards.
        pipe.write(deck.encode("ascii"))


def _read(pipe: IO[bytes], received: bytearray, most_bytes: int) -> None:
    """Read ``pipe`` into ``received``, stopping at its end or once past ``most_bytes``.

    The pipe is left open, so that the process writing to it gets no SIGPIPE.
    """
    while len(received) <= most_bytes and (chunk := os.read(pipe.fileno(), 65536)):
        received += chunk


def _receive_decks() -> None:
    # Not sys.stdin itself: Python aborts if a thread is reading that when it exits.
    with suppress(OSError, ValueError), open(sys.stdin.fileno(), "rb", closefd=False) as lines:
        for line in lines:
            _decks.put(json.loads(line))
    _decks.put(None)


def main() -> None:
    seconds, most_bytes, *command = sys.argv[1:]
    signal.signal(signal.SIGINT, lambda *_: _decks.put(None))  # On Windows, Ctrl-C reaches us.
    _in_thread(_receive_decks)
    while (deck := _decks.get()) is not None:
        print(json.dumps(_run(command, deck, float(seconds), int(most_bytes))), flush=True)


if __name__ == "__main__":
    main()

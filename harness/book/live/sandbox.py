"""Run a student's code on one deck, as ``python3 my_port.py < deck`` would.

This module runs only under Pyodide, alone in a Worker. It imports nothing of ours, and nothing
of ours imports it. A request has the ``code``, its ``file`` name, the ``deck``, and the limits
``seconds`` and ``most_bytes``. The reply has the fields of ``check``'s ``Outcome``, and the
``line`` of the student's code at which it failed or was stopped.
"""

import io
import json
import linecache
import os
import runpy
import signal
import sys
import time
import traceback
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

_STREAMS = "stdin", "stdout", "stderr"
_FILES = [Path(f"/tmp/{name}") for name in _STREAMS]  # In Pyodide's memory, not on a disk.


class _Stopped(BaseException):
    """Ends a run at a limit. A student's ``except Exception`` does not catch it."""


class _Limits:
    """Stops a run that takes too long or prints too much, and remembers which it was."""

    def __init__(self, seconds: float, most_bytes: int) -> None:
        self._deadline, self.most_bytes = time.monotonic() + seconds, most_bytes
        self.ending = "exited"

    def enforce(self, *_: object) -> None:
        if max(file.stat().st_size for file in _FILES[1:]) > self.most_bytes:
            self.ending = "endless-output"
        elif time.monotonic() > self._deadline:
            self.ending = "timeout"
        else:
            return
        raise _Stopped


class _Output(io.FileIO):
    """A stream that enforces the limits before each write."""

    def __init__(self, descriptor: int, limits: _Limits) -> None:
        super().__init__(descriptor, "w", closefd=False)
        self._limits = limits

    def write(self, data: Any) -> int:
        self._limits.enforce()
        return super().write(data)


def _redirect(deck: str, limits: _Limits, undo: ExitStack) -> None:
    """Point the three standard streams at files, down to their descriptors: ``open(0)`` works."""
    for descriptor, (name, file) in enumerate(zip(_STREAMS, _FILES, strict=True)):
        file.write_bytes(b"" if descriptor else deck.encode(errors="replace"))
        original = os.dup(descriptor)
        undo.callback(os.close, original)
        undo.callback(os.dup2, original, descriptor)
        with file.open("wb" if descriptor else "rb") as opened:
            os.dup2(opened.fileno(), descriptor)
        binary: Any = (
            io.BufferedWriter(_Output(descriptor, limits))
            if descriptor
            else io.BufferedReader(io.FileIO(0, closefd=False))
        )
        stream = io.TextIOWrapper(binary, "utf-8", line_buffering=name == "stderr")
        undo.callback(setattr, sys, name, getattr(sys, name))
        undo.callback(_flush, name, stream)
        setattr(sys, name, stream)


def _flush(name: str, ours: io.TextIOWrapper) -> None:
    """Write out what is buffered, in our stream and in any that the code put in its place."""
    for stream in getattr(sys, name), ours:
        with suppress(Exception, _Stopped):
            stream.flush()
    with suppress(Exception, _Stopped):
        ours.close()


def _run(file: str, limits: _Limits) -> BaseException | None:
    """Run the file as the main program, and return the exception that ended it, if one did."""
    sys.argv = [file]
    sys.modules.pop("fileinput", None)  # It would remember a run that failed half way.
    linecache.clearcache()
    try:
        signal.signal(signal.SIGINT, limits.enforce)  # worker.js sends it every so often.
        try:
            runpy.run_path(file, run_name="__main__")
        finally:
            signal.signal(signal.SIGINT, lambda *_: None)
    except BaseException as error:
        return error
    return None


def _explain(error: BaseException | None, file: str) -> tuple[int, str, int | None]:
    """The exit status, what Python would print about ``error``, and the student's line."""
    if error is None:
        return 0, "", None
    if isinstance(error, SystemExit):
        if error.code is None or isinstance(error.code, int):
            return (error.code or 0) % 256, "", None
        return 1, f"{error.code}\n", None
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [frame for frame in report.stack if frame.filename == file]
    line = report.stack[-1].lineno if report.stack else None
    if isinstance(error, SyntaxError) and error.filename == file:
        line = error.lineno
    return 1, "" if isinstance(error, _Stopped) else "".join(report.format()), line


def reply_in_json(text: str) -> str:
    request = json.loads(text)
    file, limits = request["file"], _Limits(request["seconds"], request["most_bytes"])
    Path(file).write_bytes(request["code"].encode(errors="replace"))
    with ExitStack() as undo:
        _redirect(request["deck"], limits, undo)
        error = _run(file, limits)
    status, complaint, line = _explain(error, file)
    output, errors = (each.read_bytes() for each in _FILES[1:])
    if max(len(output), len(errors)) > limits.most_bytes:
        limits.ending = "endless-output"
    outcome = {
        "ending": limits.ending,
        "status": status,
        "output": output[: limits.most_bytes].decode(errors="replace"),
        "errors": errors[: limits.most_bytes].decode(errors="replace") + complaint,
        "line": line,
    }
    return json.dumps(outcome)

"""Cope with standard streams that are closed, full, or no longer read."""

import errno
import io
import os
import sys
from contextlib import suppress
from typing import Any, NoReturn


class _Closed(io.RawIOBase):
    """A stand-in for a standard stream that the shell closed. Any use raises OSError."""

    def __init__(self, name: str) -> None:
        self.name = name

    def readable(self) -> bool:
        return True

    def writable(self) -> bool:
        return True

    def _refuse(self, _: Any) -> NoReturn:
        raise OSError(errno.EBADF, f"{self.name} is closed")

    readinto = write = _refuse


def prepare_streams() -> None:
    """Replace closed or unbuffered standard streams, so that lost output raises OSError."""
    if sys.stdin is None:
        sys.stdin = io.TextIOWrapper(io.BufferedReader(_Closed("standard input")))
    if sys.stdout is None:
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(_Closed("standard output")))
    if sys.stderr is None:
        sys.stderr = io.StringIO()
    for name in "stdout", "stderr":
        # Under PYTHONUNBUFFERED, Python ignores a write that a full disk has cut short.
        stream = getattr(sys, name)
        if stream is getattr(sys, f"__{name}__") and isinstance(stream.buffer, io.RawIOBase):
            same = {"encoding": stream.encoding, "errors": stream.errors, "closefd": False}
            setattr(sys, name, open(stream.fileno(), "w", buffering=1, **same))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def drop_unwritable_output() -> None:
    """Flush stdout and stderr, and discard one that fails, so Python exits without a complaint."""
    for name in "stdout", "stderr":
        try:
            getattr(sys, name).flush()
        except OSError:
            discard(name)


def discard(name: str) -> None:
    """Throw away the pending and future output of the stream ``name``, "stdout" or "stderr"."""
    stream = getattr(sys, name)
    try:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    except OSError:  # A stand-in has no descriptor. Left open, it would complain when collected.
        with suppress(OSError):
            stream.close()
    setattr(sys, name, io.StringIO())

"""Run a user's port as a subprocess, without a shell, feeding it one input deck at a time."""

import errno
import json
import os
import shlex
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from harness.checking.port_run import MOST_BYTES, TIMEOUT_SECONDS, Outcome, decoded
from harness.errors import InputError

Word = str | os.PathLike[str]


class CannotStartError(InputError):
    """The operating system cannot start the port's command."""


def command_words(command: Word | Sequence[Word]) -> list[str]:
    """Turn a command, given as a list, a path or a string, into a list of arguments."""
    if isinstance(command, str):
        lexer = shlex.shlex(command, posix=True)
        lexer.whitespace_split, lexer.commenters = True, ""
        if sys.platform == "win32":  # There a backslash or an apostrophe is part of a path.
            lexer.escape, lexer.quotes = "", '"'
        try:
            words = list(lexer)
        except ValueError as error:
            raise InputError(f"cannot split the command into words: {error}") from error
    elif isinstance(command, os.PathLike):
        words = [os.path.abspath(command)]
    else:
        words = [str(word) for word in command]
    if not words:
        raise InputError("give the command that runs your port")
    return words


@contextmanager
def runner(
    command: Sequence[str], timeout: float = TIMEOUT_SECONDS
) -> Iterator[Callable[[str], Outcome]]:
    """Give a function that runs ``command`` on a deck. Nothing is left running afterwards."""
    script = Path(__file__).with_name("keeper.py")
    keeper = subprocess.Popen(
        [sys.executable, "-I", "-S", script, str(timeout), str(MOST_BYTES), *command],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # So that Ctrl-C cannot stop it before it has cleaned up.
    )

    def run(deck: str) -> Outcome:
        assert keeper.stdin
        assert keeper.stdout
        with suppress(OSError):  # If the keeper has died, the empty answer says so.
            os.write(keeper.stdin.fileno(), json.dumps(deck).encode() + b"\n")
        line = keeper.stdout.readline()
        if not line:
            raise InputError(f"cannot run {command[0]}: the process that watches it has died")
        answer = json.loads(line)
        if "errno" in answer:
            why = _why_not(command[0], answer["errno"])
            raise CannotStartError(f"cannot run {command[0]}: {why}")
        output, errors = (decoded(answer[each].encode("latin-1")) for each in ("output", "errors"))
        return Outcome(answer["ending"], answer["status"], output, errors)

    try:
        yield run
    finally:
        keeper.communicate()  # This closes its input, at which it kills the port and exits.


def _why_not(program: str, number: int) -> str:
    """Explain the errno ``number`` with which ``program`` failed to start, and what to do."""
    if os.path.isdir(program):
        return "it is a folder"
    is_file = os.path.isfile(program)
    if number == errno.ENOENT and is_file and os.sep not in program:
        return f"there is no such command. For the file in this folder, write ./{program}"
    if number == errno.ENOENT and is_file:
        return "the interpreter on its #! line is missing, or that line ends in a carriage return"
    if number == errno.ENOENT and " " in program:
        return "there is no such command. No shell is used, so give its words without quotes"
    if number == errno.ENOENT:
        return "there is no such command or file"
    if number in (errno.EACCES, errno.ENOEXEC) and is_file:
        python = "python" if sys.platform == "win32" else "python3"
        return (
            "it is not an executable program. Compile it, or put its interpreter "
            f"before it, as in `{python} port.py`"
        )
    return os.strerror(number).lower()

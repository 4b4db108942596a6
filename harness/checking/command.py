"""Run a user's command on one deck after another, with no shell."""

import errno
import json
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from harness.errors import InputError

TIMEOUT_SECONDS = 10.0
MOST_BYTES = 1_000_000  # On either stream. The longest listing is under a hundredth of this.


@dataclass(frozen=True)
class Outcome:
    """What a command did with one deck.

    ``ending`` is exited, timeout or endless-output. ``status`` is the exit status, or minus
    the number of the signal that killed it. ``errors`` is its standard error.
    """

    ending: str
    status: int
    output: str
    errors: str

    @property
    def ran_out_of_cards(self) -> bool:
        """Whether it complains of the end of its input, which is how Baker's programs stop."""
        return bool(re.search(r"(?i)end.of.file|\bEOF", self.errors))

    @property
    def was_killed(self) -> bool:
        """Whether a signal ended it. Some Fortran libraries abort at the end of the cards."""
        return self.status < 0 and not self.ran_out_of_cards

    @property
    def exit_in_words(self) -> str:
        import signal  # Not at the top: the audit is also imported in a browser.

        if self.status < 0:
            return f"was killed by signal {-self.status} ({signal.strsignal(-self.status)})"
        return f"exited with status {self.status}"


@contextmanager
def runner(command: Sequence[str], timeout: float) -> Iterator[Callable[[str], Outcome]]:
    """Give a function that runs ``command`` on a deck. Nothing is left running afterwards."""
    import subprocess  # Not at the top: the audit is also imported in a browser.

    if os.name != "posix":
        raise InputError("a check runs on Linux and macOS; on Windows, use WSL or --export")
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
        with suppress(BrokenPipeError):
            os.write(keeper.stdin.fileno(), json.dumps(deck).encode() + b"\n")
        line = keeper.stdout.readline()
        if not line:
            raise InputError(f"cannot run {command[0]}: the process that watches it has died")
        answer = json.loads(line)
        if "errno" in answer:
            raise InputError(f"cannot run {command[0]}: {_why_not(command[0], answer['errno'])}")
        output, errors = (_decoded(answer[stream]) for stream in ("output", "errors"))
        return Outcome(answer["ending"], answer["status"], output, errors)

    try:
        yield run
    finally:
        keeper.communicate()  # This closes its input, at which it ends the port and itself.


def _decoded(latin: str) -> str:
    """The text of a stream whose bytes came to us as Latin-1."""
    data = latin.encode("latin-1")
    encoding = "utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
    return data.decode(encoding, errors="replace")


def _why_not(program: str, number: int) -> str:
    """Why the system could not start ``program``, and what to do about it."""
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
        return (
            "it is not an executable program. Compile it, or put its interpreter "
            "before it, as in `python3 port.py`"
        )
    return "it is a folder" if os.path.isdir(program) else os.strerror(number).lower()

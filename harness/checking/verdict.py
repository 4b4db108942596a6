"""Run a port on every deck, and give the verdict."""

import math
import os
import shlex
from collections.abc import Sequence
from dataclasses import dataclass

from harness.checking.command import TIMEOUT_SECONDS, Outcome, runner
from harness.checking.decks import SEED, CheckDeck, check_decks
from harness.checking.judge import CheckFailure, Judge
from harness.errors import InputError
from harness.programs import get_program
from harness.progress import Progress

_Word = str | os.PathLike[str]


@dataclass(frozen=True)
class Check:
    """The verdict on a port, as ``check`` returns it.

    Attributes:
        program: The program's number, 1 to 5.
        decks: How many decks were run. A timeout or endless output ends the check early.
        numbers: How many numbers Baker's program prints for those decks.
        failures: One for each deck that failed, the smallest deck first.
        notes: What is worth knowing and is no failure, such as an exit status that is not 0.

    Example:
        >>> verdict = check(4, ["true"])
        >>> verdict.ok, verdict.failures[0].problem
        (False, 'no-output')
    """

    program: int
    decks: int
    numbers: int
    failures: list[CheckFailure]
    notes: list[str]

    @property
    def ok(self) -> bool:
        """Whether the port passed on every deck."""
        return not self.failures


def check(
    program: int | str,
    command: _Word | Sequence[_Word],
    *,
    listing: bool = False,
    timeout: float = TIMEOUT_SECONDS,
    seed: int = SEED,
    progress: bool = False,
) -> Check:
    """Test a port of one of Baker's programs, in any language, and return the verdict.

    The command is run once for each deck, with the cards on its standard input. It passes
    if it prints Baker's numbers in his order, each to within his rounding and 0.01%.

    Args:
        program: 1 to 5, or "I" to "V".
        command: The port's command, as a list of words or a path. A string is split into
            words as a shell would split it, but no shell is run.
        listing: Whether to demand Baker's headings and columns as well as his numbers.
        timeout: The seconds that the command may take for one deck.
        seed: Chooses the decks that are not the thesis's.
        progress: Whether to show progress on standard error.

    Raises:
        InputError: There is no such program, or the command cannot be started.

    Example:
        >>> import sys
        >>> check("IV", [sys.executable, "-c", "print('hello')"]).failures[0].message
        'The port printed no value for BODR.'
    """
    chosen, words = get_program(program), _words(command)
    if not 0 < timeout < math.inf:
        raise InputError(f"the timeout must be a number of seconds above 0, not {timeout}")
    decks = check_decks(chosen, seed)
    runs: list[tuple[CheckDeck, Outcome]] = []
    with runner(words, timeout) as run, Progress("checking", len(decks), progress) as meter:
        for deck in decks:
            outcome = run(deck.text)
            runs.append((deck, outcome))
            meter.advance()
            if outcome.ending != "exited":
                break  # The other decks would most likely take as long.
    judge = Judge(chosen, runs, listing, timeout)
    failures = [failure for deck, outcome in runs if (failure := judge.failure(deck, outcome))]
    return Check(
        chosen.number,
        decks=len(runs),
        numbers=sum(len(deck.numbers) for deck, _ in runs),
        failures=failures,
        notes=[] if failures else _notes([outcome for _, outcome in runs]),
    )


def _words(command: _Word | Sequence[_Word]) -> list[str]:
    if isinstance(command, str):
        try:
            words = shlex.split(command)
        except ValueError as error:
            raise InputError(f"cannot split the command into words: {error}") from error
    elif isinstance(command, os.PathLike):
        words = [os.path.abspath(command)]
    else:
        words = [str(word) for word in command]
    if not words:
        raise InputError("give the command that runs your port")
    return words


def _notes(outcomes: list[Outcome]) -> list[str]:
    """A port with every number right may exit as it likes, but its author should know."""
    stopped = next((each for each in outcomes if each.status != 0), None)
    if stopped is None:
        return []
    if stopped.ran_out_of_cards:
        return ["The port stops with an end-of-file error, as Baker's program does."]
    return [f"The port {stopped.exit_in_words}, but only after printing every number."]

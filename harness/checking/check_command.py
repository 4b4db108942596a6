"""Define ``check``, which runs a user's port on every test deck and reports pass or fail."""

import math
import os
from collections.abc import Sequence
from dataclasses import replace

from harness.checking.check_result import Check
from harness.checking.command import Word, command_words, runner
from harness.checking.decks import SEED
from harness.checking.departures import LATE_LOADINGS
from harness.checking.judge_port import judge_port
from harness.checking.port_run import TIMEOUT_SECONDS
from harness.errors import InputError
from harness.programs import Program, get_program


def check(
    program: int | str,
    command: Word | Sequence[Word],
    *,
    listing: bool = False,
    timeout: float = TIMEOUT_SECONDS,
    seed: int = SEED,
    progress: bool = False,
    mended: bool = False,
) -> Check:
    """Test a port of one of Baker's programs, in any language, and return the results.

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
        mended: Whether a port of Program V must print the loadings of the best step, where
            Baker's prints those of the step after it.

    Raises:
        InputError: There is no such program, or the command cannot be started.

    Example:
        >>> import sys
        >>> check("IV", [sys.executable, "-c", "print('hello')"]).failures[0].problem
        'missing-number'
    """
    chosen, words = get_program(program), command_words(command)
    refuse_bad_options(chosen, listing, timeout, mended)
    with runner(words, timeout) as run:
        verdict = judge_port(
            chosen.number,
            run,
            listing=listing,
            seed=seed,
            timeout=timeout,
            progress=progress,
            mended=LATE_LOADINGS if mended else None,
        )
    # As from `python3 *.py`. It is not refused, since a compiler or a driver may use them all.
    suffixes = [os.path.splitext(word)[1] for word in words[1:] if os.path.isfile(word)]
    if len(set(suffixes)) < len(suffixes):
        verdict.notes.append(
            "The command names several files, but is judged as one port: Python runs only the "
            f"first. To check each, use `baker1967 check {program} --each FILE... -- COMMAND {{}}`."
        )
    return replace(verdict, command=words)


def refuse_bad_options(program: Program, listing: bool, timeout: float, mended: bool) -> None:
    """Raise ``InputError`` unless a check can be run with these options."""
    if not 0 < timeout < math.inf:
        raise InputError(f"the timeout must be a number of seconds above 0, not {timeout}")
    if mended and (program.number != 5 or listing):
        raise InputError("a mended port can be checked only for Program V, and not by its listing")

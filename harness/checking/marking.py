"""Test many students' ports with one command, as many at a time as there are processors."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from multiprocessing.pool import ThreadPool

from harness.checking.check_result import Check, CheckFailure
from harness.checking.command import CannotStartError, runner
from harness.checking.decks import check_decks
from harness.checking.departures import LATE_LOADINGS
from harness.checking.judge_port import judge_port
from harness.errors import InputError
from harness.programs import Program
from harness.progress import Progress


@dataclass
class Marking:
    """The settings of ``check --each``. ``{}`` in the ``command`` stands for a file's path."""

    program: Program
    command: list[str]
    listing: bool
    timeout: float
    seed: int
    mended: bool

    def check_all(self, files: list[str], warn: Callable[[str], None]) -> dict[str, Check]:
        """Test the students' files in parallel, or one by one if they interfere with each other."""
        check_decks(self.program, self.seed)  # Drawn once, before the threads want them.
        marks = self._check_several(files, _processors())
        if _processors() > 1 and any(self._was_disturbed(it, *marks[it]) for it in marks):
            warn(
                "a file got another mark when it ran alone, so some may share a scratch file. "
                "Checking them all again, one at a time"
            )
            marks = self._check_several(files, 1)
        return {file: verdict for file, (verdict, _) in marks.items()}

    def _check_several(self, files: list[str], at_once: int) -> dict[str, tuple[Check, str]]:
        marks, distinct = {}, list(dict.fromkeys(files))
        # This pool's threads are daemons, so Ctrl-C does not wait for a port that hangs.
        with ThreadPool(at_once) as pool, Progress("checking", len(distinct)) as meter:
            for file, mark in pool.imap_unordered(lambda it: (it, self._check(it)), distinct):
                marks[file] = mark
                meter.advance()
        return marks

    def _words(self, file: str) -> list[str]:
        """Put ``file`` in place of ``{}`` in the command, adding ``./`` where it is ambiguous."""
        is_ambiguous = file.startswith("-") or self.command[0] == "{}"
        path = os.path.join(os.curdir, file) if is_ambiguous else file
        return [word.replace("{}", path) for word in self.command]

    def _check(self, file: str) -> tuple[Check, str]:
        """Test a student's file. Return the result, and the output for its first failed deck."""
        words = self._words(file)
        try:
            if not os.path.exists(file):
                raise InputError("there is no such file")
            with runner(words, self.timeout) as run_once:
                run = cache(run_once)
                verdict = judge_port(
                    self.program.number,
                    run,
                    listing=self.listing,
                    seed=self.seed,
                    timeout=self.timeout,
                    mended=LATE_LOADINGS if self.mended else None,
                )
                output = "" if verdict.ok else run(verdict.failures[0].deck).output
        except InputError as error:
            if isinstance(error, CannotStartError) and "{}" not in self.command[0]:
                raise  # The fault is the command's, and no student's.
            failure = CheckFailure("", "", "not-run", f"The port was not run: {error}.", "")
            verdict, output = Check(self.program.number, 0, 0, [failure], [], self.seed), ""
        return replace(verdict, command=words), output

    def _was_disturbed(self, file: str, verdict: Check, output: str) -> bool:
        """Rerun a student's failed port on its own, and tell whether its result changes."""
        if verdict.ok or verdict.failures[0].problem in ("timeout", "endless-output", "not-run"):
            return False
        with suppress(InputError), runner(verdict.command, self.timeout) as run:
            if run(verdict.failures[0].deck).output == output:
                return False
        again, _ = self._check(file)  # It may only have printed the time of day.
        return any(
            getattr(again, it) != getattr(verdict, it) for it in ("decks_passed", "right_variables")
        )


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

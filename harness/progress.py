"""Show progress on standard error, for jobs that turn out to be long."""

import sys
import time
from typing import Self

_QUIET_SECONDS = 1.0


class Progress:
    """A progress meter. It prints nothing for the first second, or ever if ``shown`` is false."""

    def __init__(self, task: str, total: int | None = None, shown: bool = True) -> None:
        self._task, self._total = task, total
        self._done = 0
        self._due = time.monotonic() + _QUIET_SECONDS if shown else float("inf")
        self._redrawn = False

    def advance(self, units: int = 1) -> None:
        self._done += units
        if time.monotonic() < self._due:
            return
        amount = f"{min(self._done / self._total, 1):.0%}" if self._total else f"{self._done:,}"
        # A terminal redraws one line. A log gets a new line, less often.
        self._redrawn = sys.stderr.isatty()
        self._due = time.monotonic() + (0.2 if self._redrawn else 3.0)
        print(f"{self._task}: {amount}", end="\r" if self._redrawn else "\n", file=sys.stderr)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._redrawn:
            print("\033[K", end="", file=sys.stderr, flush=True)

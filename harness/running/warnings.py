"""The warnings of a run, ordered so that each cause comes before its consequences."""

from collections import Counter
from dataclasses import dataclass, field, replace
from enum import IntEnum
from itertools import groupby

MAX_OF_A_KIND = 1000

# The codes of warnings that a bad input can cause, further on in the same data set.
_CONSEQUENCES = {
    *("impossible-efficiency", "division-by-zero", "negative-base", "floating-overflow"),
    *("no-minimum", "stale-answer", "field-overflow", "column-one"),
}


class Blame(IntEnum):
    """A rank for a warning: how likely the problem it reports is to have caused other warnings."""

    NONE = 0
    RESULT = 1  # Something that the program worked out is impossible.
    DOUBTFUL_INPUT = 2
    IMPOSSIBLE_INPUT = 3


@dataclass(frozen=True)
class RunWarning:
    """Something about a run that its listing does not show. ``Run.warnings`` lists them.

    Attributes:
        code: The kind, such as ``no-minimum``. The manual lists them all.
        message: What happened, and what to do about it if anything can be done.
        data_set: Which data set of the deck it concerns, counted from 1.
        right: The right value of each variable that is wrong, in Baker's units.
        cause: The code of an earlier warning, of the same data set, that this one probably
            follows from. None if it stands on its own.

    >>> from harness import run
    >>> first, second, *_ = run(1, "200, 20, -1, 2, 0, 8, 20").warnings
    >>> first.code, second.code, second.cause
    ('negative-input', 'negative-base', 'negative-input')
    """

    code: str
    message: str
    data_set: int
    right: dict[str, float] = field(default_factory=dict)
    cause: str | None = None

    def __str__(self) -> str:
        return f"data set {self.data_set}: {self.message} [{self.code}]"


class Warnings:
    """Collects a run's warnings: keeps ``MAX_OF_A_KIND`` of each code, and counts the rest."""

    def __init__(self) -> None:
        self.kept: list[RunWarning] = []
        self.omitted = 0
        self._blames: list[Blame] = []
        self._counts: Counter[str] = Counter()
        self._subjects: set[tuple[str, int, str]] = set()

    def has_room(self, code: str) -> bool:
        return self._counts[code] < MAX_OF_A_KIND

    def add(
        self, code: str, message: str, data_set: int, blame: Blame = Blame.NONE, /, **right: float
    ) -> None:
        if self.has_room(code):
            self._counts[code] += 1
            self.kept.append(RunWarning(code, message, data_set, right))
            self._blames.append(blame)
        else:
            self.omitted += 1

    def is_first(self, code: str, data_set: int, subject: str) -> bool:
        """Tell whether a warning is new for this ``data_set`` and ``subject``; mark it as seen."""
        key = code, data_set, subject
        if key in self._subjects:
            return False
        self._subjects.add(key)
        return True

    def in_order(self) -> list[RunWarning]:
        """Sort the warnings by data set, with the likeliest cause before its consequences."""
        blamed = sorted(zip(self.kept, self._blames, strict=True), key=lambda it: it[0].data_set)
        groups = (list(group) for _, group in groupby(blamed, key=lambda it: it[0].data_set))
        return [warning for group in groups for warning in _cause_first(group)]


def _cause_first(blamed: list[tuple[RunWarning, Blame]]) -> list[RunWarning]:
    cause, most_blame = max(blamed, key=lambda it: it[1])
    if most_blame is Blame.NONE:
        return [warning for warning, _ in blamed]
    consequences, others = [], []
    for warning, blame in blamed:
        if warning is cause:
            continue
        if warning.code in _CONSEQUENCES and blame <= Blame.RESULT and blame < most_blame:
            consequences.append(replace(warning, cause=cause.code))
        else:
            others.append(warning)
    return [cause, *consequences, *others]

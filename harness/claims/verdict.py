"""A claim, and the one rule that turns its cases into a verdict."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

VERDICTS = {
    "holds": "true in every case tried",
    "partly": "true in some of the cases, and not in others",
    "fails": "true in none",
}


@dataclass(frozen=True)
class Instance:
    """One case of a claim. Of those that do not hold, the largest ``miss`` is quoted."""

    holds: bool
    description: str
    miss: float = 0.0


@dataclass(frozen=True)
class Claim:
    """One of Baker's conclusions in our words, with its place in the thesis and our verdict.

    ``conditions`` says what was tried, and how we read any vague word. Of the ``cases``
    tried, ``cases_held`` bore him out. ``counter_example`` is the worst that did not.
    """

    claim: str
    where: str
    conditions: str
    verdict: str
    evidence: str
    counter_example: str | None
    cases: int
    cases_held: int


def judge(
    claim: str, *, where: str, conditions: str, instances: Iterable[Instance], evidence: str
) -> Claim:
    tried = list(instances)
    if not tried:
        raise ValueError(f"no case was tried for: {claim}")
    against = [each for each in tried if not each.holds]
    held = len(tried) - len(against)
    verdict, counter_example = "holds", None
    if against:
        verdict = "partly" if held else "fails"
        # Rounded, so that among equal misses the first is quoted on every machine.
        counter_example = max(against, key=lambda each: round(each.miss, 9)).description + "."
    return Claim(claim, where, conditions, verdict, evidence, counter_example, len(tried), held)


def near(found: float, said: float, within: float, description: str) -> Instance:
    """Whether ``found`` is within the share ``within`` of what he ``said``."""
    miss = abs(found / said - 1) if said else math.inf
    return Instance(bool(miss <= within), description, miss)

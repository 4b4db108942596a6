"""Define a claim of Baker's, and the rule for whether it holds, partly holds or fails."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

VERDICTS = {
    "holds": "true in every case tried",
    "partly": "true in some of the cases, and not in others",
    "fails": "true in none",
}


@dataclass(frozen=True)
class Instance:
    """One test case of a claim. Reports quote the failing case with the largest error, ``miss``."""

    holds: bool
    description: str
    miss: float = 0.0


@dataclass(frozen=True)
class Claim:
    """One of Baker's conclusions in our words, with its place in the thesis and our verdict.

    Attributes:
        number: The number by which the claim is cited. It never changes: a new claim takes
            the next free one.
        pages: The range in which the passage lies, by the thesis's table of contents.
        conditions: What was tried.
        counter_example: The worst of the cases that did not hold.
        reading: Where his words can be read in two ways, the way that is tried here. The
            other way is a claim of its own.
        verdict_as_stated: Where ``verdict`` is for our inferred inputs, the verdict for the
            inputs that he states. ``counter_example_as_stated`` goes with it.
    """

    claim: str
    where: str
    pages: str
    conditions: str
    verdict: str
    evidence: str
    counter_example: str | None
    cases: int
    cases_held: int
    reading: str | None = None
    verdict_as_stated: str | None = None
    counter_example_as_stated: str | None = None
    number: int = 0


def judge(
    claim: str,
    *,
    where: str,
    pages: str,
    conditions: str,
    instances: Iterable[Instance],
    evidence: str,
    reading: str | None = None,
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
    return Claim(
        claim=f"{claim} Read as: {reading}." if reading else claim,
        where=where,
        pages=pages,
        conditions=conditions,
        verdict=verdict,
        evidence=evidence,
        counter_example=counter_example,
        cases=len(tried),
        cases_held=held,
        reading=reading,
    )


def under_both(inferred: Claim, stated: Claim) -> Claim:
    """Merge a claim's result for our inferred inputs with its result for the stated ones."""
    return replace(
        inferred,
        evidence=f"With the inferred inputs: {inferred.evidence} "
        f"With the stated inputs: {stated.evidence}",
        verdict_as_stated=stated.verdict,
        counter_example_as_stated=stated.counter_example,
    )


def near(found: float, said: float, within: float, description: str) -> Instance:
    """Make a test case: our value ``found`` is Baker's ``said``, to relative error ``within``."""
    miss = abs(found / said - 1)
    return Instance(bool(miss <= within), description, miss)

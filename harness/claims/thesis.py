"""Gather Baker's conclusions: those that we test, and those that we cannot."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import chain

from harness.claims import charts, plant, single_stage, two_stages
from harness.claims.verdict import VERDICTS, Claim
from harness.verification.volumes import ECKENFELDER, NRC, volume


@dataclass(frozen=True)
class OpenQuestion:
    """A conclusion that no calculation of ours can settle, and ``why`` not."""

    claim: str
    where: str
    pages: str
    why: str


@dataclass(frozen=True)
class Conclusions:
    """All of Baker's conclusions: the tested claims, by topic, and the untestable ones."""

    topics: dict[str, tuple[Claim, ...]]
    untestable: tuple[OpenQuestion, ...]

    @property
    def claims(self) -> list[Claim]:
        """List all the tested claims, in the order of their numbers."""
        return sorted(chain(*self.topics.values()), key=lambda claim: claim.number)

    @property
    def counts(self) -> dict[str, int]:
        """Count the claims that hold, partly hold and fail, with the inputs that we inferred."""
        found = Counter(claim.verdict for claim in self.claims)
        return {verdict: found[verdict] for verdict in VERDICTS}

    @property
    def counts_as_stated(self) -> dict[str, int]:
        """Count the claims that hold, partly hold and fail, with the inputs that Baker states."""
        found = Counter(claim.verdict_as_stated or claim.verdict for claim in self.claims)
        return {verdict: found[verdict] for verdict in VERDICTS}


def check_claims() -> Conclusions:
    """Test the conclusions that a calculation can test, and list the rest.

    >>> first = check_claims().claims[0]
    >>> first.where, first.verdict
    ('Chapter V.1', 'holds')
    """
    topics = {
        title: tuple(replace(claim, number=number) for number, claim in claims.items())
        for title, claims in (
            ("One stage", single_stage.claims()),
            ("His charts of one stage", charts.claims()),
            ("Two stages", two_stages.claims()),
            ("The tables, and the Southside plant", plant.claims()),
        )
    }
    return Conclusions(topics, _open_questions())


def _open_questions() -> tuple[OpenQuestion, ...]:
    def bod_of_agreement(ratio: float) -> float:
        """Find the BOD at which NRC's volume equals Eckenfelder's, which ignores the BOD."""
        eckenfelder = volume(ECKENFELDER, 0.8, recirculation=ratio)
        return float(eckenfelder / volume(NRC, 0.8, bod=1, recirculation=ratio))

    return (
        OpenQuestion(
            "Eckenfelder's formula is probably valid below 150 mg/l of BOD, and not above.",
            "Chapter V.4, guideline 1",
            "116-120",
            f"It needs measurements of real filters. At 6 ft it equals NRC at "
            f"{bod_of_agreement(0):.0f} mg/l without recirculation, and with a ratio of 1 at "
            f"{bod_of_agreement(1):.0f} mg/l.",
        ),
        OpenQuestion(
            "NRC's formula may be used at any BOD.",
            "Chapter V.4, guideline 2",
            "116-120",
            "It needs measurements of real filters.",
        ),
        OpenQuestion(
            "Galler-Gotaas should be used with caution, and state standards should guide every "
            "design.",
            "Chapter V.4, guidelines 4 and 5",
            "116-120",
            "This is advice, and not a statement about figures.",
        ),
        OpenQuestion(
            "A factor like NRC's makes Eckenfelder and Galler-Gotaas fit for a second stage.",
            "Chapters IV.3, IV.4 and V.2",
            "87-95, 114-115",
            "He had one plant to try it on, where he found Galler-Gotaas's probably not applicable "
            "(claim 49). He asks in chapter VI for more.",
        ),
        OpenQuestion(
            "The least volume is usually the cheapest design, and two stages are the more "
            "economical for all but the smallest plants.",
            "Chapters IV.5 and V.3",
            "96-104, 115-116",
            "The thesis gives no costs, of stone or of pumping.",
        ),
        OpenQuestion(
            "The Southside plant probably has more filter volume than it needs.",
            "Chapter IV.6",
            "107-112",
            "As he says, either its first stage is oversized or the formulas are wrong for it. "
            "The formulas cannot say which.",
        ),
    )

"""All of Baker's conclusions: those that a calculation can test, and those that it cannot."""

from collections import Counter
from dataclasses import dataclass

from harness.claims import plant, single_stage, two_stages
from harness.claims.verdict import VERDICTS, Claim
from harness.verification.volumes import ECKENFELDER, NRC, volume


@dataclass(frozen=True)
class OpenQuestion:
    """A conclusion that no calculation can settle, and ``why`` not."""

    claim: str
    where: str
    why: str


@dataclass(frozen=True)
class Conclusions:
    """The tested claims under their ``topics``, in the thesis's order, and the ``untestable``."""

    topics: dict[str, tuple[Claim, ...]]
    untestable: tuple[OpenQuestion, ...]

    @property
    def claims(self) -> list[Claim]:
        return [claim for claims in self.topics.values() for claim in claims]

    @property
    def counts(self) -> dict[str, int]:
        """How many claims have each verdict."""
        found = Counter(claim.verdict for claim in self.claims)
        return {verdict: found[verdict] for verdict in VERDICTS}


def check_claims() -> Conclusions:
    """Test each conclusion of the thesis that a calculation can test, and list the rest.

    >>> first = check_claims().claims[0]
    >>> first.where, first.verdict
    ('Chapter V.1', 'holds')
    """
    topics = {
        "One stage": tuple(single_stage.claims()),
        "Two stages": tuple(two_stages.claims()),
        "The tables, and the Southside plant": tuple(plant.claims()),
    }
    return Conclusions(topics, _open_questions())


def _open_questions() -> tuple[OpenQuestion, ...]:
    def bod_of_agreement(ratio: float) -> float:
        """NRC's volume is in proportion to the BOD, and Eckenfelder's ignores it."""
        eckenfelder = volume(ECKENFELDER, 0.8, recirculation=ratio)
        return float(eckenfelder / volume(NRC, 0.8, bod=1, recirculation=ratio))

    return (
        OpenQuestion(
            "Eckenfelder's formula is valid below 150 mg/l of BOD, and not above.",
            "Chapter V.4, guideline 1",
            f"It needs measurements of real filters. At 6 ft it equals NRC at "
            f"{bod_of_agreement(0):.0f} mg/l without recirculation, which may be where the rule "
            f"came from; at a ratio of 1 they agree at {bod_of_agreement(1):.0f} mg/l.",
        ),
        OpenQuestion(
            "NRC's formula may be used at any BOD.",
            "Chapter V.4, guideline 2",
            "It needs measurements of real filters.",
        ),
        OpenQuestion(
            "Galler-Gotaas should be used with caution, and state standards should guide every "
            "design.",
            "Chapter V.4, guidelines 4 and 5",
            "This is advice, and not a statement about figures.",
        ),
        OpenQuestion(
            "A factor like NRC's makes Eckenfelder and Galler-Gotaas fit for a second stage.",
            "Chapters IV.3, IV.4 and V.2",
            "He had one plant to try it on, and asks in chapter VI for more.",
        ),
        OpenQuestion(
            "The least volume is usually the cheapest design, and two stages are the more "
            "economical for all but the smallest plants.",
            "Chapters IV.5 and V.3",
            "The thesis gives no costs, of stone or of pumping.",
        ),
        OpenQuestion(
            "The Southside plant probably has more filter volume than it needs.",
            "Chapter IV.6",
            "As he says, either its first stage is oversized or the formulas are wrong for it. "
            "The formulas cannot say which.",
        ),
    )

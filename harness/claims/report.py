"""The verdicts on Baker's conclusions, as text for 80 columns and as JSON."""

from dataclasses import asdict
from typing import Any

from harness.claims.thesis import Conclusions
from harness.claims.verdict import VERDICTS, Claim
from harness.layout import WIDTH, paragraph

METHOD = (
    "Each claim is Baker's, in our words. We try it under the conditions that he gave, and over "
    "a range where he gave none. Where his word is vague, we say how we read it. A verdict is "
    "about the formulas, and says nothing of how real filters behave."
)


def tally(found: Conclusions) -> str:
    """``Of 30 claims, 24 hold, 3 hold in part and 3 fail.``"""
    holds, partly, fails = found.counts.values()
    return f"Of {len(found.claims)} claims, {holds} hold, {partly} hold in part and {fails} fail."


def as_json(found: Conclusions) -> dict[str, Any]:
    return {
        "summary": found.counts,
        "claims": [
            {**asdict(claim), "topic": topic}
            for topic, claims in found.topics.items()
            for claim in claims
        ],
        "untestable": [asdict(each) for each in found.untestable],
    }


def as_text(found: Conclusions) -> str:
    blocks = [paragraph(METHOD)]
    numbers = {claim: number for number, claim in enumerate(found.claims, start=1)}
    for topic, claims in found.topics.items():
        blocks += [_heading(topic), *(_claim(numbers[each], each) for each in claims)]
    blocks.append(_heading("What no calculation can settle"))
    blocks += (
        "\n".join([paragraph(it.claim, "  - "), _part("Where", it.where), _part("Why", it.why)])
        for it in found.untestable
    )
    blocks += [_heading("Summary"), tally(found)]
    for verdict, meaning in VERDICTS.items():
        listed = ", ".join(str(numbers[it]) for it in found.claims if it.verdict == verdict)
        blocks.append(paragraph(f"{meaning}: {listed or 'no claim'}", f"  {verdict:<8}"))
    return "\n\n".join(blocks)


def _heading(text: str) -> str:
    return f"{'=' * WIDTH}\n{text.upper()}\n{'=' * WIDTH}"


def _part(label: str, text: str) -> str:
    return paragraph(text, f"    {label + ':':<10}")


def _claim(number: int, claim: Claim) -> str:
    cases = f" (true in {claim.cases_held} of {claim.cases} cases)" if claim.cases > 1 else ""
    lines = [
        paragraph(claim.claim, f"{number:>2}. "),
        _part("Verdict", f"{claim.verdict.upper()}{cases}"),
        _part("Where", claim.where),
        _part("Tried", claim.conditions),
        _part("Found", claim.evidence),
    ]
    if claim.counter_example:
        lines.append(_part("Against", claim.counter_example))
    return "\n".join(lines)

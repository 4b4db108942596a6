"""Format the tests of Baker's conclusions as text for 80 columns, and as JSON."""

from dataclasses import asdict
from typing import Any

from harness.claims.thesis import Conclusions, OpenQuestion
from harness.claims.verdict import VERDICTS, Claim
from harness.claims.words import MEANINGS
from harness.layout import paragraph
from harness.verification.report import heading

METHOD = (
    "Each claim is Baker's, in our words. We try it under the conditions that he gave, and over "
    "a range of our choosing where he gave none. Where we see two readings of his words, each is "
    "a claim of its own. A claim about his tables is tried with our inferred inputs and with his "
    "stated ones, unless it is about the stated ones. Each thing that a statement covers is "
    "a case, even where he allows no exception: such a statement, if it holds partly, is false "
    "as worded. We take his vague words as follows. "
    + " ".join(f"{words.capitalize()}: {meaning}." for words, meaning in MEANINGS.items())
    + " A verdict is about the formulas, and says nothing of how real filters behave."
)


def tally(found: Conclusions) -> str:
    """Say how many of Baker's claims hold or fail, with our inferred inputs and his stated ones."""
    words = "{} hold, {} hold in part and {} fail"
    with_inferred = sum(each.verdict_as_stated is not None for each in found.claims)
    return (
        f"Of {len(found.claims)} claims, {words.format(*found.counts.values())}. That uses our "
        f"inferred inputs for {with_inferred} of them. With his stated inputs, "
        f"{words.format(*found.counts_as_stated.values())}."
    )


def as_json(found: Conclusions) -> dict[str, Any]:
    topics = {claim: topic for topic, claims in found.topics.items() for claim in claims}
    return {
        "summary": found.counts,
        "summary_as_stated": found.counts_as_stated,
        "claims": [{**_claim_as_json(it), "topic": topics[it]} for it in found.claims],
        "untestable": [asdict(each) for each in found.untestable],
    }


def _claim_as_json(claim: Claim) -> dict[str, Any]:
    entry = asdict(claim)
    if claim.verdict_as_stated is None:
        del entry["verdict_as_stated"], entry["counter_example_as_stated"]
    return entry


def as_text(found: Conclusions) -> str:
    blocks = [paragraph(METHOD)]
    for topic, claims in found.topics.items():
        blocks += [heading(topic.upper()), *map(_claim, claims)]
    blocks.append(heading("WHAT WE CANNOT TEST"))
    blocks += (
        "\n".join([paragraph(it.claim, "  - "), _place(it), _part("Why", it.why)])
        for it in found.untestable
    )
    blocks += [heading("SUMMARY"), paragraph(tally(found))]
    for verdict, meaning in VERDICTS.items():
        listed = ", ".join(str(it.number) for it in found.claims if it.verdict == verdict)
        blocks.append(paragraph(f"{meaning}: {listed or 'no claim'}", f"  {verdict:<8}"))
    changed = [
        f"{it.number} ({it.verdict_as_stated})"
        for it in found.claims
        if it.verdict_as_stated not in (None, it.verdict)
    ]
    blocks.append(
        paragraph(f"With his stated inputs these change: {', '.join(changed) or 'none'}.")
    )
    return "\n\n".join(blocks)


def _part(label: str, text: str) -> str:
    return paragraph(text, f"    {label + ':':<10}")


def _place(claim: Claim | OpenQuestion) -> str:
    return _part("Where", f"{claim.where}; within pages {claim.pages}")


def _claim(claim: Claim) -> str:
    cases = f" (true in {claim.cases_held} of {claim.cases} cases)" if claim.cases > 1 else ""
    verdict = f"{claim.verdict.upper()}{cases}"
    if claim.verdict_as_stated:
        verdict += f" with the inferred inputs; {claim.verdict_as_stated.upper()} as stated"
    lines = [
        paragraph(claim.claim, f"{claim.number:>2}. "),
        _part("Verdict", verdict),
        _place(claim),
        _part("Tried", claim.conditions),
        _part("Found", claim.evidence),
    ]
    if claim.counter_example:
        lines.append(_part("Against", claim.counter_example))
    if claim.counter_example_as_stated:
        lines.append(_part("Against", f"As stated: {claim.counter_example_as_stated}"))
    return "\n".join(lines)

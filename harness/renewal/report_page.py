"""Rewrite the computed tables of docs/verification.md, and draw its chart."""

import re
from collections.abc import Iterator
from pathlib import Path

import golden
from harness.claims.thesis import Conclusions, check_claims
from harness.claims.verdict import Claim
from harness.errata import errata, exact_cells_as_scanned, programs_named
from harness.inference.report import failure, strength
from harness.inference.tables import TableEvidence, infer_tables
from harness.renewal import chart
from harness.verification.cells import Cell, is_volume
from harness.verification.tables import computed_tables

Rows = Iterator[list[object]]


def renewed_files(page: Path) -> tuple[dict[Path, str], list[str]]:
    """Return the new texts of the replication report ``page`` and of its chart, by path.

    Also return a sentence for each of Baker's claims whose test result has changed, and for each
    failed attempt to infer a table's inputs.
    """
    inferred, stated = (
        [cell for table in computed_tables(as_stated).values() for cell in table.cells]
        for as_stated in (False, True)
    )
    pairs = zip(stated, inferred, strict=True)
    volumes = [chart.Volume(*it) for it in pairs if is_volume(it[0])]
    conclusions, evidence = check_claims(), infer_tables(progress=True)
    text = page.read_text(encoding="utf-8")
    news = [*_changed_verdicts(text, conclusions), *(failure(it) for it in evidence if not it.ok)]
    for first_heading, rows in {
        "Inputs": _totals(inferred, stated),
        "Volume": _volumes(volumes),
        "Repair in": _repairs(),
        "Cell": _misprints(inferred),
        "Loading": _late_loadings(inferred),
        "Evidence for": map(_evidence, evidence),
        "Claims with": _claim_totals(conclusions),
        "No.": _claims_in_doubt(conclusions),
    }.items():
        start, end = _table_body(text, first_heading).span(1)
        body = "".join(f"| {' | '.join(map(str, row))} |\n" for row in rows)
        text = text[:start] + body + text[end:]
    return {page: text, page.with_name("volumes.svg"): chart.svg(volumes)}, news


def _table_body(page: str, first_heading: str) -> re.Match[str]:
    """Find the Markdown table whose header begins with ``first_heading``. Group 1 is its body."""
    found = re.search(rf"(?m)^\| {re.escape(first_heading)} \|.*\n\|.*\n((?:\|.*\n)*)", page)
    if found is None:
        raise golden.DamagedError(f"docs/verification.md has no table headed {first_heading!r}")
    return found


def _totals(inferred: list[Cell], stated: list[Cell]) -> Rows:
    for title, cells in ("Inferred (`verify`)", inferred), ("As stated (`--as-stated`)", stated):
        exact, close = (sum(it.verdict == each for it in cells) for each in ("exact", "close"))
        yield [title, exact, close, len(cells) - exact - close]


def _volumes(volumes: list[chart.Volume]) -> Rows:
    for each in volumes:
        stated = each.stated
        yield [
            f"{stated.table}, {each.label}",
            stated.printed,
            stated.rounded(),
            chart.miss_in_words(stated),
            each.inferred.rounded(),
        ]


def _repairs() -> Rows:
    for each in errata()["repairs"]:
        if "exact_cells_without" in each:
            yield [
                programs_named(each["programs"]),
                each["pages"],
                re.sub(r"^([^,]+)", r"`\1`", each["scan"]).replace(" and ", "` and `"),
                f"`{each['restored']}`",
                each["grounds"].partition(". ")[0].rstrip(".").replace("*", r"\*"),
                each["exact_cells_without"],
            ]
    together = exact_cells_as_scanned(golden.load("ledger/repairs")["repair"])
    yield ["All of these together", "", "", "", "", len(together)]


def _misprints(cells: list[Cell]) -> Rows:
    ledger = golden.load("ledger/verdicts")
    for cell in cells:
        if cell.verdict == "misprint":
            note = ledger[cell.name].get("note", "The ledger gives no cause.")
            yield [cell.name, cell.page, cell.printed, cell.rounded(), note]


def _late_loadings(cells: list[Cell]) -> Rows:
    return ([it.name, it.printed, it.verdict, it.right_rounded()] for it in cells if it.fault)


def _evidence(table: TableEvidence) -> list[object]:
    fitting = bool(table.inputs) + len(table.rivals)
    if not (table.ok and table.inputs):
        why = strength(table) if table.ok else failure(table)
        return [why, "", "", "", "", table.ways_tried, fitting]
    predicted = f"{sum(each.exact for each in table.predictions)} of {len(table.predictions)}"
    counts = table.independent, len(table.inputs), len(table.refitted_to)
    return [f"Table {table.table}", *counts, predicted, table.ways_tried, fitting]


def _claim_totals(found: Conclusions) -> Rows:
    yield ["Our inferred inputs", *found.counts.values()]
    yield ["His stated inputs", *found.counts_as_stated.values()]


def _verdict(claim: Claim) -> str:
    if claim.verdict_as_stated in (None, claim.verdict):
        return claim.verdict
    return f"inferred: {claim.verdict}; stated: {claim.verdict_as_stated}"


def _changed_verdicts(old_page: str, found: Conclusions) -> Iterator[str]:
    """Describe each of Baker's claims whose test result differs from that in the old report."""
    rows = _table_body(old_page, "No.")[1].splitlines()
    old = {number: verdict for number, _, _, verdict, *_ in (it[2:].split(" | ") for it in rows)}
    for claim in found.claims:
        if (was := old.get(str(claim.number), "holds")) != _verdict(claim):
            yield f"Claim {claim.number} goes from '{was}' to '{_verdict(claim)}': {claim.claim}"


def _claims_in_doubt(found: Conclusions) -> Rows:
    """Yield a table row for each of Baker's claims that is ambiguous, or does not always hold."""
    statement = ""
    for claim in found.claims:
        if claim.reading or _verdict(claim) != "holds":
            against = claim.counter_example or ""
            if against and claim.verdict_as_stated:
                against = f"Inferred: {against}"
            if claim.counter_example_as_stated:
                against += f" Stated: {claim.counter_example_as_stated}"
            text = claim.claim.replace(statement, "The same.") if statement else claim.claim
            statement = claim.claim.partition(" Read as: ")[0]
            yield [claim.number, text, claim.pages, _verdict(claim), against.strip()]

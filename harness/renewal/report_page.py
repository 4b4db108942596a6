"""Rewrite the computed tables of docs/verification.md, and draw its chart."""

import re
from collections.abc import Iterator
from pathlib import Path

import golden
from harness.claims.thesis import Conclusions, check_claims
from harness.errata import errata, exact_cells_as_scanned, programs_named
from harness.inference.tables import infer_tables
from harness.renewal import chart
from harness.verification.cells import Cell, is_volume
from harness.verification.tables import computed_tables

Rows = Iterator[list[object]]


def renewed_files() -> dict[Path, str]:
    """The new text of the page and of its chart. An installed package has neither."""
    page = golden.ROOT.parent / "docs/verification.md"
    if not page.is_file():
        return {}
    inferred, stated = (
        [cell for table in computed_tables(as_stated).values() for cell in table.cells]
        for as_stated in (False, True)
    )
    pairs = zip(stated, inferred, strict=True)
    volumes = [chart.Volume(*it) for it in pairs if is_volume(it[0])]
    conclusions = check_claims()
    text = page.read_text(encoding="utf-8")
    for first_heading, rows in {
        "Inputs": _totals(inferred, stated),
        "Volume": _volumes(volumes),
        "Repair in": _repairs(),
        "Cell": _misprints(inferred),
        "Loading": _late_loadings(inferred),
        "Evidence for": _evidence(),
        "Claims with": _claim_totals(conclusions),
        "No.": _claims_in_doubt(conclusions),
    }.items():
        text = _with_table(text, first_heading, rows)
    return {page: text, page.with_name("volumes.svg"): chart.svg(volumes)}


def _with_table(page: str, first_heading: str, rows: Rows) -> str:
    """``page``, with a new body in the Markdown table whose header begins so."""
    found = re.search(rf"(?m)^\| {re.escape(first_heading)} \|.*\n\|.*\n((?:\|.*\n)*)", page)
    if found is None:
        raise golden.DamagedError(f"docs/verification.md has no table headed {first_heading!r}")
    body = "".join(f"| {' | '.join(map(str, row))} |\n" for row in rows)
    return page[: found.start(1)] + body + page[found.end(1) :]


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
            note = ledger[cell.name].get("note", "No cause is known.")
            yield [cell.name, cell.page, cell.printed, cell.rounded(), note]


def _late_loadings(cells: list[Cell]) -> Rows:
    return ([it.name, it.printed, it.verdict, it.right_rounded()] for it in cells if it.fault)


def _evidence() -> Rows:
    for table in infer_tables(progress=True):
        yield [
            f"Table {table.table}",
            table.independent,
            len(table.inputs),
            len(table.refitted_to),
            f"{sum(each.exact for each in table.predictions)} of {len(table.predictions)}",
            table.ways_tried,
            bool(table.inputs) + len(table.rivals),
        ]


def _claim_totals(found: Conclusions) -> Rows:
    yield ["Our inferred inputs", *found.counts.values()]
    yield ["His stated inputs", *found.counts_as_stated.values()]


def _claims_in_doubt(found: Conclusions) -> Rows:
    """Each claim that does not hold under every reading and both sets of inputs."""
    for claim in found.claims:
        if claim.reading is None and {claim.verdict, claim.verdict_as_stated} <= {"holds", None}:
            continue
        verdict, against = claim.verdict, claim.counter_example or ""
        if claim.verdict_as_stated:
            verdict = f"inferred: {verdict}; stated: {claim.verdict_as_stated}"
            against = against and f"Inferred: {against}"
        if claim.counter_example_as_stated:
            against += f" Stated: {claim.counter_example_as_stated}"
        yield [claim.number, claim.claim, claim.pages, verdict, against.strip()]

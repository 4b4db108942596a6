"""Report the errata: our repairs to Baker's code, his programs' bugs, and misprints in sources."""

from collections.abc import Iterator
from typing import Any

import golden
from harness.checking.departures import changed_port
from harness.layout import WIDTH, paragraph, series
from harness.programs import NUMERALS, all_programs, program_of
from harness.running.engines import Port
from harness.verification.cells import REFERENCE
from harness.verification.listings import Listings
from harness.verification.tables import check_tables, computed_tables

Entries = list[dict[str, Any]]

_CAVEAT = (
    "We worked from the machine-read text of a scan, which no person has checked against the "
    "pages. So a slip below may be the scan's, and not its author's. A repair is 'certain' where "
    "we see no other reading that agrees with the rest of the thesis, and no reason to think that "
    "the page has the scan's. The pages come from its table of contents."
)


def errata() -> dict[str, Entries]:
    """Load the known errors in Baker's thesis and its sources, by kind: faults, misprints, etc."""
    verdicts, pages = golden.load("ledger/verdicts"), _pages()

    def page_of(figure: str) -> int | str | None:
        return next((page for name, page in pages.items() if figure.startswith(f"{name},")), None)

    def figures(verdict: str) -> Entries:
        keys = "printed", "computed", "verdict", "note"
        return [
            {"figure": name, "page": page_of(name), **{key: entry.get(key) for key in keys}}
            for name, entry in verdicts.items()
            if entry["verdict"] == verdict
        ]

    return {
        "repairs": list(_repairs()),
        "faults": golden.load("ledger/faults")["fault"],
        "misprints": figures("misprint"),
        "inferred_inputs": [
            {"table": number, "inputs": table.inferred_inputs}
            for number, table in computed_tables(as_stated=False).items()
        ],
        "other_figures": figures("differs"),
        "sources": golden.load("ledger/sources")["slip"],
    }


def _pages() -> dict[str, int | str | None]:
    """Map the title of each thesis table, or other group of printed numbers, to its page."""
    tables, others = golden.load("printed/tables"), golden.load("printed/other-figures")
    pages = {f"Table {number}": table["page"] for number, table in tables.items()}
    return pages | {section["title"]: section.get("pages") for section in others.values()}


def _repairs() -> Iterator[dict[str, Any]]:
    """Yield each repair to Baker's code, with how many table cells match with and without it."""
    exact_cells = _exact_cells({})
    for repair in golden.load("ledger/repairs")["repair"]:
        entry = dict(repair)
        if entry.pop("port_as_scanned", None):
            entry["exact_cells_with"] = len(exact_cells)
            entry["exact_cells_without"] = len(exact_cells & exact_cells_as_scanned([repair]))
        yield entry


def exact_cells_as_scanned(repairs: Entries) -> set[str]:
    """Name the cells of Baker's tables that still match with our ``repairs`` to his code undone."""
    ports = {}
    for program in all_programs():
        own = [each for each in repairs if program.number in each["programs"]]
        changes = [change for each in own for change in each.get("port_as_scanned", [])]
        ports[program.number] = changed_port(program, changes)
    return _exact_cells(ports)


def _exact_cells(ports: dict[int, Port]) -> set[str]:
    """Name the cells of Baker's Tables I to III that the Python ``ports`` reproduce exactly."""
    listings = Listings((REFERENCE,), ports)
    tables = list(check_tables(listings, as_stated=False, failures=[]))
    if listings.breakdowns:  # A count would then be too low, and pass for a finding.
        raise golden.DamagedError(f"the tables cannot be computed: {listings.breakdowns[0]}")
    return {cell.name for table in tables for cell in table.cells if cell.verdict == "exact"}


def programs_named(numbers: list[int]) -> str:
    return f"Program{'s' * (len(numbers) > 1)} {series(NUMERALS[each] for each in numbers)}"


def _entry(title: str, **parts: str | None) -> str:
    details = (paragraph(text, f"    {label + ':':<10}") for label, text in parts.items() if text)
    return "\n".join([paragraph(title, "", "  "), *details])


def _heading(text: str) -> str:
    return f"{text}\n{'=' * WIDTH}"


def _figures(entries: Entries) -> Iterator[str]:
    for each in entries:
        yield _entry(
            each["figure"],
            page=each["page"] and str(each["page"]),
            printed=each["printed"],
            computed=each["computed"],
            why=each["note"],
        )


def _repair(repair: dict[str, Any]) -> str:
    effect = None
    if "exact_cells_without" in repair:
        without, exact = repair["exact_cells_without"], repair["exact_cells_with"]
        effect = (
            f"It changes the arithmetic. With the scan's reading, {without} of the {exact} exact "
            "cells of Tables I-III stay exact"
            + (", so the tables do not test it." if without == exact else ".")
        )
    return _entry(
        f"{programs_named(repair['programs'])} ({'' if repair['certain'] else 'NOT '}certain)",
        pages=repair["pages"],
        scan=repair["scan"],
        ours=repair["restored"],
        grounds=repair["grounds"],
        effect=effect,
    )


def as_text(ledger: dict[str, Entries]) -> str:
    blocks = [paragraph(_CAVEAT), _heading("REPAIRS to the scanned listings")]
    blocks += map(_repair, ledger["repairs"])
    blocks.append(_heading("FAULTS of the 1967 programs, kept in the Fortran and the port"))
    for each in ledger["faults"]:
        deck = each.get("deck")
        shown = f"baker1967 run {program_of(deck).number} {deck}" if deck else ""
        title = f"{programs_named(each['programs'])}: {each['symptom']}"
        blocks.append(_entry(title, cause=each["cause"], evidence=each["evidence"], see=shown))
    blocks += [_heading("MISPRINTS in Tables I-III (inferred)"), *_figures(ledger["misprints"])]
    blocks.append(_heading("INPUTS that the tables need, and the thesis does not state (inferred)"))
    for each in ledger["inferred_inputs"]:
        blocks.append(
            "\n".join([f"Table {each['table']}", *(paragraph(it, "  - ") for it in each["inputs"])])
        )
    blocks += [_heading("OTHER FIGURES that do not reproduce"), *_figures(ledger["other_figures"])]
    blocks.append(_heading("SLIPS in the sources' equations and data"))
    blocks += (
        _entry(each["where"], slip=each["what"], ours=each["reading"]) for each in ledger["sources"]
    )
    return "\n\n".join(blocks)

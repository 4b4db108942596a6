"""The ledger: our repairs, the programs' faults, and what the sources misprint."""

from collections.abc import Iterator
from typing import Any

import golden
from harness.layout import WIDTH, paragraph, series
from harness.programs import NUMERALS, program_of

Entries = list[dict[str, Any]]


def errata() -> dict[str, Entries]:
    """Every part of the ledger, as lists of entries."""
    verdicts = golden.load("ledger/verdicts")

    def figures(verdict: str) -> Entries:
        keys = "printed", "computed", "verdict", "note"
        return [
            {"figure": name, **{key: entry[key] for key in keys}}
            for name, entry in verdicts.items()
            if entry["verdict"] == verdict
        ]

    return {
        "repairs": golden.load("ledger/repairs")["repair"],
        "faults": golden.load("ledger/faults")["fault"],
        "misprints": figures("misprint"),
        "inferred_inputs": [
            {"table": number, "inputs": table["inferred_inputs"]}
            for number, table in golden.load("ledger/decks").items()
        ],
        "other_figures": figures("differs"),
        "sources": golden.load("ledger/sources")["slip"],
    }


def programs_named(numbers: list[int]) -> str:
    return f"Program{'s' * (len(numbers) > 1)} {series(NUMERALS[each] for each in numbers)}"


def _entry(title: str, **parts: str) -> str:
    details = (paragraph(text, f"    {label + ':':<10}") for label, text in parts.items() if text)
    return "\n".join([paragraph(title, "", "  "), *details])


def _heading(text: str) -> str:
    return f"{text}\n{'=' * WIDTH}"


def _figures(entries: Entries) -> Iterator[str]:
    for each in entries:
        yield _entry(
            each["figure"], printed=each["printed"], computed=each["computed"], why=each["note"]
        )


def as_text(ledger: dict[str, Entries]) -> str:
    blocks = [_heading("REPAIRS to the scanned listings")]
    for each in ledger["repairs"]:
        title = f"{programs_named(each['programs'])} ({'' if each['certain'] else 'NOT '}certain)"
        blocks.append(
            _entry(title, scan=each["scan"], ours=each["restored"], grounds=each["grounds"])
        )
    blocks.append(_heading("FAULTS of the 1967 programs, kept in the Fortran and the port"))
    for each in ledger["faults"]:
        deck = each.get("deck")
        shown = f"baker1967 run {program_of(deck).number} {deck}" if deck else ""
        title = f"{programs_named(each['programs'])}: {each['symptom']}"
        blocks.append(_entry(title, cause=each["cause"], evidence=each["evidence"], see=shown))
    blocks += [_heading("MISPRINTS in Tables I-III"), *_figures(ledger["misprints"])]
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

"""A verification, as text for 80 columns and as JSON."""

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from harness.layout import WIDTH, columns, counted, paragraph, series
from harness.programs import FORMULA_TITLES
from harness.verification.cells import REFERENCE, TOLERANCE_IN_WORDS, Cell
from harness.verification.tables import Table
from harness.verification.verify import Verification

if TYPE_CHECKING:
    from harness.verification.other_figures import Section

_VERDICTS = ("exact", "close", "misprint", "chart", "differs", "not computed")
_PLURALS = {"misprint": "misprints", "differs": "differ"}
_SLIDE_RULE = "No program prints this figure. It was probably worked out on a slide rule."
_UNITS = (
    "Volumes are in cu ft, depths in ft, efficiencies in percent, organic loadings in "
    "lb/d/1000 cu ft and hydraulic loadings in gal/d/sq ft."
)
_MOST_FAILURES = 30


def explanation(cell: Cell) -> str | None:
    """Why a cell is not exact."""
    in_tables = cell.table in ("I", "II", "III") and "stated" not in (cell.deck or "")
    return cell.note or (_SLIDE_RULE if in_tables and cell.verdict == "close" else None)


def tally(cells: list[Cell]) -> str:
    counts = Counter(cell.verdict for cell in cells)
    return ", ".join(
        f"{counts[each]} {_PLURALS.get(each, each) if counts[each] > 1 else each}"
        for each in _VERDICTS
        if counts[each]
    )


def as_json(result: Verification) -> dict[str, Any]:
    return {
        "ok": result.ok,
        "engines": list(result.engines),
        "as_stated": result.as_stated,
        "fortran_left_out": result.fortran_left_out,
        "tolerance": TOLERANCE_IN_WORDS,
        "summary": dict(result.counts),
        "inferred_inputs": {table.number: table.inferred_inputs for table in result.tables},
        "failures": result.failures,
        "recordings_matched": result.recordings_matched,
        "operations_matched": result.operations_matched,
        "cells": [
            {
                "table": cell.table,
                "formula": cell.formula,
                "quantity": cell.quantity,
                "printed": cell.printed,
                "computed": cell.computed,
                "verdict": cell.verdict,
                "note": explanation(cell),
                "deck": cell.deck,
            }
            for cell in result.cells
        ],
    }


def as_text(result: Verification) -> str:
    blocks = [
        paragraph(
            "J. M. Baker, An Evaluation of Recent Approaches for the Design of Trickling Filters "
            "(1967). Under each printed figure is what the restored Fortran gives, what the Python "
            "port gives in the IBM 7040's arithmetic, and the verdict on the port's figure."
        )
    ]
    for table in result.tables:
        blocks += _table(table, result)
    for section in result.others:
        blocks += _section(section)
    return "\n\n".join([*blocks, *_summary(result)])


def _heading(text: str) -> str:
    return f"{'=' * WIDTH}\n{paragraph(text)}\n{'=' * WIDTH}"


def _table(table: Table, result: Verification) -> Iterator[str]:
    yield _heading(f"TABLE {table.number}. {table.title}")
    stated = "; ".join(f"{name[0].lower()}{name[1:]} {it}" for name, it in table.conditions.items())
    yield paragraph(f"{stated}.", "Stated: ")
    lead = (
        "Computed with the STATED inputs. The table itself needs these inferences:"
        if result.as_stated
        else "NOT computed as stated. These inputs are INFERRED, because the figures fit:"
    )
    yield "\n".join([lead, *(paragraph(each, "  - ") for each in table.inferred_inputs)])
    yield paragraph(f"{series(dict.fromkeys(str(it.deck) for it in table.cells))}.", "Decks:  ")
    blank = [""] * len(table.columns)
    rows = [["", "", *(each.removesuffix(" loading") for each in table.columns)]]
    if table.units:
        rows.append(["", "", *table.units])
    else:
        yield paragraph(_UNITS)
    if table.actual:
        rows += [["The actual plant", "", *blank]]
        rows += [[f"  {label}", "1967", *texts] for label, texts in table.actual.items()]
    for formula, section in table.computed.items():
        rows += [["", "", *blank], [FORMULA_TITLES[formula], "", *blank]]
        for label, cells in section.items():
            rows += _rows(label, cells, result.engines)
    yield columns(rows, left=2)
    notes = [
        paragraph(
            f"{FORMULA_TITLES[cell.formula]}, {cell.quantity}: {cell.note}",
            "  - ",
            "    ",
        )
        for cell in table.cells
        if cell.note
    ]
    yield "\n".join([f"Table {table.number}: {tally(table.cells)}.", *notes])


def _rows(label: str, cells: list[Cell | str], engines: tuple[str, ...]) -> Iterator[list[str]]:
    yield [
        f"  {label}",
        "1967",
        *(each if isinstance(each, str) else each.printed for each in cells),
    ]
    for title, engine in ("Fortran", "fortran"), ("Python", REFERENCE):
        if engine in engines:
            yield ["", title, *("" if isinstance(it, str) else it.rounded(engine) for it in cells)]
    yield ["", "", *("" if isinstance(each, str) else _verdict(each) for each in cells)]


def _verdict(cell: Cell) -> str:
    return cell.verdict if cell.verdict in ("exact", "close", "chart") else cell.verdict.upper()


def _section(section: "Section") -> Iterator[str]:
    yield _heading(section.title) + "\n" + paragraph(f"{section.source}.")
    rows = [["", "", "printed", "computed", ""]]
    rows += [
        [cell.formula, cell.quantity, cell.printed, cell.rounded(), _verdict(cell)]
        for cell in section.cells
    ]
    noted: dict[str, list[str]] = {}
    for cell in section.cells:
        if cell.note:
            noted.setdefault(cell.note, []).append(cell.printed)
    notes = (paragraph(f"{series(texts)}: {note}", "  ", "    ") for note, texts in noted.items())
    yield "\n".join([columns(rows, left=2), *notes])


def _summary(result: Verification) -> Iterator[str]:
    yield _heading("SUMMARY")
    in_tables = [cell for table in result.tables for cell in table.cells]
    inputs = "the inputs as stated" if result.as_stated else "inferred inputs"
    lines = [f"Tables I-III, {len(in_tables)} cells, with {inputs}: {tally(in_tables)}."]
    if result.others:
        others = [cell for section in result.others for cell in section.cells]
        lines.append(f"The other {len(others)} figures: {tally(others)}.")
    yield "\n".join(map(paragraph, lines))
    meanings = {
        "exact": "the same, rounded half up to the printed digits",
        "close": "within 1%, probably by slide rule; where the figure was copied from a listing, "
        "also within one unit of its last place",
        "misprint": "further off, and at odds with the table's own figures; the slip may be "
        "Baker's, or that of the scan from which we worked",
        "chart": "read from a chart: within 10% of a volume, or 2 points of efficiency",
        "differs": "further off",
    }
    yield "\n".join(
        paragraph(meaning, f"  {verdict:<10}")
        for verdict, meaning in meanings.items()
        if result.counts[verdict]
    )
    if result.as_stated:
        yield paragraph(
            "Two inferences are used even here: the search's start and step, which the thesis "
            "does not state, and equation 84's exponent .5 in Program II."
        )
    else:
        yield paragraph(
            "The tables do NOT follow from the inputs that the thesis states. "
            "`baker1967 verify --as-stated` shows what those give."
        )
    if result.fortran_left_out:
        yield paragraph(f"THE FORTRAN WAS NOT CHECKED: {result.fortran_left_out}")
    if result.ok:
        operations = (
            f" It also gives {result.operations_matched:,} recorded operations, "
            "conversions and printed fields to the last bit."
        )
        yield paragraph(
            f"OK. The engines ({series(result.engines)}) agree within {TOLERANCE_IN_WORDS}. "
            f"In 7040 arithmetic the port prints {result.recordings_matched} listings byte for "
            "byte as IBM's compiler did on an emulated 7094."
            f"{operations if result.operations_matched else ''} "
            "The printed figures, the recordings and the five sources match their digests."
        )
        return
    shown = [paragraph(each, "  - ") for each in result.failures[:_MOST_FAILURES]]
    if len(result.failures) > _MOST_FAILURES:
        shown.append("  ... --json lists them all.")
    yield "\n".join([f"FAILED: {counted(len(result.failures), 'check')}.", *shown])

"""Format the result of ``verify`` as JSON."""

from typing import Any

from harness.verification.cells import TOLERANCE_IN_WORDS, Cell
from harness.verification.report import explanation
from harness.verification.verify import Verification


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
        "own_inputs": {it.number: it.own_inputs for it in result.tables if it.own_inputs},
        "warnings": [f"Table {it.number}: {each}" for it in result.tables for each in it.warnings],
        "cells": [_cell_as_json(cell) for cell in result.cells],
    }


def _cell_as_json(cell: Cell) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "table": cell.table,
        "formula": cell.formula,
        "quantity": cell.quantity,
        "page": cell.page,
        "printed": cell.printed,
        "computed": cell.computed,
        "verdict": cell.verdict,
        "note": explanation(cell),
        "deck": cell.deck,
    }
    if cell.fault:
        entry |= {"fault": cell.fault, "right": cell.right}
    if cell.inputs == "own":
        entry["own_inputs"] = True
    return entry

"""Gather the data for the web page that sets the thesis's tables beside our computed figures."""

from functools import cache
from typing import Any

from harness.audit.pairing import fortran_of
from harness.book.content import page_of
from harness.claims import report as claims_report
from harness.claims.thesis import check_claims
from harness.claims.verdict import VERDICTS
from harness.programs import FORMULA_TITLES, all_programs, program_of
from harness.verification import report
from harness.verification.cells import Cell

# The unit of a row or a column of Tables II and III, which do not print theirs.
_UNITS = {
    "Volume": "cu ft",
    "Single-stage volume": "cu ft",
    "Depth": "ft",
    "Efficiency": "percent",
    "Organic loading": "lb/d/1000 cu ft",
    "Hydraulic loading": "gal/d/sq ft",
}
# The inputs that `infer` frees and no card has under that name.
_OTHER_INPUTS = {"D1=D2": "Depth of both stages (ft)", "EXPONENT": "A power in Program II"}


def cell_link(cell: Cell) -> str:
    """Return the URL of the Fortran statement that last computes a thesis table cell's value."""
    statements = fortran_of(program_of(cell.deck or "")).statements
    setting = [it for it in statements if it.kind == "=" and it.names == (cell.variable,)]
    computing = [each for each in setting if each.tree[2][0] != "real"]
    return f"{page_of(cell.deck or '')}#line-{computing[-1].line}"


def input_in_words(name: str) -> str:
    if name in _OTHER_INPUTS:
        return _OTHER_INPUTS[name]
    variable = next(it.variables[name] for it in all_programs() if name in it.inputs)
    return f"{variable.meaning} ({variable.unit})"


def cell_in_words(name: str) -> str:
    """Capitalise the formula in a table cell's name: ``nrc, volume`` becomes ``NRC, volume``."""
    formula, quantity = name.split(", ")
    return f"{FORMULA_TITLES[formula]}, {quantity}"


def for_the_tables() -> dict[str, Any]:
    """Gather the helpers that a template needs to show Baker's table figures beside ours."""
    return {
        "UNITS": _UNITS,
        "cell_link": cell_link,
        "explanation": report.explanation,
        "tally": report.tally,
    }


@cache
def for_the_evidence() -> dict[str, Any]:
    """Gather template values: the inputs inferred for Baker's tables, and tests of his claims."""
    # These load SciPy, which a site without answers does not need.
    from harness.inference import report as inference_report
    from harness.inference.tables import infer_tables

    return {
        "evidence": infer_tables(),
        "inference_report": inference_report,
        "input_in_words": input_in_words,
        "cell_in_words": cell_in_words,
        "conclusions": check_claims(),
        "claims_report": claims_report,
        "VERDICTS": VERDICTS,
    }

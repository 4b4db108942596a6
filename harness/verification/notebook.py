"""Format the result of ``verify``, and its cells, as HTML tables for Jupyter."""

from harness.display import html_listing, html_table
from harness.verification import report
from harness.verification.cells import Cell
from harness.verification.verify import Verification

_HEADER = "Figure", "Page", "Printed", "Computed", "Verdict", "Note"


def cells_as_html(cells: list[Cell]) -> str:
    rows = (
        (
            cell.name,
            cell.page or "",
            cell.printed,
            cell.rounded(),
            report.marked_verdict(cell),
            report.explanation(cell) or "",
        )
        for cell in cells
    )
    return html_table(_HEADER, rows)


def verification_as_html(result: Verification) -> str:
    """Format ``verify``'s result as HTML: a summary with any problems, then a table of cells."""
    warnings = [
        f"Warning: Table {it.number}: {each}" for it in result.tables for each in it.warnings
    ]
    summary = "\n\n".join([*report.summary(result), *warnings])
    return html_listing(summary) + cells_as_html(result.cells)

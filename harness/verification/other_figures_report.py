"""Format as text the comparison of published figures that are outside the thesis's tables."""

from collections.abc import Iterator

from harness.layout import columns, paragraph
from harness.verification.other_figures import Section
from harness.verification.report import heading, marked_verdict, notes


def section_as_text(section: Section) -> Iterator[str]:
    pages = section.cells[0].page if section.cells else None
    source = f"{section.source}." + (f" Within pages {pages}." if pages else "")
    yield heading(section.title) + "\n" + paragraph(source)
    rows = [["", "", "printed", "computed", ""]]
    rows += [
        [cell.formula, cell.quantity, cell.printed, cell.rounded(), marked_verdict(cell)]
        for cell in section.cells
    ]
    yield "\n".join([columns(rows, left=2), *notes(section.cells)])

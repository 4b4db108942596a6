"""The part of the report that ``verify --all`` adds."""

from collections.abc import Iterator

from harness.layout import columns, paragraph, series
from harness.verification.other_figures import Section
from harness.verification.report import heading, marked_verdict


def section_as_text(section: Section) -> Iterator[str]:
    pages = section.cells[0].page if section.cells else None
    source = f"{section.source}." + (f" Within pages {pages}." if pages else "")
    yield heading(section.title) + "\n" + paragraph(source)
    rows = [["", "", "printed", "computed", ""]]
    rows += [
        [cell.formula, cell.quantity, cell.printed, cell.rounded(), marked_verdict(cell)]
        for cell in section.cells
    ]
    noted: dict[str, list[str]] = {}
    for cell in section.cells:
        if cell.note:
            noted.setdefault(cell.note, []).append(cell.printed)
    notes = (paragraph(f"{series(texts)}: {note}", "  ", "    ") for note, texts in noted.items())
    yield "\n".join([columns(rows, left=2), *notes])

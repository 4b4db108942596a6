"""Format the result of ``verify`` as text for 80 columns."""

from collections import Counter
from collections.abc import Iterator

from harness.layout import WIDTH, columns, counted, paragraph, series
from harness.programs import FORMULA_TITLES
from harness.verification.cells import REFERENCE, TOLERANCE_IN_WORDS, Cell
from harness.verification.tables import Table
from harness.verification.verify import Verification

_VERDICTS = ("exact", "close", "misprint", "chart", "differs", "not computed")
_PLURALS = {"misprint": "misprints", "differs": "differ"}
_SLIDE_RULE = "No program prints this figure. It was probably worked out on a slide rule."
_UNITS = (
    "Volumes are in cu ft, depths in ft, efficiencies in percent, organic loadings in "
    "lb/d/1000 cu ft and hydraulic loadings in gal/d/sq ft."
)
_LATE = (
    "Program V's loadings belong to the step after the optimum. The rows marked 'right' have those "
    "at the optimum."
)
_MOST_FAILURES = 30
_WHAT_NEXT = """\
To test our inferences and repairs, and Baker's conclusions:
  baker1967 verify --as-stated        shows the tables under his stated inputs
  baker1967 verify --with II:Q=25.6   shows them under your own
  baker1967 infer                     finds ours afresh, and weighs the evidence
  baker1967 errata                    shows how many cells rest on each repair
  baker1967 claims                    tests what Baker concluded"""


def explanation(cell: Cell) -> str | None:
    """Say why a printed figure differs from ours, or why it matches and is still wrong."""
    by_hand = cell.table in ("I", "II", "III") and cell.inputs == "inferred" and not cell.copied
    return cell.note or (_SLIDE_RULE if by_hand and cell.verdict == "close" else None)


def tally(cells: list[Cell]) -> str:
    counts = Counter(cell.verdict for cell in cells)
    return ", ".join(
        f"{counts[each]} {_PLURALS.get(each, each) if counts[each] > 1 else each}"
        for each in _VERDICTS
        if counts[each]
    )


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
        from harness.verification.other_figures_report import section_as_text

        blocks += section_as_text(section)
    return "\n\n".join([*blocks, heading("SUMMARY"), *summary(result), _WHAT_NEXT])


def heading(text: str) -> str:
    return f"{'=' * WIDTH}\n{paragraph(text)}\n{'=' * WIDTH}"


def _table(table: Table, result: Verification) -> Iterator[str]:
    yield heading(f"TABLE {table.number}, page {table.page}. {table.title}")
    conditions = [[name, value] for name, value in table.conditions.items()]
    yield "Stated:\n" + columns(conditions, left=2, indent="  ")
    if table.own_inputs:
        lead = (
            f"Computed with YOUR OWN inputs: {series(table.own_inputs)}. The others are "
            f"{'as stated' if result.as_stated else 'ours'}. Our inferences for this table are:"
        )
    elif result.as_stated:
        lead = "Computed with the STATED inputs. The table itself needs these inferences:"
    else:
        lead = "NOT computed as stated. These inputs are INFERRED, because the figures fit:"
    yield "\n".join([paragraph(lead), *(paragraph(it, "  - ") for it in table.inferred_inputs)])
    yield from (paragraph(each, "Warning: ") for each in table.warnings)
    yield paragraph(f"{series(dict.fromkeys(str(it.deck) for it in table.cells))}.", "Decks: ")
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
    whose = ", with your own inputs" if table.own_inputs else ""
    yield "\n".join([f"Table {table.number}{whose}: {tally(table.cells)}.", *notes(table.cells)])


def notes(cells: list[Cell]) -> Iterator[str]:
    """Yield each distinct footnote of the table ``cells``, prefixed by the numbers it concerns."""
    about: dict[str, list[Cell]] = {}
    for cell in cells:
        own = (cell.note or "").removesuffix(cell.fault or "").strip()
        for note in filter(None, (own, cell.fault and _LATE)):
            about.setdefault(note, []).append(cell)
    for note, (first, *others) in about.items():
        figures = series(each.printed for each in (first, *others))
        yield paragraph(f"{figures}{'' if others else f' ({first.quantity})'}: {note}", "  - ")


def _rows(label: str, cells: list[Cell | str], engines: tuple[str, ...]) -> Iterator[list[str]]:
    yield [
        f"  {label}",
        "1967",
        *(each if isinstance(each, str) else each.printed for each in cells),
    ]
    for title, engine in ("Fortran", "fortran"), ("Python", REFERENCE):
        if engine in engines:
            yield ["", title, *("" if isinstance(it, str) else it.rounded(engine) for it in cells)]
    yield ["", "", *("" if isinstance(each, str) else marked_verdict(each) for each in cells)]
    right = [it.right_rounded() if isinstance(it, Cell) and it.fault else "" for it in cells]
    if any(right):
        yield ["", "right", *right]


def marked_verdict(cell: Cell) -> str:
    """Format a table cell's verdict, such as ``exact``, with capitals for a mismatch or a bug."""
    if cell.verdict not in ("exact", "close", "chart"):
        return cell.verdict.upper()
    return f"{cell.verdict}, WRONG" if cell.fault else cell.verdict


def summary(result: Verification) -> Iterator[str]:
    in_tables = [cell for table in result.tables for cell in table.cells]
    inputs = "the inputs as stated" if result.as_stated else "inferred inputs"
    if changed := [table.number for table in result.tables if table.own_inputs]:
        inputs = f"YOUR OWN inputs in Table{'s' * (len(changed) > 1)} {series(changed)}"
    lines = [f"Tables I-III, {len(in_tables)} cells, with {inputs}: {tally(in_tables)}."]
    if wrong := [it for it in in_tables if it.fault and it.verdict in ("exact", "close")]:
        lines.append(
            f"Of these, {counted(len(wrong), 'loading')} of Table III ({tally(wrong)}) match "
            "Program V and are WRONG, because it prints those of the step after the optimum."
        )
    if result.others:
        others = [cell for section in result.others for cell in section.cells]
        lines.append(f"The other {len(others)} figures: {tally(others)}.")
    yield "\n".join(map(paragraph, lines))
    meanings = {
        "exact": "the same, rounded half up to the printed digits",
        "close": "within 1%; where the figure was copied from a listing, "
        "also within one unit of its last place",
        "misprint": "further off even with our inputs; we infer a slip, which may be Baker's or "
        "that of the scan from which we worked",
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
            "Some inferences are used even here. The thesis does not state the search's start and "
            "step, or Table II's temperature, for which we take the 20 C of his charts."
        )
    else:
        sizes = series(f"{it:.1%} in Table {table}" for table, it in result.worst_misses.items())
        yield paragraph(
            "The tables do NOT follow from the inputs that the thesis states."
            + (f" With those, the volumes miss by up to {sizes}." if result.ok else "")
        )
    yield "The programs are run as we repaired them. Some repairs change the arithmetic."
    if result.fortran_left_out:
        yield paragraph(f"THE FORTRAN WAS NOT CHECKED: {result.fortran_left_out}")
    yield "\n".join(_what_passed(result) if result.ok else _what_failed(result))


def _what_passed(result: Verification) -> Iterator[str]:
    engines = series(result.engines)
    yield paragraph(
        f"The engines ({engines}) agree on our decks for the tables, within {TOLERANCE_IN_WORDS}.",
        "OK. ",
    )
    yield paragraph(
        f"In 7040 arithmetic the port prints all {result.recordings_matched} recorded listings "
        "byte for byte as IBM's compiler did on an emulated 7094, less its library's error "
        "messages.",
        "    ",
    )
    if result.operations_matched:
        yield paragraph(
            f"It also gives {result.operations_matched:,} recorded operations, conversions and "
            "printed fields to the last bit.",
            "    ",
        )
    yield "    The files in golden/ and the five Fortran sources match their digests."


def _what_failed(result: Verification) -> Iterator[str]:
    yield f"FAILED: {counted(len(result.failures), 'check')}."
    yield from (paragraph(each, "  - ") for each in result.failures[:_MOST_FAILURES])
    if len(result.failures) > _MOST_FAILURES:
        yield "  ... --json lists them all."

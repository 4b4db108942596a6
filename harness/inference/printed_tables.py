"""Turn a thesis table into a fitting problem: inputs to start from, and figures to reproduce."""

import inspect
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from harness.inference.problem import Job, Target
from harness.programs import Program, program_of
from harness.running.engines import Port, compile_port
from harness.verification.cells import Cell, value_of
from harness.verification.listings import golden_cards
from harness.verification.tables import computed_tables
from legacy_fortran import source

LISTED_EXPONENT, RESTORED_EXPONENT = (
    float(each.rpartition("**")[2].strip(" ()"))
    for each in (source.LISTED_EXPONENT, source.RESTORED_EXPONENT)
)


@dataclass(frozen=True)
class CopiedCell:
    """A thesis table cell whose value is a number on a program's printout, times ``scale``."""

    cell: Cell
    target: Target
    scale: Decimal

    @property
    def name(self) -> str:
        return self.target.name

    @property
    def is_volume(self) -> bool:
        return self.cell.quantity.endswith("volume")

    def spelled(self, value: float) -> str:
        """Format a program's output ``value`` in the unit and the style of this table cell."""
        written = self.target.written(value)
        return self.cell.spelled(None if written is None else float(written * self.scale))


def job_of(deck: str) -> Job:
    """Load a sample deck's program and inputs, ready to run with those inputs changed.

    For Program II, the exponent that we repaired becomes an extra input, named EXPONENT.
    """
    program = program_of(deck)
    job = Job.from_cards(program, golden_cards(deck))
    if program.number != 2:
        return job
    job = Job(program, job.data_sets, _with_exponent_as_input(program))
    return job.changed({"EXPONENT": RESTORED_EXPONENT})


def stated_table(number: str) -> tuple[list[Job], list[CopiedCell]]:
    """Load the inputs that thesis table ``number`` states, and the cells that they should print."""
    cells = computed_tables(as_stated=True)[number].cells
    decks = list(dict.fromkeys(str(cell.deck) for cell in cells))
    copied = [_copied(cell, decks.index(str(cell.deck))) for cell in cells if cell.copied]
    return [job_of(deck) for deck in decks], copied


def at_odds_with_their_total(cells: Iterable[CopiedCell]) -> list[CopiedCell]:
    """Find table cells where two stage volumes do not add up to their total; return all three.

    One of the three is wrong, and the table alone cannot say which.
    """
    by_formula: dict[str, list[CopiedCell]] = {}
    for each in cells:
        if each.is_volume and each.cell.variable != "VSS":
            by_formula.setdefault(each.cell.formula, []).append(each)
    found = []
    for volumes in by_formula.values():
        *stages, total = (value_of(each.cell.printed) for each in volumes)
        if abs(sum(stages) - total) > volumes[0].cell.step:
            found += volumes
    return found


def _copied(cell: Cell, job: int) -> CopiedCell:
    variable = str(cell.variable)
    if cell.quantity.endswith(("volume", "hydraulic loading")):
        scale = Decimal(1000)
    else:
        scale = Decimal(100 if cell.quantity.endswith("efficiency") and cell.table == "III" else 1)
    writes = program_of(str(cell.deck)).writes.values()
    decimals = next(it.fields[variable].decimals or 0 for it in writes if variable in it.fields)
    # Every figure of a listing that rounds, half up, to the cell.
    unit = Decimal(1).scaleb(-decimals)
    middle = value_of(cell.printed) / scale
    half = cell.step / scale / 2
    low, high = (middle - half, middle + half - unit) if half >= unit else (middle, middle)
    name = f"{cell.formula}, {cell.quantity}"
    return CopiedCell(cell, Target(name, variable, low, high, decimals, job=job), scale)


@cache
def _with_exponent_as_input(program: Program) -> Port:
    exponent = r"(?<=\(1\.0 - p2f\) \*\* )\d*\.\d+"  # Whichever one the port has today.
    text = re.sub(exponent, 'machine.data_set["EXPONENT"]', inspect.getsource(program.port))
    return compile_port(program, text)

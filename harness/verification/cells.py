"""Define ``Cell``, one figure printed in 1967, and the rules for how closely we match it."""

import math
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal, InvalidOperation

from golden import DamagedError
from harness.display import Displayed

REFERENCE = "7040"  # The engine that verdicts are computed on.

CLOSE = Decimal("0.01")  # About what a slide rule gives.
CHART_VOLUME = Decimal("0.10")  # Two millimetres on a logarithmic axis of four cycles.
CHART_POINTS = Decimal(2)  # Percentage points of efficiency, where two curves cross.
# Single precision is good to 6e-8 an operation, and an eighth power magnifies the sum.
ENGINE_TOLERANCE = Decimal("5e-6")
TOLERANCE_IN_WORDS = "5 parts in a million, plus one in the listing's last digit"


@dataclass(frozen=True, repr=False)
class Cell(Displayed):
    """One number printed in the thesis or another source, beside our value in the same unit.

    Attributes:
        table: ``I``, ``II`` or ``III``; or the title of a group of other figures.
        formula: The formula that it belongs to, such as ``nrc``.
        quantity: What it is, such as ``first-stage volume``.
        printed: The figure as the source spells it, misprints included.
        computed: Our value from each way of running the program, such as ``fortran`` or ``7040``.
            Where no 1967 program gives the figure, the only key is ``formulas``.
        step: What the printed figure is rounded to.
        verdict: ``exact``, ``close``, ``misprint``, ``chart``, ``differs`` or ``not computed``.
            It says whether the figure is what the program gives, not whether that is right.
        note: What we know or infer of why the figure is not exact, and any program bug in it.
        deck: The deck that was run for it, if any.
        variable: Baker's name for the number that it was copied or worked out from.
        copied: Whether a program printed this very number. If not, it was worked out by hand.
        right: What the figure should have been, where it carries a fault of the program.
        inputs: Whose inputs the deck has: ``inferred``, ``stated`` or the user's ``own``.
        page: Its page in the thesis. A figure in the text has a range, such as ``"100-102"``,
            and one from another source has None.

    >>> from harness import verify
    >>> late = next(cell for cell in verify().cells if cell.fault)
    >>> late.name
    'Table III, galler-gotaas, first-stage organic loading'
    >>> late.printed, late.verdict, late.right_rounded()
    ('243.8', 'exact', '299.8')
    """

    table: str
    formula: str
    quantity: str
    printed: str
    computed: dict[str, float]
    step: Decimal
    verdict: str
    note: str | None = None
    deck: str | None = None
    variable: str | None = None
    copied: bool = False
    right: float | None = None
    inputs: str = "inferred"
    page: int | str | None = None

    def __str__(self) -> str:
        return " ".join(filter(None, (f"{self._summary()}.", self.note)))

    def _summary(self) -> str:
        verdict = self.verdict + (", WRONG" if self.fault else "")
        return f"{self.name}: printed {self.printed}, computed {self.rounded()}, {verdict}"

    def _repr_html_(self) -> str:
        from harness.verification.notebook import cells_as_html

        return cells_as_html([self])

    @property
    def name(self) -> str:
        """Identify the cell by its table, formula and quantity."""
        table = f"Table {self.table}" if self.table in ("I", "II", "III") else self.table
        return f"{table}, {self.formula}, {self.quantity}"

    @property
    def judged_on(self) -> str:
        """Name the source of the computed value that is compared with the one in the thesis.

        It is ``7040`` (the port in 1967 arithmetic) or ``formulas`` (the formulas alone).
        """
        return "formulas" if "formulas" in self.computed else REFERENCE

    @property
    def fault(self) -> str | None:
        """Say why the 1967 program's own figure is wrong; None where we know of no bug."""
        if self.right is None:
            return None
        return (
            "Program V's figure is wrong: it belongs to the step after the optimum. "
            f"At the optimum it is {self.right_rounded()}."
        )

    def rounded(self, engine: str | None = None) -> str:
        """Format the value that ``engine`` computed, rounded like the figure printed in 1967."""
        return self.spelled(self.computed.get(engine or self.judged_on))

    def right_rounded(self) -> str:
        """Format what this table cell would be without the 1967 bug, rounded as in the thesis."""
        return self.spelled(self.right)

    def spelled(self, value: float | None) -> str:
        """Round and format ``value`` like the printed figure. None becomes ``?``."""
        if value is None:
            return "?"
        text = f"{round_half_up(Decimal(repr(value)), self.step):,f}"
        return text.removeprefix("0") if self.printed.startswith(".") else text


def is_volume(cell: Cell) -> bool:
    """Tell whether a table cell holds a filter volume, and not a ratio or percentage of volumes."""
    return cell.quantity.split()[1:] == ["volume"]


def miss(cell: Cell) -> float:
    """Compute the relative error of a cell: (computed - printed) / printed."""
    printed = float(value_of(cell.printed))
    return cell.computed.get(REFERENCE, math.nan) / printed - 1 if printed else math.inf


def value_of(printed: str) -> Decimal:
    try:
        return Decimal(printed.replace(",", ""))
    except InvalidOperation as error:
        raise DamagedError(f"{printed!r}, in golden/printed, is not a number") from error


def last_place(printed: str) -> Decimal:
    return Decimal(1).scaleb(-len(printed.partition(".")[2]))


def round_half_up(value: Decimal, unit: Decimal) -> Decimal:
    return (value / unit).to_integral_value(ROUND_HALF_UP).fma(unit, 0 * unit)


def agreement(printed: str, computed: Decimal, unit: Decimal, copied: bool) -> str | None:
    """Grade a printed figure against ``computed``: ``exact``, ``close``, or None if further off.

    ``unit`` is what the figure was rounded to. To be close it must be within 1% and, if it was
    ``copied`` from a program's output rather than worked out by hand, also within one ``unit``.
    """
    wanted = value_of(printed)
    error = abs(round_half_up(computed, unit) - wanted)
    if not error:
        return "exact"
    if abs(computed - wanted) <= CLOSE * abs(wanted) and (error <= unit or not copied):
        return "close"
    return None

"""Infer the inputs behind Tables I to III afresh from the printed cells, and weigh the evidence.

We try changing each input that the thesis states, then each pair, then each three, until a table is
reproduced. We take the solution with the roundest numbers, and keep the others as alternatives.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np

import golden
from harness.errors import InputError
from harness.inference import printed_tables
from harness.inference.landscape import Landscape
from harness.inference.printed_tables import CopiedCell
from harness.inference.problem import Job, Point, Problem, replaced
from harness.inference.region import Region
from harness.inference.rounding import complexity
from harness.inference.solve import Fit, FoundInput, confirmed_fits, describe, regions_at
from harness.inference.unknowns import SPANS, Unknown
from harness.progress import Progress
from harness.verification.quantities import LATE_LOADINGS
from harness.verification.tables import computed_tables

TABLES = ("I", "II", "III")
_MOST_CHANGES = 3
_STARTS, _STEPS = (0.1, 0.3, 0.5, 0.6, 0.65, 0.7), (0.001, 0.002, 0.005, 0.01, 0.02, 0.05)

# The stated inputs that may be changed. Table I states one depth and one ratio for both stages.
_CHANGEABLE = {
    "I": "Q BODR BODE P1F R1=R2 D1=D2",
    "II": "Q BOD P2 P3 R1 R2 D1 D2 T",
    "III": "Q BODR BODE P1F R1 R2 D1 D2",
}
# For the test of prediction the inputs are fitted again, to the cells whose names begin so.
_REFITTED_TO = {
    "I": ("eckenfelder, first-stage",),
    "II": ("nrc, first-stage volume", "nrc, second-stage volume", "eckenfelder, second-stage vol"),
    "III": ("nrc", "eckenfelder"),
}


@dataclass(frozen=True)
class Prediction:
    """A table cell that was held out of a fit, and what the fitted inputs then predicted for it."""

    cell: str
    printed: str
    predicted: str

    @property
    def exact(self) -> bool:
        return self.printed == self.predicted


@dataclass(frozen=True)
class TableEvidence:
    """The inputs inferred for one table, and the evidence for them from its printed cells.

    Attributes:
        fitted: The cells that ``inputs`` were fitted to. Both are empty if the inputs that the
            thesis states already give every cell.
        exact_if_stated: For each inferred input, how many fitted cells stay exact if that input
            alone is put back to its stated value.
        independent: How many of the fitted volumes test the inputs in distinct ways.
        predictions: The other cells, as predicted by a second fit to only those in
            ``refitted_to``.
        ways_tried: How many combinations of stated inputs we tried changing.
        rivals: The other sets of changed inputs that fit too.
        starts: For each trial starting efficiency of Baker's search, whether it fits.
        steps: For each trial step size of that search, whether it fits.
        agrees: Whether ``inputs`` are those on the decks that ``verify`` runs.
        missed: The cells that those decks should reproduce exactly, and do not.
    """

    table: str
    fitted: tuple[str, ...]
    fit_as_stated: tuple[str, ...]
    left_out: dict[str, str]
    ways_tried: int
    inputs: tuple[FoundInput, ...] = ()
    exact_if_stated: dict[str, int] = field(default_factory=dict)
    independent: int = 0
    refitted_to: tuple[str, ...] = ()
    predictions: tuple[Prediction, ...] = ()
    rivals: tuple[dict[str, float], ...] = ()
    starts: dict[float, bool] = field(default_factory=dict)
    steps: dict[float, bool] = field(default_factory=dict)
    agrees: bool = False
    missed: tuple[Prediction, ...] = ()

    @property
    def ok(self) -> bool:
        return self.agrees and not self.missed

    @property
    def spare(self) -> int:
        """Count the degrees of freedom: independent printed volumes minus inferred inputs."""
        return self.independent - len(self.inputs)


def infer_tables(tables: Sequence[str] = TABLES, *, progress: bool = False) -> list[TableEvidence]:
    """Infer the inputs of each of ``tables`` (I, II or III), from its stated inputs and its cells.

    ``progress`` shows a count on standard error.

    >>> (first,) = infer_tables(["I"])
    >>> first.inputs[0].variable, first.inputs[0].value, first.spare
    ('D1=D2', 4.0, 0)
    """
    for number in tables:
        if number not in TABLES:
            raise InputError(
                f"there is no Table {number}: give I, II or III, or a program and a deck"
            )
    with Progress("searching; trials so far", shown=progress) as meter:
        searches = [_Table(number, meter.advance) for number in tables]
        found = [each.evidence() for each in searches]
    # Only now, when every search is over, are our own decks read.
    pairs = zip(searches, found, strict=True)
    return [replace(it, agrees=search.agrees(), missed=search.missed()) for search, it in pairs]


class _Table:
    def __init__(self, number: str, advance: Callable[[], None]) -> None:
        self.number, self.advance = number, advance
        self.jobs, self.copied = printed_tables.stated_table(number)
        self.left_out = dict(self._unusable())
        self.usable = [each for each in self.copied if each.name not in self.left_out]
        self.jobs_to_change = [
            index
            for index in range(len(self.jobs))
            if not self._problem([], [it for it in self.usable if it.target.job == index]).fits(())
        ]
        self.cells = [each for each in self.usable if each.target.job in self.jobs_to_change]
        self.jobs_found = [] if self.cells else self.jobs  # With the inputs that are found.

    def evidence(self) -> TableEvidence:
        ways_tried, found = self._fewest_changes()
        unchanged = (it.cell.formula for it in self.usable if it not in self.cells)
        nothing_fits = TableEvidence(
            table=self.number,
            fitted=tuple(each.name for each in self.cells),
            fit_as_stated=tuple(dict.fromkeys(unchanged)),
            left_out=self.left_out,
            ways_tried=ways_tried,
        )
        if not found:
            return nothing_fits
        (problem, fits), *rivals = found
        refitted_to, predictions = self._predict(problem.unknowns)
        if self.number == "II":
            # The thesis gives two exponents. Set out from the listing's, and let the cells choose.
            listed = printed_tables.LISTED_EXPONENT
            exponent = Unknown("EXPONENT", ("EXPONENT",), listed, SPANS["EXPONENT"])
            problem = self._problem([*problem.unknowns, exponent], self.cells)
            fits = self._fits(problem.unknowns, self.cells)
            if not fits:
                return nothing_fits
        point, region = fits[0]
        self.jobs_found = jobs = [
            problem.job_at(index, point) if index in self.jobs_to_change else job
            for index, job in enumerate(self.jobs)
        ]
        return replace(
            nothing_fits,
            inputs=describe(problem, fits, self.advance).estimates,
            exact_if_stated=_exact_if_stated(problem, point),
            independent=self._independent(region, point),
            refitted_to=refitted_to,
            predictions=predictions,
            rivals=tuple(rival.named(its_fits[0][0]) for rival, its_fits in rivals),
            starts=self._settings_that_fit(jobs, "P2F", _STARTS),
            steps=self._settings_that_fit(jobs, "DP2F", _STEPS),
        )

    def _unusable(self) -> Iterator[tuple[str, str]]:
        for each in printed_tables.at_odds_with_their_total(self.copied):
            yield each.name, "the stages do not add up to the total, so one of them is misprinted"
        for each in self.copied:
            program = self.jobs[each.target.job].program
            if program.number == 5 and each.target.variable in LATE_LOADINGS:
                yield each.name, "Program V prints them a step late, so they depend on its step too"

    def _problem(self, unknowns: Sequence[Unknown], cells: Sequence[CopiedCell]) -> Problem:
        return Problem(self.jobs, unknowns, [each.target for each in cells])

    def _fewest_changes(self) -> tuple[int, list[tuple[Problem, list[Fit]]]]:
        """Find the fewest inputs, up to three, that can be changed to reproduce a thesis table.

        Return the number of combinations tried, and those that work, roundest values first.
        """
        stated = self.jobs[min(self.jobs_to_change, default=0)].data_sets[0]
        unknowns = []
        for name in _CHANGEABLE[self.number].split():
            variables = tuple(name.split("="))
            unknowns.append(Unknown(name, variables, stated[variables[0]], SPANS[variables[0]]))
        tried, found = 0, []
        for size in range(1, _MOST_CHANGES + 1):
            for chosen in combinations(unknowns, size) if self.cells else ():
                tried += 1
                if fits := self._fits(chosen, self.cells):
                    found.append((self._problem(chosen, self.cells), fits))
            if found:
                break
        return tried, sorted(found, key=lambda it: complexity(it[0], it[1][0][0]))

    def _fits(self, unknowns: Sequence[Unknown], cells: Sequence[CopiedCell]) -> list[Fit]:
        """Find values of ``unknowns`` that reproduce table ``cells``, and the region that fits too.

        The first-stage efficiency is fixed at its printed value, so the program does not search for
        it. Volumes then vary smoothly with ``unknowns``, and one least-squares descent is enough.
        """
        self.advance()
        held = list(self.jobs)
        for each in cells:
            if each.target.variable == "AP2":
                step = round(float(each.target.low + each.target.high) / 2, 2)
                held[each.target.job] = held[each.target.job].changed({"P2F": step, "NP2F": 1})
        problem = self._problem(unknowns, cells)
        landscape = Landscape(Problem(held, unknowns, problem.targets))
        point = landscape.descend(problem.start)
        if not landscape.is_promising(point):
            return []
        return confirmed_fits(problem, regions_at(problem, [point]))

    def _predict(
        self, unknowns: Sequence[Unknown]
    ) -> tuple[tuple[str, ...], tuple[Prediction, ...]]:
        used = [each for each in self.cells if each.name.startswith(_REFITTED_TO[self.number])]
        unseen = [
            it for it in self.copied if it not in used and it.target.job in self.jobs_to_change
        ]
        fits = self._fits(unknowns, used)
        if not fits:
            return (), ()
        values = self._problem(unknowns, unseen).on_7040(fits[0][0])
        predictions = (
            Prediction(each.name, each.cell.printed, each.spelled(value))
            for each, value in zip(unseen, values, strict=True)
        )
        return tuple(each.name for each in used), tuple(predictions)

    def _independent(self, region: Region, point: Point) -> int:
        """Count the table's stage volumes that give independent evidence about the inputs.

        Volumes that respond alike to the inputs (their Jacobian rows point one way) count as one.
        With one input all rows point one way, so only those of equal size count as one.
        """
        slopes = region.landscape.slopes(point, region.landscape.reals)
        distinct: list[np.ndarray] = []
        for each, row in zip(self.cells, slopes, strict=True):
            if each.is_volume and "total" not in each.name and row.any():
                direction = row / np.linalg.norm(row) if len(row) > 1 else row
                if not any(np.allclose(direction, other, atol=1e-6) for other in distinct):
                    distinct.append(direction)
        return len(distinct)

    def _settings_that_fit(
        self, jobs: list[Job], name: str, values: Sequence[float]
    ) -> dict[float, bool]:
        """Find which ``values`` of the input ``name`` still reproduce a thesis table.

        Map a value to True if every cell that matched exactly before the change still does.
        """
        if name not in jobs[0].program.inputs:
            return {}
        targets = [each.target for each in self.copied]
        found = Problem(jobs, [], targets).on_7040(())
        exact = [it for it, value in zip(targets, found, strict=True) if it.is_met_by(value)]
        fitting = {}
        for value in values:
            changed = [job.changed({name: value, "NP2F": 999}) for job in jobs]
            fitting[value] = Problem(changed, [], exact).fits(())
        return fitting

    def agrees(self) -> bool:
        """Tell whether the inputs inferred now equal those in the project's saved decks."""
        jobs = self.jobs_found
        if not jobs:
            return False
        ledger = golden.load("ledger/decks")[self.number]
        formulas = {each.target.job: each.cell.formula for each in self.copied}
        return all(
            jobs[index].data_sets == printed_tables.job_of(ledger[formula]["inferred"]).data_sets
            for index, formula in formulas.items()
        )

    def missed(self) -> tuple[Prediction, ...]:
        """List the cells that ``verify``'s decks should reproduce exactly, and do not."""
        names = {each.cell.name: each.name for each in self.copied}
        return tuple(
            Prediction(names[cell.name], cell.printed, cell.rounded())
            for cell in computed_tables(as_stated=False)[self.number].cells
            if cell.name in names and cell.verdict != "exact"
            if cell.verdict == "differs" or names[cell.name] not in self.left_out
        )


def _exact_if_stated(problem: Problem, point: Point) -> dict[str, int]:
    counts = {}
    for index, unknown in enumerate(problem.unknowns):
        values = problem.on_7040(replaced(point, index, unknown.start))
        pairs = zip(problem.targets, values, strict=True)
        counts[unknown.name] = sum(target.is_met_by(value) for target, value in pairs)
    return counts

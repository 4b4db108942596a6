"""Measure how far a program's outputs are from the printed numbers, for SciPy's solvers.

The 7040's rounding makes each figure jitter in its seventh digit, which hides the
slopes that a solver needs. So the solvers work in double precision, with an allowance
for that jitter, and whatever they find is confirmed in 7040 arithmetic afterwards.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, least_squares, milp

from harness.inference.problem import Point, Problem

Vector = NDArray[np.float64]
Indices = Sequence[int]  # The unknowns that may move.

_FIRST_ALLOWANCE = 2e-5  # A guess at the relative jitter, until it is measured near a fit.
_JITTER_SAMPLES, _JITTER_SPREAD, _JITTER_DEVIATIONS = 20, 1e-4, 5
_SLOPE_STEP = 1e-5
_FLAT = 1e-8  # A slope below this is only the error in measuring it.
_JUMP = 1e-3  # A difference this large means that Baker's search stopped at another step.
_COST_OF_MOVING = 1e-4  # Keeps a linear program from moving inputs that it has no need to move.
PRECISION = 1e-3  # The error in an interval's end, as a share of its distance from the fit.


class Landscape:
    """The objective function for inferring inputs: the log residual of each printed output."""

    def __init__(self, problem: Problem, near: Point | None = None) -> None:
        """Set the range that each output must fall in, allowing for the 7040's rounding error.

        That error is estimated at the input values ``near``, if they are given.
        """
        self.problem = problem
        self.reals = [index for index, each in enumerate(problem.unknowns) if not each.is_count]
        self._units = np.array([each.half_unit for each in problem.targets])
        low = self._scaled([float(each.low) - each.half_unit for each in problem.targets])
        high = self._scaled([float(each.high) + each.half_unit for each in problem.targets])
        bias, allowance = (0.0, _FIRST_ALLOWANCE) if near is None else self._jitter(near)
        self.centre: Vector = (low + high) / 2 - bias
        self.half: Vector = (high - low) / 2 + allowance

    def misfit(self, point: Point) -> Vector:
        return self._scaled(self.problem.smooth(point)) - self.centre

    def logs(self, point: Point, free: Indices) -> Vector:
        return np.array([self.problem.unknowns[each].span.to_log(point[each]) for each in free])

    def moved(self, point: Point, free: Indices, steps: Vector, limited: bool = True) -> Point:
        """Return the input values ``point``, with ``steps`` added to the logs of those at ``free``.

        ``free`` holds indices. With ``limited``, each value is clamped to its search range.
        """
        values = list(point)
        for index, step in zip(free, steps.tolist(), strict=True):
            span = self.problem.unknowns[index].span
            value = span.from_log(span.to_log(point[index]) + step)
            values[index] = min(max(value, span.low), span.high) if limited else value
        return tuple(values)

    def slopes(self, point: Point, free: Indices) -> Vector:
        """Estimate the Jacobian at ``point``: a row per output, a column per input in ``free``."""
        here, columns = self.misfit(point), []
        for index in free:
            above, below = (
                (self.misfit(self.moved(point, [index], np.array([step]), limited=False)) - here)
                / step
                for step in (_SLOPE_STEP, -_SLOPE_STEP)
            )
            gentler = np.where(abs(above) < abs(below), above, below)
            at_a_jump = abs(above - below) > 0.1 + 0.1 * abs(gentler)
            columns.append(np.where(at_a_jump, gentler, (above + below) / 2))
        slopes = np.array(columns).T.reshape(len(here), len(free))
        return np.where(abs(slopes) < _FLAT, 0.0, slopes)

    def descend(self, point: Point) -> Point:
        """Find by least squares the inputs near ``point`` that best match the target outputs."""
        if not self.reals:
            return point
        # SciPy sizes its first step by the start's distance from 0, so the start is put at 1.
        least, most = self._room(point, self.reals)
        found = least_squares(
            lambda steps: self.misfit(self.moved(point, self.reals, steps - 1)),
            np.ones(len(self.reals)),
            bounds=(least + 1, most + 1),
            ftol=1e-5,
            gtol=1e-12,
            max_nfev=40,
        )
        return self.moved(point, self.reals, found.x - 1)

    def is_promising(self, point: Point) -> bool:
        """Tell whether the residuals at ``point`` are so small that a solution may be near."""
        return bool(np.linalg.norm(self.misfit(point)) <= np.linalg.norm(self.half))

    def settle(self, point: Point, free: Indices) -> Point | None:
        """Adjust the ``free`` inputs of ``point`` until all outputs match, or else return None."""
        for _ in range(8):
            worst = np.max(abs(self.misfit(point) / self.half))
            if worst <= 1:
                return point
            if not free:
                return None
            steps, foreseen = self._linear_step(point, free, radius=1.0)
            if foreseen > max(1, 0.9 * worst):
                return None
            point = self.moved(point, free, steps)
        return None

    def centred(self, point: Point) -> Point:
        """Adjust the input values ``point`` to centre each output in its allowed interval."""
        for _ in range(2):
            steps, _ = self._linear_step(point, self.reals, radius=1e-4, enough=0)
            point = self.moved(point, self.reals, steps)
        return point

    def farthest(self, point: Point, index: int, direction: int, free: Indices) -> Point:
        """Move input ``index`` as far as it can go while the outputs still match their targets.

        ``direction`` is 1 to raise the input's logarithm, or -1 to lower it. ``point`` holds the
        starting inputs, whose outputs must already match. The other inputs whose indices are in
        ``free`` may move to compensate. Return the input values reached.
        """
        others = [each for each in free if each != index]
        aim = direction * np.array([float(each == index) for each in free])
        radius, travelled = 1.0, 0.0
        for _ in range(60):
            steps, _ = self._linear_step(point, free, radius, aim)
            gain = float(aim @ steps)
            if gain <= PRECISION * travelled / 10 + 1e-10:
                break
            reached = self.settle(self.moved(point, free, steps), others)
            if reached is None:
                radius = float(np.max(abs(steps))) / 4
            else:
                point, travelled, radius = reached, travelled + gain, radius * 1.5
        return point

    def _scaled(self, figures: Sequence[float]) -> Vector:
        """Scale output values by arcsinh, which is like a log but allows 0. NaN counts as 0."""
        values = np.array(figures)
        scaled: Vector = np.arcsinh(np.where(abs(values) < 1e100, values, 0.0) / self._units)
        return scaled

    def _jitter(self, point: Point) -> tuple[Vector, Vector]:
        """Estimate the rounding error that 7040 arithmetic adds to each of the program's outputs.

        Return the mean error for inputs near ``point``, and a bound on the scatter about that mean.
        """
        random, differences = np.random.default_rng(0), []
        for _ in range(_JITTER_SAMPLES):
            steps = random.uniform(-_JITTER_SPREAD, _JITTER_SPREAD, len(self.reals))
            near = self.moved(point, self.reals, steps)
            period, smooth = self.problem.on_7040(near), self.problem.smooth(near)
            differences.append(self._scaled(period) - self._scaled(smooth))
        usable = np.ma.masked_outside(differences, -_JUMP, _JUMP)
        mean, deviation = usable.mean(axis=0).filled(0), usable.std(axis=0).filled(0)
        return mean, _JITTER_DEVIATIONS * deviation + 2.0**-27

    def _room(self, point: Point, free: Indices) -> tuple[Vector, Vector]:
        """Compute how far the log of each ``free`` input can fall and rise within its range."""
        spans = [self.problem.unknowns[each].span for each in free]
        ends = np.sort([[span.to_log(span.low), span.to_log(span.high)] for span in spans])
        least, most = ends.T - self.logs(point, free)
        return np.minimum(least, 0), np.maximum(most, 0)

    def _linear_step(
        self,
        point: Point,
        free: Indices,
        radius: float,
        aim: Vector | None = None,
        enough: float = 0.5,
    ) -> tuple[Vector, float]:
        """Choose by linear programming a step from ``point`` in the logs of the ``free`` inputs.

        No logarithm changes by more than ``radius``. Return the step, and the largest residual
        after it; a residual of at most 1 means that an output matches its target. If a direction
        ``aim`` is given, go as far that way as possible while every output matches. Otherwise
        minimise the largest residual, but not below ``enough``.
        """
        misfit = self.misfit(point) / self.half
        slopes = self.slopes(point, free) / self.half[:, None]
        # The fits may lie in a sliver ten million times as long as it is wide. On these
        # axes it is about as long as wide, which the solver's tolerances need.
        stacked = np.vstack([slopes, np.eye(len(free)) / radius])
        _, sizes, directions = np.linalg.svd(stacked, full_matrices=False)
        axes = directions.T / sizes
        axes = np.hstack([axes, -axes])  # Forwards and backwards, so that each has a cost.
        lengths = np.linalg.norm(axes, axis=1)
        least, most = self._room(point, free)
        # The last variable is the worst misfit.
        ones, zeros = np.ones((len(misfit), 1)), np.zeros((len(free), 1))
        rows = np.block(
            [[slopes @ axes, -ones], [-slopes @ axes, -ones], [axes / lengths[:, None], zeros]]
        )
        limits = LinearConstraint(
            rows,
            np.r_[np.full(2 * len(misfit), -np.inf), np.maximum(least, -radius) / lengths],
            np.r_[-misfit, misfit, np.minimum(most, radius) / lengths],
        )
        moving = np.full(axes.shape[1], _COST_OF_MOVING)
        if aim is None:
            costs, worst = np.r_[moving, 1], (enough, np.inf)
        else:
            edge = max(1 - PRECISION / 10, np.max(abs(misfit)))
            costs, worst = np.r_[moving - aim @ axes / (abs(aim) @ lengths), 0], (edge, edge)
        bounds = Bounds(np.r_[0 * moving, worst[0]], np.r_[np.inf * moving, worst[1]])
        found = milp(costs, constraints=limits, bounds=bounds).x
        if found is None:
            return np.zeros(len(free)), np.inf
        return axes @ found[:-1], float(found[-1])

"""Find the roundest inputs that give the target outputs, as people punch short, round numbers."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

import numpy as np

from harness.inference.landscape import Landscape
from harness.inference.problem import Point, Problem, replaced
from harness.inference.region import Region, ends

_MOST_TRIES = 400
_MOST_CLUSTERS, _CLUSTER_SIZE = 150, 60
_NUDGES = (2e-8, 1e-7, 4e-7)  # From the 7040's last bit to some tens of them.
_MOST_OF_ONE_LENGTH = 100
_MOST_DIGITS = 9  # Enough to tell any two of the 7040's numbers apart.


def digits(value: float) -> int:
    """Count the significant digits of ``value``: 1 for 300, and 5 for 25.618."""
    return len(Decimal(repr(value)).normalize().as_tuple().digits)


def complexity(problem: Problem, point: Point) -> int:
    """Count the significant digits in all the inputs that ``point`` changes from their start."""
    pairs = zip(problem.unknowns, point, strict=True)
    return sum(digits(value) for unknown, value in pairs if value != unknown.start)


def roundest_fit(region: Region) -> Point | None:
    """Find round inputs in ``region`` that fit on cards and print the target numbers, or None."""
    found = _Rounding(region).choose(region.inside, 0)
    return None if isinstance(found, int) else found


def any_fit(region: Region, most_passes: int) -> Point | None:
    """Sample ``region`` at random for inputs, round or not, that print the target numbers.

    Return None if none is found before the program has run ``most_passes`` loop iterations.
    """
    problem = region.landscape.problem
    last_pass = problem.passes + most_passes
    for point in _samples(region):
        if problem.fits(point):
            for index in region.landscape.reals:
                point = _shortened(problem, point, index)
            return point
        if problem.passes > last_pass:
            break
    return None


def _samples(region: Region) -> Iterator[Point]:
    """Yield random sets of input values from ``region``, in tight clusters.

    The sets in a cluster are nearly equal, but meet different rounding errors on the 7040.
    """
    landscape, random = region.landscape, np.random.default_rng(0)
    reals, inside = landscape.reals, region.inside
    if not reals:
        return
    steps = np.array([landscape.logs(each, reals) for each in region.extremes])
    steps -= landscape.logs(inside, reals)
    for _ in range(_MOST_CLUSTERS):
        step = random.dirichlet(np.ones(len(steps))) @ steps * random.choice([1, 0.1])
        point = landscape.settle(landscape.moved(inside, reals, step), reals)
        if point is None:
            continue
        # The 7040's bias differs from one end of a long region to the other.
        point = Landscape(landscape.problem, near=point).centred(point)
        for _ in range(_CLUSTER_SIZE):
            yield landscape.moved(
                point, reals, random.normal(0, random.choice(_NUDGES), len(reals))
            )


def _shortened(problem: Problem, point: Point, index: int) -> Point:
    shorter = (float(f"{point[index]:.{length}g}") for length in range(1, _MOST_DIGITS + 2))
    values = problem.start[index], *shorter
    return next(filter(problem.fits, (replaced(point, index, each) for each in values)), point)


class _Rounding:
    """A backtracking search for round inputs: round one, refit the others, go on to the next."""

    def __init__(self, region: Region) -> None:
        self._region = region
        self._landscape, self._problem = region.landscape, region.landscape.problem
        self._tries_left = _MOST_TRIES
        reals = self._landscape.reals
        # For each figure, the unknowns that move it.
        self._movers = [
            {index for index, slope in zip(reals, row, strict=True) if slope}
            for row in self._landscape.slopes(region.inside, reals)
        ]
        self._order = sorted(range(len(region.inside)), key=self._priority)

    def _priority(self, index: int) -> tuple[bool, float]:
        """Return a sort key that decides how early input ``index`` is rounded.

        Inputs that affect no output come first, and then those with the narrowest range.
        """
        return any(index in each for each in self._movers), self._region.looseness(index)

    def _candidates(self, index: int, known: list[Point]) -> Iterator[float]:
        unknown = self._problem.unknowns[index]
        low, high = min(each[index] for each in known), max(each[index] for each in known)
        margin = 0 if unknown.is_count else 0.01 * (high - low) + 1e-9 * abs(high)
        low, high = max(low - margin, unknown.span.low), min(high + margin, unknown.span.high)
        return _round_numbers(low, high, unknown.start, known[0][index], unknown.is_count)

    def choose(self, point: Point, level: int) -> Point | int:
        """Round the inputs in ``point`` one by one, recursively. ``level`` counts those done.

        Return rounded inputs with which the program prints the wanted numbers or, on failure, the
        level to backtrack to.
        """
        self._tries_left -= 1
        if self._tries_left < 0:
            return -1
        if level == len(self._order):
            return self._confirm(point)
        index, *rest = self._order[level:]
        followers = [each for each in rest if each in self._landscape.reals]
        known = [point, *ends(self._landscape, point, index, followers)]
        for value in self._candidates(index, known):
            if not self._problem.can_punch(index, value):
                continue
            nearest = min(known, key=lambda each: abs(each[index] - value))
            settled = self._landscape.settle(replaced(nearest, index, value), followers)
            found = level if settled is None else self.choose(settled, level + 1)
            if not isinstance(found, int) or found < level:
                return found
        return level - 1

    def _confirm(self, point: Point) -> Point | int:
        """Return the inputs ``point`` if the 7040 would print the target numbers from them.

        Otherwise return the level to which the search for round inputs must backtrack.
        """
        figures = zip(
            self._problem.targets, self._problem.on_7040(point), self._movers, strict=True
        )
        levels = [
            max(map(self._order.index, movers), default=len(point) - 1)
            for target, value, movers in figures
            if not target.is_met_by(value)
        ]
        return min(levels) if levels else point


def _round_numbers(
    low: float, high: float, start: float, middle: float, whole: bool
) -> Iterator[float]:
    """Yield values from ``low`` to ``high``: ``start`` if in range, then others, roundest first.

    Of values with equally few digits, the nearest to ``middle`` comes first. With ``whole``, the
    others are all the integers in the range, the nearest to ``start`` first.
    """
    if low <= start <= high:
        yield start
    if whole:
        counts = sorted(range(int(low), int(high) + 1), key=lambda each: abs(each - start))
        yield from (each for each in counts if each != start)
        return
    seen = {start}
    leading = Decimal(max(abs(low), abs(high))).adjusted()
    for power in range(leading + 1, leading - _MOST_DIGITS, -1):
        first = int(Decimal(repr(low)).scaleb(-power).to_integral_value(ROUND_CEILING))
        last = int(Decimal(repr(high)).scaleb(-power).to_integral_value(ROUND_FLOOR))
        centre = round(middle / 10.0**power)
        reach = _MOST_OF_ONE_LENGTH // 2
        multiples = range(max(first, centre - reach), min(last, centre + reach) + 1)
        for multiple in sorted(multiples, key=lambda each: abs(each - centre)):
            value = float(Decimal(multiple).scaleb(power))
            if value not in seen:
                seen.add(value)
                yield value

"""Find inputs that reproduce printed numbers, and measure how tightly each input is determined."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from harness.inference.combinations import Combination, find_combinations
from harness.inference.problem import Point, Problem, replaced
from harness.inference.region import Region
from harness.inference.rounding import any_fit, complexity, roundest_fit
from harness.inference.search import distance, search

MOST_RIVALS = 5
_MOST_REGIONS, _MOST_VISITS = 8, 80
# The loop passes that sampling may spend. In 7040 arithmetic, 30,000 take about a second.
_PASSES_FOR_AN_ANSWER, _PASSES_FOR_RIVALS = 400_000, 60_000
_SAME_PLACE = 1e-5
_NARROW = 0.1  # An interval wider than this share of its value does not determine it.

Fit = tuple[Point, Region]  # Inputs that print the figures, and the region around them.


@dataclass(frozen=True)
class FoundInput:
    """The value inferred for one unknown input, and how firmly the printed numbers determine it.

    ``low`` to ``high`` spans every value found to fit, with the other unknowns free to move.
    ``alone`` is the interval around ``value`` that fits with the other unknowns held fixed.

    ``status`` is one of these:

    - ``fixed``: the printed numbers determine the value.
    - ``loose``: the interval is wide, or fills the range that was ``searched``.
    - ``combination``: other inputs can make up for a change in this one.
    - ``rivals``: a separate solution has another value for this input.
    - ``no effect``: no printed number changes with this input.
    """

    variable: str
    start: float
    value: float
    low: float
    high: float
    alone: tuple[float, float]
    searched: tuple[float, float]
    status: str

    @property
    def determined(self) -> bool:
        return self.status == "fixed"


@dataclass(frozen=True)
class Solution:
    """The result of a search for inputs that make a program print given numbers.

    ``point`` has the input values found, or else the closest miss. ``rivals`` are other, separate
    answers. ``unconfirmed`` counts the regions of inputs that match to within the 7040's rounding
    error, but where no values were found that print every digit.
    """

    point: Point
    estimates: tuple[FoundInput, ...] = ()
    combinations: tuple[Combination, ...] = ()
    rivals: tuple[Point, ...] = ()
    unconfirmed: int = 0

    @property
    def ok(self) -> bool:
        return bool(self.estimates)


def solve(problem: Problem, advance: Callable[[], None]) -> Solution:
    """Find the inputs that print ``problem``'s figures. ``advance`` is a progress callback."""
    promising, closest = search(problem, advance)
    regions = regions_at(problem, promising, advance)
    fits = confirmed_fits(problem, regions, advance)
    solution = describe(problem, fits, advance) if fits else Solution(closest)
    return replace(solution, unconfirmed=len(list(_apart(regions, fits))))


def confirmed_fits(
    problem: Problem, regions: Sequence[Region], advance: Callable[[], None] = lambda: None
) -> list[Fit]:
    """Search each region of input values for the roundest that print the target numbers.

    Return a list of (inputs, region) pairs, with the roundest inputs first.
    """
    fits: list[Fit] = []

    def by_sampling(region: Region) -> Point | None:
        allowance = _PASSES_FOR_RIVALS if fits else _PASSES_FOR_AN_ANSWER
        return any_fit(region, allowance // len(regions))

    for find in roundest_fit, by_sampling:
        for region in _apart(regions, fits):
            if fit := find(region):
                region.extremes.append(fit)
                fits.append((fit, region))
            advance()
    for region in regions:
        for _, confirmed in fits:
            if confirmed is not region and confirmed.meets(region):
                confirmed.extremes += region.extremes
                break
    return sorted(fits, key=lambda it: (complexity(problem, it[0]), distance(problem, it[0])))


def _apart(regions: Sequence[Region], fits: list[Fit]) -> Iterator[Region]:
    return (each for each in regions if not any(each.meets(other) for _, other in fits))


def describe(problem: Problem, fits: list[Fit], advance: Callable[[], None]) -> Solution:
    """Build a Solution that says what each unknown input is, and how well it is determined.

    ``fits`` lists the solutions found, best first. Each is a pair: the input values, and the region
    around them in which the target outputs are still reproduced.
    """
    (point, region), *rivals = fits
    combinations = find_combinations(region, point)
    combined = {name for each in combinations for name in each.variables}
    estimates = []
    for index, unknown in enumerate(problem.unknowns):
        alone = region.alone(point, index)
        # With one unknown nothing else can move, and the ends found in 7040 arithmetic are exact.
        intervals = [alone, *(each.alone(fit, index) for fit, each in rivals if len(point) == 1)]
        intervals += (each.interval(index) for _, each in fits if len(point) > 1)
        low, high = min(each[0] for each in intervals), max(each[1] for each in intervals)
        searched = unknown.span.low, unknown.span.high
        width = abs(unknown.span.to_log(high) - unknown.span.to_log(low))
        if alone == searched:
            at_ends = [problem.smooth(replaced(point, index, end)) for end in searched]
            is_flat = np.allclose(at_ends, problem.smooth(point), rtol=1e-12, atol=0)
            status = "no effect" if is_flat else "loose"
        elif unknown.name in combined:
            status = "combination"
        elif not all(region.overlaps(other, index) for _, other in rivals):
            status = "rivals"
        else:
            status = "fixed" if width <= (0 if unknown.is_count else _NARROW) else "loose"
        estimates.append(
            FoundInput(
                unknown.name, unknown.start, point[index], low, high, alone, searched, status
            )
        )
        advance()
    others = tuple(fit for fit, _ in rivals[:MOST_RIVALS])
    return Solution(point, tuple(estimates), tuple(combinations), others)


def regions_at(
    problem: Problem, points: Sequence[Point], advance: Callable[[], None] = lambda: None
) -> list[Region]:
    """From each starting point, find the connected set of inputs that reproduces the figures."""
    regions: list[Region] = []
    visited: list[Point] = []
    unexplored = list(points)
    for _ in range(_MOST_REGIONS):
        region = None
        while region is None and unexplored and len(visited) < _MOST_VISITS:
            point = unexplored.pop(0)
            if all(distance(problem, point, each) > _SAME_PLACE for each in visited):
                region = Region.around(problem, point)
                visited.append(point)
                advance()
        if region is None:
            break
        regions.append(region)
        unexplored = [it for it in unexplored if not any(each.holds(it) for each in regions)]
        # The farthest next, so that the intervals reach the ends even if some regions are left.
        unexplored.sort(key=lambda it: -min(distance(problem, it, each) for each in visited))
    return regions

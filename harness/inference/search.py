"""Search for inputs that print given figures, by least squares from many starting points."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import numpy as np

from harness.inference.landscape import Landscape
from harness.inference.problem import Point, Problem, replaced

_STARTS_FOR_EACH_UNKNOWN = 20
_MOST_ROUNDS = 6  # A full search says that nothing fits only after all these rounds.
_ROUND_VALUES = (0, *(digit * 10.0**power for power in range(-3, 4) for digit in (1, 2, 5)))
_HOPS = (0.03, 0.1, 0.3, 1.0)  # How far from the best point a start may lie, as a logarithm.
_MOST_PASSES = 1_500_000  # Some ten seconds' work.


def search(
    problem: Problem,
    advance: Callable[[], None],
    first: Sequence[Point] = (),
    most_starts: int | None = None,
    most_passes: int = _MOST_PASSES,
) -> tuple[list[Point], Point]:
    """Search for input values that give ``problem``'s target outputs, by multi-start descent.

    Return the candidates, nearest the deck's own values first, and the point of least error.
    Descents start from the points in ``first``, the deck's values, and then seeded random points.
    ``advance`` is called after each. ``most_passes`` limits the program's total loop iterations.
    """
    landscape = Landscape(problem)
    random = np.random.default_rng(1967)
    best, least_cost = problem.start, np.inf
    promising: list[Point] = []

    def starts() -> Iterator[Point]:
        yield from first
        yield problem.start
        yield from _every_count(problem)
        for _ in range(_MOST_ROUNDS):
            for _ in range(_STARTS_FOR_EACH_UNKNOWN * (len(problem.unknowns) + 1) // 4):
                yield _hop(landscape, problem.start, random)
                yield _hop(landscape, best, random)
                yield _hop(landscape, best, random)
                yield _anywhere(problem, random)
            yield from _sweep(problem, best)
            if promising:
                # A rival often differs in one input alone.
                yield from _sweep(problem, best)
                return

    passes_before = problem.passes
    for start in islice(starts(), most_starts):
        point = landscape.descend(start)
        cost = float(np.linalg.norm(landscape.misfit(point)))
        if cost < least_cost:
            best, least_cost = point, cost
        if landscape.is_promising(point):
            promising.append(point)
        advance()
        if problem.passes - passes_before > most_passes:
            break
    return sorted(dict.fromkeys(promising), key=lambda it: distance(problem, it)), best


def distance(problem: Problem, point: Point, other: Point | None = None) -> float:
    """Measure how far apart two sets of inputs are, as a sum of differences on log scales.

    ``other`` defaults to the problem's starting values.
    """
    return sum(
        abs(unknown.span.to_log(here) - unknown.span.to_log(there))
        for unknown, here, there in zip(
            problem.unknowns, point, other or problem.start, strict=True
        )
    )


def _every_count(problem: Problem) -> Iterator[Point]:
    start = problem.start
    for index, unknown in enumerate(problem.unknowns):
        if unknown.is_count:
            for count in range(int(unknown.span.low), int(unknown.span.high) + 1):
                yield replaced(start, index, count)


def _sweep(problem: Problem, point: Point) -> Iterator[Point]:
    """Yield copies of the input values ``point``, each with one input set to a trial value."""
    for index, unknown in enumerate(problem.unknowns):
        here, span = point[index], unknown.span
        if unknown.is_count:
            values = [here - 2, here - 1, here + 1, here + 2, span.high]
        else:
            values = list(_ROUND_VALUES)
        yield from (replaced(point, index, it) for it in values if span.low <= it <= span.high)


def _anywhere(problem: Problem, random: np.random.Generator) -> Point:
    values = []
    for unknown in problem.unknowns:
        span = unknown.span
        least, most = sorted(map(span.to_log, (span.low, span.high)))
        value = min(max(span.from_log(random.uniform(least, most)), span.low), span.high)
        values.append(round(value) if unknown.is_count else value)
    return tuple(values)


def _hop(landscape: Landscape, point: Point, random: np.random.Generator) -> Point:
    unknowns = landscape.problem.unknowns
    steps = random.normal(0, random.choice(_HOPS), len(unknowns))
    values = landscape.moved(point, range(len(unknowns)), steps)
    return tuple(
        round(it) if each.is_count else it for each, it in zip(unknowns, values, strict=True)
    )

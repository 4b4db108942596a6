"""Find the range over which each unknown input still reproduces the printed figures."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from harness.inference.landscape import PRECISION, Indices, Landscape
from harness.inference.problem import Point, Problem, replaced

_WORD = 2.0**-28  # Half the least gap between two of the 7040's numbers, as a share of them.
_STRAYS = 32  # How many values past an edge are tried, where the fit may come and go.


def ends(landscape: Landscape, point: Point, index: int, followers: Indices) -> Iterator[Point]:
    """Yield ``point`` with input ``index`` made as low, then as high, as the target outputs allow.

    ``point`` holds all the inputs' values. Those at the indices ``followers`` may move too, to keep
    the outputs on target.
    """
    unknown = landscape.problem.unknowns[index]
    for direction in -1, 1:
        if not unknown.is_count:
            yield landscape.farthest(point, index, direction, [index, *followers])
            continue
        last = point
        while unknown.span.low <= last[index] + direction <= unknown.span.high:
            further = landscape.settle(replaced(last, index, last[index] + direction), followers)
            if further is None:
                break
            last = further
        yield last


@dataclass
class Region:
    """A connected set of input values that all reproduce the target outputs.

    ``inside`` is one point of the set, and ``extremes`` has points on its edge.
    """

    landscape: Landscape
    inside: Point
    extremes: list[Point]

    @classmethod
    def around(cls, problem: Problem, point: Point) -> "Region | None":
        """Find the region of inputs near ``point`` that give the target outputs, or else None."""
        landscape = Landscape(problem, near=point)
        inside = landscape.settle(point, landscape.reals)
        if inside is None:
            return None
        extremes = [inside]
        for index in range(len(point)):
            followers = [each for each in landscape.reals if each != index]
            extremes += ends(landscape, inside, index, followers)
        return cls(landscape, inside, extremes)

    def interval(self, index: int) -> tuple[float, float]:
        """Return the range of input ``index`` in this region, widened by the solver's tolerance."""
        unknown = self.landscape.problem.unknowns[index]
        values = [each[index] for each in self.extremes]
        low, high = min(values), max(values)
        margin = 0 if unknown.is_count else PRECISION * (high - low) + _WORD * abs(high)
        return max(low - margin, unknown.span.low), min(high + margin, unknown.span.high)

    def looseness(self, index: int) -> float:
        """Measure, on a log scale, how far input ``index`` can vary while the outputs still fit."""
        span = self.landscape.problem.unknowns[index].span
        low, high = map(span.to_log, self.interval(index))
        return abs(high - low)

    def holds(self, point: Point) -> bool:
        intervals = map(self.interval, range(len(point)))
        return all(low <= it <= high for it, (low, high) in zip(point, intervals, strict=True))

    def overlaps(self, other: "Region", index: int) -> bool:
        (low, high), (other_low, other_high) = self.interval(index), other.interval(index)
        return low <= other_high and other_low <= high

    def meets(self, other: "Region") -> bool:
        """Tell whether this region's range overlaps ``other``'s in every input."""
        return all(self.overlaps(other, index) for index in range(len(self.inside)))

    def alone(self, point: Point, index: int) -> tuple[float, float]:
        """Find the range over which input ``index`` alone can vary and still print the targets.

        The other inputs keep their values in ``point``, and the arithmetic is the IBM 7040's.
        """
        unknown = self.landscape.problem.unknowns[index]
        outer = sorted(each[index] for each in ends(self.landscape, point, index, []))
        if unknown.is_count:
            counts = range(int(outer[0]), int(outer[1]) + 1)
            fitting = [each for each in counts if self._fits(point, index, each)]
            return min(fitting), max(fitting)
        margin = PRECISION * (outer[1] - outer[0]) + 4 * _WORD * abs(point[index])
        return (
            self._edge(point, index, max(outer[0] - margin, unknown.span.low)),
            self._edge(point, index, min(outer[1] + margin, unknown.span.high)),
        )

    def _fits(self, point: Point, index: int, value: float) -> bool:
        return self.landscape.problem.fits(replaced(point, index, value))

    def _edge(self, point: Point, index: int, limit: float) -> float:
        """Find how far input ``index`` can move toward ``limit`` and still give the wanted output.

        This bisects from the input values ``point``, and holds the other inputs fixed.
        """
        if self._fits(point, index, limit):
            return limit
        resolution = _WORD * max(abs(point[index]), abs(limit))
        inside, outside = point[index], limit
        while abs(outside - inside) > resolution:
            middle = (inside + outside) / 2
            if self._fits(point, index, middle):
                inside = middle
            else:
                outside = middle
        # The 7040's rounding can make a figure come right again a little further on.
        tries = min(_STRAYS, int(abs(limit - inside) / resolution) + 1)
        strays = np.linspace(limit, inside, tries, endpoint=False).tolist()
        return next((each for each in strays if self._fits(point, index, each)), inside)

"""Find which printed number may be a misprint, and where a misprint would go undetected."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from harness.inference.landscape import Landscape
from harness.inference.problem import Point, Problem
from harness.inference.search import search
from harness.inference.solve import confirmed_fits, regions_at

# The searches that each leave out one figure share these, so that many figures take no longer.
_STARTS, _PASSES = 400, 1_500_000
_FEWEST_STARTS = 4
_SLOPE_ERROR = 1e-6


@dataclass(frozen=True)
class Correction:
    """A suspected misprint: once this printed number is left out, the rest can be reproduced.

    ``wanted`` is the number as printed. ``inputs`` are the roundest that reproduce the rest, and
    ``should_be`` is what the program then prints in its place (None if nothing). ``low`` and
    ``high`` bound that output over all the inputs found to reproduce the rest.
    """

    name: str
    wanted: str
    should_be: str | None
    low: float
    high: float
    inputs: dict[str, float]


def corrections(
    problem: Problem, closest: Point, advance: Callable[[], None]
) -> Iterator[Correction]:
    """Find suspected misprints, by leaving out each target number in turn and fitting the rest."""
    count = len(problem.targets)
    if count < 2:
        return
    starts, passes = max(_STARTS // count, _FEWEST_STARTS), _PASSES // count
    for index, target in enumerate(problem.targets):
        others = [each for each in problem.targets if each is not target]
        rest = Problem(problem.jobs, problem.unknowns, others)
        promising, _ = search(
            rest, advance, first=[closest], most_starts=starts, most_passes=passes
        )
        fits = confirmed_fits(rest, regions_at(rest, promising, advance), advance)
        if not fits:
            continue
        roundest, _ = fits[0]
        values = [problem.on_7040(it)[index] for _, region in fits for it in region.extremes]
        values = [each for each in values if math.isfinite(each)] or [math.nan]
        yield Correction(
            name=target.name,
            wanted=f"{target.low:f}",
            should_be=target.spelled(problem.on_7040(roundest)[index]),
            low=min(values),
            high=max(values),
            inputs=problem.named(roundest),
        )


def unchecked_figures(problem: Problem, fit: Point) -> list[str]:
    """Name the target outputs in which a misprint would go undetected.

    For such an output, the inputs ``fit`` can be adjusted to change it and no other output.
    The test is whether the Jacobian loses rank without that output's row.
    """
    landscape = Landscape(problem)
    slopes = landscape.slopes(fit, landscape.reals)
    if not slopes.any():
        return []
    lengths = np.linalg.norm(slopes, axis=1, keepdims=True)
    slopes /= np.where(lengths, lengths, 1)
    rank = np.linalg.matrix_rank(slopes, _SLOPE_ERROR)
    rows = np.arange(len(slopes))[:, None]
    return [
        target.name
        for index, target in enumerate(problem.targets)
        if np.linalg.matrix_rank(np.where(rows == index, 0, slopes), _SLOPE_ERROR) < rank
    ]

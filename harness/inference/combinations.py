"""Find inputs that printed results determine only jointly, as flow and BOD in their product."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg import null_space
from scipy.sparse.csgraph import connected_components

from harness.inference.landscape import Vector
from harness.inference.problem import Point
from harness.inference.region import Region
from harness.layout import series

_NEGLIGIBLE = 1e-6  # A share of a slope that is only the error in measuring it.


@dataclass(frozen=True)
class Combination:
    """A group of inputs where a change to one can be offset by the others, with the same output.

    Where the output determines a product of their powers, ``products`` spells it out, as in ``BODR
    * (1 - P1F) = 175.16``.
    """

    variables: tuple[str, ...]
    products: tuple[str, ...]

    def __str__(self) -> str:
        said = f"The figures fix only a combination of {series(self.variables)}"
        return f"{said}: {series(self.products)}." if self.products else f"{said}."


def find_combinations(region: Region, point: Point) -> list[Combination]:
    landscape = region.landscape
    slopes = landscape.slopes(point, landscape.reals)
    felt = slopes.any(axis=0)
    if not felt.any():
        return []
    indices = np.array(landscape.reals)[felt]
    slopes = slopes[slopes.any(axis=1)][:, felt]
    unfelt_moves = null_space(slopes / np.linalg.norm(slopes, axis=1)[:, None], _NEGLIGIBLE)
    linked = abs(unfelt_moves @ unfelt_moves.T) > _NEGLIGIBLE
    count, groups = connected_components(linked)
    found = []
    for members in (groups == each for each in range(count)):
        if members.sum() > 1:
            fixed = null_space(unfelt_moves[members].T, 100 * _NEGLIGIBLE).T
            chosen = indices[members].tolist()
            products = (_product(region, point, chosen, powers) for powers in _reduced(fixed))
            names = tuple(landscape.problem.unknowns[each].name for each in chosen)
            found.append(Combination(names, tuple(filter(None, products))))
    return found


def _reduced(rows: Vector) -> Vector:
    """Put a matrix in reduced row echelon form, so that each row has few non-zero entries."""
    leading: list[int] = []
    for column in range(rows.shape[1]):
        if np.linalg.matrix_rank(rows[:, [*leading, column]], tol=1e-4) > len(leading):
            leading.append(column)
    if len(leading) < len(rows):
        return rows[:0]
    return np.asarray(np.linalg.solve(rows[:, leading], rows), dtype=np.float64)


def _product(region: Region, point: Point, indices: list[int], powers: Vector) -> str | None:
    """Format the product of the inputs at ``indices``, raised to ``powers``: ``Q * BOD = 3,162.6``.

    Its value is taken at ``point``. Return None if it varies over ``region``, the inputs that
    reproduce the printed results, or if the powers are not round numbers.
    """
    rounded = powers.round(3)
    logs = [rounded @ region.landscape.logs(each, indices) for each in region.extremes]
    spread = max(logs) - min(logs)
    if np.max(abs(powers - rounded)) > 1e-5 or spread > 0.1 * min(map(region.looseness, indices)):
        return None
    unknowns = region.landscape.problem.unknowns
    text = ""
    for index, power in sorted(zip(indices, rounded, strict=True), key=lambda it: it[1] < 0):
        if power:
            text += (" * " if power > 0 else " / ") + unknowns[index].factor
            text += "" if abs(power) == 1 else f"**{abs(power):g}"
    value = math.exp(rounded @ region.landscape.logs(point, indices))
    known_digits = min(max(-math.floor(math.log10(spread + 1e-9)), 2), 7)
    return f"{text.removeprefix(' * ')} = {float(f'{value:.{known_digits}g}'):,.10g}"

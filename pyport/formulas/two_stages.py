"""The split between two stages that needs the least volume, found without stepping."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyport.formulas import _galler_gotaas_split, eckenfelder, howland, nrc
from pyport.formulas._inputs import Floats, non_negative, positive

FORMULAS = ("nrc", "eckenfelder", "galler-gotaas")
_CHUNK = 16_000  # The temporaries of one chunk stay in the processor's cache.
_MOST_SHOWN = 20

PerStage = ArrayLike | tuple[ArrayLike, ArrayLike]


@dataclass(frozen=True, repr=False)
class Optimum:
    """What ``optimum`` returns. A stage that is best left out has 0 for both its figures.

    Attributes:
        e1, e2: The fraction of its own influent's BOD that each stage removes.
        v1, v2: Each stage's volume in 1000 cu ft.

    >>> best = optimum("eckenfelder", flow=1, bod=140, effluent=15, recirculation=1)
    >>> print(f"{best.v1:.3f} + {best.v2:.3f} = {best.total:.3f}")
    16.748 + 16.748 = 33.496
    """

    e1: Floats
    e2: Floats
    v1: Floats
    v2: Floats

    @property
    def total(self) -> Floats:
        """The volume of both stages, in 1000 cu ft."""
        return self.v1 + self.v2

    def __repr__(self) -> str:
        if np.ndim(self.v1):
            return f"<Optimum: {np.size(self.v1):,} plants>"
        return f"<Optimum: {self.v1:.5g} + {self.v2:.5g} = {self.total:.5g} thousand cu ft>"

    def __str__(self) -> str:
        """A table of the first plants, with the volumes in 1000 cu ft."""
        names = "e1", "e2", "v1", "v2", "total"
        plants = zip(*(np.ravel(getattr(self, it))[:_MOST_SHOWN] for it in names), strict=True)
        lines = ["".join(f"{name:>12}" for name in names)]
        lines += ("".join(f"{figure:12.5g}" for figure in plant) for plant in plants)
        more = np.size(self.v1) - _MOST_SHOWN
        rest = f"; and {more:,} more plants" if more > 0 else ""
        return "\n".join([*lines, f"Volumes are in 1000 cu ft{rest}."])

    def _repr_html_(self) -> str:
        return f"<pre>{self}</pre>"  # It holds numbers and our own words, so nothing to escape.


def optimum(
    formula: str,
    *,
    flow: ArrayLike,
    bod: ArrayLike,
    effluent: ArrayLike,
    recirculation: PerStage = 0.0,
    depth: PerStage = 6.0,
    temperature: ArrayLike = 20.0,
) -> Optimum:
    """The two stages of least total volume that bring ``bod`` down to ``effluent``.

    For NRC and Eckenfelder, Howland's correction applies to the two stages taken together.

    Args:
        formula: "nrc", "eckenfelder" or "galler-gotaas".
        flow: The plant's flow in mgd, without recirculation.
        bod: The BOD entering the first stage, in mg/l.
        effluent: The BOD to reach, in mg/l.
        recirculation: The recirculated flow over the plant's flow. A tuple sets the stages apart; a
            list or an array holds many cases.
        depth: The depth in ft, given in the same way.
        temperature: The water's temperature in deg C.

    Returns:
        An ``Optimum``, whose attributes have the shape of the arguments.

    >>> best = optimum("nrc", flow=1, bod=140, effluent=15, recirculation=(1, 1))
    >>> print(f"{best.e1:.2f} {best.v1 / best.v2:.3f}")
    0.73 0.842
    """
    if formula not in FORMULAS:
        raise ValueError(f"there is no optimum for {formula!r}: give one of {', '.join(FORMULAS)}")
    bod = positive("bod", bod)
    left = positive("effluent", effluent) / bod
    if np.any(left >= 1):
        raise ValueError("effluent must be below bod")
    cases = np.broadcast_arrays(
        positive("flow", flow),
        bod,
        left,
        *(non_negative("recirculation", each) for each in _both(recirculation)),
        *(positive("depth", each) for each in _both(depth)),
        (positive if formula == "galler-gotaas" else non_negative)("temperature", temperature),
    )
    shape, flat = cases[0].shape, [each.reshape(-1) for each in cases]
    results = np.empty((4, cases[0].size))
    unsettled = np.zeros(cases[0].size, dtype=bool)

    def solve(where: slice | np.ndarray, sure: bool = False) -> None:
        chunk = [each[where] for each in flat]
        if formula == "galler-gotaas":
            left1, v1, v2, unsettled[where] = _galler_gotaas_split.split(chunk, sure)
        else:
            left1, v1, v2 = _quadratic_split(formula, chunk)
        for row, values in zip(results, (1 - left1, 1 - chunk[2] / left1, v1, v2), strict=True):
            row[where] = values

    with np.errstate(all="ignore"):
        for start in range(0, unsettled.size, _CHUNK):
            solve(slice(start, start + _CHUNK))
        again = np.flatnonzero(unsettled)
        for start in range(0, again.size, _CHUNK):
            solve(again[start : start + _CHUNK], sure=True)
    return Optimum(*(row.reshape(shape)[()] for row in results))


def _both(value: PerStage) -> tuple[ArrayLike, ArrayLike]:
    if not isinstance(value, tuple):
        return value, value
    if len(value) != 2:
        raise ValueError(f"a tuple holds one value for each of two stages, not {len(value)}")
    return value


def _quadratic_split(formula: str, cases: list[Floats]) -> tuple[Floats, Floats, Floats]:
    """With t = E1 / (1 - E1) and T the same for both stages, V1 is c1 t**2.

    V2 is c2 (T - t)**2 for Eckenfelder, and that over 1 + t for NRC.
    """
    flow, bod, left, r1, r2, d1, d2, temperature = cases
    warmth = howland.temperature_factor(temperature)
    left_at_20 = (warmth - 1 + left) / warmth
    if np.any(left_at_20 <= 0):
        raise ValueError("at this temperature Howland's correction allows no such efficiency")
    odds = (1 - left) / warmth / left_at_20
    if formula == "eckenfelder":
        c1 = eckenfelder.volume(0.5, flow=flow, depth=d1, recirculation=r1)
        c2 = eckenfelder.volume(0.5, flow=flow, depth=d2, recirculation=r2)
        first = odds * c2 / (c1 + c2)
        v2 = c2 * (odds * c1 / (c1 + c2)) ** 2
    else:
        c1, c2 = (nrc.half_removal_volume(flow, bod, each) for each in (r1, r2))
        first = _nrc_first_stage_odds(2 * c1 / c2, odds)
        v2 = c2 * (odds - first) ** 2 / (1 + first)
    return 1 - warmth * first / (1 + first), c1 * first**2, v2


def _nrc_first_stage_odds(weight: Floats, odds: Floats) -> Floats:
    """The root of weight t (1 + t)**2 + t (2 + t) = T (2 + T), by Newton's method from above."""
    target = odds * (2 + odds)
    t: Floats = np.minimum(np.cbrt(target / weight), target / (weight + 2))
    for _ in range(60):
        z = 1 + t
        step = (weight * t * z * z + t * (2 + t) - target) / (z * (weight * (z + 2 * t) + 2))
        t = t - step
        if not np.any(step > 1e-8 * t):
            break
    return t

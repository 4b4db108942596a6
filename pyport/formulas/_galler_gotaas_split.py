"""The least total volume of two Galler-Gotaas stages.

Let u = ln(1 - E1), and s the share of the BOD that both stages leave. Then

    ln V1 = a + 9.52 ln(1 + R1 e**u) - 8 u
    ln V2 = b + 9.52 ln(1 + R2 s / e**u) + 5.52 u

Both are convex in u, so the total has one smooth minimum, which lies between
the minima of V1 and V2. A stage that is left out has no volume, though the
formula gives it some: so each stage alone is a further minimum to compare.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyport.formulas._inputs import Floats
from pyport.formulas.galler_gotaas import MIXING, POWER, SECOND_STAGE, log_bed_term, log_plant_term

_RISE = POWER + SECOND_STAGE
_SETTLED = 2e-6  # Newton's method squares the error, so a step this small leaves under 1e-10.
_BISECTIONS = 56

_Array = NDArray[Any]  # Single or double precision.


def _curves(u: _Array, r1: _Array, r2s: _Array) -> tuple[_Array, _Array, _Array, _Array]:
    """Each stage's 1 + R (1 - E), and the slope of its ln V."""
    left = np.exp(u)
    mix1, mix2 = 1 + r1 * left, 1 + r2s / left
    return mix1, mix2, (MIXING - POWER) - MIXING / mix1, (_RISE - MIXING) + MIXING / mix2


def _log_ratio(u: _Array, gap: _Array, mix1: _Array, mix2: _Array) -> _Array:
    """ln(V2 / V1)."""
    return gap + MIXING * np.log(mix2 / mix1) + (_RISE + POWER) * u


def _newton_step(
    ratio: _Array, mix1: _Array, mix2: _Array, slope1: _Array, slope2: _Array
) -> _Array:
    """For the total's slope over sqrt(V1 V2), which is far straighter than the slope itself."""
    pull = ratio * slope2
    bend = MIXING * ((mix1 - 1) / (mix1 * mix1) + ratio * (mix2 - 1) / (mix2 * mix2))
    step: _Array = (slope1 + pull) / (bend + 0.5 * (slope2 - slope1) * (pull - slope1))
    return step


def _estimate(gap: _Array, r1: _Array, r2s: _Array, log_s: _Array) -> _Array:
    """u to about six digits, in single precision, which is twice as fast."""
    least1 = np.log(POWER / (MIXING - POWER) / r1)
    least2 = np.log((MIXING - _RISE) / _RISE * r2s)
    low = np.minimum(np.maximum(np.minimum(least1, least2), log_s), 0)
    high = np.minimum(np.maximum(np.maximum(least1, least2), log_s), 0)
    u: _Array = 0.5 * (low + high)
    for step in range(5):
        mix1, mix2, slope1, slope2 = _curves(u, r1, r2s)
        log_ratio = _log_ratio(u, gap, mix1, mix2)
        if step < 2:  # First make the volumes about equal, as they are near the optimum.
            u = u - log_ratio / (slope2 - slope1)
        else:
            u = u - _newton_step(np.exp(log_ratio), mix1, mix2, slope1, slope2)
        u = np.minimum(np.maximum(u, low), high)
    return u


def _bisect(gap: Floats, r1: Floats, r2s: Floats, log_s: Floats) -> Floats:
    """Slow and sure, for the few cases that Newton's method has not settled."""
    u, half = log_s / 2, -log_s / 4
    for _ in range(_BISECTIONS):
        mix1, mix2, slope1, slope2 = _curves(u, r1, r2s)
        u = u - np.copysign(half, slope1 + slope2 * np.exp(_log_ratio(u, gap, mix1, mix2)))
        half = half / 2
    return u


def split(cases: list[Floats], sure: bool) -> tuple[Floats, Floats, Floats, NDArray[np.bool_]]:
    """1 - E1, V1 and V2; and which cases must be done again with ``sure``, which bisects."""
    flow, bod, left, r1, r2, d1, d2, temperature = cases
    plant, log_s, r2s = log_plant_term(flow, bod, temperature), np.log(left), r2 * left
    a = plant + log_bed_term(d1, r1)
    b = plant + log_bed_term(d2, r2) - POWER * log_s
    gap = b - a
    if sure:
        u = _bisect(gap, r1, r2s, log_s)
    else:
        rough = _estimate(*(each.astype(np.float32) for each in (gap, r1, r2s, log_s)))
        u = rough.astype(np.float64)
    mix1, mix2, slope1, slope2 = _curves(u, r1, r2s)
    v1 = np.exp(a + MIXING * np.log(mix1) - POWER * u)
    v2 = np.exp(b + MIXING * np.log(mix2) + _RISE * u)
    step = np.zeros_like(u)
    if not sure:
        newton = _newton_step(v2 / v1, mix1, mix2, slope1, slope2)
        step = np.minimum(np.maximum(-newton, log_s - u), -u)
    # So small a step moves the volumes along their tangents.
    v1, v2, left1 = v1 * (1 + slope1 * step), v2 * (1 + slope2 * step), np.exp(u + step)

    # Without its mixing term a lone stage's volume is a lower bound, which rules most cases out.
    at = np.flatnonzero(np.exp(np.minimum(a - POWER * log_s, b)) <= (v1 + v2) * (1 + 1e-9))
    only1 = np.exp(a[at] + MIXING * np.log(1 + r1[at] * left[at]) - POWER * log_s[at])
    only2 = np.exp(b[at] + MIXING * np.log(1 + r2s[at]))
    wins = np.minimum(only1, only2) <= v1[at] + v2[at]
    at, only1, only2 = at[wins], only1[wins], only2[wins]
    first = only1 <= only2 * (1 + 1e-12)  # On a tie, the first stage is the one that is kept.
    left1[at], v1[at], v2[at] = np.where(first, left[at], 1.0), only1 * first, only2 * ~first
    return left1, v1, v2, ~(np.abs(step) < _SETTLED) & ~np.isnan(gap)

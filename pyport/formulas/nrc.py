"""The National Research Council's formula of 1946, for stone filters with settling, at 20 C.

    E = 1 / (1 + .0561 / (1 - E1) * sqrt(W / (V * F)))

W is the stage's own BOD load in lb/d, without the recirculated flow, and E1 is
the efficiency of the stage before it, if any (Baker 1967, equations 2, 6, 10).
Baker accepts it at any BOD. F peaks at a recirculation of 8.

The lecture prints the second stage without 1 / (1 - E1), and the Army manual
misplaces it. We follow Baker and the textbook, which agree.
"""

import numpy as np
from numpy.typing import ArrayLike

from pyport.formulas._inputs import Floats, fraction, non_negative, positive
from pyport.formulas.geometry import ACRE, bod_load

COEFFICIENT = 0.003147  # Programs I, II and IV: .0561 squared.

_KG_PER_LB, _M3_PER_1000_CU_FT = 0.45359237, 28.316846592

# The published constants are one number in different units. Pass any as ``coefficient``.
COEFFICIENTS = {
    "lb/d, 1000 cu ft": 0.0561**2,
    "lb/d, acre-ft": 0.0085**2 * ACRE,
    "kg/d, m3": 0.4432**2 * _KG_PER_LB / _M3_PER_1000_CU_FT,
    "m3/min x mg/l, m3": 0.532**2 * (1000 * _KG_PER_LB / 1440) / _M3_PER_1000_CU_FT,
}

# Without a clarifier between the stages the formula does not apply to the first one. This is
# no part of NRC's work: the textbook reports it as a common assumption.
FIRST_STAGE_WITHOUT_CLARIFIER = 0.5


def recirculation_factor(recirculation: ArrayLike) -> Floats:
    """NRC's ``F = (1 + R) / (1 + .1 R)**2``.

    Args:
        recirculation: The recirculated flow over the plant's flow.

    Returns:
        The effective number of passes through the filter.

    >>> print(f"{recirculation_factor(2):.3f}")
    2.083
    """
    ratio = non_negative("recirculation", recirculation)
    return (1 + ratio) / (1 + 0.1 * ratio) ** 2


def half_removal_volume(
    flow: ArrayLike,
    bod: ArrayLike,
    recirculation: ArrayLike = 0.0,
    first_stage: ArrayLike = 0.0,
    coefficient: ArrayLike = COEFFICIENT,
) -> Floats:
    """The volume that removes 50%. Any other goes with the square of E / (1 - E).

    Args:
        flow: The plant's flow in mgd, without recirculation.
        bod: The BOD entering the first stage, in mg/l.
        recirculation: The recirculated flow over the plant's flow.
        first_stage: For a second stage, the fraction that the first removes.
        coefficient: The formula's constant, squared, for lb/d and 1000 cu ft. ``COEFFICIENTS`` has
            the published ones.

    Returns:
        The volume in 1000 cu ft.

    >>> print(f"{half_removal_volume(flow=1, bod=140):.3f}")
    3.674
    """
    left = 1 - fraction("first_stage", first_stage)
    load = bod_load(flow, positive("bod", bod)) * left
    passes = recirculation_factor(recirculation)
    return positive("coefficient", coefficient) * load / (passes * left**2)


def volume(
    efficiency: ArrayLike,
    *,
    flow: ArrayLike,
    bod: ArrayLike,
    recirculation: ArrayLike = 0.0,
    first_stage: ArrayLike = 0.0,
    coefficient: ArrayLike = COEFFICIENT,
) -> Floats:
    """The volume that a stage needs (Baker 1967, equations 2 and 10).

    Args:
        efficiency: The fraction of its own influent's BOD that the stage must remove.
        flow: The plant's flow in mgd, without recirculation.
        bod: The BOD entering the first stage, in mg/l.
        recirculation: The recirculated flow over the plant's flow.
        first_stage: For a second stage, the fraction that the first removes.
        coefficient: The formula's constant, squared, for lb/d and 1000 cu ft. ``COEFFICIENTS`` has
            the published ones.

    Returns:
        The volume in 1000 cu ft.

    >>> print(f"{volume(0.9, flow=0.75, bod=200, recirculation=2):.3f}")
    153.067
    """
    removed = fraction("efficiency", efficiency)
    half = half_removal_volume(flow, bod, recirculation, first_stage, coefficient)
    return half * (removed / (1 - removed)) ** 2


def efficiency(
    volume: ArrayLike,
    *,
    flow: ArrayLike,
    bod: ArrayLike,
    recirculation: ArrayLike = 0.0,
    first_stage: ArrayLike = 0.0,
    coefficient: ArrayLike = COEFFICIENT,
) -> Floats:
    """What a stage of a given volume removes: the inverse of ``volume``.

    The formula does not apply to a first stage with no clarifier after it. The custom is then to
    take 50% for it, and rate the second with ``first_stage=FIRST_STAGE_WITHOUT_CLARIFIER``.

    Args:
        volume: The stage's volume in 1000 cu ft.
        flow: The plant's flow in mgd, without recirculation.
        bod: The BOD entering the first stage, in mg/l.
        recirculation: The recirculated flow over the plant's flow.
        first_stage: For a second stage, the fraction that the first removes.
        coefficient: The formula's constant, squared, for lb/d and 1000 cu ft. ``COEFFICIENTS`` has
            the published ones.

    Returns:
        The fraction of its own influent's BOD that the stage removes.

    >>> print(f"{efficiency(153.067, flow=0.75, bod=200, recirculation=2):.3f}")
    0.900
    """
    half = half_removal_volume(flow, bod, recirculation, first_stage, coefficient)
    odds: Floats = np.sqrt(non_negative("volume", volume) / half)
    return odds / (1 + odds)

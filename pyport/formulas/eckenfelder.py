"""Eckenfelder's formula of 1961, in which removal slows as the easy BOD goes.

    E / (1 - E) = C * D**m * (1 + R) * (1 - E1) / q**n

q is the plant's flow in mgd an acre, without the recirculated flow (Baker 1967,
equations 38, 46, 81). Baker holds it valid for a BOD under 150 mg/l. The factor
(1 - E1), for a second stage, is **Baker's own proposal**, not Eckenfelder's.

The defaults are those of Programs I and III, whose 6.97 / D**.33 amounts to
C = 2.49993 and m = .665. ``PUBLISHED`` has Eckenfelder's own constants, and
``PROGRAM_II`` the ones that give 1.9% less volume at 6 ft.
"""

import math

from numpy.typing import ArrayLike

from pyport.formulas._inputs import Floats, fraction, non_negative, positive
from pyport.formulas.geometry import ACRE

C, M, N = math.sqrt(ACRE / 6.97), 0.665, 0.5
PUBLISHED = {"c": 2.5, "m": 0.67, "n": 0.5}
PROGRAM_II = {"c": 0.379 * math.sqrt(ACRE), "m": 0.67, "n": 0.5}


def _odds_at_unit_loading(
    depth: Floats, recirculation: ArrayLike, first_stage: ArrayLike, c: ArrayLike, m: ArrayLike
) -> Floats:
    passes = 1 + non_negative("recirculation", recirculation)
    treatability = 1 - fraction("first_stage", first_stage)
    return positive("c", c) * depth ** non_negative("m", m) * passes * treatability


def volume(
    efficiency: ArrayLike,
    *,
    flow: ArrayLike,
    depth: ArrayLike,
    recirculation: ArrayLike = 0.0,
    first_stage: ArrayLike = 0.0,
    c: ArrayLike = C,
    m: ArrayLike = M,
    n: ArrayLike = N,
) -> Floats:
    """The volume that a stage needs (Baker 1967, equations 46 and 81).

    Args:
        efficiency: The fraction of its own influent's BOD that the stage must remove.
        flow: The plant's flow in mgd, without recirculation.
        depth: The depth in ft.
        recirculation: The recirculated flow over the plant's flow.
        first_stage: For a second stage, the fraction that the first removes.
        c: The constant C, for ft and mgd an acre.
        m: The exponent of the depth.
        n: The exponent of the loading.

    Returns:
        The volume in 1000 cu ft.

    >>> print(f"{volume(0.9, flow=0.75, depth=8, recirculation=2):.3f}")
    23.687
    """
    removed, feet = fraction("efficiency", efficiency), positive("depth", depth)
    odds = removed / (1 - removed) / _odds_at_unit_loading(feet, recirculation, first_stage, c, m)
    return ACRE * positive("flow", flow) * feet * odds ** (1 / positive("n", n))


def efficiency(
    volume: ArrayLike,
    *,
    flow: ArrayLike,
    depth: ArrayLike,
    recirculation: ArrayLike = 0.0,
    first_stage: ArrayLike = 0.0,
    c: ArrayLike = C,
    m: ArrayLike = M,
    n: ArrayLike = N,
) -> Floats:
    """What a stage of a given volume removes: the inverse of ``volume``.

    Args:
        volume: The stage's volume in 1000 cu ft.
        flow: The plant's flow in mgd, without recirculation.
        depth: The depth in ft.
        recirculation: The recirculated flow over the plant's flow.
        first_stage: For a second stage, the fraction that the first removes.
        c: The constant C, for ft and mgd an acre.
        m: The exponent of the depth.
        n: The exponent of the loading.

    Returns:
        The fraction of its own influent's BOD that the stage removes.

    >>> print(f"{efficiency(23.687, flow=0.75, depth=8, recirculation=2):.3f}")
    0.900
    """
    feet = positive("depth", depth)
    acres_per_mgd = non_negative("volume", volume) / (ACRE * feet * positive("flow", flow))
    odds = _odds_at_unit_loading(feet, recirculation, first_stage, c, m)
    odds = odds * acres_per_mgd ** positive("n", n)
    return odds / (1 + odds)

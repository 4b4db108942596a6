"""Galler and Gotaas's regression of 1964.

    V = .0031416 * D * (C * L**.19 * (1 + R (1 - E))**1.19
                        / ((1 - E) (1 - E1)**.5 (1 + R)**.78 (1 + D)**.67))**8
    C = .464 * (43560 Q / 3.1416)**.13 / T**.15

L is the BOD that enters the stage, and Q the plant's flow; the formula adds the
recirculated flow itself (Baker 1967, equations 47, 84). Its data ran from 2.3 to
32 C. Baker advises caution, and holds it valid only where more recirculation
lessens the volume. The factor (1 - E1)**.5, for a second stage, is **Baker's own
proposal**. Volume goes with T**-1.2; his Example III leaves out the eighth power.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from pyport.formulas._inputs import Floats, fraction, non_negative, positive

POWER = 8.0
MIXING = POWER * 1.19  # The volume's exponent on 1 + R (1 - E).
SECOND_STAGE = POWER * (0.19 - 0.5)  # Its exponent on 1 - E1: less BOD, but less treatable.

_LOG_CONSTANT = math.log(0.0031416) + POWER * math.log(0.464 * (43560 / 3.1416) ** 0.13)


def log_plant_term(flow: Floats, bod: Floats, temperature: Floats) -> Floats:
    """The part of ln V that both stages share. The arguments are not checked.

    Args:
        flow: The plant's flow in mgd, without recirculation.
        bod: The BOD entering the first stage, in mg/l.
        temperature: The water's temperature in deg C.

    Returns:
        A term of the natural logarithm of the volume in 1000 cu ft.

    >>> print(f"{log_plant_term(1.0, 140.0, 20.0):.3f}")
    1.929
    """
    logs = 0.13 * np.log(flow) + 0.19 * np.log(bod) - 0.15 * np.log(temperature)
    return _LOG_CONSTANT + POWER * logs


def log_bed_term(depth: Floats, recirculation: Floats) -> Floats:
    """The part of ln V that one stage's build sets. The arguments are not checked.

    Args:
        depth: The depth in ft.
        recirculation: The recirculated flow over the plant's flow.

    Returns:
        A term to add to ``log_plant_term``.

    >>> print(f"{log_bed_term(6.0, 1.0):.3f}")
    -12.964
    """
    return (
        np.log(depth) - POWER * 0.67 * np.log(1 + depth) - POWER * 0.78 * np.log(1 + recirculation)
    )


def _log_scale(
    flow: ArrayLike,
    bod: ArrayLike,
    depth: ArrayLike,
    ratio: Floats,
    temperature: ArrayLike,
    first_stage: ArrayLike,
) -> Floats:
    plant = positive("flow", flow), positive("bod", bod), positive("temperature", temperature)
    retardation = SECOND_STAGE * np.log1p(-fraction("first_stage", first_stage))
    return log_plant_term(*plant) + log_bed_term(positive("depth", depth), ratio) + retardation


def volume(
    efficiency: ArrayLike,
    *,
    flow: ArrayLike,
    bod: ArrayLike,
    depth: ArrayLike,
    recirculation: ArrayLike = 0.0,
    temperature: ArrayLike = 20.0,
    first_stage: ArrayLike = 0.0,
) -> Floats:
    """The volume that a stage needs (Baker 1967, equations 47 and 84).

    The regression gives a volume above 0 even for an efficiency of 0.

    Args:
        efficiency: The fraction of its own influent's BOD that the stage must remove.
        flow: The plant's flow in mgd, without recirculation.
        bod: The BOD entering the first stage, in mg/l.
        depth: The depth in ft.
        recirculation: The recirculated flow over the plant's flow.
        temperature: The water's temperature in deg C.
        first_stage: For a second stage, the fraction that the first removes.

    Returns:
        The volume in 1000 cu ft.

    >>> print(f"{volume(0.9, flow=0.75, bod=200, depth=8, recirculation=2):.2f}")
    322.27
    """
    left, ratio = (
        1 - fraction("efficiency", efficiency),
        non_negative("recirculation", recirculation),
    )
    scale = _log_scale(flow, bod, depth, ratio, temperature, first_stage)
    return np.exp(scale + MIXING * np.log1p(ratio * left) - POWER * np.log(left))


def efficiency(
    volume: ArrayLike,
    *,
    flow: ArrayLike,
    bod: ArrayLike,
    depth: ArrayLike,
    recirculation: ArrayLike = 0.0,
    temperature: ArrayLike = 20.0,
    first_stage: ArrayLike = 0.0,
) -> Floats:
    """What a stage of a given volume removes: the inverse of ``volume``.

    Above a recirculation of 5.26, two efficiencies can need the same volume. This is the higher
    one, at which a larger bed removes more.

    Args:
        volume: The stage's volume in 1000 cu ft.
        flow: The plant's flow in mgd, without recirculation.
        bod: The BOD entering the first stage, in mg/l.
        depth: The depth in ft.
        recirculation: The recirculated flow over the plant's flow.
        temperature: The water's temperature in deg C.
        first_stage: For a second stage, the fraction that the first removes.

    Returns:
        The fraction of its own influent's BOD that the stage removes. NaN where the bed is too
        small.

    >>> print(f"{efficiency(322.27, flow=0.75, bod=200, depth=8, recirculation=2):.3f}")
    0.900
    """
    ratio = non_negative("recirculation", recirculation)
    scale = _log_scale(flow, bod, depth, ratio, temperature, first_stage)
    excess = scale - np.log(positive("volume", volume))
    # ln V is convex in ln(1 - E), so Newton's method cannot overshoot from this side.
    log_left = excess / POWER
    for _ in range(100):
        recirculated = ratio * np.exp(log_left)
        descent = POWER - MIXING * recirculated / (1 + recirculated)
        error = excess + MIXING * np.log1p(recirculated) - POWER * log_left
        step = error / np.where((descent > 0) & (log_left < 1e-12), descent, np.nan)
        log_left = log_left + step
        if not np.any(np.abs(step) > 1e-13):
            break
    return np.maximum(-np.expm1(np.where(log_left < 1e-12, log_left, np.nan)), 0.0)

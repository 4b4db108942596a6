"""A filter's plan and its loadings."""

import numpy as np
from numpy.typing import ArrayLike

from pyport.formulas._inputs import Floats, non_negative, positive

POUNDS_PER_MGD_MG_L = 8.34
ACRE = 43.56  # In 1000 sq ft.


def area(volume: ArrayLike, depth: ArrayLike) -> Floats:
    """The plan area of a stage.

    Args:
        volume: The stage's volume in 1000 cu ft.
        depth: The depth in ft.

    Returns:
        The area in 1000 sq ft.

    >>> print(f"{area(30, depth=6):.1f}")
    5.0
    """
    return non_negative("volume", volume) / positive("depth", depth)


def diameter(volume: ArrayLike, depth: ArrayLike, filters: ArrayLike = 1) -> Floats:
    """The diameter of each of a stage's equal round beds.

    For the bed in the example, Program I prints 12.7: that is one of its faults.

    Args:
        volume: The stage's volume in 1000 cu ft.
        depth: The depth in ft.
        filters: The number of equal beds.

    Returns:
        The diameter in ft.

    >>> print(f"{diameter(30, depth=6):.1f}")
    79.8
    """
    return 2 * np.sqrt(1000 * area(volume, depth) / (np.pi * positive("filters", filters)))


def bod_load(flow: ArrayLike, bod: ArrayLike) -> Floats:
    """The BOD that a flow carries each day (Baker 1967, equation 1).

    Args:
        flow: The flow in mgd.
        bod: Its BOD in mg/l.

    Returns:
        The load in lb/d.

    >>> print(f"{bod_load(1, 140):.1f}")
    1167.6
    """
    return POUNDS_PER_MGD_MG_L * positive("flow", flow) * non_negative("bod", bod)


def organic_loading(flow: ArrayLike, bod: ArrayLike, volume: ArrayLike) -> Floats:
    """The BOD load on each unit of a stage's volume, without recirculated BOD.

    Args:
        flow: The plant's flow in mgd, without recirculation.
        bod: The BOD entering this stage, in mg/l.
        volume: The stage's volume in 1000 cu ft.

    Returns:
        The loading in lb/d for each 1000 cu ft.

    >>> print(f"{organic_loading(1, 140, volume=30):.1f}")
    38.9
    """
    return bod_load(flow, bod) / positive("volume", volume)


def hydraulic_loading(
    flow: ArrayLike, volume: ArrayLike, depth: ArrayLike, recirculation: ArrayLike = 0.0
) -> Floats:
    """The flow on each unit of a stage's area.

    Args:
        flow: The plant's flow in mgd, without recirculation.
        volume: The stage's volume in 1000 cu ft.
        depth: The depth in ft.
        recirculation: The recirculated flow over the plant's flow, if it is to be counted.

    Returns:
        The loading in gallons a day for each sq ft.

    >>> print(f"{hydraulic_loading(1, volume=30, depth=6):.0f}")
    200
    """
    applied = positive("flow", flow) * (1 + non_negative("recirculation", recirculation))
    return 1000 * applied / area(positive("volume", volume), depth)

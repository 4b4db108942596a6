"""Split the work between two filter stages, for the least total volume or for equal volumes."""

import math
from collections.abc import Callable

import numpy as np

from harness.design.quantities.case import PerStage
from harness.design.quantities.remarks import Floats

Volumes = Callable[[Floats], PerStage]  # Both stages' volumes, for a first stage's efficiency.

_GOLDEN = (math.sqrt(5) - 1) / 2
_MARGIN = 1e-9  # At the very ends of its range, a stage has no volume or an endless one.
_SCAN_STEPS = 32


def least_total(volumes: Volumes, low: Floats, high: Floats) -> Floats:
    """Find the first filter stage's efficiency that minimises both stages' total volume.

    ``volumes(efficiency)`` gives the two volumes. Uses golden-section search on [low, high].
    """
    for _ in range(45):
        step = _GOLDEN * (high - low)
        left, right = high - step, low + step
        falling = np.sum(volumes(left), axis=0) > np.sum(volumes(right), axis=0)
        low, high = np.where(falling, left, low), np.where(falling, high, right)
    return (low + high) / 2


def equal_volumes(volumes: Volumes, low: Floats, high: Floats) -> Floats:
    """Find the first filter stage's efficiency that makes both stages' volumes equal, or NaN.

    With much recirculation, the Galler-Gotaas formula's two ``volumes`` can cross more than once,
    so we scan from ``low`` to ``high`` for the first crossing before we bisect it.
    """

    def first_is_larger(efficiency: Floats) -> Floats:
        first, second = volumes(efficiency)
        return np.asarray(first >= second)

    grid = low + (high - low) * np.linspace(_MARGIN, 1 - _MARGIN, _SCAN_STEPS + 1)[:, np.newaxis]
    larger = np.array([first_is_larger(each) for each in grid], dtype=bool)
    crossings = larger[1:] & ~larger[:-1]
    step, cases = crossings.argmax(axis=0), np.arange(low.size)
    low, high = grid[step, cases], grid[step + 1, cases]
    for _ in range(48):
        middle = (low + high) / 2
        past = first_is_larger(middle)
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    return np.where(crossings.any(axis=0), (low + high) / 2, np.nan)

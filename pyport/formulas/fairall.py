"""Fairall's correlations of 1956, from 44 plants (Baker 1967, equations 23 and 24)."""

import numpy as np
from numpy.typing import ArrayLike

from pyport.formulas._inputs import Floats, non_negative, positive


def efficiency(volume: ArrayLike, *, flow: ArrayLike, recirculation: ArrayLike = 0.0) -> Floats:
    """What a filter removes, by Fairall's two correlations.

    It leaves ``1.102 (V/Q)**-.322`` of the BOD, or with recirculation ``2.065 (V (1 + R) /
    Q)**-.444``. The two fits do not meet at R = 0, and the thesis gives no range for them.

    Args:
        volume: The stage's volume in 1000 cu ft.
        flow: The plant's flow in mgd, without recirculation.
        recirculation: The recirculated flow over the plant's flow.

    Returns:
        The fraction of the BOD that the filter removes. NaN for a bed too small to remove anything.

    >>> print(f"{efficiency(100, flow=1):.3f}")
    0.750
    """
    ratio = non_negative("recirculation", recirculation)
    size = positive("volume", volume) * (1 + ratio) / positive("flow", flow)
    left = np.where(ratio > 0, 2.065 * size**-0.444, 1.102 * size**-0.322)
    return 1 - np.where(left <= 1, left, np.nan)

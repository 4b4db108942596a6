"""The Tentative (Ten States) Standards of 1951, in Rankin's formulas.

Recirculation alone sets the efficiency, so long as the loading stays within the
standards' limit (Baker 1967, equations 20 to 22). The lecture's Ten States
formula, (R + 1) / (R + 1.5), is Rankin's single stage.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyport.formulas import geometry, howland
from pyport.formulas._inputs import Floats, non_negative

FIRST_OF_TWO_STAGES = 0.5

# The lecture's limit is garbled as "102 kg BOD/(dm3)", some sixty times any stone filter's.
# We infer 1.2 kg/d for each cubic metre, which is this many lb/d for each 1000 cu ft.
MAX_ORGANIC_LOADING = 74.9


def efficiency(recirculation: ArrayLike) -> Floats:
    """What a single stage removes: it leaves ``1 / (2 R + 3)`` (Baker 1967, equation 20).

    Args:
        recirculation: The recirculated flow over the plant's flow.

    Returns:
        The fraction of the BOD that the filter removes.

    >>> print(efficiency(1))
    0.8
    """
    return 1 - 1 / (2 * non_negative("recirculation", recirculation) + 3)


def second_stage_efficiency(recirculation: ArrayLike) -> Floats:
    """What a second stage removes: it leaves ``1 / (R + 2)`` (Baker 1967, equation 22).

    Args:
        recirculation: The recirculated flow over the plant's flow.

    Returns:
        The fraction of its own influent's BOD that the stage removes.

    >>> print(f"{second_stage_efficiency(2):.2f}")
    0.75
    """
    return 1 - 1 / (non_negative("recirculation", recirculation) + 2)


def meets_conditions(
    volume: ArrayLike,
    *,
    flow: ArrayLike,
    bod: ArrayLike,
    effluent: ArrayLike,
    recirculation: ArrayLike,
) -> NDArray[np.bool_]:
    """Whether a single stage meets the two conditions of Srivastava's lecture.

    The organic loading must be under the limit. The lecture leaves recirculated BOD out of it, as
    we do; Fry (1960) says that the old standards count it in, and the new ones do not. And the BOD
    applied, with recirculation, must be at most three times the effluent's. ``efficiency`` is the
    case in which it is exactly three times.

    Args:
        volume: The stage's volume in 1000 cu ft.
        flow: The plant's flow in mgd, without recirculation.
        bod: The BOD entering the first stage, in mg/l.
        effluent: The effluent's BOD in mg/l.
        recirculation: The recirculated flow over the plant's flow.

    Returns:
        True where both hold.

    >>> print(meets_conditions(30, flow=1, bod=150, effluent=30, recirculation=1))
    True
    """
    applied = howland.applied_bod(bod, effluent, recirculation)
    diluted = applied <= 3 * (1 + 1e-12) * non_negative("effluent", effluent)
    return diluted & (geometry.organic_loading(flow, bod, volume) < MAX_ORGANIC_LOADING)

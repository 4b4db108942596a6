"""Stack's theory of 1957: the filter as an absorption tower (Baker 1967, equations 25 and 26).

Baker's equation 25 has an f that he never defines, and 26 a C. We read f as his
b, and C as the bracketed series of 25. Then an unsaturated bed follows Velz's
law, as Baker's account of it requires, and 26 is the mass balance round the bed.
"""

import numpy as np
from numpy.typing import ArrayLike

from pyport.formulas import howland, velz
from pyport.formulas._inputs import Floats, positive, share


def efficiency(
    depth: ArrayLike, *, k: ArrayLike, removable: ArrayLike, recirculation: ArrayLike = 0.0
) -> Floats:
    """What a filter removes under a load below saturation.

    Each foot absorbs ``b = 1 - 10**-k`` of the removable BOD that reaches it.

    Args:
        depth: The depth in ft.
        k: The rate constant for each ft, to base 10.
        removable: The fraction of the BOD that can be removed at all.
        recirculation: The recirculated flow over the plant's flow.

    Returns:
        The fraction of the BOD that the filter removes.

    >>> print(f"{efficiency(6, k=0.1505, removable=0.784, recirculation=1):.3f}")
    0.732
    """
    single_pass = velz.efficiency(depth, k=k, removable=1.0)
    return share("removable", removable) * howland.recirculated_efficiency(
        single_pass, recirculation
    )


def saturated_efficiency(
    depth: ArrayLike, *, k: ArrayLike, removable: ArrayLike, load: ArrayLike, saturation: ArrayLike
) -> Floats:
    """What one pass removes at any load. No foot absorbs more than b times ``saturation``.

    Args:
        depth: The depth in ft.
        k: The rate constant for each ft, to base 10.
        removable: The fraction of the BOD that can be removed at all.
        load: The BOD load, in lb/d or any other unit.
        saturation: The removable load that saturates one foot, in the same unit.

    Returns:
        The fraction of the BOD that the filter removes.

    >>> print(f"{saturated_efficiency(2, k=0.30103, removable=1, load=1000, saturation=100):.2f}")
    0.10
    """
    feet, absorbed = positive("depth", depth), velz.efficiency(1.0, k=k, removable=1.0)
    part = positive("removable", share("removable", removable))
    limit = positive("saturation", saturation) / (part * positive("load", load))
    saturated_feet = np.clip(np.ceil((1 - limit) / (absorbed * limit)), 0, feet)
    passing = (1 - saturated_feet * absorbed * limit) * (1 - absorbed) ** (feet - saturated_feet)
    removed: Floats = part * (1 - passing)
    return removed

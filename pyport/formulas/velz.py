"""Velz's law of 1948: each foot of depth removes the same share of the removable BOD."""

from numpy.typing import ArrayLike

from pyport.formulas._inputs import Floats, positive, share

# Measured at Englewood, New Jersey, at 460 gal/d/sq ft. They are no general constants.
ENGLEWOOD = {"k": 0.1505, "removable": 0.784}


def efficiency(depth: ArrayLike, *, k: ArrayLike, removable: ArrayLike) -> Floats:
    """What one pass removes: ``removable * (1 - 10**(-k D))`` (Baker 1967, equation 15).

    It has no loading. Velz's form with recirculation is ``exponential.velz_recirculation``.

    Args:
        depth: The depth in ft.
        k: The rate constant for each ft, to base 10.
        removable: The fraction of the BOD that can be removed at all.

    Returns:
        The fraction of the BOD that the filter removes.

    >>> print(f"{efficiency(6, k=0.1505, removable=0.784):.3f}")
    0.686
    """
    return share("removable", removable) * (
        1 - 10 ** -(positive("k", k) * positive("depth", depth))
    )

"""The first-order formulas. They are one equation, ``left = exp(-k D**m / q**n)``.

They differ in their units, and in how they treat recirculation, so **a constant
from one does not serve another**. Every function takes the plant's own hydraulic
``loading``, without the recirculated flow, in the units of its source. None of
the sources gives a valid range.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from pyport.formulas._inputs import Floats, fraction, non_negative, positive
from pyport.formulas.howland import recirculated_efficiency, temperature_factor


def _contact(depth: ArrayLike, loading: ArrayLike, n: ArrayLike, m: ArrayLike = 1.0) -> Floats:
    feet_or_metres, rate = positive("depth", depth), positive("loading", loading)
    return feet_or_metres ** non_negative("m", m) / rate ** positive("n", n)


def eckenfelder(
    depth: ArrayLike,
    loading: ArrayLike,
    *,
    k: ArrayLike,
    n: ArrayLike,
    m: ArrayLike = 1.0,
    recirculation: ArrayLike = 0.0,
) -> Floats:
    """Eckenfelder's exponential form (Baker 1967, equations 29 and 37).

    The recirculated flow dilutes the influent. With k to match, it serves in any units, and the
    others call it.

    Args:
        depth: The depth in ft.
        loading: The plant's flow on each unit of area, in mgd an acre, without recirculation.
        k: The rate constant, to base e, for those units.
        n: The exponent of the loading.
        m: The exponent of the depth; 1 for an even film.
        recirculation: The recirculated flow over the plant's flow.

    Returns:
        The fraction of the BOD that the filter removes.

    >>> print(f"{eckenfelder(6, 16, k=1, n=0.5):.3f}")
    0.777
    """
    single_pass = -np.expm1(-positive("k", k) * _contact(depth, loading, n, m))
    return recirculated_efficiency(single_pass, recirculation)


def rate_constant(
    single_pass: ArrayLike, depth: ArrayLike, loading: ArrayLike, *, n: ArrayLike
) -> Floats:
    """The k at which one pass removes a given share: ``eckenfelder`` solved for k, with m = 1.

    Args:
        single_pass: The fraction of the mixed flow's BOD that one pass removes.
        depth: The depth, in any unit.
        loading: The hydraulic loading without recirculation, in any unit.
        n: The exponent of the loading.

    Returns:
        k, to base e, for the units of ``depth`` and ``loading``.

    >>> print(f"{rate_constant(0.777, depth=6, loading=16, n=0.5):.2f}")
    1.00
    """
    return -np.log1p(-fraction("single_pass", single_pass)) / _contact(depth, loading, n)


def schulze(
    depth: ArrayLike, loading: ArrayLike, *, k: ArrayLike, recirculation: ArrayLike = 0.0
) -> Floats:
    """Schulze's formula: one pass leaves ``10**(-k D / q**(2/3))`` (Baker 1967, equation 33).

    Its q **includes** the recirculated flow (Fry 1960, equation 10), which this function adds. On
    his screens Fry found k = 1.49 in a single pass, and .943 with recirculation. He quotes
    Schulze's own .3.

    Args:
        depth: The depth in ft.
        loading: The plant's flow on each unit of area, in mgd an acre, without recirculation.
        k: The rate constant, to base 10, for those units.
        recirculation: The recirculated flow over the plant's flow.

    Returns:
        The fraction of the BOD that the filter removes.

    >>> print(f"{schulze(5, 60, k=1.49):.3f}")
    0.673
    """
    applied = positive("loading", loading) * (1 + non_negative("recirculation", recirculation))
    natural = math.log(10) * positive("k", k)
    return eckenfelder(depth, applied, k=natural, n=2 / 3, recirculation=recirculation)


def eckenfelder_plastic(
    depth: ArrayLike,
    loading: ArrayLike,
    *,
    k: ArrayLike,
    n: ArrayLike,
    recirculation: ArrayLike = 0.0,
    specific_surface: ArrayLike = 1.0,
    surface_exponent: ArrayLike = 1.0,
) -> Floats:
    """Eckenfelder's form for plastic media, from Srivastava's lecture.

    As printed, removal would rise with the flow. We take the form of its worked problem, ``exp(-k D
    / q**n)``. The problem lumps the media into k; here k may be multiplied by a power of their
    surface.

    Args:
        depth: The depth in m.
        loading: The plant's flow on each unit of area, in m3/d/m2, without recirculation.
        k: The rate constant, to base e, for those units.
        n: The exponent of the loading.
        recirculation: The recirculated flow over the plant's flow.
        specific_surface: The media's surface in m2/m3, or 1 where k includes it.
        surface_exponent: The exponent of that surface.

    Returns:
        The fraction of the BOD that the filter removes.

    >>> print(f"{eckenfelder_plastic(2, 4, k=2.36, n=0.5, recirculation=2):.4f}")
    0.9664
    """
    surface = positive("specific_surface", specific_surface)
    lumped = positive("k", k) * surface ** non_negative("surface_exponent", surface_exponent)
    return eckenfelder(depth, loading, k=lumped, n=n, recirculation=recirculation)


def velz_recirculation(
    depth: ArrayLike,
    loading: ArrayLike,
    *,
    k: ArrayLike = 0.02,
    n: ArrayLike = 0.5,
    recirculation: ArrayLike = 0.0,
    temperature: ArrayLike = 20.0,
    first_stage: ArrayLike = 0.0,
) -> Floats:
    """Velz's equation with recirculation, from Srivastava's lecture.

    The defaults are its values for municipal wastewater. A second stage's k falls with the share of
    the BOD that the first leaves. The print does not show whether 1.035**(T - 20) multiplies or
    divides; we multiply, as warmth helps.

    Args:
        depth: The depth in m.
        loading: The plant's flow on each unit of area, in m3/min/m2, without recirculation.
        k: The rate constant, to base e, for those units.
        n: The exponent of the loading.
        recirculation: The recirculated flow over the plant's flow.
        temperature: The water's temperature in deg C.
        first_stage: For a second stage, the fraction that the first removes.

    Returns:
        The fraction of its own influent's BOD that the stage removes.

    >>> print(f"{velz_recirculation(2, 0.0025):.3f}")
    0.551
    """
    treatability = 1 - fraction("first_stage", first_stage)
    corrected = positive("k", k) * temperature_factor(temperature) * treatability
    return eckenfelder(depth, loading, k=corrected, n=n, recirculation=recirculation)


def germain(depth: ArrayLike, loading: ArrayLike, *, k: ArrayLike, n: ArrayLike = 0.5) -> Floats:
    """Germain and Schulze's formula, from Srivastava's lecture: at 20 C, without recirculation.

    k belongs to one depth: see ``at_depth``.

    Args:
        depth: The depth in m.
        loading: The plant's flow on each unit of area, in m3/min/m2, without recirculation.
        k: The rate constant, to base e, for those units.
        n: The exponent of the loading.

    Returns:
        The fraction of the BOD that the filter removes.

    >>> print(f"{germain(6, 0.04, k=0.05):.3f}")
    0.777
    """
    return eckenfelder(depth, loading, k=k, n=n)


def at_depth(k: ArrayLike, measured_at: ArrayLike, depth: ArrayLike, *, x: ArrayLike) -> Floats:
    """Germain's k at another depth than it was measured at (Srivastava's lecture).

    Args:
        k: The rate constant as measured.
        measured_at: The depth at which it was measured, in any unit.
        depth: The new depth, in the same unit.
        x: .5 for rock, and .3 for cross-flow plastic.

    Returns:
        The rate constant at ``depth``, in the units of ``k``.

    >>> print(f"{at_depth(0.05, measured_at=6, depth=1.5, x=0.5):.2f}")
    0.10
    """
    depths = positive("measured_at", measured_at) / positive("depth", depth)
    return positive("k", k) * depths ** non_negative("x", x)


def army_plastic(
    depth: ArrayLike,
    loading: ArrayLike,
    *,
    k: ArrayLike = 0.088,
    n: ArrayLike = 0.67,
    temperature: ArrayLike = 20.0,
) -> Floats:
    """The Army manual's equation 12-4, for stacked plastic media.

    It has no term for recirculation, and the manual itself calls it incomplete. We read its "0" as
    theta, 1.035.

    Args:
        depth: The depth in ft.
        loading: The plant's flow on each unit of area, in gpm/sq ft, without recirculation.
        k: The rate constant at 20 C, to base e, for those units.
        n: The exponent of the loading.
        temperature: The water's temperature in deg C.

    Returns:
        The fraction of the BOD that the filter removes.

    >>> print(f"{army_plastic(20, 1):.3f}")
    0.828
    """
    return eckenfelder(depth, loading, k=positive("k", k) * temperature_factor(temperature), n=n)

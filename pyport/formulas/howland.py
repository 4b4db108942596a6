"""Howland's temperature correction, contact time and mixing (Baker 1967, equations 27-29, 50)."""

from numpy.typing import ArrayLike

from pyport.formulas._inputs import Floats, non_negative, positive, share

THETA = 1.035


def temperature_factor(temperature: ArrayLike, theta: ArrayLike = THETA) -> Floats:
    """Howland's factor ``theta**(T - 20)`` (Baker 1967, equation 50).

    The efficiency at T is this times the efficiency at 20 C. Nothing keeps that product under 1 in
    warm water.

    Args:
        temperature: The water's temperature in deg C.
        theta: The Army manual gives 1.02 to 1.06, and uses 1.035.

    Returns:
        The factor, which has no unit.

    >>> print(f"{temperature_factor(10):.3f}")
    0.709
    """
    return positive("theta", theta) ** (non_negative("temperature", temperature) - 20)


def contact_time(
    depth: ArrayLike,
    loading: ArrayLike,
    recirculation: ArrayLike = 0.0,
    temperature: ArrayLike = 20.0,
) -> Floats:
    """Howland's contact time (Baker 1967, equation 28).

    It is ``1.035**(T - 20) D (1 + R)**(1/3) / q**(2/3)``.

    Args:
        depth: The depth, in any unit.
        loading: The hydraulic loading without recirculation, in any unit.
        recirculation: The recirculated flow over the plant's flow.
        temperature: The water's temperature in deg C.

    Returns:
        A number in proportion to the time. It has no constant, so it serves to compare filters in
        one set of units.

    >>> print(f"{contact_time(depth=5, loading=8):.2f}")
    1.25
    """
    film = (1 + non_negative("recirculation", recirculation)) ** (1 / 3)
    passage = positive("depth", depth) / positive("loading", loading) ** (2 / 3)
    return temperature_factor(temperature) * film * passage


def applied_bod(bod: ArrayLike, effluent: ArrayLike, recirculation: ArrayLike) -> Floats:
    """The BOD of the influent once it is mixed with recirculated effluent.

    Args:
        bod: The influent's BOD in mg/l.
        effluent: The effluent's BOD in mg/l.
        recirculation: The recirculated flow over the plant's flow.

    Returns:
        The BOD in mg/l.

    >>> print(f"{applied_bod(220, 35, 1.65):.2f}")
    104.81
    """
    ratio = non_negative("recirculation", recirculation)
    return (non_negative("bod", bod) + ratio * non_negative("effluent", effluent)) / (1 + ratio)


def recirculated_efficiency(single_pass: ArrayLike, recirculation: ArrayLike) -> Floats:
    """What a filter with recirculation removes in all, from what one pass removes.

    Args:
        single_pass: The fraction of the mixed flow's BOD that one pass removes.
        recirculation: The recirculated flow over the plant's flow.

    Returns:
        The fraction of the influent's BOD that is removed.

    >>> print(f"{recirculated_efficiency(0.5, recirculation=2):.2f}")
    0.75
    """
    ratio, once = non_negative("recirculation", recirculation), share("single_pass", single_pass)
    return (1 + ratio) * once / (1 + ratio * once)

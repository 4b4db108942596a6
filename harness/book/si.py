"""Convert the thesis's units to SI without Pint, which is too large for a browser."""

from harness.layout import figure

_FOOT, _GALLON, _POUND = 0.3048, 0.003785411784, 0.45359237  # In m, m³ and kg.

# For each unit of golden/variables.toml that is not metric: what to multiply by, and the SI unit.
UNITS = {
    "ft": (_FOOT, "m"),
    "sq ft": (_FOOT**2, "m²"),
    "1000 sq ft": (1000 * _FOOT**2, "m²"),
    "cu ft": (_FOOT**3, "m³"),
    "1000 cu ft": (1000 * _FOOT**3, "m³"),
    "gal/d": (_GALLON, "m³/d"),
    "mgd": (1e6 * _GALLON, "m³/d"),
    "lb/d": (_POUND, "kg/d"),
    "lb/d/1000 cu ft": (_POUND / (1000 * _FOOT**3), "kg/d/m³"),
    "gal/d/sq ft": (_GALLON / _FOOT**2, "m³/d/m²"),
    "mgd/1000 sq ft": (1000 * _GALLON / _FOOT**2, "m³/d/m²"),
}


def in_si(value: float, unit: str) -> str:
    """Format ``value`` in SI, with its unit. Return "" where ``unit`` needs no converting.

    >>> in_si(6, "ft"), in_si(200, "mg/l")
    ('1.83 m', '')
    """
    if unit not in UNITS:
        return ""
    factor, name = UNITS[unit]
    return f"{figure(value * factor, 3)} {name}"


def with_si(quantity: str) -> str:
    """Append to a quantity, as the thesis prints it, its SI value in brackets.

    >>> with_si("6.0 ft"), with_si("0.30")
    ('6.0 ft (1.83 m)', '0.30')
    """
    number, _, unit = quantity.partition(" ")
    return f"{quantity} ({in_si(float(number), unit)})" if unit in UNITS else quantity

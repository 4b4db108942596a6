"""Convert inputs to the units of Baker's thesis, used internally, and results to SI or US units."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np

from harness.design.quantities.unit_table import KG_PER_LB, M3_PER_MG, M_PER_FT, parse_unit
from harness.errors import InputError
from harness.files.names import tidy

# For each kind of quantity: its unit inside the program, and examples for a message.
_KINDS = {
    "flow": ("mgd", "mgd, gpm, MLD or m3/d"),
    "length": ("ft", "ft or m"),
    "area": ("kft2", "sq ft or m2"),
    "volume": ("kft3", "cu ft, acre-ft or m3"),
    "concentration": ("mg/l", "mg/l"),
    "temperature": ("degC", "C or F"),
    "load": ("lb/d", "lb/d or kg/d"),
    "hydraulic loading": ("mgad", "mgad, gpd/ft2 or m3/m2/d"),
    "organic loading": ("lb/d/kft3", "lb/d/1000 cu ft or kg/m3/d"),
}
ALL_KINDS = ("number", *_KINDS)
_RATIOS = {
    **dict.fromkeys(("", "-", "ratio", "fraction", "decimal", "dimensionless", "unitless"), 1.0),
    # The recirculated flow over the influent's, as in R/I and Qr:Q.
    **{"".join(it): 1.0 for it in product(("r", "qr"), "/:", ("i", "q", "qi", "qin", "qo", "q0"))},
    **dict.fromkeys(("%", "percent", "per cent", "percentage", "pct"), 0.01),
}
_TEMPERATURE = re.compile(
    r"(?:°|o|deg(?:rees?)?\.?)? *(c|celsius|centigrade|f|fahrenheit|k|kelvin)"
)
_OF_WATER = ("flow", "volume", "hydraulic loading")


@dataclass(frozen=True)
class Conversion:
    """The scale and offset that convert a user's "us" or "si" unit to the one used internally."""

    scale: float
    offset: float = 0.0
    system: str = "si"

    def apply(self, number: Any) -> Any:
        """Convert a number or an array to the internal unit. Rounding keeps 68 F exactly 20 C."""
        value = number * self.scale + self.offset
        return np.round(value, 10) if self.offset else value


def examples(kind: str) -> str:
    """List example units for an error message: "ft or m" for the ``kind`` "length"."""
    return _KINDS[kind][1] if kind in _KINDS else "%"


def is_percent(unit: str) -> bool:
    return _RATIOS.get(unit.lower()) == 0.01


def conversion(unit: str, kind: str) -> Conversion:
    """Find how to convert ``unit`` to our unit for a ``kind`` such as "flow"; else InputError."""
    if found := find_conversion(unit, kind):
        return found
    if kind not in _KINDS:
        raise InputError(f"{unit!r} is not a unit of a ratio: give a plain number, or use %")
    if not unit:
        raise InputError(f"it has no unit, and we do not guess one: add {examples(kind)}")
    if kind in _OF_WATER and re.match(r"ml\b", unit):
        raise InputError(f"{unit!r} is ambiguous: write mL for millilitres, or ML for megalitres")
    if find_conversion(f"{unit}/d", kind):
        raise InputError(f"{unit!r} is not a unit of {kind}: if it is each day's, write {unit}/d")
    raise InputError(f"{unit!r} is not a unit of {kind}: use {examples(kind)}")


@lru_cache(maxsize=4096)
def find_conversion(unit: str, kind: str) -> Conversion | None:
    """Find how to convert ``unit`` to our own unit for a ``kind`` such as "flow"; else None."""
    unit = tidy(unit)
    if kind in ("fraction", "number"):
        return Conversion(_RATIOS[unit.lower()]) if unit.lower() in _RATIOS else None
    if not unit:
        return Conversion(1.0) if kind in ("concentration", "temperature") else None
    if kind == "temperature":
        degrees = _TEMPERATURE.fullmatch(unit.lower().removeprefix("degree_"))
        scales = {"c": (1.0, 0.0), "f": (5 / 9, -160 / 9), "k": (1.0, -273.15)}
        return Conversion(*scales[degrees[1][0]]) if degrees else None
    typed, own = (parse_unit(each, kind in _OF_WATER) for each in (unit, _KINDS[kind][0]))
    if not typed or not own or typed.powers != own.powers:
        return None
    # Rounding keeps 1000 cu ft, and any other whole multiple, exact.
    return Conversion(
        float(f"{typed.size / own.size:.15g}"), 0.0, "us" if typed.customary else "si"
    )


@dataclass(frozen=True)
class OutputUnit:
    """A unit for results: its label, its suffix in JSON keys, and its conversion factor."""

    label: str
    suffix: str
    factor: float


OUTPUT = {
    "volume": {
        "us": OutputUnit("cu ft", "ft3", 1000),
        "si": OutputUnit("m3", "m3", 1000 * M_PER_FT**3),
    },
    "area": {
        "us": OutputUnit("sq ft", "ft2", 1000),
        "si": OutputUnit("m2", "m2", 1000 * M_PER_FT**2),
    },
    "length": {"us": OutputUnit("ft", "ft", 1), "si": OutputUnit("m", "m", M_PER_FT)},
    "load": {"us": OutputUnit("lb/d", "lb_d", 1), "si": OutputUnit("kg/d", "kg_d", KG_PER_LB)},
    "organic loading": {
        "us": OutputUnit("lb/d/1000 cu ft", "lb_d_1000ft3", 1),
        "si": OutputUnit("kg/d/m3", "kg_d_m3", KG_PER_LB / (1000 * M_PER_FT**3)),
    },
    # Results hold this one in gal/d/sq ft, as the standards do. Inputs are read into mgad.
    "hydraulic loading": {
        "us": OutputUnit("gal/d/sq ft", "gal_d_ft2", 1),
        "si": OutputUnit("m3/d/m2", "m3_d_m2", M3_PER_MG / 1e6 / M_PER_FT**2),
    },
}


def in_both_systems(name: str, value: float | None, kind: str) -> dict[str, Any]:
    """Give ``value`` in SI and US units, under keys such as ``volume_m3``. NaN becomes None."""
    units = OUTPUT[kind]["si"], OUTPUT[kind]["us"]
    if value is None or value != value:
        return {f"{name}_{unit.suffix}": None for unit in units}
    return {f"{name}_{unit.suffix}": float(value * unit.factor) for unit in units}

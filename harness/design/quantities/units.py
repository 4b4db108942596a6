"""Units as engineers write them: into the thesis's units, and out again in either system."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from harness.errors import InputError
from harness.files.names import tidy

M_PER_FT = 0.3048
M3_PER_MG = 3785.411784
KG_PER_LB = 0.45359237

# For each kind of quantity: its unit inside the program, and examples for a message.
_KINDS = {
    "flow": ("mgd", "mgd, gpm, MLD or m3/d"),
    "length": ("ft", "ft or m"),
    "area": ("kiloft2", "sq ft or m2"),
    "volume": ("kiloft3", "cu ft, acre-ft or m3"),
    "concentration": ("mg/l", "mg/l"),
    "temperature": ("degC", "C or F"),
    "load": ("lb/d", "lb/d or kg/d"),
    "hydraulic loading": ("mgad", "mgad, gpd/ft2 or m3/m2/d"),
    "organic loading": ("lb/d/kiloft3", "lb/d/1000 cu ft or kg/m3/d"),
}
ALL_KINDS = ("number", *_KINDS)
_RATIOS = {
    **dict.fromkeys(("", "-", "ratio", "fraction", "decimal", "r/q", "qr/q"), 1.0),
    **dict.fromkeys(("dimensionless", "unitless"), 1.0),
    **dict.fromkeys(("%", "percent", "per cent", "percentage", "pct"), 0.01),
}
_TEMPERATURE = re.compile(
    r"(?:°|o|deg(?:rees?)?\.?)? *(c|celsius|centigrade|f|fahrenheit|k|kelvin)"
)
_DEFINITIONS = (
    "mgd = 1e6 * gallon / day",
    "kiloft2 = 1000 * foot ** 2",
    "kiloft3 = 1000 * foot ** 3",
    "usacre = 43560 * foot ** 2",  # Pint's own acre is the surveyor's, a little larger.
    "mgad = mgd / usacre",
)
# The trade's abbreviations, which Pint lacks or takes for something else.
_ABBREVIATIONS = {
    "mld": "megaliter/day",
    "kld": "kiloliter/day",
    "gl": "gigaliter",
    "ltr lit lt": "liter",
    "lps": "liter/second",
    "lpm": "liter/minute",
    "lph": "liter/hour",
    "lpd": "liter/day",
    "cum cbm": "meter**3",
    "cumec cumecs cms": "meter**3/second",
    "cmh": "meter**3/hour",
    "cmd": "meter**3/day",
    "mgal mg": "megagallon",
    "igal": "imperial_gallon",
    "imgd migd": "megaimperial_gallon/day",
    "igpd": "imperial_gallon/day",
    "igpm": "imperial_gallon/minute",
    "gpd": "gallon/day",
    "gph": "gallon/hour",
    "gpm": "gallon/minute",
    "gpad": "gallon/day/usacre",
    "gfd gpdsf": "gallon/day/foot**2",
    "sf": "foot**2",
    "cf": "foot**3",
    "kcf": "kiloft3",
    "cy": "yard**3",
    "cfs cusec cusecs": "foot**3/second",
    "cfm": "foot**3/minute",
    "cfd": "foot**3/day",
    "ac acre acres": "usacre",
    "af": "usacre*foot",
    "ppd": "pound/day",
    "ppm mgl": "milligram/liter",
}
_PINT_NAMES = {short: full for shorts, full in _ABBREVIATIONS.items() for short in shorts.split()}
_OF_WATER = ("flow", "volume", "hydraulic loading")  # In these, MG and ML are millions.
_PHRASES = (
    (r"^'$", "ft"),
    (r'^"$', "inch"),
    (r"(?<=[a-z])[ _]+(?:of )?(?:c?bod ?5?|o2)\b", ""),  # As in kg BOD/d.
    (r"^parts per million$", "ppm"),
    (r"[ _]+(?:per|a|an)[ _]+", "/"),
    (r"\b(?:cu|cubic)[. ]*(ft|feet|foot|m|met[a-z]+|yd|yards?|in|inch(?:es)?)\b", r"\1^3"),
    (r"\b(?:sq|square)[. ]*(ft|feet|foot|m|met[a-z]+|yd|yards?|in|inch(?:es)?)\b", r"\1^2"),
    (r"\b(?:imp|imperial|uk)[. ]*gal(?:lons?)?\b", "igal"),
    (r"\bu\.?s[. ]*(?=gal|gp[dm]|mgd)", ""),
    (r"\b(?:thousands?(?: of)?|1[, ]?000|10\^?3)(?!\d)", " 1000 "),
    (r"\b(?:millions?(?: of)?\b|mil\b|10\^?6(?!\d))", " 1000000 "),
    (r"\*\*", "^"),
)
_FACTOR = re.compile(r"(?:(1000|1000000) +)?([a-zµμ_]+)(?:\^?(-?[123]))?(?![a-z\d^])[ .·⋅∙•*-]*")
_MOST_FACTORS = 5
_CUSTOMARY = re.compile(r"gallon|foot|inch|yard|acre|mgd|mgad|kiloft|pound")


@dataclass(frozen=True)
class Conversion:
    """Our value is ``scale`` times the user's, plus ``offset``. ``system`` is "us" or "si"."""

    scale: float
    offset: float = 0.0
    system: str = "si"


def examples(kind: str) -> str:
    """Some units of this kind, for a message."""
    return _KINDS[kind][1] if kind in _KINDS else "%"


def is_percent(unit: str) -> bool:
    return _RATIOS.get(unit.lower()) == 0.01


def system_of(pint_unit: object) -> str:
    return "us" if _CUSTOMARY.search(str(pint_unit)) else "si"


def conversion(unit: str, kind: str) -> Conversion:
    """From ``unit`` to the program's own unit of that kind. Raises InputError if it is none."""
    if found := find_conversion(unit, kind):
        return found
    if kind not in _KINDS:
        raise InputError(f"{unit!r} is not a unit that it can have")
    if not unit:
        raise InputError(f"it has no unit, and we do not guess one: add {examples(kind)}")
    if kind in _OF_WATER and re.match(r"ml\b", unit):
        raise InputError(f"{unit!r} is ambiguous: write mL for millilitres, or ML for megalitres")
    if find_conversion(f"{unit}/d", kind):
        raise InputError(f"{unit!r} is not a unit of {kind}: if it is each day's, write {unit}/d")
    raise InputError(f"{unit!r} is not a unit of {kind}: use {examples(kind)}")


@lru_cache(maxsize=4096)
def find_conversion(unit: str, kind: str) -> Conversion | None:
    """As ``conversion``, but None where ``unit`` is not one of that kind."""
    unit = tidy(unit)
    if kind in ("fraction", "number"):
        return Conversion(_RATIOS[unit.lower()]) if unit.lower() in _RATIOS else None
    if not unit:
        return Conversion(1.0) if kind in ("concentration", "temperature") else None
    if kind == "temperature":
        degrees = _TEMPERATURE.fullmatch(unit.lower().removeprefix("degree_"))
        scales = {"c": (1.0, 0.0), "f": (5 / 9, -160 / 9), "k": (1.0, -273.15)}
        return Conversion(*scales[degrees[1][0]]) if degrees else None
    factors = _factors(unit, kind) if kind in _KINDS else None
    if not factors:
        return None
    try:
        quantity = _registry().Quantity(1.0)
        for multiple, name, power in factors:
            factor = _registry().Quantity(1.0, name)
            if factor.dimensionless:
                return None  # Pint has such units as "count" and "turn".
            quantity = quantity * multiple * factor**power
        return Conversion(float(quantity.m_as(_KINDS[kind][0])), 0.0, system_of(quantity.units))
    except Exception:  # Pint raises many kinds for text that it cannot read.
        return None


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    for definition in _DEFINITIONS:
        registry.define(definition)
    return registry


def _factors(unit: str, kind: str) -> list[tuple[float, str, int]] | None:
    """Each factor of a unit, as a multiple, Pint's name and a power.

    Engineers mean all that follows the first slash to divide, so m3/m2.d is m3/(m2 d).
    """
    spelled = _with_prefixes_spelled_out(unit, kind).lower()
    for pattern, replacement in _PHRASES:
        spelled = re.sub(pattern, replacement, spelled)
    factors = []
    for slashes, part in enumerate(re.sub(r"[()]", " ", spelled).split("/")):
        rest = part.strip()
        while found := _FACTOR.match(rest):
            multiple, name, power = float(found[1] or 1), found[2], int(found[3] or 1)
            if slashes:
                multiple, power = 1 / multiple, -power
            factors.append((multiple, _PINT_NAMES.get(name, name), power))
            rest = rest[found.end() :]
        if rest or not part.strip() or len(factors) > _MOST_FACTORS:
            return None
    return factors


def _with_prefixes_spelled_out(unit: str, kind: str) -> str:
    """Letter case matters only in M, which is mega or milli. A ? marks what could be either."""
    if kind not in _OF_WATER:
        unit = re.sub(r"\bMg(?=/[dh])", "tonne", unit)
        return re.sub(r"(?i)\bmg\b", "milligram", unit)
    unit = re.sub(r"\bM[Ll]\b|^ml(?=/d| per d)", "megaliter", unit)
    unit = re.sub(r"\bMm\^?3", "million m3", unit)
    return re.sub(r"^ml\b|\bMM\^?3", "?", unit)


@dataclass(frozen=True)
class OutputUnit:
    """How a result is given: its unit, that unit's ending in a JSON key, and its factor."""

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
    """JSON keys and values, such as ``volume_m3`` and ``volume_ft3``. NaN becomes None."""
    units = OUTPUT[kind]["si"], OUTPUT[kind]["us"]
    if value is None or value != value:
        return {f"{name}_{unit.suffix}": None for unit in units}
    return {f"{name}_{unit.suffix}": float(value * unit.factor) for unit in units}

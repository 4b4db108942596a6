"""Quantities as engineers type them, into the thesis's units and out again."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from harness.errors import InputError
from harness.files.numbers import plain, read_number

# Each kind's unit inside the program, and examples for a message.
_KINDS = {
    "flow": ("mgd", "mgd, gpm, MLD or m3/d"),
    "length": ("ft", "ft or m"),
    "area": ("kiloft2", "sq ft or m2"),
    "volume": ("kiloft3", "cu ft, acre-ft or m3"),
    "concentration": ("mg/l", "mg/l"),
    "temperature": ("degC", "C or F"),
    "load": ("lb/d", "lb/d or kg/d"),
    "hydraulic load": ("mgad", "mgad, gpd/ft2 or m3/m2/d"),
}
_DEFINITIONS = (
    "mgd = 1e6 * gallon / day",
    "mld = 1e6 * liter / day",
    "imgd = 1e6 * imperial_gallon / day",
    "gpd = gallon / day",
    "gpm = gallon / minute",
    "cfs = foot ** 3 / second",
    "kiloft2 = 1000 * foot ** 2",
    "kiloft3 = 1000 * foot ** 3",
    "usacre = 43560 * foot ** 2",  # Pint's own acre is the surveyor's, a little larger.
    "mgad = mgd / usacre",
)
_SPELLINGS = (
    (r"\.", " "),
    (r"^(?:°|º|deg(?:rees?)?)? *(c|celsius)$", "degC"),
    (r"^(?:°|º|deg(?:rees?)?)? *(f|fahrenheit)$", "degF"),
    (r"^k$", "kelvin"),
    (r"^ppm$", "mg/l"),
    (r"^'$", "ft"),
    (r" +per +", "/"),
    (r"\b(?:cu|cubic) *(f|m|y|in)([a-z]*)", r"\1\2^3"),
    (r"\b(?:sq|square) *(f|m|y|in)([a-z]*)", r"\1\2^2"),
    (r"\bcf\b", "ft^3"),
    (r"\bac(?:res?)?\b[- ]*(?=f)", "usacre*"),
    (r"\bac(?:res?)?\b", "usacre"),
    (r"^ml(?=/d)", "megaliter"),
    (r"\bmgal\b", "megagallon"),
    (r"(?<=[a-z])(?:\^|\*\*)?([23])\b", r"^\1"),
)
_UNIT = re.compile(r"[a-zA-Z_]+(?:\^[23])?(?: *[*/ ] *[a-zA-Z_]+(?:\^[23])?){0,3}")
_CUSTOMARY = re.compile(r"gallon|foot|inch|yard|acre|mgd|mgad|gp[dm]|cfs|pound")
_NUMBER_THEN_UNIT = re.compile(
    r"([-+]?[\d.,](?:[\d.,]|[ '’](?=\d{3}(?!\d)))*(?:[eE][-+]?\d+)?)\s*(.*)"
)
_MAX_BARE_CELSIUS = 35  # In Fahrenheit this is nearly ice, so a bare number up to it is clear.

M_PER_FT = 0.3048
M3_PER_MG = 3785.411784
KG_PER_LB = 0.45359237


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    for definition in _DEFINITIONS:
        registry.define(definition)
    return registry


@dataclass(frozen=True)
class Conversion:
    scale: float
    offset: float = 0.0
    system: str = "si"


@lru_cache(maxsize=256)
def conversion(unit: str, kind: str) -> Conversion:
    """From ``unit`` to the program's own unit of that kind."""
    if kind in ("fraction", "number"):
        allowed = {"": 1.0, "-": 1.0, "ratio": 1.0, "fraction": 1.0, ":1": 1.0, "r/q": 1.0}
        scale = (allowed | {"%": 0.01, "percent": 0.01}).get(unit.lower())
        if scale is None:
            raise InputError(f"{unit!r} is not a unit that it can have")
        return Conversion(scale)
    target, examples = _KINDS[kind]
    if not unit and kind in ("concentration", "temperature"):
        return Conversion(1.0)
    if not unit:
        raise InputError(f"it has no unit, and we do not guess one: add {examples}")
    if re.match(r"ml\b(?!/d| per d)", unit):
        raise InputError(f"{unit!r} is ambiguous: write mL for millilitres, or ML for megalitres")
    spelled = re.sub(r"^M[Ll]\b", "megaliter", unit.replace("mL", "milliliter"))
    spelled = spelled.replace("³", "3").replace("²", "2").lower()
    thousands, spelled = re.subn(r"^1,?000 +", "", spelled)[::-1]
    for pattern, replacement in _SPELLINGS:
        spelled = re.sub(pattern, replacement, spelled).strip()
    try:
        if not _UNIT.fullmatch(spelled):
            raise ValueError(spelled)
        zero, one = (_registry().Quantity(each, spelled) for each in (0.0, 1.0))
        offset = float(zero.to(target).magnitude)
        scale = (float(one.to(target).magnitude) - offset) * 1000**thousands
    except Exception as error:  # Pint raises many kinds for text that it cannot read.
        raise InputError(f"{unit!r} is not a unit of {kind}: use {examples}") from error
    return Conversion(scale, offset, "us" if _CUSTOMARY.search(str(one.units)) else "si")


def split_quantity(text: str) -> tuple[str, str]:
    """The number and the unit of ``text``."""
    found = _NUMBER_THEN_UNIT.fullmatch(plain(text).strip())
    if found is None:
        raise InputError(f"{text!r} is not a number")
    return found[1], found[2]


def _marks_of(unit: str, kind: str) -> frozenset[str]:
    """In 20,000 gpd or 35,272 cu ft the comma marks thousands: no filter is that small."""
    change = conversion(unit, kind)
    return frozenset("." if change.system == "us" and change.scale < 0.01 else "")


@dataclass(frozen=True)
class Notation:
    """How a column's numbers are written: the unit in its header, and the file's decimal mark."""

    unit: str = ""
    marks: frozenset[str] = frozenset()
    settled: bool = False

    def read(self, cell: str | float, kind: str) -> tuple[float, str]:
        """The value in the program's own unit, and the system that it was written in."""
        if isinstance(cell, str):
            digits, unit = split_quantity(cell)
            marks = self.marks or _marks_of(unit or self.unit, kind)
            number = float(read_number(digits, marks, self.settled))
        else:
            number, unit = float(cell), ""
        if not unit and self.unit.lower() in ("%", "percent") and 0 < number < 1:
            raise InputError(
                f"{cell} could be a fraction or a percentage: write {100 * number:g} or {cell}%"
            )
        unit = unit or self.unit
        if not unit and kind == "temperature" and number > _MAX_BARE_CELSIUS:
            raise InputError(f"{cell} could be Celsius or Fahrenheit: add C or F")
        if not unit and kind == "fraction" and number > 1:
            raise InputError(f"{cell} is more than a fraction: for a percentage, write {cell}%")
        change = conversion(unit, kind)
        return number * change.scale + change.offset, change.system


# For each kind of result, in each system: its unit, its JSON suffix, and the factor from ours.
OUTPUT = {
    "volume": {"us": ("cu ft", "ft3", 1000), "si": ("m3", "m3", 1000 * M_PER_FT**3)},
    "area": {"us": ("sq ft", "ft2", 1000), "si": ("m2", "m2", 1000 * M_PER_FT**2)},
    "length": {"us": ("ft", "ft", 1), "si": ("m", "m", M_PER_FT)},
    "organic loading": {
        "us": ("lb/d/1000 cu ft", "lb_d_1000ft3", 1),
        "si": ("kg/d/m3", "kg_d_m3", KG_PER_LB / (1000 * M_PER_FT**3)),
    },
    "hydraulic loading": {
        "us": ("gal/d/sq ft", "gal_d_ft2", 1),
        "si": ("m3/d/m2", "m3_d_m2", M3_PER_MG / 1e6 / M_PER_FT**2),
    },
}


def in_both_systems(name: str, value: float, kind: str) -> dict[str, float]:
    """JSON keys and values, such as ``volume_m3`` and ``volume_ft3``."""
    return {f"{name}_{OUTPUT[kind][it][1]}": value * OUTPUT[kind][it][2] for it in ("si", "us")}

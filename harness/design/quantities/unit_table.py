"""List and parse the units that a user may type. A name that is not in this table is refused.

Prefixes are never parsed, since the wastewater industry's are not SI's: kft3 is 1000 cu ft, and MT
is a tonne.
"""

import re
from typing import NamedTuple

M_PER_FT = 0.3048
M3_PER_MG = 3785.411784
KG_PER_LB = 0.45359237
_GALLON, _IMPERIAL_GALLON, _ACRE = M3_PER_MG / 1e6, 4.54609e-3, 43560 * M_PER_FT**2
_DAY, _HOUR, _MINUTE, _SECOND = 1, 1 / 24, 1 / 1440, 1 / 86400


class Unit(NamedTuple):
    """A unit of measure: its ``size`` in m, kg and days, and its ``powers`` of those three.

    ``customary`` is true for a unit that is not SI.
    """

    size: float
    powers: tuple[int, ...]
    customary: bool


def _units(powers: tuple[int, ...], si: dict[str, float], us: dict[str, float]) -> dict[str, Unit]:
    """Map unit names to Units with the dimension ``powers`` (of length, mass and time).

    ``si`` and ``us`` each map space-separated synonyms, such as "m meter", to the unit's size.
    """
    sizes = (si | us).items()
    return {it: Unit(size, powers, key in us) for key, size in sizes for it in key.split()}


UNITS = {
    **_units(
        (1, 0, 0),
        {"m meter": 1, "mm millimeter": 1e-3, "cm centimeter": 0.01, "dm decimeter": 0.1}
        | {"dam decameter": 10, "hm hectometer": 100, "km kilometer": 1e3},
        {"ft foot feet": M_PER_FT, "in inch inches": 0.0254, "yd yard": 0.9144, "mile": 1609.344},
    ),
    **_units(
        (2, 0, 0),
        {"ha hectare": 1e4},
        {"sf": M_PER_FT**2, "kft2 kiloft2 ksf": 1e3 * M_PER_FT**2, "ac acre": _ACRE},
    ),
    **_units(
        (3, 0, 0),
        {"l lt ltr lit liter": 1e-3, "ml cc milliliter": 1e-6, "cl centiliter": 1e-5}
        | {"dl deciliter": 1e-4, "dal decaliter": 0.01, "hl hectoliter": 0.1}
        | {"kl kliter kiloliter cum cbm stere": 1, "megaliter": 1e3, "gl gigaliter": 1e6},
        {"gal gallon": _GALLON, "kgal kgallon kilogallon": 1e3 * _GALLON, "igal": _IMPERIAL_GALLON}
        | {"mgal mgallon megagallon": M3_PER_MG, "af": _ACRE * M_PER_FT}
        | {"cf": M_PER_FT**3, "kcf kft3 kiloft3": 1e3 * M_PER_FT**3, "cy": 0.9144**3},
    ),
    **_units(
        (0, 1, 0),
        {"ug μg mcg microgram": 1e-9, "mg milligram": 1e-6, "g gm gram": 1e-3, "kg kilogram": 1}
        | {"t mt tonne megagram": 1e3},
        {"lb lbm pound": KG_PER_LB, "klb": 1e3 * KG_PER_LB, "ton": 2e3 * KG_PER_LB}
        | {"oz ounce": KG_PER_LB / 16, "gr grain": KG_PER_LB / 7000},
    ),
    **_units(
        (0, 0, 1),
        {"s sec second": _SECOND, "min minute": _MINUTE, "h hr hour": _HOUR, "d day": _DAY}
        | {"week": 7, "month": 365.25 / 12, "a yr year": 365.25},
        {},
    ),
}
_ABBREVIATIONS = {
    **{"mgd": "mgal/d", "gpd": "gal/d", "gph": "gal/h", "gpm": "gal/min", "ppd": "lb/d"},
    **{"imgd migd": "1000000 igal/d", "igpd": "igal/d", "igpm": "igal/min"},
    **{"mld": "megaliter/d", "kld cmd": "m3/d", "cmh": "m3/h", "cms cumec": "m3/s"},
    **{"lpd": "l/d", "lph": "l/h", "lpm": "l/min", "lps": "l/s", "ppm mgl": "mg/l"},
    **{"cfd": "cf/d", "cfm": "cf/min", "cfs cusec": "cf/s"},
    **{"mgad": "mgal/d/acre", "gpad": "gal/d/acre", "gfd gpdsf": "gal/d/sf"},
}

# Letter case matters only in M, which is mega or milli. An ambiguous spelling becomes ?, which
# is in no unit, and so is refused.
_CASE_IN_WATER = (
    (r"\bM(?i:l|ltrs?|lit(?:re|er)s?)\b|^ml(?=/d| per d)", "megaliter"),
    (r"\bMm\^?3", "million m3"),
    (r"(?i)\bmg\b", "mgal"),
    (r"^ml\b|(?i:\b[mk]m\^?3)", "?"),
)
_CASE_ELSEWHERE = (
    (r"\bMg(?=/(?:[dhy]|m3.))", "tonne"),
    (r"(?<![MmUu][Gg]/)\bM(?i:l|ltrs?|lit(?:re|er)s?)\b", "megaliter"),
    (r"\bMG(?=/(?i:d|day)$)|\bMm\^?2", "?"),
)
_LENGTH = r"(ft|feet|foot|[cd]?m|(?:centi)?meters?|yd|yards?|in|inch(?:es)?)\b"
_PHRASES = (
    (r"^'$", "ft"),
    (r'^"$', "inch"),
    (r"(?<=met|lit)re", "er"),
    (r"(?<=[a-z]) +(?:of )?(?:c?bod ?5?|o2)\b", ""),  # As in kg BOD/d.
    (r"^parts per million$", "ppm"),
    (r" +(?:per|a|an) +", "/"),
    (rf"\b(?:cu|cubic)[. ]*{_LENGTH}", r"\1^3"),
    (rf"\b(?:sq|square)[. ]*{_LENGTH}", r"\1^2"),
    (r"\b(?:imp|imperial|uk)[. ]*(gal|gp[dm]|mgd)(?:lons?|s)?\b", r"i\1"),
    (r"\bu\.?s[. ]*(?=gal|gp[dm]|mgd)|\bshort (?=ton)|\b(?:us )?liquid (?=gal)", ""),
    (r"\bmetric ton(?:ne)?", "tonne"),
    (r"(?:\bthousands?(?: of)?|\b1[, ]?000|\b10\^?3|^['’]?000s?)(?!\d)", " 1000 "),
    (r"\b(?:millions?(?: of)?\b|mil\b|10\^?6(?!\d))", " 1000000 "),
)
_FACTOR = re.compile(r"(?:(1000|1000000) +)?([a-zμ]+)(?:\^?(-?[123]))?(?![a-z\d^])[ .·⋅∙•*-]*")
_MOST_FACTORS = 5


def parse_unit(text: str, of_water: bool) -> Unit | None:
    """Parse a unit, or return None. With ``of_water`` (a flow or volume), MG is 10^6 gallons.

    >>> parse_unit("1000 Mlitres per day", of_water=True)
    Unit(size=1000000.0, powers=(3, 0, -1), customary=False)
    """
    text = text.replace("_", " ").replace("**", "^")
    for pattern, replacement in _CASE_IN_WATER if of_water else _CASE_ELSEWHERE:
        text = re.sub(pattern, replacement, text)
    text = text.lower()
    for pattern, replacement in _PHRASES:
        text = re.sub(pattern, replacement, text)
    return _product(text)


def _product(text: str) -> Unit | None:
    """Parse a compound unit, or return None. m3/m2.d is read as m3/(m2 d)."""
    powers: tuple[int, ...] = (0, 0, 0)
    size, customary, count = 1.0, False, 0
    for slashes, part in enumerate(re.sub(r"[()]", " ", text).split("/")):
        rest, sign = part.strip(), -1 if slashes else 1
        while found := _FACTOR.match(rest):
            name, power = found[2], int(found[3] or 1)
            if f"{name}{abs(power)}" in UNITS:  # The power of kft3 is part of its name.
                name, power = f"{name}{abs(power)}", power // abs(power)
            singular = name.removesuffix("s") if len(name) > 2 else name
            unit = UNITS.get(name) or UNITS.get(singular)
            if unit is None or (count := count + 1) > _MOST_FACTORS:
                return None
            size *= (float(found[1] or 1) * unit.size**power) ** sign
            powers = tuple(a + sign * power * b for a, b in zip(powers, unit.powers, strict=True))
            customary, rest = customary or unit.customary, rest[found.end() :]
        if rest or not part.strip():
            return None
    return Unit(size, powers, customary)


for _names, _spelled_out in _ABBREVIATIONS.items():
    if _unit := _product(_spelled_out):
        UNITS |= dict.fromkeys(_names.split(), _unit)

"""Check a filter against the Oklahoma (1963) and Army (1988) standards. Neither is today's rule."""

from dataclasses import dataclass
from typing import Any, TypedDict

from harness.design.quantities.units import OUTPUT, in_both_systems

TITLES = {
    "oklahoma": "Oklahoma State Department of Health, Standards for Water Pollution Control "
    "Facilities (1963), as Baker quotes them",
    "army": "TM 5-814-3/AFM 88-11, Volume III, Domestic Wastewater Treatment (1988)",
}

Standing = TypedDict(
    "Standing", {"class": str | None, "checked_as": str, "checks": list[dict[str, Any]]}
)
Range = tuple[float, float]
_HYDRAULIC, _ORGANIC = "hydraulic loading", "organic loading"

# Loadings are in gal/d/sq ft and lb/d/1000 cu ft, and depths in ft.
_OKLAHOMA_CLASSES: dict[str, dict[str, Range]] = {
    "standard-rate": {_HYDRAULIC: (0, 92)},
    "high-rate": {_HYDRAULIC: (230, 690), _ORGANIC: (30, 110)},
}
_TABLE_12_1: dict[str, dict[str, Range]] = {
    "low-rate": {_HYDRAULIC: (25, 90), _ORGANIC: (5, 20), "depth": (5, 7), "recirculation": (0, 0)},
    "intermediate-rate": {
        _HYDRAULIC: (90, 230),
        _ORGANIC: (15, 30),
        "depth": (5, 7),
        "recirculation": (1, 2),
    },
    "high-rate": {
        _HYDRAULIC: (230, 690),
        _ORGANIC: (30, 60),
        "depth": (3, 6),
        "recirculation": (1, 4),
    },
}
_TABLE_12_2 = {150: 1.0, 300: 2.0, 450: 3.0, 600: 4.0}  # Raw BOD up to: single-stage ratio.
# Flow up to, in mgd: the surface loading at average and at peak flow, in gal/d/sq ft.
_TABLE_12_3 = {
    0.01: (100, 200),
    0.1: (300, 500),
    1.0: (400, 600),
    10.0: (500, 700),
    1e99: (600, 800),
}
_SLACK = 1e-9  # So that 6 ft, typed in metres, is still 6 ft.
_CU_FT_PER_GALLON = 231 / 1728


@dataclass(frozen=True, kw_only=True)
class Ventilation:
    """The vents that one filter stage needs, by the US Army manual TM 5-814-3, paragraph 12-2d.

    Attributes:
        underdrain_slots_m2, underdrain_slots_ft2: The open area of the underdrain's slots.
        grating_m2, grating_ft2: The area of open grating on manholes and vent stacks.
        vent_stacks: Whether a bed is wide enough to need vent stacks at its rim.

    >>> from harness.design import design
    >>> done = design("nrc", flow="1 mgd", bod=140, effluent=30, depth="6 ft", criteria="army")
    >>> done.stages[0].ventilation.vent_stacks
    True
    """

    underdrain_slots_m2: float
    underdrain_slots_ft2: float
    grating_m2: float
    grating_ft2: float
    vent_stacks: bool


@dataclass(frozen=True, kw_only=True)
class ArmyPlant:
    """The recirculation and tanks that a plant needs, by the Army manual TM 5-814-3, chapter 12.

    Attributes:
        recommended_recirculation: The ratio for each stage; None past 600 mg/l of BOD.
        recirculation_by_raw_bod: Whether that ratio was chosen by the raw sewage's BOD, as the
            manual's Table 12-2 requires. If not, the BOD entering the filters was used.
        clarifier_area_m2, clarifier_area_ft2: The secondary clarifier's surface.
        clarifier_tanks: 1 or 2.
        area_of_each_tank_m2, area_of_each_tank_ft2: Each of two tanks takes 67% of the flow.
        dosing_tank_volume_m3, dosing_tank_volume_ft3: Four minutes of the average flow.

    >>> from harness.design import design
    >>> done = design("nrc", flow="1 mgd", bod=140, effluent=30, depth="6 ft", criteria="army")
    >>> done.army.clarifier_tanks, round(done.army.clarifier_area_ft2)
    (2, 5000)
    """

    recommended_recirculation: float | None
    recirculation_by_raw_bod: bool
    clarifier_area_m2: float
    clarifier_area_ft2: float
    clarifier_tanks: int
    area_of_each_tank_m2: float
    area_of_each_tank_ft2: float
    dosing_tank_volume_m3: float
    dosing_tank_volume_ft3: float


def kind_of_check(quantity: str) -> str | None:
    """Return the kind of unit of ``quantity``, such as "length" for "depth"; None for a ratio."""
    kind = "length" if quantity == "depth" else quantity
    return kind if kind in OUTPUT else None


def _check(quantity: str, value: float, low: float, high: float) -> dict[str, Any]:
    standing = "within"
    if value < low * (1 - _SLACK):
        standing = "below"
    elif value > high * (1 + _SLACK):
        standing = "above"
    check: dict[str, Any] = {"quantity": quantity, "standing": standing}
    kind = kind_of_check(quantity)
    for name, figure in ("value", value), ("low", low), ("high", high):
        check |= in_both_systems(name, figure, kind) if kind else {name: figure}
    return check


def _standing(classes: dict[str, dict[str, Range]], known: dict[str, float]) -> Standing:
    """Check a filter's ``known`` loadings against the nearest standard class, like high-rate."""
    deciding = _HYDRAULIC if _HYDRAULIC in known else _ORGANIC

    def distance(name: str) -> float:
        low, high = classes[name][deciding]
        return max(low - known[deciding], known[deciding] - high, 0)

    nearest = min((name for name in classes if deciding in classes[name]), key=distance)
    checks = [
        _check(quantity, known[quantity], *span)
        for quantity, span in classes[nearest].items()
        if quantity in known
    ]
    fits = checks[0]["standing"] == "within"
    return {"class": nearest if fits else None, "checked_as": nearest, "checks": checks}


def standings(
    hydraulic: float, organic: float, depth: float, recirculation: float
) -> dict[str, Standing]:
    """Check a filter stage against the Oklahoma and Army design standards, skipping NaN values.

    Pass the ``hydraulic`` and ``organic`` loadings without the recirculated flow. Baker's thesis
    compares them with Oklahoma's limits as they are. The Army's hydraulic limits include that
    flow: its manual says so in a footnote for intermediate-rate filters, and we infer it for
    high-rate ones from paragraph 12-2b. The Army's organic limits do not.
    """
    values = {
        _HYDRAULIC: hydraulic,
        _ORGANIC: organic,
        "depth": depth,
        "recirculation": recirculation,
    }
    known = {quantity: value for quantity, value in values.items() if value == value}
    if _HYDRAULIC not in known and _ORGANIC not in known:
        return {}
    applied = {_HYDRAULIC: hydraulic * (1 + recirculation)} if _HYDRAULIC in known else {}
    return {
        "oklahoma": _standing(_OKLAHOMA_CLASSES, known),
        "army": _standing(_TABLE_12_1, known | applied),
    }


def army_plant(
    flow: float, peak_flow: float, bod: float, bod_is_raw: bool, stages: int
) -> ArmyPlant:
    """Size a plant's recirculation, clarifier and dosing tank by the Army manual (mgd, mg/l)."""
    single_stage = next((ratio for most, ratio in _TABLE_12_2.items() if bod <= most), None)
    rates = next(pair for most, pair in _TABLE_12_3.items() if flow * (1 - _SLACK) <= most)
    area = 1000 * max(flow / rates[0], peak_flow / rates[1])
    tanks = 2 if flow > 0.1 * (1 + _SLACK) else 1
    four_minutes = 1000 * flow * 4 / 1440 * _CU_FT_PER_GALLON
    return ArmyPlant(
        recommended_recirculation=single_stage / stages if single_stage else None,
        recirculation_by_raw_bod=bod_is_raw,
        **in_both_systems("clarifier_area", area, "area"),
        clarifier_tanks=tanks,
        **in_both_systems("area_of_each_tank", area * (0.67 if tanks == 2 else 1), "area"),
        **in_both_systems("dosing_tank_volume", four_minutes, "volume"),
    )


def army_ventilation(area: float, diameter: float) -> Ventilation:
    """Size a filter's vents by Army manual 12-2d. ``area`` is in 1000 sq ft, ``diameter`` in ft."""
    return Ventilation(
        **in_both_systems("underdrain_slots", 0.15 * area, "area"),
        **in_both_systems("grating", area / 250, "area"),
        vent_stacks=diameter > 50,
    )

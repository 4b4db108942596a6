"""Warn of a value that is far outside any real plant's, which usually means a wrong unit.

The plausible ranges are our own. docs/design.md gives their grounds.
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from harness.design.quantities.case import Case, PerStage
from harness.design.quantities.inputs import Reading
from harness.design.quantities.remarks import Floats, Remark, caution
from harness.design.quantities.units import conversion
from harness.design.solving.constants import units_of_k
from harness.design.solving.methods import METHODS
from harness.design.solving.predicted_removal import overall
from pyport.formulas import geometry


class Range(NamedTuple):
    """A quantity's plausible range, in the unit ``si``, and the likely cause of a value outside."""

    low: float
    high: float
    kind: str
    si: str
    us: str
    cause: str = "check its unit, and for a lost or a stray factor such as 1000"


_POINT_AND_THREE_DIGITS = re.compile(r"(?<![\d.])[1-9]\d{0,2}\.\d{3}(?![\d.eE])")
_PERCENT = "fraction", "%", "%", "a fraction and a percentage may be mixed up"
_BOD = "concentration", "mg/l", "mg/l", "it may be a load, a fraction, or in another unit"
_LOADING = "check the units of the loading, or of the flow, the BOD and the size"
RANGES = {
    "flow": Range(2, 1e7, "flow", "m3/d", "mgd"),
    "peak flow": Range(1, 20, "number", "", "", "that is the peak over the flow: check the units"),
    "BOD": Range(10, 5000, *_BOD),
    "BOD load": Range(0.1, 3e6, "load", "kg/d", "lb/d"),
    "effluent BOD": Range(1, 5000, *_BOD),
    "removal": Range(10, 99.5, *_PERCENT[:3], "check the BOD, and the effluent or the efficiency"),
    "first stage": Range(5, 99.5, *_PERCENT),
    "primary removal": Range(5, 80, *_PERCENT),
    "recirculation": Range(0.03, 15, "number", "", "", "a ratio, a % and a flow may be mixed up"),
    "temperature": Range(2, 45, "temperature", "C", "C", "C and F may be mixed up"),
    "depth": Range(0.3, 15, "length", "m", "ft"),
    "area": Range(0.1, 1e7, "area", "m2", "sq ft"),
    "volume": Range(0.1, 3e7, "volume", "m3", "cu ft"),
    "number of filters": Range(1, 1000, "number", "", "", "the value may belong to another input"),
    "hydraulic loading": Range(0.2, 250, "hydraulic loading", "m3/d/m2", "gal/d/sq ft", _LOADING),
    "organic loading": Range(0.02, 15, "organic loading", "kg/d/m3", "lb/d/1000 cu ft", _LOADING),
    "K": Range(0.03, 10, "number", "", "", "check the units of the load, the depth and the BOD"),
}
# The formulas' sizes for one ordinary plant differ tenfold, so they get this much more room.
ROOM_FOR_A_FORMULA = 10
# By its kind, the range of an input at an ordinary plant: one for 1,000 people or more.
ORDINARY = {
    **{kind: RANGES[kind] for kind in ("hydraulic loading", "organic loading")},
    "concentration": RANGES["BOD"],
    "length": RANGES["depth"]._replace(high=100),  # It may be a diameter.
    "flow": RANGES["flow"]._replace(low=200),
    "load": RANGES["BOD load"]._replace(low=20),
    "area": RANGES["area"]._replace(low=20),
    "volume": RANGES["volume"]._replace(low=40),
}


def outside(
    name: str, stages: Sequence[Floats | None], system: str, cause: str = "", room: float = 1
) -> list[Remark]:
    """Warn where the quantity ``name``, such as "depth", is implausible in any filter stage.

    ``stages`` has the quantity's values for each stage; a 0 is never warned of. ``room`` is a
    factor that widens the plausible range. The warning uses the units of ``system``, which is
    "us" or "si".
    """
    span = RANGES[name]
    low, high = map(conversion(span.si, span.kind).apply, (span.low / room, span.high * room))
    worst = np.asarray(np.nan)
    for values in stages:
        if values is not None:
            is_out = (values > 0) & ((values < low * (1 - 1e-9)) | (values > high * (1 + 1e-9)))
            worst = np.where(is_out, values, worst)
    if np.isnan(worst).all():
        return []
    unit = span.us if system == "us" else span.si
    figure = f"{{:,.12g}} {unit}".replace(" %", "%").strip()
    text = f"the {name}, {figure}, is far outside any real filter's: {cause or span.cause}"
    shown = worst / conversion(unit, span.kind).scale
    step = 10 ** (np.floor(np.log10(shown)) - 3)  # Four digits, without an exponent.
    return caution(~np.isnan(worst), text, np.round(shown / step) * step)


def thousands_doubts(name: str, reading: Reading, typed: Iterable[object]) -> list[Remark]:
    """Warn where a value such as 2.500 is implausibly small, but would be usual as 2500.

    ``typed`` has, for each plant in ``reading``, what the user wrote for the input ``name``.
    """
    if reading.kind not in ORDINARY or name == "effluent":
        return []
    span = ORDINARY[reading.kind]
    low, high = map(conversion(span.si, span.kind).apply, (span.low, span.high))
    values = np.array(reading.values)
    is_small = (values < low) & (low <= 1000 * values) & (1000 * values <= high)
    if not is_small.any():
        return []
    found = (_POINT_AND_THREE_DIGITS.search(it) if type(it) is str else None for it in typed)
    numbers = np.array([each[0] if each else "" for each in found])
    text = f"the {name} {{}} is very small as a decimal: if its point marks thousands, write {{}}"
    whole = np.char.replace(numbers, ".", "")
    return caution(is_small.any(axis=0) & (numbers != ""), text, numbers, whole)


def unreal_inputs(case: Case) -> list[Remark]:
    """Warn of implausible inputs, and of implausible loadings that follow from them."""
    figures: dict[str, Sequence[Floats | None]] = {
        "flow": [] if case.unknown else [case.flow],
        "BOD": [case.bod if case.raw_bod is None else case.raw_bod],
        "effluent BOD": [case.effluent],
        "removal": [case.removed],
        "first stage": [case.first_stage],
        "recirculation": case.recirculation,
        "temperature": [case.temperature],
        "depth": case.depth,
        "number of filters": [case.filters],
        **_loadings(case, case.area or case.area_for_hydraulic_loading, case.volume),
    }
    if case.allowed_organic_loading:
        figures["organic loading"] = case.allowed_organic_loading
    if case.bod is not None and case.raw_bod is not None:
        figures["primary removal"] = [1 - case.bod / case.raw_bod]
    if case.bod is not None and "concentration" in case.unknown:
        figures |= {"BOD": [], "effluent BOD": [], "BOD load": [geometry.bod_load(1, case.bod)]}
    if "size" not in case.unknown:
        figures |= {"area": case.area, "volume": case.volume}
    return [it for name, stages in figures.items() for it in outside(name, stages, case.system)]


def unreal_results(name: str, case: Case, efficiencies: PerStage) -> list[Remark]:
    """Warn if the size or the removal that the formula ``name`` computed is implausible."""
    figures: dict[str, Sequence[Floats]] = {}
    if case.sized_by_formula:
        # The stages are taken together, since the best split may leave one next to nothing.
        figures = _loadings(case, (np.sum(case.area, axis=0),), (np.sum(case.volume, axis=0),))
    if not case.constants.keys() & METHODS[name].constants.keys():
        if name == "galler-gotaas" and case.side_by_side:
            return []  # Ordinary targets give it vast sizes, which the others then show up.
        cause = "the formula is far from its data at this target, so compare other formulas"
        loading = figures.get("organic loading", ())
        return outside("organic loading", loading, case.system, cause, ROOM_FOR_A_FORMULA)
    units = " and ".join(units_of_k(name, case))
    cause = f"check the constants, and that k is for {units}, or give its --k-units"
    figures = figures or {"removal": [overall(efficiencies)]}
    return [
        it for key, stages in figures.items() for it in outside(key, stages, case.system, cause)
    ]


def _loadings(case: Case, areas: PerStage, volumes: PerStage) -> dict[str, Sequence[Floats]]:
    """Compute each stage's hydraulic and organic loading, as far as the flow and BOD are known."""
    found: dict[str, Sequence[Floats]] = {}
    if case.flow is not None and "concentration" not in case.unknown:
        found["hydraulic loading"] = [geometry.ACRE * case.flow / each for each in areas]
    if case.flow is not None and case.bod is not None:
        load = geometry.bod_load(case.flow, case.bod)
        found["organic loading"] = [load / each for each in volumes]
    return found

"""Compute a result's attributes for one plant: sizes, loadings and checks against standards."""

import math
from typing import Any

from harness.design.quantities.case import Case, PerStage
from harness.design.quantities.remarks import Floats, messages
from harness.design.quantities.units import in_both_systems
from harness.design.reports import standards
from harness.design.reports.results import Stage
from harness.design.solving import predicted_removal
from harness.design.solving.constants import stated_constants, units_of_k
from harness.design.solving.formula_limits import cautions
from harness.design.solving.methods import METHODS
from harness.design.solving.real_plants import unreal_results
from pyport.formulas import geometry


def number(values: Floats | None) -> float:
    """Return the only element of the array ``values`` as a float, or NaN if ``values`` is None."""
    return math.nan if values is None else float(values[0])


def _of_stage(values: PerStage, index: int) -> float:
    return number(values[index]) if index < len(values) else math.nan


def _or_none(value: float) -> float | None:
    return None if math.isnan(value) else value


def _influent(case: Case) -> float:
    return math.nan if "concentration" in case.unknown else number(case.bod)


def _stage(case: Case, efficiencies: PerStage, index: int, ventilated: bool) -> Stage:
    flow, ratio = number(case.flow), number(case.recirculation[index])
    depth, area, volume = (_of_stage(each, index) for each in (case.depth, case.area, case.volume))
    removed = _of_stage(efficiencies, index)
    load = float(geometry.bod_load(flow, number(case.bod)))
    if index:
        load *= 1 - _of_stage(efficiencies, 0)
    # A stage that is best left out has no volume, and so no loadings.
    organic = load / volume if volume else math.nan
    hydraulic = 1000 * flow / area if area and "concentration" not in case.unknown else math.nan
    left = 1 - removed
    if index == case.stages - 1 and not case.by_loading and case.removed is not None:
        left_before = 1 - _of_stage(efficiencies, 0) if index else 1
        left = (1 - number(case.removed)) / left_before  # A measurement beats a prediction.
    if "size" in case.unknown:
        area = volume = load = math.nan
    diameter = 2 * math.sqrt(1000 * area / (math.pi * number(case.filters)))
    return Stage(
        efficiency=_or_none(removed),
        recirculation=ratio,
        **in_both_systems("volume", volume, "volume"),
        **in_both_systems("depth", depth, "length"),
        **in_both_systems("area", area, "area"),
        **in_both_systems("diameter", diameter, "length"),
        **in_both_systems("bod_load", load, "load"),
        **_loadings("organic", organic, 1 + ratio * left if ratio else 1),
        **_loadings("hydraulic", hydraulic, 1 + ratio),
        standards=standards.standings(hydraulic, organic, depth, ratio),
        ventilation=standards.army_ventilation(area, diameter) if ventilated else None,
    )


def _loadings(name: str, loading: float, times_with_recirculation: float) -> dict[str, Any]:
    kind, recirculated = f"{name} loading", loading * times_with_recirculation
    return {
        **in_both_systems(f"{name}_loading", loading, kind),
        **in_both_systems(f"{name}_loading_with_recirculation", recirculated, kind),
    }


def plant_fields(case: Case, efficiencies: PerStage = (), army: bool = False) -> dict[str, Any]:
    """Compute the attributes common to all results of ``design`` and ``rate``, except warnings."""
    return {
        "stages": [_stage(case, efficiencies, index, army) for index in range(case.stages)],
        "influent_bod_mg_l": _or_none(_influent(case)),
        "temperature_c": number(case.temperature),
        "temperature_by": case.temperature_by,
        "filters": int(number(case.filters)),
        "units": case.system,
        "standards": dict(standards.TITLES),
    }


def rating_fields(
    name: str, case: Case, efficiencies: PerStage, army: bool = False
) -> dict[str, Any]:
    """Compute the fields of a ``Rating``: how the filter ``case`` performs by formula ``name``."""
    removed = number(predicted_removal.overall(efficiencies))
    total = sum(map(number, case.volume)) if case.volume and "size" not in case.unknown else None
    constants = {key: number(value) for key, value in stated_constants(name, case).items()}
    remarks = cautions(name, case, efficiencies) + unreal_results(name, case, efficiencies)
    in_loading = METHODS[name].recirculation_in_loading
    return plant_fields(case, efficiencies, army) | {
        "formula": name,
        "efficiency": removed,
        "effluent_bod_mg_l": _or_none(_influent(case) * (1 - removed)),
        **in_both_systems("total_volume", total, "volume"),
        "constants": {key: value for key, value in constants.items() if not math.isnan(value)},
        "k_units": ", ".join(units_of_k(name, case)) or None,
        "recirculation_in_loading": predicted_removal.adds_recirculation(name, case) or in_loading,
        "warnings": messages(remarks),
    }

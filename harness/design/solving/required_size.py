"""Size filters: to reach an effluent by a formula, or to keep within an allowed loading."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from harness.design.quantities.case import Case, PerStage, dimensions
from harness.design.quantities.remarks import Floats, refuse
from harness.design.solving import predicted_removal, splits
from harness.design.solving.constants import constants_for
from harness.design.solving.methods import BAKERS_THREE, METHODS, Bed, Method
from harness.errors import InputError
from pyport.formulas import geometry, optimum

USUAL_DEPTH = 6.0  # Feet: the base of Baker's charts.

Sized = tuple[Case, PerStage]  # The case with its sizes, and the share that each stage removes.


def ready_to_size(case: Case) -> tuple[Case, list[str]]:
    """Check that ``case`` has enough inputs to size a filter; return it with notes on defaults."""
    if case.flow is None or "size" in case.unknown:
        raise InputError("the flow is missing")
    if case.bod is None and (case.allowed_organic_loading or not case.by_loading):
        raise InputError("the bod is missing")
    if case.by_loading:
        if case.split not in (None, "optimum"):
            raise InputError("the loading sets each stage's size, so no split can be chosen")
        case = replace(case, split=None)
    elif case.removed is None:
        raise InputError("the effluent is missing: give it, the efficiency, or an allowed loading")
    elif case.first_stage is not None:
        refuse(
            case.first_stage >= case.removed,
            "a first stage of {:.1%} leaves nothing for the second: "
            "the filters need remove only {:.1%}",
            case.first_stage,
            case.removed,
        )
    if case.depth or (case.allowed_organic_loading and case.area_for_hydraulic_loading):
        return case, []
    note = "no depth was given, so Baker's usual 6 ft (1.83 m) is assumed"
    return replace(case, depth=(case.filled(USUAL_DEPTH),) * case.stages), [note]


def size(name: str, case: Case) -> Sized:
    """Size a filter by formula ``name``. Return the sized ``case`` and each stage's efficiency."""
    if not case.by_loading:
        return _for_effluent(name, case)
    first = None
    if case.stages == 2 and case.allowed_organic_loading:
        (first,) = predicted_removal.efficiencies(name, within_loading(case))
        refuse(first >= 1, "by this formula, the first stage leaves nothing for the second")
    sized = within_loading(case, first)
    return sized, predicted_removal.efficiencies(name, sized)


def within_loading(case: Case, first_stage: Floats | None = None) -> Case:
    """Return the plant ``case`` with the smallest filter that keeps within its loading limits.

    The second stage's BOD load depends on ``first_stage``, the first stage's efficiency. If that
    is None, a limit on organic loading sizes the first stage only.
    """
    area = case.area_for_hydraulic_loading
    volume: PerStage = ()
    if case.allowed_organic_loading:
        assert case.flow is not None
        assert case.bod is not None
        load = geometry.bod_load(case.flow, case.bod)
        loads = [load] if first_stage is None else [load, load * (1 - first_stage)]
        volume = tuple(map(np.divide, loads, case.allowed_organic_loading))
    if case.depth and area and volume:
        volume, area = tuple(map(np.maximum, volume, map(np.multiply, area, case.depth))), ()
    depth, area, volume = dimensions(case.depth, area, volume)
    return replace(case, depth=depth, area=area, volume=volume)


def _for_effluent(name: str, case: Case) -> Sized:
    if not METHODS[name].sizes:
        raise InputError("it does not depend on the volume, so it sizes nothing: use `rate`")
    predicted_removal.check_inputs(name, case, to_be_found="volume")
    if case.split == "optimum" and name not in BAKERS_THREE:
        raise InputError(
            "only Baker's three have an optimum: give the first-stage efficiency, or an equal split"
        )
    assert case.removed is not None
    refuse(case.removed == 1, "no filter removes all of the BOD")
    _refuse_too_cold(name, case, case.removed)
    with np.errstate(all="ignore"):
        efficiencies, volume = _stages(name, case, case.removed)
    refuse(~np.isfinite(np.sum(volume, axis=0)), "the formula gives no volume for this efficiency")
    _, area, _ = dimensions(case.depth, (), volume)
    return replace(case, area=area, volume=volume, sized_by_formula=True), efficiencies


def _refuse_too_cold(name: str, case: Case, removed: Floats) -> None:
    """Raise if the water is too cold for a filter of any size to remove the share ``removed``.

    Howland's temperature correction caps the BOD removal in the formulas that use it.
    """
    factor = most = np.minimum(predicted_removal.howland_factor(name, case), 1)
    if case.stages == 2 and case.temperature_by == "stage":
        first = factor if case.first_stage is None else case.first_stage
        most = np.where(first <= factor, predicted_removal.overall((first, factor)), np.nan)
        refuse(
            np.isnan(most),
            "at {:.3g} C, Howland's correction lets no stage remove more than {:.1%}",
            case.temperature,
            factor,
        )
    refuse(
        (most < 1) & (removed >= most * (1 - 1e-12)),
        "at {:.3g} C, Howland's correction lets no volume remove more than {:.1%}, "
        "and {:.1%} is needed",
        case.temperature,
        most,
        removed,
    )


def _stages(name: str, case: Case, removed: Floats) -> tuple[PerStage, PerStage]:
    """Split the BOD share ``removed`` between the stages; return their efficiencies and volumes."""
    by_stage = case.temperature_by == "stage" and METHODS[name].temperature == "howland"
    if case.split == "optimum" and not by_stage:
        return _optimum(name, case)
    volumes = partial(_volumes, name, case, constants_for(name, case), removed)
    # The first stage must leave the second no more than the cold lets it remove.
    factor = predicted_removal.howland_factor(name, case) if by_stage else case.filled(1.0)
    most = np.minimum(factor, 1)
    low, high = np.maximum(1 - (1 - removed) / (1 - most), 0), np.minimum(removed, most)
    if case.split == "optimum":
        first: Floats | None = splits.least_total(volumes, low, high)
    elif case.split == "equal-volume":
        first = splits.equal_volumes(volumes, low, high)
        refuse(
            np.isnan(first),
            "by this formula, no two stages of equal volume give just this effluent",
        )
    elif case.split == "equal-efficiency":
        first = 1 - np.sqrt(1 - removed)
    else:
        first = case.first_stage
    return predicted_removal.in_stages(removed, first), volumes(first)


def _optimum(name: str, case: Case) -> tuple[PerStage, PerStage]:
    plant: dict[str, Any] = {"flow": case.flow, "bod": case.bod, "effluent": case.effluent}
    best = optimum(
        name,
        **plant,
        recirculation=(case.recirculation[0], case.recirculation[1]),
        depth=(case.depth[0], case.depth[1]),
        temperature=case.temperature,
    )
    return (best.e1, best.e2), (best.v1, best.v2)


def _volumes(
    name: str, case: Case, constants: dict[str, Floats], removed: Floats, first: Floats | None
) -> PerStage:
    """Compute each filter stage's volume by formula ``name``, for the BOD share ``removed``.

    ``first`` is the share that the first stage removes, or None if there is only one stage.
    """
    factor = predicted_removal.howland_factor(name, case)
    if case.temperature_by == "stage":
        at_20 = tuple(each / factor for each in predicted_removal.in_stages(removed, first))
        before_second = first
    else:
        at_20 = predicted_removal.in_stages(
            removed / factor, None if first is None else first / factor
        )
        before_second = at_20[0]
    volumes = []
    for index, efficiency in enumerate(at_20):
        before = before_second if index and before_second is not None else case.filled(0.0)
        possible = np.where(efficiency < 1, np.maximum(efficiency, 0), np.nan)
        bed = predicted_removal.bed(name, case, index, before, constants)
        volumes.append(_volume(METHODS[name], possible, bed))
    return tuple(volumes)


def _volume(method: Method, efficiency: Floats, bed: Bed) -> Any:
    if method.volume:
        return method.volume(efficiency, bed)
    # Every other formula removes more in a larger bed, so bisect the volume's logarithm.
    log_volume, half = np.zeros_like(efficiency), 32.0
    for _ in range(58):
        enough = method.efficiency(np.exp(log_volume), bed) >= efficiency
        log_volume, half = log_volume + np.where(enough, -half, half), half / 2
    reached = np.abs(method.efficiency(np.exp(log_volume), bed) - efficiency) < 1e-9
    return np.where(reached, np.exp(log_volume), np.nan)

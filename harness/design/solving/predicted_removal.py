"""Predict the share of BOD that filters of a given size remove, by one formula."""

import math

import numpy as np

from harness.design.quantities.case import Case, PerStage
from harness.design.quantities.remarks import Floats, refuse
from harness.design.solving.constants import constants_for
from harness.design.solving.methods import METHODS, Bed
from harness.errors import InputError
from harness.layout import series
from pyport.formulas import howland, nrc


def howland_factor(name: str, case: Case) -> Floats:
    """Compute Howland's temperature correction to efficiency; 1 if formula ``name`` has none."""
    if METHODS[name].temperature != "howland":
        return case.filled(1.0)
    return howland.temperature_factor(case.temperature)


def adds_recirculation(name: str, case: Case) -> bool:
    """Whether --recirculation-in-loading changes the hydraulic loading of the formula ``name``."""
    return case.recirculation_in_loading and METHODS[name].recirculation_in_loading is False


def bed(
    name: str, case: Case, index: int, removed_before: Floats, constants: dict[str, Floats]
) -> Bed:
    """Gather the inputs to formula ``name`` for filter stage ``index``. A missing one is NaN."""
    return Bed(
        flow=math.nan if case.flow is None else case.flow,
        bod=math.nan if case.bod is None else case.bod,
        depth=case.depth[index] if case.depth else math.nan,
        recirculation=case.recirculation[index],
        temperature=case.temperature,
        first_stage=removed_before,
        constants=constants,
        stage=index + 1,
        stages=case.stages,
        ratio_in_loading=case.recirculation[index] if adds_recirculation(name, case) else 0.0,
    )


def check_inputs(name: str, case: Case, to_be_found: str = "") -> None:
    """Raise InputError if ``case`` lacks an input of formula ``name``, except ``to_be_found``."""
    method = METHODS[name]
    has = {
        "flow": case.flow is not None and not _needs_true_flow(name, case),
        "bod": case.bod is not None,
        "depth": bool(case.depth),
        "volume": bool(case.volume),
    }
    if missing := [each for each in method.needs if not has[each] and each != to_be_found]:
        raise InputError(f"it needs the {series(missing)}")
    if "saturation" in method.constants.keys() & case.constants and "size" in case.unknown:
        raise InputError("a saturation needs the flow and the BOD")
    if case.stages > method.stages:
        raise InputError("it is for one stage, and has no form for a second stage")
    if not case.intermediate_clarifier and name != "nrc":
        raise InputError("only NRC has a rule for two stages with no clarifier between them")


def _needs_true_flow(name: str, case: Case) -> bool:
    """Whether formula ``name`` needs the plant's real flow, but ``case`` has only a placeholder."""
    if "concentration" in case.unknown:
        return name != "nrc"  # NRC alone works from the load.
    return "size" in case.unknown and name == "galler-gotaas"


def efficiencies(name: str, case: Case) -> PerStage:
    """Predict, by formula ``name``, the share of its influent's BOD that each stage removes.

    If only the first of two stages has a volume, only its efficiency is returned.
    """
    check_inputs(name, case)
    constants, factor = constants_for(name, case), howland_factor(name, case)
    by_stage = case.temperature_by == "stage"
    found: list[Floats] = []
    for index, volume in enumerate(case.volume or (case.filled(math.nan),) * case.stages):
        before = found[0] if found else case.filled(0.0)
        refuse(before == 1, "by this formula, the first stage leaves nothing for the second")
        with np.errstate(all="ignore"):
            removed = METHODS[name].efficiency(volume, bed(name, case, index, before, constants))
        if index == 0 and not case.intermediate_clarifier:
            removed = nrc.FIRST_STAGE_WITHOUT_CLARIFIER
        removed = removed * case.filled(1.0)
        refuse(np.isnan(removed), f"stage {index + 1} is too small to remove BOD by this formula")
        found.append(_corrected(removed, factor, case) if by_stage else removed)
    if by_stage or METHODS[name].temperature != "howland":
        return tuple(found)
    whole_plant = _corrected(overall(tuple(found)), factor, case)
    return in_stages(whole_plant, found[0] * factor if len(found) == 2 else None)


def _corrected(removed: Floats, factor: Floats, case: Case) -> Floats:
    refuse(
        (factor > 1) & (removed * factor >= 1),
        "at {:.3g} C, Howland's correction gives {:.1%}, past 100%",
        case.temperature,
        removed * factor,
    )
    return removed * factor


def overall(stages: PerStage) -> Floats:
    """Combine the stages' efficiencies into the share of BOD that they remove together."""
    return stages[0] if len(stages) == 1 else 1 - (1 - stages[0]) * (1 - stages[1])


def in_stages(removed: Floats, first: Floats | None) -> PerStage:
    """Return each filter stage's efficiency, from the overall fraction of BOD ``removed``.

    ``first`` is the first stage's efficiency, or None if there is only one stage.
    """
    return (removed,) if first is None else (first, 1 - (1 - removed) / (1 - first))

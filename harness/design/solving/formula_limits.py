"""Warn where a plant is outside the range that a formula's source gives, or an input is unused."""

import numpy as np

from harness.design.quantities.case import Case, PerStage
from harness.design.quantities.remarks import Remark, caution
from harness.design.solving import predicted_removal
from harness.design.solving.methods import METHODS
from pyport.formulas import geometry, ten_states

_ECKENFELDER_MOST_BOD = 150
_GALLER_GOTAAS_CELSIUS = 2.3, 32
_NRC_BEST_RECIRCULATION = 8
_PRACTICAL_RECIRCULATION = 5


def cautions(name: str, case: Case, efficiencies: PerStage) -> list[Remark]:
    """List the warnings on using formula ``name`` for a plant: out of range, or inputs unused."""
    found = _range_of_data(name, case) + _unused_inputs(name, case)
    if name == "galler-gotaas":
        found += _recirculation_that_hurts(case, efficiencies)
    if name == "ten-states":
        found += _ten_states_loading(case)
    if case.by_loading and case.removed is not None:
        removed = predicted_removal.overall(efficiencies)
        short = "at this loading it removes {:.1%}, short of the {:.1%} asked for"
        found += caution(removed < case.removed, short, removed, case.removed)
    if case.split == "optimum" and case.volume:
        left_out = np.min(case.volume, axis=0) == 0
        found += caution(left_out, "one stage alone needs less volume than any two")
    return found


def _range_of_data(name: str, case: Case) -> list[Remark]:
    found = []
    if name in ("eckenfelder", "eckenfelder-general") and case.bod is not None:
        found += caution(
            case.bod > _ECKENFELDER_MOST_BOD,
            f"Baker holds it valid below {_ECKENFELDER_MOST_BOD} mg/l of BOD, not {{:g}}",
            case.bod,
        )
    most = np.max(case.recirculation, axis=0)
    past_best = (most > _NRC_BEST_RECIRCULATION) & (name == "nrc")
    found += caution(
        past_best,
        f"past a recirculation of {_NRC_BEST_RECIRCULATION}, more of it needs more volume",
    )
    if METHODS[name].volume:
        found += caution(
            (most > _PRACTICAL_RECIRCULATION) & ~past_best,
            f"Baker puts the practical limit of recirculation at {_PRACTICAL_RECIRCULATION}",
        )
    if name == "galler-gotaas":
        coldest, warmest = _GALLER_GOTAAS_CELSIUS
        found += caution(
            (case.temperature < coldest) | (case.temperature > warmest),
            f"its data ran from {coldest} to {warmest} C, not {{:.3g}} C",
            case.temperature,
        )
    return found


def _recirculation_that_hurts(case: Case, efficiencies: PerStage) -> list[Remark]:
    found = []
    for index, removed in enumerate(efficiencies):
        ratio, left = case.recirculation[index], 1 - removed
        volume_rises_with_ratio = 1.19 * left * (1 + ratio) > 0.78 * (1 + ratio * left)
        found += caution(
            (ratio > 0) & (removed > 0) & volume_rises_with_ratio,
            f"at stage {index + 1}'s {{:.0%}}, more recirculation needs more volume, "
            "where Baker holds the formula invalid",
            removed,
        )
    return found


def _unused_inputs(name: str, case: Case) -> list[Remark]:
    method, found = METHODS[name], []
    if case.recirculation_in_loading and method.recirculation_in_loading is None:
        found += caution(True, "it takes no recirculation-in-loading, which was left out")
    if not method.recirculates and not predicted_removal.adds_recirculation(name, case):
        recirculated = np.max(case.recirculation, axis=0) > 0
        found += caution(recirculated, "it has no term for recirculation, which was left out")
    if method.temperature is None:
        not_20 = abs(case.temperature - 20) > 1e-6
        found += caution(not_20, "it has no term for temperature, which was left out")
    for constant in case.constants:
        unused = constant not in method.constants
        found += caution(unused, f"it has no constant {constant}, which was left out")
    unused = bool(case.k_units) and not method.k_units
    return found + caution(unused, "it has no rate constant, so k-units was left out")


def _ten_states_loading(case: Case) -> list[Remark]:
    if case.flow is None or case.bod is None or not case.volume:
        return caution(
            True, "its loading limit is unchecked without the flow, the BOD and the volume"
        )
    loading = geometry.organic_loading(case.flow, case.bod, case.volume[0])
    times = loading / ten_states.MAX_ORGANIC_LOADING
    return caution(
        times >= 1,
        "the organic loading, without recirculated BOD, is {:.1f} times its limit "
        "(inferred: 1.2 kg/d/m3)",
        times,
    )

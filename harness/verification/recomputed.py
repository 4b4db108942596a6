"""Recompute from the design formulas the published figures that no 1967 program prints.

Each function takes the inputs that a publication gives for one group of figures, and returns those
figures in the order in which they were printed.
"""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from harness.slopes import LineSums, t_between
from harness.verification.volumes import (
    CURVE,
    ECKENFELDER,
    FORMULAS,
    GALLER_GOTAAS,
    NRC,
    crossovers,
    volume,
)
from pyport.formulas import exponential, geometry, howland, nrc

Given = dict[str, Any]
ByFormula = dict[str, Iterable[Any]]


def _single_stage_example(formula: str, given: Given) -> list[float]:
    """Recompute a worked example of one filter: its volumes in cu ft, then correction factors.

    ``given`` has the example's inputs. The volumes are those that the example reads from a chart.
    Each factor is the ratio by which one input, changed from the chart's value, scales the volume.
    """
    efficiency, chosen = given["efficiency"], given["recirculation"]
    on_chart = volume(formula, efficiency, recirculation=given["charted"])
    base = volume(formula, efficiency, recirculation=chosen)
    factors = (
        volume(formula, efficiency, recirculation=chosen, **{name: given[name]}) / base
        for name in given.get("factors", [])
    )
    return [*1000 * on_chart, *map(float, factors)]


def _examples_compared(given: Given) -> ByFormula:
    by_nrc, by_eckenfelder, by_galler_gotaas = (volume(each, **given) for each in FORMULAS)
    return {
        ECKENFELDER: [100 * by_eckenfelder / by_nrc],
        GALLER_GOTAAS: [by_galler_gotaas / by_nrc, by_galler_gotaas / by_eckenfelder],
    }


def _two_stages_compared(given: Given) -> ByFormula:
    first = {each: volume(each, **given) for each in FORMULAS}
    second = {each: volume(each, first_stage=given["efficiency"], **given) for each in FORMULAS}
    total = {each: first[each] + second[each] for each in FORMULAS}
    return {
        NRC: [second[NRC] / first[NRC]],
        ECKENFELDER: [total[ECKENFELDER] / total[NRC]],
        GALLER_GOTAAS: [
            second[GALLER_GOTAAS] / first[GALLER_GOTAAS],
            *(100 * total[GALLER_GOTAAS] / total[each] for each in (NRC, ECKENFELDER)),
        ],
    }


def _percents(efficiencies: list[float]) -> list[float]:
    return [100 * each for each in efficiencies]


def _figure_18(given: Given) -> ByFormula:
    def curve(ratio: float) -> ArrayLike:
        return volume(GALLER_GOTAAS, CURVE, **(given | {"recirculation": ratio}))

    ratios = given["recirculation"]
    return {GALLER_GOTAAS: _percents([crossovers(curve(it), curve(it - 1))[0] for it in ratios])}


def _figure_23(given: Given) -> ByFormula:
    found = []
    for depth in given["depth"]:
        *rivals, curve = (volume(each, CURVE, **(given | {"depth": depth})) for each in FORMULAS)
        found.append(crossovers(curve, np.maximum(*rivals))[-1])
    return {GALLER_GOTAAS: _percents(found)}


def _against_eckenfelder(given: Given) -> list[float]:
    return _percents(
        crossovers(*(volume(it, CURVE, **given) for it in (GALLER_GOTAAS, ECKENFELDER)))
    )


def _rated_by_nrc(given: Given) -> tuple[float, float, float]:
    """Compute the BOD entering a two-stage plant's filters, and each stage's NRC efficiency."""
    bod = given["bod"] * (1 - given["primary"])
    plant = {"flow": given["flow"], "bod": bod, "recirculation": given["recirculation"]}
    first = float(nrc.efficiency(given["volume"][0], **plant))
    return bod, first, float(nrc.efficiency(given["volume"][1], first_stage=first, **plant))


def _archer_robinson_own(given: Given) -> ByFormula:
    _, first, second = _rated_by_nrc(given)
    return {NRC: [100 * (1 - (1 - first) * (1 - second))]}


def _plant_as_designed(given: Given) -> ByFormula:
    bod, first, second = _rated_by_nrc(given)
    flow, volumes, left = given["flow"], given["volume"], (1 - first) * (1 - second)
    organic = geometry.organic_loading(flow, [bod, bod * (1 - first)], volumes)
    return {
        "loadings": [*organic, *geometry.hydraulic_loading(flow, volumes, given["depth"])],
        NRC: [*_percents([first, second, 1 - left]), bod * left],
    }


def _plant_in_service(given: Given) -> ByFormula:
    first, second = given["efficiency"]
    left, bod = (1 - first) * (1 - second), given["bod"] * (1 - given["primary"])
    return {"plant": [bod, 100 * (1 - left), bod * left, given["volume"][1] / given["volume"][0]]}


def _beside_table_iii(given: Given) -> ByFormula:
    built = given["actual"]
    return {
        NRC: [np.divide(*given["nrc"])],
        ECKENFELDER: [np.divide(*given["eckenfelder"]), 100 * given["single_stage"] / built],
        GALLER_GOTAAS: [100 * given["galler_gotaas"] / built],
    }


def _actual_plant(given: Given) -> ByFormula:
    flow, bod, volumes = given["flow"], given["bod"], given["volume"]
    strengths = [bod, bod * (1 - given["first_stage"]), bod]
    organic = geometry.organic_loading(flow, strengths, [*volumes, sum(volumes)])
    return {"loadings": [*organic, *geometry.hydraulic_loading(flow, volumes, given["depth"])]}


def _lecture(given: Given) -> ByFormula:
    applied = howland.applied_bod(given["bod"], given["effluent"], given["recirculation"])
    removed = 1 - given["effluent"] / applied
    k = exponential.rate_constant(removed, given["depth"], given["loading"], n=given["n"])
    return {"eckenfelder-plastic": [applied, k]}


def _fry_example(given: Given) -> ByFormula:
    first, second = (LineSums(**{name: sums[i] for name, sums in given.items()}) for i in (0, 1))
    t, _ = t_between(first, second)
    return {"t-test": [first.slope, second.slope, first.residual, second.residual, t]}


def _fry_tables(given: Given) -> ByFormula:
    found: ByFormula = {}
    if "k" in given:
        found["schulze"] = 100 * exponential.schulze(given["depth"], given["loading"], k=given["k"])
    if "organic" in given:
        # One unit of volume, under a flow and BOD that make Fry's loading.
        bod = np.divide(given["organic"], geometry.POUNDS_PER_MGD_MG_L)
        ratio = given.get("recirculation", 0)
        found["nrc"] = 100 * nrc.efficiency(1, flow=1, bod=bod, recirculation=ratio)
    return found


def _army_example(given: Given) -> ByFormula:
    plant = {name: given[name] for name in ("flow", "bod", "recirculation")}
    needed = nrc.volume(given["efficiency"], coefficient=nrc.COEFFICIENTS["lb/d, acre-ft"], **plant)
    diameter = geometry.diameter(needed, given["depth"], given["filters"])
    return {"nrc": [needed / geometry.ACRE, diameter]}


def _kanpur_quiz(given: Given) -> ByFormula:
    constants = {name: given[name] for name in ("k", "n", "recirculation")}
    loading = given["flow"] / given["area"]
    removed = exponential.eckenfelder_plastic(given["depth"], loading, **constants)
    return {"eckenfelder-plastic": [100 * removed]}


RECOMPUTED: dict[str, Callable[[Given], ByFormula]] = {
    "two-stage-examples": lambda given: {"nrc": [1000 * nrc.volume(**given)]},
    "example-i": lambda given: {NRC: _single_stage_example(NRC, given)},
    "example-ii": lambda given: {ECKENFELDER: _single_stage_example(ECKENFELDER, given)},
    "example-iii": lambda given: {GALLER_GOTAAS: _single_stage_example(GALLER_GOTAAS, given)},
    "examples-compared": _examples_compared,
    "two-stages-compared": _two_stages_compared,
    "figure-18": _figure_18,
    "figure-23": _figure_23,
    "figure-26": lambda given: {GALLER_GOTAAS: _against_eckenfelder(given)[-1:]},
    "figure-27": lambda given: {GALLER_GOTAAS: _against_eckenfelder(given)},
    "archer-robinson-own": _archer_robinson_own,
    "plant-as-designed": _plant_as_designed,
    "plant-in-service": _plant_in_service,
    "beside-table-iii": _beside_table_iii,
    "actual-plant": _actual_plant,
    "lecture": _lecture,
    "fry-example": _fry_example,
    "fry-viii": _fry_tables,
    "fry-ix": _fry_tables,
    "fry-x": _fry_tables,
    "army-example": _army_example,
    "kanpur-quiz": _kanpur_quiz,
}

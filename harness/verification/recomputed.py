"""The figures outside the three tables that no 1967 program prints, by today's formulas.

Each function takes a section's stated conditions, and gives its figures in printed order.
"""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from harness.design.slopes import Line, t_between
from pyport.formulas import eckenfelder, exponential, galler_gotaas, geometry, howland, nrc

Given = dict[str, Any]
Figures = dict[str, Iterable[Any]]

_EFFICIENCIES = np.linspace(0.05, 0.99, 9401)


def _crossovers(first: ArrayLike, second: ArrayLike) -> list[float]:
    """The efficiencies, in percent, at which two curves of volume change places."""
    above = np.greater(first, second)
    return [100 * each for each in _EFFICIENCIES[1:][above[1:] != above[:-1]]]


def _figure_18(given: Given) -> Figures:
    def curve(ratio: float) -> ArrayLike:
        return galler_gotaas.volume(_EFFICIENCIES, **(given | {"recirculation": ratio}))

    ratios = given["recirculation"]
    return {"galler-gotaas": [_crossovers(curve(each), curve(each - 1))[0] for each in ratios]}


def _figure_23(given: Given) -> Figures:
    flow, bod = given["flow"], given["bod"]
    found = []
    for depth in given["depth"]:
        rivals = np.maximum(
            nrc.volume(_EFFICIENCIES, flow=flow, bod=bod),
            eckenfelder.volume(_EFFICIENCIES, flow=flow, depth=depth),
        )
        curve = galler_gotaas.volume(_EFFICIENCIES, flow=flow, bod=bod, depth=depth)
        found.append(_crossovers(curve, rivals)[-1])
    return {"galler-gotaas": found}


def _figure_27(given: Given) -> Figures:
    without_bod = {name: value for name, value in given.items() if name != "bod"}
    rival = eckenfelder.volume(_EFFICIENCIES, **without_bod)
    return {"galler-gotaas": _crossovers(galler_gotaas.volume(_EFFICIENCIES, **given), rival)}


def _actual_plant(given: Given) -> Figures:
    flow, bod, volumes = given["flow"], given["bod"], given["volume"]
    strengths = [bod, bod * (1 - given["first_stage"]), bod]
    organic = geometry.organic_loading(flow, strengths, [*volumes, sum(volumes)])
    return {"loadings": [*organic, *geometry.hydraulic_loading(flow, volumes, given["depth"])]}


def _lecture(given: Given) -> Figures:
    applied = howland.applied_bod(given["bod"], given["effluent"], given["recirculation"])
    removed = 1 - given["effluent"] / applied
    k = exponential.rate_constant(removed, given["depth"], given["loading"], n=given["n"])
    return {"eckenfelder-plastic": [applied, k]}


def _fry_example(given: Given) -> Figures:
    first, second = (Line(**{name: sums[i] for name, sums in given.items()}) for i in (0, 1))
    t, _ = t_between(first, second)
    return {"t-test": [first.slope, second.slope, first.residual, second.residual, t]}


def _fry_tables(given: Given) -> Figures:
    found: Figures = {}
    if "k" in given:
        found["schulze"] = 100 * exponential.schulze(given["depth"], given["loading"], k=given["k"])
    if "organic" in given:
        # One unit of volume, under a flow and BOD that make Fry's loading.
        bod = np.divide(given["organic"], geometry.POUNDS_PER_MGD_MG_L)
        ratio = given.get("recirculation", 0)
        found["nrc"] = 100 * nrc.efficiency(1, flow=1, bod=bod, recirculation=ratio)
    return found


def _army_example(given: Given) -> Figures:
    plant = {name: given[name] for name in ("flow", "bod", "recirculation")}
    volume = nrc.volume(given["efficiency"], coefficient=nrc.COEFFICIENTS["lb/d, acre-ft"], **plant)
    diameter = geometry.diameter(volume, given["depth"], given["filters"])
    return {"nrc": [volume / geometry.ACRE, diameter]}


def _kanpur_quiz(given: Given) -> Figures:
    constants = {name: given[name] for name in ("k", "n", "recirculation")}
    loading = given["flow"] / given["area"]
    removed = exponential.eckenfelder_plastic(given["depth"], loading, **constants)
    return {"eckenfelder-plastic": [100 * removed]}


RECOMPUTED: dict[str, Callable[[Given], Figures]] = {
    "two-stage-examples": lambda given: {"nrc": [1000 * nrc.volume(**given)]},
    "figure-18": _figure_18,
    "figure-23": _figure_23,
    "figure-27": _figure_27,
    "actual-plant": _actual_plant,
    "lecture": _lecture,
    "fry-example": _fry_example,
    "fry-viii": _fry_tables,
    "fry-ix": _fry_tables,
    "fry-x": _fry_tables,
    "army-example": _army_example,
    "kanpur-quiz": _kanpur_quiz,
}

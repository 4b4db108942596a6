"""The three formulas under one signature, with the conditions of Baker's charts as defaults."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyport.formulas import Optimum, eckenfelder, galler_gotaas, howland, nrc, optimum

NRC, ECKENFELDER, GALLER_GOTAAS = FORMULAS = "nrc", "eckenfelder", "galler-gotaas"
CURVE = np.linspace(0.05, 0.99, 9401)  # The efficiencies along which curves are compared.

Numbers = NDArray[np.float64]


def volume(
    formula: str,
    efficiency: ArrayLike,
    *,
    flow: float = 1,
    bod: float = 100,
    depth: float = 6,
    recirculation: ArrayLike = 0,
    temperature: float = 20,
    first_stage: ArrayLike = 0,
) -> Numbers:
    """One stage's volume, in 1000 cu ft. NRC and Eckenfelder take Howland's correction."""
    if formula == GALLER_GOTAAS:
        return galler_gotaas.volume(
            efficiency,
            flow=flow,
            bod=bod,
            depth=depth,
            recirculation=recirculation,
            temperature=temperature,
            first_stage=first_stage,
        )
    at_20 = np.divide(efficiency, howland.temperature_factor(temperature))
    if formula == NRC:
        return nrc.volume(
            at_20, flow=flow, bod=bod, recirculation=recirculation, first_stage=first_stage
        )
    return eckenfelder.volume(
        at_20, flow=flow, depth=depth, recirculation=recirculation, first_stage=first_stage
    )


def crossovers(first: ArrayLike, second: ArrayLike) -> list[float]:
    """The efficiencies at which two volumes, worked out along ``CURVE``, change places."""
    above = np.greater(first, second)
    return [float(each) for each in CURVE[1:][above[1:] != above[:-1]]]


TABLE_I_BOD = 140  # What enters the filters: 200 mg/l, less 30% in primary settling.
TABLE_I_EFFICIENCY = 1 - 15 / TABLE_I_BOD  # They bring it down to 15 mg/l.


def best_stages(formula: str, efficiency: float, recirculation: float) -> Optimum:
    """The true optimum for Table I's plant, at another efficiency or recirculation."""
    effluent = TABLE_I_BOD * (1 - efficiency)
    return optimum(formula, flow=1, bod=TABLE_I_BOD, effluent=effluent, recirculation=recirculation)


def extra_volume(formula: str, efficiency: float, recirculation: float, ratio: float) -> float:
    """The share by which stages built in ``ratio`` to each other exceed the best total."""
    first = np.linspace(0, efficiency, 10_001)[1:-1]
    second = 1 - (1 - efficiency) / (1 - first)
    v1 = volume(formula, first, bod=TABLE_I_BOD, recirculation=recirculation)
    v2 = volume(formula, second, bod=TABLE_I_BOD, recirculation=recirculation, first_stage=first)
    # Stages larger than they need be still do the job, so take the least that cover both.
    second_stage = np.maximum(v1 / ratio, v2)
    total = (1 + ratio) * second_stage.min()
    return float(total / best_stages(formula, efficiency, recirculation).total - 1)

"""Call the three formulas by one signature, with the conditions of Baker's charts as defaults."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyport.formulas import eckenfelder, galler_gotaas, howland, nrc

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
    """Compute the volume of one filter stage by ``formula``, in 1000 cu ft.

    The NRC and Eckenfelder formulas are corrected for temperature by Howland's factor.
    """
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
    """Find the efficiencies where two volume curves cross. Both are sampled along ``CURVE``."""
    above = np.greater(first, second)
    return [float(each) for each in CURVE[1:][above[1:] != above[:-1]]]

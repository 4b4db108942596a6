"""Find the best two stages for Table I's plant: the true optimum, and that of Baker's search."""

import numpy as np

from harness.decks.punch import punch
from harness.programs import SEARCH_FORMULAS
from harness.running.run import run
from harness.verification.volumes import volume
from pyport.formulas import Optimum, optimum

TABLE_I_BOD = 140  # What enters the filters: 200 mg/l, less 30% in primary settling.
TABLE_I_EFFICIENCY = 1 - 15 / TABLE_I_BOD  # The filters bring it down to 15 mg/l.

_TABLE_I = {"BODR": 200, "P1F": 0.3, "BODE": 15, "Q": 1, "R1": 1, "R2": 1, "D1": 6, "D2": 6}
# The settings of the search on our decks for his tables. He states none.
_SEARCH = {"P2F": 0.5, "DP2F": 0.01, "NP2F": 40, "DBODE": 0, "NBODE": 1}


def best_stages(formula: str, efficiency: float, recirculation: float) -> Optimum:
    """Find the two filter stages of least total volume for the plant in Baker's Table I."""
    effluent = TABLE_I_BOD * (1 - efficiency)
    return optimum(formula, flow=1, bod=TABLE_I_BOD, effluent=effluent, recirculation=recirculation)


def searched_stages(formula: str, **changes: float) -> dict[str, float]:
    """Run Program III, IV or V on Table I's plant, with ``changes`` to its inputs."""
    (number,) = (number for number, each in SEARCH_FORMULAS.items() if each == formula)
    return run(number, punch(number, _TABLE_I | _SEARCH | changes)).data_sets[0].results[0]


def extra_volume(formula: str, efficiency: float, recirculation: float, ratio: float) -> float:
    """Compute the share of extra volume, over the optimum, of two filters sized ``ratio``:1."""
    first = np.linspace(0, efficiency, 10_001)[1:-1]
    second = 1 - (1 - efficiency) / (1 - first)
    v1 = volume(formula, first, bod=TABLE_I_BOD, recirculation=recirculation)
    v2 = volume(formula, second, bod=TABLE_I_BOD, recirculation=recirculation, first_stage=first)
    # Neither stage may be oversized: a larger first stage retards the second one more.
    gap, totals = v1 - ratio * v2, v1 + v2
    at = np.flatnonzero(np.diff(gap > 0))
    between = gap[at] / (gap[at] - gap[at + 1])
    total = np.min(totals[at] + between * np.diff(totals)[at], initial=np.inf)
    return float(total / best_stages(formula, efficiency, recirculation).total - 1)

"""One design: its stages, and how each stands against the standards."""

import math
from dataclasses import dataclass

from harness.design import criteria, sizing
from harness.design.inputs import Case
from harness.errors import InputError


@dataclass(frozen=True)
class Stage:
    """A stage that is best left out has no volume, no loadings and no standings."""

    efficiency: float
    volume: float
    area: float
    diameter: float
    organic_loading: float
    hydraulic_loading: float
    depth: float
    recirculation: float

    @property
    def standings(self) -> dict[str, criteria.Standing]:
        loadings = self.hydraulic_loading, self.organic_loading
        return criteria.standings(*loadings, self.depth, self.recirculation) if self.volume else {}

    @property
    def ventilation(self) -> criteria.Ventilation:
        return criteria.army_ventilation(self.area, self.diameter)


@dataclass(frozen=True)
class Design:
    formula: str
    stages: list[Stage]
    warnings: list[str]

    @property
    def total_volume(self) -> float:
        return sum(each.volume for each in self.stages)


def design(name: str, case: Case) -> Design:
    """Size a case that ``sizing.complete`` has passed."""
    sizing.check(name, case)
    sizes = vars(sizing.size(name, [case]))
    stages = [
        Stage(
            **{key: float(values[index, 0]) for key, values in sizes.items()},
            depth=case.depth[index],
            recirculation=case.recirculation[index],
        )
        for index in range(case.stages)
    ]
    if any(math.isnan(each.volume) for each in stages):
        raise InputError(sizing.NO_VOLUME)
    return Design(name, stages, sizing.remarks(name, case, [each.efficiency for each in stages]))

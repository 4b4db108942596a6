"""Choose round ends and round ticks for an axis."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib.ticker import MaxNLocator

from harness.book.charts.plot import Axis, Values


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    logarithmic: bool

    @classmethod
    def around(cls, values: Values, quantity: Axis) -> "Scale":
        """Make an axis range that covers ``values``, and begins and ends on round numbers."""
        least, most = np.clip([values.min(), values.max()], *quantity.widest)
        if quantity.logarithmic:
            low, high = math.floor(math.log10(least)), math.ceil(math.log10(most))
            return cls(10.0**low, 10.0**high, logarithmic=True)
        ticks = _linear_ticks(0 if quantity.from_zero else least, most)
        return cls(ticks[0], ticks[-1], logarithmic=False)

    def ticks(self, per_unit: float = 1.0) -> list[float]:
        """List round tick values for the axis, in another unit if ``per_unit`` converts to one.

        >>> Scale(0, 20, logarithmic=False).ticks(per_unit=0.3048)
        [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0]
        """
        low, high = self.low * per_unit, self.high * per_unit
        ticks = _logarithmic_ticks(low, high) if self.logarithmic else _linear_ticks(low, high)
        return [tick for tick in ticks if low * (1 - 1e-9) <= tick <= high * (1 + 1e-9)]

    def fine_rules(self) -> list[float]:
        """List the minor grid lines of a logarithmic axis, which help to read values off."""
        powers = range(round(math.log10(self.low)), round(math.log10(self.high)))
        return [multiple * 10.0**power for power in powers for multiple in range(2, 10)]


def _linear_ticks(low: float, high: float) -> list[float]:
    locator = MaxNLocator(nbins=7, steps=[1, 2, 5, 10])
    return [float(tick) for tick in locator.tick_values(low, high)]


def _logarithmic_ticks(low: float, high: float) -> list[float]:
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    multiples = (1, 2, 5) if high / low < 500 else (1,)
    return [multiple * 10.0**power for power in powers for multiple in multiples]

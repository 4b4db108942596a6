"""The data classes that describe a chart: its two axes, and its curves."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]


@dataclass(frozen=True)
class Axis:
    """One axis of a chart: the quantity's labels, its SI conversion, and the kind of scale."""

    column: str  # Its heading in the CSV file. Users' scripts rely on it.
    label: str  # The same in full words, for the picture.
    si_label: str = ""  # For the SI scale on the opposite edge, where the unit is not SI.
    si_per_unit: float = 1.0
    logarithmic: bool = False
    from_zero: bool = True  # For a linear scale.
    widest: tuple[float, float] = (0, np.inf)  # A curve that goes further runs off the picture.

    @property
    def description(self) -> str:
        scale = ", on a logarithmic scale" if self.logarithmic else ""
        return self.label[0].lower() + self.label[1:] + scale


@dataclass(frozen=True)
class Curve:
    """One line on a chart: a series of inputs, and the result for each of them."""

    name: str  # In the CSV file. Users' scripts rely on it.
    label: str  # In the picture's key.
    inputs: Values
    results: Values
    dots: tuple[int, ...] = ()  # The points to mark, such as a minimum, by their index.
    formula: str = ""  # Given where the curve is to have its formula's own colour.


@dataclass(frozen=True)
class Plot:
    """A chart's axes and curves. ``input`` is the x axis, or the y axis if ``result_across``."""

    input: Axis
    result: Axis
    curves: tuple[Curve, ...]
    conditions: str
    result_across: bool = False
    key_title: str = ""

    @property
    def across(self) -> Axis:
        return self.result if self.result_across else self.input

    @property
    def up(self) -> Axis:
        return self.input if self.result_across else self.result

    def across_and_up(self, curve: Curve) -> tuple[Values, Values]:
        if self.result_across:
            return curve.results, curve.inputs
        return curve.inputs, curve.results

    @property
    def has_key(self) -> bool:
        return len(self.curves) > 1

    @property
    def size(self) -> tuple[int, int]:
        """Return the picture's width and height in hundredths of an inch, legend included."""
        return 460, 460 if self.has_key else 380

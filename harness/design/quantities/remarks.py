"""Errors and warnings that apply to only some of the plants in an array.

The calculator works on arrays: ``design`` gives it one plant, and ``batch`` thousands. So a
check marks the plants that fail, and each of those gets a message with its own numbers.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.errors import InputError

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Remark:
    """A message about the plants flagged in the boolean array ``where``.

    ``template`` is filled in for each plant with that plant's values from the arrays ``figures``.
    """

    where: Any
    template: str
    figures: tuple[Floats, ...] = ()

    def texts(self, count: int) -> dict[int, str]:
        """Return {index: message} for the plants, out of ``count``, that this remark applies to."""
        places = np.flatnonzero(np.broadcast_to(self.where, count))
        if not self.figures:
            return dict.fromkeys(places.tolist(), self.template)
        figures = (each[places].tolist() for each in self.figures)
        return dict(zip(places.tolist(), map(self.template.format, *figures), strict=True))


class RefusedCasesError(InputError):
    """Some plants in an array cannot be computed. ``remark`` says which, and why."""

    def __init__(self, remark: Remark) -> None:
        super().__init__(remark)  # Unpickling calls the class with this again.
        self.remark = remark

    def __str__(self) -> str:
        return next(iter(self.remark.texts(np.size(self.remark.where)).values()))


def refuse(where: Any, template: str, *figures: Floats) -> None:
    """Raise RefusedCasesError for the plants that the boolean mask ``where`` selects, if any.

    The error's message is ``template``, filled in from the arrays ``figures``.
    """
    if np.any(where):
        raise RefusedCasesError(Remark(where, template, figures))


def caution(where: Any, template: str, *figures: NDArray[Any]) -> list[Remark]:
    """Return [a warning] for the plants flagged in the boolean array ``where``; [] if none is."""
    return [Remark(where, template, figures)] if np.any(where) else []


def messages(remarks: list[Remark]) -> list[str]:
    """Format warnings as plain strings, where the calculation is for a single treatment plant."""
    return [text for remark in remarks for text in remark.texts(1).values()]

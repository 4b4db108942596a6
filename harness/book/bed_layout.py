"""Choose a scale for the site's drawings of filter beds, and give each bed its place.

Lengths on the page are in the SVG's own units, and a scale is in those units per foot.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from harness.book.beds import Bed, Picture

WIDTH = 440
_GAP = 8
_WIDEST_LABEL = 120
_LARGEST_SCALE = 4.0  # A larger one would leave no room for the car.
_LONGEST_BAR, _LONGEST_LANDMARK = 110, 66


class Landmark(NamedTuple):
    """A familiar object, such as a car, drawn beside filter beds to show scale. Sized in feet."""

    name: str
    length: float
    width: float


_LANDMARKS = (
    Landmark("football pitch", 344.5, 223.1),  # 105 m by 68 m.
    Landmark("tennis court", 78, 36),
    Landmark("car", 15, 6),
)


class LastRun(NamedTuple):
    """The scale and bed diameters last drawn on a page, so the next drawing can outline them."""

    scale: float
    diameters: Sequence[float]


@dataclass(frozen=True)
class Scene:
    """Successive drawings of filter beds that share a scale, so a bed is seen to grow or shrink.

    Each bed stands between two of the x coordinates ``edges``. ``tallest`` is the drawn height of
    the largest bed. ``outlines`` has the previous run's diameters, to outline in the last drawing.
    """

    pictures: list[Picture]
    scale: float
    edges: list[float]
    tallest: float
    outlines: Sequence[float] = ()

    @property
    def centres(self) -> list[float]:
        return [(left + right) / 2 for left, right in pairwise(self.edges)]

    @property
    def as_last_run(self) -> LastRun:
        return LastRun(self.scale, [bed.diameter for bed in _beds(self.pictures[-1])])

    @property
    def room(self) -> int:
        return _room(self.pictures[0])

    @property
    def bar_feet(self) -> int:
        """Choose the length of the scale bar: the largest round number of feet that fits."""
        length, factors = 10, [2, 2.5, 2]  # 10, 20, 50, 100 and so on.
        while length * factors[0] * self.scale <= _LONGEST_BAR:
            length, factors = round(length * factors[0]), [*factors[1:], factors[0]]
        return length

    @property
    def landmark(self) -> Landmark:
        return next(it for it in _LANDMARKS if it.length * self.scale <= _LONGEST_LANDMARK)


def _room(picture: Picture) -> int:
    """Return the SVG height allowed for a drawing of filter beds: less if it shows a search."""
    return 116 if picture.groups[0].labels else 170


def _beds(picture: Picture) -> list[Bed]:
    return [bed for group in picture.groups for bed in group.beds]


def scenes(pictures: list[Picture], last_run: LastRun | None = None) -> list[Scene]:
    """Scale and lay out a run's drawings of filter beds, in groups that share a scale.

    The last group stays near the scale of ``last_run``, the page's previous run, if there is one.
    """
    if not pictures:  # The cards ran out before the program had sized anything.
        return []
    *earlier, final = (list(run) for _, run in groupby(pictures, lambda it: len(_beds(it))))
    count = len(_beds(final[-1]))
    outlines = last_run.diameters if last_run and len(last_run.diameters) == count else ()
    largest = _largest_scale(final, outlines)
    if last_run:
        scale = min(max(last_run.scale, largest / 3), largest)
    else:
        # Room to grow. Program I's three beds have enough for the lesson to double the flow.
        scale = largest / (1.45 if count == 3 else 1.05)
    return [
        *(_scene(each, min(scale, _largest_scale(each))) for each in earlier),
        _scene(final, scale, outlines),
    ]


def _widest(pictures: list[Picture], outlines: Sequence[float]) -> list[float]:
    """Find each filter bed's largest diameter in ``pictures`` and the earlier ``outlines``."""
    rows = [[bed.diameter for bed in _beds(picture)] for picture in pictures]
    return [max(column) for column in zip(*rows, *filter(None, [outlines]), strict=True)]


def _slots(diameters: list[float], scale: float) -> list[float]:
    """Return the width to reserve for each bed: its diameter, or its label if that is wider."""
    label = min(_WIDEST_LABEL, 0.9 * WIDTH / len(diameters) - _GAP)
    return [max(each * scale, label) + _GAP for each in diameters]


def _largest_scale(pictures: list[Picture], outlines: Sequence[float] = ()) -> float:
    diameters = _widest(pictures, outlines)
    deepest = max(bed.depth for picture in pictures for bed in _beds(picture))
    room = _room(pictures[0])
    scale = room / max(max(diameters) + deepest, room / _LARGEST_SCALE)
    while sum(_slots(diameters, scale)) > WIDTH:
        scale *= 0.99
    return scale


def _scene(pictures: list[Picture], scale: float, outlines: Sequence[float] = ()) -> Scene:
    diameters = _widest(pictures, outlines)
    slots = _slots(diameters, scale)
    slots = [each + (WIDTH - sum(slots)) / len(slots) for each in slots]
    return Scene(pictures, scale, [0, *accumulate(slots)], max(diameters) * scale, outlines)

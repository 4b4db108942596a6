"""Choose the ranges of the sliders with which a reader changes a program's inputs on the site."""

import math

from harness.book.content import notes
from harness.book.deck_page import DeckPage


def sliders(deck: DeckPage) -> dict[str, tuple[str, ...]]:
    """Give the minimum, the maximum and the step of each input's slider, by the input's name."""
    listed = notes()["sliders"].items()
    ranges = {name: tuple(limits) for names, limits in listed for name in names.split()}
    flow = min(max(float(deck.values["Q"]["text"] or 1), 0.1), 3000)
    power = 10.0 ** math.floor(math.log10(flow))
    step = power / (2 if flow >= 5 * power else 10)  # Few enough stops for a mouse to hit each.
    ranges["Q"] = f"{step:g}", f"{step * math.ceil(3 * flow / step):g}", f"{step:g}"
    return ranges

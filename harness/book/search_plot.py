"""Plot the trials of a search by Programs III to V: total volume by first-stage efficiency."""

import math
from dataclasses import dataclass, field

from harness.audit.tracing import Trace
from harness.running.true_optimum import share_left, splits

WIDTH, HEIGHT = 340, 130
MOST_SEARCHES = 50
_CURVE_POINTS = 80
_MOST_TICKS = 6


@dataclass(frozen=True)
class Trial:
    step: int  # When the stepper shows it, counting from 1.
    efficiency: float
    total: float
    accepted: bool


@dataclass
class Search:
    step: int
    plant: dict[str, float]
    trials: list[Trial] = field(default_factory=list)


@dataclass(frozen=True)
class SearchPlot:
    """The plot of one search for the least total volume, in SVG coordinates, on a log axis."""

    step: int
    curve: list[tuple[float, float]]
    points: list[tuple[float, float, Trial]]
    x_ticks: list[tuple[float, float]]
    y_ticks: list[tuple[float, float]]
    best: Trial | None
    too_far: Trial | None
    ran_out: bool  # It took its last step, and the total had not risen.


def searches(trace: Trace) -> list[Search]:
    (engine,) = trace.engines
    found: list[Search] = []
    held: dict[str, float] = {}
    for number, step in enumerate(trace.steps, start=1):
        held |= step.values[engine]
        statement = trace.pairs[step.statement].fortran
        if statement.kind == "DO" and statement.names == ("K",):
            found.append(Search(number, dict(held)))
        elif statement.kind == "IF" and found:
            trial = Trial(number, held["TP2"], held["TVT"], held["TVT"] <= held["TV"])
            found[-1].trials.append(trial)
    return found


def _curve(
    program: int, plant: dict[str, float], low: float, high: float
) -> list[tuple[float, float]]:
    """List (first-stage efficiency, total volume) points from ``low`` to ``high``, if defined."""
    tried = (low + (high - low) * each / _CURVE_POINTS for each in range(_CURVE_POINTS + 1))
    try:
        split, most = splits(program, plant), 1 - share_left(plant)
        return [(first, split(first).total) for first in tried if 0 <= first < most]
    except ValueError:
        return []


def _round_ticks(low: float, high: float) -> list[float]:
    """List axis ticks from ``low`` to ``high``, spaced by 1, 2 or 5 times a power of ten."""
    least = (high - low) / _MOST_TICKS
    if least <= 0:
        return []
    power = 10.0 ** math.floor(math.log10(least))
    step = next(each * power for each in (1, 2, 5, 10) if each * power >= least)
    return [each * step for each in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _round_log_ticks(low: float, high: float) -> list[float]:
    """List round ticks for a logarithmic axis, on which evenly spaced values would crowd."""
    if high < 5 * low:
        return _round_ticks(low, high)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    if high < 20 * low:
        leading_digits = [1, 2, 3, 5]
    elif high < 1000 * low:
        leading_digits = [1, 3]
    else:
        leading_digits = [1]
    candidates = (digit * 10.0**power for power in powers for digit in leading_digits)
    ticks = [each for each in candidates if low <= each <= high]
    return ticks[:: math.ceil(len(ticks) / (_MOST_TICKS + 1))]


def _plot(program: int, search: Search, trials: list[Trial]) -> SearchPlot:
    efficiencies, totals = [it.efficiency for it in trials], [it.total for it in trials]
    low, high = min(efficiencies) - 0.02, max(efficiencies) + 0.08
    bottom, top = math.log(min(totals) * 0.88), math.log(max(totals) * 1.12)

    def x(efficiency: float) -> float:
        return round(WIDTH * float(efficiency - low) / (high - low or 1), 1)

    def y(total: float) -> float:
        return round(HEIGHT * (top - math.log(total)) / (top - bottom), 1)

    curve = _curve(program, search.plant, low, high)
    accepted = [each for each in trials if each.accepted]
    return SearchPlot(
        step=search.step,
        curve=[(x(at), y(total)) for at, total in curve if total > 0 and 0 <= y(total) <= HEIGHT],
        points=[(x(each.efficiency), y(each.total), each) for each in trials],
        x_ticks=[(x(each), each) for each in _round_ticks(low, high)],
        y_ticks=[(y(each), each) for each in _round_log_ticks(math.exp(bottom), math.exp(top))],
        best=accepted[-1] if accepted else None,
        too_far=None if trials[-1].accepted else trials[-1],
        ran_out=search.trials[-1].accepted,
    )


def search_plots(trace: Trace) -> list[SearchPlot]:
    plots = []
    for search in searches(trace)[:MOST_SEARCHES]:
        if trials := [each for each in search.trials if each.total > 0]:
            plots.append(_plot(trace.program, search, trials))
    return plots

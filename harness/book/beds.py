"""Choose the filter beds to draw at each step of a program's run, from the run's variables."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from harness.audit.tracing import Trace
from harness.layout import figure

# For each formula: Program I's volume and diameter, and Program II's two volumes.
_ONE_STAGE = {
    "NRC": ("VNRC", "DTNRC"),
    "Eckenfelder": ("VECK", "DTRECK"),
    "Galler-Gotaas": ("VG", "DTRG"),
}
_TWO_STAGES = {
    "NRC": ("VNRC1", "VNRC2"),
    "Eckenfelder": ("VE1", "VE2"),
    "Galler-Gotaas": ("VG1", "VG2"),
}

Values = Mapping[str, float]


@dataclass(frozen=True)
class Label:
    """A line of text under the drawing of a filter bed."""

    text: str
    is_wrong: bool = False  # It is about a figure that the program prints wrongly.
    is_spoiler: bool = False  # It would answer an exercise.


@dataclass(frozen=True)
class Bed:
    """A round filter bed to draw, sized in feet. It appears from ``step`` of the replayed run."""

    step: int
    diameter: float
    depth: float
    labels: tuple[Label, ...]
    wrong_diameter: float = 0.0  # What the program prints, where that does not fit the area.


@dataclass(frozen=True)
class Group:
    """The filter beds sized by one formula, or by one trial of a search, drawn together.

    ``step`` is the step of the replayed run at which the page reveals the ``labels``.
    """

    name: str
    beds: tuple[Bed, ...]
    labels: tuple[Label, ...] = ()
    step: int = 0


@dataclass(frozen=True)
class Picture:
    """A drawing of filter beds, shown once the replay of a program's run reaches ``step``.

    The ``caption`` says which data set the beds belong to.
    """

    step: int
    groups: tuple[Group, ...]
    caption: str = ""


def pictures(trace: Trace) -> list[Picture]:
    """List the drawings of filter beds to show as a traced run is replayed, in order."""
    found = list(_searches(trace) if trace.program > 2 else _without_a_search(trace))
    if len({each.caption for each in found}) == 1:
        return [replace(each, caption="") for each in found]
    return found


def _without_a_search(trace: Trace) -> Iterator[Picture]:
    draw, last_set = (_one_stage, "DTRG") if trace.program == 1 else (_two_stages, "VGTL")
    set_at: dict[str, int] = {}
    for step, names, held in _assignments(trace):
        set_at |= dict.fromkeys(names, step)
        if last_set in names:
            began, caption = set_at["Q"], f"Data set {held['data set']:.0f}"
            if trace.program == 2:
                began = set_at["J"]
                caption += f", with P2 = {100 * held['P2F']:.5g}% and P3 = {100 * held['P3F']:.5g}%"
            yield Picture(began, draw(held, set_at), caption)


def _assignments(trace: Trace) -> Iterator[tuple[int, tuple[str, ...], Values]]:
    """Yield, for each statement run, its number from 1, the names it set, and all values so far."""
    (engine,) = trace.engines
    held = {"data set": 0.0}
    for number, step in enumerate(trace.steps, start=1):
        statement = trace.pairs[step.statement].fortran
        held |= step.values[engine]
        held["data set"] += step.statement == 0  # Every program begins with its first READ.
        yield number, () if statement.kind == "WRITE" else statement.names, held


def _shown(value: float) -> str:
    return figure(value) if 0.001 < abs(value) < 1e7 else f"{value:.3g}"


def _bed(step: int, volume: float, depth: float, *labels: Label) -> Bed:
    """Size a round bed of ``volume`` thousand cubic feet. Impossible inputs give it no size."""
    labels = (Label(_shown(volume)), *labels)
    if volume <= 0 or depth <= 0:
        return Bed(step, 0.0, 0.0, (*labels, Label("no bed")))
    return Bed(step, 2 * math.sqrt(1000 * volume / depth / math.pi), depth, labels)


def _one_stage(held: Values, set_at: Mapping[str, int]) -> tuple[Group, ...]:
    groups = []
    for formula, (volume, diameter) in _ONE_STAGE.items():
        bed, printed = _bed(set_at[diameter], held[volume], held["D"]), held[diameter]
        is_wrong = 0 < printed < 0.99 * bed.diameter
        labels = [Label(line, is_wrong) for line in ("printed diameter:", f"{printed:,.1f} ft")]
        if is_wrong:
            too_small = f"{bed.diameter / printed:.0f} times too small"
            labels.append(Label(too_small, is_wrong=True, is_spoiler=True))
        if bed.diameter:
            bed = replace(bed, labels=(*bed.labels, *labels), wrong_diameter=printed * is_wrong)
        groups.append(Group(formula, (bed,)))
    return tuple(groups)


def _two_stages(held: Values, set_at: Mapping[str, int]) -> tuple[Group, ...]:
    return tuple(
        Group(
            formula,
            (
                _bed(set_at[first], held[first], held["D1"], Label("bed 1")),
                _bed(set_at[second], held[second], held["D2"], Label("bed 2")),
            ),
        )
        for formula, (first, second) in _TWO_STAGES.items()
    )


def _searches(trace: Trace) -> Iterator[Picture]:
    """Yield a picture of the filter beds for each trial in a search for the least volume.

    When a search ends, show its best trial, beside the rejected trial that stopped it, if any.
    """
    kept: Values | None = None
    set_at: dict[str, int] = {}
    for step, names, held in _assignments(trace):
        kind = trace.pairs[trace.steps[step - 1].statement].fortran.kind
        set_at |= dict.fromkeys(names, step)
        began, groups = step, []
        if names == ("K",):
            kept = None
        elif names == ("TVT",):
            began, groups = set_at["I"], [_trial(f"Pass {held['I']:.0f}", set_at, held)]
        elif kind == "IF" and held["TVT"] <= held["TV"]:
            kept = dict(held)
        elif kind == "IF":
            groups = [_trial("Kept", set_at, kept, loadings="right")] if kept else []
            groups.append(_trial("Refused", set_at, held, loadings="printed"))
            kept = None
        elif kind == "CONTINUE" and kept:  # The search ran out of steps.
            groups = [_trial("Kept", set_at, kept)]
        if groups:
            caption = f"Data set {held['data set']:.0f}, with BODE = {held['BODE']:.4g}"
            yield Picture(began, tuple(groups), caption)


def _trial(name: str, set_at: Mapping[str, int], held: Values, loadings: str = "") -> Group:
    """Describe for drawing the two filter beds of one trial in a search for the least volume.

    ``held`` maps each Fortran variable to its value, and ``set_at`` to the step that set it.
    If ``loadings`` is "right" or "printed", each bed shows its organic loading, captioned
    "right loading" or "printed loading".
    """
    beds = []
    for stage in "12":
        labels = [Label(f"bed {stage}")]
        if loadings and (loading := held.get(f"WVG{stage}")):
            lines = f"{loadings} loading:", _shown(loading)
            labels += [Label(line, loadings == "printed", is_spoiler=True) for line in lines]
        beds.append(_bed(set_at[f"TV{stage}"], held[f"TV{stage}"], held[f"D{stage}"], *labels))
    total = Label(f"total {_shown(held['TVT'])}")
    efficiency = Label(f"at efficiency {held['TP2']:.4g}", is_spoiler=True)
    return Group(name, tuple(beds), (total, efficiency), set_at["TVT"])

"""Run the Python port of a program on trial inputs, and collect the outputs to be matched."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from typing import Any

from harness.decks.punch import punch_field
from harness.errors import InputError
from harness.inference.unknowns import Unknown
from harness.programs import Program
from harness.running.engines import Port
from harness.verification.cells import REFERENCE
from harness.verification.figures import read_inputs
from pyport.machine import Format, Machine
from pyport.machine.computer import EndOfCardsError
from pyport.machine.printer import period_text

MAX_TRIAL_PASSES = 2_000

Values = dict[str, float]
Point = tuple[float, ...]  # A value for each unknown.


def replaced(point: Point, index: int, value: float) -> Point:
    return (*point[:index], value, *point[index + 1 :])


@dataclass(frozen=True)
class Job:
    """A program to run, with its input values: one mapping for each data set."""

    program: Program
    data_sets: tuple[Values, ...]
    port: Port | None = None  # In place of the program's own.

    @classmethod
    def from_cards(cls, program: Program, cards: Sequence[str]) -> "Job":
        size = len(program.cards)
        read = (read_inputs(program, cards[at : at + size]) for at in range(0, len(cards), size))
        return cls(program, tuple({name: float(it) for name, it in each.items()} for each in read))

    def changed(self, values: Mapping[str, float]) -> "Job":
        return Job(self.program, tuple({**each, **values} for each in self.data_sets), self.port)


@dataclass(frozen=True)
class Target:
    """An output that must lie from ``low`` to ``high`` when rounded to ``decimals`` places.

    The output is ``variable`` in result number ``result`` of program run number ``job``, both
    counted from 0. If ``variable`` is an input that the program merely prints back, ``result`` is
    the index of its data set instead.
    """

    name: str
    variable: str
    low: Decimal
    high: Decimal
    decimals: int
    result: int = 0
    job: int = 0

    @property
    def half_unit(self) -> float:
        return 0.5 * 10.0**-self.decimals

    def written(self, value: float) -> Decimal | None:
        """Round ``value`` as the 7040 would print this output. Return None for NaN or infinity."""
        return Decimal(period_text(value, self.decimals)) if math.isfinite(value) else None

    def spelled(self, value: float) -> str | None:
        written = self.written(value)
        return None if written is None else f"{written:.{self.decimals}f}"

    def is_met_by(self, value: float) -> bool:
        written = self.written(value)
        return written is not None and self.low <= written <= self.high


@cache
def printed_variables(program: Program) -> dict[str, tuple[str, int]]:
    """Map each printed variable to the text of its FORMAT, and to its field's index there.

    Where two WRITE statements print one variable, as with the input BODE, the later one counts.
    """
    return {
        name: (write.layout.text, place)
        for write in program.writes.values()
        for place, name in enumerate(write.fields)
    }


class TrialMachine(Machine):
    """Runs a port on inputs given as numbers, not cards, and keeps the numbers that it writes.

    ``needed`` maps the text of a FORMAT to a count. The run stops once every such FORMAT has been
    written that many times, or after more than ``MAX_TRIAL_PASSES`` loop passes.
    """

    def __init__(self, job: Job, needed: Mapping[str, int], arithmetic: str) -> None:
        super().__init__([], arithmetic)
        self.written: dict[str, list[tuple[float, ...]]] = {layout: [] for layout in needed}
        self.passes = 0
        self.data_set: Values = {}
        self._job, self._needed = job, needed
        self._unread = ((each, card) for each in job.data_sets for card in job.program.cards)

    def run(self) -> "TrialMachine":
        self.execute(self._job.port or self._job.program.port.run)
        return self

    def read(self, layout: Format) -> list[Any]:
        self._count_pass()
        following = next(self._unread, None)
        if following is None:
            raise EndOfCardsError
        self.data_set, card = following
        return [
            int(self.data_set[name]) if place.decimals is None else self.real(self.data_set[name])
            for name, place in card.fields.items()
        ]

    def write(self, layout: Format, *values: float) -> None:
        if layout.text in self.written:
            self.written[layout.text].append(tuple(map(float, values)))
            if all(len(self.written[each]) >= times for each, times in self._needed.items()):
                raise EndOfCardsError

    def do(self, first: int, last: int) -> Iterator[int]:
        for index in range(first, max(first, last) + 1):
            self._count_pass()
            yield index

    def _count_pass(self) -> None:
        self.passes += 1
        if self.passes > MAX_TRIAL_PASSES:
            raise EndOfCardsError


class _QuickMachine(TrialMachine):
    """Runs a port on plain Python floats, which is ten times as quick.

    Where the usual arithmetic would give infinity or NaN, this may raise an exception.
    """

    def real(self, constant: float) -> float:
        return constant

    def sqrt(self, value: float) -> float:
        return math.sqrt(value)


@dataclass
class Problem:
    """A fitting problem: program runs that share unknown inputs, and the figures to reproduce."""

    jobs: Sequence[Job]
    unknowns: Sequence[Unknown]
    targets: Sequence[Target]
    passes: int = field(default=0, init=False)  # The work done so far.

    def __post_init__(self) -> None:
        self._needed: dict[int, dict[str, int]] = {}
        self._places = []
        for target in self.targets:
            layout, place = printed_variables(self.jobs[target.job].program)[target.variable]
            needed = self._needed.setdefault(target.job, {})
            needed[layout] = max(needed.get(layout, 0), target.result + 1)
            self._places.append((target.job, layout, target.result, place))

    @property
    def start(self) -> Point:
        return tuple(min(max(it.start, it.span.low), it.span.high) for it in self.unknowns)

    def named(self, point: Point) -> Values:
        return {each.name: value for each, value in zip(self.unknowns, point, strict=True)}

    def job_at(self, index: int, point: Iterable[float]) -> Job:
        job = self.jobs[index]
        data_sets = tuple(dict(each) for each in job.data_sets)
        for unknown, value in zip(self.unknowns, point, strict=True):
            chosen = data_sets if unknown.data_set is None else [data_sets[unknown.data_set - 1]]
            for data_set in chosen:
                data_set.update(dict.fromkeys(unknown.variables, value))
        return Job(job.program, data_sets, job.port)

    def on_7040(self, point: Point) -> list[float]:
        """Compute each target output for inputs ``point`` as the 7040 would; NaN if not printed."""
        return self._figures(point, TrialMachine, REFERENCE)

    def smooth(self, point: Point) -> list[float]:
        """Compute each target output for inputs ``point`` in doubles, free of rounding noise."""
        with suppress(ArithmeticError, ValueError, TypeError):  # The last is a complex power.
            return self._figures(point, _QuickMachine, "double")
        return self._figures(point, TrialMachine, "double")

    def fits(self, point: Point) -> bool:
        """Tell whether inputs ``point`` make the program print every target number on the 7040."""
        return all(map(Target.is_met_by, self.targets, self.on_7040(point)))

    def can_punch(self, index: int, value: float) -> bool:
        """Tell whether ``value`` fits the card columns of the unknown input at ``index``."""
        try:
            for job in self.jobs:
                for name in job.program.inputs.keys() & self.unknowns[index].variables:
                    punch_field(Decimal(repr(value)), job.program.inputs[name])
        except InputError:
            return False
        return True

    def _figures(self, point: Point, machine: type[TrialMachine], arithmetic: str) -> list[float]:
        written = {}
        for index, needed in self._needed.items():
            trial = machine(self.job_at(index, point), needed, arithmetic).run()
            written[index] = trial.written
            self.passes += trial.passes
        return [
            written[job][layout][result][place] if result < len(written[job][layout]) else math.nan
            for job, layout, result, place in self._places
        ]

"""Work out the numbers that Baker's program prints for a deck, and a port's tolerance on each."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from harness.audit.pairing import sound_pairs
from harness.audit.statement import Statement
from harness.audit.steps import PortTracer, Step, TooManyStepsError
from harness.audit.tracing import MAX_STEPS
from harness.programs import Program
from harness.running.engines import Port
from pyport.machine import Format, Machine
from pyport.machine.format import Field
from pyport.machine.ieee import Double, Single
from pyport.machine.printer import gfortran_field

# A fifth of the smallest error that must be caught, which is a twentieth of a percent.
TOLERANCE = 1e-4

_MOST_WRITES = 2000  # Far more than a deck needs. An altered port may print for ever.


@dataclass(frozen=True)
class Number:
    """One number that Baker's program prints: its value before rounding, and its FORMAT field."""

    value: float
    field: Field

    @cached_property
    def margin(self) -> float:
        """The error allowed in a port's value: half the last printed digit's unit, plus 0.01%."""
        if self.field.decimals is None or not math.isfinite(self.value):
            return 0.0
        return 0.5 / 10.0**self.field.decimals + TOLERANCE * abs(self.value)

    @property
    def printed(self) -> str:
        """The number as gfortran prints it in its field, with the leading blanks."""
        return gfortran_field(self.value, self.field)

    def accepts(self, value: float) -> bool:
        """Whether a port may print ``value`` for this number."""
        if math.isnan(self.value):  # Only a port that departs from Baker's has such a number.
            return math.isnan(value)
        if math.isinf(self.value):
            # Dividing by zero gives an infinity today, and gave 0 on the 7094.
            return value in (self.value, 0.0)
        return abs(value - self.value) <= self.margin


@dataclass(frozen=True)
class Expected(Number):
    """A number that Baker's program prints, with the variable and statements that produced it.

    ``row`` is the index of its WRITE, from 0, among those that print numbers as the deck runs.
    ``origin`` begins with the statement that last set the variable. If that statement only copies
    another variable, the statement that set the other comes next.
    """

    variable: str
    unit: str
    data_set: int
    row: int
    origin: tuple[Statement, ...]
    is_echo: bool  # Whether its row repeats the values of a card.

    @property
    def was_set(self) -> bool:
        """Whether any statement assigned to this number's variable before it was printed."""
        return self.origin[0].kind != "WRITE"


@dataclass(frozen=True)
class Expectation:
    """The numbers that Baker's program prints for a deck, and its searches for the least volume.

    Each list in ``searches`` has an entry for each step: that step's total volume divided by the
    least before it, minus 1. So -0.02 is a fall of 2%, and an entry above 0 ends the search.
    """

    numbers: list[Expected]
    searches: list[list[float]]


class _SingleWithoutNumPy(Single):
    """Single precision that needs no NumPy. A power may differ from gfortran's in its last bit."""

    __slots__ = ()
    _power = Double._power


class Recorder(Machine):
    """Runs a port, saving each FORMAT and number that it writes, in place of printing them."""

    def __init__(self, cards: Iterable[str], arithmetic: str = "double") -> None:
        super().__init__(cards, arithmetic)
        if self._number is Single:
            self._number = _SingleWithoutNumPy
        self.layouts: list[Format] = []
        self.numbers: list[Number] = []

    def write(self, layout: Format, *values: float) -> None:
        if len(self.layouts) >= _MOST_WRITES:
            raise TooManyStepsError
        self.layouts.append(layout)
        self.numbers += map(Number, map(_plain, values), layout)


def _plain(value: float) -> float:
    """Convert a simulated Fortran number to a Python one, so that sums with it are not rounded."""
    return value if isinstance(value, int) else float(value)


def record(port: Port, cards: Iterable[str], arithmetic: str = "double") -> Recorder:
    """Run a port on ``cards``, and return a ``Recorder`` that holds the numbers that it wrote."""
    recorder = Recorder(cards, arithmetic)
    recorder.execute(port)
    return recorder


class Oracle:
    """Works out what a program prints, by tracing our own port in double precision."""

    def __init__(self, program: Program) -> None:
        pairs = sound_pairs(program)
        self.program = program
        self._fortran = [each.fortran for each in pairs]
        self._tracer = PortTracer(program.port.run, [each.python for each in pairs])

    def expect(self, cards: Sequence[str]) -> Expectation:
        steps: list[Step] = []
        self._tracer.run(cards, "double", MAX_STEPS, steps)
        return Expectation(self._numbers(steps), self._searches(steps))

    def _numbers(self, steps: list[Step]) -> list[Expected]:
        numbers = []
        origins: dict[str, tuple[Statement, ...]] = {}
        data_set = row = 0
        for index, values in steps:
            statement = self._fortran[index]
            if index == 0:
                data_set += 1
            if statement.kind == "WRITE" and values:
                write = self.program.writes[statement.tree[1]]
                is_echo = write.label in {card.label for card in self.program.cards}
                for (name, field), value in zip(write.fields.items(), values, strict=True):
                    unit = self.program.variables[name].unit
                    origin = origins.get(name, (statement,))
                    numbers.append(
                        Expected(_plain(value), field, name, unit, data_set, row, origin, is_echo)
                    )
                row += 1
            elif statement.kind == "=" and statement.tree[2][0] == "name":
                copied = statement.tree[2][1]
                origins[statement.names[0]] = (statement, *origins.get(copied, ()))
            else:
                origins.update(dict.fromkeys(statement.names, (statement,)))
        return numbers

    def _searches(self, steps: list[Step]) -> list[list[float]]:
        searches: list[list[float]] = []
        least = math.inf
        for index, values in steps:
            statement = self._fortran[index]
            if statement.names == ("TV",):
                least = float(values[0])
                if statement.tree[2][0] == "real":  # TV=9999999. begins a search.
                    searches.append([])
            elif statement.names == ("TVT",):
                searches[-1].append(float(values[0]) / least - 1 if least else math.inf)
        return searches

"""Find the least total volume that Program III, IV or V would find if its search were perfect.

The volumes come from running the program's Python port in double precision. So the equations
have no further copy, and NumPy is not needed: the teaching site runs this in a browser, which
has none. A test compares the answer with ``pyport.formulas.optimum``.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from harness.programs import Program, get_program
from pyport.machine import Format, Machine
from pyport.machine.computer import EndOfCardsError

_PLANT = ("BODR", "Q", "BODE", "R1", "R2", "P1F", "D1", "D2")
_ONE_TRIAL = {"DP2F": 0.0, "DBODE": 0.0, "NBODE": 1, "NP2F": 1}
_VOLUMES_FORMAT = 300
_NO_TOTAL_YET = 9999999.0
_GOLDEN = (math.sqrt(5) - 1) / 2
_NARROWINGS = 42  # Golden-section steps. They narrow the range to two billionths of itself.


@dataclass(frozen=True)
class Split:
    """A two-stage design: each stage's efficiency (a fraction) and volume (1000 cu ft)."""

    e1: float
    e2: float
    v1: float
    v2: float

    @property
    def total(self) -> float:
        return self.v1 + self.v2


class _MachineWithoutCards(Machine):
    """Runs a ported program on the numbers in ``inputs``, not cards, and saves what it writes."""

    def __init__(self, program: Program, inputs: Mapping[str, float]) -> None:
        super().__init__((), "double")
        self._unread = [[inputs[name] for name in card.fields] for card in program.cards]
        self.written: dict[Format, tuple[float, ...]] = {}

    def real(self, constant: float) -> float:
        # The search refuses a total above its starting value, and we want every total.
        return math.inf if constant == _NO_TOTAL_YET else constant

    def read(self, layout: Format) -> list[Any]:
        if not self._unread:
            raise EndOfCardsError
        return self._unread.pop(0)

    def write(self, layout: Format, *values: float) -> None:
        self.written[layout] = values


def share_left(plant: Mapping[str, float]) -> float:
    """Divide the target effluent BOD by the BOD entering the filters. Raise for a bad ``plant``."""
    bod = plant["BODR"] * (1 - plant["P1F"])
    sizes = plant["Q"], plant["D1"], plant["D2"]
    if not (
        all(math.isfinite(plant[name]) for name in _PLANT)
        and 0 < plant["BODE"] < bod
        and min(sizes) > 0
        and min(plant["R1"], plant["R2"]) >= 0
    ):
        raise ValueError("no plant can be built to these values")
    return plant["BODE"] / bod


def splits(program: int, plant: Mapping[str, float]) -> Callable[[float], Split]:
    """Make a function that sizes both stages as the program does, given stage 1's efficiency.

    ``plant`` has the program's inputs under Baker's names. Raises ``ValueError``, as the
    function does too, where the volumes cannot be computed.
    """
    chosen, left = get_program(program), share_left(plant)
    inputs = {name: float(plant[name]) for name in _PLANT} | _ONE_TRIAL
    port, volumes = chosen.port, chosen.writes[_VOLUMES_FORMAT]
    layout = getattr(port, f"FORMAT_{_VOLUMES_FORMAT}")

    def split(first: float) -> Split:
        machine = _MachineWithoutCards(chosen, inputs | {"P2F": first})
        try:
            machine.execute(port.run)
        except ArithmeticError as error:
            raise ValueError("the volumes are too large or too small to compute") from error
        printed = dict(zip(volumes.fields, machine.written[layout], strict=True))
        return Split(first, 1 - left / (1 - first), printed["V1"], printed["V2"])

    return split


def optimum_for(program: int, plant: Mapping[str, float]) -> Split:
    """Find the two stages of least total volume, by Program III, IV or V's formula."""
    split, left = splits(program, plant), share_left(plant)
    # In the logarithm of the share that the first stage leaves, each formula has one minimum.
    log_left = _golden_section_minimum(
        lambda log: split(-math.expm1(log)).total, math.log(left), 0.0
    )
    both = split(-math.expm1(log_left))
    # Galler-Gotaas gives a volume even to a stage that removes nothing, so it may be best left out.
    only_first = Split(1 - left, 0.0, split(1 - left).v1, 0.0)
    only_second = Split(0.0, 1 - left, 0.0, split(0.0).v2)
    alone = only_first if only_first.total <= only_second.total * (1 + 1e-12) else only_second
    return min(both, alone, key=lambda each: each.total)


def _golden_section_minimum(function: Callable[[float], float], low: float, high: float) -> float:
    """Find where ``function`` is least between ``low`` and ``high``, by golden-section search."""
    lower, upper = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
    at_lower, at_upper = function(lower), function(upper)
    for _ in range(_NARROWINGS):
        if at_lower < at_upper:
            high, upper, at_upper = upper, lower, at_lower
            lower = high - _GOLDEN * (high - low)
            at_lower = function(lower)
        else:
            low, lower, at_lower = lower, upper, at_upper
            upper = low + _GOLDEN * (high - low)
            at_upper = function(upper)
    return (low + high) / 2

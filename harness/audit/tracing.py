"""Trace a deck in the Fortran and in the port's arithmetic modes, statement by statement."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from harness.audit.pairing import Pair, sound_pairs
from harness.audit.statement import Statement
from harness.audit.steps import PortTracer, Step, TooManyStepsError, fortran_steps
from harness.audit.trace_report import trace_lines
from harness.decks.reader import DeckSource, read_deck
from harness.display import Displayed
from harness.errors import InputError
from harness.layout import series
from harness.programs import NUMERALS, get_program
from harness.running.engines import ENGINES, available_engines
from legacy_fortran.source import is_integer

MAX_STEPS = 100_000


@dataclass(frozen=True)
class TraceStep:
    """One execution of a statement, with its values on each engine (Fortran, or port mode).

    Attributes:
        statement: The statement's place in ``Trace.pairs``.
        values: For each engine that came this way, the variables that the statement set or
            printed. They have Baker's names and units.

    Example:
        >>> deck = "  200.   20.       .75    2.    0.    8.   20."
        >>> step = trace("I", deck, engines=["single", "double"]).steps[5]
        >>> step.values
        {'single': {'PTP': 0.8999999761581421}, 'double': {'PTP': 0.9}}
        >>> step.shared_digits("PTP")
        7
    """

    statement: int
    values: dict[str, dict[str, float]]

    def shared_digits(self, name: str) -> int | None:
        """Count the digits on which all runs agree for variable ``name``; None if identical."""
        found = [each[name] for each in self.values.values()]
        if len({repr(each) for each in found}) == 1:
            return None
        spread, size = max(found) - min(found), max(map(abs, found))
        if not all(map(math.isfinite, found)) or not 0 < spread < size:
            return 0
        return math.floor(-math.log10(spread / size))


@dataclass(frozen=True, repr=False)
class Trace(Displayed):
    """A deck's run, statement by statement, on several engines (Fortran, or the port's modes).

    Attributes:
        program: The program's number, 1 to 5.
        engines: The engines that ran it.
        cards: The deck, with each value in its columns.
        pairs: The program's statements, each beside its Python.
        steps: Each statement that ran, once for each time, in order.
        listings: What each engine printed, with the carriage control in column 1.

    Example:
        >>> traced = trace("I", "200,20,.75,2,0,8,20", engines=["7040"])
        >>> traced.pairs[traced.steps[-1].statement].fortran.text
        'GO TO 1'
    """

    program: int
    engines: tuple[str, ...]
    cards: tuple[str, ...]
    pairs: list[Pair]
    steps: list[TraceStep]
    listings: dict[str, str]

    def __str__(self) -> str:
        return "\n".join(trace_lines(self, watch=()))

    def _summary(self) -> str:
        return (
            f"Program {NUMERALS[self.program]}, {len(self.steps):,} steps on {series(self.engines)}"
        )


def trace(
    program: int | str,
    deck: DeckSource,
    engines: Sequence[str] | None = None,
    limit: int = MAX_STEPS,
) -> Trace:
    """Run a deck in the Fortran and the port's modes, and return every statement's values.

    It may be called from several threads at once. It gives no warnings: ``harness.run`` does.

    Args:
        program: 1 to 5, or "I" to "V".
        deck: The deck's text, its bytes, a ``Path`` to it, or the name of one of our decks.
        engines: Some of "fortran", "single", "double" and "7040". By default, all of them
            that can run here.
        limit: The most statements that the deck may run on an engine.

    Raises:
        InputError: The deck is bad or runs past the limit, or the port does not pair.

    Example:
        >>> traced = trace("I", "200,20,.75,2,0,8,20", engines=["double"])
        >>> [round(step.values["double"]["VNRC"], 3) for step in traced.steps[:14]
        ...  if "VNRC" in step.values["double"]]
        [153.067]
    """
    chosen = get_program(program)
    engines = (engines,) if isinstance(engines, str) else tuple(engines or available_engines())
    if unknown := set(engines) - set(ENGINES):
        raise InputError(f"there is no engine {unknown.pop()!r}: give some of {', '.join(ENGINES)}")
    # The cards are the same for every engine, but what is refused is not.
    for period in sorted({engine == "7040" for engine in engines}):
        cards = read_deck(chosen, deck, period).cards
    pairs = sound_pairs(chosen)
    fortran = [each.fortran for each in pairs]
    tracer = PortTracer(chosen.port.run, [each.python for each in pairs])
    steps: dict[str, list[Step]] = {engine: [] for engine in engines}
    listings = {}
    try:
        # The port first, since it can be stopped at the limit.
        for engine in sorted(engines, key=lambda each: each == "fortran"):
            if engine == "fortran":
                steps[engine], listings[engine] = fortran_steps(chosen.number, fortran, cards)
            else:
                listings[engine] = tracer.run(cards, engine, limit, steps[engine])
            if len(steps[engine]) > limit:
                raise TooManyStepsError
    except TooManyStepsError:
        raise InputError(
            f"the deck runs more than a trace's limit of {limit:,} statements"
        ) from None
    return Trace(chosen.number, engines, cards, pairs, _merged(fortran, steps), listings)


def _merged(statements: list[Statement], steps: dict[str, list[Step]]) -> list[TraceStep]:
    """Merge the statement traces of several runs of one deck, which may branch apart and rejoin."""
    merged: dict[tuple[float, ...], TraceStep] = {}
    for engine, its_steps in steps.items():
        for key, (index, values) in zip(_sort_keys(statements, its_steps), its_steps, strict=True):
            step = merged.setdefault(key, TraceStep(index, {}))
            step.values[engine] = {
                name: int(value) if is_integer(name) else float(value)
                for name, value in zip(statements[index].names, values, strict=True)
            }
    return [merged[key] for key in sorted(merged)]


def _sort_keys(statements: list[Statement], steps: list[Step]) -> Iterator[tuple[float, ...]]:
    """Yield a sort key for each executed statement in ``steps``, to merge traces of one deck.

    A key holds the data set's number, the position and counter of each enclosing loop, and the
    statement's index. A step has the same key in every run of the deck, and sorting by key puts
    the steps in the order in which they ran.
    """
    data_set, loops = 0, list[tuple[int, float]]()
    for index, values in steps:
        if index == 0:
            data_set += 1
        loops = [(at, turn) for at, turn in loops if at < index <= statements[at].jumps[0]]
        if statements[index].kind == "DO":
            loops.append((index, values[0]))
        yield data_set, *(part for loop in loops for part in loop), index

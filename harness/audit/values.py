"""Compare each value of the compiled Fortran with the single-precision port's, bit for bit."""

import math
import struct
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from harness.audit.fortran_source import successors
from harness.audit.pairing import fortran_of, port_text
from harness.audit.port_source import read_port
from harness.audit.renames import renamed_variables
from harness.audit.statement import Statement
from harness.audit.steps import PortTracer, Step, fortran_steps
from harness.errors import fault_in_port
from harness.programs import Program
from harness.progress import Progress
from harness.running.engines import Port, print_listing
from legacy_fortran import source


@dataclass(frozen=True)
class FortranRun:
    """One deck, with the statements that the Fortran ran for it and the listing it printed."""

    cards: list[str]
    steps: list[Step]
    listing: str


@dataclass(frozen=True)
class Difference:
    """The first difference between a run of the Fortran and a run of its Python port.

    ``fortran`` and ``python`` are the statements at fault, or None if only the output differs.
    """

    cards: list[str]
    fortran: Statement | None
    python: Statement | None
    fortran_value: str
    python_value: str


@dataclass(frozen=True)
class ValueComparison:
    decks: int
    values: int
    statements: tuple[int, int]  # Reached, and in all.
    branches: tuple[int, int]
    unreached: list[str]
    difference: Difference | None

    @property
    def ok(self) -> bool:
        return self.difference is None and not self.unreached


def run_fortran(program: Program, cards: list[str]) -> FortranRun:
    return FortranRun(cards, *fortran_steps(program.number, fortran_of(program).statements, cards))


def _same_bits(left: float, right: float) -> bool:
    """Compare two floats bit for bit. All NaNs are equal, since a compiler may pick the sign."""
    if left == right:
        return left != 0 or math.copysign(1, left) == math.copysign(1, right)
    return math.isnan(left) and math.isnan(right)


def _shown(name: str, value: float) -> str:
    bits = f" (bits {struct.pack('>d', value).hex()} as a double)" if not math.isnan(value) else ""
    return f"{name} = {float(value):.9g}{bits}"


def _shown_name(name: str, _: float) -> str:
    return f"sets or prints {name} next"


def _named(statements: list[Statement], steps: list[Step]) -> Iterator[tuple[int, str, float]]:
    names = [each.names for each in statements]
    for index, values in steps:
        for name, value in zip(names[index], values, strict=True):
            yield index, name, value


class Comparer:
    """Compares a port's values with the Fortran's, even if their statements do not match up."""

    def __init__(self, program: Program, port: Port, text: str) -> None:
        fortran, python = fortran_of(program), read_port(text)
        self._fortran, self._python = fortran.statements, python.statements
        self._renamed = renamed_variables(fortran, python)  # The pairing reports these.
        self._tracer = PortTracer(port, self._python)

    def difference(self, wanted: FortranRun) -> Difference | None:
        steps: list[Step] = []
        listing, ending = "", "nothing more"
        try:
            listing = self._tracer.run(wanted.cards, "single", 2 * len(wanted.steps) + 99, steps)
        except Exception as error:  # A broken port is a finding, whatever it raises.
            ending = f"raised {error!r}"
            if place := fault_in_port(error):
                ending += f" at {place.partition(': ')[0]}"
        both = zip_longest(_named(self._fortran, wanted.steps), _named(self._python, steps))
        for agreed, (left, right) in enumerate(both):
            is_same_variable = left and right and self._renamed.get(left[1], left[1]) == right[1]
            if not (left and right and is_same_variable and _same_bits(left[2], right[2])):
                shown = _shown if is_same_variable else _shown_name
                return Difference(
                    wanted.cards[: self._cards_read(wanted.steps, agreed)],
                    self._fortran[left[0]] if left else None,
                    self._python[right[0]] if right else None,
                    shown(*left[1:]) if left else "nothing more",
                    shown(*right[1:]) if right else ending,
                )
        return _listing_difference(wanted.cards, wanted.listing, listing or ending)

    def _cards_read(self, steps: list[Step], agreed: int) -> int:
        """Count the cards that a traced run had read when its values first differed from another's.

        ``agreed`` is the number of values that the two runs had in common before that.
        """
        cards = 0
        for index, values in steps:
            cards += self._fortran[index].kind == "READ"
            agreed -= len(values)
            if agreed < 0:
                break
        return cards


def _listing_difference(cards: list[str], fortran: str, python: str) -> Difference | None:
    for left, right in zip_longest(fortran.split("\n"), python.split("\n")):
        if left != right:
            return Difference(cards, None, None, f"prints {left!r}", f"prints {right!r}")
    return None


def _elements_set(statements: list[Statement], steps: list[Step]) -> Iterator[tuple[str, int]]:
    """Yield (array name, subscript) for each array element assigned in the trace ``steps``."""
    held: dict[str, float] = {}
    for index, values in steps:
        statement = statements[index]
        if statement.kind == "=":
            match statement.tree[1]:
                case ("name", name):
                    held[name] = values[0]
                case ("element", array, ("name", subscript)) if subscript in held:
                    yield array, int(held[subscript])


def compare_values(
    program: Program, decks: Iterable[list[str]], meter: Progress | None = None
) -> ValueComparison:
    """Run ``decks`` through the Fortran and its Python port, until one gives different values.

    The result also lists the code that no deck reached.
    """
    statements = fortran_of(program).statements
    comparer = Comparer(program, program.port.run, port_text(program))
    moves: set[tuple[int, int]] = set()
    elements: set[tuple[str, int]] = set()
    count = values = 0
    difference = None
    for cards in decks:
        wanted = run_fortran(program, cards)
        count += 1
        if meter:
            meter.advance()
        values += sum(len(each) for _, each in wanted.steps)
        moves.update(pairwise(index for index, _ in wanted.steps))
        elements.update(_elements_set(statements, wanted.steps))
        # Tracing could change how the Fortran compiles, so the plain build is compared too.
        difference = comparer.difference(wanted) or _listing_difference(
            cards, print_listing(program, cards, "fortran"), wanted.listing
        )
        if difference:
            break
    reached = {index for move in moves for index in move}
    ways = [(at, successors(statements, at)) for at in range(len(statements))]
    branches = {(at, target) for at, targets in ways if len(targets) > 1 for target in targets}
    unreached = [f"line {it.line}" for at, it in enumerate(statements) if at not in reached]
    for start, end in sorted(branches - moves):
        unreached.append(f"from line {statements[start].line} to line {statements[end].line}")
    for name, size in source.variables(source.read_program(program.number)).items():
        if size and (name, size) not in elements:
            unreached.append(f"to {name}({size})")
    return ValueComparison(
        count,
        values,
        (len(reached), len(statements)),
        (len(branches & moves), len(branches)),
        unreached,
        difference,
    )

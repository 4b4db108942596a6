"""Log a ported program's output and warn of trouble as it runs, so the port needs no checks."""

import ast
import inspect
import operator
import sys
from array import array
from collections.abc import Iterable, Iterator
from functools import cache
from types import FrameType
from typing import Any, NamedTuple

from harness.programs import Program, Transfer
from harness.progress import Progress
from harness.running.engines import Port
from harness.running.result_checks import RESULT_FORMAT, ResultChecks
from harness.running.warnings import Warnings
from pyport.machine import ARITHMETICS, Format, Machine
from pyport.machine.format import Field
from pyport.machine.printer import gfortran_field, period_field, period_text
from pyport.machine.real import Trouble, trouble_listener
from pyport.machine.word import FRACTION_BITS


class _Explanation(NamedTuple):
    code: str
    what: str
    on_7094: str
    in_ieee: str


_TROUBLES = {
    Trouble.DIVISION_BY_ZERO: _Explanation(
        "division-by-zero",
        "divided by zero",
        "as recorded on a 7094, the quotient is 0",
        "the quotient is infinite, or not a number",
    ),
    Trouble.NEGATIVE_BASE: _Explanation(
        "negative-base",
        "took a power of a negative base",
        'a 7094 dropped the sign and printed "EXPONENTIATION ERROR (-B)**C" and '
        '"EVALUATE FOR +B", which this listing leaves out',
        "the result is not a number",
    ),
    Trouble.NEGATIVE_ROOT: _Explanation(
        "negative-base",
        "took the root of a negative base",
        'a 7094 dropped the sign and printed "SQRT(-X) NOT ALLOWED" and '
        '"EVALUATE FOR +X", which this listing leaves out',
        "the result is not a number",
    ),
    Trouble.OVERFLOW: _Explanation(
        "floating-overflow",
        "overflowed the largest number",
        "a 7094 used 1.7E38, and printed a message that this listing leaves out",
        "the result is infinite",
    ),
}


@cache
def _assigned_on(program: Program) -> dict[int, str]:
    """Map each line number of the program's Python port to the variable that is assigned there."""
    return {
        line: ast.unparse(node.targets[0]).upper().rstrip("_")
        for node in ast.walk(ast.parse(inspect.getsource(program.port)))
        if isinstance(node, ast.Assign)
        for line in range(node.lineno, (node.end_lineno or node.lineno) + 1)
    }


def _fits_below(field: Field) -> float:
    """Return a bound below which any positive number prints in ``field`` without overflow."""
    whole_digits = field.width - (field.decimals or 0) - 1 - (field.start == 0)
    return min(0.9 * 10.0**whole_digits, 2**FRACTION_BITS)


class Watcher(Machine):
    """Runs a ported program, logging printed values, counting loop passes and issuing warnings."""

    def __init__(
        self,
        program: Program,
        cards: Iterable[str],
        arithmetic: str,
        warnings: Warnings,
        progress: Progress,
    ) -> None:
        super().__init__(cards, arithmetic)
        self.log = array("d")
        self._program, self._warnings, self._progress = program, warnings, progress
        self._is_period = ARITHMETICS[arithmetic].period
        self._results = ResultChecks(program, warnings)
        self._writes: dict[Format, tuple[Transfer, list[float]]] = {}
        self._cards_read = self._loop_index = 0

    @property
    def _data_set(self) -> int:
        return (self._cards_read - 1) // len(self._program.cards) + 1

    def execute(self, program: Port) -> str:
        self._writes = {
            program.__globals__[f"FORMAT_{label}"]: (write, [*map(_fits_below, write.layout)])
            for label, write in self._program.writes.items()
        }
        token = trouble_listener.set(self._on_trouble)
        try:
            return super().execute(program)
        finally:
            trouble_listener.reset(token)

    def do(self, first: int, last: int) -> Iterator[int]:
        for index in super().do(first, last):
            self._progress.advance()
            self._loop_index = index
            yield index

    def read(self, layout: Format) -> list[Any]:
        self._cards_read += 1
        self._progress.advance()
        return super().read(layout)

    def write(self, layout: Format, *values: float) -> None:
        super().write(layout, *values)
        if not values:
            return
        write, limits = self._writes[layout]
        lines_and_values: list[float] = [write.line] * (2 * len(write.fields))
        lines_and_values[1::2] = values
        self.log.fromlist(lines_and_values)
        if min(values) < 0 or not all(map(operator.lt, values, limits)):
            for (name, field), value, limit in zip(
                write.fields.items(), values, limits, strict=True
            ):
                if not 0 <= value < limit:
                    self._check_fit(name, field, value)
        if write.label == RESULT_FORMAT[self._program.number]:
            # The searches never use their index, so a linter would have it renamed.
            self._check_result({"i": self._loop_index, **sys._getframe(1).f_locals})

    def _check_result(self, variables: dict[str, Any]) -> None:
        try:
            self._results.check(variables, self._data_set)
        except KeyError as error:
            if self._warnings.is_first("renamed-variable", 0, ""):
                message = (
                    f"pyport/program{self._program.number}.py has no variable {error}, so some "
                    "warnings may be missing; if it was renamed, `baker1967 audit` shows where"
                )
                self._warnings.add("renamed-variable", message, self._data_set)

    def _check_fit(self, name: str, field: Field, value: float) -> None:
        printed = (period_field if self._is_period else gfortran_field)(value, field)
        too_wide = self._is_period and len(period_text(value, field.decimals)) > field.width
        if too_wide or "*" in printed:
            code, cause = "field-overflow", f"overflowed its {field} field"
        elif self._is_period and abs(value) >= 2**FRACTION_BITS:
            code, cause = "field-overflow", "overflowed the 27 bits that IBM's library could print"
        elif field.start == 0 and printed[0] != " ":
            code, cause = "column-one", "reaches column 1, which moves the paper and is not printed"
            printed = printed[1:]
        else:
            return
        self._warnings.add(
            code,
            f"{name} {cause}: the listing shows {printed.strip()}, "
            f"and the value is {value:,.{field.decimals or 0}f}",
            self._data_set,
            **{name: float(value)},
        )

    def _on_trouble(self, trouble: Trouble) -> None:
        frame: FrameType | None = sys._getframe()
        while frame and frame.f_globals["__name__"] != f"pyport.program{self._program.number}":
            frame = frame.f_back
        name = _assigned_on(self._program).get(frame.f_lineno if frame else 0, "a test")
        code, what, on_7094, in_ieee = _TROUBLES[trouble]
        if self._warnings.is_first(code, self._data_set, name):
            message = f"computing {name} {what}; {on_7094 if self._is_period else in_ieee}"
            self._warnings.add(code, message, self._data_set)

"""Check the port's double precision against NumPy's, since our Fortran has only single precision.

The port runs twice: as users run it, and with NumPy's float64 for its numbers. The second run uses
the single-precision code for DO loops, READ and WRITE, which is tested against the Fortran.
"""

import ast
import inspect
from collections.abc import Sequence
from functools import cache

import numpy

from harness.programs import Program
from harness.running.engines import Port, compile_port
from pyport.machine import Format, Machine


class _KeepsValues(Machine):
    """Does a ported program's I/O and arithmetic, and saves each printed value unrounded."""

    def __init__(self, cards: Sequence[str], arithmetic: str) -> None:
        super().__init__(cards, arithmetic)
        self.printed: list[str] = []

    def write(self, layout: Format, *values: float) -> None:
        self.printed += (repr(float(each)) for each in values)
        super().write(layout, *values)


class _NumPyMachine(_KeepsValues):
    def real(self, constant: float) -> float:
        return numpy.float64(constant)

    def sqrt(self, value: float) -> float:
        return numpy.float64(numpy.sqrt(value))

    def whole_power(self, base: float, exponent: int) -> float:
        """Compute ``X**2`` or ``X**8`` by repeated squaring, as compilers do and NumPy does not."""
        return base if exponent == 1 else self.whole_power(base * base, exponent // 2)


class _CallWholePower(ast.NodeTransformer):
    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        match node:
            case ast.BinOp(op=ast.Pow(), right=ast.Constant(value=int())):
                method = ast.parse("machine.whole_power", mode="eval").body
                return ast.Call(method, [node.left, node.right], [])
        return node


@cache
def _port_for_numpy(program: Program, text: str) -> Port:
    return compile_port(program, ast.unparse(_CallWholePower().visit(ast.parse(text))))


def double_difference(program: Program, cards: Sequence[str]) -> str | None:
    """Run ``cards`` in our double precision and in NumPy's. Describe any first difference."""
    ours, numpys = _KeepsValues(cards, "double"), _NumPyMachine(cards, "single")
    our_lines = ours.execute(program.port.run).split("\n")
    with numpy.errstate(all="ignore"):
        numpy_lines = numpys.execute(_port_for_numpy(program, inspect.getsource(program.port)))
    both = zip(
        [*ours.printed, *our_lines, "nothing more"],
        [*numpys.printed, *numpy_lines.split("\n"), "nothing more"],
        strict=False,
    )
    for left, right in both:
        if left != right:
            return f"{program.name}: double gives {left!r} where NumPy's float64 gives {right!r}"
    return None

"""Plant in our port the mistakes typical of other languages, such as integer division."""

import ast
import re
from collections.abc import Iterator
from functools import partial

from harness.audit.slips import Slip

# The helpers behave as JavaScript does, which is to go on whatever the numbers are.
_HELPERS = """
import math
def whole(value): return int(float(value)) if math.isfinite(value) else 0
def whole_quotient(a, b): return type(a / b).nearest(float(whole(a / b)))
def xor(a, b): return type(a).nearest(float((whole(a) ^ whole(b)) % 2**32))
"""
_AT_THE_END_AN_EMPTY_CARD = """
from itertools import chain
run_on_cards = run
def run(machine):
    machine._cards = chain(machine._cards, [""])
    run_on_cards(machine)
"""


def slips_of_other_languages(text: str) -> Iterator[Slip]:
    """Yield mutants of our port's source ``text``, with mistakes typical of other languages."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
            yield Slip(
                "integer division", node.lineno, partial(_call, text, node, "whole_quotient")
            )
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
            yield Slip("^ for a power", node.lineno, partial(_call, text, node, "xor"))
    loop = text[: text.index("    while True:\n")].count("\n") + 1
    yield Slip("empty last line", loop, lambda: text + _AT_THE_END_AN_EMPTY_CARD)
    # The variables that are set before the first data set are those that outlive one.
    if kept := re.search(r"(?m)^    (\w.*) = machine\.unset$", text):
        for names in kept[1], *kept[1].split(" = "):
            reset = f"    while True:\n        {names} = machine.zero\n"
            yield Slip("state reset", loop, partial(text.replace, "    while True:\n", reset))


def _call(text: str, operation: ast.BinOp, function: str) -> str:
    """Rewrite the source ``text`` so that one binary operation is a call of ``function``."""
    place = ast.dump(operation, include_attributes=True)

    class Replacer(ast.NodeTransformer):
        def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
            if node.lineno == operation.lineno and ast.dump(node, include_attributes=True) == place:
                return ast.Call(ast.Name(function), [node.left, node.right], [])
            return self.generic_visit(node)

    return ast.unparse(Replacer().visit(ast.parse(text))) + _HELPERS

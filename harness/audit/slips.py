"""Make the mutants of a port: copies of its source, each with one slip (a small fault)."""

import ast
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from legacy_fortran.source import is_integer

KINDS = ("constant", "operator", "variable", "comparison", "dropped", "reordered", "format")

OTHER_OPERATOR: dict[type, type] = {
    **{ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult},
    **{ast.Pow: ast.Mult, ast.FloorDiv: ast.Mod, ast.Mod: ast.FloorDiv},
    **{ast.LShift: ast.RShift, ast.RShift: ast.LShift, ast.BitAnd: ast.BitOr},
    **{ast.And: ast.Or, ast.Or: ast.And, ast.USub: ast.UAdd},
}
_OTHER_COMPARISONS = (ast.Lt, ast.Gt, ast.GtE, ast.Eq, ast.NotEq)


@dataclass(frozen=True)
class Slip:
    """One small fault, for mutation testing. ``plant()`` returns the source with the fault."""

    kind: str
    line: int
    plant: Callable[[], str]


def slips(text: str, error: float = 3e-6) -> Iterator[Slip]:
    """Yield each small fault that mutation testing can plant in ``text``, a port's source.

    A real constant is changed by the relative ``error``. The default is as small as
    writing 3.1416 for 3.14159.
    """
    tree = ast.parse(text)
    names = sorted(
        {it.id for it in ast.walk(tree) if isinstance(it, ast.Name) and it.id.islower()}
        - {it.value.id for it in ast.walk(tree) if _is_lookup(it)}  # type: ignore[attr-defined]
    )
    for top in tree.body[1:]:
        for node in ast.walk(top):
            for kind, line, field, value in _changes(node, names, error):
                yield Slip(kind, line, partial(changed_source, tree, node, field, value))


def changed_source(tree: ast.AST, node: ast.AST, field: str, value: object) -> str:
    """Unparse ``tree`` with ``node.<field>`` set to ``value``. The tree is left unchanged."""
    original = getattr(node, field)
    setattr(node, field, value)
    try:
        return ast.unparse(tree)
    finally:
        setattr(node, field, original)


def _is_lookup(node: ast.AST) -> bool:
    return isinstance(node, ast.Subscript | ast.Attribute) and isinstance(node.value, ast.Name)


def _changes(node: ast.AST, names: list[str], error: float) -> Iterator[tuple[str, int, str, Any]]:
    match node:
        case ast.Constant(value=bool()):
            pass
        case ast.Constant(value=int() as number):
            yield "constant", node.lineno, "value", number + 1
        case ast.Constant(value=float() as number):
            yield "constant", node.lineno, "value", number * (1 + error) or 1e-6
        case ast.Constant(value=str() as layout):
            narrower = re.sub(r"(F\d+\.)[1-9]", r"\g<1>0", layout, count=1)
            misspelt = layout[:-1] + "Z"
            yield "format", node.lineno, "value", misspelt if narrower == layout else narrower
        case ast.BinOp():
            yield "operator", node.lineno, "op", OTHER_OPERATOR[type(node.op)]()
        case ast.Compare():
            for other in _OTHER_COMPARISONS:
                yield "comparison", node.lineno, "ops", [other()]
        case ast.Name(id=name) if name in names:
            # The next name of its type in the alphabet is the likeliest slip: v2 for v1.
            alike = [it for it in names if is_integer(it.upper()) == is_integer(name.upper())]
            yield "variable", node.lineno, "id", alike[(alike.index(name) + 1) % len(alike)]
    for field in "body", "orelse":
        body: list[ast.stmt] = getattr(node, field, [])
        for at, statement in enumerate(body):
            if not isinstance(statement, ast.While):
                yield "dropped", statement.lineno, field, body[:at] + body[at + 1 :] or [ast.Pass()]
            if at:
                swapped = [*body[: at - 1], statement, body[at - 1], *body[at + 1 :]]
                yield "reordered", statement.lineno, field, swapped

"""Typeset the expression of a Fortran assignment as mathematics, in MathML."""

from markupsafe import Markup

from harness.audit.statement import UNBRACKETED_QUOTIENT, Tree

_SIGNS = {"+": "+", "-": "−", "*": "·"}
_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, UNBRACKETED_QUOTIENT: 2, "**": 3}


def _tag(name: str, *parts: str) -> Markup:
    return Markup("<{0}>{1}</{0}>").format(name, Markup().join(parts))


def _bound(tree: Tree, least: int) -> Markup:
    """Typeset expression ``tree`` as MathML, in brackets if its precedence is below ``least``."""
    if _BINDING.get(tree[0], 4) >= least:
        return _set(tree)
    return _tag("mrow", _tag("mo", "("), _set(tree), _tag("mo", ")"))


def _set(tree: Tree) -> Markup:
    kind, *parts = tree
    if kind == "name":
        return Markup('<mi mathvariant="normal">{}</mi>').format(parts[0])
    if kind in ("real", "integer"):
        return _tag("mn", f"{parts[0]:.10g}")
    if kind == "element":
        return _tag("msub", _tag("mi", parts[0]), _set(parts[1]))
    if kind == "SQRT":
        return _tag("msqrt", _set(parts[0]))
    if kind == UNBRACKETED_QUOTIENT:
        return _set(("/", ("*", ("*", parts[0], parts[1]), parts[2]), parts[3]))
    if kind == "/":
        return _tag("mfrac", *map(_set, parts))
    if kind == "**":
        return _tag("msup", _bound(parts[0], 4), _set(parts[1]))
    left, right = _bound(parts[0], _BINDING[kind]), _bound(parts[1], 2)
    return _tag("mrow", left, _tag("mo", _SIGNS[kind]), right)


def equation(assignment: Tree) -> Markup:
    _, target, value = assignment
    sides = _set(target) + _tag("mo", "=") + _set(value)
    return Markup('<math displaystyle="true">{}</math>').format(sides)

"""Read the Fortran with fparser."""

from dataclasses import replace
from functools import cache
from typing import Any

from fparser.common.readfortran import FortranStringReader
from fparser.common.sourceinfo import FortranFormat
from fparser.two import Fortran2003 as syntax
from fparser.two.parser import ParserFactory
from fparser.two.utils import NoMatchError

from harness.audit.statement import UNBRACKETED_QUOTIENT, Source, Statement, Tree, variables_in
from legacy_fortran import source

_STATEMENTS = {
    "=": syntax.Assignment_Stmt,
    "READ": syntax.Read_Stmt,
    "WRITE": syntax.Write_Stmt,
    "DO": syntax.Label_Do_Stmt,
    "IF": syntax.Arithmetic_If_Stmt,
    "GO TO": syntax.Goto_Stmt,
    "CONTINUE": syntax.Continue_Stmt,
    "DIMENSION": syntax.Dimension_Stmt,
}
_UNITS = {"READ": "5", "WRITE": "6"}


@cache
def read_fortran(text: str) -> Source:
    ParserFactory().create(std="f2003")
    reader = FortranStringReader(text, ignore_comments=True)
    reader.set_format(FortranFormat(False, False))
    found = Source()
    for item, card in zip(reader, source.statements(text), strict=True):
        place = {"text": card.text, "line": item.span[0], "last_line": item.span[1]}
        if card.keyword == "FORMAT":
            # fparser's reader drops the blanks at a card's end, which Hollerith text counts.
            tree = "FORMAT", card.text.removeprefix("FORMAT (").removesuffix(")")
            found.declarations[f"FORMAT {item.label}"] = Statement(tree, label=item.label, **place)
        elif card.keyword == "DIMENSION":
            arrays = _STATEMENTS["DIMENSION"](item.line).items[0]
            sizes = sorted((str(name), str(size)) for name, size in arrays)
            found.declarations["DIMENSION"] = Statement(("DIMENSION", sizes), **place)
        elif card.keyword != "END":
            meaning, labels = _parsed(card.keyword, item.line)
            found.statements.append(Statement(meaning, label=item.label, jumps=labels, **place))
    places = {each.label: index for index, each in enumerate(found.statements)}
    found.statements = [
        replace(each, jumps=tuple(places[label] for label in each.jumps))
        for each in found.statements
    ]
    if unset := _read_before_set(found.statements):
        note = f"(may be used before they are set: {' '.join(unset)})"
        found.declarations["zeroed"] = Statement(("zeroed", unset), note, 0, 0)
    return found


def _parsed(kind: str, line: str) -> tuple[Tree, tuple[int, ...]]:
    """A form that Baker never uses pairs with no Python, so the audit reports it."""
    try:
        return _statement(kind, _STATEMENTS[kind](line))
    except (NoMatchError, AttributeError, KeyError, TypeError, ValueError):
        return ("unknown Fortran", line), ()


def _listed(node: Any) -> list[Any]:
    if node is None:
        return []
    return list(node.items) if type(node).__name__.endswith("_List") else [node]


def _statement(kind: str, node: Any) -> tuple[Tree, tuple[int, ...]]:
    """A statement's tree, and the labels that it jumps to."""
    if kind == "=":
        return ("=", _expression(node.items[0]), _expression(node.items[2])), ()
    if kind in _UNITS:
        unit, label = (str(each) for each in _listed(node.items[0]))
        items = map(_expression, _listed(node.items[-1]))
        return (kind, int(label) if unit == _UNITS[kind] else f"unit {unit}", *items), ()
    if kind == "DO":
        variable, bounds = node.items[2].items[1]
        return ("DO", *map(_expression, [variable, *bounds])), (int(str(node.items[1])),)
    if kind == "IF":
        negative, zero, positive = (int(str(each)) for each in node.items[1:])
        # gfortran tests "< 0" and "<= 0", so a NaN takes the third label.
        return ("IF", _expression(node.items[0])), (negative, zero, positive, positive)
    return (kind,), tuple(int(str(each)) for each in node.items) if kind == "GO TO" else ()


def _is_product(node: Any) -> bool:
    return isinstance(node, syntax.Add_Operand) and node.items[1] == "*"


def _expression(node: Any) -> Tree:
    if isinstance(node, syntax.Name):
        return "name", str(node)
    if isinstance(node, syntax.Int_Literal_Constant):
        return "integer", int(str(node))
    if isinstance(node, syntax.Real_Literal_Constant):
        return "real", float(str(node))
    if isinstance(node, syntax.Parenthesis):
        return _expression(node.items[1])
    if isinstance(node, syntax.Intrinsic_Function_Reference):
        return str(node.items[0]), *map(_expression, _listed(node.items[1]))
    if isinstance(node, syntax.Part_Ref):
        return "element", str(node.items[0]), *map(_expression, _listed(node.items[1]))
    left, operator, right = node.items
    if operator == "/" and _is_product(left) and _is_product(left.items[0]):
        first, _, second = left.items[0].items
        return UNBRACKETED_QUOTIENT, *map(_expression, (first, second, left.items[2], right))
    return operator, _expression(left), _expression(right)


def successors(statements: list[Statement], index: int) -> set[int]:
    """Where control can go next. A DO stands for the start of each of its passes."""
    statement = statements[index]
    if statement.kind in ("IF", "GO TO"):
        return set(statement.jumps)
    repeats = {
        at for at, each in enumerate(statements) if each.kind == "DO" and index in each.jumps
    }
    return {index + 1} | repeats


def _read_before_set(statements: list[Statement]) -> list[str]:
    """The variables that some path uses before it sets them, with loops that may make no pass."""
    surely_set: dict[int, set[str]] = {0: set()}
    pending, unset = [0], set()
    while pending:
        index = pending.pop()
        statement = statements[index]
        sets = set() if statement.kind == "WRITE" else set(statement.names)
        uses = variables_in(statement.tree[2:] if statement.kind in ("=", "DO") else statement.tree)
        unset |= (set() if statement.kind == "READ" else uses) - surely_set[index]
        skipped = {statement.jumps[0] + 1} if statement.kind == "DO" else set()
        for following in successors(statements, index) | skipped:
            after = surely_set[index] | sets
            if following not in surely_set or not surely_set[following] <= after:
                surely_set[following] = surely_set.get(following, after) & after
                pending.append(following)
    return sorted(unset)

"""Parse Baker's Fortran with fparser, into trees that can be compared with the port's."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache
from typing import Any

from fparser.two import Fortran2003 as syntax
from fparser.two.parser import ParserFactory
from fparser.two.symbol_table import SYMBOL_TABLES
from fparser.two.utils import FparserException

from harness.audit.locking import reading_sources
from harness.audit.statement import UNBRACKETED_QUOTIENT, Source, Statement, Tree, variables_in
from legacy_fortran.source import SourceStatement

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


@contextmanager
def _our_grammar() -> Iterator[None]:
    """Set fparser to Fortran 2003, then restore its global grammar and symbol tables."""
    grammar, tables = syntax.Base.subclasses, dict(vars(SYMBOL_TABLES))
    try:
        ParserFactory().create(std="f2003")
        yield
    finally:
        syntax.Base.subclasses = grammar
        vars(SYMBOL_TABLES).update(tables)


@cache
def read_fortran(written: tuple[SourceStatement, ...]) -> Source:
    """Parse a program's statements into trees, and turn each jump's label into a list index."""
    found = Source()
    with reading_sources, _our_grammar():
        for each in written:
            if each.keyword == "END":
                continue
            tree, labels = _parsed(each)
            statement = Statement(tree, each.text, each.line, each.last_line, each.label, labels)
            if each.keyword == "FORMAT":
                found.declarations[f"FORMAT {each.label}"] = statement
            elif each.keyword == "DIMENSION":
                found.declare("DIMENSION", statement)
            else:
                found.statements.append(statement)
    places = {each.label: index for index, each in enumerate(found.statements)}
    end = len(found.statements)  # END may have a label too.
    found.statements = [
        replace(each, jumps=tuple(places.get(label, end) for label in each.jumps))
        for each in found.statements
    ]
    if unset := _read_before_set(found.statements):
        note = f"(may be used before they are set: {' '.join(unset)})"
        found.declarations["zeroed"] = Statement(("zeroed", unset), note, 0, 0)
    return found


def _parsed(written: SourceStatement) -> tuple[Tree, tuple[int, ...]]:
    """Parse one statement. Return its tree, and the labels that it jumps to.

    A form that Baker never uses gets a tree that matches no Python, so the audit reports it.
    """
    kind = written.keyword
    if kind == "FORMAT" and written.text.endswith(")"):
        return (kind, written.text.removeprefix("FORMAT (").removesuffix(")")), ()
    if kind in _STATEMENTS:
        with suppress(FparserException, AttributeError, TypeError, ValueError):
            return _statement(kind, _STATEMENTS[kind](written.text))
    return ("unknown Fortran", written.text), ()


def _listed(node: Any) -> list[Any]:
    if node is None:
        return []
    return list(node.items) if type(node).__name__.endswith("_List") else [node]


def _statement(kind: str, node: Any) -> tuple[Tree, tuple[int, ...]]:
    if kind == "DIMENSION":
        return (kind, sorted((str(name), str(size)) for name, size in node.items[0])), ()
    if kind == "=":
        return ("=", _expression(node.items[0]), _expression(node.items[2])), ()
    if kind in ("READ", "WRITE"):
        _unit, label = _listed(node.items[0])
        return (kind, int(str(label)), *map(_expression, _listed(node.items[-1]))), ()
    if kind == "DO":
        variable, bounds = node.items[2].items[1]
        return ("DO", *map(_expression, [variable, *bounds])), (int(str(node.items[1])),)
    if kind == "IF":
        negative, zero, positive = (int(str(each)) for each in node.items[1:])
        # gfortran tests "< 0" and "<= 0", so a NaN takes the third label.
        return ("IF", _expression(node.items[0])), (negative, zero, positive, positive)
    if kind == "GO TO":
        return (kind,), (int(str(node.items[0])),)
    return (kind,), ()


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
    """Find the statements that can run next. A loop's last statement leads back to its DO."""
    statement = statements[index]
    if statement.kind in ("IF", "GO TO"):
        targets = set(statement.jumps)
    else:
        loops_that_end_here = (
            at for at, each in enumerate(statements) if each.kind == "DO" and index in each.jumps
        )
        targets = {index + 1, *loops_that_end_here}
    return targets - {len(statements)}


def _uses(statement: Statement) -> set[str]:
    """Find the variables whose values a statement reads."""
    if statement.kind == "READ":
        return set()
    if statement.kind in ("=", "DO"):
        return variables_in(statement.tree[2:])
    return variables_in(statement.tree)


def _read_before_set(statements: list[Statement]) -> list[str]:
    """List the Fortran variables that may be read unset, assuming a loop may run zero times."""
    # For each statement that has been reached, the variables that every path to it has set.
    surely_set: dict[int, set[str]] = {0: set()}
    pending, unset = [0], set()
    while pending:
        index = pending.pop()
        if index >= len(statements):
            continue
        statement = statements[index]
        unset |= _uses(statement) - surely_set[index]
        after = set(surely_set[index])
        if statement.kind != "WRITE":
            after.update(statement.names)
        targets = successors(statements, index)
        if statement.kind == "DO":
            targets.add(statement.jumps[0] + 1)
        for target in targets:
            if target not in surely_set or not surely_set[target] <= after:
                surely_set[target] = surely_set.get(target, after) & after
                pending.append(target)
    return sorted(unset)

"""Read a port with ``ast``, and flatten its loops and branches into jumps.

Only the few forms that a port needs are understood. Anything else becomes a
statement that pairs with no Fortran, so the audit reports it.
"""

import ast
import keyword
import math
import operator
import re
import textwrap
from dataclasses import replace

from harness.audit.locking import reading_sources
from harness.audit.statement import UNBRACKETED_QUOTIENT, Source, Statement, Tree

_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_COMPARISONS = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}
_ONE_OF_EACH_WAY = (-1.0, 0.0, 1.0, math.nan)
_IMPORT = "from pyport.machine import Format, Machine"
_NOT_FORTRAN = "Python's "  # Marks a name that no Fortran name is spelled as, such as _ or Vt.


def python_name(name: str) -> str:
    """Convert a Fortran variable's name to its Python spelling: ``AS`` becomes ``as_``."""
    if name.startswith(_NOT_FORTRAN):
        return name.removeprefix(_NOT_FORTRAN)
    return f"{name.lower()}_" if keyword.iskeyword(name.lower()) else name.lower()


def _name(node: ast.Name) -> str:
    name = node.id.upper().rstrip("_")
    return name if python_name(name) == node.id else _NOT_FORTRAN + node.id


def _machine_call(node: ast.expr, method: str, *keywords: str) -> list[ast.expr] | None:
    """Return the arguments if ``node`` calls ``machine.<method>`` with exactly ``keywords``."""
    if not isinstance(node, ast.Call) or ast.unparse(node.func) != f"machine.{method}":
        return None
    if tuple(each.arg for each in node.keywords) != keywords:
        return None
    return [*node.args, *(each.value for each in node.keywords)]


def _unknown(node: ast.AST) -> Tree:
    return "unknown", ast.dump(node)


def _expression(node: ast.expr) -> Tree:
    match node:
        case ast.Name():
            return "name", _name(node)
        case ast.Constant(value=value) if type(value) in (int, float):
            return "integer" if isinstance(value, int) else "real", value
        case ast.Subscript(value=ast.Name() as array):
            return "element", _name(array), _expression(node.slice)
        case ast.BinOp() if type(node.op) in _OPERATORS:
            return _OPERATORS[type(node.op)], _expression(node.left), _expression(node.right)
    if arguments := _machine_call(node, "sqrt"):
        return "SQRT", *map(_expression, arguments)
    if arguments := _machine_call(node, "quotient", "over"):
        return UNBRACKETED_QUOTIENT, *map(_expression, arguments)
    return _unknown(node)


def _assigned(node: ast.expr) -> Tree:
    """Parse an assignment's right side. A lone constant must be wrapped in ``machine.real``."""
    match _machine_call(node, "real"):
        case [ast.Constant() as constant]:
            return _expression(constant)
    return _unknown(node) if isinstance(node, ast.Constant) else _expression(node)


def _format_label(node: ast.expr) -> int | None:
    found = re.fullmatch(r"FORMAT_([1-9]\d*)", ast.unparse(node))
    return int(found[1]) if found else None


def _simple(node: ast.stmt) -> Tree:
    match node:
        case ast.Pass():
            return ("CONTINUE",)
        case ast.Expr() if arguments := _machine_call(node.value, "write"):
            return "WRITE", _format_label(arguments[0]), *map(_expression, arguments[1:])
        case ast.Assign(targets=[ast.Tuple(elts=items)]):
            match _machine_call(node.value, "read"):
                case [layout]:
                    return "READ", _format_label(layout), *map(_expression, items)
        case ast.Assign(targets=[ast.Name() | ast.Subscript() as target]):
            return "=", _expression(target), _assigned(node.value)
    return _unknown(node)


def _test(node: ast.expr) -> tuple[Tree, list[bool]]:
    """Parse a condition like ``x > 0``. Return x's tree, and its truth for x = -1, 0, 1 and NaN."""
    match node:
        case ast.UnaryOp(op=ast.Not()):
            tree, ways = _test(node.operand)
            return tree, [not each for each in ways]
        case ast.Compare(ops=[relation], comparators=[ast.Constant(value=0)]):
            if compare := _COMPARISONS.get(type(relation)):
                return _expression(node.left), [compare(each, 0) for each in _ONE_OF_EACH_WAY]
    return _unknown(node), [True] * len(_ONE_OF_EACH_WAY)


def _without_docstring(node: ast.Module | ast.FunctionDef) -> list[ast.stmt]:
    return node.body if ast.get_docstring(node) is None else node.body[1:]


class _Reader:
    def __init__(self, text: str) -> None:
        self.source = Source()
        self._lines = re.split(r"\r\n?|\n", text)
        self._breaks: list[tuple[int, list[bool]]] = []

    def _at(self, tree: Tree, line: int, last_line: int) -> Statement:
        text = textwrap.dedent("\n".join(self._lines[line - 1 : last_line]))
        return Statement(tree, re.sub(r"  # .*", "", text), line, last_line)

    def _add(self, tree: Tree, line: int, last_line: int | None = None) -> int:
        self.source.statements.append(self._at(tree, line, last_line or line))
        return len(self.source.statements) - 1

    def _set_jumps(self, index: int, *jumps: int) -> None:
        self.source.statements[index] = replace(self.source.statements[index], jumps=jumps)

    @property
    def _next(self) -> int:
        return len(self.source.statements)

    def _declare(self, key: str, tree: Tree, node: ast.stmt) -> None:
        self.source.declare(key, self._at(tree, node.lineno, node.end_lineno or node.lineno))

    def module(self, tree: ast.Module) -> None:
        for node in _without_docstring(tree):
            match node:
                case ast.ImportFrom() if ast.unparse(node) == _IMPORT:
                    pass
                case ast.FunctionDef(name="run", decorator_list=[]) if (
                    not self.source.statements
                    and re.fullmatch(r"\w+: Machine", ast.unparse(node.args))
                ):
                    self._run(node)
                case ast.Assign(
                    targets=[target],
                    value=ast.Call(func=ast.Name(id="Format"), args=[ast.Constant(value=text)]),
                ):
                    self._declare(f"FORMAT {_format_label(target)}", ("FORMAT", text), node)
                case _:
                    self._declare(f"line {node.lineno}", _unknown(node), node)

    def _run(self, function: ast.FunctionDef) -> None:
        if (name := function.args.args[0].arg) != "machine":
            line = function.lineno
            self.source.declare("parameter", self._at(("parameter", name), line, line))
            for part in ast.walk(function):
                if isinstance(part, ast.Name) and part.id == name:
                    part.id = "machine"
        for node in _without_docstring(function):
            if self.source.statements or not self._declaration(node):
                self._block([node], restart=None)

    def _declaration(self, node: ast.stmt) -> bool:
        if not isinstance(node, ast.Assign):
            return False
        if ast.unparse(node.value) in ("machine.unset", "machine.zero"):
            # Baker sets none of these, and in 1967 an unset variable printed otherwise than 0.
            names = sorted(str(_expression(each)[1]) for each in node.targets)
            is_unset = ast.unparse(node.value) == "machine.unset"
            self._declare("zeroed", ("zeroed", names) if is_unset else _unknown(node), node)
            return True
        match node:
            case ast.Assign(targets=[ast.Tuple(elts=arrays)], value=ast.Tuple(elts=calls)):
                sizes = [_machine_call(each, "dimension") or [each] for each in calls]
                declared = [
                    (_expression(array)[1], ast.unparse(size[0]) if size != [call] else None)
                    for array, size, call in zip(arrays, sizes, calls, strict=False)
                ]
                declared.sort(key=lambda each: str(each[0]))
                self._declare("DIMENSION", ("DIMENSION", declared), node)
                return True
        return False

    def _block(self, body: list[ast.stmt], restart: int | None) -> None:
        """Flatten ``body`` into the statement list. ``continue`` jumps to index ``restart``."""
        for node in body:
            match node:
                case ast.While(test=ast.Constant(value=True), orelse=[]):
                    self._block(node.body, restart=self._next)
                    if not isinstance(node.body[-1], ast.Continue):
                        tree = "unknown", "a while loop with no continue at its end"
                        self._add(tree, node.lineno)
                case ast.Continue() if restart is not None:
                    self._set_jumps(self._add(("GO TO",), node.lineno), restart)
                case ast.For(orelse=[]) if bounds := _machine_call(node.iter, "do"):
                    self._loop(node, bounds)
                case ast.If():
                    self._branch(node)
                case _:
                    self._add(_simple(node), node.lineno, node.end_lineno)

    def _loop(self, node: ast.For, bounds: list[ast.expr]) -> None:
        tree = "DO", *map(_expression, [node.target, *bounds])
        start = self._add(tree, node.lineno, node.iter.end_lineno)
        outer_breaks, self._breaks = self._breaks, []
        self._block(node.body, restart=None)
        self._set_jumps(start, self._next - 1)
        for index, ways in self._breaks:
            self._set_jumps(index, *(self._next if taken else index + 1 for taken in ways))
        self._breaks = outer_breaks

    def _branch(self, node: ast.If) -> None:
        tree, ways = _test(node.test)
        if isinstance(node.body[0], ast.Break) and len(node.body) == 1 and not node.orelse:
            self._breaks.append((self._add(("IF", tree), node.lineno, node.end_lineno), ways))
            return
        index = self._add(("IF", tree), node.lineno, node.test.end_lineno)
        self._block(node.body, restart=None)
        otherwise = self._next
        if node.orelse:
            # "else:" is the jump over the second branch.
            lines = range(node.orelse[0].lineno, node.lineno, -1)
            line = next(at for at in lines if self._lines[at - 1].lstrip().startswith("el"))
            jump = self._add(("GO TO",), line)
            otherwise = self._next
            self._block(node.orelse, restart=None)
            self._set_jumps(jump, self._next)
        self._set_jumps(index, *(index + 1 if taken else otherwise for taken in ways))


def read_port(text: str) -> Source:
    """Parse the source of a port into its statements and declarations."""
    reader = _Reader(text)
    # Before Python 3.12, two threads that parse at once can upset each other.
    with reading_sources:
        reader.module(ast.parse(text))
    return reader.source

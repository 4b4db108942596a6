"""The syntax tree that both the Fortran and the port are parsed into."""

from dataclasses import dataclass, field
from typing import Any

# An operator or a kind of leaf, then its parts: ("+", ("name", "A"), ("real", 1.0)).
Tree = tuple[Any, ...]

# IBM's compiler reorders this, so it is not the same as (A*B*C)/D.
UNBRACKETED_QUOTIENT = "A*B*C/D"
WAYS = ("negative", "zero", "positive", "not a number")


@dataclass(frozen=True)
class Statement:
    """One statement of the Fortran or of the port.

    Attributes:
        text: The statement as it is written, without its label or comment.
        line: Its first line in its file, counting from 1.
        last_line: Its last line.
        label: Its Fortran label, or None.
        tree: Its meaning, in a form that both languages share. This is internal.
        jumps: Where it leads, as places in the list of the program's statements. An IF has
            four (negative, zero, positive, NaN), a DO its last statement, a GO TO its target.

    Example:
        >>> from harness.audit import pair
        >>> first = pair("I").pairs[0].fortran
        >>> first.line, first.label, first.kind, first.names[:2]
        (3, 1, 'READ', ('BODR', 'BODE'))
    """

    tree: Tree = field(repr=False)
    text: str
    line: int
    last_line: int
    label: int | None = None
    jumps: tuple[int, ...] = ()

    @property
    def kind(self) -> str:
        """The statement's keyword, such as READ, DO or GO TO, or ``=`` for an assignment."""
        return str(self.tree[0])

    @property
    def items(self) -> tuple[Tree, ...]:
        """The trees of the variables or array elements that this statement sets or prints."""
        if self.kind in ("READ", "WRITE"):
            return self.tree[2:]
        return self.tree[1:2] if self.kind in ("=", "DO") else ()

    @property
    def names(self) -> tuple[str, ...]:
        """Baker's names of the variables that this statement sets or prints."""
        return tuple(str(item[1]) for item in self.items)


@dataclass
class Source:
    """A parsed program: its executable statements in order, and its declarations."""

    statements: list[Statement] = field(default_factory=list)
    declarations: dict[str, Statement] = field(default_factory=dict)

    def declare(self, key: str, statement: Statement) -> None:
        """Store a declaration under the name ``key``. Keep duplicates, to report them."""
        while key in self.declarations:
            key += " again"
        self.declarations[key] = statement


def variables_in(tree: Any) -> set[str]:
    """Collect the names of the scalar variables in a syntax tree."""
    if not isinstance(tree, tuple):
        return set()
    if tree[:1] == ("name",):
        return {tree[1]}
    return set().union(*map(variables_in, tree))

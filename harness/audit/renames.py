"""Find the variables that a port has renamed, so that each is reported once, as a rename."""

from collections import defaultdict
from difflib import SequenceMatcher
from typing import Any

from harness.audit.statement import Source, Tree


def renamed_variables(fortran: Source, port: Source) -> dict[str, str]:
    """Map each Fortran variable that the Python ``port`` consistently renames to its new name."""
    theirs, ours = ([it.tree for it in each.statements] for each in (fortran, port))
    # Align the statements by their shapes: their trees with every name blanked out.
    shapes, port_shapes = (
        [with_names(tree, dict.fromkeys(_names_in(tree), "")) for tree in trees]
        for trees in (theirs, ours)
    )
    matcher = SequenceMatcher(None, shapes, port_shapes, autojunk=False)
    stand_ins = defaultdict(set)
    for at, port_at, size in matcher.get_matching_blocks():
        left, right = _names_in(theirs[at : at + size]), _names_in(ours[port_at : port_at + size])
        for old, new in zip(left, right, strict=True):
            stand_ins[old].add(new)
    return {old: new.pop() for old, new in stand_ins.items() if len(new) == 1 and old not in new}


def _names_in(tree: Tree | list[Tree]) -> list[str]:
    """List the names of the scalars and arrays in a tree, from left to right."""
    own = [str(tree[1])] if tree[0:1] in (("name",), ("element",)) else []
    return own + [name for part in tree if isinstance(part, tuple) for name in _names_in(part)]


def with_names(tree: Any, renamed: dict[str, str]) -> Any:
    """Copy a syntax tree, with its variables renamed. Any list in the tree is sorted again."""
    if isinstance(tree, tuple | list):
        parts = (with_names(part, renamed) for part in tree)
        return tuple(parts) if isinstance(tree, tuple) else sorted(parts)
    return renamed.get(tree, tree)

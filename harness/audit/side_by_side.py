"""Show a Fortran statement beside its Python, as text or as JSON."""

import textwrap
from itertools import zip_longest
from typing import Any

from harness.audit.statement import Statement

_HALF_WIDTH = 38


def side_by_side(fortran: Statement | None, python: Statement | None) -> str:
    """Format a Fortran and a Python statement in two columns, each after its line number."""

    def half(statement: Statement | None) -> list[str]:
        if statement is None:
            return ["    (none)"]
        text = " ".join(statement.text.split()) if "\n" in statement.text else statement.text
        first = f"{statement.line or '':>3} "
        return textwrap.wrap(
            text,
            _HALF_WIDTH,
            initial_indent=first,
            subsequent_indent="    ",
            break_on_hyphens=False,
        )

    halves = zip_longest(half(fortran), half(python), fillvalue="")
    return "\n".join(f"{left:<{_HALF_WIDTH}} | {right}".rstrip() for left, right in halves)


def as_json(statement: Statement | None) -> dict[str, Any] | None:
    return {"line": statement.line, "text": statement.text} if statement else None

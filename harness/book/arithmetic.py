"""Compute the figures for the site's page on the 7040's arithmetic."""

from typing import Any

import golden
from harness.audit.statement import variables_in
from harness.audit.tracing import trace
from harness.book.machine_words import two_words
from pyport.machine.ieee import Single
from pyport.machine.word import Word

DECK, RESULT = "program5-table3", "VSS"
EXAMPLE = "8.34"  # A constant of Baker's, which the two machines hold differently.


def _chain() -> list[dict[str, Any]]:
    """List the variables from which Program V computes its single-stage volume, in run order.

    Each entry has the variable's name, its Fortran statement, its value in double, single and IBM
    7040 arithmetic, and the 7040's error in parts in a billion.
    """
    traced = trace(5, golden.decks()[DECK], engines=["double", "7040", "single"])
    end = next(at for at, step in enumerate(traced.steps) if RESULT in step.values["double"])
    wanted = {RESULT}
    backward = []
    for step in reversed(traced.steps[: end + 1]):
        statement = traced.pairs[step.statement].fortran
        if statement.kind == "WRITE":
            continue
        for name in reversed([each for each in statement.names if each in wanted]):
            values = {engine: held[name] for engine, held in step.values.items()}
            error = (values["7040"] / values["double"] - 1) * 1e9
            backward.append({"name": name, "statement": statement, "error": error, **values})
            if statement.kind == "=":
                wanted |= variables_in(statement.tree[2:])
    return backward[::-1]


def arithmetic() -> dict[str, Any]:
    """Gather the template values for the page that follows rounding error through Program V."""
    chain = _chain()
    return {
        # An input that the 7040 holds exactly has nothing to show.
        "chain": [each for each in chain if each["error"] or each["statement"].kind == "="],
        "result": chain[-1],
        "power": next(each for each in chain if each["statement"].text.endswith("**8")),
        "example": two_words(EXAMPLE),
        "third": {"word": float(Word(1) / 3 * 3), "single": float(Single(1) / 3 * 3)},
    }

"""The figures on the page about the arithmetic."""

from typing import Any

import golden
from harness.audit.statement import variables_in
from harness.audit.tracing import trace
from harness.book.words import two_words
from pyport.machine.ieee import Single
from pyport.machine.word import Word

DECK, RESULT = "program5-table3", "VSS"
EXAMPLE = "8.34"  # A constant of Baker's, which the two machines hold differently.


def arithmetic() -> dict[str, Any]:
    """Follow one printed figure back through each statement that it depends on."""
    traced = trace(5, golden.decks()[DECK], engines=["double", "7040", "single"])
    wanted, chain = {RESULT}, list[dict[str, Any]]()
    end = next(at for at, it in enumerate(traced.steps) if RESULT in it.values["double"])
    for step in reversed(traced.steps[: end + 1]):
        statement = traced.pairs[step.statement].fortran
        if statement.kind != "WRITE":
            for name in reversed([each for each in statement.names if each in wanted]):
                values = {engine: held[name] for engine, held in step.values.items()}
                error = (values["7040"] / values["double"] - 1) * 1e9
                chain.insert(0, {"name": name, "statement": statement, "error": error, **values})
                wanted |= variables_in(statement.tree[2:]) if statement.kind == "=" else set()
    last = chain[-1]
    return {
        "chain": [each for each in chain if each["error"] or each["statement"].kind == "="],
        "result": last,
        "power": next(each for each in chain if each["statement"].text.endswith("**8")),
        "example": two_words(EXAMPLE),
        "third": {"word": float(Word(1) / 3 * 3), "single": float(Single(1) / 3 * 3)},
    }

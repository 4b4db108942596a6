"""The verdict of a check, as text for 80 columns and as JSON."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from harness.checking.expected import TOLERANCE
from harness.layout import counted, paragraph
from harness.programs import get_program

if TYPE_CHECKING:
    from harness.checking.results import Check, CheckFailure


def check_json(result: Check) -> dict[str, Any]:
    failures = []
    for failure in result.failures:
        statements = [{"line": each.line, "text": each.text} for each in failure.statements]
        failures.append(vars(failure) | {"statements": statements})
    return {
        "ok": result.ok,
        "program": result.program,
        "decks": result.decks,
        "numbers": result.numbers,
        "tolerance": TOLERANCE,
        "failures": failures,
        "notes": result.notes,
    }


def check_text(result: Check) -> str:
    name, decks = get_program(result.program).name, counted(result.decks, "deck")
    if result.ok:
        verdict = (
            f"OK. On {decks}, the port prints all {result.numbers:,} of {name}'s numbers, "
            f"to within Baker's rounding and {TOLERANCE:.2%}."
        )
        return "\n\n".join(map(paragraph, [*result.notes, verdict]))
    blocks = [*_failure(result.program, result.failures[0]), *_other_causes(result.failures)]
    verdict = f"FAILED on {len(result.failures)} of the {decks} run for {name}."
    return "\n\n".join([*blocks, verdict])


def _indented(text: str) -> str:
    """A port's own text, set in, and without the characters that would steer a terminal."""
    lines = ("".join(it if it.isprintable() else " " for it in line) for line in text.splitlines())
    return "\n".join(f"    {line[:160]}".rstrip() for line in lines)


def _failure(program: int, failure: CheckFailure) -> Iterator[str]:
    # The cards are not set in, so that they can be copied with their columns.
    yield f"The smallest deck that fails is {failure.name}:"
    yield failure.deck.rstrip("\n")
    yield paragraph(failure.message)
    if failure.problem == "wrong-line":
        for title, line in ("Baker's line:", failure.expected), ("The port's:", failure.got):
            yield f"{title}\n" + _indented("(none)" if line is None else f"|{line}|")
    if failure.variable:
        unit = f" ({failure.unit})" if failure.unit else ""
        yield paragraph(f"{failure.variable}: {failure.meaning}{unit}.")
        lines = [f"{each.line:>5}  {each.text}" for each in failure.statements]
        yield "\n".join([f"It comes from legacy_fortran/program{program}.f:", *lines])
    if failure.stderr:
        yield f"The port's standard error ends:\n{_indented(failure.stderr)}"
    yield paragraph(failure.hint)


def _other_causes(failures: list[CheckFailure]) -> Iterator[str]:
    """A cause of another sort that shows only on a larger deck."""
    told = {None, failures[0].cause}
    for failure in failures:
        if failure.cause not in told:
            told.add(failure.cause)
            yield paragraph(f"Also, on {failure.name}: {failure.hint}")

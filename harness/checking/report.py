"""Format the result of testing a user's port, as text for 80 columns and as JSON."""

from __future__ import annotations

import shlex
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from harness.audit.side_by_side import as_json
from harness.checking.expected import TOLERANCE
from harness.layout import counted, paragraph
from harness.programs import get_program

if TYPE_CHECKING:
    from harness.checking.check_result import Check, CheckFailure


def check_json(result: Check) -> dict[str, Any]:
    failures = []
    for failure in result.failures:
        statements = [as_json(each) for each in failure.statements]
        failures.append(vars(failure) | {"statements": statements})
    return {
        "ok": result.ok,
        "program": result.program,
        "seed": result.seed,
        "command": result.command,
        "decks": result.decks,
        "decks_passed": result.decks_passed,
        "right_variables": result.right_variables,
        "numbers": result.numbers,
        "tolerance": TOLERANCE,
        "failures": failures,
        "notes": result.notes,
    }


def check_text(result: Check) -> str:
    name, decks = get_program(result.program).name, counted(result.decks, "deck")
    judged = what_was_judged(result.command, result.seed)
    if result.ok:
        verdict = (
            f"OK. On {decks}, the port prints all {result.numbers:,} of {name}'s numbers, "
            f"to within Baker's rounding and {TOLERANCE:.2%}."
        )
        return "\n\n".join([*map(paragraph, result.notes), judged, paragraph(verdict)])
    blocks = [failure_text(result.failures[0], "The smallest deck that fails is")]
    blocks += _other_failures(result.failures)
    verdict = f"FAILED on {len(result.failures)} of the {decks} run for {name}."
    return "\n\n".join([*blocks, *map(paragraph, result.notes), judged, verdict])


def what_was_judged(command: list[str], seed: int) -> str:
    """Format the report lines that give the tested port's command, if any, and the random seed."""
    return f"Command: {printable(shlex.join(command))}\n" * bool(command) + f"Seed: {seed}"


def printable(text: str) -> str:
    """Replace control characters, and bytes that are not UTF-8, with escapes such as ``\\n``."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def _indented(text: str) -> str:
    """Indent a port's output for quoting, with blanks in place of control characters."""
    lines = ("".join(it if it.isprintable() else " " for it in line) for line in text.splitlines())
    return "\n".join(f"    {line[:160]}".rstrip() for line in lines)


def failure_text(failure: CheckFailure, opening: str = "The port fails on the deck") -> str:
    return "\n\n".join([f"{opening} {failure.name}:", *_blocks(failure)])


def _blocks(failure: CheckFailure) -> Iterator[str]:
    # The cards are not indented, so that they can be copied with their columns.
    yield failure.deck.rstrip("\n")
    yield paragraph(failure.message)
    if failure.quoted:
        yield f"Line {failure.line} of the port's output:\n{_indented(failure.quoted)}"
    if failure.problem == "wrong-line":
        for title, line in ("Baker's line:", failure.expected), ("The port's:", failure.got):
            yield f"{title}\n" + _indented("(none)" if line is None else f"|{line}|")
    if failure.statements:
        unit = f" ({failure.unit})" if failure.unit else ""
        yield paragraph(f"{failure.variable}: {failure.meaning}{unit}.")
        lines = [f"{each.line:>5}  {each.text}" for each in failure.statements]
        yield "\n".join([f"It comes from legacy_fortran/program{failure.program}.f:", *lines])
    if failure.stdout:
        yield f"The port's output so far ends:\n{_indented(failure.stdout)}"
    if failure.stderr:
        yield f"The port's standard error ends:\n{_indented(failure.stderr)}"
    if failure.hint:
        yield paragraph(failure.hint)
    if failure.order not in failure.hint:
        yield paragraph(failure.order)


def _other_failures(failures: list[CheckFailure]) -> Iterator[str]:
    """Describe the later ``failures`` that tell the user something that the first does not.

    These are each failure with a new cause and, if the first shows neither a cause nor a value, the
    earliest that shows a wrong value.
    """
    told = {None, failures[0].cause}
    has_shown_a_value = bool(failures[0].statements or failures[0].cause)
    for failure in failures:
        if failure.cause not in told:
            told.add(failure.cause)
            yield paragraph(f"Also, on {failure.name}: {failure.hint}")
        elif failure.statements and failure.got is not None and not has_shown_a_value:
            has_shown_a_value = True
            yield paragraph(f"Also, on {failure.name}: {failure.message}")

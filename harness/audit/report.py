"""An audit and a trace, as text for 80 columns and as JSON."""

import textwrap
from collections.abc import Collection, Iterator
from dataclasses import asdict
from itertools import zip_longest
from typing import Any

from harness.audit.evidence import Audit
from harness.audit.mutation import DECKS_A_SLIP, Mutation
from harness.audit.pairing import place_of
from harness.audit.slips import KINDS
from harness.audit.statement import Statement
from harness.audit.tracing import Trace, TraceStep
from harness.audit.values import Difference
from harness.layout import columns, paragraph, series
from harness.programs import get_program

_HALF = 34


def side_by_side(fortran: Statement | None, python: Statement | None) -> str:
    """Two statements, each behind its line number."""

    def half(statement: Statement | None) -> list[str]:
        if statement is None:
            return ["    (none)"]
        text = " ".join(statement.text.split()) if "\n" in statement.text else statement.text
        first = f"{statement.line or '':>3} "
        return textwrap.wrap(
            text, _HALF + 4, initial_indent=first, subsequent_indent="    ", break_on_hyphens=False
        )

    halves = zip_longest(half(fortran), half(python), fillvalue="")
    return "\n".join(f"{left:<{_HALF + 4}} | {right}".rstrip() for left, right in halves)


def _located(statement: Statement | None) -> dict[str, Any] | None:
    return {"line": statement.line, "text": statement.text} if statement else None


def audit_json(audit: Audit) -> dict[str, Any]:
    programs = []
    for pairing in audit.pairings:
        mismatches = [
            {"problem": it.problem, "fortran": _located(it.fortran), "python": _located(it.python)}
            for it in pairing.mismatches
        ]
        values = None
        if found := audit.values.get(pairing.program):
            values = asdict(found)
            if differs := found.difference:
                values["difference"].update(
                    fortran=_located(differs.fortran), python=_located(differs.python)
                )
        programs.append(
            {
                "program": pairing.program,
                "statements": {
                    "paired": len(pairing.pairs),
                    "declarations": len(pairing.declarations),
                    "mismatches": mismatches,
                },
                "values": values,
            }
        )
    return {
        "ok": audit.ok,
        "seed": audit.seed,
        "fortran_left_out": audit.fortran_left_out,
        "errors": audit.errors,
        "programs": programs,
        "mutation": vars(audit.mutation) if audit.mutation else None,
    }


def audit_text(audit: Audit) -> str:
    blocks = [*_statements(audit), *_values(audit)]
    if audit.mutation:
        blocks += _mutation(audit.mutation)
    else:
        blocks.append("3. THE AUDIT CAN FAIL: not run. --mutate plants slips in a sound port.")
    blocks += (paragraph(f"NOT AUDITED IN FULL. {each}") for each in audit.errors)
    partial = " The values were NOT compared." if audit.fortran_left_out else ""
    return "\n\n".join([*blocks, f"OK.{partial}" if audit.ok else "FAILED."])


def _statements(audit: Audit) -> Iterator[str]:
    yield "1. SAME STATEMENTS: expressions, control flow, lists and FORMATs"
    rows = [["", "paired", "declarations", "mismatches"]]
    for each in audit.pairings:
        counts = len(each.pairs), len(each.declarations), len(each.mismatches)
        rows.append([get_program(each.program).name, *map(str, counts)])
    yield columns(rows, indent="  ")
    for each in audit.pairings:
        for mismatch in each.mismatches:
            name, place = get_program(each.program).name, place_of(each.program, mismatch)
            title = f"{name}, {mismatch.problem}. At {place}:"
            yield f"{paragraph(title)}\n{side_by_side(mismatch.fortran, mismatch.python)}"


def _values(audit: Audit) -> Iterator[str]:
    if audit.fortran_left_out:
        yield paragraph(f"2. SAME VALUES: left out, since {audit.fortran_left_out}")
        return
    yield f"2. SAME VALUES: compiled Fortran against the single port, seed {audit.seed}"
    rows = [["", "decks", "values", "statements", "branch ways", "bits"]]
    for number, each in audit.values.items():
        reach = (f"{done} of {total}" for done, total in (each.statements, each.branches))
        verdict = "DIFFER" if each.difference else "same"
        rows.append(
            [get_program(number).name, f"{each.decks:,}", f"{each.values:,}", *reach, verdict]
        )
    yield columns(rows, indent="  ")
    for number, each in audit.values.items():
        name = get_program(number).name
        if each.difference:
            yield _difference(name, each.difference)
        elif each.unreached:
            yield paragraph(f"{name}: no deck went {series(each.unreached, 'or')}. Use more.")


def _difference(name: str, found: Difference) -> str:
    lines = [f"{name} differs on this deck:", *found.cards]
    if found.fortran or found.python:
        lines += ["first at:", side_by_side(found.fortran, found.python)]
    return "\n".join(
        [*lines, f"  Fortran: {found.fortran_value}", f"  Python:  {found.python_value}"]
    )


def _mutation(mutation: Mutation) -> Iterator[str]:
    yield "3. THE AUDIT CAN FAIL: slips planted in the port, and what caught them"
    counters = mutation.planted, mutation.by_tables, mutation.by_values, mutation.by_statements
    rows = [["", "planted", "the tables", "the values", "the statements"]]
    rows += [[kind, *("-" if it is None else str(it[kind]) for it in counters)] for kind in KINDS]
    rows.append(["all", *("-" if it is None else str(it.total()) for it in counters)])
    yield columns(rows, indent="  ")
    yield paragraph(
        "The tables catch a slip where one of their 105 cells changes. "
        f"The values have {DECKS_A_SLIP} decks for each slip."
    )
    yield from (f"MISSED: {each}" for each in mutation.missed)


def _watched(trace: Trace, watch: Collection[str]) -> Iterator[tuple[TraceStep, list[str]]]:
    for step in trace.steps:
        names = [it for it in trace.pairs[step.statement].fortran.names if not watch or it in watch]
        if names or not watch:
            yield step, names


def trace_json(trace: Trace, watch: Collection[str]) -> dict[str, Any]:
    return {
        "program": trace.program,
        "engines": list(trace.engines),
        "statements": [
            {"fortran": _located(each.fortran), "python": _located(each.python)}
            for each in trace.pairs
        ],
        "steps": [
            {
                "statement": step.statement,
                "values": {on: {it: held[it] for it in names} for on, held in step.values.items()},
                "parted": len(step.values) < len(trace.engines)
                or any(step.shared_digits(it) is not None for it in names),
            }
            for step, names in _watched(trace, watch)
        ],
    }


def trace_lines(trace: Trace, watch: Collection[str]) -> Iterator[str]:
    yield paragraph(
        "Fortran | Python, then each value on each engine. * marks where the engines part, with "
        "the significant digits that they still share. ! marks a path that only some of them took."
    )
    yield f"\n{'':<10}" + "".join(f"{engine:>16}" for engine in trace.engines)
    shown = [side_by_side(each.fortran, each.python) for each in trace.pairs]
    for step, names in _watched(trace, watch):
        yield shown[step.statement]
        if len(step.values) < len(trace.engines):
            yield f"    ! only on {series(step.values)}"
        for name in names:
            cells = (
                f"{step.values[engine][name]:>16.10g}" if engine in step.values else f"{'-':>16}"
                for engine in trace.engines
            )
            digits = step.shared_digits(name)
            yield f"    {name:<6}{''.join(cells)}{'' if digits is None else f'  * {digits}'}"

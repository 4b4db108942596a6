"""Format an audit's results, as text for 80 columns or as JSON."""

import os
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from harness.audit.evidence import Audit
from harness.audit.fields import compiler_of
from harness.audit.machine_slips import MachineMutation
from harness.audit.machine_trial import OTHER_DECKS
from harness.audit.mutation import DECKS_A_SLIP, Mutation
from harness.audit.pairing import mismatch_text
from harness.audit.side_by_side import as_json, side_by_side
from harness.audit.slips import KINDS
from harness.audit.values import Difference
from harness.layout import columns, counted, paragraph, series
from harness.programs import get_program

_NOT_COVERED = (
    "It does not cover the machine on other decks, pyport/formulas, or whether the Fortran is "
    "what Baker punched."
)
_MOST_FAILURES = 10


def audit_json(audit: Audit) -> dict[str, Any]:
    programs = []
    for pairing in audit.pairings:
        mismatches = [
            {"problem": it.problem, "fortran": as_json(it.fortran), "python": as_json(it.python)}
            for it in pairing.mismatches
        ]
        values = None
        if found := audit.values.get(pairing.program):
            values = asdict(found)
            if differs := found.difference:
                values["difference"].update(
                    fortran=as_json(differs.fortran), python=as_json(differs.python)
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
        "folder": str(audit.folder),
        "seed": audit.seed,
        "fortran_left_out": audit.fortran_left_out,
        "errors": audit.errors,
        "programs": programs,
        "double_decks": audit.double_decks,
        "recordings_matched": audit.recordings_matched,
        "operations_matched": audit.operations_matched,
        "fields_matched": audit.fields_matched,
        "machine_failures": audit.machine_failures,
        "mutation": vars(audit.mutation) if audit.mutation else None,
        "machine_mutation": vars(audit.machine_mutation) if audit.machine_mutation else None,
    }


def audit_text(audit: Audit) -> str:
    blocks = [*_statements(audit), *_values(audit), *_machine(audit)]
    if audit.mutation and audit.machine_mutation:
        blocks += [*_mutation(audit.mutation), *_machine_mutation(audit.machine_mutation)]
    else:
        blocks.append("4. THE AUDIT CAN FAIL: not run. --mutate plants slips in a sound port.")
    blocks += (paragraph(f"NOT AUDITED IN FULL. {each}") for each in audit.errors)
    verdict = paragraph(_what_ok_means(audit)) if audit.ok else "FAILED."
    verdict += f"\nThe copy that was audited is in {audit.folder}"
    if os.path.isdir("pyport") and not audit.folder.samefile("."):
        verdict += "\nThe copy in this folder was NOT audited. For that, run `make audit`."
    return "\n\n".join([*blocks, verdict])


def _what_ok_means(audit: Audit) -> str:
    if audit.fortran_left_out:
        return (
            "OK for the port's statements, and for its 7040 and double arithmetic on these decks. "
            f"The values were NOT compared with gfortran's. {_NOT_COVERED}"
        )
    return (
        "OK. This covers the five programs' statements, and their listings of these decks in all "
        f"three arithmetics. {_NOT_COVERED}"
    )


def _statements(audit: Audit) -> Iterator[str]:
    yield "1. SAME STATEMENTS: expressions, control flow, lists and FORMATs"
    rows = [["", "paired", "declarations", "mismatches"]]
    for each in audit.pairings:
        counts = len(each.pairs), len(each.declarations), len(each.mismatches)
        rows.append([get_program(each.program).name, *map(str, counts)])
    yield columns(rows, indent="  ")
    for each in audit.pairings:
        yield from (mismatch_text(each.program, it) for it in each.mismatches)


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
            yield paragraph(
                f"{name}: no deck went {series(each.unreached, 'or')}. Ask for more decks."
            )


def _difference(name: str, found: Difference) -> str:
    lines = [f"{name} differs on this deck:", *found.cards]
    if found.fortran or found.python:
        lines += ["first at:", side_by_side(found.fortran, found.python)]
    return "\n".join(
        [*lines, f"  Fortran: {found.fortran_value}", f"  Python:  {found.python_value}"]
    )


def _machine(audit: Audit) -> Iterator[str]:
    if not audit.recordings_matched and not audit.machine_failures:
        yield "3. THE MACHINE: not checked, because of the failure reported here."
        return
    yield "3. THE MACHINE: its reader, its printer and its other two arithmetics"
    if not audit.machine_failures:
        rows = [
            ["double: decks on which it prints the bits of NumPy's float64", audit.double_decks],
            ["7040: recorded listings that it prints", audit.recordings_matched],
            ["7040: recorded operations that it repeats to the last bit", audit.operations_matched],
        ]
        for name, count in audit.fields_matched.items():
            rows.append(
                [f"{name}: fields that it reads or prints as {compiler_of(name)} does", count]
            )
        yield columns([[str(what), f"{count:,}"] for what, count in rows], indent="  ")
    yield from (paragraph(each, "  - ") for each in audit.machine_failures[:_MOST_FAILURES])
    if len(audit.machine_failures) > _MOST_FAILURES:
        yield "  ... --json lists them all."


def _mutation(mutation: Mutation) -> Iterator[str]:
    yield "4. THE AUDIT CAN FAIL: slips planted in the programs, and what caught them"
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


def _machine_mutation(mutation: MachineMutation) -> Iterator[str]:
    yield paragraph(
        f"Of {counted(mutation.planted, 'slip')} in pyport/machine, {mutation.caught} fail the "
        f"audit. Of the others, {mutation.changed_no_listing} change no listing of {OTHER_DECKS} "
        f"further decks a program, and {len(mutation.missed)} do."
    )
    yield from (f"MISSED: {each}" for each in mutation.missed)

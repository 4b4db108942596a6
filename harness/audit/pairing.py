"""Pair each Fortran statement with its Python, from the two sources alone."""

import inspect
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import zip_longest

from harness.audit.fortran_source import read_fortran
from harness.audit.port_source import read_port
from harness.audit.statement import WAYS, Source, Statement
from harness.errors import InputError
from harness.layout import series
from harness.programs import Program, get_program
from legacy_fortran import source


@dataclass(frozen=True)
class Pair:
    fortran: Statement
    python: Statement


@dataclass(frozen=True)
class Mismatch:
    """``problem`` begins with missing, extra, reordered or altered."""

    problem: str
    fortran: Statement | None
    python: Statement | None


@dataclass(frozen=True)
class Pairing:
    """``pairs`` are the executable statements that agree, in order.

    ``declarations`` are the FORMATs, arrays and starting values that agree.
    """

    program: int
    pairs: list[Pair]
    declarations: list[Pair]
    mismatches: list[Mismatch]


def fortran_of(program: Program) -> Source:
    return read_fortran(source.source_text(program.number))


def port_text(program: Program) -> str:
    return inspect.getsource(program.port)


def pair(program: int | str, python: str | None = None) -> Pairing:
    """Pair Program 1 to 5 with its imported port, or with the source text ``python``."""
    chosen = get_program(program)
    fortran, port = fortran_of(chosen), read_port(port_text(chosen) if python is None else python)
    places, mismatches = _align(fortran.statements, port.statements)
    pairs = []
    for ours, theirs in places.items():
        both = Pair(fortran.statements[ours], port.statements[theirs])
        if problem := _jump_problem(both, places):
            mismatches.append(Mismatch(problem, both.fortran, both.python))
        else:
            pairs.append(both)
    declarations = []
    for key in fortran.declarations | port.declarations:
        left, right = fortran.declarations.get(key), port.declarations.get(key)
        if left and right and left.tree == right.tree:
            declarations.append(Pair(left, right))
        else:
            mismatches.append(_mismatch(left, right))
    return Pairing(chosen.number, pairs, declarations, mismatches)


def sound_pairs(program: Program) -> list[Pair]:
    """The pairs of a program whose port must be sound, because something is built on it."""
    pairing = pair(program.number)
    if pairing.mismatches:
        raise InputError(f"{program.name} and its port do not pair: run `baker1967 audit`")
    return pairing.pairs


def _mismatch(fortran: Statement | None, python: Statement | None) -> Mismatch:
    return Mismatch(
        "altered" if fortran and python else "missing" if fortran else "extra", fortran, python
    )


def _align(
    fortran: list[Statement], python: list[Statement]
) -> tuple[dict[int, int], list[Mismatch]]:
    """The places of the statements that are the same, and what is wrong with the rest."""
    matcher = SequenceMatcher(None, [it.tree for it in fortran], [it.tree for it in python], False)
    places: dict[int, int] = {}
    gaps = []
    for tag, start, end, python_start, python_end in matcher.get_opcodes():
        if tag == "equal":
            places.update(zip(range(start, end), range(python_start, python_end), strict=True))
        else:
            gaps.append((fortran[start:end], python[python_start:python_end]))
    return places, list(_explain(gaps))


def _explain(gaps: list[tuple[list[Statement], list[Statement]]]) -> Iterator[Mismatch]:
    for left, _ in gaps:
        for statement in list(left):
            twins = ((right, it) for _, right in gaps for it in right if it.tree == statement.tree)
            if found := next(twins, None):
                left.remove(statement)
                found[0].remove(found[1])
                yield Mismatch("reordered", statement, found[1])
    for left, right in gaps:
        yield from (_mismatch(*each) for each in zip_longest(left, right))


def _jump_problem(both: Pair, places: dict[int, int]) -> str | None:
    # A target that has no partner is reported in its own right.
    wrong = [
        target in places and places[target] != actual
        for target, actual in zip_longest(both.fortran.jumps, both.python.jumps)
    ]
    if not any(wrong):
        return None
    if both.fortran.kind == "IF":
        ways = (way for way, differs in zip(WAYS, wrong, strict=True) if differs)
        return f"altered: it goes elsewhere where the value is {series(ways, 'or')}"
    return f"altered: it {'ends' if both.fortran.kind == 'DO' else 'goes'} elsewhere"

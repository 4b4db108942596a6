"""Edit a copy of our own port in the ways that others' ports often depart from Baker's program.

A departure either mends one of his faults, or follows the scan where we repaired it.
"""

import ast
import inspect
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import golden
from harness.errors import InputError
from harness.programs import Program
from harness.running.engines import Port, compile_port

MENDED, SCAN = "mended-fault", "scan-reading"
LATE_LOADINGS = "loadings-one-step-late"  # The fault that ``--mended`` is for.

# How to mend each fault, by its id in the ledger. The ledger itself has the scan's readings.
_LOADINGS = "qag1, qag2, wvg1, wvg2"
_MENDS = {
    "diameter": [("machine.sqrt(ag)", "machine.sqrt(agsf / 3.1416)")],
    "second-stage-depth": [("wvnrc2 * d1", "wvnrc2 * d2")],
    LATE_LOADINGS: [
        (f"vt, {_LOADINGS}", "vt, *saved"),
        ("ap2 = tp2", f"ap2 = tp2; saved = {_LOADINGS}"),
    ],
    "no-minimum": [("machine.do(1, np2f)", "machine.do(1, 1000)")],
    "stale-answer": [("9999999.0", "1e300")],
}


@dataclass(frozen=True, eq=False)
class Departure:
    """A known way that users' ports differ from Baker's program, and edits to make ours do so."""

    cause: str
    entry: dict[str, str]
    changes: Sequence[Sequence[str]]


Departures = tuple[Departure, ...]


@cache
def known_departures(program: Program) -> Departures:
    mends = [
        Departure(MENDED, fault, _MENDS[fault["id"]])
        for fault in golden.load("ledger/faults")["fault"]
        if fault["id"] in _MENDS and program.number in fault["programs"]
    ]
    readings = [
        Departure(SCAN, repair, repair["port_as_scanned"])
        for repair in golden.load("ledger/repairs")["repair"]
        if "port_as_scanned" in repair and program.number in repair["programs"]
    ]
    return (*mends, *readings)


def mend_of(program: Program, fault: str) -> Departures:
    """Give the edits to our port that fix the 1967 bug whose id is ``fault``."""
    mends = tuple(each for each in known_departures(program) if each.entry.get("id") == fault)
    if not mends:
        raise InputError("a mended port can be checked only for Program V")
    return mends


def every_set_of_departures(program: Program) -> Iterator[Departures]:
    """Yield every subset of the known ways in which ports differ from ``program``, empty first."""
    known = known_departures(program)
    for size in range(len(known) + 1):
        yield from combinations(known, size)


@cache
def departed_port(program: Program, departures: Departures) -> Port:
    return changed_port(program, [change for each in departures for change in each.changes])


def changed_port(program: Program, changes: Iterable[Sequence[str]]) -> Port:
    """Compile our port, making the (old, new) ``changes`` in its ``ast.unparse`` text."""
    text = ast.unparse(ast.parse(inspect.getsource(program.port)))
    for old, new in changes:
        if old not in text:
            raise golden.DamagedError(
                f"an entry of golden/ledger replaces {old!r}, "
                f"which the port of {program.name} does not contain"
            )
        text = text.replace(old, new)
    return compile_port(program, text)

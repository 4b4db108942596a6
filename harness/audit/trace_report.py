"""Format a trace, as text for 80 columns or as JSON."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING, Any

from harness.audit.side_by_side import as_json, side_by_side
from harness.layout import paragraph, series

if TYPE_CHECKING:
    from harness.audit.tracing import Trace, TraceStep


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
            {"fortran": as_json(each.fortran), "python": as_json(each.python)}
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
        "Fortran | Python, then each value on each engine. * marks where the engines differ, with "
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

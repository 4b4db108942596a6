"""Record each statement that the Fortran or the port runs, with the values set or printed.

The Fortran logs itself, in a variant derived at build time. The port is watched
from outside through Python's tracing hook, so it is the very code that users run.
"""

import sys
from collections.abc import Sequence
from types import FrameType
from typing import Any

import legacy_fortran
from harness.audit.port_source import python_name
from harness.audit.statement import Statement, Tree
from harness.decks.punch import deck_text
from harness.running.engines import Port
from legacy_fortran.source import SourceError, source_name
from pyport.machine import Machine

# A place in the program's list of statements, and the values of that statement's items.
Step = tuple[int, tuple[float, ...]]


class TooManyStepsError(Exception):
    """A traced run was stopped, because it ran more statements than its limit."""


def fortran_steps(
    number: int, statements: list[Statement], cards: Sequence[str]
) -> tuple[list[Step], str]:
    """Run the traced Fortran on a deck. Return each statement that ran, and the listing."""
    output = legacy_fortran.run(number, deck_text(cards), "traced")
    by_line = {each.line: (index, len(each.items)) for index, each in enumerate(statements)}
    lines, values = output.log[::2], output.log[1::2]
    steps, at = [], 0
    while at < len(lines):
        line = int(lines[at])
        index, count = by_line.get(line, (None, 0))
        if index is None or list(lines[at : at + count]) != [line] * count:
            raise SourceError(
                f"{source_name(number)}, line {line}: the compiled Fortran has another statement "
                "here. It was built from another version of this file: build it again"
            )
        steps.append((index, tuple(values[at : at + count])))
        at += count or 1
    return steps, output.listing


def _source(item: Tree) -> str:
    """Write the Python expression that reads a variable or an array element of the port."""
    if item[0] == "element":
        return f"{python_name(item[1])}[{_source(item[2])}]"
    return python_name(item[1]) if item[0] == "name" else repr(item[1])


class PortTracer:
    """Records each statement that ``port`` runs. ``statements`` is the port's parsed source."""

    def __init__(self, port: Port, statements: list[Statement]) -> None:
        self._port, self._statements = port, statements
        self._by_line = {
            line: index
            for index, each in enumerate(statements)
            for line in range(each.line, each.last_line + 1)
        }
        self._readers = [
            compile(f"({''.join(f'{_source(item)}, ' for item in each.items)})", "<items>", "eval")
            for each in statements
        ]
        # An "else:" runs no code, so Python does not report it.
        self._silent_jumps = {
            index
            for index, each in enumerate(statements)
            if each.kind == "GO TO" and each.jumps[0] > index
        }
        self._loop_ends = {at: it.jumps[0] for at, it in enumerate(statements) if it.kind == "DO"}

    def run(self, cards: Sequence[str], arithmetic: str, limit: int, steps: list[Step]) -> str:
        """Run a deck and return its output, appending each statement executed to ``steps``.

        Raise ``TooManyStepsError`` past ``limit`` statements. After any error, ``steps`` is kept.
        """
        running = -1

        def on_line(frame: FrameType, event: str, _: Any) -> Any:
            nonlocal running
            index = self._by_line.get(frame.f_lineno, running)
            if event != "line" or index == running:
                return on_line
            # A statement's values are read once the next one starts. A "for" that
            # does not lead into its body was only the loop's last test.
            ended = running in self._loop_ends and not running < index <= self._loop_ends[running]
            if running >= 0 and not ended:
                steps.append((running, eval(self._readers[running], {}, frame.f_locals)))
                if running + 1 in self._silent_jumps:
                    steps.append((running + 1, ()))
                if len(steps) > limit:
                    raise TooManyStepsError
            running = index
            return on_line

        code, outer_tracer = self._port.__code__, sys.gettrace()
        sys.settrace(lambda frame, event, _: on_line if frame.f_code is code else None)
        try:
            return Machine(cards, arithmetic).execute(self._port)
        finally:
            sys.settrace(outer_tracer)

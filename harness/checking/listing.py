"""Compare a port's whole listing with Baker's: every heading, blank and column."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest

from harness.checking.decks import CheckDeck
from harness.checking.expected import Number, record
from harness.checking.output import plain_text
from harness.programs import Program

# A line as Baker's program prints it: its fixed text and its numbers, from left to right.
_Line = list[str | Number]


@dataclass(frozen=True)
class WrongLine:
    """A line where a port's output differs from Baker's. A side that has no such line is None."""

    line: int
    expected: str | None
    got: str | None


def compare_listing(program: Program, deck: CheckDeck, output: str) -> WrongLine | None:
    """Find the first line of ``output`` that differs from Baker's listing, or give None.

    Column 1 is the carriage control. A port may print it, or obey it as the printer did.
    """
    got = plain_text(output).replace("\f", "").rstrip().split("\n")
    raw = list(_lines(program, deck))
    faults = []
    for wanted, shift in (raw, 0), (list(_on_paper(raw)), 1):
        fault = _first_wrong_line(wanted, got, shift)
        if fault is None:
            return None
        faults.append(fault)
    return max(faults, key=lambda each: each.line)


def _lines(program: Program, deck: CheckDeck) -> Iterator[_Line]:
    numbers = iter(deck.numbers)
    for layout in record(program.port.run, deck.cards).layouts:
        for items in layout.lines:
            yield [item if isinstance(item, str) else next(numbers) for item in items]


def _on_paper(lines: list[_Line]) -> Iterator[_Line]:
    """Apply the carriage control in column 1, as a printer would: a 0 there skips a line."""
    for line in lines:
        if line and isinstance(line[0], str):
            if line[0].startswith("0"):
                yield []
            yield [" " + line[0][1:], *line[1:]]
        else:
            yield line


def _text(line: _Line) -> str:
    return "".join(item if isinstance(item, str) else item.printed for item in line).rstrip()


def _first_wrong_line(wanted: list[_Line], got: list[str], shift: int) -> WrongLine | None:
    """Find the first line where two outputs differ. ``shift`` is 1 if ``got`` omits column 1."""
    for number, (line, text) in enumerate(zip_longest(wanted, got), start=1):
        if not _is_same(line or [], " " * shift + (text or "")):
            return WrongLine(number, None if line is None else _text(line)[shift:], text)
    return None


def _is_same(line: _Line, text: str) -> bool:
    for item in line:
        width = len(item) if isinstance(item, str) else item.field.width
        piece, text = text[:width].ljust(width), text[width:]
        if not (piece == item if isinstance(item, str) else _fills_its_field(item, piece)):
            return False
    return not text.strip()


def _fills_its_field(number: Number, piece: str) -> bool:
    """Tell whether the text ``piece`` is ``number``, right-aligned, with its FORMAT's decimals."""
    decimals = number.field.decimals
    if decimals is None:
        form = r" *-?\d+"
    else:
        # IBM's library printed a zero as "0." and blanks.
        form = rf" *(-?\d*\.\d{{{decimals}}}|0\. {{{decimals}}}|\+?inf(inity)?)"
    if not re.fullmatch(form, piece, re.IGNORECASE) or piece.strip(" -") == ".":
        return False
    return number.accepts(float(piece))

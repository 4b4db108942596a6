"""Read a deck written as named inputs: ``Q=1.5``, or a table with names in its first column."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from harness.decks.column_names import vocabulary
from harness.decks.limits import MAX_CARDS, too_many_cards
from harness.decks.lines import Line, is_comment_card, split_cells, without_comment
from harness.errors import InputError
from harness.files.numbers import is_number
from harness.layout import counted
from harness.programs import Program

_NAME_MARK_REST = re.compile(r'[\s"|]*([^\W\d_][^=:,;\t|"]*+)"?\s*([=:,;\t|])(.*)')
# With only spaces between, the value is the last number, so that "Depth 1  6" names D1.
_NAME_SPACE_REST = re.compile(r"\s*([^\W\d_].{0,60}?)( )\s*([-+]?\.?\d\S*(?: +[^\W\d_]\S*)?)")
_BEFORE_THE_NEXT_NAME = re.compile(r"(?<=[^\s,;])[,;\s]++(?=[^\W\d_][\w()]*\s*=)")
_MOST_TITLES = 20


class _Entry(NamedTuple):
    line: int
    name: str  # With its unit in brackets, if it had one.
    values: list[str]  # One for each data set.


def as_rows(program: Program, lines: list[Line]) -> list[Line]:
    """Rewrite input lines like ``Q=1.5`` as a header row and rows of values.

    If an ordinary data card follows such a line, that line is taken for a title, and ``lines`` is
    returned unchanged.
    """
    first = _first_with_a_name(program, lines)
    if first is None:
        return lines
    entries: list[_Entry] = []
    room = MAX_CARDS * len(program.inputs) // len(program.cards)
    for line in lines[first:]:
        found = _entries_on(line)
        if not found and not is_comment_card(line.text):
            return lines
        entries += found
        room -= sum(len(entry.values) for entry in found)
        if room < 0:
            raise too_many_cards()
    return lines[:first] + [row for table in _tables(entries) for row in _rows(table)]


def _first_with_a_name(program: Program, lines: list[Line]) -> int | None:
    """Find the index of the first line that gives one of the program's inputs by name."""
    for at, line in enumerate(lines[:_MOST_TITLES]):
        if line.text.lstrip()[0] in "0123456789.-+":
            break
        if any(vocabulary(program).read(it.name).understood for it in _entries_on(line)):
            return at
    return None


def _entries_on(line: Line) -> list[_Entry]:
    """Parse a line such as ``Q=1.5, D=6`` into names and values. Return [] for any other line."""
    if is_comment_card(line.text):
        return []
    entries = []
    text = without_comment(line.uncut().text)
    for part in _BEFORE_THE_NEXT_NAME.split(text) if text.count("=") > 1 else [text]:
        found = _NAME_MARK_REST.fullmatch(part) or _NAME_SPACE_REST.fullmatch(part)
        if not found:
            return []
        name, mark, rest = found[1].strip(), found[2], found[3].strip()
        cells = split_cells(rest, mark) if mark in ",;\t|" else rest.rstrip(",;").split()
        values = [cell for cell in cells if is_number(cell)]
        if not values and mark == "=":
            values = cells[:1]  # A slip, which is reported when the card is punched.
        if not values:
            return []
        unit = " ".join(cell.strip("()[]-") for cell in cells if cell not in values).strip()
        entries.append(_Entry(line.number, f"{name} ({unit})" if unit else name, values))
    return entries


def _tables(entries: list[_Entry]) -> Iterator[list[_Entry]]:
    """Split parsed ``NAME=value`` entries into groups, starting a new one when a name repeats."""
    table: dict[str, _Entry] = {}
    for entry in entries:
        if entry.name.lower() in table:
            yield list(table.values())
            table = {}
        table[entry.name.lower()] = entry
    yield list(table.values())


def _rows(table: list[_Entry]) -> list[Line]:
    first = table[0]
    for entry in table:
        if len(entry.values) != len(first.values):
            raise InputError(
                f"line {entry.line}: {entry.name} has {counted(len(entry.values), 'value')}, "
                f"but {first.name} has {len(first.values)}"
            )
    names = [entry.name for entry in table]
    data_sets = zip(*(entry.values for entry in table), strict=True)
    return [Line(first.line, "; ".join(cells), "") for cells in (names, *data_sets)]

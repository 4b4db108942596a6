"""Report how a spreadsheet was read: its format, columns, skipped rows and warnings."""

from dataclasses import dataclass, field

from harness.design.quantities.notation import Notation
from harness.design.spreadsheets.cells import Layout
from harness.design.spreadsheets.columns import Column, Columns
from harness.design.spreadsheets.header import Header
from harness.design.spreadsheets.opening import SEPARATORS
from harness.design.spreadsheets.rows import Block
from harness.layout import counted, series

_MOST_NAMED = 10
_BARE_UNITS = {"concentration": "mg/l", "temperature": "C", "fraction": "a fraction"}


@dataclass
class Tally:
    """Counts spreadsheet rows, and keeps the first few row numbers and notes for a message."""

    count: int = 0
    first: list[tuple[int, str]] = field(default_factory=list)

    def add(self, number: int, note: str = "") -> None:
        self.count += 1
        self.first = sorted([*self.first, (number, note)])[:_MOST_NAMED]

    def __str__(self) -> str:
        named, last_note = [], ""
        for number, note in self.first:
            said = "likewise" if note == last_note else note
            named.append(f"row {number} ({said})" if note else f"row {number}")
            last_note = note
        more = self.count - len(named)
        return series([*named, f"{more:,} more"] if more else named)


class Account:
    """The report of how a file was read: ``lines`` describe it, and ``all_warnings`` list risks.

    ``doubts`` are the warnings about the whole file that are also copied into each output row.
    """

    def __init__(self, name: str, layout: Layout, header: Header, style: Notation) -> None:
        self.warnings: list[str] = []
        self.doubts: list[str] = []
        self.left_out, self._doubtful = Tally(), Tally()
        self._headers, self._last_columns = 0, ""
        form = f"sheet {layout.sheet!r}"
        if layout.separator:
            form = f"{layout.encoding} with {SEPARATORS[layout.separator]}"
        rows = f"rows {header.first_row} to {header.last_row}"
        if header.last_row == header.first_row:
            rows = f"row {header.first_row}"
        marks = [word for mark, word in ((".", "point"), (",", "comma")) if mark in style.marks]
        self._lines = [f"{name}, {form}, header in {rows}, decimal {' or '.join(marks) or 'point'}"]

    def of_columns(self, columns: Columns, lead: str = "") -> None:
        in_order = sorted(columns.use.items(), key=lambda each: each[1].place)
        described = "; ".join(f"{it.header!r} as {name}{_unit(it)}" for name, it in in_order)
        if described in ("", self._last_columns):
            return
        self._headers, self._last_columns = self._headers + 1, described
        if self._headers <= _MOST_NAMED:
            self._lines.append(lead + described)
            self.warnings += [*columns.warnings, *(it.doubt for it in columns.use.values())]

    def of_block(self, block: Block) -> None:
        if block.new_header:
            self.of_columns(block.columns, f"under the new header in row {block.new_header}, ")
        for index, reason in block.left_out.items():
            self.left_out.add(block.numbers[index], reason)
        for index in block.doubts.keys() - block.left_out.keys() - block.errors.keys():
            self._doubtful.add(block.numbers[index], "; ".join(block.doubts[index]))

    @property
    def lines(self) -> list[str]:
        lines = list(self._lines)
        if (more := self._headers - _MOST_NAMED) > 0:
            lines.append(f"{counted(more, 'more header')}, each read in its own units")
        if self.left_out.count:
            lines.append(f"left out {counted(self.left_out.count, 'row')}: {self.left_out}")
        return lines

    @property
    def all_warnings(self) -> list[str]:
        warnings = list(filter(None, dict.fromkeys([*self.warnings, *self.doubts])))
        if self._doubtful.count:
            warnings.append(f"check these, which are taken as data: {self._doubtful}")
        return warnings


def _unit(column: Column) -> str:
    kinds, unit = column.meaning.kinds, column.notation.unit
    if unit:
        return f" ({unit})"
    if not kinds or kinds == ("number",):
        return ""
    bare = "a ratio" if kinds[0] == "number" else _BARE_UNITS.get(kinds[0])
    if bare and not column.notation.needs_unit:
        return f" ({bare} by default)"
    return " (in each cell's unit)"

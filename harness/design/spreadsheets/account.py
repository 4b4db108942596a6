"""Say how a file was read, in a few lines however long it is."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from harness.design.quantities.notation import Notation
from harness.design.spreadsheets.cells import Layout
from harness.design.spreadsheets.columns import Column
from harness.design.spreadsheets.header import Header
from harness.design.spreadsheets.opening import SEPARATORS
from harness.design.spreadsheets.rows import Block
from harness.layout import counted, series

_MOST_NAMED = 10
_BARE_UNITS = {
    "concentration": "mg/l",
    "temperature": "C",
    "fraction": "a fraction",
}


@dataclass
class Tally:
    """Counts rows, and names the first few."""

    count: int = 0
    first: list[tuple[int, str]] = field(default_factory=list)

    def add(self, number: int, note: str = "") -> None:
        self.count += 1
        self.first = sorted([*self.first, (number, note)])[:_MOST_NAMED]

    def __str__(self) -> str:
        named = [
            f"row {number} ({note})" if note else f"row {number}" for number, note in self.first
        ]
        more = self.count - len(named)
        return series([*named, f"{more:,} more"] if more else named)


class Account:
    """``lines`` says what was read, and ``all_warnings`` what the user should check."""

    def __init__(self) -> None:
        self.warnings: list[str] = []
        self.left_out = Tally()
        self._lines: list[str] = []
        self._hidden, self._doubtful, self._later_headers = Tally(), Tally(), Tally()
        self._last_columns = ""

    def of_file(self, name: str, layout: Layout, header: Header, style: Notation) -> None:
        parts = [name]
        if layout.sheet:
            parts.append(f"sheet {layout.sheet!r}")
        else:
            parts.append(f"{layout.encoding} with {SEPARATORS[layout.separator or ',']}")
        if header.last_row == header.first_row:
            parts.append(f"header in row {header.first_row}")
        else:
            parts.append(f"header in rows {header.first_row} to {header.last_row}")
        if len(style.marks) == 2:
            parts.append("decimal point or comma")
        else:
            parts.append("decimal comma" if style.marks == {","} else "decimal point")
        self._lines.append(", ".join(parts))

    def of_columns(self, columns: Mapping[str, Column]) -> None:
        self._last_columns = _described(columns)
        self._lines.append(self._last_columns)

    def of_block(self, block: Block, hidden_rows: set[int]) -> None:
        described = _described(block.columns)
        if block.new_header and block.columns and described != self._last_columns:
            self._last_columns = described
            self._later_headers.add(block.new_header)
            if self._later_headers.count <= _MOST_NAMED:
                self._lines.append(f"under the new header in row {block.new_header}, {described}")
                self.warnings += (each for each in block.warnings if each not in self.warnings)
        for index, reason in block.left_out.items():
            self.left_out.add(block.numbers[index], reason)
        for index, why in block.doubts.items():
            self._doubtful.add(block.numbers[index], why)
        for index, number in enumerate(block.numbers if hidden_rows else ()):
            if number in hidden_rows and index not in block.left_out:
                self._hidden.add(number)

    @property
    def lines(self) -> list[str]:
        lines = list(self._lines)
        if (more := self._later_headers.count - _MOST_NAMED) > 0:
            lines.append(f"{counted(more, 'more header')}, each in its own units")
        if self.left_out.count:
            lines.append(f"left out {counted(self.left_out.count, 'row')}: {self.left_out}")
        return lines

    @property
    def all_warnings(self) -> list[str]:
        warnings = list(self.warnings)
        if self._hidden.count:
            warnings.append(f"hidden rows are read like the others: {self._hidden}")
        if self._doubtful.count:
            warnings.append(f"check these, which are taken as data: {self._doubtful}")
        return warnings


def _described(columns: Mapping[str, Column]) -> str:
    in_order = sorted(columns.items(), key=lambda each: each[1].place)
    return "; ".join(f"{column.header!r} as {name}{_unit(column)}" for name, column in in_order)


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

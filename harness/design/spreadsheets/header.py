"""Find a table's header, which may lie under a title and run over several rows."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from harness.design.quantities.notation import kind_of
from harness.design.quantities.units import ALL_KINDS
from harness.design.spreadsheets.cells import (
    Cells,
    Reaching,
    SheetMarks,
    cell_at,
    is_bare_number,
    is_blank,
    is_gap,
    is_value,
    numbers_the_columns,
)
from harness.design.spreadsheets.schema import IGNORE, Schema, names_of
from harness.files.names import ColumnName, tidy, words

_MOST_COLUMNS = 500
_MOST_ROWS_BELOW = 2


class _Repeated(Reaching):
    """A header title copied rightwards into a blank cell, since it may span several columns.

    The copy is dropped unless the header row below has a name or unit in the same column.
    """


@dataclass(frozen=True)
class Header:
    """A table's header, with its rows from ``first_row`` to ``last_row`` joined into ``cells``.

    ``inputs`` maps each input, such as "flow", to the indices of its columns. ``symbols`` counts
    the inputs that are named only by a symbol such as R.
    """

    cells: Cells
    first_row: int
    last_row: int
    inputs: dict[str, list[int]]
    symbols: int
    units: int

    @property
    def score(self) -> tuple[int, ...]:
        """Rank a candidate header row: best has most known inputs, fewest repeats, most units."""
        named, columns = len(self.inputs), sum(map(len, self.inputs.values()))
        return named - self.symbols, named, -columns, self.units


def unit_in(cell: object) -> str:
    """Return the cell's text without brackets if it is just a unit, as "(mg/l)" is; else ""."""
    text = tidy(str(cell))
    text = re.sub(r"^[(\[](.*)[)\]]$", r"\1", text).strip().removeprefix("in ")
    return text if text and kind_of(text, ALL_KINDS) else ""


class HeaderFinder:
    """Finds a table's header row, by the known column names and those the user gave in --column."""

    def __init__(self, schema: Schema, chosen: Mapping[str, ColumnName], marks: SheetMarks) -> None:
        self._schema, self._chosen, self._marks = schema, chosen, marks

    def find(self, rows: Sequence[tuple[int, Cells]]) -> Header | None:
        """Find the header among the non-empty ``rows``, or return None.

        Take the first that names every required input and has values below, or else the best match.
        """
        best: Header | None = None
        for index, (number, cells) in enumerate(rows):
            if best and self._is_whole(best, rows, before=number):
                break
            header = self._at(rows, index) if len(cells) > 1 else None
            if header is None or len(header.inputs) < 2:
                continue
            if best is None or header.score > best.score:
                best = header
        return best

    def nearest(self, rows: Sequence[tuple[int, Cells]]) -> Header | None:
        """Find the first row that names any input, to quote when no full header was found."""
        headers = (self._at(rows, at) for at, (_, cells) in enumerate(rows) if len(cells) > 2)
        return next((each for each in headers if each and each.inputs), None)

    def names(self, cells: Cells) -> list[ColumnName]:
        return names_of(cells[:_MOST_COLUMNS], self._schema, self._chosen)

    def _is_whole(self, header: Header, rows: Sequence[tuple[int, Cells]], before: int) -> bool:
        """Whether ``header`` names all required inputs and has data above row number ``before``."""
        places = [place for each in header.inputs.values() for place in each]
        return self._schema.lacking(set(header.inputs)) is None and any(
            is_value(cell_at(row, place))
            for number, row in rows
            if header.last_row < number < before
            for place in places
        )

    def _at(self, rows: Sequence[tuple[int, Cells]], index: int) -> Header | None:
        """Read the row at ``index`` as a header, joined with any rows of titles or units."""
        number, cells = rows[index]
        if not any(name.quantity for name in self.names(cells)):
            return None
        last_row = number
        for below_number, below in rows[index + 1 : index + 1 + _MOST_ROWS_BELOW]:
            if not self._continues(cells, below):
                break
            spreads = self._spreads(number, cells) if last_row == number else [cells]
            joins = [self._header(self._joined(it, below), number, below_number) for it in spreads]
            cells, last_row = max(joins, key=lambda each: each.score).cells, below_number
        headers = [self._header(cells, number, last_row)]
        if index and not any(map(is_bare_number, rows[index - 1][1])):
            above_number, above = rows[index - 1]
            headers += (
                self._header(self._joined(each, cells), above_number, last_row)
                for each in self._spreads(above_number, above)
                if sum(not is_blank(cell) for cell in above) > 1
            )
        return max(headers, key=lambda each: each.score)

    def _continues(self, upper: Cells, lower: Cells) -> bool:
        """Whether the row ``lower`` continues the header ``upper``, with units or more words."""
        named = [
            place
            for place, name in enumerate(self.names(upper))
            if name.quantity not in (None, IGNORE) and self._schema.meanings[name.quantity].kinds
        ]
        under = [cell_at(lower, place) for place in named]
        if any(map(is_bare_number, under)) or numbers_the_columns(lower):
            return False
        texts = [cell for cell in under if not is_gap(cell) or unit_in(cell) not in ("", "-")]
        if 2 * sum(map(is_value, texts)) >= len(texts) > 0:
            return False
        if any(unit_in(cell) or str(cell).lstrip().startswith(("(", "[")) for cell in texts):
            return True
        if sum(not is_blank(cell) for cell in lower) < 2 or any(map(is_bare_number, lower)):
            return False
        return any(
            name.understood and not is_blank(cell_at(lower, place))
            for place, name in enumerate(self.names(self._joined(upper, lower)))
        )

    def _spreads(self, number: int, row: Cells) -> Iterator[Cells]:
        """Yield header ``row`` with its titles copied across merged cells, then across blanks.

        A CSV file does not record merges, so a title may cover every blank cell to its right.
        """
        merged = list(row)
        for first, last in self._marks.merged_across.get(number, ()):
            last = min(last, _MOST_COLUMNS)
            merged += [""] * (last + 1 - len(merged))
            merged[first : last + 1] = [cell_at(row, first)] * (last + 1 - first)
        yield merged
        yield [
            _Repeated(next((it for it in merged[place::-1] if not is_blank(it)), ""))
            if is_blank(cell)
            else cell
            for place, cell in enumerate(merged[:_MOST_COLUMNS])
        ]

    def _header(self, cells: Cells, first_row: int, last_row: int) -> Header:
        inputs: dict[str, list[int]] = {}
        in_words, units = set(), 0
        for place, name in enumerate(self.names(cells)):
            if name.understood and name.quantity not in (None, IGNORE):
                given = self._schema.input_of(name.quantity)
                inputs.setdefault(given, []).append(place)
                if not self._schema.is_symbol(name):
                    in_words.add(given)
                units += bool(name.unit)
        return Header(cells, first_row, last_row, inputs, len(inputs) - len(in_words), units)

    def _joined(self, upper: Cells, lower: Cells) -> Cells:
        """Join two header rows cell by cell: "Flow" over "mgd" becomes "Flow (mgd)"."""
        joined: Cells = []
        for top, bottom in zip_longest(upper, lower, fillvalue=""):
            title, rest = str(top).strip(), str(bottom).strip()
            # A merged cell stands in both rows, and a row of units may repeat a title's own.
            ends_in_rest = unit_in(rest) and words(title)[-len(words(rest)) :] == words(rest)
            if rest == title or ends_in_rest or rest.strip("()[]") in ("", "-"):
                joined.append("" if isinstance(top, _Repeated) else title)
                continue
            if unit_in(title) and not unit_in(rest):
                title, rest = rest, title
            text = f"{title} ({unit_in(rest)})" if unit_in(rest) else f"{title} {rest}".strip()
            joined.append(self._reached(rest, text) if isinstance(top, Reaching) else text)
        return joined

    def _reached(self, name: str, with_title: str) -> str:
        """Choose a column's header: its own ``name``, or ``with_title``, which adds a group title.

        The title comes from the row above, and may not cover this column. The title "BOD (mg/l)"
        is added to a column named "Effluent", but not to one named "Depth (ft)". A column named
        "Recirculation" takes only the unit from the title "Pumps (mgd)".
        """
        joined, alone = self.names([with_title, name])
        if joined.understood or not alone.understood:
            return Reaching(with_title)
        if alone.unit or alone.quantity == IGNORE:
            return name
        unit = self._schema.unit_of_header(with_title, alone.quantity).unit
        return Reaching(f"{name} ({unit})") if unit else name

"""Parse the input cells in a chunk of spreadsheet rows, a whole column at a time."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.design.quantities.arguments import ArgumentError, read_word
from harness.design.quantities.inputs import INPUTS, Reading, read_input
from harness.design.quantities.remarks import Floats
from harness.design.quantities.units import conversion
from harness.design.solving.methods import method_name
from harness.design.spreadsheets.cells import is_blank
from harness.design.spreadsheets.columns import Column
from harness.errors import InputError

# Such as 1,2. But 1,200 may have a thousands mark; ``files.numbers`` decides that.
ONE_NUMBER_OR_TWO = re.compile(r"(?![1-9]\d*,\d{3}$)\d+,\d+")

_PLAIN_NUMBERS = {".": re.compile(r"[0-9.\0]*"), ",": re.compile(r"[0-9,\0]*")}
_GROUPS = re.compile(r"[.,][0-9]{3}(?![0-9])")


@dataclass
class ColumnValues:
    """The parsed values of one input column, for every row in a chunk of a spreadsheet.

    Rows are computed together if their cells have the same form, such as one ratio, two ratios, a
    flow or a given word. ``form_examples`` has an example of each form, and ``forms`` has each
    row's index into that list, where 0 means a blank.
    """

    forms: NDArray[np.intp]
    values: Floats  # A row for each of two stages.
    form_examples: list[Reading | str | None] = field(default_factory=lambda: [None])
    errors: dict[int, str] = field(default_factory=dict)

    def at(self, rows: NDArray[np.intp]) -> Reading | str | None:
        """Get the column's values at ``rows``, whose cells must share a form, like a ratio."""
        form = self.form_examples[int(self.forms[rows[0]])]
        if not isinstance(form, Reading):
            return form
        return form._replace(values=tuple(self.values[: len(form.values), rows]))


def read_column(name: str, column: Column, cells: Sequence[Any]) -> ColumnValues:
    """Parse the ``cells`` of the input ``name``. A bad cell gets an error, and no value."""
    name = name.removesuffix("-1").removesuffix("-2")
    if name not in INPUTS:
        return _cell_by_cell(cells, partial(_read_choice_cell, name, column))
    read = partial(column.read, reader=partial(read_input, name))
    if not INPUTS[name].whole and (found := _all_at_once(cells, column, read)):
        return found
    return _cell_by_cell(cells, read, by_value=name == "stages")


def settle_comma(
    name: str, text: str, marks: frozenset[str], semicolons: bool, two_stages: bool
) -> tuple[str | float, str | None]:
    """Decide whether a cell such as 1,2 is one decimal number, or a value for each filter stage.

    Return the value to parse in place of ``text``, and a warning if that value is a guess.
    ``marks``, the decimal marks seen elsewhere in the file, usually decide. A decimal comma is
    conclusive unless the row has ``two_stages`` and the file's separators are not ``semicolons``.
    With no marks, a recirculation like 1,2 in a two-stage row is two values; anything else is one.
    """
    as_one, as_two = text.replace(",", "."), text.replace(",", ", ")
    is_ratio = name == "recirculation"
    taken_as_two = f"{name} {text} was read as two stages; for one, write {as_one}"
    if marks == {"."}:
        return text, taken_as_two if is_ratio and not two_stages else None
    if marks == {","} and (semicolons or not two_stages):
        return text, None
    if is_ratio and two_stages and len(text) == len("1,2") and not marks:
        return as_two, taken_as_two
    return float(as_one), (
        f"the comma in {name} {text} was read as a decimal mark; for two stages, write {as_two}"
    )


def _read_choice_cell(name: str, column: Column, cell: Any) -> str:
    try:
        return method_name(str(cell)) if name == "formula" else read_word(name, cell)
    except ArgumentError as error:
        raise InputError(f"{column.header}: {error.reason}") from error


def _all_at_once(
    cells: Sequence[Any], column: Column, read: Callable[[Any], Reading]
) -> ColumnValues | None:
    """Parse a column of plain numbers and blanks quickly. Return None for any other column.

    Apart from 0, an input's valid values form one interval, so only the least and the greatest
    number need checking.
    """
    numbers = _bare_numbers(cells, column.notation.marks)
    if numbers is None:
        return None
    above_zero = numbers[numbers > 0]
    if not above_zero.size:
        return None
    try:
        reading = read(float(above_zero.min()))
        read(float(above_zero.max()))
        if (numbers <= 0).any():
            read(float(np.nanmin(numbers)))
    except InputError:
        return None
    values = conversion(column.notation.unit, reading.kind).apply(numbers)
    return ColumnValues((~np.isnan(numbers)).astype(np.intp), values[np.newaxis], [None, reading])


def _bare_numbers(cells: Sequence[Any], marks: frozenset[str]) -> Floats | None:
    """Convert cells to an array, with NaN for a blank; None unless all are unambiguous numbers."""
    types = set(map(type, cells))
    if types <= {int, float}:
        return np.array(cells, dtype=float)
    if types != {str}:
        return None
    whole, point = "\0".join(cells), "," if marks == {","} else "."
    if not _PLAIN_NUMBERS[point].fullmatch(whole):
        return None
    if "," in marks and _GROUPS.search(whole):
        return None  # Three digits after the mark could be thousands.
    texts = whole.replace(",", ".").split("\0") if point == "," else cells
    try:
        return np.array([each or "nan" for each in texts] if "" in texts else texts, dtype=float)
    except ValueError:
        return None


def _cell_by_cell(
    cells: Sequence[Any], read: Callable[[Any], Reading | str], by_value: bool = False
) -> ColumnValues:
    """Parse a column by calling ``read`` once for each distinct cell, and group similar rows.

    Rows share a group if their cells hold equally many values of the same kind, such as two
    ratios. With ``by_value``, they share a group only if the values are equal.
    """
    keys = cells if set(map(type, cells)) == {str} else list(map(_key, cells))
    distinct = dict(zip(keys, cells, strict=True))
    places = dict(zip(distinct, range(len(distinct)), strict=True))
    forms: dict[object, int] = {None: 0}
    found = ColumnValues(np.zeros(len(distinct), np.intp), np.full((2, len(distinct)), np.nan))
    errors = {}
    for place, cell in enumerate(distinct.values()):
        try:
            value = None if is_blank(cell) else read(cell)
        except InputError as error:
            errors[place] = str(error)
            continue
        form: object = value
        if isinstance(value, Reading):
            found.values[: len(value.values), place] = value.values
            form = value.values if by_value else (len(value.values), value.kind)
        if form not in forms:
            forms[form] = len(forms)
            found.form_examples.append(value)
        found.forms[place] = forms[form]
    of_row = list(map(places.__getitem__, keys))
    if errors:
        found.errors = {row: errors[place] for row, place in enumerate(of_row) if place in errors}
    found.forms, found.values = found.forms[of_row], found.values[:, of_row]
    return found


def _key(cell: Any) -> object:
    """Make a cache key for a cell, which tells apart equal cells such as 1 and TRUE."""
    return type(cell), cell, getattr(cell, "shown", "")

"""Read a filter's measurements from a table, leaving out the rows with missing values."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from harness.design.quantities.notation import Notation
from harness.design.solving.real_plants import outside
from harness.design.spreadsheets.account import Tally
from harness.design.spreadsheets.cells import (
    Cells,
    Uncalculated,
    cell_at,
    is_blank,
    is_date,
    is_gap,
)
from harness.design.spreadsheets.columns import Column
from harness.design.spreadsheets.schema import column_flag
from harness.design.spreadsheets.table import Spreadsheet
from harness.design.spreadsheets.unused import Unused
from harness.errors import InputError
from harness.layout import counted

_BEYOND_THE_TEST = re.compile(
    r"\s*(?:[<>≤≥＜＞]|(?:lt|gt|nd|less than|more than)\b)", re.IGNORECASE
)
_SIGNS_OF_A_BOUND = ("<", ">", "≤", "≥", "<=", ">=")
_ROUNDING = 0.02  # Two ways to a removal that differ by less are the same figure, rounded.


@dataclass(frozen=True)
class Measurement:
    """One observation: hydraulic ``load`` (mgd/acre), ``depth`` (ft) and BOD ``applied`` (mg/l)."""

    load: float
    depth: float
    efficiency: float
    applied: float | None

    @property
    def contact(self) -> float:
        return float(self.depth / self.load ** (2 / 3))

    @property
    def log_removal(self) -> float:
        return -math.log10(1 - self.efficiency)


class _GapError(Exception):
    """A spreadsheet row lacks a value needed to fit the rate constant. The message says which."""


def measurements(table: Spreadsheet, depth: float | None) -> list[Measurement]:
    """Read a filter measurement from each complete row. ``depth`` (ft) is the default depth.

    The rows that are left out are recorded in ``table.account``, the report on reading the file.
    """
    if "depth" not in table.columns and not depth:
        reason = "there is no depth column: add one, or give --depth"
        raise InputError("\n  ".join([reason, *table.account.all_warnings]))
    removed = table.columns.get("bod-removed")
    if removed and not removed.notation.unit and "effluent" not in table.columns:
        table.account.warnings.append(
            f"{removed.header!r} has no unit, and is taken as mg/l; if it is a percentage, "
            f"give {column_flag(removed.header, 'efficiency (%)')}"
        )
    found, numbers, disagreeing = [], [], Tally()
    flagged: dict[str, Tally] = defaultdict(Tally)
    for block in table.blocks():
        for index, (number, row) in enumerate(zip(block.numbers, block.rows, strict=True)):
            if index in block.left_out:
                continue
            try:
                if index in block.errors:
                    raise InputError(block.errors[index])
                measurement, agreed = _measurement(block.columns.use, row, depth)
            except _GapError as gap:
                table.account.left_out.add(number, str(gap))
                continue
            except InputError as error:
                raise InputError(f"row {number}: {error}") from error
            found.append(measurement)
            numbers.append(number)
            if (it := block.columns.use.get("depth")) and _has_no_figure(row[it.place]):
                block.doubts[index].append(f"{it.header!r} is blank, so --depth gives the depth")
            for column in block.columns.unused:
                if _is_flag(column, cell_at(row, column.place)):
                    flagged[column.header].add(number, str(row[column.place]).strip()[:40])
            if not agreed:
                disagreeing.add(number)
    if disagreeing.count:
        table.account.warnings.append(
            f"the columns disagree on the removal in {disagreeing}; "
            "it is worked out from the concentrations, and first from the effluent's"
        )
    if len(found) < 2:
        left_out = [f"row {number}: {why}" for number, why in table.account.left_out.first]
        raise InputError("; left out ".join(["a fit needs at least two measurements", *left_out]))
    for header, rows in flagged.items():
        # A word that marks only some rows may be a laboratory's U, for not detected.
        if rows.count < len(found) or re.search("(?i)qual|flag|detect", header):
            table.account.warnings.append(
                f"column {header!r} is not used, but marks {rows}; "
                "write a figure that is only a bound as <2, and it is left out"
            )
    table.account.warnings += _unreal_figures(found, numbers)
    return found


def _is_flag(column: Unused, cell: Any) -> bool:
    """Whether the cell may be a laboratory's qualifier, such as U or <."""
    has_word = isinstance(cell, str) and re.search(r"[^\W\d_]|[<>*]", cell)
    return bool(has_word) and not column.is_label and not is_date(cell)


def _unreal_figures(found: list[Measurement], numbers: list[int]) -> Iterator[str]:
    """Yield warnings of implausible measurements in ``found``. ``numbers`` are their sheet rows."""
    figures = np.array([(it.load, it.depth, it.applied or 0, it.efficiency) for it in found]).T
    for name, values in zip(("hydraulic loading", "depth", "BOD", "removal"), figures, strict=True):
        for remark in outside(name, [values], "si"):
            (first, text), *others = remark.texts(len(found)).items()
            more = f" (and {counted(len(others), 'more row')})" if others else ""
            yield f"row {numbers[first]}{more}: {text}"


def _value(kinds: tuple[str, ...], cell: str | float, notation: Notation) -> float:
    value = notation.read(cell, kinds).value
    if not (value == 0 or 1e-9 < value < 1e12):
        raise InputError(f"{cell} is {'negative' if value < 0 else 'out of all range'}")
    return value


def _has_no_figure(cell: Any) -> bool:
    """Whether the cell is blank, or has words such as "n/a" or "sampler failed"."""
    if not isinstance(cell, str) or isinstance(cell, Uncalculated):
        return False
    return is_gap(cell) or not re.search(r"\d", cell)


def _measurement(
    columns: Mapping[str, Column], row: Cells, depth: float | None
) -> tuple[Measurement, bool]:
    """Parse ``row`` as a filter measurement; also return whether its BOD removal figures agree."""
    cells = {name: row[it.place] for name, it in columns.items() if name != "recirculation"}

    def gap(name: str) -> _GapError:
        label, cell = name.replace("-", " ").replace("bod", "BOD"), cells.get(name, "")
        return _GapError(f"the {label} is {'missing' if is_blank(cell) else repr(cell)}")

    for name, cell in cells.items():
        if isinstance(cell, str) and _BEYOND_THE_TEST.match(cell) and not is_gap(cell):
            raise gap(name)
        # A laboratory's export may put the < in a cell of its own, on either side of the figure.
        place = columns[name].place
        for beside in row[max(place - 1, 0) : place + 2]:
            if isinstance(beside, str) and beside.strip() in _SIGNS_OF_A_BOUND:
                raise _GapError(f"a {beside.strip()!r} stands beside {columns[name].header!r}")
    given = {
        name: columns[name].read(cell, partial(_value, columns[name].meaning.kinds))
        for name, cell in cells.items()
        if not _has_no_figure(cell)
    }
    if depth:
        given.setdefault("depth", depth)
    for name in "hydraulic-load", "depth":
        if name not in given:
            raise gap(name)
        if not given[name]:
            raise _GapError(f"the {name.replace('-', ' ')} is 0, which says nothing about K")
    removals = _removals(given)
    lacking = [
        name for name in ("bod-applied", "effluent", "bod-removed") if name in cells.keys() - given
    ]
    # A sheet's formula makes a removal of 100% out of an effluent that was not sampled.
    if not removals or (lacking and removals[0] == 1):
        shares = [name for name in ("efficiency", "remaining") if name in cells]
        raise gap([*lacking, *shares, "bod-applied"][0])
    if not 0 <= removals[0] < 1:
        raise InputError(f"the removal is {removals[0]:.1%}, but must be from 0 to under 100%")
    found = Measurement(
        given["hydraulic-load"], given["depth"], removals[0], given.get("bod-applied")
    )
    return found, max(removals) - min(removals) <= _ROUNDING


def _removals(given: Mapping[str, float]) -> list[float]:
    """List each BOD removal fraction that a row's ``given`` values imply, most reliable first."""
    found = []
    if applied := given.get("bod-applied"):
        if "effluent" in given:
            found.append(1 - given["effluent"] / applied)
        if "bod-removed" in given:
            by_removed = given["bod-removed"] / applied
            agrees = not found or abs(found[0] - by_removed) <= _ROUNDING
            found.insert(0 if agrees else 1, by_removed)
    if "efficiency" in given:
        found.append(given["efficiency"])
    if "remaining" in given:
        found.append(1 - given["remaining"])
    return found


def by_load(found: list[Measurement]) -> dict[tuple[float, float], list[Measurement]]:
    """Group the measurements by hydraulic load and depth."""
    groups = defaultdict(list)
    for each in found:
        groups[float(f"{each.load:.9g}"), float(f"{each.depth:.9g}")].append(each)
    return dict(sorted(groups.items()))

"""Fry's (1960) analysis of a filter's measurements: removal slopes, t-tests, and Schulze's K."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import partial
from itertools import combinations

from scipy import stats

from harness.design.slopes import Line, t_between
from harness.design.spreadsheets.sheets import Cells
from harness.design.spreadsheets.table import Spreadsheet, is_blank
from harness.design.units import Notation
from harness.errors import InputError

KINDS = {
    "hydraulic-load": "hydraulic load",
    "bod-applied": "concentration",
    "bod-removed": "concentration",
    "efficiency": "fraction",
    "effluent": "concentration",
    "depth": "length",
    "recirculation": "number",
}
ALIASES = {
    **dict.fromkeys(("hydraulic-loading", "load", "loading"), "hydraulic-load"),
    **dict.fromkeys(("bod", "applied", "applied-bod", "influent", "influent-bod"), "bod-applied"),
    **dict.fromkeys(("removed", "removed-bod"), "bod-removed"),
    "effluent-bod": "effluent",
    **dict.fromkeys(("recirculation-ratio", "recycle", "recycle-ratio"), "recirculation"),
}
CONFIDENCE = 0.95
MAX_COMPARED = 30  # Loads; the pairs grow with its square.
_SUMMARY = re.compile(
    r"\s*(grand |sub-?)?(totals?|sums?|averages?|avg|means?|median|min|max|std ?dev)\W*", re.I
)


@dataclass(frozen=True)
class Measurement:
    """In mgd an acre, ft and mg/l. ``applied`` is None where only an efficiency was given."""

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


@dataclass(frozen=True)
class Estimate:
    """A slope through the origin. One measurement gives it no interval."""

    value: float
    low: float | None
    high: float | None
    count: int


@dataclass(frozen=True)
class AtLoad:
    load: float
    depth: float
    k: Estimate
    slope: Estimate | None  # BOD removed against BOD applied.


@dataclass(frozen=True)
class Comparison:
    loads: tuple[float, float]
    t: float
    degrees_of_freedom: int
    p: float


@dataclass(frozen=True)
class Fit:
    k: Estimate
    loads: list[AtLoad]
    comparisons: list[Comparison]
    warnings: list[str]


def measurements(table: Spreadsheet, depth: float | None) -> list[Measurement]:
    """``depth`` serves the rows that give none."""
    if "hydraulic-load" not in table.columns:
        raise InputError("there is no column of hydraulic load, such as 'hydraulic load (mgad)'")
    given = table.columns.keys()
    if "depth" not in given and not depth:
        raise InputError("there is no depth column: add one, or give --depth")
    if "efficiency" not in given and not (
        "bod-applied" in given and given & {"bod-removed", "effluent"}
    ):
        raise InputError(
            "there is no efficiency column, and no pair of BOD applied with BOD removed or effluent"
        )
    found = []
    for number, row in table.rows():
        if label := next((it for it in row if _SUMMARY.fullmatch(str(it))), None):
            raise InputError(f"row {number}: {label!r} is no measurement: delete or rename the row")
        try:
            found.append(_measurement(table, row, depth))
        except InputError as error:
            raise InputError(f"row {number}: {error}") from error
    if len(found) < 2:
        raise InputError("a fit needs at least two measurements")
    return found


def _value(kind: str, cell: str | float, notation: Notation) -> float:
    value, _ = notation.read(cell, kind)
    if not (value == 0 or 1e-9 < value < 1e12):
        raise InputError(f"{cell} is {'negative' if value < 0 else 'out of all range'}")
    return value


def _measurement(table: Spreadsheet, row: Cells, depth: float | None) -> Measurement:
    if len(row) > len(table.header):
        raise InputError("it has more cells than the header: is there a separator inside a value?")
    given = {
        name: column.read(row[column.place], partial(_value, KINDS[name]))
        for name, column in table.columns.items()
        if not is_blank(row[column.place])
    }
    load, depth, applied = (
        given.get("hydraulic-load"),
        given.get("depth", depth),
        given.get("bod-applied"),
    )
    if not load:
        raise InputError("the hydraulic load is missing, or 0")
    if not depth:
        raise InputError("the depth is missing, or 0: add a depth column, or give --depth")
    if applied and "bod-removed" in given:
        efficiency = given["bod-removed"] / applied
    elif applied and "effluent" in given:
        efficiency = 1 - given["effluent"] / applied
    elif "efficiency" in given:
        efficiency = given["efficiency"]
    else:
        raise InputError("it needs an efficiency, or the BOD applied with the BOD removed or left")
    if not 0 <= efficiency < 1:
        raise InputError(f"the removal is {efficiency:.1%}, but must be from 0 to under 100%")
    return Measurement(load, depth, efficiency, applied)


def _estimate(line: Line) -> Estimate:
    if line.count < 2:
        return Estimate(line.slope, None, None, line.count)
    margin = float(stats.t.ppf((1 + CONFIDENCE) / 2, line.count - 1)) * line.standard_error
    return Estimate(line.slope, line.slope - margin, line.slope + margin, line.count)


def _k(found: list[Measurement]) -> Estimate:
    return _estimate(Line.through([it.contact for it in found], [it.log_removal for it in found]))


def by_load(found: list[Measurement]) -> dict[tuple[float, float], list[Measurement]]:
    groups = defaultdict(list)
    for each in found:
        groups[float(f"{each.load:.9g}"), float(f"{each.depth:.9g}")].append(each)
    return dict(sorted(groups.items()))


def fit(found: list[Measurement]) -> Fit:
    """K is the slope of log10(applied / left) on D / q**(2/3), with each row a point."""
    groups, warnings = by_load(found), []
    if len(groups) > MAX_COMPARED:
        groups = {}
        warnings.append(f"over {MAX_COMPARED} loads differ: round them into groups to get slopes")
    lines = {}
    for key, group in groups.items():
        if pairs := [(it.applied, it.applied * it.efficiency) for it in group if it.applied]:
            lines[key] = Line.through(*zip(*pairs, strict=True))
    comparisons = []
    for (first, one), (second, other) in combinations(lines.items(), 2):
        if one.residual + other.residual:
            t, freedom = t_between(one, other)
            p = float(2 * stats.t.sf(abs(t), freedom))
            comparisons.append(Comparison((first[0], second[0]), t, freedom, p))
    if len(groups) > 1 and not comparisons:
        warnings.append("a t-test needs the BOD applied, and rows that scatter at each load")
    loads = [
        AtLoad(*key, _k(group), _estimate(lines[key]) if key in lines else None)
        for key, group in groups.items()
    ]
    constants = [each.k.value for each in loads]
    if constants and max(constants) > 1.2 * min(constants):
        warnings.append("K differs by over 20% between the loads, so one constant fits them poorly")
    return Fit(_k(found), loads, comparisons, warnings)

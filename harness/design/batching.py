"""One design for each row of a table, a few thousand rows at a time."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import islice
from typing import Any

from harness.design import sizing
from harness.design.inputs import (
    CONSTANTS,
    DESIGN_INPUTS,
    INPUTS,
    Case,
    Reading,
    comma_doubts,
    make_case,
    read_input,
)
from harness.design.methods import BAKERS_THREE, method_name
from harness.design.spreadsheets.sheets import Cells
from harness.design.spreadsheets.table import Spreadsheet, is_blank
from harness.design.units import OUTPUT, conversion
from harness.errors import InputError

_CHUNK = 5000
_PER_STAGE = ("depth", "recirculation")

KINDS = (
    {name: INPUTS[name].kind for name in (*DESIGN_INPUTS, *CONSTANTS)}
    | {f"{name}-{stage}": INPUTS[name].kind for name in _PER_STAGE for stage in "12"}
    | {"formula": "text"}
)
# R, T and D are not here: each could stand for something else, and would change a result unseen.
_OTHER_NAMES = {
    "flow": "q flow-rate",
    "bod": "bod5 bod-in bod5-in",
    "effluent": "effluent-bod bod-out bod5-out",
    "primary-removal": "primary-clarifier-removal",
    "recirculation": "recirc recirculation-ratio recycle recycle-ratio qr-q",
    "temperature": "temp",
}
ALIASES = {other: name for name, others in _OTHER_NAMES.items() for other in others.split()} | {
    f"{name}{stage}": f"{name}-{stage}" for name in _PER_STAGE for stage in "12"
}

_RESULTS = (("efficiency", None), ("volume", "volume"), ("diameter", "length"))
_WIDTH = 1 + 2 * len(_RESULTS)


@dataclass
class _Job:
    number: int
    cells: Cells
    results: list[float]
    case: Case | None = None
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


class Batch:
    """``formula`` serves the rows that name none. With neither, each row gets Baker's three."""

    def __init__(self, table: Spreadsheet, formula: str | None, units: str | None) -> None:
        self._table = table
        self._formula = None if (formula or "all").lower() == "all" else method_name(formula or "")
        self._side_by_side = self._formula is None and "formula" not in table.columns
        self._check_columns()
        self._readers: list[tuple[str, int, Callable[[Any], Reading]]] = []
        for name, column in table.columns.items():
            if name != "formula":
                reader = partial(column.read, reader=partial(read_input, name.rstrip("-12")))
                self._readers.append((name, column.place, lru_cache(4096, typed=True)(reader)))
        self._system = units or self._system_of_flow()
        self.designed = self.failed = 0
        self.first_error = ""

    def _check_columns(self) -> None:
        columns = self._table.columns
        for names in ("flow",), ("bod",), ("effluent", "efficiency"):
            if not any(each in columns for each in names):
                headers = ", ".join(repr(str(each)) for each in self._table.header[:20])
                raise InputError(f"there is no {' or '.join(names)} column among {headers}")
        for name in _PER_STAGE:
            if name in columns and f"{name}-1" in columns:
                raise InputError(f"the columns {name} and {name} 1 give the same thing")

    def _system_of_flow(self) -> str:
        flow = self._table.columns["flow"]
        if flow.notation.unit:
            return conversion(flow.notation.unit, "flow").system
        for _, row in islice(self._table.rows(), _CHUNK):
            try:
                return flow.read(row[flow.place], partial(read_input, "flow"))[1]
            except InputError:
                continue
        return "si"

    def header(self) -> Cells:
        def unit(kind: str | None) -> str:
            return f" ({OUTPUT[kind][self._system][0]})" if kind else ""

        names = [f"total volume{unit('volume')}"]
        names += (f"stage {it} {name}{unit(kind)}" for it in "12" for name, kind in _RESULTS)
        if self._side_by_side:
            names = [f"{formula} {name}" for formula in BAKERS_THREE for name in names]
        return [*self._table.header, *names, "warnings", "error"]

    def rows(self) -> Iterator[Cells]:
        width, source = len(self._table.header), self._table.rows()
        blank = [math.nan] * _WIDTH * (len(BAKERS_THREE) if self._side_by_side else 1)
        while jobs := [_Job(number, row, list(blank)) for number, row in islice(source, _CHUNK)]:
            groups: dict[tuple[str, int, bool], list[_Job]] = defaultdict(list)
            for job in jobs:
                for name, case in self._accepted(job):
                    groups[name, case.stages, case.first_stage is None].append(job)
            for (name, _, _), group in groups.items():
                self._size(name, group)
            for job in jobs:
                error = "; ".join(job.errors)
                self.failed += bool(error)
                self.designed += not error
                self.first_error = self.first_error or (error and f"row {job.number}: {error}")
                notes = "; ".join(job.warnings)
                yield [*job.cells[:width], *job.results, notes, error, *job.cells[width:]]

    def _accepted(self, job: _Job) -> Iterator[tuple[str, Case]]:
        """The formulas that can size this row."""
        try:
            given = self._given(job.cells)
            job.case, job.warnings = sizing.complete(make_case(given))
            if job.case.stages == 2 and (ratio := self._table.columns.get("recirculation")):
                job.warnings += comma_doubts(job.cells[ratio.place], given)
            names = BAKERS_THREE if self._side_by_side else (self._named_formula(job.cells),)
        except InputError as error:
            job.errors.append(str(error))
            return
        for name in names:
            try:
                sizing.check(name, job.case)
            except InputError as error:
                job.errors.append(f"{name}: {error}")
            else:
                yield name, job.case

    def _given(self, cells: Cells) -> dict[str, Reading]:
        if len(cells) > len(self._table.header):
            raise InputError(
                f"it has {len(cells)} cells, but the header has {len(self._table.header)}: "
                "is there a separator inside a value?"
            )
        given = {
            name: read(cells[at]) for name, at, read in self._readers if not is_blank(cells[at])
        }
        for name in _PER_STAGE:
            first, second = given.pop(f"{name}-1", given.get(name)), given.pop(f"{name}-2", None)
            if second and (not first or len(first[0] + second[0]) != 2):
                raise InputError(f"{name} 2 needs one value, and one for the first stage")
            if first:
                given[name] = (first[0] + second[0], first[1]) if second else first
        return given

    def _named_formula(self, cells: Cells) -> str:
        column = self._table.columns.get("formula")
        if column and not is_blank(cells[column.place]):
            return method_name(str(cells[column.place]))
        if self._formula is None:
            raise InputError("the formula is missing")
        return self._formula

    def _size(self, name: str, jobs: list[_Job]) -> None:
        cases = [job.case for job in jobs if job.case]
        sizes = sizing.size(name, cases)
        columns = [sizes.volume.sum(axis=0) * OUTPUT["volume"][self._system][2]]
        for stage in range(cases[0].stages):
            for result, kind in _RESULTS:
                factor = OUTPUT[kind][self._system][2] if kind else 1
                columns.append(getattr(sizes, result)[stage] * factor)
        start = _WIDTH * BAKERS_THREE.index(name) if self._side_by_side else 0
        rows = zip(*(each.tolist() for each in columns), strict=True)
        for job, case, values in zip(jobs, cases, rows, strict=True):
            if math.isnan(values[0]):
                job.errors.append(f"{name}: {sizing.NO_VOLUME}")
                continue
            job.results[start : start + len(values)] = values
            remarks = sizing.remarks(name, case, values[1 :: len(_RESULTS)])
            job.warnings += (f"{name}: {each}" for each in remarks)

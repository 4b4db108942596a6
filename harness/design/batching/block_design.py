"""Size a filter for each row in a chunk of a spreadsheet, computing similar rows as arrays."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import filterfalse, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.design.batching.defaults import defaults_taken
from harness.design.batching.input_cells import (
    ONE_NUMBER_OR_TWO,
    ColumnValues,
    read_column,
    settle_comma,
)
from harness.design.quantities.case import Case, make_case
from harness.design.quantities.inputs import LOADINGS, Reading
from harness.design.quantities.remarks import RefusedCasesError, Remark
from harness.design.quantities.units import OUTPUT
from harness.design.solving import predicted_removal, required_size
from harness.design.solving.formula_limits import cautions
from harness.design.solving.methods import BAKERS_THREE
from harness.design.solving.real_plants import thousands_doubts, unreal_inputs, unreal_results
from harness.design.spreadsheets.cells import is_blank, says_none
from harness.design.spreadsheets.columns import CHOSEN, OTHER, Column, inputs_given
from harness.design.spreadsheets.rows import SAMPLE_ROWS, Block
from harness.design.spreadsheets.table import says_two_stages
from harness.errors import InputError
from harness.layout import series
from pyport.formulas import geometry

Indices = NDArray[np.intp]

_NEEDED = ("flow", "bod")
_TARGETS = ("effluent", "efficiency")
_RESULTS_A_STAGE = 3
_RESULTS = 1 + 2 * _RESULTS_A_STAGE


@dataclass(frozen=True)
class Plan:
    """The settings that apply to every spreadsheet row in one run of ``batch``.

    ``choices`` has the flags, such as formula and split, for rows that give none. ``side_by_side``
    sizes each row by NRC, Eckenfelder and Galler-Gotaas, and ``with_effluent`` adds a column of
    predicted effluent. ``semicolons`` is true if the file is a CSV with ";" between its cells.
    ``empty_columns`` names the inputs whose column no row fills.
    """

    choices: Mapping[str, str]
    side_by_side: bool
    with_effluent: bool
    system: str
    semicolons: bool
    empty_columns: set[str]

    def result_names(self) -> list[str]:
        volume, length = (OUTPUT[kind][self.system].label for kind in ("volume", "length"))
        names = [f"total volume ({volume})"]
        for stage in "stage 1", "stage 2":
            names += [f"{stage} efficiency", f"{stage} volume ({volume})"]
            names += [f"{stage} diameter ({length})"]
        if self.with_effluent:
            names.append("predicted effluent (mg/l)")
        if self.side_by_side:
            return [f"{formula} {name}" for formula in BAKERS_THREE for name in names]
        return names


class BlockDesign:
    """Sizes a filter for every row in one chunk of a spreadsheet, and holds the results.

    ``results`` has an array for each result column. ``warnings`` and ``errors`` are keyed by row
    index. Warnings that standard error should show too go into the chunk's own list of warnings.
    """

    def __init__(self, block: Block, plan: Plan) -> None:
        self._block, self._plan, self._columns = block, plan, block.columns.use
        self.results = np.full((len(plan.result_names()), len(block.rows)), np.nan)
        self.warnings: dict[int, list[str]] = defaultdict(list)
        self.errors: dict[int, list[str]] = defaultdict(list)
        self.cells: list[Sequence[Any]] = list(zip(*block.rows, strict=False))
        self._values = self._read_columns()
        self._passed_over = list(self._might_be_inputs())
        for rows in self._groups():
            _note(block.doubts, rows, self._points_in_doubt(rows))
            self._retrying(rows, self._design_group, prefix="")

    def _read_columns(self) -> dict[str, ColumnValues]:
        block, values = self._block, {}
        for name, column in self._columns.items():
            cells = self.cells[column.place]
            if column.meaning.per_stage:
                cells = self._with_commas_settled(name, column, cells)
            if name in (*_TARGETS, *LOADINGS):
                cells = self._unless_target_is_given(name, cells)
            read = values[name] = read_column(name, column, cells)
            # A dash, "none" or "n/a" is no error: it says that the row has no such input.
            for index in [it for it in read.errors if name not in _NEEDED and says_none(cells[it])]:
                del read.errors[index]
                block.doubts[index].append(
                    f"{cells[index]!r} under {column.header!r} is read as a blank"
                )
        for errors in block.errors, *(each.errors for each in values.values()):
            for index, error in errors.items():
                if index not in block.left_out and index not in self.errors:
                    self.errors[index] = [error]
        return values

    def _might_be_inputs(self) -> Iterator[tuple[str, list[str], NDArray[np.bool_]]]:
        """Yield (name, inputs it might hold, mask of filled rows) for each unused sheet column."""
        for column in self._block.columns.unused:
            cells = self.cells[column.place] if column.place < len(self.cells) else ()
            sample = list(islice(filterfalse(says_none, cells), SAMPLE_ROWS))
            if sample and (inputs := column.might_give(sample)):
                yield column.called, inputs, np.array(cells, dtype=object) != ""

    def _with_commas_settled(
        self, name: str, column: Column, cells: Sequence[Any]
    ) -> Sequence[Any]:
        if column.notation.settled or "," not in "".join(map(str, cells)):
            return cells
        settled = list(cells)
        for index, cell in enumerate(cells):
            if isinstance(cell, str) and ONE_NUMBER_OR_TWO.fullmatch(cell.strip()):
                settled[index], note = settle_comma(
                    name,
                    cell.strip(),
                    frozenset() if column.notation.guessed else column.notation.marks,
                    self._plan.semicolons,
                    says_two_stages(self._block.rows[index], self._columns),
                )
                if note:
                    self._block.doubts[index].append(note)
        return settled

    def _unless_target_is_given(self, name: str, cells: Sequence[Any]) -> Sequence[Any]:
        """Blank the ``cells`` of input ``name`` in rows where a preferred column sets the target.

        The target is the required effluent or efficiency. For example, a "Removal (%)" column is
        often only a record of past results, and must not override a required effluent.
        """
        columns = self._columns
        rank = OTHER - 1 if name in LOADINGS and columns[name].rank < CHOSEN else columns[name].rank
        surer = [columns[it] for it in _TARGETS if it in columns and columns[it].rank > rank]
        if not surer:
            return cells
        kept = list(cells)
        for index, row in enumerate(self._block.rows):
            target = next((each for each in surer if not says_none(row[each.place])), None)
            if target and not is_blank(cells[index]):
                kept[index] = ""
                self._block.doubts[index].append(
                    f"{columns[name].header!r} is not used, as {target.header!r} is"
                )
        return kept

    def _groups(self) -> Iterator[Indices]:
        """Yield the valid rows' indices, in groups alike enough to be computed as one array."""
        usable = np.ones(len(self._block.rows), dtype=bool)
        usable[[*self._block.left_out, *self.errors]] = False
        rows = np.flatnonzero(usable)
        if not rows.size:
            return
        forms = np.array([each.forms[rows] for each in self._values.values()])
        order = np.lexsort(forms)
        starts = np.flatnonzero(np.diff(forms[:, order]).any(axis=0)) + 1
        yield from np.split(rows[order], starts)

    def _retrying(self, rows: Indices, work: Callable[[Indices], None], prefix: str) -> None:
        """Call ``work(rows)`` until it succeeds, dropping each spreadsheet row that it rejects.

        A dropped row's error is recorded, with ``prefix`` in front of the message.
        """
        while rows.size:
            try:
                work(rows)
            except InputError as error:
                remark = Remark(True, str(error))
                if isinstance(error, RefusedCasesError):
                    remark = error.remark
                refused = remark.texts(rows.size)
                for place, text in refused.items():
                    self.errors[int(rows[place])].append(prefix + text)
                rows = np.delete(rows, list(refused))
            else:
                return

    def _case(self, rows: Indices) -> tuple[Case, list[str], str | None]:
        """Return the filter inputs in ``rows``, notes on defaults used, and the formula's name."""
        read = {name: each.at(rows) for name, each in self._values.items()}
        given = {name: each for name, each in read.items() if isinstance(each, Reading)}
        choices = dict(self._plan.choices)
        if "stages" in given and given["stages"].values[0][0] == 1:
            choices.pop("split", None)  # The batch's split is for its rows of two stages.
        if "k" not in given:
            choices.pop("k-units", None)
        choices |= {name: each for name, each in read.items() if isinstance(each, str)}
        for name in "depth", "recirculation":
            _join_stages(name, given)
        return *required_size.ready_to_size(make_case(given, choices)), choices.get("formula")

    def _design_group(self, rows: Indices) -> None:
        case, assumed, formula = self._case(rows)
        if formula is None and not self._plan.side_by_side:
            raise InputError("the formula is missing")
        _note(self._block.doubts, rows, unreal_inputs(required_size.within_loading(case)))
        _note(self.warnings, rows, [Remark(True, each) for each in assumed])
        formulas = [formula] if formula else BAKERS_THREE
        self._note_defaults(rows, case, formulas)
        for name in formulas:
            self._retrying(rows, partial(self._size, name, case), prefix=f"{name}: ")

    def _points_in_doubt(self, rows: Indices) -> Iterator[Remark]:
        for name, column in self._columns.items():
            reading = self._values[name].at(rows)
            if isinstance(reading, Reading) and not column.notation.settled:
                typed = map(self.cells[column.place].__getitem__, rows)
                yield from thousands_doubts(name, reading, typed)

    def _note_defaults(self, rows: Indices, case: Case, formulas: Sequence[str]) -> None:
        """Warn where ``rows`` use a default because a cell is blank or a column was not used."""
        filled = (name for name, read in self._values.items() if read.forms[rows[0]])
        taken = defaults_taken(case, inputs_given(filled, self._columns["bod"]), formulas)
        for name, column in self._columns.items():
            default = taken.get(name.removesuffix("-1"))
            if default and name not in self._plan.empty_columns:
                text = f"{column.header!r} is blank, and by default the row has {default}"
                _note(self._block.doubts, rows, [Remark(True, text)])
        lacking = taken.keys() - self._plan.choices.keys()
        for called, inputs, is_filled in self._passed_over:
            if defaults := [taken[name] for name in inputs if name in lacking]:
                text = f"column {called} is not used, and by default the row has {series(defaults)}"
                _note(self.warnings, rows, [Remark(is_filled[rows], text)])

    def _size(self, name: str, whole_group: Case, rows: Indices) -> None:
        case = whole_group if whole_group.temperature.size == rows.size else self._case(rows)[0]
        case, efficiencies = required_size.size(
            name, replace(case, side_by_side=self._plan.side_by_side)
        )
        volume, length = (OUTPUT[kind][self._plan.system].factor for kind in ("volume", "length"))
        columns = [np.sum(case.volume, axis=0) * volume]
        for stage in range(case.stages):
            diameter = geometry.diameter(case.volume[stage], case.depth[stage], case.filters)
            columns += [efficiencies[stage], case.volume[stage] * volume, diameter * length]
        width = _RESULTS + self._plan.with_effluent
        start = width * BAKERS_THREE.index(name) if self._plan.side_by_side else 0
        self.results[start : start + len(columns), rows] = columns
        if self._plan.with_effluent and case.bod is not None and not case.unknown:
            left = 1 - predicted_removal.overall(efficiencies)
            self.results[start + _RESULTS, rows] = case.bod * left
        _note(self.warnings, rows, cautions(name, case, efficiencies), f"{name}: ")
        _note(self._block.doubts, rows, unreal_results(name, case, efficiencies), f"{name}: ")


def _note(
    notes: dict[int, list[str]], rows: Indices, remarks: Iterable[Remark], prefix: str = ""
) -> None:
    for remark in remarks:
        indices = rows.tolist()
        for place, text in remark.texts(rows.size).items():
            notes[indices[place]].append(prefix + text)


def _join_stages(name: str, given: dict[str, Reading]) -> None:
    """Merge two stages' entries in ``given``, such as "depth-1" and "depth-2", under ``name``."""
    first, second = given.pop(f"{name}-1", given.get(name)), given.pop(f"{name}-2", None)
    if first and not second:
        given[name] = first
    elif second:
        if not first:
            raise InputError(f"{name} 2 is given, but {name} 1 is missing")
        if len(first.values + second.values) != 2:
            raise InputError(f"{name} 1 and {name} 2 must each hold one value")
        kinds = {each.kind for each in (first, second) if each.values[0].any()} or {first.kind}
        if len(kinds) > 1:
            raise InputError(f"give both stages' {name} as ratios, or both as flows")
        given[name] = Reading(first.values + second.values, first.system, kinds.pop())

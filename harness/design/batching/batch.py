"""The public function ``batch``: one design for each row of a spreadsheet."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Any

from harness.design.batching.block_design import BlockDesign, Plan
from harness.design.quantities.arguments import read_words
from harness.design.quantities.inputs import LOADINGS, read_input
from harness.design.quantities.units import conversion
from harness.design.solving.methods import method_name, names_one
from harness.design.spreadsheets.account import Tally
from harness.design.spreadsheets.columns import CHOSEN, Column
from harness.design.spreadsheets.known_columns import BATCH_COLUMNS
from harness.design.spreadsheets.rows import Block
from harness.design.spreadsheets.table import ReadOptions, Spreadsheet, open_table
from harness.design.spreadsheets.writers import OutputRows, finite, writer
from harness.errors import InputError
from harness.files.output import refuse_to_overwrite
from harness.layout import counted
from harness.progress import Progress


@dataclass(frozen=True, kw_only=True)
class Batch:
    """What ``batch`` did.

    Attributes:
        columns: The output's header: the input's own, then the results, "warnings" and "error".
        rows: The output's rows, with None for a missing result. Empty where they were written
            to ``output`` instead.
        designed: How many rows were designed.
        failed: How many have an error.
        left_out: How many were no data, such as totals. They are kept in the output.
        first_error: The first row that failed, and why; or None.
        read: A few lines that say how the file was read.
        warnings: What to check about the file. A row's own warnings are in the row.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "plants.csv")
    ...     _ = path.write_text("flow (mgd),bod,effluent\\n1,140,30\\n1,,30\\n")
    ...     done = batch(path)
    >>> done.designed, done.failed, done.first_error
    (1, 1, 'row 3: the bod is missing')
    """

    columns: list[Any]
    rows: list[list[Any]]
    designed: int
    failed: int
    left_out: int
    first_error: str | None
    read: list[str]
    warnings: list[str]


def batch(
    file: str | os.PathLike[str],
    *,
    output: str | os.PathLike[str] | None = None,
    formula: str | None = None,
    split: str | None = None,
    temperature_by: str | None = None,
    k_units: str | None = None,
    units: str | None = None,
    sheet: str | None = None,
    column: Mapping[str, str] | Iterable[str] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    all_rows: bool = False,
    json: bool = False,
    progress: bool = False,
) -> Batch:
    """Make one design for each row of a CSV or xlsx file, whose columns are ``design``'s inputs.

    A bad row gets its reason in the error column, and the others are designed.

    Args:
        file: The file's path, or "-" for standard input.
        output: A .csv, .xlsx or .json file to write, or "-" for standard output. Without it the
            rows are returned, and so are all held in memory.
        formula: For the rows that name none. Default: Baker's three, side by side.
        split, temperature_by, k_units: As in ``design``, for the rows that give none.
        units: "us" or "si", for the results. Default: the system of the flow's unit.
        sheet: The name of the sheet to read. Default: the visible one whose header fits best.
        column: What some headers mean, as in ``{"Raw strength": "bod (mg/l)", "N": "ignore"}``.
        encoding: Of a CSV file. Default: a guess.
        decimal: "point" or "comma". Default: what the file's numbers show.
        all_rows: Design even the rows that seem to be totals or averages.
        json: Write JSON to ``output``, whatever its name.
        progress: Show a long job's progress on standard error.

    Returns:
        A ``Batch``.

    Raises:
        InputError: The file cannot be read, or lacks a column that every design needs.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "plants.csv")
    ...     _ = path.write_text("flow (mgd),bod,effluent,depth (ft)\\n1,140,30,6\\n")
    ...     done = batch(path, formula="nrc")
    >>> done.columns[4], round(done.rows[0][4]), done.failed
    ('total volume (cu ft)', 49401, 0)
    """
    words = read_words(
        split=split, temperature_by=temperature_by, k_units=k_units, units=units, decimal=decimal
    )
    if formula and names_one(formula):
        words["formula"] = method_name(formula)
    if output is not None:
        refuse_to_overwrite(os.fspath(file), os.fspath(output))
    options = ReadOptions(
        sheet=sheet,
        column=column,
        encoding=encoding,
        decimal=words.get("decimal"),
        all_rows=all_rows,
    )
    rows: list[list[Any]] = []

    def keep(some: OutputRows) -> None:
        rows.extend(map(finite, some.rows()))

    with open_table(os.fspath(file), BATCH_COLUMNS, options) as table:
        job = _Job(table, _plan(table, words))
        sink = nullcontext(keep) if output is None else writer(os.fspath(output), table, json)
        with sink as write, Progress("designing", table.layout.length, progress) as meter:
            for some in job.outputs():
                write(some)
                meter.advance(len(some.columns[0]))
    return job.outcome(rows[1:])


def _plan(table: Spreadsheet, words: dict[str, str]) -> Plan:
    first = table.first_block()
    if first is None:
        raise InputError("there are no rows under the header")
    _refuse_removal_of_whole_plant(table.columns)
    return Plan(
        choices=words,
        side_by_side="formula" not in words and "formula" not in table.columns,
        with_effluent=any(name in table.columns for name in LOADINGS),
        system=words.get("units") or _system_of_flow(table, first),
        semicolons=table.layout.separator == ";",
    )


def _refuse_removal_of_whole_plant(columns: Mapping[str, Column]) -> None:
    """Our efficiency is the filters' own. Beside a primary removal, a total one may include it."""
    if not columns.keys() >= {"efficiency", "primary-removal"} or "effluent" in columns:
        return
    header = columns["efficiency"].header
    if columns["efficiency"].rank < CHOSEN and re.search("(?i)total|overall", header):
        raise InputError(
            f"column {header!r} may include the primary removal: give the effluent instead; "
            f'if it is the filters\' own removal, give --column "{header}=efficiency"'
        )


def _system_of_flow(table: Spreadsheet, first: Block) -> str:
    flow = table.columns["flow"]
    for row in first.rows:
        try:
            if flow.notation.unit:
                return conversion(flow.notation.unit, "flow").system
            return flow.read(row[flow.place], partial(read_input, "flow")).system
        except InputError:
            continue
    return "si"


class _Job:
    """Designs a table's rows, and keeps count."""

    def __init__(self, table: Spreadsheet, plan: Plan) -> None:
        self._table, self._plan = table, plan
        self._header = [*table.header, *plan.result_names(), "warnings", "error"]
        self._rows = self._failed = 0
        self._first_error: str | None = None
        self._guesses = Tally()
        self._k_units: dict[str, str] = {}

    def outputs(self) -> Iterator[OutputRows]:
        """The header, and then the rows a block at a time."""
        yield OutputRows([[each] for each in self._header])
        width = len(self._table.header)
        for block in self._table.blocks():
            done = BlockDesign(block, self._plan)
            self._count(block, done)
            notes = [_column_of(each, len(block.rows)) for each in (done.warnings, done.errors)]
            overflow = {}
            if max(map(len, block.rows)) > width:
                overflow = {at: row[width:] for at, row in enumerate(block.rows) if row[width:]}
            yield OutputRows([*done.cells[:width], *done.results, *notes], overflow)

    def _count(self, block: Block, done: BlockDesign) -> None:
        self._rows += len(block.rows)
        self._failed += len(done.errors)
        if done.errors and self._first_error is None:
            first = min(done.errors)
            self._first_error = f"row {block.numbers[first]}: {'; '.join(done.errors[first])}"
        for index, note in done.guesses.items():
            self._guesses.add(block.numbers[index], note)
        self._k_units |= done.k_units

    def outcome(self, rows: list[list[Any]]) -> Batch:
        account = self._table.account
        read, warnings = account.lines, account.all_warnings
        read += (
            f"k for {name} as being for {units}; --k-units says otherwise"
            for name, units in self._k_units.items()
        )
        bod = self._table.columns["bod"]
        is_raw = bod.rank < CHOSEN and "raw" in bod.header.lower()
        if is_raw and "primary-removal" not in self._table.columns:
            warnings.append(
                f"{bod.header!r} is taken to enter the filters; for the share that settles out "
                "first, add a column of primary removal"
            )
        if self._guesses.count:
            (number, note), others = self._guesses.first[0], self._guesses.count - 1
            more = (
                f" (the warnings column has {counted(others, 'more such row')})" if others else ""
            )
            warnings.append(f"row {number}: {note}{more}")
        return Batch(
            columns=self._header,
            rows=rows,
            designed=self._rows - self._failed - account.left_out.count,
            failed=self._failed,
            left_out=account.left_out.count,
            first_error=self._first_error,
            read=read,
            warnings=warnings,
        )


def _column_of(messages: Mapping[int, list[str]], length: int) -> list[str]:
    column = [""] * length
    for index, texts in messages.items():
        column[index] = "; ".join(texts)
    return column

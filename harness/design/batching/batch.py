"""The public function ``batch``: one design for each row of a spreadsheet."""

import csv
import io
import os
import re
from collections.abc import Iterable, Mapping
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from harness.design.batching.block_design import BlockDesign, Plan
from harness.design.quantities.arguments import read_words
from harness.design.quantities.inputs import LOADINGS, read_input
from harness.design.reports.text import with_warnings
from harness.design.solving.methods import method_name, names_one
from harness.design.spreadsheets.account import Tally
from harness.design.spreadsheets.columns import CHOSEN, EXACT, PLAIN
from harness.design.spreadsheets.known_columns import BATCH_COLUMNS
from harness.design.spreadsheets.rows import Block
from harness.design.spreadsheets.schema import column_flag
from harness.design.spreadsheets.table import ReadOptions, Spreadsheet, open_table
from harness.design.spreadsheets.writers import OutputRows, plain_values, writer
from harness.display import Displayed, html_listing, html_table
from harness.errors import InputError
from harness.files.output import refuse_to_overwrite
from harness.layout import figure
from harness.progress import Progress

_MOST_SHOWN = 30  # Rows, in a notebook.


@dataclass(frozen=True, kw_only=True, repr=False)
class Batch(Displayed):
    """The result of ``batch``: a filter design for each spreadsheet row, with counts and warnings.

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

    def __str__(self) -> str:
        """Format the output rows as CSV, or only count them if they were written to a file."""
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows([self.columns, *self.rows])
        return text.getvalue().removesuffix("\n") if self.rows else self._summary()

    def _summary(self) -> str:
        return f"{self.designed:,} designed, {self.failed:,} failed, {self.left_out:,} left out"

    def _repr_html_(self) -> str:
        rows = [
            [figure(it) if isinstance(it, float) else "" if it is None else it for it in row]
            for row in self.rows[:_MOST_SHOWN]
        ]
        more = f"; the first {_MOST_SHOWN} rows are shown" if self.rows[_MOST_SHOWN:] else ""
        table = html_table(list(map(str, self.columns)), rows) if rows else ""
        return table + html_listing(with_warnings(self._summary() + more, self.warnings))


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
        formula: For the rows that name none. Default: NRC, Eckenfelder and Galler-Gotaas, side
            by side.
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
        rows.extend(map(plain_values, some.rows()))

    with open_table(os.fspath(file), BATCH_COLUMNS, options) as table:
        plan = _plan(table, words)
        header, failures = [*table.header, *plan.result_names(), "warnings", "error"], Tally()
        sink = nullcontext(keep) if output is None else writer(os.fspath(output), table, json)
        with sink as write, Progress("designing", table.layout.length, progress) as meter:
            write(OutputRows([[each] for each in header]))
            count = 0
            for block in table.blocks():
                write(_output(block, table, plan, failures))
                meter.advance(len(block.rows))
                count += len(block.rows)
    read = table.account.lines
    if "k" in table.columns and "k-units" not in words | table.columns:
        read.append("k in the units of its formula's source; --k-units says otherwise")
    return Batch(
        columns=header,
        rows=rows[1:],
        designed=count - failures.count - table.account.left_out.count,
        failed=failures.count,
        left_out=table.account.left_out.count,
        first_error="row {}: {}".format(*failures.first[0]) if failures.count else None,
        read=read,
        warnings=table.account.all_warnings,
    )


def _plan(table: Spreadsheet, words: dict[str, str]) -> Plan:
    if not table.first_block.rows:
        raise InputError("there are no rows under the header")
    _check_primary_removal(table)
    return Plan(
        choices=words,
        side_by_side="formula" not in words and "formula" not in table.columns,
        with_effluent=any(name in table.columns for name in LOADINGS),
        system=words.get("units") or _system_of_flow(table),
        semicolons=table.layout.separator == ";",
        empty_columns=table.empty_columns(),
    )


def _check_primary_removal(table: Spreadsheet) -> None:
    """Warn or raise if a column may describe raw sewage, and not what enters the filters.

    A BOD may have been measured before primary settling, or an efficiency may include the settling.
    """
    bod, efficiency = table.columns["bod"], table.columns.get("efficiency")
    if "primary-removal" not in table.columns:
        if bod.rank < EXACT and "raw" in bod.header.lower():
            table.account.doubts.append(
                f"{bod.header!r} is taken to enter the filters; for the share that settles out "
                "first, add a column of primary removal"
            )
        return
    header = efficiency.header if efficiency and efficiency.rank < CHOSEN else ""
    if not header or "effluent" in table.columns or "filter" in header.lower():
        return
    doubt = (
        f"column {header!r} may include the primary removal: give the effluent instead; "
        f"if it is the filters' own removal, give {column_flag(header, 'efficiency')}"
    )
    if re.search("(?i)total|overall", header):
        raise InputError(doubt)
    if efficiency and efficiency.rank < PLAIN:
        table.account.doubts.append(doubt)


def _system_of_flow(table: Spreadsheet) -> str:
    flow = table.columns["flow"]
    for row in table.first_block.rows:
        with suppress(InputError):
            cell = 1 if flow.notation.unit else row[flow.place]
            return flow.read(cell, partial(read_input, "flow")).system
    return "si"


def _output(block: Block, table: Spreadsheet, plan: Plan, failures: Tally) -> OutputRows:
    """Size a filter for each row of ``block``; return output rows. Add errors to ``failures``."""
    done, width, length = BlockDesign(block, plan), len(table.header), len(block.rows)
    common = [*table.account.doubts, *(it.doubt for it in block.columns.use.values() if it.doubt)]
    warnings, errors = ["; ".join(common)] * length, [""] * length
    for index in block.doubts.keys() | done.warnings.keys():
        own = [*block.doubts.get(index, ()), *done.warnings.get(index, ())]
        warnings[index] = "; ".join([*own, *common])
    for index, reason in block.left_out.items():
        warnings[index] = f"not designed: {reason}"
    for index, reasons in done.errors.items():
        errors[index] = "; ".join(reasons)
        failures.add(block.numbers[index], errors[index])
    overflow = {}
    if max(map(len, block.rows)) > width:
        overflow = {at: row[width:] for at, row in enumerate(block.rows) if row[width:]}
    return OutputRows([*done.cells[:width], *done.results, warnings, errors], overflow)

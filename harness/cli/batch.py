"""Run `design` for each row of a CSV or xlsx file.

Columns are named like design's flags: flow, bod, and effluent or efficiency;
and if you wish depth, recirculation, temperature, primary-removal, stages,
first-stage, filters and formula. The unit goes in the header, as in
"flow (mgd)", or in the cell. Other columns are kept. A bad row gets its reason
in the error column, the others are computed, and the exit status is 2.
The limits are 200 MB and 2,000,000 lines.
"""

import argparse

from harness.cli.common import add_json
from harness.cli.spreadsheets import add_file, open_table
from harness.design.batching import ALIASES, KINDS, Batch
from harness.design.spreadsheets.writers import row_writer
from harness.errors import InputError
from harness.files.output import refuse_to_overwrite
from harness.layout import counted
from harness.progress import Progress

EXAMPLES = """
  baker1967 batch plants.csv
  baker1967 batch plants.csv --formula nrc --output designs.xlsx"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("-o", "--output", help="a .csv or .xlsx file (default: standard output)")
    parser.add_argument(
        "--formula", metavar="NAME", help="for rows that name none (default: Baker's three)"
    )
    parser.add_argument("--units", type=str.lower, choices=("us", "si"), help="default: the flow's")
    add_json(parser)


def main(options: argparse.Namespace) -> int:
    if options.output:
        refuse_to_overwrite(options.file, options.output)
    table = open_table(options, KINDS, ALIASES)
    batch = Batch(table, options.formula, options.units)
    if next(table.rows(), None) is None:
        raise InputError("there are no rows under the header")
    with (
        row_writer(options.output, table, options.json) as write,
        Progress("designing", table.layout.length) as meter,
    ):
        write(batch.header())
        for row in batch.rows():
            write(row)
            meter.advance()
    if batch.failed:
        raise InputError(
            f"{counted(batch.failed, 'row')} of {batch.failed + batch.designed:,} failed; "
            f"the error column says why. The first is {batch.first_error}"
        )
    return 0

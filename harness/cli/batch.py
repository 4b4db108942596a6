"""Run `design` for each row of a CSV or xlsx file.

Columns are named like design's flags, or as a laboratory names them: flow, bod,
and effluent, efficiency, organic-loading or hydraulic-loading; and if you wish
depth, recirculation, temperature, temperature-by, primary-removal, stages,
split, first-stage, filters, formula, k and k-units. The unit goes in the header,
as in "flow (mgd)", or in the cell. Other columns are kept, and so are totals.
Standard error says how the file was read. A bad row gets its reason in the
error column, the others are computed, and the exit status is 2.
The limits are 200 MB and 2,000,000 lines.
"""

import argparse

from harness.cli.common import add_json
from harness.cli.filters import K_UNITS_HELP, add_words, call_with_flags
from harness.cli.spreadsheets import add_file, say_what_was_read
from harness.design import batch
from harness.errors import InputError
from harness.layout import counted

EXAMPLES = """
  baker1967 batch plants.csv
  baker1967 batch plants.csv --formula nrc --output designs.xlsx
  baker1967 batch survey.xlsx --sheet 1988 --column "Raw strength=bod (mg/l)\""""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument(
        "-o", "--output", default="-", help="a .csv or .xlsx file (default: standard output)"
    )
    parser.add_argument(
        "--formula", metavar="NAME", help="for rows that name none (default: Baker's three)"
    )
    add_words(parser, "split", "temperature-by", "units")
    parser.add_argument("--k-units", metavar="UNITS", help=K_UNITS_HELP)
    add_json(parser)


def main(options: argparse.Namespace) -> int:
    done = call_with_flags(batch, options, json=options.json, progress=True)
    say_what_was_read(done.read, done.warnings)
    if done.failed:
        raise InputError(
            f"{counted(done.failed, 'row')} of {done.failed + done.designed:,} failed; "
            f"the error column says why. The first is {done.first_error}"
        )
    return 0

"""Fit Schulze's rate constant K to measurements, as Fry (1960) did.

Each row needs a hydraulic load, a depth, and either an efficiency, or the BOD
applied with the BOD removed or the effluent. With recirculation, give the load
and the BOD of the mixed flow. Summaries, and rows with a gap or a figure such
as <2, are left out and counted. FILE may name one of Fry's own data sets:
fry1960-daily, fry1960-single-pass or fry1960-recirculation.
"""

import argparse

from harness.cli.common import add_json, print_result
from harness.cli.filters import call_with_flags
from harness.cli.spreadsheets import add_file, say_what_was_read
from harness.design import fit
from harness.design.reports.results import as_json

EXAMPLES = """
  baker1967 fit fry1960-daily --plot fit.png
  baker1967 fit fry1960-recirculation --json"""


def _with_unit(text: str) -> str:
    """Check that the value of --depth has a unit: raise ArgumentTypeError for a bare number."""
    if text.replace(".", "").isdigit():
        raise argparse.ArgumentTypeError(
            f'{text} has no unit; put it with its unit in quotation marks: --depth "{text} ft"'
        )
    return text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument(
        "--depth", type=_with_unit, metavar="VALUE", help="for rows that give none, as in '5 ft'"
    )
    parser.add_argument(
        "--plot", nargs="?", const="fit.png", metavar="OUT", help="a .png, .svg or .pdf to draw"
    )
    add_json(parser)


def main(options: argparse.Namespace) -> int:
    result = call_with_flags(fit, options)
    print_result(options, result, as_json)
    say_what_was_read(result.read, result.warnings)
    return 0

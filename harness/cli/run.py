"""Run one of Baker's programs, and print its listing.

A deck's cards may be in their columns, or typed with commas, tabs, semicolons
or single spaces between the values. Warnings go to standard error. The limits
are 100,000 cards and 1,000,000 loop passes.
"""

import argparse
import sys
from dataclasses import asdict

from harness.cli.common import add_json, add_program, to_json
from harness.cli.deck_commands import add_deck, deck_bytes, print_warnings
from harness.programs import get_program
from harness.running.run import Run, run
from pyport.machine import ARITHMETICS

EXAMPLES = """
  baker1967 run V program5-table3
  baker1967 run 4 program4-table1 --engine fortran --raw
  baker1967 run 2 program2-table2 --as-listed
  echo 200,20,0.75,2,0,8,20 | baker1967 run 1 - --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_program(parser)
    add_deck(parser)
    parser.add_argument("--engine", choices=("python", "fortran"), default="python")
    parser.add_argument("--arithmetic", choices=ARITHMETICS, help="the port's (default: 7040)")
    parser.add_argument("--raw", action="store_true", help="keep column 1, the carriage control")
    parser.add_argument(
        "--as-listed", action="store_true", help="Program II with its listing's exponent, .125"
    )
    add_json(parser)


def main(options: argparse.Namespace) -> int:
    result = run(
        get_program(options.program).number,
        deck_bytes(options.deck),
        engine=options.engine,
        arithmetic=options.arithmetic,
        as_listed=options.as_listed,
        progress=True,
    )
    if options.json:
        _print_json(result, options)
    else:
        sys.stdout.write(result.listing if options.raw else result.paper)
    print_warnings(result)
    return 0


def _print_json(result: Run, options: argparse.Namespace) -> None:
    """Print a run as JSON, one data set at a time, so that a long deck needs little memory."""
    units = result.units
    head = {
        "program": result.program,
        "engine": options.engine,
        "arithmetic": "single" if result.engine == "fortran" else result.engine,
        "as_listed": options.as_listed,
        "warnings": [asdict(each) for each in result.warnings],
        "warnings_omitted": result.warnings_omitted,
        "listing": result.listing if options.raw else result.paper,
    }

    def with_units(values: dict[str, float]) -> dict[str, object]:
        return {name: {"value": value, "unit": units[name]} for name, value in values.items()}

    print(to_json(head, indent=2).removesuffix("\n}") + ',\n  "data_sets": [')
    separator = "    "
    for each in result.each_data_set():
        entry = {"inputs": with_units(each.inputs), "results": [*map(with_units, each.results)]}
        print(separator + to_json(entry), end="")
        separator = ",\n    "
    print("\n  ]\n}")

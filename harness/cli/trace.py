"""Print each statement as it runs, Fortran beside Python, with its value in each.

A trace is limited to 100,000 statements. The warnings that `run` would give
for the deck go to standard error.
"""

import argparse
from dataclasses import asdict

from harness.audit.trace_report import trace_json, trace_lines
from harness.audit.tracing import trace
from harness.cli.common import add_json, add_program, print_json, warn
from harness.cli.deck_commands import add_deck, deck_bytes, print_warnings
from harness.errors import InputError
from harness.layout import series
from harness.programs import get_program
from harness.running.engines import fortran_left_out
from harness.running.run import run

EXAMPLES = """
  baker1967 trace I program1-examples
  baker1967 trace V program5-table3 --watch PTF,GFS,AS,VSS"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_program(parser)
    add_deck(parser)
    parser.add_argument(
        "--watch",
        action="extend",
        nargs="+",
        default=[],
        metavar="VAR",
        help="show only these variables; repeat it, or put commas between them",
    )
    add_json(parser)


def main(options: argparse.Namespace) -> int:
    program = get_program(options.program)
    watch = {it.upper().rstrip("_") for it in " ".join(options.watch).replace(",", " ").split()}
    if unknown := sorted(watch - set(program.variables)):
        raise InputError(
            f"{program.name} has no {series(unknown, 'or')}; it has {' '.join(program.variables)}"
        )
    deck = deck_bytes(options.deck)
    result = trace(program.number, deck)
    watched = run(program.number, deck)
    if reason := fortran_left_out():
        warn(f"the Fortran is left out: {reason}")
    if options.json:
        warnings = [asdict(each) for each in watched.warnings]
        print_json(
            trace_json(result, watch)
            | {"warnings": warnings, "warnings_omitted": watched.warnings_omitted}
        )
    else:
        for line in trace_lines(result, watch):
            print(line)
    print_warnings(watched)
    return 0

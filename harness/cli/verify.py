"""Recompute Baker's Tables I-III in Fortran and Python, and compare each cell.

The tables do not follow from the inputs that the thesis states, so the decks
have inferred ones; the report says which. The port must also reproduce every
saved listing. Exits 1 where a file of evidence, a cell's status, a listing or
the agreement of the Fortran and the port has changed.

--with shows the tables under your own inputs. A cell that then differs is no
failure.
"""

import argparse

from golden import DamagedError
from harness.cli.common import add_json, print_json, warn_of_changed_evidence
from harness.verification.verify import verify

EXAMPLES = """
  baker1967 verify
  baker1967 verify --as-stated
  baker1967 verify --with II:Q=25.6 --with II:R1=.48
  baker1967 verify --with I:eckenfelder:D1=6 I:eckenfelder:D2=6
  baker1967 verify --all --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--as-stated", action="store_true", help="use the inputs as stated")
    parser.add_argument(
        "--all",
        action="store_true",
        help="add the other printed figures, and the recorded single operations",
    )
    parser.add_argument(
        "--with",
        dest="own_inputs",
        metavar="TABLE:NAME=VALUE",
        action="extend",
        nargs="+",
        default=[],
        help="change an input of a table; TABLE:FORMULA:NAME=VALUE changes it for one formula",
    )
    add_json(parser)


def main(options: argparse.Namespace) -> int:
    try:
        result = verify(
            as_stated=options.as_stated, everything=options.all, own_inputs=options.own_inputs
        )
    except DamagedError:
        # The error may name a sound file, which lacks a key that the damaged one asks for.
        warn_of_changed_evidence()
        raise
    if options.json:
        from harness.verification.json_report import as_json

        print_json(as_json(result))
    else:
        print(result)
    return 0 if result.ok else 1

"""Run the decks behind Tables I-III on every engine, and judge each printed cell.

The tables do not follow from the inputs that the thesis states, so the decks
have inferred ones; the report says which. Exits 1 where a file of evidence, a
verdict, a listing or the agreement of the engines has changed.
"""

import argparse

from harness.cli.common import add_json, print_json
from harness.verification import report
from harness.verification.verify import verify

EXAMPLES = """
  baker1967 verify
  baker1967 verify --as-stated
  baker1967 verify --all --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--as-stated", action="store_true", help="use the inputs as stated")
    parser.add_argument(
        "--all",
        action="store_true",
        help="add the other printed figures, and all the recorded listings and operations",
    )
    add_json(parser)


def main(options: argparse.Namespace) -> int:
    result = verify(as_stated=options.as_stated, everything=options.all)
    if options.json:
        print_json(report.as_json(result))
    else:
        print(report.as_text(result))
    return 0 if result.ok else 1

"""Find the inputs that would have printed given figures.

With no deck, it infers the inputs behind Tables I-III from the stated inputs
and the printed cells, and shows how strong the evidence is.

With a program and a deck, it changes the inputs in --free until the port, in
the 7040's arithmetic, prints every --match figure. A figure is in the
listing's units, and stands for every value that prints as it is typed. VT[2]
is VT in the second result; Q[2] is Q in the second data set alone.

If no inputs match every figure, it exits 1. Where leaving out one figure lets
the rest match, it names that figure and says what it should be. The limits are
16 free inputs, 200 figures, and 2,000 loop passes before the last figure is
printed.
"""

import argparse
import re

from harness.cli.common import add_json, print_result, warn_of_changed_evidence
from harness.cli.deck_commands import deck_bytes
from harness.errors import InputError
from harness.programs import get_program

EXAMPLES = """
  baker1967 infer
  baker1967 infer II --json
  baker1967 infer 3 program3-table1 --free D1,D2 --match V1=20.043 V2=18.269
  baker1967 infer 1 program1-examples --free R=0:8 --match VNRC=120.5"""

_TABLE_NUMBERS = {"1": "I", "2": "II", "3": "III"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "which", metavar="N", nargs="?", help="a table, I to III; with a deck, a program, 1 to 5"
    )
    parser.add_argument(
        "deck", metavar="DECK", nargs="?", help="the deck to start from, as `run` takes it"
    )
    parser.add_argument(
        "--free",
        metavar="NAME",
        action="extend",
        nargs="+",
        default=[],
        help="the inputs to find, such as Q,R1; Q=10:40 sets the range that is searched",
    )
    parser.add_argument(
        "--match",
        metavar="NAME=FIGURE",
        action="extend",
        nargs="+",
        default=[],
        help="the figures that the program must print, such as VT=35.273",
    )
    add_json(parser)


def main(options: argparse.Namespace) -> int:
    from harness.inference import decks, report, tables

    warn_of_changed_evidence()
    if options.deck is None:
        if options.free or options.match:
            raise InputError("--free and --match need a program and a deck, given before them")
        number = (options.which or "").strip().upper()
        chosen = [_TABLE_NUMBERS.get(number, number)] if number else tables.TABLES
        evidence = tables.infer_tables(chosen, progress=True)
        print_result(options, evidence, report.tables_as_json, report.tables_as_text)
        return 0 if all(each.ok for each in evidence) else 1

    found = decks.infer(
        get_program(options.which).number,
        deck_bytes(options.deck),
        free=_items(options.free),
        match=_items(options.match),
        progress=True,
    )
    print_result(options, found, report.deck_as_json, report.deck_as_text)
    return 0 if found.ok else 1


def _items(words: list[str]) -> list[str]:
    """Split arguments at commas, except at one before a digit, as in VT=1,196.135."""
    items = (item.strip() for word in words for item in re.split(r",(?![0-9])", word))
    return [item for item in items if item]

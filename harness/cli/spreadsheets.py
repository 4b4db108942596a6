"""What ``batch`` and ``fit`` share: the flags for reading a table, and the account of it."""

import argparse
import sys

from harness.cli.common import warn
from harness.cli.filters import add_words
from harness.layout import paragraph


def add_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV or xlsx, or - for standard input")
    parser.add_argument("--sheet", metavar="NAME", help="default: the visible one that fits best")
    parser.add_argument(
        "--column",
        action="append",
        metavar="HEADER=INPUT",
        help='say what a column is, as in "Raw strength=bod (mg/l)" or "N=ignore"; may be repeated',
    )
    parser.add_argument("--encoding", help="of a CSV file, where we guess it wrongly")
    add_words(parser, "decimal")
    parser.add_argument(
        "--all-rows", action="store_true", help="take no row for a total or an average"
    )


def say_what_was_read(lines: list[str], warnings: list[str]) -> None:
    sys.stdout.flush()
    for line in lines:
        text = f"read: {line}"
        print(paragraph(text, "", "  ") if sys.stderr.isatty() else text, file=sys.stderr)
    for each in warnings:
        warn(each)

"""For ``batch`` and ``fit``: the flags for reading a file, and the report of how it was read."""

import argparse

from harness.cli.common import tell, warn
from harness.cli.filters import add_words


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
        "--all-rows", action="store_true", help="use every row, even one that looks like a total"
    )


def say_what_was_read(lines: list[str], warnings: list[str]) -> None:
    for line in lines:
        tell(f"read: {line}")
    for each in warnings:
        warn(each)

"""What ``batch`` and ``fit`` share: how a table is read."""

import argparse
from collections.abc import Mapping

from harness.cli.common import warn
from harness.design.spreadsheets.table import Spreadsheet, read_table

_MARKS = {"point": ".", "comma": ","}


def add_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV or xlsx, or - for standard input")
    parser.add_argument("--encoding", help="of a CSV file, where we guess it wrongly")
    parser.add_argument("--decimal", choices=_MARKS, help="settle what 1,250 and 1.250 mean")


def open_table(
    options: argparse.Namespace, kinds: Mapping[str, str], aliases: Mapping[str, str]
) -> Spreadsheet:
    table = read_table(options.file, kinds, aliases, options.encoding, _MARKS.get(options.decimal))
    for each in table.warnings:
        warn(each)
    return table

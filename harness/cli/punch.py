"""Write a program's input cards for one problem, with every value in its columns.

The names are Baker's, in any letter case. Give none to see which a program
needs. A value that does not fit its field is refused, never rounded.
"""

import argparse

from harness.cli.common import add_program
from harness.decks.punch import input_name, punch
from harness.errors import InputError

EXAMPLES = """
  baker1967 punch 1 BODR=200 BODE=20 Q=.75 R=2 P1F=0 D=8 T=20
  baker1967 punch 1 BODR=200 BODE=20 Q=.75 R=2 P1F=0 D=8 T=20 | baker1967 run 1 -"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_program(parser)
    parser.add_argument("values", metavar="NAME=VALUE", nargs="*")


def main(options: argparse.Namespace) -> int:
    values: dict[str, str] = {}
    for pair in options.values:
        name, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"{pair!r} is not NAME=VALUE")
        if input_name(name) in values:
            raise InputError(f"{input_name(name)} is given twice")
        values[input_name(name)] = value
    print(punch(options.program, values), end="")
    return 0

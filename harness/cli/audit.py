"""Show that the Python port matches the Fortran, statement by statement.

Pairs the statements of the two sources; then runs seeded random decks through
both, and compares the bits of every value. Compares the emulated IBM 7040 with
saved output from IBM's compiler, double precision with NumPy, and the card
reader and the printer with both compilers. Exits 1 if anything differs.
"""

import argparse

from harness.audit.evidence import audit
from harness.audit.report import audit_json, audit_text
from harness.cli.common import add_json, count, print_result

EXAMPLES = """
  baker1967 audit
  baker1967 audit --decks 100000 --seed 7
  baker1967 audit --mutate"""

_SLIPS = 600


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--decks",
        type=count,
        default=1000,
        metavar="K",
        help="random decks to run, shared among the five programs (default: %(default)s)",
    )
    parser.add_argument("--seed", type=int, default=1967, metavar="S", help="default: %(default)s")
    parser.add_argument("--mutate", action="store_true", help="test the audit with planted slips")
    parser.add_argument(
        "--slips",
        type=count,
        metavar="K",
        help=f"--mutate, with K slips in the programs (default: {_SLIPS}) and K/6 in the machine",
    )
    add_json(parser)


def main(options: argparse.Namespace) -> int:
    slips = options.slips or (_SLIPS if options.mutate else 0)
    result = audit(options.decks, options.seed, slips, progress=True)
    print_result(options, result, audit_json, audit_text)
    return 0 if result.ok else 1

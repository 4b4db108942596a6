"""Test your own port of one of Baker's programs, in any language.

Runs COMMAND once for each of 21 to 34 decks, with the cards on standard
input and no shell. The port passes if it prints the program's numbers in the
program's order, the echo of the cards included. Headings, spacing and extra
digits are its own affair. A number may be off by Baker's rounding and 0.01%.

Exits 1 if the port fails, and 2 if it cannot be started. On each deck it may
print 1,000,000 bytes.
"""

import argparse

from harness.checking.check_command import check
from harness.checking.decks import SEED
from harness.checking.export import export_check
from harness.checking.port_run import TIMEOUT_SECONDS
from harness.checking.report import check_json, check_text
from harness.checking.sensitivity import measure, sensitivity_text
from harness.cli.common import add_json, add_program, print_json
from harness.errors import InputError
from harness.programs import get_program

EXAMPLES = """
  baker1967 check 4 -- ./my-port
  baker1967 check IV --listing -- python3 my_port.py
  baker1967 check 4 --export decks"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s N [options] -- COMMAND [WORD ...]\n       %(prog)s N --export DIR"
    add_program(parser)
    # PARSER takes the rest of the line as it stands, even a -- of the command's own.
    words = parser.add_argument(
        "words", nargs=argparse.PARSER, metavar="COMMAND", help="what runs your port"
    )
    words.required = False
    parser.add_argument(
        "--listing", action="store_true", help="demand Baker's headings and columns too"
    )
    parser.add_argument(
        "--timeout",
        type=float,
        default=TIMEOUT_SECONDS,
        metavar="SECONDS",
        help="the time allowed for one deck (default: %(default)g)",
    )
    parser.add_argument(
        "--seed", type=int, default=SEED, metavar="S", help="for other decks (default: %(default)s)"
    )
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument(
        "--mended", action="store_true", help="demand that Program V's late loadings are mended"
    )
    instead.add_argument(
        "--export", metavar="DIR", help="write the decks and their results as plain files"
    )
    instead.add_argument(
        "--mutate", action="store_true", help="count the planted slips that these decks catch"
    )
    add_json(parser)


def main(options: argparse.Namespace) -> int:
    command = options.words or []
    if command[:1] == ["--"]:
        command = command[1:]
    if command and (options.mutate or options.export is not None):
        raise InputError("--export and --mutate run no port: leave out the command, or the flag")
    if options.export is not None:
        return _export(options)
    if options.mutate:
        return _mutate(options)
    if not command:
        raise InputError(
            f"give the command that runs your port: baker1967 check {options.program} -- ./my-port"
        )
    result = check(
        options.program,
        command,
        listing=options.listing,
        timeout=options.timeout,
        seed=options.seed,
        progress=True,
        mended=options.mended,
    )
    if options.json:
        print_json(check_json(result))
    else:
        print(check_text(result))
    return 0 if result.ok else 1


def _export(options: argparse.Namespace) -> int:
    paths = export_check(options.program, options.export, seed=options.seed)
    if options.json:
        print_json({"ok": True, "decks": len(paths), "files": [str(path) for path in paths]})
    else:
        print(f"Wrote {len(paths)} decks, their results and a README to {options.export}")
    return 0


def _mutate(options: argparse.Namespace) -> int:
    found = measure(get_program(options.program), options.seed, progress=True)
    if options.json:
        print_json(vars(found))
    else:
        print(sensitivity_text(found))
    return 0

"""The ``baker1967`` command. A subcommand's module is imported only when it is chosen."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from golden import DamagedError
from harness.errors import InputError
from legacy_fortran import FortranError

COMMANDS = {
    "verify": "compare Tables I-III with what the programs compute",
    "run": "run one of the five programs on a deck",
    "punch": "write a deck from named values",
    "errata": "list the repairs, the faults and the misprints",
    "audit": "show that the port and the Fortran are the same program",
    "trace": "follow a deck statement by statement, on every engine",
    "check": "test your own port of a program, in any language",
    "design": "size a filter",
    "rate": "predict what a given filter removes",
    "formulas": "list the formulas that design and rate know",
    "batch": "design for each row of a spreadsheet",
    "fit": "fit a rate constant to measurements",
    "book": "build the teaching site",
    "bench": "measure the speed",
}

_EPILOG = """examples:
  baker1967 verify
  baker1967 run V program5-table3
  baker1967 run --help

Exit status: 0 on success, 1 where a check fails, 2 on bad input."""


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"baker1967 {version('baker1967')}")
        parser.exit()


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    raw = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(
        prog="baker1967",
        description="J. M. Baker's 1967 trickling-filter programs: restored, ported, verified.",
        epilog=_EPILOG,
        formatter_class=raw,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        # No abbreviations: a flag added later must not change what a script's flag means.
        command = commands.add_parser(name, help=summary, formatter_class=raw, allow_abbrev=False)
        if name == chosen:
            module = importlib.import_module(f"harness.cli.{name}")
            command.description, command.epilog = module.__doc__, f"examples:{module.EXAMPLES}"
            module.add_arguments(command)
            command.set_defaults(main=module.main)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    parser = _parser(words[0] if words else None)
    options = parser.parse_args(words)
    if "main" not in options:
        parser.print_help()
        return 2
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status: int = options.main(options)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has had enough. Python must not try to flush the rest at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (InputError, FortranError, DamagedError, OSError) as error:
        print(f"baker1967: error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return status

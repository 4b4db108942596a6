"""Parse the command line, run the subcommand, and turn its errors into a message."""

import argparse
import importlib
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from golden import DamagedError
from harness.cli import COMMANDS
from harness.cli.streams import discard, drop_unwritable_output, prepare_streams
from harness.errors import InputError, fault_in_port
from harness.termination import Terminated, raising_on_termination
from legacy_fortran import FortranError
from legacy_fortran.source import SourceError

_EPILOG = """examples:
  baker1967 verify
  baker1967 run V program5-table3
  baker1967 run --help

Exit status: 0 on success, 1 where a check fails, 2 on bad input."""


class _Parser(argparse.ArgumentParser):
    def print_help(self, file: Any = None) -> None:
        print(self.format_help(), end="", file=file)  # argparse's own ignores a failed write.


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import distributions

        versions = (each.version for each in distributions(name="baker1967"))
        print("baker1967", next(versions, "(not installed: meson.build has the version)"))
        parser.exit()


def make_parser(chosen: str | None) -> argparse.ArgumentParser:
    """Build the argument parser. It lists every subcommand, but imports only the ``chosen`` one."""
    raw = argparse.RawDescriptionHelpFormatter
    parser = _Parser(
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


def dispatch(arguments: Sequence[str] | None) -> int:
    prepare_streams()
    try:
        try:
            with raising_on_termination():
                return _run(list(sys.argv[1:] if arguments is None else arguments))
        except Terminated:
            discard("stdout")  # Flushing into a full pipe would keep the process alive.
            raise
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        return 141  # As for SIGPIPE: the reader, such as `head`, has closed the pipe.
    except Exception as error:
        message = _explain(error)
        if message is None:
            raise
        with suppress(OSError):
            print(f"baker1967: error: {message}", file=sys.stderr)
        return 2
    finally:
        drop_unwritable_output()


def _run(words: list[str]) -> int:
    parser = make_parser(words[0] if words else None)
    options = parser.parse_args(words)
    if "main" not in options:
        parser.print_help()
        return 2
    status: int = options.main(options)
    return status


def _explain(error: Exception) -> str | None:
    """Return the message for an error that the user can fix, or None if it is a bug of ours."""
    if isinstance(error, InputError | FortranError | DamagedError | SourceError):
        return str(error)
    if isinstance(error, OSError):
        return str(error) if error.filename or not error.strerror else error.strerror.lower()
    return fault_in_port(error)

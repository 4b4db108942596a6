"""Arguments, JSON output and messages to standard error, for all the commands."""

import argparse
import json
import math
import sys
from collections.abc import Callable
from typing import Any, TypeVar

from harness.layout import paragraph

Result = TypeVar("Result")


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")


def count(text: str) -> int:
    """Parse a command-line argument that must be a whole number, 1 or more."""
    digits = text.replace(",", "").replace("_", "")
    if not digits.isdecimal() or int(digits) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number, 1 or more")
    return int(digits)


def add_program(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("program", metavar="N", help="1 to 5, or I to V")


def _finite(value: Any) -> Any:
    """Replace each infinity and NaN inside ``value`` with None, since JSON has neither."""
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def to_json(value: Any, indent: int | None = None) -> str:
    return json.dumps(_finite(value), indent=indent, allow_nan=False)


def print_json(value: Any) -> None:
    print(to_json(value, indent=2))


def print_result(
    options: argparse.Namespace,
    result: Result,
    as_json: Callable[[Result], object],
    as_text: Callable[[Result], str] = str,
) -> None:
    """Print ``result`` as JSON if --json was given, and otherwise as text."""
    print(to_json(as_json(result), indent=2) if options.json else as_text(result))


def warn(message: str) -> None:
    tell(f"warning: {message}")


def warn_of_changed_evidence() -> None:
    from harness.verification.digests import changed_evidence

    for change in changed_evidence():
        warn(change)


def tell(text: str) -> None:
    """Print a message to standard error: wrapped at a terminal, and on one line elsewhere."""
    sys.stdout.flush()
    print(paragraph(text, "", "    ") if sys.stderr.isatty() else text, file=sys.stderr)

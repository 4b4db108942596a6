"""What several commands share."""

import argparse
import json
import math
import os
import sys
from typing import Any

import golden
from harness.decks.reader import MAX_BYTES
from harness.files.text import read_bytes
from harness.layout import paragraph
from harness.running.run import Run

_MOST_WARNINGS = 100


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")


def count(text: str) -> int:
    """An argument that is a whole number, 1 or more."""
    digits = text.replace(",", "").replace("_", "")
    if not digits.isdecimal() or int(digits) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number, 1 or more")
    return int(digits)


def add_program(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("program", metavar="N", help="1 to 5, or I to V")


def add_deck(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "deck",
        metavar="DECK",
        help="a file of cards, - for standard input, or the name of one of our own decks, "
        "such as program5-table3",
    )


def deck_bytes(name: str) -> bytes:
    """A file of that name comes before one of our own decks."""
    path = name if os.path.exists(name) else golden.decks().get(name, name)
    return read_bytes(path, MAX_BYTES)


def _finite(value: Any) -> Any:
    """JSON has no infinity and no NaN, so they become null."""
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def to_json(value: Any, indent: int | None = None) -> str:
    return json.dumps(_finite(value), indent=indent, allow_nan=False)


def print_json(value: Any) -> None:
    print(to_json(value, indent=2))


def warn(message: str) -> None:
    """One line for a log to search; wrapped for a person at a terminal."""
    sys.stdout.flush()
    text = f"warning: {message}"
    print(paragraph(text, "", "  ") if sys.stderr.isatty() else text, file=sys.stderr)


def print_warnings(result: Run) -> None:
    """The warnings of a run, on standard error."""
    # The known faults come last, so that a long deck's cannot crowd the others out.
    shown = sorted(result.warnings, key=lambda each: each.code == "known-fault")[:_MOST_WARNINGS]
    for each in shown:
        warn(f"data set {each.data_set}: {each.message} [{each.code}]")
    if more := len(result.warnings) - len(shown) + result.warnings_omitted:
        warn(f"and {more:,} more; --json lists up to 1,000 of each kind")

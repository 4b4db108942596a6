"""What several commands share."""

import argparse
import json
import math
import os
import sys
from typing import TYPE_CHECKING, Any

import golden
from harness.layout import paragraph

if TYPE_CHECKING:
    from harness.running.run import Run
    from harness.running.warnings import RunWarning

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
    from harness.decks.limits import MAX_BYTES
    from harness.files.text import read_bytes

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
    _tell(f"warning: {message}")


def _tell(text: str) -> None:
    """One line for a log to search; wrapped for a person at a terminal."""
    sys.stdout.flush()
    print(paragraph(text, "", "    ") if sys.stderr.isatty() else text, file=sys.stderr)


def print_warnings(result: "Run") -> None:
    """The warnings of a run, on standard error, with consequences folded under their cause."""
    groups: list[list[RunWarning]] = []
    for each in result.warnings:
        if each.cause:
            groups[-1].append(each)
        else:
            groups.append([each])
    # The known faults come last, so that a long deck's cannot crowd the others out.
    groups.sort(key=lambda group: group[0].code == "known-fault")
    for cause, *consequences in groups[:_MOST_WARNINGS]:
        warn(str(cause))
        for code in dict.fromkeys(each.code for each in consequences):
            first, *others = (each for each in consequences if each.code == code)
            more = f" (and {len(others):,} more like it)" if others else ""
            _tell(f"  probably for that reason: {first.message}{more} [{code}]")
    if unshown := sum(map(len, groups[_MOST_WARNINGS:])) + result.warnings_omitted:
        warn(f"and {unshown:,} more; --json lists up to 1,000 of each kind")

"""Helpers for commands that run a deck of input cards: read DECK, and print the warnings."""

import argparse
import os

import golden
from harness.cli.common import tell, warn
from harness.decks.limits import MAX_BYTES
from harness.files.text import read_bytes
from harness.running.run import Run
from harness.running.warnings import RunWarning

_MOST_WARNINGS = 100


def add_deck(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "deck",
        metavar="DECK",
        help="a file of cards, - for standard input, or the name of one of our own decks, "
        "such as program5-table3",
    )


def deck_bytes(name: str) -> bytes:
    """Read the input cards in the file ``name`` or, if there is none, our sample of that name."""
    path = name if os.path.exists(name) else golden.decks().get(name, name)
    return read_bytes(path, MAX_BYTES)


def print_warnings(result: Run) -> None:
    """Print a run's warnings to standard error, with consequences indented under their cause."""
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
            tell(f"  probably for that reason: {first.message}{more} [{code}]")
    if unshown := sum(map(len, groups[_MOST_WARNINGS:])) + result.warnings_omitted:
        warn(f"and {unshown:,} more; --json lists up to 1,000 of each kind")

"""Check that the as-stated decks have the inputs that the tables state."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import golden
from harness.programs import program_of
from harness.verification.cells import value_of
from harness.verification.listings import Listings
from harness.verification.tables import GAPS


def stated_inputs() -> Iterator[tuple[str, dict[str, tuple[Decimal, str]]]]:
    """Each as-stated deck, with the value that each input should have, and who says so."""
    printed, sources = golden.load("printed/tables"), golden.load("ledger/stated")
    ledger = golden.load("ledger/decks")
    for table, parts in printed.items():
        for deck in dict.fromkeys(ledger[table][each]["stated"] for each in parts["computed"]):
            inputs = program_of(deck).inputs
            yield deck, {name: _stated(sources[table][name], printed) for name in inputs}


def misstated_inputs(listings: Listings) -> Iterator[str]:
    """A sentence for each input of an as-stated deck that is not what its table states."""
    for deck, wanted in stated_inputs():
        for name, punched in listings.inputs(deck).items():
            value, who_says = wanted[name]
            if punched != value:
                yield f"golden/as-stated/{deck}.cards has {name} = {punched:f}, but {who_says}"


def _stated(entry: str | list[str | int], printed: dict[str, Any]) -> tuple[Decimal, str]:
    """``entry``, from ledger/stated, is a number or the keys of a figure in ``printed``."""
    if isinstance(entry, str):
        return value_of(entry), f"golden/ledger/stated.toml has {entry}"
    found: Any = printed
    for key in entry:
        found = found[key - 1 if isinstance(key, int) else key]
    if found in GAPS:
        place = ", ".join(map(str, entry))
        raise golden.DamagedError(f"golden/printed/tables.toml has a gap for the input at {place}")
    number, _, unit = found.partition(" ")
    value = value_of(number) / (100 if unit == "percent" else 1)
    return value, f"Table {entry[0]} states {found} ({entry[2]})"

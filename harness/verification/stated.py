"""Hold the as-stated decks to the conditions that the tables state."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import golden
from harness.verification.cells import value_of
from harness.verification.listings import Listings
from harness.verification.tables import GAPS


def _stated(way: str | list[str | int], printed: dict[str, Any]) -> tuple[Decimal, str]:
    """The value that an entry of the ledger stands for, and a phrase that says whence."""
    if isinstance(way, str):
        return value_of(way), f"golden/ledger/stated.toml has {way}"
    found: Any = printed
    for step in way:
        found = found[step - 1 if isinstance(step, int) else step]
    if found in GAPS:
        place = ", ".join(map(str, way))
        raise golden.DamagedError(f"golden/printed/tables.toml has a gap for the input at {place}")
    number, _, unit = found.partition(" ")
    value = value_of(number) / (100 if unit == "percent" else 1)
    return value, f"Table {way[0]} states {found} ({way[2]})"


def misstated_inputs(listings: Listings) -> Iterator[str]:
    """A sentence for each input of an as-stated deck that is not what its table states."""
    printed, ways = golden.load("printed/tables"), golden.load("ledger/stated")
    ledger = golden.load("ledger/decks")
    for table, parts in printed.items():
        for deck in dict.fromkeys(ledger[table][each]["stated"] for each in parts["computed"]):
            for name, punched in listings.inputs(deck).items():
                value, whence = _stated(ways[table][name], printed)
                if punched != value:
                    yield f"golden/as-stated/{deck}.cards has {name} = {punched:f}, but {whence}"

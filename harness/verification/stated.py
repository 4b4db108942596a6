"""Check that the decks in golden/as-stated hold the inputs that the thesis's tables state."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import golden
from harness.programs import FORMULA_TITLES, program_of
from harness.verification.cells import value_of
from harness.verification.listings import Listings
from harness.verification.tables import GAPS, by_stage


def stated_inputs() -> Iterator[tuple[str, dict[str, tuple[Decimal, str]]]]:
    """Yield each deck's name, with the input values that the thesis states, and their sources."""
    printed, sources = golden.load("printed/tables"), golden.load("ledger/stated")
    ledger = golden.load("ledger/decks")
    for table, parts in printed.items():
        for deck, formula in {ledger[table][it]["stated"]: it for it in parts["computed"]}.items():
            names = program_of(deck).inputs
            yield deck, {it: _stated(it, formula, sources[table][it], printed) for it in names}


def misstated_inputs(listings: Listings) -> Iterator[str]:
    """Describe each input in which a deck differs from the thesis table that it should copy."""
    for deck, wanted in stated_inputs():
        for name, punched in listings.inputs(deck).items():
            value, who_says = wanted[name]
            if punched != value:
                yield f"golden/as-stated/{deck}.cards has {name} = {punched:f}, but {who_says}"


def _stated(
    name: str, formula: str, entry: str | list[str | int], printed: dict[str, Any]
) -> tuple[Decimal, str]:
    """Return the value that the thesis states for the input ``name``, and where it is stated.

    ``entry`` is either the value as text, or a list of keys that locate the value in ``printed``,
    which holds the thesis's transcribed tables.
    """
    if isinstance(entry, str):
        return value_of(entry), f"golden/ledger/stated.toml has {entry}"
    table, part, key, *column = map(str, entry)
    group = printed[table][part]
    found = group.get(f"{key}, {FORMULA_TITLES[formula]}") or group[key]
    found = found[int(column[0]) - 1] if column else found
    if found in GAPS:
        place = ", ".join(map(str, entry))
        raise golden.DamagedError(f"golden/printed/tables.toml has a gap for the input at {place}")
    return by_stage(found)[name.endswith("2")], f"Table {table} states {found} ({key})"

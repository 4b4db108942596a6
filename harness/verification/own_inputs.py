"""Compute the tables from inputs that the user chooses, for ``verify --with``."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import golden
from harness.decks.punch import deck_text, input_name, punch_field
from harness.decks.repunch import with_values
from harness.errors import InputError
from harness.files.numbers import plain, read_number
from harness.layout import series
from harness.programs import NUMERALS, Program, program_of
from harness.running.run import run
from harness.verification.listings import Listings, golden_cards
from harness.verification.tables import Table, TablePart

_CHANGE = re.compile(r"\s*(\w+)\s*:(?:\s*([A-Za-z-]+)\s*:)?([^:=]+)=(.*)")
_MORE_RESULTS = ("N1", "N2", "NBODE")
_MOST_STEPS = 2_000


@dataclass(frozen=True)
class Change:
    """A user's new value for an input of a thesis table. A ``formula`` of None means all three."""

    table: str
    formula: str | None
    variable: str
    value: Decimal

    def __str__(self) -> str:
        return f"{self.variable} = {self.value:f}" + (
            f" for {self.formula}" if self.formula else ""
        )


def read_changes(typed: Sequence[str], tables: Sequence[Table]) -> list[Change]:
    """Parse the arguments of ``--with``, such as ``II:Q=25.6`` or ``I:eckenfelder:D1=5``."""
    changes: dict[tuple[str, str | None, str], Change] = {}
    for text in typed:
        try:
            change = _read_change(text, {table.number: table for table in tables})
        except InputError as error:
            raise InputError(f"{text!r}: {error}") from error
        if changes.setdefault((change.table, change.formula, change.variable), change) != change:
            raise InputError(f"Table {change.table}'s {change.variable} is given twice")
    return list(changes.values())


def with_changes(table: Table, changes: Sequence[Change], engines: tuple[str, ...]) -> Table:
    """Compute ``table`` again, with those of the user's ``changes`` that apply to it."""
    own = [each for each in changes if each.table == table.number]
    if not own:
        return table
    listings, computed = Listings(engines), dict(table.computed)
    printed = golden.load("printed/tables")[table.number]
    sources = golden.load("ledger/decks")[table.number]
    warnings: list[str] = []
    for formula in computed:
        # A change for one formula comes last, so that it overrides one for the whole table.
        values = {
            it.variable: it.value for key in (None, formula) for it in own if it.formula == key
        }
        if not values:
            continue
        base = _deck_of(table, formula)
        program = program_of(base)
        deck = f"{base} with {' '.join(f'{name}={value:f}' for name, value in values.items())}"
        cards = repunched(base, values)
        listings.add(deck, cards)
        part = TablePart(table.number, printed, formula, sources[formula], deck, "own", listings)
        computed[formula] = part.rows(failures=[])
        warnings += (
            f"{program.name}: {each.message}"
            for each in run(program.number, cards).warnings
            if each.code != "known-fault"
        )
    # Odd inputs can make the engines differ. That says nothing against the restoration.
    warnings += listings.failures[:3]
    if table.number != "II" and any(each.variable in ("D1", "D2") for each in own):
        warnings.append("The hydraulic loadings that Baker worked by hand keep the stated depth.")
    return replace(
        table,
        computed=computed,
        own_inputs=tuple(map(str, own)),
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _deck_of(table: Table, formula: str) -> str:
    return next(str(cell.deck) for cell in table.cells if cell.formula == formula)


def _read_change(text: str, tables: dict[str, Table]) -> Change:
    found = _CHANGE.fullmatch(plain(text))
    if found is None:
        raise InputError("write TABLE:NAME=VALUE, such as II:Q=25.6")
    if "=" in found[4]:
        raise InputError("give each change by itself, as in --with II:Q=25.6 --with II:R1=.48")
    numerals = {str(digit): numeral for digit, numeral in NUMERALS.items()}
    number = numerals.get(found[1], found[1].upper())
    if number not in tables:
        raise InputError(f"there is no Table {found[1]}: give {series(tables, 'or')}")
    table, formula, variable = tables[number], found[2] and found[2].lower(), input_name(found[3])
    if formula and formula not in table.computed:
        raise InputError(f"there is no formula {formula}: give {series(table.computed, 'or')}")
    value = read_number(found[4])
    for each in [formula] if formula else table.computed:
        _check(program_of(_deck_of(table, each)), variable, value)
    return Change(number, formula, variable, value)


def _check(program: Program, variable: str, value: Decimal) -> None:
    if variable == "EXPONENT":
        raise InputError(
            "the exponent is in the program, not on a card; "
            "`baker1967 run 2 program2-table2 --as-listed` runs the scan's .125"
        )
    if variable not in program.inputs:
        raise InputError(f"this table has no input {variable}; it has {series(program.inputs)}")
    if variable in _MORE_RESULTS and value != 1:
        raise InputError(f"{variable} must stay 1, since a table shows one result")
    if variable == "NP2F" and value > _MOST_STEPS:
        raise InputError(f"NP2F is past the limit of {_MOST_STEPS:,} steps")
    punch_field(value, program.inputs[variable])


def repunched(deck: str, values: dict[str, Decimal]) -> str:
    """Return the text of the sample ``deck``'s first data set, with ``values`` substituted."""
    pairs = zip(golden_cards(deck), program_of(deck).cards, strict=False)
    return deck_text(with_values(card, layout, values) for card, layout in pairs)

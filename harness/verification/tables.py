"""Compute every cell of Tables I to III from the programs' output, and grade how it matches."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import golden
from harness.layout import series
from harness.programs import FORMULA_TITLES, program_of
from harness.verification import quantities
from harness.verification.cells import REFERENCE, Cell, agreement, is_volume, last_place, value_of
from harness.verification.listings import Listings, disagreements

GAPS = ("", "-")


@dataclass(frozen=True)
class Table:
    """One of the thesis's Tables I to III, with its rows and columns as printed.

    In a row of ``computed``, a place with no figure holds "" or "-". ``own_inputs`` are the inputs
    that the user changed. ``warnings`` say what was odd in the runs.
    """

    number: str
    title: str
    page: int
    columns: list[str]
    units: list[str]
    conditions: dict[str, str]
    inferred_inputs: list[str]
    actual: dict[str, list[str]]
    computed: dict[str, dict[str, list[Cell | str]]]
    own_inputs: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def cells(self) -> list[Cell]:
        rows = (row for section in self.computed.values() for row in section.values())
        return [cell for row in rows for cell in row if isinstance(cell, Cell)]


def by_stage(stated: str) -> tuple[Decimal, Decimal]:
    """Parse text like ``6 ft`` or ``.48 and .29`` into values for filter stages 1 and 2."""
    scale = 100 if stated.endswith("percent") else 1
    values = [value_of(each.split()[0]) / scale for each in stated.split(" and ")]
    return values[0], values[-1]


def check_tables(listings: Listings, as_stated: bool, failures: list[str]) -> Iterator[Table]:
    decks = golden.load("ledger/decks")
    inputs = "stated" if as_stated else "inferred"
    for number, printed in golden.load("printed/tables").items():
        computed = {}
        for formula in printed["computed"]:
            source = decks[number][formula]
            part = TablePart(number, printed, formula, source, source[inputs], inputs, listings)
            computed[formula] = part.rows(failures)
        used = dict.fromkeys(decks[number][it][inputs] for it in computed)
        yield Table(
            number,
            printed["title"],
            printed["page"],
            printed["columns"],
            printed.get("units", []),
            printed["conditions"],
            [*_changed_inputs(decks[number], listings), *decks[number]["inferred_inputs"]],
            printed.get("actual", {}),
            computed,
            warnings=tuple(filter(None, map(listings.overflows.get, used))),
        )


def _changed_inputs(decks: dict[str, Any], listings: Listings) -> Iterator[str]:
    """Describe each input that we inferred for a table and that differs from the stated value."""
    changes: dict[str, list[str]] = {}
    for formula, title in FORMULA_TITLES.items():
        stated, ours = (listings.inputs(decks[formula][it]) for it in ("stated", "inferred"))
        for name in (it for it in ours if stated.get(it, ours[it]) != ours[it]):
            meaning = program_of(decks[formula]["stated"]).variables[name].meaning
            new, old = (f"{it[name].normalize():f}" for it in (ours, stated))
            changes.setdefault(f"{meaning} ({name}): {new}, not the stated {old}", []).append(title)
    for said, titles in changes.items():
        yield f"{said}." if len(titles) == 3 else f"{said}, for {series(titles)} only."


def computed_tables(as_stated: bool) -> dict[str, Table]:
    """Compute Tables I to III, keyed by number, with the Python port. Raise if any cell fails.

    ``as_stated`` uses the inputs that the thesis states, in place of those that we infer.
    """
    listings = Listings((REFERENCE,))
    tables = {table.number: table for table in check_tables(listings, as_stated, failures=[])}
    for table in tables.values():
        if any(REFERENCE not in cell.computed for cell in table.cells):
            raise golden.DamagedError(
                f"Table {table.number} cannot be computed from golden/: {listings.failures[0]}"
            )
    return tables


@dataclass(frozen=True)
class TablePart:
    """Computes one formula's rows of a thesis table, by running ``deck``.

    ``printed`` is the table as transcribed. ``inputs`` says whose input values the deck has: those
    that we ``inferred``, those ``stated`` in the thesis, or the user's ``own``.
    """

    number: str
    printed: dict[str, Any]
    formula: str
    source: dict[str, Any]
    deck: str
    inputs: str
    listings: Listings

    def rows(self, failures: list[str]) -> dict[str, list[Cell | str]]:
        found = self._quantities()
        rows: dict[str, list[Cell | str]] = {}
        for label, texts in self.printed["computed"][self.formula].items():
            rows[label] = [
                text if text in GAPS else self._cell(label, column, text, found, failures)
                for column, text in zip(self.printed["columns"], texts, strict=True)
            ]
        cells = [it for row in rows.values() for it in row if isinstance(it, Cell)]
        volumes = {it.quantity.split()[0]: it.verdict for it in cells if is_volume(it)}
        sound = tuple(stage for stage, verdict in volumes.items() if verdict != "misprint")
        # One slip cannot spoil two volumes. The program, as it stands, did not print those stages.
        for row in rows.values() if len(volumes) - len(sound) > 1 else ():
            for column, cell in enumerate(row):
                if isinstance(cell, Cell) and cell.verdict == "misprint":
                    is_slip = cell.quantity.startswith(sound)
                    row[column] = cell if is_slip else replace(cell, verdict="differs")
        return rows

    def _quantities(self) -> dict[str, dict[str, quantities.Quantity]]:
        found, conditions = {}, self.printed["conditions"].items()
        for engine, figures in self.listings.figures(self.deck).items():
            try:
                if self.number == "II":
                    actual = [value_of(each) for each in self.printed["actual"]["Volume"]]
                    found[engine] = quantities.from_program_ii(figures, self.formula, actual)
                    continue
                depth = next(v for k, v in conditions if k.startswith("Depth") and "," not in k)
                found[engine] = quantities.from_search(
                    figures,
                    self.listings.inputs(self.deck),
                    depths=by_stage(depth),
                    percent=self.number == "III",
                    copies_loadings=self.source.get("copies_loadings", False),
                )
            except ArithmeticError:
                self.listings.failures.append(f"deck {self.deck}, engine {engine}: a volume is 0")
        return found

    def _cell(
        self,
        label: str,
        column: str,
        printed: str,
        found: dict[str, dict[str, quantities.Quantity]],
        failures: list[str],
    ) -> Cell:
        name = quantities.quantity_name(label, column)
        computed = {engine: float(values[name].value) for engine, values in found.items()}
        unit = Decimal(self.printed.get("rounded_to", {}).get(label) or last_place(printed))
        cell = Cell(
            table=self.number,
            formula=self.formula,
            quantity=name,
            printed=printed,
            computed=computed,
            step=unit,
            verdict="not computed",
            deck=self.deck,
            inputs=self.inputs,
            page=self.printed["page"],
        )
        if REFERENCE not in found:
            return cell
        quantity = found[REFERENCE][name]
        verdict = agreement(printed, quantity.value, unit, quantity.copied)
        cell = replace(
            cell,
            verdict=verdict or ("misprint" if self.inputs == "inferred" else "differs"),
            variable=quantity.variable,
            copied=quantity.copied,
            right=_right(quantity, unit),
        )
        figures = self.listings.figures(self.deck)
        failures += (f"{cell.name}, {each}" for each in disagreements(figures, quantity.variable))
        return replace(cell, note=cell.fault)


def _right(quantity: quantities.Quantity, unit: Decimal) -> float | None:
    if quantity.right is None or abs(quantity.right - quantity.value) <= unit:
        return None
    return float(quantity.right)

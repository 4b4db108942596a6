"""Rerun the thesis's input decks, and grade how closely we reproduce each figure that it prints."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import golden
from harness.display import Displayed
from harness.running.engines import available_engines, fortran_left_out
from harness.verification.cells import REFERENCE, Cell, is_volume, miss
from harness.verification.digests import changed_evidence
from harness.verification.listings import Listings
from harness.verification.stated import misstated_inputs
from harness.verification.tables import Table, check_tables

if TYPE_CHECKING:
    from harness.verification.other_figures import Section

_VERDICTS, _TOTALS = "golden/ledger/verdicts.toml", "golden/ledger/totals.toml"


@dataclass(frozen=True, repr=False)
class Verification(Displayed):
    """The result of ``verify``: how closely each printed figure matches, and any failed checks.

    Attributes:
        engines: The ways in which the programs were run: ``fortran``, or the port in ``single``,
            ``double`` or ``7040`` arithmetic.
        as_stated: Whether the decks had the thesis's stated inputs, not the inferred ones.
        tables: Tables I to III in their printed shape.
        others: Groups of printed figures outside those tables, if ``everything`` was asked for.
        recordings_matched: How many recorded listings the port printed byte for byte.
        failures: A sentence for each data file, cell or listing that is not as we last saved it.
        fortran_left_out: Why the Fortran could not be run, or None if it was.
        operations_matched: How many sums, products and the like matched a 7094's to the last bit.
        worst_misses: For each table, the largest share by which the stated inputs miss one of
            its printed volumes.

    >>> result = verify()
    >>> result.ok, len(result.cells), result.counts["misprint"]
    (True, 105, 4)
    """

    engines: tuple[str, ...]
    as_stated: bool
    tables: list[Table]
    others: list["Section"]
    recordings_matched: int
    failures: list[str]
    fortran_left_out: str | None
    operations_matched: int = 0
    worst_misses: dict[str, float] = field(default_factory=dict)

    def __str__(self) -> str:
        from harness.verification.report import as_text

        return as_text(self)

    def _summary(self) -> str:
        from harness.verification.report import tally

        return f"{'OK' if self.ok else 'FAILED'}; {tally(self.cells)}"

    def _repr_html_(self) -> str:
        from harness.verification.notebook import verification_as_html

        return verification_as_html(self)

    @property
    def ok(self) -> bool:
        """Tell whether every check passed. A misprint that we know of is no failure."""
        return not self.failures

    @property
    def cells(self) -> list[Cell]:
        """List every figure that was judged, in printed order."""
        parts: list[Table | Section] = [*self.tables, *self.others]
        return [cell for part in parts for cell in part.cells]

    @property
    def counts(self) -> Counter[str]:
        """Count the printed figures by how they match ours: ``exact``, ``close`` and so on."""
        return Counter(cell.verdict for cell in self.cells)


def verify(
    *, as_stated: bool = False, everything: bool = False, own_inputs: Sequence[str] = ()
) -> Verification:
    """Recompute the thesis's Tables I to III, and grade how closely each printed cell matches.

    Args:
        as_stated: Use the inputs that the thesis states, and not the ones that we infer.
        everything: Add the figures of the text and the other sources, and the recorded
            single operations. Compare the port with the Fortran on every recorded deck too.
        own_inputs: Changes to those inputs, such as ``"II:Q=25.6"``, in the units of Baker's
            cards. ``"I:eckenfelder:D1=5"`` changes one formula's deck alone. A cell that
            then differs is no failure.

    Returns:
        The cells with their verdicts, and any failures.

    Raises:
        InputError: One of ``own_inputs`` cannot be read, or does not fit its card.

    >>> verify().counts["exact"], verify(own_inputs=["II:Q=25.6"]).counts["exact"]
    (79, 66)
    """
    listings = Listings(available_engines())
    failures: list[str] = []
    operations_matched = 0
    ledger = golden.load("ledger/verdicts")
    listings.check_recordings(listings.engines if everything else [REFERENCE])
    for deck, path in golden.decks().items():
        if path.parent.name in ("thesis", "as-stated"):
            listings.figures(deck)

    def reviewed(cell: Cell) -> Cell:
        failures.extend(_verdict_changed(cell, ledger.get(cell.name)))
        notes = ledger.get(cell.name, {}).get("note"), cell.note
        return replace(cell, note=" ".join(filter(None, notes)) or None)

    tables = list(check_tables(listings, as_stated, failures))
    if not as_stated:
        for row in (row for t in tables for rows in t.computed.values() for row in rows.values()):
            row[:] = [reviewed(cell) if isinstance(cell, Cell) else cell for cell in row]
    others = []
    if everything:
        from harness.verification.operations import check_operations
        from harness.verification.other_figures import check_other_figures

        operations_matched = check_operations(failures)
        others = list(check_other_figures(listings, failures))
        for section in others:
            section.cells[:] = map(reviewed, section.cells)
    failures += listings.failures
    if not failures:
        failures += _wrong_totals(tables, "stated" if as_stated else "inferred")
        if everything:
            failures += _wrong_totals(others, "others")
    failures += _verdicts_on_no_figure(ledger, tables, others)
    # The causes come first: a changed file or a broken port explains whatever else has failed.
    causes = [*changed_evidence(), *misstated_inputs(listings), *listings.breakdowns]
    failures = list(dict.fromkeys([*causes, *failures]))
    if own_inputs:
        from harness.verification.own_inputs import read_changes, with_changes

        changes = read_changes([own_inputs] if isinstance(own_inputs, str) else own_inputs, tables)
        tables = [with_changes(table, changes, listings.engines) for table in tables]
    return Verification(
        listings.engines,
        as_stated,
        tables,
        others,
        listings.recordings_matched,
        failures,
        fortran_left_out(),
        operations_matched,
        _worst_misses(listings),
    )


def _worst_misses(listings: Listings) -> dict[str, float]:
    return {
        table.number: max((abs(miss(it)) for it in table.cells if is_volume(it)), default=0.0)
        for table in check_tables(listings, as_stated=True, failures=[])
    }


def _wrong_totals(parts: Sequence["Table | Section"], group: str) -> Iterator[str]:
    """Yield a message if the counts of exact, close and other cells differ from those saved."""
    wanted = golden.load("ledger/totals")[group]
    found = dict(Counter(cell.verdict for part in parts for cell in part.cells))
    if found != wanted:
        yield f"the verdicts come to {found}, but should be {wanted}, by {_TOTALS}"


def _verdicts_on_no_figure(
    ledger: dict[str, Any], tables: list[Table], others: list["Section"]
) -> Iterator[str]:
    """Yield a message for each saved verdict in ``ledger`` that names a nonexistent cell."""
    parts: list[Table | Section] = [*tables, *others]
    judged = {cell.name for part in parts for cell in part.cells}
    for name in ledger:
        if name not in judged and (others or name.startswith("Table ")):
            yield f"{_VERDICTS} has a verdict on {name!r}, but there is no such figure"


def _verdict_changed(cell: Cell, entry: dict[str, Any] | None) -> list[str]:
    """Return a failure message, in a list, if a table ``cell`` differs from its saved ``entry``.

    The verdict and the printed and computed values are compared. A cell with no entry must match
    the thesis exactly.
    """
    entry = entry or {"verdict": "exact", "printed": cell.printed, "computed": cell.rounded()}
    verdict, printed, computed = map(entry.get, ("verdict", "printed", "computed"))
    if (cell.verdict, cell.printed, cell.rounded()) == (verdict, printed, computed):
        return []
    was = "" if verdict == "exact" else f" ({printed} against {computed})"
    return [
        f"{cell.name}, engine {cell.judged_on}: printed {cell.printed} "
        f"against {cell.rounded()} is {cell.verdict}, but should be {verdict}{was}, by {_VERDICTS}"
    ]

"""Run a deck: the listing, the values behind it, and the warnings."""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import legacy_fortran
from harness.decks.reader import DeckSource, read_deck
from harness.programs import get_program
from harness.progress import Progress
from harness.running.card_checks import check_cards
from harness.running.engines import engine_name, port_as_listed
from harness.running.paper import on_paper
from harness.running.warnings import RunWarning, Warnings
from harness.running.watcher import Watcher


@dataclass(frozen=True)
class DataSet:
    """The values of one data set under Baker's names, with one result for each that it printed."""

    inputs: dict[str, float]
    results: list[dict[str, float]]


@dataclass(frozen=True)
class Run:
    """One run. ``listing`` keeps column 1; ``engine`` is fortran, single, double or 7040."""

    program: int
    engine: str
    listing: str
    warnings: list[RunWarning]
    warnings_omitted: int
    _log: "array[float]" = field(repr=False, compare=False)

    @property
    def paper(self) -> str:
        """The listing as the printer showed it."""
        return on_paper(self.listing)

    @property
    def units(self) -> dict[str, str]:
        return {name: each.unit for name, each in get_program(self.program).variables.items()}

    @cached_property
    def data_sets(self) -> list[DataSet]:
        return list(self.each_data_set())

    def each_data_set(self) -> Iterator[DataSet]:
        """The data sets one at a time, for a deck too long to hold them all."""
        program = get_program(self.program)
        writes = {write.line: write for write in program.writes.values() if write.fields}
        echoes = [card.label for card in program.cards]
        first_result = next(each for each in writes.values() if each.label not in echoes)
        entries = (
            (writes[int(line)], value)
            for line, value in zip(self._log[::2], self._log[1::2], strict=True)
            if line in writes
        )
        current = DataSet({}, [])
        for write, first in entries:
            values = [first, *(next(entries)[1] for _ in range(len(write.fields) - 1))]
            named = {
                name: int(value) if place.decimals is None else value
                for (name, place), value in zip(write.fields.items(), values, strict=True)
            }
            if write.label == echoes[0] and current.inputs:
                yield current
                current = DataSet({}, [])
            if write is first_result:
                current.results.append({})
            (current.inputs if write.label in echoes else current.results[-1]).update(named)
        yield current


def run(
    program: int | str,
    deck: DeckSource,
    *,
    engine: str = "python",
    arithmetic: str | None = None,
    as_listed: bool = False,
    progress: bool = False,
) -> Run:
    """Run Program 1 to 5 (or I to V) on a deck: its text, its bytes, or a ``Path``.

    ``engine`` is ``python`` or ``fortran``. The port's ``arithmetic`` is ``7040``
    (the default), ``single`` or ``double``. Raises ``InputError`` for a bad deck.
    """
    chosen, name = get_program(program), engine_name(engine, arithmetic)
    port = port_as_listed(chosen) if as_listed else chosen.port.run
    cards = read_deck(chosen, deck, period=name == "7040")
    compiled = None
    if name == "fortran":
        compiled = legacy_fortran.run(
            chosen.number, cards.text, "as_listed" if as_listed else "plain"
        )
    warnings = Warnings()
    check_cards(chosen, cards, name == "7040", warnings)
    # The Fortran cannot be watched, so its warnings come from the port that equals it.
    with Progress("running", cards.passes + len(cards.cards), progress) as meter:
        watcher = Watcher(chosen, cards.cards, "single" if compiled else name, warnings, meter)
        listing = watcher.execute(port)
    return Run(
        chosen.number,
        name,
        compiled.listing if compiled else listing,
        warnings.in_order(),
        warnings.omitted,
        compiled.log if compiled else watcher.log,
    )

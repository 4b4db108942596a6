"""Run one of Baker's programs on input cards; return its output, its values and any warnings."""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import legacy_fortran
from harness.decks.reader import DeckSource, read_deck
from harness.display import Displayed, html_listing
from harness.layout import counted, paragraph
from harness.programs import NUMERALS, get_program
from harness.progress import Progress
from harness.running.card_checks import check_cards
from harness.running.engines import engine_name, port_as_listed
from harness.running.paper import on_paper
from harness.running.warnings import RunWarning, Warnings
from harness.running.watcher import Watcher


@dataclass(frozen=True, repr=False)
class DataSet(Displayed):
    """The inputs and results of one problem in a deck of input cards, at full precision.

    Attributes:
        inputs: What was read from its cards, under Baker's names.
        results: The printed variables, once for each result. A data set has several
            results where it steps through effluents or efficiencies. ``Run.units`` has
            the unit of each variable.

    >>> (only,) = run(4, "200, 1, 15, 1, 1, .3, .5, .01\\n6, 6, 5, 2, 40").data_sets
    >>> only.inputs["NBODE"], [round(each["VT"], 1) for each in only.results]
    (2, [35.3, 20.7])
    """

    inputs: dict[str, float]
    results: list[dict[str, float]]

    def __str__(self) -> str:
        return "\n".join(
            paragraph("  ".join(f"{name}={value:g}" for name, value in each.items()), "", "  ")
            for each in (self.inputs, *self.results)
        )

    def _summary(self) -> str:
        return f"{counted(len(self.inputs), 'input')}, {counted(len(self.results), 'result')}"


@dataclass(frozen=True, repr=False)
class Run(Displayed):
    """What one program printed for one deck, and the values behind it. ``run`` returns it.

    Attributes:
        program: 1 to 5.
        engine: ``fortran``, or the port's arithmetic: ``7040``, ``single`` or ``double``.
        listing: The output as the program wrote it. Column 1 tells the printer how to
            move the paper; ``paper`` is the same without it.
        warnings: What the listing does not show, with each cause before its consequences.
        warnings_omitted: How many more there were, beyond 1,000 of each kind.

    >>> done = run("I", "200, 20, .75, 2, 0, 8, 20")
    >>> done.paper.splitlines()[7]
    'VOLUME,THOUSAND CU.FT.     153.067         23.687        322.271'
    >>> done.units["VNRC"], done.warnings[0].code
    ('1000 cu ft', 'known-fault')
    """

    program: int
    engine: str
    listing: str
    warnings: list[RunWarning]
    warnings_omitted: int
    _log: "array[float]" = field(repr=False, compare=False)

    def __str__(self) -> str:
        return self.paper

    def _summary(self) -> str:
        warnings = counted(len(self.warnings) + self.warnings_omitted, "warning")
        return f"Program {NUMERALS[self.program]} on {self.engine}, {warnings}"

    def _repr_html_(self) -> str:
        """Render the listing for Jupyter, followed by the warnings."""
        warnings = "\n".join(paragraph(f"warning: {each}", "", "    ") for each in self.warnings)
        return html_listing(self.paper) + (html_listing(warnings) if warnings else "")

    @property
    def paper(self) -> str:
        """The program's output as it looked on paper, with the carriage control applied."""
        return on_paper(self.listing)

    @property
    def units(self) -> dict[str, str]:
        """The unit of each of the program's variables."""
        return {name: each.unit for name, each in get_program(self.program).variables.items()}

    @cached_property
    def data_sets(self) -> list[DataSet]:
        """The inputs and results of each data set, in the deck's order."""
        return list(self.each_data_set())

    def each_data_set(self) -> Iterator[DataSet]:
        """Yield the data sets one at a time, so that a long deck needs little memory."""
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
    """Run one of Baker's programs on a deck, and return its listing, values and warnings.

    Args:
        program: 1 to 5, or "I" to "V".
        deck: The cards, as text, as bytes in any common encoding, or as a ``Path``. Values
            may be in their columns, typed with commas, or under a row of names. Or the name
            of one of our decks, such as ``"program5-table3"``.
        engine: ``python`` for the port, or ``fortran`` for the compiled original.
        arithmetic: The port's: ``7040`` (the default), ``single`` or ``double``.
        as_listed: Give Program II the exponent .125 that the thesis lists, and not the
            .5 that its results need.
        progress: Show the progress of a long run on standard error.

    Raises:
        InputError: The deck cannot be read, or is past a limit.
        legacy_fortran.FortranError: The Fortran was asked for, and cannot run here.

    >>> done = run(1, "200, 20, .75, 2, 0, 8, 20", arithmetic="double")
    >>> round(done.data_sets[0].results[0]["VECK"], 3)
    23.687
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

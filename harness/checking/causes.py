"""Diagnose why a user's port fails, naming a cause only if it explains the output on every deck."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

from harness.checking.decks import CheckDeck
from harness.checking.departures import Departures, departed_port, every_set_of_departures
from harness.checking.expected import Expected, record
from harness.checking.first_difference import Alignment, Difference, align, compare
from harness.checking.output import Printed, readings
from harness.checking.pass_rule import prints_all
from harness.checking.port_run import Outcome
from harness.programs import Program

SPACES, ORDER, FORMAT = "read-by-spaces", "wrong-order", "number-format"


@dataclass(frozen=True)
class Explanation:
    """A diagnosis that accounts for a failing port's output on every deck.

    Either the port has these ``departures`` (known changes to Baker's code), or its numbers are
    right but out of order or oddly formatted (``is_presentation``). The port may also read cards by
    splitting them at blanks, and not by column. ``misread`` has the decks that this spoils.
    """

    departures: Departures = ()
    is_presentation: bool = False
    misread: frozenset[CheckDeck] = frozenset()


class Investigation:
    """Runs a user's port on each deck when first needed, and caches its output and diagnosis."""

    def __init__(
        self, program: Program, decks: Sequence[CheckDeck], run: Callable[[str], Outcome]
    ) -> None:
        self.program, self.decks = program, decks
        self.run = cache(run)
        self.passes = cache(self._passes)
        self._compared = cache(self._compare)
        self.aligned = cache(self._align)
        self._texts = cache(self._texts_printed)

    def _texts_printed(self, deck: CheckDeck) -> set[str]:
        return {each.text for each in next(readings(self.run(deck.text).output, []))}

    def is_heading(self, number: Printed) -> bool:
        """Whether the port prints this number on every deck, as it would a constant in a title."""
        return len(self.decks) > 1 and all(number.text in self._texts(each) for each in self.decks)

    def _prints(self, deck: CheckDeck, numbers: list[Expected]) -> bool:
        outcome = self.run(deck.text)
        # Fortran prints asterisks for a number too wide for its field.
        if "*" in outcome.output and any("*" in each for each in self._texts(deck)):
            numbers = [each for each in numbers if "*" not in each.printed]
        return outcome.has_finished and prints_all(numbers, outcome.output, self.is_heading)

    def _passes(self, deck: CheckDeck) -> bool:
        return self._prints(deck, deck.numbers)

    def _align(self, deck: CheckDeck) -> Alignment:
        return align(deck.numbers, self.run(deck.text).output, self.is_heading)

    def _compare(self, deck: CheckDeck) -> Difference | None:
        outcome = self.run(deck.text)
        if self.passes(deck) or not outcome.has_finished:
            return None
        return compare(deck.numbers, outcome.output, self.is_heading)

    def difference(self, deck: CheckDeck) -> Difference | None:
        """Find a port's first wrong output on ``deck``; None if it passed or was stopped."""
        found = self._compared(deck)
        if found and found.if_chance and found.kind not in self._presentation_faults:
            return found.if_chance
        return found

    @cached_property
    def _presentation_faults(self) -> set[str]:
        """Return a port's definite faults of number order or format, if it has no other kind."""
        kinds = set()
        for deck in (each for each in self.decks if not self.passes(each)):
            found = self._compared(deck)
            if found is None or found.kind not in (ORDER, FORMAT):
                return set()
            if not found.if_chance:
                kinds.add(found.kind)
        return kinds

    @cached_property
    def explanation(self) -> Explanation | None:
        """Find a diagnosis that explains the port's output on every deck, or give None."""
        if found := self._explain():
            return found
        # An experiment: does the port do better with the same values set far apart? A port
        # that cuts its cards at the wrong columns would not.
        misread = frozenset(
            deck for deck in self.decks if deck.kind == "touching-fields" and not self.passes(deck)
        )
        if not misread or not all(self.run(each.text).ending == "exited" for each in misread):
            return None
        spaced = {deck.text: _spaced_out(self.program, deck) for deck in misread}
        again = Investigation(self.program, self.decks, lambda it: self.run(spaced.get(it, it)))
        found = again._explain()
        return found and replace(found, misread=misread)

    def _explain(self) -> Explanation | None:
        if all(map(self.passes, self.decks)):
            return Explanation()
        # Most sets of departures are ruled out soonest by a deck that failed.
        decks = [next(each for each in self.decks if not self.passes(each)), *self.decks]
        for departures in every_set_of_departures(self.program):
            if all(
                self._prints(it, departed_numbers(self.program, departures, it)) for it in decks
            ):
                return Explanation(departures)
        for deck in decks:
            found = self.difference(deck)
            if not (self.passes(deck) or (found and found.kind in (ORDER, FORMAT))):
                return None
        return Explanation(is_presentation=True)

    def cause(self, deck: CheckDeck) -> str | None:
        """Name why the port failed on ``deck``, such as ``wrong-order``; None if unknown."""
        found = self.explanation
        if found is None or self.passes(deck):
            return None
        if deck in found.misread:
            return SPACES
        if found.departures:
            return found.departures[0].cause
        difference = self.difference(deck)
        return difference.kind if difference and found.is_presentation else None


@cache
def departed_numbers(program: Program, departures: Departures, deck: CheckDeck) -> list[Expected]:
    """List the numbers that our port prints for ``deck`` with the edits ``departures`` applied."""
    printed = record(departed_port(program, departures), deck.cards).numbers
    return [replace(old, value=new.value) for old, new in zip(deck.numbers, printed, strict=True)]


def _spaced_out(program: Program, deck: CheckDeck) -> str:
    """Put three blanks before each value of ``deck``, to test if a port splits cards at blanks."""
    text = ""
    for card, read in zip(deck.cards, program.cards, strict=True):
        for field in read.fields.values():
            text, card = f"{text}   {card[: field.width].strip()}", card[field.width :]
        text += "\n"
    return text

"""What a mended port must print, and the late loadings of Baker's that it must not."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from harness.checking.causes import Investigation, departed_numbers
from harness.checking.decks import CheckDeck
from harness.checking.departures import Departures
from harness.checking.expected import Expected
from harness.checking.first_difference import rounds_to
from harness.checking.output import Printed
from harness.programs import Program


class LateLoading(NamedTuple):
    """A number, ``got``, that is Baker's late value of the loading ``right``."""

    deck: CheckDeck
    right: Expected
    got: Printed


def mended_decks(program: Program, mends: Departures, decks: list[CheckDeck]) -> list[CheckDeck]:
    """Give each deck the numbers that our port prints after the ``mends``."""
    # Where no step is accepted, two sound ways to mend a fault may leave different values.
    return [
        replace(deck, numbers=departed_numbers(program, mends, deck))
        for deck in decks
        if deck.kind != "no-step-accepted"
    ]


def late_loadings(port: Investigation, unmended: Sequence[CheckDeck]) -> list[LateLoading]:
    """Find the late loadings that a port still prints, even beside the right ones.

    A number of the port's own may equal one by chance. So it takes three that agree to four
    digits, three loadings of one result, or the same loading on a third of the decks.
    """
    seen = [
        it for deck in port.decks for it in _matches(port, deck, unmended[unmended.index(deck)])
    ]
    close = {(it.right.variable, it.deck) for it in seen if it.got.last_place < it.got.value / 1000}
    names = {name for name, _ in close} if len(close) >= 3 else set()
    for deck, right, _ in seen:
        in_result = {
            it.right.variable for it in seen if it.deck is deck and it.right.row == right.row
        }
        on_decks = {it.deck.name for it in seen if it.right.variable == right.variable}
        if len(in_result) >= 3 or 3 * len(on_decks) > len(port.decks):
            names.add(right.variable)
    return [it for it in seen if it.right.variable in names]


def _matches(port: Investigation, deck: CheckDeck, unmended: CheckDeck) -> Iterator[LateLoading]:
    """Find the numbers that equal one of Baker's, and none that the mended program prints."""
    aligned = port.aligned(deck)
    places = [(deck.numbers[at], place) for at, place in aligned.in_order.items()]
    for right, late in zip(deck.numbers, unmended.numbers, strict=True):
        if late.value == right.value:
            continue
        # One effluent's late step may be a step of another's, so look only around this result.
        before = [at for it, at in places if it.variable == "WVGTL" and it.row < right.row]
        after = [at for it, at in places if it.row > right.row]
        for got in aligned.printed[max(before, default=0) : min(after, default=None)]:
            is_late = rounds_to(late, got) and not port.is_heading(got)
            if is_late and not any(rounds_to(each, got) for each in deck.numbers):
                yield LateLoading(deck, right, got)

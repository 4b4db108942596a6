"""Test a port that should fix Program V's bug of printing loadings from one step past the best."""

import math
from collections import Counter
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
    """A filter loading that a port may have printed from one search step past the best.

    ``right`` is the best step's value, ``late`` the next step's, and ``got`` the port's.
    """

    deck: CheckDeck
    right: Expected
    late: Expected
    got: Printed


def mended_decks(program: Program, mends: Departures, decks: list[CheckDeck]) -> list[CheckDeck]:
    """Copy the test ``decks``, with the expected numbers changed by the bug fixes ``mends``."""
    # Where no step is accepted, two sound ways to mend a fault may leave different values.
    return [
        replace(deck, numbers=departed_numbers(program, mends, deck))
        for deck in decks
        if deck.kind != "no-step-accepted"
    ]


def late_loadings(port: Investigation, unmended: Sequence[CheckDeck]) -> list[LateLoading]:
    """Find the filter loadings that a port prints from one search step past the best (a 1967 bug).

    ``unmended`` are the test decks with the bug's values. An unrelated number, such as an area, may
    equal such a value by chance. So nothing is reported unless one variable's matches have under a
    1 in 10,000 probability of being chance. Then the limit for the other variables is 1 in 100.
    """
    tried = [it for deck in port.decks for it in _pairs(port, deck, unmended[unmended.index(deck)])]
    # A number that the mended program prints too is no sign of the fault.
    matches = [
        it
        for it in tried
        if rounds_to(it.late, it.got) and not any(rounds_to(n, it.got) for n in it.deck.numbers)
    ]
    chances = {
        name: _chance([it for it in matches if it.late.variable == name], tries)
        for name, tries in Counter(it.late.variable for it in tried).items()
    }
    bar = 1e-2 if min(chances.values(), default=1) < 1e-4 else 0
    return [it for it in matches if chances[it.late.variable] < bar]


def _pairs(port: Investigation, deck: CheckDeck, unmended: CheckDeck) -> Iterator[LateLoading]:
    """Pair each filter loading that Baker's bug spoils with each unmatched port number near it.

    "Near" means printed in or around the same result. ``deck`` has the numbers expected with the
    bug fixed, and ``unmended`` those with the bug.
    """
    aligned = port.aligned(deck)
    places = {place: deck.numbers[at] for at, place in aligned.in_order.items()}
    for right, late in zip(deck.numbers, unmended.numbers, strict=True):
        if late.value != right.value:
            # One effluent's late step may be a step of another's, so look only around this result.
            before = [
                at for at, it in places.items() if it.variable == "WVGTL" and it.row < right.row
            ]
            after = [at for at, it in places.items() if it.row > right.row]
            for at in range(max(before, default=0), min(after, default=len(aligned.printed))):
                if at not in places and not port.is_heading(aligned.printed[at]):
                    yield LateLoading(deck, right, late, aligned.printed[at])


def _chance(matches: list[LateLoading], tries: int) -> float:
    """Bound the probability that ``tries`` unrelated numbers would give ``matches`` by chance.

    A match is a port's number that is close to a filter loading. An unrelated number comes within a
    fraction w of a loading with probability under w, so k of n do with probability under
    (n w)^k / k!.
    """
    shares = sorted(
        max(abs(it.got.value - it.late.value), it.got.last_place / 2, 1e-15) / it.late.value
        for it in matches
    )
    logs = (k * math.log(tries * w) - math.lgamma(k + 1) for k, w in enumerate(shares, start=1))
    return math.exp(min([0, *logs]))

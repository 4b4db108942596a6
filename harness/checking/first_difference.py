"""Where a port fails on a deck, find out how its numbers differ from Baker's.

The port's numbers are aligned with Baker's as ``diff`` aligns two files. An expected number is
reported as wrong only if it appears nowhere in the port's output: not even out of order, as a
percentage, or with fewer digits.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from harness.checking.alignment import Matches, common_subsequence, maximum_matching
from harness.checking.expected import TOLERANCE, Expected
from harness.checking.output import Printed, readings
from harness.checking.pass_rule import IsHeading, find_in_order, further_row

# What a number of this unit is multiplied by, when it is printed in the other of the two.
_OTHER_SCALE = {"fraction": 100.0, "percent": 0.01}

# What may stand for one of Baker's numbers: only itself; its rounding or percentage too; or
# even a rounding that looks like a label, as the 1 of "Stage 1" does for 0.86.
_EXACT, _ROUNDED, _ROUNDED_LABELS = range(3)


@dataclass(frozen=True)
class Difference:
    """The first way in which a port's numbers differ from Baker's on one deck.

    ``kind`` is one of these:

    - wrong-number: the port has ``got`` in place of ``number``.
    - missing-number: it has nothing in that place. ``after`` is the number before.
    - missing-row: the same, for the whole row that ``number`` begins.
    - extra-numbers: ``got`` begins a further row.
    - wrong-order: all the numbers are there, but ``got`` comes too soon: it matches ``instead``,
      a number that is expected later.
    - number-format: all are there, but ``got`` is a percentage or has too few digits.

    The last two kinds may rest on a coincidental match with a 0, a number in a heading, or another
    of Baker's numbers: the 1 of "Stage 1" can pass for a count that the port left out.
    ``if_chance`` is then the difference to report if the match is a coincidence.
    """

    kind: str
    number: Expected | None = None
    got: Printed | None = None
    instead: Expected | None = None
    after: Printed | None = None
    if_chance: "Difference | None" = None


def compare(wanted: Sequence[Expected], output: str, is_heading: IsHeading) -> Difference:
    """Find the first difference between a failing port's ``output`` and the numbers ``wanted``."""
    tried: list[tuple[tuple[int, ...], Alignment]] = []
    for printed in readings(output, wanted):
        aligned = partial(Alignment, wanted, printed, is_heading)
        strict, lenient = aligned(_EXACT), aligned(_ROUNDED)
        if lenient.absent and not (last_resort := aligned(_ROUNDED_LABELS)).absent:
            lenient = last_resort
        best = lenient if strict.absent or (strict.moved and not lenient.moved) else strict
        # Exact matches count first, since the pieces of a misread number may pass for roundings.
        # Of two readings that find as much, the one with fewer numbers has kept each one whole.
        rank = len(strict.absent), len(best.absent), len(best.moved), len(printed)
        tried.append((rank, best))
    return min(tried, key=lambda each: each[0])[1].difference()


def align(wanted: Sequence[Expected], output: str, is_heading: IsHeading) -> "Alignment":
    """Match the numbers ``wanted`` to those in ``output``, using the locale that matches most."""
    tried = (Alignment(wanted, each, is_heading, _EXACT) for each in readings(output, wanted))
    return max(tried, key=lambda each: (len(each.in_order), -len(each.printed)))


def rounds_to(number: Expected, got: Printed, scale: float = 1.0) -> bool:
    """Tell whether a port's number ``got`` is the expected ``number`` times ``scale``, rounded."""
    if not (math.isfinite(got.value) and math.isfinite(number.value)):
        return False
    if got.is_whole and (number.unit, scale) in {("fraction", 1.0), ("percent", 0.01)}:
        return False  # Nobody rounds a fraction to 0 or 1.
    value = number.value * scale
    margin = 0.5 * got.last_place + TOLERANCE * abs(value)
    return abs(got.value - value) <= max(margin, number.margin * scale)


class Alignment:
    """Matches as many of Baker's numbers as possible, one to one, with those that a port printed.

    ``in_order`` has the best matching that keeps Baker's order, and ``anywhere`` the largest in any
    order. ``absent`` indexes his unmatched numbers, and ``moved`` those matched out of order.
    """

    def __init__(
        self,
        wanted: Sequence[Expected],
        printed: list[Printed],
        is_heading: IsHeading,
        leniency: int,
    ) -> None:
        self.wanted, self.printed, self._is_heading = wanted, printed, is_heading
        self._by_value = sorted(
            (each.value, at) for at, each in enumerate(printed) if not math.isnan(each.value)
        )
        candidates = [self._candidates(number, leniency) for number in wanted]
        self.in_order = common_subsequence(candidates, self._weight)
        self.anywhere = maximum_matching(candidates, self.in_order)
        self.absent = [at for at in range(len(wanted)) if at not in self.anywhere]
        self.moved = sorted(self.anywhere.keys() - self.in_order.keys())

    def _between(self, low: float, high: float) -> list[int]:
        first = bisect_left(self._by_value, (low, 0))
        last = bisect_right(self._by_value, (high, math.inf))
        return [at for _, at in self._by_value[first:last]]

    def _candidates(self, number: Expected, leniency: int) -> list[int]:
        """List the indices of the port's numbers that could stand for Baker's ``number``."""
        if not math.isfinite(number.value):
            return [at for at, each in enumerate(self.printed) if number.accepts(each.value)]
        near = self._between(number.value - 2 * number.margin, number.value + 2 * number.margin)
        found = {at for at in near if number.accepts(self.printed[at].value)}
        takes_labels = leniency == _ROUNDED_LABELS and not found
        for scale in {1.0, _OTHER_SCALE.get(number.unit, 1.0)} if leniency != _EXACT else ():
            value = number.value * scale
            reach = 0.6 + 0.05 * abs(value)  # Enough for a whole number, or for two digits.
            for at in self._between(value - reach, value + reach):
                got = self.printed[at]
                if rounds_to(number, got, scale) and (takes_labels or not self._is_label(got)):
                    found.add(at)
        return sorted(found)

    def _is_label(self, got: Printed) -> bool:
        return got.is_whole and not got.is_blank and self._is_heading(got)

    def _may_be_chance(self, got: Printed) -> bool:
        return got.is_blank or self._is_label(got)

    def _weight(self, number: int, place: int) -> int:
        """Score how well the expected number at index ``number`` matches the port's at ``place``.

        An exact match scores 10, a rounded one 9, and one that may be a coincidence 1.
        """
        got = self.printed[place]
        if self._may_be_chance(got):
            return 1
        return 10 if self.wanted[number].accepts(got.value) else 9

    def difference(self) -> Difference:
        if self.absent:
            # Where only a 0 or a label is out of place, the port keeps Baker's order after all.
            is_in_order = all(
                self._may_be_chance(self.printed[self.anywhere[n]]) for n in self.moved
            )
            return self._of_a_number(self.in_order if is_in_order else self.anywhere)
        places = find_in_order(self.wanted, self.printed)
        if len(places) < len(self.wanted):
            places = [self.anywhere[at] for at in range(len(self.wanted))]
        if extra := further_row(self.wanted, self.printed, places, self._is_heading):
            return Difference("extra-numbers", got=extra)
        got = [self.printed[at] for at in places]
        miswritten = [at for at, it in enumerate(self.wanted) if not it.accepts(got[at].value)]
        if miswritten:
            found = Difference("number-format", self.wanted[miswritten[0]], got[miswritten[0]])
        else:
            # The first of Baker's numbers that has a later one before it.
            late = next(at for at, place in enumerate(places) if place > min(places[at:]))
            early = places.index(min(places[late:]))
            found = Difference("wrong-order", self.wanted[late], got[early], self.wanted[early])
        doubtful = miswritten or self.moved
        for at in doubtful:
            if miswritten:  # An input of 40.8 may pass for a volume of 40.843.
                is_anothers = any(each.accepts(got[at].value) for each in self.wanted)
            else:  # A number that Baker prints twice may be paired with its other copy.
                is_anothers = places[at] in self.in_order.values()
            if not (self._may_be_chance(got[at]) or is_anothers):
                return found
        sure = {at: place for at, place in self.in_order.items() if at not in doubtful}
        return replace(found, if_chance=self._of_a_number(sure))

    def _of_a_number(self, pairs: Matches) -> Difference:
        """Find what the port printed in place of the first expected number that has no match.

        ``pairs`` maps the indices of expected numbers to those of the printed numbers they match.
        """
        place = next(at for at in range(len(self.wanted)) if at not in pairs)
        number, used = self.wanted[place], set(pairs.values())
        anchors = sorted(self.in_order.keys() & pairs.keys())
        before = max((at for at in anchors if at < place), default=-1)
        after = min((at for at in anchors if at > place), default=len(self.wanted))
        start, end = self.in_order.get(before, -1) + 1, self.in_order.get(after, len(self.printed))
        lacking = after - before - 1

        def spare(first: int, last: int) -> list[Printed]:
            others = [it for at, it in enumerate(self.printed[first:last], first) if at not in used]
            return [each for each in others if not self._is_label(each)]

        # Of a neighbour printed twice, as in V2 V2 for V1 V2, either copy may have been paired.
        neighbours = {each.plain for each in self.printed[max(start - 1, 0) : end + 1]}
        twins = [each for each in spare(max(start - 2, 0), end + 2) if each.plain in neighbours]
        instead = spare(start, end) or twins
        if 2 * len(instead) >= lacking:
            figures = [each for each in instead if not each.is_whole or each.is_blank]
            instead = figures if len(figures) >= lacking else instead
            # Any numbers beyond those lacking are the port's own, so there is a choice.
            first = min(place - before, len(instead)) - 1
            choice = instead[first : first + 1 + max(len(instead) - lacking, 0)]
            return Difference("wrong-number", number, min(choice, key=partial(_unlikeness, number)))
        last_right = self.printed[start - 1] if start else None
        row = {at for at, each in enumerate(self.wanted) if each.row == number.row}
        # A port with an order of its own could have put a wrong row anywhere.
        is_elsewhere = self.moved and 2 * len(spare(0, len(self.printed))) >= lacking
        if 2 * len(row - pairs.keys()) > len(row) and not is_elsewhere:
            return Difference("missing-row", self.wanted[min(row)], after=last_right)
        return Difference("missing-number", number, after=last_right)


def _unlikeness(number: Expected, got: Printed) -> float:
    """Score how far two numbers differ in magnitude, from 0 (equal) to 1 (far apart)."""
    sizes = abs(number.value), abs(got.value)
    return 1 - min(sizes) / max(sizes) if 0 < sum(sizes) < math.inf else 1

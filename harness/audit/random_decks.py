"""Generate seeded random decks: mostly plausible plants, with odd values for the edge cases."""

import random
from collections.abc import Iterator
from itertools import cycle, islice

from harness.programs import Program
from pyport.machine.format import Field

_FIRST_DECK_SETS = 40  # So that even the smallest audit takes every branch.

_RANGES = {
    "BODR BOD": (80, 400),
    "BODE": (5, 45),
    "Q": (0.1, 40),
    "R R1 R2": (0, 5),
    "P1F": (0, 0.45),
    "D D1 D2": (3, 12),
    "T": (4, 32),
    "P2 P3": (5, 80),
    "DP2 DP3 DBODE": (-3, 6),
    "P2F": (0.2, 0.8),
    "DP2F": (0.01, 0.08),
    "N1 N2 NBODE": (1, 3),
    "NP2F": (1, 25),
}
_RANGE_OF = {name: limits for names, limits in _RANGES.items() for name in names.split()}
_OFTEN_ZERO = {"P2": 0.3, "R": 0.2, "R1": 0.2, "R2": 0.2, "DP2F": 0.05}  # A step of 0 makes ties.
_STEP_OF = {"N1": "DP2", "N2": "DP3"}
_ODD_REALS = ("", "0.", "-0.", "1.", "-1.", "100.", "99999.", ".00001", "1.E30", "1.E-30", "75")

_LONG_SEARCH = ["  260.    1.   15.    1.    1.    .3    .1 .0005", "    6.    6.    0.    1 2000"]
# Data sets whose arithmetic random ones seldom match. Each search takes over a thousand steps.
_RARE_CARDS = {
    1: [
        "  200.   20.        0.    1.    0.    6.   20.",  # Roots of zero.
        "  9E99 -9E99     1E-99  9E99 -9E99 1E-44  9E99",  # Past the range of single precision.
        "  200.   20.     -9E99    1.    0.    6.   20.",  # A power of minus infinity.
    ],
    **dict.fromkeys((3, 4, 5), _LONG_SEARCH),
}


def _field(name: str, field: Field, oddness: float, dice: random.Random) -> str:
    low, high = _RANGE_OF[name]
    odd = dice.random() < oddness
    if field.decimals is None:
        text = str(dice.choice((0, -1)) if odd else dice.randint(int(low), int(high)))
    elif odd:
        text = dice.choice(_ODD_REALS)
    elif dice.random() < _OFTEN_ZERO.get(name, 0):
        text = "0."
    else:
        text = f"{dice.uniform(low, high):.{dice.randint(2, 5)}f}"[: field.width]
    return text.ljust(field.width) if dice.random() < oddness else text.rjust(field.width)


def _data_set(
    program: Program, oddness: float, dice: random.Random, long_count: str | None = None
) -> list[str]:
    """Make one random data set's cards. ``oddness`` is the chance that a value is an edge case."""
    fields = {name: _field(name, field, oddness, dice) for name, field in program.inputs.items()}
    if long_count and program.array_size:
        # Each pass stores the next one's efficiency, so this count fills the last element.
        fields[long_count] = str(program.array_size - 1).rjust(len(fields[long_count]))
        step = _STEP_OF[long_count]
        fields[step] = f"{dice.uniform(0.05, 0.4):.2f}".rjust(len(fields[step]))
    return ["".join(fields[name] for name in card.fields) for card in program.cards]


def random_decks(program: Program, seed: int) -> Iterator[list[str]]:
    """Yield random decks without end. The same seed gives the same decks."""
    dice = random.Random(f"{seed} {program.number}")
    first = [card for _ in range(_FIRST_DECK_SETS) for card in _data_set(program, 0.0, dice)]
    long_counts = program.counts if program.array_size else []
    for count in long_counts:
        first += _data_set(program, 0.0, dice, count)
    yield first
    while True:
        data_sets, oddness = dice.choice((1, 1, 2)), dice.choice((0.0, 0.0, 0.05, 0.2))
        long_count = dice.choice(long_counts) if long_counts and dice.random() < 0.01 else None
        cards = [
            card for _ in range(data_sets) for card in _data_set(program, oddness, dice, long_count)
        ]
        lacks_a_card = len(cards) > 1 and dice.random() < 0.05
        yield cards[:-1] if lacks_a_card else cards


def audit_decks(program: Program, seed: int) -> Iterator[list[str]]:
    """Yield an endless series of random decks. The first begins with any fixed edge-case cards."""
    decks = random_decks(program, seed)
    yield _RARE_CARDS.get(program.number, []) + next(decks)
    yield from decks


def short_decks(program: Program, seed: int) -> Iterator[list[str]]:
    """Yield random decks whose integers are right-aligned: the 7040 reads a trailing blank as 0."""
    for cards in islice(random_decks(program, seed), 1, None):
        last_columns = (
            card[field.columns.stop - 1]
            for card, layout in zip(cards, cycle(program.cards))
            for field in layout.fields.values()
            if field.decimals is None
        )
        if " " not in last_columns:
            yield cards

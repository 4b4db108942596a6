"""Make the input decks of a check: the thesis's own, and seeded random ones of several kinds."""

import math
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache

import golden
from harness.checking.expected import TOLERANCE, Expectation, Expected, Oracle, record
from harness.decks.punch import deck_text
from harness.errors import InputError
from harness.programs import SEARCH_FORMULAS, Program, program_of
from pyport.machine.format import Field

SEED = 1967
# On a seeded deck, the three arithmetics differ by no more than this share of any number.
SPREAD = TOLERANCE / 10
# At each step of a seeded search, the total rises or falls by at least this share.
NEAREST_TIE = 5 * TOLERANCE

_MOST_DRAWS = 5000

Ranges = dict[str, tuple[float, float]]

_PLAUSIBLE: Ranges = {
    **dict.fromkeys(["BODR", "BOD"], (120, 400)),
    **dict.fromkeys(["R", "R1", "R2"], (0.2, 4)),
    **dict.fromkeys(["D", "D1", "D2"], (3, 12)),
    **dict.fromkeys(["P2", "P3"], (15, 65)),
    **dict.fromkeys(["DP2", "DP3"], (2, 6)),
    **dict.fromkeys(["N1", "N2", "NBODE"], (1, 1)),
    "BODE": (12, 40),
    "Q": (0.5, 30),
    "P1F": (0.1, 0.45),
    "T": (8, 30),
    "DBODE": (1, 5),
    "P2F": (0.3, 0.5),
    "DP2F": (0.01, 0.03),
    "NP2F": (15, 40),
}


@dataclass(frozen=True)
class CheckDeck:
    """An input deck, and the numbers that a port must print for it. ``kind`` is what it tests."""

    name: str
    kind: str
    cards: tuple[str, ...]
    numbers: list[Expected] = field(compare=False)

    @property
    def text(self) -> str:
        return deck_text(self.cards)


def _finds_a_minimum(search: list[float]) -> bool:
    return len(search) > 2 and search[-1] > 0


def _runs_out_of_steps(search: list[float]) -> bool:
    return search[-1] < 0


def _rises_at_once(search: list[float]) -> bool:
    return len(search) == 2 and search[-1] > 0


def _starts_just_under_the_limit(search: list[float]) -> bool:
    """Tell whether a search for the least volume starts less than 5% below 9999999.

    The programs use 9999999 as the initial value of the least volume so far.
    """
    return -0.05 < search[0] < 0


def _starts_just_over_the_limit(search: list[float]) -> bool:
    return 0 < search[0] < 0.05


def _starts_far_over_the_limit(search: list[float]) -> bool:
    # This tells a port that has no limit from one that only has a 9 too many.
    return search[0] > 20


@dataclass(frozen=True)
class _DataSet:
    """A recipe for random inputs: their ranges, and a test the program's search must pass."""

    ranges: Ranges = field(default_factory=dict)
    search: Callable[[list[float]], bool] = _finds_a_minimum


_Kind = tuple[str, int, list[_DataSet]]  # A name, how many such decks, and the data sets of one.

_PLAIN = _DataSet()
# A small error shows only in a large number, since Baker prints few decimals.
_LARGE = _DataSet({"Q": (40, 99)})


def _single_stage_kinds() -> list[_Kind]:
    # Efficiencies near 0 and near 1 magnify a small error, here and in the other programs.
    low = _DataSet({"BODR": (200, 200), "BODE": (120, 155), "P1F": (0.2, 0.22), "Q": (20, 99)})
    return [
        ("one-plant", 4, [_PLAIN]),
        ("large-plant", 3, [_DataSet({"Q": (100, 400), "R": (0, 1)})]),
        ("low-removal", 2, [low]),
        ("high-removal", 3, [_DataSet({"BODE": (2, 5), "Q": (0.2, 2)})]),
        ("no-recirculation", 1, [_DataSet({"R": (0, 0)})]),
        ("touching-fields", 2, [_PLAIN]),
        ("several-data-sets", 3, [_PLAIN, _LARGE, _PLAIN, _PLAIN]),
        # A quotient that loses its fraction shows only where it is small.
        ("small-plant", 2, [_DataSet({"Q": (0.001, 0.002), "BODE": (50, 70)})]),
    ]


def _two_stage_kinds() -> list[_Kind]:
    grid = _DataSet({"N1": (2, 3), "N2": (2, 4)})
    falling = _DataSet(
        {"P3": (5, 9), "DP3": (-25, -15), "DP2": (-6, -2), "N1": (2, 2), "N2": (2, 2)}
    )
    return [
        ("unequal-stages", 4, [_PLAIN]),
        ("large-plant", 2, [_LARGE]),
        ("low-removal", 2, [_DataSet({"P2": (1.5, 3), "P3": (1.5, 3)})]),
        ("high-removal", 2, [_DataSet({"P2": (97, 98.5), "P3": (20, 60), "Q": (0.1, 2)})]),
        ("high-removal", 2, [_DataSet({"P2": (20, 60), "P3": (97, 98.5), "Q": (0.1, 2)})]),
        ("touching-fields", 2, [_PLAIN]),
        ("several-efficiencies", 3, [grid]),
        ("several-data-sets", 1, [_PLAIN, _PLAIN]),
        ("several-data-sets", 2, [grid, _LARGE, _PLAIN]),
        ("first-stage-zero", 1, [_DataSet({"P2": (0, 0)})]),
        ("first-stage-zero", 1, [_PLAIN, _DataSet({"P2": (0, 0), "N1": (2, 2)})]),
        ("negative-efficiency", 1, [falling]),
        ("first-stage-negative", 1, [_DataSet({"P2": (-30, -10)})]),
        # Counts of two digits, for a port that reads too few of their columns.
        ("several-efficiencies", 1, [_DataSet({"N1": (11, 12), "P2": (15, 25)})]),
        ("several-efficiencies", 1, [_DataSet({"N2": (11, 12), "P3": (15, 25)})]),
    ]


def _search_kinds(is_galler_gotaas: bool) -> list[_Kind]:
    effluents = _DataSet({"NBODE": (2, 4)})
    short = _DataSet({"NP2F": (2, 6)}, _runs_out_of_steps)
    late = _DataSet({"P2F": (0.75, 0.88), "NP2F": (3, 8)}, _rises_at_once)
    # Galler-Gotaas volumes grow so fast that they reach their limits at a lower efficiency.
    pure: Ranges = {"BODE": (6, 14) if is_galler_gotaas else (2, 5), "Q": (0.05, 1)}
    top = (0.88, 0.94) if is_galler_gotaas else (0.96, 0.98)
    beyond = (0.955, 0.972) if is_galler_gotaas else (0.997, 0.999)
    second_does_most = _DataSet(pure | {"P2F": (0.02, 0.2), "NP2F": (1, 2)}, _runs_out_of_steps)
    first_does_most = _DataSet(pure | {"P2F": top, "NP2F": (1, 1)}, _runs_out_of_steps)
    vast: Ranges = {"P2F": beyond, "NP2F": (1, 1), "Q": (1, 99), "R1": (0, 1)}
    # From a total near ten million, only a step backwards leads to volumes that can be printed.
    # Such a step also tells a search that stops at a rise from one that tries every step.
    backwards: Ranges = {"P2F": beyond, "DP2F": (-0.3, -0.2), "NP2F": (2, 2)}
    overshoot: Ranges = {"BODR": (150, 200), "BODE": (45, 60), "P2F": (0.7, 0.8), "NP2F": (2, 5)}
    # Steps so small would come near a tie at the minimum, so this search stops short of it.
    long: Ranges = {"P2F": (0.1, 0.2), "DP2F": (0.001, 0.002), "NP2F": (260, 290), "Q": (0.5, 5)}
    # A count of two digits. Its steps are long, so that none of its many searches nears a tie.
    many: Ranges = {"NBODE": (11, 12), "DBODE": (0.5, 1), "DP2F": (0.05, 0.07), "NP2F": (7, 9)}
    return [
        ("unequal-stages", 4, [_PLAIN]),
        ("large-plant", 2, [_LARGE]),
        ("high-removal", 2, [_DataSet(pure)]),
        ("no-recirculation", 1, [_DataSet({"R1": (0, 0), "P1F": (0, 0), "P2F": (0.1, 0.3)})]),
        ("no-recirculation", 1, [_DataSet({"R2": (0, 0), "P2F": (0.6, 0.7), "NP2F": (10, 20)})]),
        ("out-of-steps", 2, [short]),
        ("out-of-steps", 2, [second_does_most]),
        ("out-of-steps", 2, [first_does_most]),
        ("start-past-optimum", 1, [late]),
        ("touching-fields", 2, [_PLAIN]),
        ("several-effluents", 2, [effluents]),
        ("several-effluents", 1, [_DataSet({"NBODE": (2, 3), "DBODE": (-3, -1)})]),
        ("several-data-sets", 1, [_PLAIN, _PLAIN]),
        ("several-data-sets", 2, [effluents, short, _PLAIN]),
        ("no-step-accepted", 1, [_PLAIN, _DataSet(backwards, _starts_just_over_the_limit)]),
        ("no-step-accepted", 1, [_PLAIN, _DataSet(vast, _starts_far_over_the_limit)]),
        ("huge-first-total", 1, [_DataSet(backwards, _starts_just_under_the_limit)]),
        ("negative-efficiency", 1, [_DataSet(overshoot, _rises_at_once)]),
        ("long-search", 1, [_DataSet(long, _runs_out_of_steps)]),
        ("several-effluents", 1, [_DataSet(many)]),
    ]


def _kinds(program: Program) -> list[_Kind]:
    if program.number in SEARCH_FORMULAS:
        return _search_kinds(SEARCH_FORMULAS[program.number] == "galler-gotaas")
    return _single_stage_kinds() if program.number == 1 else _two_stage_kinds()


@cache
def check_decks(program: Program, seed: int = SEED) -> list[CheckDeck]:
    """List the decks that a port of ``program`` must get right, the smallest first."""
    oracle = Oracle(program)
    decks = list(_thesis_decks(oracle))
    dice = random.Random(f"check {seed} {program.number}")
    for kind, count, data_sets in _kinds(program):
        for _ in range(count):
            cards = [card for each in data_sets for card in _draw(oracle, each, kind, dice)]
            name = f"{kind}-{1 + sum(deck.kind == kind for deck in decks)}"
            decks.append(CheckDeck(name, kind, tuple(cards), oracle.expect(cards).numbers))
    return sorted(decks, key=lambda deck: (len(deck.cards), len(deck.numbers)))


def _thesis_decks(oracle: Oracle) -> Iterator[CheckDeck]:
    for name, path in golden.decks().items():
        if path.parent.name == "thesis" and program_of(name).number == oracle.program.number:
            cards = tuple(path.read_text(encoding="ascii").splitlines())
            yield CheckDeck(name, "thesis", cards, oracle.expect(cards).numbers)


def _draw(oracle: Oracle, wanted: _DataSet, kind: str, dice: random.Random) -> list[str]:
    """Make one data set's cards at random, retrying until they suit the test case ``wanted``.

    The cards must also be fair: every correct port must print the same results for them.
    """
    program, ranges = oracle.program, _PLAUSIBLE | wanted.ranges
    punch = _filled if kind == "touching-fields" else _spaced
    for _ in range(_MOST_DRAWS):
        fields = {
            name: punch(dice.uniform(*ranges[name]), place)
            for name, place in program.inputs.items()
        }
        if not _is_sensible(program, {name: float(text) for name, text in fields.items()}):
            continue
        cards = ["".join(fields[name] for name in card.fields) for card in program.cards]
        found = oracle.expect(cards)
        has_negative = any(
            each.value < 0 for each in found.numbers if each.variable in ("P3", "P3F")
        )
        if (
            has_negative == (kind == "negative-efficiency")
            and all(map(wanted.search, found.searches))
            and _is_fair(program, cards, found)
        ):
            return cards
    raise InputError(f"this seed gives no fair {kind} deck for {program.name}: try another")


def _filled(value: float, place: Field) -> str:
    """Format ``value`` for the card field ``place``. A real number fills all of its columns."""
    if place.decimals is None:
        return _spaced(value, place)
    return f"{value:.{place.width}f}".removeprefix("0")[: place.width]


def _spaced(value: float, place: Field) -> str:
    """Right-justify ``value`` in the card field ``place``, with a decimal point if it is REAL."""
    if place.decimals is None:
        return str(round(value)).rjust(place.width)
    if 0 < value < 0.01:  # A small step, which two decimals would lose.
        return f"{value:.4f}".removeprefix("0").rjust(place.width)
    decimals = 3 if 0.95 < value < 1 else min(place.decimals, 2)  # So that .999 is not 1.00.
    return f"{value:.{decimals}f}".rjust(place.width)


def _is_sensible(program: Program, inputs: dict[str, float]) -> bool:
    """Tell whether the two filter stages differ enough to expose a swap, and remove under 100%."""
    if program.number == 1:
        return True
    if abs(inputs["D1"] - inputs["D2"]) < 1 or abs(inputs["R1"] - inputs["R2"]) < 0.2:
        return False
    if program.number in SEARCH_FORMULAS:
        return inputs["P2F"] + (inputs["NP2F"] - 1) * inputs["DP2F"] < 0.9995
    return True


def _is_fair(program: Program, cards: list[str], found: Expectation) -> bool:
    """Tell whether every correct port prints the same for ``cards``, whatever its precision."""
    if any(abs(rise) < NEAREST_TIE for search in found.searches for rise in search):
        return False
    results = [each for each in found.numbers if each.origin[0].kind != "READ"]
    if not all(each.printed.startswith(" ") for each in results):
        return False
    return arithmetics_agree(program, cards, found.numbers, SPREAD)


def arithmetics_agree(
    program: Program, cards: list[str], numbers: list[Expected], share: float
) -> bool:
    """Tell whether ``cards`` give the expected ``numbers`` in both single and 7040 arithmetic.

    ``share`` is the relative tolerance.
    """
    for arithmetic in "single", "7040":
        others = record(program.port.run, cards, arithmetic).numbers
        if len(others) != len(numbers):
            return False
        for ours, other in zip(numbers, others, strict=True):
            if math.isinf(ours.value):
                agrees = ours.accepts(other.value)
            else:
                agrees = abs(other.value - ours.value) <= share * abs(ours.value)
            if not agrees:
                return False
    return True

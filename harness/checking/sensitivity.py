"""Measure a check: how many of the audit's planted slips do its decks catch?"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import cycle, islice

from harness.audit.pairing import port_text
from harness.audit.random_decks import random_decks
from harness.audit.slips import Slip, slips
from harness.checking.decks import SEED, CheckDeck, arithmetics_agree, check_decks
from harness.checking.expected import TOLERANCE, Oracle, Recorder, record
from harness.checking.matching import compare_numbers
from harness.layout import columns
from harness.programs import Program
from harness.progress import Progress
from harness.running.engines import compile_port
from pyport.machine.reader import read_field

SMALLEST_ERROR = 0.0005  # A twentieth of a percent.
OTHER_DECKS = 100  # The audit's random decks, on which a slip may show that it matters.


@dataclass
class Sensitivity:
    """Counts by kind of slip.

    A slip is ``changing`` if it moves a printed number by more than the tolerance, on the
    check's own decks or on the audit's. ``missed`` are those of them that the check passed.
    A slip is ``undefined`` instead if it shows only on decks that have no one right answer:
    where the arithmetics disagree, or the program prints storage that it never set.
    """

    planted: Counter[str] = field(default_factory=Counter)
    changing: Counter[str] = field(default_factory=Counter)
    caught: Counter[str] = field(default_factory=Counter)
    undefined: Counter[str] = field(default_factory=Counter)
    missed: list[str] = field(default_factory=list)


def measure(
    program: Program, seed: int = SEED, every: int = 1, progress: bool = False
) -> Sensitivity:
    """Plant each slip in our own port, or one in ``every``, and check the result."""
    decks = check_decks(program, seed)
    defined, undefined = _other_decks(program, seed)
    planted = list(_slips(port_text(program)))[::every]
    found = Sensitivity()
    with Progress("planting slips", len(planted), progress) as meter:
        for kind, slip in planted:
            text = slip.plant()
            found.planted[kind] += 1
            if _is_caught(program, text, decks):
                found.changing[kind] += 1
                found.caught[kind] += 1
            elif _changes_a_number(program, text, defined):
                found.changing[kind] += 1
                found.missed.append(f"pyport/program{program.number}.py, line {slip.line}: {kind}")
            elif _changes_a_number(program, text, undefined):
                found.undefined[kind] += 1
            meter.advance()
    return found


def sensitivity_text(found: Sensitivity) -> str:
    counters = found.planted, found.changing, found.caught, found.undefined
    rows = [["", "planted", "change a number", "caught", "undefined"]]
    rows += [[kind, *(str(each[kind]) for each in counters)] for kind in sorted(found.planted)]
    rows.append(["all", *(str(each.total()) for each in counters)])
    missed = [f"Missed: {each}" for each in found.missed]
    share = found.caught.total() / found.changing.total()
    verdict = f"The decks catch {share:.1%} of the slips that change a number."
    return "\n".join([columns(rows), "", *missed, verdict])


def _other_decks(program: Program, seed: int) -> tuple[list[CheckDeck], list[CheckDeck]]:
    """The audit's random decks: those that have one right answer, and the rest."""
    oracle = Oracle(program)
    defined: list[CheckDeck] = []
    undefined: list[CheckDeck] = []
    for cards in islice(random_decks(program, seed), OTHER_DECKS):
        numbers = oracle.expect(cards).numbers
        is_defined = (
            _is_read_alike(program, cards)
            and all(each.was_set for each in numbers)
            and arithmetics_agree(program, cards, numbers, TOLERANCE)
        )
        (defined if is_defined else undefined).append(
            CheckDeck("", "random", tuple(cards), numbers)
        )
    return defined, undefined


def _is_read_alike(program: Program, cards: list[str]) -> bool:
    """False where the blanks after a number matter: the 7040 read them as zeros."""
    return all(
        read_field(card, place, True) == read_field(card, place, False)
        for card, read in zip(cards, cycle(program.cards))
        for place in read.fields.values()
    )


def _slips(text: str) -> Iterator[tuple[str, Slip]]:
    """The audit's slips, and then each real constant made too high and too low."""
    yield from ((slip.kind, slip) for slip in slips(text))
    for error in SMALLEST_ERROR, -SMALLEST_ERROR:
        for usual, slip in zip(slips(text), slips(text, error), strict=True):
            if slip.kind == "constant" and slip.plant() != usual.plant():
                yield f"constant off by {SMALLEST_ERROR:.2%}", slip


def _is_caught(program: Program, text: str, decks: list[CheckDeck]) -> bool:
    for deck in decks:
        try:
            output = Recorder(deck.cards).execute(compile_port(program, text))
        except Exception:  # A port that crashes fails its check, whatever it raises.
            return True
        if compare_numbers(program, deck.numbers, output):
            return True
    return False


def _changes_a_number(program: Program, text: str, decks: list[CheckDeck]) -> bool:
    port = compile_port(program, text)
    for deck in decks:
        try:
            numbers = record(port, deck.cards).numbers
        except Exception:  # It prints fewer numbers, whatever it raises.
            return True
        if len(numbers) != len(deck.numbers):
            return True
        for right, got in zip(deck.numbers, numbers, strict=True):
            if got.printed != right.printed and not right.accepts(got.value):
                return True
    return False

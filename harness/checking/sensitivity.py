"""Mutation-test the port checker: plant small faults, and count those caught or misdiagnosed."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import cycle, islice

from harness.audit.pairing import port_text
from harness.audit.random_decks import random_decks
from harness.audit.slips import Slip, slips
from harness.checking.causes import Explanation, Investigation, departed_numbers
from harness.checking.decks import SEED, CheckDeck, arithmetics_agree, check_decks
from harness.checking.expected import TOLERANCE, Expected, Oracle, record
from harness.checking.other_languages import slips_of_other_languages
from harness.checking.port_run import Outcome
from harness.layout import columns
from harness.programs import Program
from harness.progress import Progress
from harness.running.engines import Port, compile_port
from pyport.machine.reader import read_field

SMALLEST_ERROR = 0.0005  # A twentieth of a percent.
OTHER_DECKS = 100  # The audit's random decks, on which a slip may show that it matters.


@dataclass
class Sensitivity:
    """The results of planting faults in a port, to see how many the ``check`` command catches.

    ``changing`` counts the faults that move a printed number by more than the tolerance, on the
    decks of ``check`` or of ``audit``. ``missed`` lists those of them that ``check`` passed.
    A fault counts as ``undefined`` instead if it shows only on decks with no single right answer:
    where the arithmetic modes disagree, or the program prints a variable that it never set.
    ``diagnosed`` counts the faults for which ``check`` named a cause. ``false_causes`` lists the
    diagnoses that proved wrong on the decks of ``audit``, which ``check`` never saw.
    """

    planted: Counter[str] = field(default_factory=Counter)
    changing: Counter[str] = field(default_factory=Counter)
    caught: Counter[str] = field(default_factory=Counter)
    undefined: Counter[str] = field(default_factory=Counter)
    missed: list[str] = field(default_factory=list)
    diagnosed: Counter[str] = field(default_factory=Counter)
    false_causes: list[str] = field(default_factory=list)


def measure(
    program: Program, seed: int = SEED, every: int = 1, progress: bool = False
) -> Sensitivity:
    """Plant small faults in our port, one at a time, and count those that ``check`` catches.

    With ``every`` set to n, only every nth fault is tried.
    """
    decks = check_decks(program, seed)
    defined, undefined = _other_decks(program, seed)
    planted = list(_slips(port_text(program)))[::every]
    found = Sensitivity()
    with Progress("planting slips", len(planted), progress) as meter:
        for kind, slip in planted:
            port = _compiled(program, slip)
            place = f"pyport/program{program.number}.py, line {slip.line}: {kind}"
            judged = Investigation(program, decks, partial(_run, port))
            found.planted[kind] += 1
            if failed := next((deck for deck in decks if not judged.passes(deck)), None):
                found.changing[kind] += 1
                found.caught[kind] += 1
                if judged.explanation:
                    found.diagnosed[kind] += 1
                    if not _holds(judged.explanation, program, port, defined):
                        found.false_causes.append(f"{place} ({judged.cause(failed)})")
            elif not all(_prints(port, deck, deck.numbers) for deck in defined):
                found.changing[kind] += 1
                found.missed.append(place)
            elif not all(_prints(port, deck, deck.numbers) for deck in undefined):
                found.undefined[kind] += 1
            meter.advance()
    return found


def sensitivity_text(found: Sensitivity) -> str:
    counters = found.planted, found.changing, found.caught, found.undefined, found.diagnosed
    rows = [["", "planted", "change a number", "caught", "undefined", "given a cause"]]
    rows += [[kind, *(str(each[kind]) for each in counters)] for kind in sorted(found.planted)]
    rows.append(["all", *(str(each.total()) for each in counters)])
    missed = [f"Missed: {each}" for each in found.missed]
    missed += [f"False cause: {each}" for each in found.false_causes]
    share = found.caught.total() / found.changing.total()
    verdict = f"The decks catch {share:.1%} of the slips that change a number."
    causes = f"False causes: {len(found.false_causes)} of {found.diagnosed.total()}."
    return "\n".join([columns(rows), "", *missed, verdict, causes])


def _other_decks(program: Program, seed: int) -> tuple[list[CheckDeck], list[CheckDeck]]:
    """Make extra random decks, as two lists: those with well-defined output, and the rest."""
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
    """Tell whether gfortran and the 7040, which took blanks for zeros, read ``cards`` alike."""
    return all(
        read_field(card, place, True) == read_field(card, place, False)
        for card, read in zip(cards, cycle(program.cards))
        for place in read.fields.values()
    )


def _slips(text: str) -> Iterator[tuple[str, Slip]]:
    """Yield each small fault to plant in the port's source ``text``, with the name of its kind."""
    for slip in *slips(text), *slips_of_other_languages(text):
        yield slip.kind, slip
    for error in SMALLEST_ERROR, -SMALLEST_ERROR:
        for usual, slip in zip(slips(text), slips(text, error), strict=True):
            if slip.kind == "constant" and slip.plant() != usual.plant():
                yield f"constant off by {SMALLEST_ERROR:.2%}", slip


def _compiled(program: Program, slip: Slip) -> Port:
    try:
        return compile_port(program, slip.plant())
    except ValueError:  # The slip has spoilt a FORMAT, so the port cannot start.
        return lambda machine: None


def _run(port: Port, deck: str) -> Outcome:
    try:
        printed = record(port, deck.splitlines())
        numbers = iter(printed.numbers)
        lines = [
            layout.template % tuple(each.printed for each in islice(numbers, len(layout.fields)))
            for layout in printed.layouts
        ]
    except Exception:  # A port that crashes fails its check, whatever it raises.
        return Outcome("exited", 1, "", "")
    return Outcome("exited", 0, "\n".join(lines), "")


def _holds(explanation: Explanation, program: Program, port: Port, decks: list[CheckDeck]) -> bool:
    """Tell whether the diagnosis ``explanation`` predicts what ``port`` prints for ``decks``."""
    if explanation.misread:
        return False  # No planted slip reads by spaces.
    # A check's decks have a point in every real. Without one, a FORMAT's decimals also set
    # the value that is read, so a port with too few would be wrong in a second way.
    reals = sum(field.decimals is not None for field in program.inputs.values())
    return all(
        _prints(
            port,
            deck,
            departed_numbers(program, explanation.departures, deck),
            in_any_order=explanation.is_presentation,
        )
        for deck in decks
        if deck.text.count(".") == reals * len(deck.cards) / len(program.cards)
    )


def _prints(
    port: Port, deck: CheckDeck, wanted: list[Expected], in_any_order: bool = False
) -> bool:
    try:
        numbers = record(port, deck.cards).numbers
    except Exception:  # It prints fewer numbers, whatever it raises.
        return False
    if len(numbers) != len(wanted):
        return False
    if in_any_order:
        return sorted(repr(each.value) for each in numbers) == sorted(
            repr(each.value) for each in wanted
        )
    return all(
        right.accepts(got.value) or got.printed == right.printed
        for right, got in zip(wanted, numbers, strict=True)
    )

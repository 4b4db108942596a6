"""Find the input values with which a user's deck would print given figures."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from harness.decks.punch import deck_text
from harness.decks.reader import DeckSource, read_deck
from harness.decks.repunch import with_values
from harness.inference.combinations import Combination
from harness.inference.misprints import Correction, corrections, unchecked_figures
from harness.inference.problem import Point, Problem
from harness.inference.question import Question
from harness.inference.solve import MOST_RIVALS, FoundInput, solve
from harness.layout import counted, series
from harness.programs import Program, get_program
from harness.progress import Progress
from harness.running.card_checks import check_cards
from harness.running.warnings import Warnings


@dataclass(frozen=True)
class Match:
    """A number that the user wants a program to print, beside what it prints on the IBM 7040."""

    name: str
    wanted: str
    printed: str | None
    matches: bool


@dataclass(frozen=True)
class Inference:
    """The result of searching for the inputs that make a program print a user's target numbers.

    ``deck`` is the starting deck with the answer punched in, if its columns can hold it. ``rivals``
    are separate answers that fit equally well. ``spare_figures`` is the number of targets, less the
    number of free inputs. ``unchecked`` names the targets in which a misprint would go undetected.

    If no inputs fit, ``closest`` is the nearest miss, and ``corrections`` lists each target whose
    removal lets the rest fit. If there is just one such target, ``closest`` is the fit to the rest.
    """

    program: int
    inputs: tuple[FoundInput, ...]
    figures: tuple[Match, ...]
    combinations: tuple[Combination, ...]
    rivals: tuple[dict[str, float], ...]
    closest: dict[str, float] | None
    deck: str | None
    notes: tuple[str, ...]
    spare_figures: int
    unchecked: tuple[str, ...]
    corrections: tuple[Correction, ...]

    @property
    def ok(self) -> bool:
        return self.closest is None


def infer(
    program: int | str,
    deck: DeckSource,
    *,
    free: Sequence[str],
    match: Sequence[str],
    progress: bool = False,
) -> Inference:
    """Find values of the ``free`` inputs with which a deck prints the figures in ``match``.

    ``program`` is 1 to 5, or I to V. ``deck`` gives the fixed inputs, and the starting values of
    the free ones. ``free`` has Baker's names: ``Q``, ``Q[2]`` for the second data set alone, or
    ``Q=10:40`` to set the range searched. ``match`` has the numbers to print, in the listing's
    units: ``VT=35.273``, or ``VT[2]=...`` for the second result. Any value that would print as the
    digits typed is a match. ``progress`` shows a count on standard error. Raises ``InputError``.

    >>> found = infer(1, "200,20,1,2,0,8,20", free=["Q"], match=["VNRC=153.067"])
    >>> found.inputs[0].value, found.inputs[0].determined
    (0.75, True)
    """
    chosen = get_program(program)
    cards = read_deck(chosen, deck)
    question = Question(chosen, cards.cards, free, match)
    problem = question.problem
    with Progress("searching; trials so far", shown=progress) as meter:
        solution = solve(problem, meter.advance)
        point = solution.point
        suspects = () if solution.ok else tuple(corrections(problem, point, meter.advance))
    if len(suspects) == 1:
        point = tuple(suspects[0].inputs.values())

    warnings = Warnings()
    check_cards(chosen, cards, True, warnings)
    notes = [*(f"In the deck, {each.message}." for each in warnings.kept[:10]), *question.notes]
    punched = None
    if not solution.ok:
        notes += _why_nothing_fits(chosen, problem)
    elif all(map(problem.can_punch, range(len(point)), point)):
        punched = _punched(chosen, cards.cards, problem, point)
    else:
        notes.append(
            "These values have more digits than the cards have columns, and we found no shorter "
            "ones that fit. If the figures came from a real deck, try freeing other inputs."
        )
    if solution.unconfirmed:
        notes.append(
            f"At {counted(solution.unconfirmed, 'other place' if solution.ok else 'place')} the "
            "figures fit to within the machine's rounding, but we could not make it print their "
            "last digits. To see what fits there, match the longest figures with six digits."
        )
    if len(solution.rivals) == MOST_RIVALS:
        notes.append("There may be more rivals than these. Match more figures, or narrow a range.")

    return Inference(
        program=chosen.number,
        inputs=solution.estimates,
        figures=tuple(_matches(problem, point)),
        combinations=solution.combinations,
        rivals=tuple(map(problem.named, solution.rivals)),
        closest=None if solution.ok else problem.named(point),
        deck=punched,
        notes=tuple(notes),
        spare_figures=len(problem.targets) - len(problem.unknowns),
        unchecked=tuple(unchecked_figures(problem, point)) if solution.ok else (),
        corrections=suspects,
    )


def _matches(problem: Problem, point: Point) -> Iterator[Match]:
    for target, value in zip(problem.targets, problem.on_7040(point), strict=True):
        yield Match(target.name, f"{target.low:f}", target.spelled(value), target.is_met_by(value))


def _why_nothing_fits(program: Program, problem: Problem) -> Iterator[str]:
    ranges = (f"{it.name} from {it.span.low:g} to {it.span.high:g}" for it in problem.unknowns)
    yield f"We searched {series(ranges)}. To set a range yourself, write --free NAME=LOW:HIGH."
    names_by_unit: dict[str, list[str]] = {}
    for name in dict.fromkeys(each.variable for each in problem.targets):
        names_by_unit.setdefault(program.variables[name].unit, []).append(name)
    units = "; ".join(f"{unit} for {series(names)}" for unit, names in names_by_unit.items())
    yield f"A figure must be in the listing's units, which may not be a table's: {units}."
    fields = {name: it for write in program.writes.values() for name, it in write.fields.items()}
    for target in problem.targets:
        if len(f"{target.low:f}") == fields[target.variable].width:
            yield (
                f"{target.name} fills its field, so the printer may have dropped leading digits. "
                "If so, put them back, or leave this figure out."
            )


def _punched(program: Program, cards: Sequence[str], problem: Problem, point: Point) -> str:
    changed = []
    for number, card in enumerate(cards):
        data_set, kind = divmod(number, len(program.cards))
        values = {
            unknown.variables[0]: Decimal(repr(value))
            for unknown, value in zip(problem.unknowns, point, strict=True)
            if unknown.data_set in (None, data_set + 1)
        }
        changed.append(with_values(card, program.cards[kind], values))
    return deck_text(changed)

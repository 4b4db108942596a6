"""Say what a port got wrong on a deck, and why."""

from collections.abc import Collection
from dataclasses import replace

from harness.checking import causes
from harness.checking.decks import CheckDeck
from harness.checking.listing import compare_listing
from harness.checking.matching import Discrepancy, compare_numbers, find_in_order
from harness.checking.outcome import MOST_BYTES, Outcome
from harness.checking.output import plain_text, readings
from harness.checking.results import CheckFailure
from harness.programs import Program

__all__ = ["CheckFailure", "Judge"]

_PLAIN_KINDS = ("one-plant", "unequal-stages")


def _headings(runs: list[tuple[CheckDeck, Outcome]]) -> Collection[str]:
    """The numbers that a port prints on every deck, such as a constant in its title."""
    on_each = [{each.text for each in next(readings(it.output, []))} for _, it in runs]
    return set.intersection(*on_each) if len(runs) > 1 else set()


def _echoes_its_cards(program: Program, deck: CheckDeck, outcome: Outcome) -> bool:
    """Whether the port printed the first data set's inputs, and so read them rightly."""
    echo = deck.numbers[: len(program.inputs)]
    return any(len(find_in_order(echo, it)) == len(echo) for it in readings(outcome.output, echo))


class Judge:
    """Judges each run in the light of the others."""

    def __init__(
        self, program: Program, runs: list[tuple[CheckDeck, Outcome]], listing: bool, timeout: float
    ) -> None:
        self._program, self._listing, self._timeout = program, listing, timeout
        headings = _headings(runs)
        self._found = {
            deck.name: compare_numbers(program, deck.numbers, outcome.output, headings)
            for deck, outcome in runs
        }
        plain = [(deck, outcome) for deck, outcome in runs if deck.kind in _PLAIN_KINDS]
        self._failed_kinds = {deck.kind for deck, _ in runs if self._found[deck.name]}
        self._reads_plain_decks = all(_echoes_its_cards(program, *run) for run in plain)

    def failure(self, deck: CheckDeck, outcome: Outcome) -> CheckFailure | None:
        """The first thing that the port got wrong on this deck, or None."""
        found = self._found[deck.name]
        failure = self._of_the_run(deck, outcome, found)
        if failure is None and found:
            failure = self._of_a_number(deck, found)
        if failure is None:
            return self._of_the_listing(deck, outcome) if self._listing else None
        if found and (hint := self._cause(deck, outcome, found)):
            failure = replace(failure, hint=hint.text, cause=hint.cause)
        if not (outcome.ran_out_of_cards and failure.problem == "wrong-number"):
            last_lines = plain_text(outcome.errors[-2000:]).strip("\n").split("\n")[-8:]
            failure = replace(failure, stderr="\n".join(last_lines))
        return failure

    def _cause(self, deck: CheckDeck, outcome: Outcome, found: Discrepancy) -> causes.Hint | None:
        misreads = not _echoes_its_cards(self._program, deck, outcome)
        if misreads and deck.kind == "touching-fields" and self._reads_plain_decks:
            return causes.read_by_spaces(self._program)
        if hint := causes.recognise(self._program, deck, outcome.output, found):
            return hint
        # What is special about a deck is the cause only if the decks without it pass.
        simpler = set(_PLAIN_KINDS)
        if deck.numbers[-1].data_set > 1 and deck.kind != "several-data-sets":
            simpler.add("several-data-sets")
        if found.problem == "extra-numbers" or simpler & self._failed_kinds:
            return None
        return causes.hint_from_kind(deck.kind)

    def _of_the_run(
        self, deck: CheckDeck, outcome: Outcome, found: Discrepancy | None
    ) -> CheckFailure | None:
        """A failure where the port did not run to a proper end."""
        stop = "A port must stop when its input ends, and every loop in it must end."
        is_cut_short = found is not None and found.problem == "missing-number"
        has_failed = outcome.status != 0 and not (outcome.ran_out_of_cards and outcome.output)
        if outcome.ending == "timeout":
            problem = "timeout"
            message = f"The port was still running after {self._timeout:g} s, and was stopped."
            hint = f"{stop} If it is only slow, raise --timeout."
        elif outcome.ending == "endless-output":
            problem, hint = "endless-output", stop
            message = f"The port printed more than {MOST_BYTES:,} bytes, and was stopped."
        elif outcome.was_killed or (has_failed and is_cut_short):
            problem, message = "crash", f"The port crashed: it {outcome.exit_in_words}."
            hint = "Save the deck, and run the port on it by itself: COMMAND < DECK."
        elif not outcome.output.strip():
            problem, message = "no-output", "The port printed nothing."
            hint = "It must read the cards from standard input, and print to standard output."
        else:
            return None
        return CheckFailure(deck.name, deck.text, problem, message, hint)

    def _of_a_number(self, deck: CheckDeck, found: Discrepancy) -> CheckFailure:
        hint = causes.general_hint(self._program, deck, found).text
        got, line = (found.got.value, found.got.line) if found.got else (None, None)
        if found.problem == "extra-numbers":
            message = (
                f"From line {line} on, the port printed a whole result's worth of numbers "
                "that Baker's program does not print."
            )
            return CheckFailure(
                deck.name, deck.text, found.problem, message, hint, got=got, line=line
            )
        number = deck.numbers[found.place]
        variable = self._program.variables[number.variable]
        name = number.variable
        if deck.numbers[-1].data_set > 1:
            name += f" of data set {number.data_set}"
        if found.got:
            message = (
                f"{name} should be {number.printed.strip()}, and the port printed {found.got.text}."
            )
        else:
            message = f"The port printed no value for {name}."
        return CheckFailure(
            deck.name,
            deck.text,
            found.problem,
            message,
            hint,
            variable=number.variable,
            meaning=variable.meaning,
            unit=variable.unit,
            expected=number.value,
            got=got,
            line=line,
            statements=number.origin,
        )

    def _of_the_listing(self, deck: CheckDeck, outcome: Outcome) -> CheckFailure | None:
        wrong = compare_listing(self._program, deck.cards, outcome.output)
        if wrong is None:
            return None
        return CheckFailure(
            deck.name,
            deck.text,
            "wrong-line",
            f"The numbers are right, but line {wrong.line} of the listing is not Baker's.",
            f"--listing demands the text and columns of his FORMATs. Save the deck, and "
            f"`baker1967 run {self._program.number} DECK --raw` prints the listing.",
            expected=wrong.expected,
            got=wrong.got,
            line=wrong.line,
        )

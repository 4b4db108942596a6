"""Put into words what a port got wrong on one deck."""

from dataclasses import dataclass, replace
from typing import Any

from harness.audit.statement import Statement
from harness.checking.advice import Advice
from harness.checking.causes import FORMAT, ORDER, SPACES, Investigation
from harness.checking.check_result import CheckFailure
from harness.checking.deck_background import deck_background
from harness.checking.decks import CheckDeck
from harness.checking.departures import MENDED, Departure, Departures
from harness.checking.expected import Expected
from harness.checking.first_difference import Difference, rounds_to
from harness.checking.listing import compare_listing
from harness.checking.mend_rule import LateLoading
from harness.checking.output import Printed, plain_text
from harness.checking.pass_rule import rows
from harness.checking.port_run import MOST_BYTES, Outcome
from harness.layout import counted, series
from harness.programs import Program

_ALSO_LATE = "also-late"  # Every right number is there, and so is one of Baker's late loadings.
# The public ``problem`` for each kind of difference that does not go by its own name.
_PROBLEMS = {
    "missing-row": "missing-number",
    **dict.fromkeys((ORDER, FORMAT, _ALSO_LATE), "wrong-number"),
}
_WRONG_STEP = (
    "The port's search ends on a different step from Baker's. His search computes these "
    "volumes at each step, and stops when their total rises or the steps run out."
)


@dataclass
class Judge:
    """Describes what a port got wrong on each deck. ``required`` are the bug fixes it must have."""

    port: Investigation
    listing: bool
    timeout: float
    required: Departures
    late: list[LateLoading]
    advice: Advice

    def failure(self, deck: CheckDeck) -> CheckFailure | None:
        """Describe the first thing that the port got wrong on this deck, or give None."""
        outcome, found = self.port.run(deck.text), self.port.difference(deck)
        late = next((each for each in self.late if each.deck == deck), None)
        if late and (self.port.passes(deck) or (found and found.kind == ORDER)):
            found = Difference(_ALSO_LATE, late.right, late.got)
        elif self.port.passes(deck):
            return self._of_the_listing(deck, outcome) if self.listing else None
        failure = self._of_the_run(deck, outcome, found)
        if failure is None:
            assert found  # A port that ran to its end, and failed, has a difference.
            failure = self._of_the_numbers(deck, outcome, found)
        if not (outcome.ran_out_of_cards and failure.problem == "wrong-number"):
            failure = replace(failure, stderr=_last_lines(outcome.errors))
        if outcome.ending == "timeout":
            failure = replace(failure, stdout=_last_lines(outcome.output))
        cause, explanation = self.port.cause(deck), self.port.explanation
        if cause == SPACES:
            return replace(failure, cause=cause, hint=_read_by_columns(self.port.program))
        if explanation and not (explanation.is_presentation or self.port.passes(deck)):
            return self._with_departures(failure, explanation.departures)
        hint = f"{failure.hint} {deck_background(self.port, deck)}".strip()
        return replace(failure, cause=cause, hint=hint)

    def _with_departures(self, failure: CheckFailure, departures: Departures) -> CheckFailure:
        made = [each for each in departures if each not in self.required]
        sentences = []
        if made:
            changes = counted(len(made), "change")
            sentences.append(f"On every deck, the port prints what ours prints after {changes}.")
            sentences += map(_describe, made)
        for each in self.required:
            if each not in departures:
                sentences.append(f"The fault is not yet mended: {each.entry['symptom']}")
        return replace(failure, hint=" ".join(sentences), cause=made[0].cause if made else None)

    def _failure(
        self, deck: CheckDeck, problem: str, message: str, hint: str, **more: Any
    ) -> CheckFailure:
        return CheckFailure(
            deck.name,
            deck.text,
            problem,
            message,
            hint.replace("{program}", str(self.port.program.number)).strip(),
            program=self.port.program.number,
            order=print_order(self.port.program),
            **more,
        )

    def _of_the_run(
        self, deck: CheckDeck, outcome: Outcome, found: Difference | None
    ) -> CheckFailure | None:
        """Describe a port's timeout, endless output, crash or silence on ``deck``, if any."""
        stop = "A port must stop when its input ends, and every loop in it must end."
        is_cut_short = found is not None and found.kind in ("missing-number", "missing-row")
        has_failed = outcome.status != 0 and not (outcome.ran_out_of_cards and outcome.output)
        if outcome.ending == "timeout":
            problem = "timeout"
            message = f"The port was still running after {self.timeout:g} s, and was stopped."
            hint = f"{stop} {self.advice.after_timeout}"
        elif outcome.ending == "endless-output":
            problem, hint = "endless-output", stop
            message = f"The port printed more than {MOST_BYTES:,} bytes, and was stopped."
        elif outcome.was_killed or (has_failed and is_cut_short):
            problem, message = "crash", f"The port crashed: it {outcome.exit_in_words}."
            hint = self.advice.after_crash
        elif not outcome.output.strip():
            problem, message = "no-output", "The port printed nothing."
            hint = "It must read the cards from standard input, and print to standard output."
        else:
            return None
        return self._failure(deck, problem, message, hint)

    def _of_the_numbers(self, deck: CheckDeck, outcome: Outcome, found: Difference) -> CheckFailure:
        more: dict[str, Any] = {}
        if got := found.got:
            more |= {"got": got.value, "line": got.line, "quoted": _around(got, outcome.output)}
        if number := found.number:
            meaning = self.port.program.variables[number.variable].meaning
            more |= {"variable": number.variable, "meaning": meaning, "unit": number.unit}
            more |= {"expected": number.value}
            if found.kind in ("wrong-number", "missing-number", _ALSO_LATE):
                more |= {"statements": number.origin}
        message, hint = self._message_and_hint(deck, found)
        if search := _search_to_blame(self.port, deck, found):
            more |= {"statements": search}
            hint = f"{_WRONG_STEP} {hint}"
        if found.kind == _ALSO_LATE and number and got:
            right = f"{_name(deck, number)}, {number.printed.strip()}"
            message = f"The port printed the right {right}, but also Baker's {got.text}."
            hint = "The right loadings must replace Baker's."
        if self.late:
            message += f" {_still_late(self.late)}"
        return self._failure(deck, _PROBLEMS.get(found.kind, found.kind), message, hint, **more)

    def _message_and_hint(self, deck: CheckDeck, found: Difference) -> tuple[str, str]:
        number, got = found.number, found.got
        row_count = f"Baker's program prints {counted(len(rows(deck.numbers)), 'row')} of numbers"
        if number is None:
            return (
                f"The port printed a further row or data set, from line {got and got.line} on.",
                f"{row_count} for this deck, and a port must print no more, not even of NaN or "
                "zeros. Send any working of your own to standard error.",
            )
        name, right = _name(deck, number), number.printed.strip()
        trace = self.advice.after_wrong_number
        if got is None:
            place = f"after line {found.after.line} of" if found.after else "at the start of"
            if found.kind == "missing-number":
                return f"{name} should be {right}, and the port did not print that.", trace
            row = [each for each in deck.numbers if each.row == number.row]
            values = [f"{each.variable}={each.printed.strip()}" for each in row]
            if len(values) > 4:
                values[3:] = [f"{len(values) - 3} more numbers"]
            return (
                f"A row is missing {place} the port's output: the one with {series(values)}.",
                f"{row_count} for this deck, and a port must print them all.",
            )
        if found.instead:
            return (
                "The port printed all of this deck's numbers, but in another order. "
                f"Where {name} belongs, it has {got.text}, which is {_name(deck, found.instead)}.",
                print_order(self.port.program),
            )
        message = f"{name} should be {right}, and the port printed {got.text}."
        if found.kind != FORMAT:
            return message, trace
        decimals = counted(number.field.decimals or 0, "decimal")
        how = f"with at least {decimals}: Baker's field is {number.field}."
        if rounds_to(number, got):
            return message, f"That is right as far as it goes. Print more digits, {how}"
        theirs, his = "a percentage", "a fraction"
        if number.unit == "percent":
            theirs, his = his, theirs
        return message, f"That is the right value as {theirs}. Print it as {his}, {how}"

    def _of_the_listing(self, deck: CheckDeck, outcome: Outcome) -> CheckFailure | None:
        wrong = compare_listing(self.port.program, deck, outcome.output)
        if wrong is None:
            return None
        return self._failure(
            deck,
            "wrong-line",
            f"The numbers are right, but line {wrong.line} of the listing is not Baker's.",
            self.advice.after_wrong_line,
            expected=wrong.expected,
            got=wrong.got,
            line=wrong.line,
        )


def _search_to_blame(
    port: Investigation, deck: CheckDeck, found: Difference
) -> tuple[Statement, ...]:
    """If a port's search stopped at the wrong step, list the Fortran that computes its volumes."""
    number, got = found.number, found.got
    if not (number and number.variable == "AP2" and found.kind == "wrong-number" and got):
        return ()
    inputs = {it.variable: it.value for it in deck.numbers if it.data_set == number.data_set}
    steps = [inputs["P2F"] + at * inputs["DP2F"] for at in range(int(inputs["NP2F"]) + 1)]
    is_a_step = got.is_blank or any(replace(number, value=it).accepts(got.value) for it in steps)
    volumes = [it for it in deck.numbers if it.row == number.row + 1][:3]  # V1, V2 and VT.
    # With the right V1, or with a value that is no step at all, AP2 itself is at fault.
    if not is_a_step or deck.numbers.index(volumes[0]) in port.aligned(deck).in_order:
        return ()
    return tuple(each.origin[-1] for each in volumes)


def _still_late(late: list[LateLoading]) -> str:
    """Write a sentence naming the filter loadings that a port prints from the wrong search step."""
    names = sorted({each.right.variable for each in late})
    titles = [f"{name} ({'Q/A' if name.startswith('Q') else 'W/V'})" for name in names]
    return f"It still prints {series(titles)} for the step that the search refused."


def print_order(program: Program) -> str:
    """Write a sentence that lists the variables that the program prints, row by row."""
    echo_labels = {card.label for card in program.cards}
    echoes: list[str] = []
    results: list[str] = []
    for label, write in program.writes.items():
        if write.fields:
            (echoes if label in echo_labels else results).append(" ".join(write.fields))
    loop = {1: "Then", 2: "Then, for each P2 and within it each P3"}.get(
        program.number, "Then, for each effluent"
    )
    return (
        f"For each data set, {program.name} prints these numbers in this order. First the "
        f"inputs: {'; '.join(echoes)}. {loop}: {'; '.join(results)}."
    )


def _name(deck: CheckDeck, number: Expected) -> str:
    """Name a number printed for ``deck`` in a message, as in "V1 of result 2 of data set 3"."""
    same = [
        each.row
        for each in deck.numbers
        if (each.variable, each.data_set, each.is_echo)
        == (number.variable, number.data_set, number.is_echo)
    ]
    name = number.variable
    if len(same) > 1:
        name += f" of result {same.index(number.row) + 1}"
    return f"{name} of data set {number.data_set}" if deck.numbers[-1].data_set > 1 else name


def _last_lines(stream: str) -> str:
    return "\n".join(plain_text(stream[-2000:]).strip("\n").split("\n")[-8:])


def _around(got: Printed, output: str) -> str:
    """Quote up to 70 characters of the output's line around the number ``got``."""
    line = plain_text(output).split("\n")[got.line - 1].strip()
    start = max(min(line.find(got.text) - 20, len(line) - 70), 0)
    return "..." * (start > 0) + line[start : start + 70] + "..." * (start + 70 < len(line))


def _describe(departure: Departure) -> str:
    entry = departure.entry
    if departure.cause == MENDED:
        return (
            "It mends one of Baker's faults, which a port must keep: "
            f"{entry['symptom']} {entry['cause']}"
        )
    return (
        f"It has the scan's unrepaired `{entry['scan']}`, where the restored source has "
        f"`{entry['restored']}`. {entry['grounds']}"
    )


def _read_by_columns(program: Program) -> str:
    layouts = "; ".join(
        f"card {number} is ({card.layout.text})" for number, card in enumerate(program.cards, 1)
    )
    return (
        "The port reads its cards by spaces, and not by columns: it reads these values once "
        "they are set far apart. Cut each card at the columns of its FORMAT, where "
        f"F6.1 is 6 columns and I5 is 5: {layouts}."
    )

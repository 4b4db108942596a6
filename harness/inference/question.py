"""Parse the arguments of ``infer``: the inputs to solve for, and the figures to reproduce."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from harness.errors import InputError
from harness.files.numbers import plain, read_number
from harness.inference.problem import (
    MAX_TRIAL_PASSES,
    Job,
    Problem,
    Target,
    TrialMachine,
    printed_variables,
)
from harness.inference.unknowns import SPANS, Span, Unknown
from harness.layout import counted, series
from harness.programs import Program

MAX_UNKNOWNS, MAX_TARGETS, MAX_COUNTS = 16, 200, 1_000
_MAX_DECIMALS, _LARGEST = 12, 1e12
_NAME = re.compile(r"\s*(\w+)(?:\(1\))?\s*(?:\[\s*([0-9]{1,9})\s*\])?\s*")


class Question:
    """A request to ``infer``: the inputs to vary (``free``) and the outputs to ``match``.

    Both are parsed into ``problem``, the fitting problem to solve.
    """

    def __init__(
        self, program: Program, cards: Sequence[str], free: Sequence[str], match: Sequence[str]
    ) -> None:
        if len(cards) % len(program.cards):
            second = " ".join(program.cards[1].fields)
            raise InputError(f"the deck ends before its last data set's second card ({second})")
        _check_number(free, "input to free", "--free Q,R1", MAX_UNKNOWNS)
        _check_number(match, "figure to match", "--match VT=35.273", MAX_TARGETS)
        self._program, self._job = program, Job.from_cards(program, cards)
        self.notes: list[str] = []
        unknowns = [self._unknown(each) for each in free]
        _refuse_repeats(unknowns)
        targets = self._targets(match, counts_are_free=any(each.is_count for each in unknowns))
        # A data set past the limit on a trial's passes is never reached, so it is not copied.
        reached = Job(program, self._job.data_sets[:MAX_TRIAL_PASSES])
        self.problem = Problem([reached], unknowns, targets)

    def _unknown(self, typed: str) -> Unknown:
        name, has_range, limits = plain(typed).partition("=")
        variable, data_set = _name_and_number(name)
        program, data_sets = self._program, self._job.data_sets
        if variable not in program.inputs:
            raise InputError(
                f"{program.name} reads no {variable}, so it cannot be freed; "
                f"it reads {series(program.inputs)}"
            )
        if data_set and data_set > len(data_sets):
            raise InputError(f"{typed}: the deck has only {counted(len(data_sets), 'data set')}")
        if data_set and data_set > MAX_TRIAL_PASSES:
            raise InputError(f"{typed}: only the first {MAX_TRIAL_PASSES:,} data sets are run")
        if not data_set and len(data_sets) > 1:
            self.notes.append(
                f"{variable} takes one value in all {len(data_sets):,} data sets. "
                f"To free it in the second alone, write {variable}[2]."
            )
        start = data_sets[(data_set or 1) - 1][variable]
        is_count = variable in program.counts
        span = SPANS[variable]
        if has_range:
            span = self._range(typed, limits, span, is_count)
        elif span.high < start and span.origin < span.low:
            span = replace(span, high=min(2 * start, MAX_COUNTS) if is_count else 10 * start)
        label = f"{variable}[{data_set}]" if data_set else variable
        start = int(start) if is_count else start
        return Unknown(label, (variable,), start, span, is_count, data_set)

    def _range(self, typed: str, limits: str, usual: Span, is_count: bool) -> Span:
        try:
            low, high = (float(read_number(each)) for each in limits.split(":"))
        except (InputError, ValueError) as error:
            raise InputError(f"{typed!r}: give a range as two numbers, like Q=10:40") from error
        if not -_LARGEST < low < high < _LARGEST:
            raise InputError(f"{typed!r}: a range runs from a lower number to a higher, below 1e12")
        if is_count:
            most = self._program.array_size - 1 if self._program.array_size else MAX_COUNTS
            if not (low.is_integer() and high.is_integer() and low >= 1 and high <= most):
                raise InputError(f"{typed!r}: a count is a whole number from 1 to {most:,}")
            return Span(int(low), int(high))
        if low == usual.origin == 0:
            low = min(usual.low, high / 1000)  # The search moves in logarithms, and 0 has none.
        above = usual.origin < usual.low
        if low <= usual.origin if above else high >= usual.origin:
            side = "above" if above else "below"
            raise InputError(f"{typed!r}: the range must lie {side} {usual.origin:g}")
        return Span(low, high, usual.origin)

    def _targets(self, match: Sequence[str], counts_are_free: bool) -> list[Target]:
        targets: dict[tuple[str, int], Target] = {}
        for target in map(self._target, match):
            if targets.setdefault((target.variable, target.result), target) is not target:
                raise InputError(
                    f"{target.name} is matched twice; "
                    f"write {target.variable}[2] for its value in the second result"
                )
        places = printed_variables(self._program)
        # One more than is needed, to learn whether an unnumbered name could mean several.
        most = max(each.result for each in targets.values()) + 2
        trial = TrialMachine(self._job, {places[name][0]: most for name, _ in targets}, "double")
        trial.run()
        unnumbered = []
        for target in targets.values():
            times = len(trial.written[places[target.variable][0]])
            if target.result >= times and trial.passes > MAX_TRIAL_PASSES:
                raise InputError(
                    f"{target.name} lies past the limit of {MAX_TRIAL_PASSES:,} loop passes "
                    "for one trial; cut the deck down to what prints these figures"
                )
            if target.result >= times and not counts_are_free:
                raise InputError(
                    f"{target.name}: this deck prints {target.variable} {counted(times, 'time')}"
                )
            if times > 1 and target.name == target.variable:
                unnumbered.append(target.name)
        if unnumbered:
            self.notes.append(
                f"The deck prints {series(unnumbered)} more than once, and we took the first. "
                f"For the second, write {unnumbered[0]}[2]."
            )
        return list(targets.values())

    def _target(self, typed: str) -> Target:
        name, has_figure, text = plain(typed).partition("=")
        if not has_figure:
            raise InputError(f"{typed!r} is not NAME=FIGURE, such as VT=35.273")
        variable, number = _name_and_number(name)
        printed = printed_variables(self._program)
        if variable not in printed:
            raise InputError(
                f"{self._program.name} prints no {variable}; it prints {series(printed)}"
            )
        try:
            figure: Decimal = read_number(text)
        except InputError as error:
            raise InputError(f"{variable}: {error}") from error
        decimals = -int(figure.as_tuple().exponent)
        if not 0 <= decimals <= _MAX_DECIMALS or abs(figure) >= _LARGEST:
            raise InputError(
                f"{typed!r}: write the figure out as a listing does, "
                f"with at most {_MAX_DECIMALS} digits on either side of the point"
            )
        label = f"{variable}[{number}]" if number else variable
        return Target(label, variable, figure, figure, decimals, (number or 1) - 1)


def _check_number(items: Sequence[str], what: str, example: str, most: int) -> None:
    if not items:
        raise InputError(f"name at least one {what}, as in {example}")
    if len(items) > most:
        raise InputError(
            f"{len(items):,} names in {example.split()[0]} are past the limit of {most}"
        )


def _name_and_number(typed: str) -> tuple[str, int | None]:
    found = _NAME.fullmatch(typed)
    if found is None or (found[2] and not int(found[2])):
        raise InputError(
            f"{typed!r} is not one of Baker's names, such as Q, "
            "or one with a number from 1 up, such as Q[2]"
        )
    return found[1].upper(), int(found[2]) if found[2] else None


def _refuse_repeats(unknowns: list[Unknown]) -> None:
    for index, unknown in enumerate(unknowns):
        for earlier in unknowns[:index]:
            data_sets = {unknown.data_set, earlier.data_set}
            if unknown.variables == earlier.variables and (
                None in data_sets or len(data_sets) == 1
            ):
                raise InputError(f"{unknown.name} is freed twice")

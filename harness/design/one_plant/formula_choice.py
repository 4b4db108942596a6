"""Choose the formulas for ``design`` and ``rate``, and run each formula with its own constants."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

from harness.design.quantities.arguments import ArgumentError, read_argument, read_word
from harness.design.quantities.case import Case
from harness.design.quantities.inputs import CONSTANTS, Reading
from harness.design.quantities.remarks import messages
from harness.design.reports.results import Rating
from harness.design.solving.methods import BAKERS_THREE, METHODS, method_name, names_one
from harness.design.solving.real_plants import thousands_doubts
from harness.errors import InputError

Result = TypeVar("Result", bound=Rating)


@dataclass
class Comparison(Generic[Result]):
    """The ``results`` of the formulas that could run, and why the others were ``left_out``."""

    results: list[Result] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)
    unused_constants: list[str] = field(default_factory=list)

    @property
    def warnings(self) -> list[str]:
        return [
            *self.unused_constants,
            *(f"{result.formula}: {each}" for result in self.results for each in result.warnings),
            *(f"{name} is left out: {reason}" for name, reason in self.left_out.items()),
        ]

    def failure(self) -> InputError:
        """Make the error to raise if no formula could run. It gives each formula's reason."""
        return InputError("\n  ".join(f"{name}: {why}" for name, why in self.left_out.items()))


def by_each_formula(
    formula: str | None,
    case: Case,
    arguments: Mapping[str, Any],
    work: Callable[[str, Case], Result],
) -> Comparison[Result]:
    """Call ``work(name, case)`` for each chosen formula; collect the results and the failures."""
    if formula is None:
        names = list(BAKERS_THREE)
    else:
        names = [method_name(formula)] if names_one(formula) else list(METHODS)
    found: Comparison[Result] = Comparison()
    cases = dict.fromkeys(names, replace(case, side_by_side=len(names) > 1))
    for constant in *CONSTANTS, "k-units":
        for owner, value in _by_owner(arguments[constant.replace("-", "_")]):
            if owner is None and len(names) > 1:
                _with_constant(case, constant, value)  # A bad value is an error all the same.
                found.unused_constants.append(
                    f"--{constant} was not used, since it differs from one formula to the next: "
                    f"write --{constant} FORMULA={value}"
                )
                continue
            name = method_name(owner) if owner else names[0]
            if name not in cases:
                raise ArgumentError(constant, f"it is for {name}, which is not a chosen formula")
            cases[name] = _with_constant(cases[name], constant, value)
    for name in names:
        try:
            found.results.append(work(name, cases[name]))
        except InputError as error:
            found.left_out[name] = str(error)
    return found


def _by_owner(argument: Any) -> list[tuple[str | None, Any]]:
    """Parse an option such as k="schulze=0.3" into pairs of (formula name or None, value)."""
    if argument is None:
        return []
    if isinstance(argument, Mapping):
        return list(argument.items())
    owned: list[tuple[str | None, Any]] = []
    for each in argument if isinstance(argument, list) else [argument]:
        owner, _, value = each.rpartition("=") if isinstance(each, str) else ("", "", each)
        owned.append((owner or None, value))
    return owned


def _with_constant(case: Case, constant: str, value: Any) -> Case:
    if constant == "k-units":
        return replace(case, k_units=read_word(constant, value))
    (values,) = read_argument(constant, value).values
    return replace(case, constants=case.constants | {constant: values})


def mark_doubts(arguments: Mapping[str, Any], given: Mapping[str, Reading]) -> Iterator[str]:
    """Warn of ambiguous numbers: 2.500 that may mean 2500, and 1,5 read as two stages' values."""
    for name, reading in given.items():
        value = arguments[name.replace("-", "_")]
        parts = value if isinstance(value, list | tuple) else [value]
        typed = " ".join(each for each in parts if isinstance(each, str))
        yield from messages(thousands_doubts(name, reading, [typed]))
    ratio = arguments["recirculation"]
    text = ratio.strip() if isinstance(ratio, str) else ""
    paired = [name for name, reading in given.items() if len(reading.values) == 2]
    if paired == ["recirculation"] and "stages" not in given and re.fullmatch(r"\d+,\d+", text):
        as_one = text.replace(",", ".")
        yield f"recirculation {text} was read as two stages; for one, write {as_one}"

"""What ``design`` and ``rate`` share: their flags, and trying several formulas."""

import argparse
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from harness.design.designing import Design
from harness.design.inputs import CONSTANTS, INPUTS, Reading, read_input
from harness.design.methods import BAKERS_THREE, METHODS, method_name
from harness.design.rating import Rating
from harness.design.units import Notation
from harness.errors import InputError

Result = TypeVar("Result")


def add_inputs(parser: argparse.ArgumentParser, names: Iterable[str]) -> None:
    parser.add_argument(
        "--formula",
        metavar="NAME",
        help="one that `baker1967 formulas` lists, or all (default: Baker's three)",
    )
    for name in names:
        parser.add_argument(f"--{name}", metavar="VALUE", help=INPUTS[name].help)
    constants = parser.add_argument_group(
        "constants", "With several formulas, say whose each is: --k schulze=0.3 --k velz=0.15"
    )
    for name in CONSTANTS:
        constants.add_argument(
            f"--{name}", action="append", default=[], metavar="VALUE", help=INPUTS[name].help
        )
    parser.add_argument(
        "--no-intermediate-clarifier", action="store_true", help="NRC's first stage is then 50%%"
    )


def read_flag(name: str, text: str) -> Reading:
    try:
        return read_input(name, text, Notation())
    except InputError as error:
        raise InputError(f"--{name}: {error}") from error


def read_flags(options: argparse.Namespace, names: Iterable[str]) -> dict[str, Reading]:
    typed = {name: getattr(options, name.replace("-", "_")) for name in names}
    return {name: read_flag(name, text) for name, text in typed.items() if text is not None}


def _is_single(options: argparse.Namespace) -> bool:
    return options.formula is not None and options.formula.lower() != "all"


def by_each_formula(
    options: argparse.Namespace, work: Callable[[str, dict[str, float]], Result]
) -> tuple[list[Result], dict[str, str], list[str]]:
    """The results; why each other formula was left out; and warnings about the constants."""
    if _is_single(options):
        names = [method_name(options.formula)]
    else:
        names = list(METHODS if options.formula else BAKERS_THREE)
    constants: dict[str, dict[str, float]] = {name: {} for name in names}
    warnings = []
    for flag in CONSTANTS:
        for text in getattr(options, flag.replace("-", "_")):
            owner, _, value = text.rpartition("=")
            owners = [method_name(owner)] if owner else names
            (number,), _ = read_flag(flag, value)
            if len(owners) > 1:
                warnings.append(
                    f"--{flag} was not used, since it differs from one formula to the next: "
                    f"write --{flag} FORMULA={value}"
                )
            elif owners[0] in constants:
                constants[owners[0]][flag] = number
            else:
                raise InputError(f"--{flag} is for {owners[0]}, which --formula does not choose")
    results, left_out = [], {}
    for name in names:
        try:
            results.append(work(name, constants[name]))
        except InputError as error:
            left_out[name] = str(error)
    if not results:
        raise InputError("\n  ".join(f"{name}: {reason}" for name, reason in left_out.items()))
    return results, left_out, warnings


def formula_warnings(results: Sequence[Design | Rating], left_out: dict[str, str]) -> Iterator[str]:
    yield from (f"{it.formula}: {each}" for it in results for each in it.warnings)
    yield from (f"{name} is left out: {reason}" for name, reason in left_out.items())


def one_or_all(
    options: argparse.Namespace, key: str, entries: list[dict[str, Any]], left_out: dict[str, str]
) -> dict[str, Any]:
    """The JSON of the one formula that was named, or of them all under ``key``."""
    return entries[0] if _is_single(options) else {key: entries, "left_out": left_out}

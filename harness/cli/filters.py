"""Define the flags that the ``design`` and ``rate`` commands share, and run either command."""

import argparse
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any

from harness.cli.common import Result, add_json, print_result, warn
from harness.design.quantities.arguments import ArgumentError
from harness.design.quantities.inputs import CHOICES, CONSTANTS, INPUTS
from harness.design.reports.results import as_json
from harness.errors import InputError

WORDS_HELP = {
    "split": "how two stages share the work (default: optimum, of least total volume)",
    "temperature-by": "put Howland's factor once on the plant (the default), or on each stage",
    "units": "of the output (default: the flow's)",
    "criteria": "add the Army manual's other sizes",
    "decimal": "the decimal mark, which decides what 1,250 and 1.250 mean",
}
K_UNITS_HELP = "the units of depth and of loading that k is for, as in 'm, L/s/m2'"


class _Quantity(argparse.Action):
    """An argparse action that joins a number and its unit, so --flow 2 mgd needs no quotes."""

    def __call__(
        self, parser: argparse.ArgumentParser, options: argparse.Namespace, words: Any, *_: Any
    ) -> None:
        for word, following in pairwise(words):
            if word[-1:].isdigit() and following[:1].isdigit():
                raise argparse.ArgumentError(
                    self, f"{word} {following} is two numbers; a comma separates two stages"
                )
        text = " ".join(words)
        repeatable = isinstance(self.default, list)
        setattr(options, self.dest, [*getattr(options, self.dest), text] if repeatable else text)


def add_words(parser: argparse.ArgumentParser, *names: str) -> None:
    """Add a ``--NAME`` option for each of ``names``, with its fixed choices shown in the help."""
    for name in names:
        choices = "{" + ",".join(CHOICES[name]) + "}"
        parser.add_argument(f"--{name}", metavar=choices, help=WORDS_HELP[name])


def add_inputs(parser: argparse.ArgumentParser, names: Iterable[str], words: Sequence[str]) -> None:
    parser.usage = "%(prog)s [--formula NAME] --INPUT VALUE ... [--json]"
    parser.add_argument(
        "--formula",
        metavar="NAME",
        help="one that `baker1967 formulas` lists, or all (default: Baker's three)",
    )
    quantity: dict[str, Any] = {"action": _Quantity, "nargs": "+", "metavar": ("VALUE", "UNIT")}
    for name in names:
        parser.add_argument(f"--{name}", **quantity, help=INPUTS[name].help.replace("%", "%%"))
    add_words(parser, *words)
    parser.add_argument(
        "--no-intermediate-clarifier",
        action="store_true",
        help="NRC then does not apply to the first stage, which by custom is taken as 50%%",
    )
    parser.add_argument(
        "--recirculation-in-loading",
        action="store_true",
        help="count the recirculated flow in the hydraulic loading of the exponential formulas",
    )
    add_json(parser)
    constants = parser.add_argument_group(
        "constants", "With several formulas, name the formula: --k schulze=0.3 --k velz=0.15"
    )
    for name in CONSTANTS:
        constants.add_argument(f"--{name}", **quantity, default=[], help=INPUTS[name].help)
    constants.add_argument("--k-units", **quantity, default=[], help=K_UNITS_HELP)


def call_with_flags(
    work: Callable[..., Result], options: argparse.Namespace, **more: Any
) -> Result:
    """Call ``design``, ``rate``, ``batch`` or ``fit``, with the parsed flags as its keywords.

    An ArgumentError is reworded to name the flag (--k-units), not the keyword (k_units).
    """
    ours = ("version", "command", "main", "json")
    keywords = {name: value for name, value in vars(options).items() if name not in ours}
    try:
        return work(**keywords, **more)
    except ArgumentError as error:
        raise InputError(f"--{error.name}: {error.reason}") from error


def answer(options: argparse.Namespace, work: Callable[..., Any]) -> int:
    """Call ``work``, which is ``design`` or ``rate``, and print its result and its warnings."""
    result = call_with_flags(work, options)
    print_result(options, result, as_json)
    for each in result.warnings:
        warn(each)
    return 0

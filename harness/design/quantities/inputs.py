"""Define and parse the filter calculator's inputs, named alike as flags, keywords and columns."""

import math
import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from harness.design.quantities.notation import Amount, Notation, kind_of
from harness.errors import InputError
from harness.files.names import words
from harness.layout import series

_LARGEST, _SMALLEST = 1e12, 1e-9  # Far past any plant, and far inside a float's range.
_STAGES = {"single": "1", "one": "1", "two": "2"}


@dataclass(frozen=True)
class Input:
    """The rules for one numeric input: its kinds of unit (such as "flow"), range and help text."""

    kind: str
    help: str
    other_kind: str | None = None
    per_stage: bool = False
    may_be_zero: bool = False
    below: float = _LARGEST
    whole: bool = False

    @property
    def kinds(self) -> tuple[str, ...]:
        return (self.kind, self.other_kind) if self.other_kind else (self.kind,)


INPUTS = {
    "flow": Input("flow", "the plant's flow, as in '25.6 mgd', '4.5 MLD' or '2000 m3/d'"),
    "bod": Input(
        "concentration", "BOD entering the filters: mg/l, or a load such as '1200 lb/d'", "load"
    ),
    "primary-removal": Input(
        "fraction",
        "share that settling removes; --bod is then the raw BOD",
        may_be_zero=True,
        below=1,
    ),
    "effluent": Input("concentration", "BOD leaving the plant: mg/l, or a load", "load"),
    "efficiency": Input("fraction", "or the share that the filters must remove", below=1),
    "organic-loading": Input(
        "organic loading",
        "or the BOD allowed on each unit of volume, as in '40 lb/d/1000 cu ft'",
        per_stage=True,
    ),
    "hydraulic-loading": Input(
        "hydraulic loading",
        "the plant's flow on each unit of area, as in '10 m3/m2/d'",
        per_stage=True,
    ),
    "hydraulic-loading-with-recirculation": Input(
        "hydraulic loading", "the same, counting the recirculated flow", per_stage=True
    ),
    "volume": Input(
        "volume", "of all a stage's beds, as in '1500 m3' or '1.37 acre-ft'", per_stage=True
    ),
    "area": Input("area", "plan area of all a stage's beds, as in '150 m2'", per_stage=True),
    "diameter": Input("length", "of each round bed", per_stage=True),
    "depth": Input("length", "as in '6 ft' or '1.8 m'", per_stage=True),
    "recirculation": Input(
        "number",
        "a ratio to the flow, a percentage or a flow: 1.5, 150% or '3 mgd' (default: 0)",
        "flow",
        per_stage=True,
        may_be_zero=True,
    ),
    "temperature": Input("temperature", "as in '68 F' (default: 20 C)", below=100),
    "stages": Input(
        "number", "1 or 2 (default: 1, unless a value is given for each)", whole=True, below=3
    ),
    "first-stage": Input("fraction", "fix the first stage's efficiency, not the optimum", below=1),
    "filters": Input("number", "equal beds in each stage (default: 1)", whole=True),
    "peak-flow": Input("flow", "for --criteria army (default: three times the flow)"),
    "k": Input("number", "rate constant, in the formula's own units unless --k-units is given"),
    "n": Input("number", "exponent of the hydraulic loading", below=10),
    "m": Input("number", "exponent of the depth", may_be_zero=True, below=10),
    "removable": Input("fraction", "removable share of the BOD", below=math.nextafter(1, 2)),
    "saturation": Input("load", "Stack: the load that saturates one foot, as in '500 lb/d'"),
    "k-depth": Input("length", "Germain: the depth at which k was measured"),
    "x": Input("number", "Germain: .5 for rock, .3 for cross-flow plastic", below=10),
}
CONSTANTS = ("k", "n", "m", "removable", "saturation", "k-depth", "x")
HYDRAULIC_LOADINGS = ("hydraulic-loading", "hydraulic-loading-with-recirculation")
LOADINGS = ("organic-loading", *HYDRAULIC_LOADINGS)
DESIGN_INPUTS = (
    *("flow", "bod", "primary-removal", "effluent", "efficiency", *LOADINGS, "depth"),
    *("recirculation", "temperature", "stages", "first-stage", "filters"),
)
RATE_INPUTS = (
    *("flow", "bod", "primary-removal", "effluent", "volume", "area", "diameter"),
    *(*HYDRAULIC_LOADINGS, "depth", "recirculation", "temperature", "stages", "filters"),
)
K_KINDS = ("length", "hydraulic loading")
K_EXAMPLES = "as in 'm, L/s/m2' for a k in (L/s)^0.5/m2, or 'ft, gpm/ft2' for one in gpm^0.5/ft2"
# The inputs that are one of a few words.
CHOICES = {
    "split": ("optimum", "equal-volume", "equal-efficiency"),
    "temperature-by": ("plant", "stage"),
    "units": ("us", "si"),
    "criteria": ("army",),
    "decimal": ("point", "comma"),
}


class Reading(NamedTuple):
    """A parsed input: one value, or one for each filter stage, converted to our internal unit.

    A value is a number, or an array that holds many cases.
    """

    values: tuple[Any, ...]
    system: str
    kind: str


def read_choice(name: str, text: str) -> str:
    """Match ``text`` to an allowed word of the input ``name``, ignoring case and hyphens."""
    typed = "-".join(words(text))
    for choice in CHOICES[name]:
        if typed in (choice, f"{choice}s", choice.removesuffix("y") + "ies"):
            return choice
    raise InputError(f"{text!r} is not {series(CHOICES[name], 'or')}")


def split_k_units(text: str) -> dict[str, str]:
    """Split a text such as "m, L/s/m2" into its units of length and of hydraulic loading."""
    units: dict[str, str] = {}
    for unit in map(str.strip, re.split(r"[,;]| and ", text)):
        kind = kind_of(unit, K_KINDS)
        if kind is None or kind in units:
            raise InputError(
                f"{text!r} must be a unit of depth and one of hydraulic loading, {K_EXAMPLES}"
            )
        units[kind] = unit
    return units


def read_input(name: str, cell: str | float, notation: Notation) -> Reading:
    """Parse ``cell`` as the input ``name``, and check its range. Raises InputError if it is bad."""
    spec = INPUTS[name]
    if name == "stages" and isinstance(cell, str):
        count = re.sub(r"[- ]*stages?$", "", cell.strip().lower()) or cell  # As in "two-stage".
        cell = _STAGES.get(count, count)
    parts = _stage_texts(cell, spec, notation) if isinstance(cell, str) else [cell]
    return checked(name, [notation.read(each, spec.kinds) for each in parts], cell)


def checked(name: str, amounts: list[Amount], typed: object) -> Reading:
    """Check the count and range of input ``name``'s values. ``typed`` is quoted in any error."""
    spec = INPUTS[name]
    if len(amounts) > 2 and spec.per_stage:
        raise InputError(f"{typed!r} has {len(amounts)} values, but there are at most two stages")
    if not amounts or (len(amounts) > 1 and not spec.per_stage):
        raise InputError(f"{typed!r} has {len(amounts)} values, but it takes one")
    for amount in amounts:
        _check_range(name, amount.value, typed)
    # No recirculation is 0 as a ratio and as a flow, so a 0 goes with either.
    kinds = {amount.kind for amount in amounts if amount.value} or {spec.kind}
    if len(kinds) > 1:
        raise InputError(f"{typed!r} mixes a ratio and a flow: use two ratios or two flows")
    return Reading(tuple(amount.value for amount in amounts), amounts[0].system, kinds.pop())


def _check_range(name: str, value: float, typed: object) -> None:
    spec = INPUTS[name]
    if value != value:
        raise InputError(f"{typed} is not a number")
    if spec.whole and (value % 1 or not 0 < value < spec.below):
        allowed = "1 or 2" if name == "stages" else "a whole number from 1"
        raise InputError(f"{typed} must be {allowed}")
    if value < 0 and spec.may_be_zero:
        raise InputError(f"{typed} must be 0 or more")
    if value <= 0 and not spec.may_be_zero:
        raise InputError(f"{typed} must be above {'0 C' if name == 'temperature' else '0'}")
    if spec.kind == "fraction" and value >= spec.below:
        raise InputError(f"{typed} must be less than 100%")
    if value >= spec.below or 0 < value < _SMALLEST:
        raise InputError(f"{typed} is too {'small' if value < 1 else 'large'} to mean anything")


def _stage_texts(text: str, spec: Input, notation: Notation) -> list[Any]:
    """Split ``text`` at a comma between two filter stages' values, but not at one in a number."""
    if not spec.per_stage or "," not in text:
        return [text]
    parts = re.split(r",\s+|(?<![\d\s]),|(?<=[a-zA-Z^][23]),|\s+,", text.strip())
    if len(parts) > 1 or notation.marks == {","} or re.search(r"\d,\d{3}(?![\d])", text):
        return parts
    if "." in text or (spec.kind == "number" and re.fullmatch(r"[\d,: ]+", text)):
        return text.split(",")
    raise InputError(
        f"{text!r} could be one number or two: write a decimal point, or give each stage its unit"
    )

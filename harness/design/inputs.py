"""What a user can say about a filter. Flags and spreadsheet columns share these names."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

from harness.design.units import Notation
from harness.errors import InputError

_LARGEST, _SMALLEST = 1e12, 1e-9  # Far past any plant, and far inside a float's range.


@dataclass(frozen=True)
class Input:
    kind: str
    help: str
    per_stage: bool = False
    may_be_zero: bool = False
    below: float = _LARGEST
    whole: bool = False


INPUTS = {
    "flow": Input("flow", "the plant's flow, as in '25.6 mgd', '4.5 MLD' or '2000 m3/d'"),
    "bod": Input("concentration", "BOD entering the filters, in mg/l"),
    "primary-removal": Input(
        "fraction",
        "share that settling removes; --bod is then the raw BOD",
        may_be_zero=True,
        below=1,
    ),
    "effluent": Input("concentration", "BOD to reach, in mg/l"),
    "efficiency": Input("fraction", "or the share that the filters must remove", below=1),
    "volume": Input(
        "volume", "of all a stage's beds, as in '1500 m3' or '1.37 acre-ft'", per_stage=True
    ),
    "area": Input("area", "plan area of all a stage's beds, as in '150 m2'", per_stage=True),
    "diameter": Input("length", "of each round bed", per_stage=True),
    "depth": Input("length", "as in '6 ft' or '1.8 m'", per_stage=True),
    "recirculation": Input("number", "ratio to the flow (default: 0)", True, may_be_zero=True),
    "temperature": Input("temperature", "as in '68 F' (default: 20 C)", below=100),
    "stages": Input(
        "number", "1 or 2 (default: 1, unless a value is given for each)", whole=True, below=3
    ),
    "first-stage": Input("fraction", "fix the first stage's efficiency, not the optimum", below=1),
    "filters": Input("number", "equal beds in each stage (default: 1)", whole=True),
    "peak-flow": Input("flow", "for --criteria army (default: three times the flow)"),
    "k": Input("number", "rate constant, in the formula's own units"),
    "n": Input("number", "exponent of the hydraulic loading", below=10),
    "m": Input("number", "exponent of the depth", may_be_zero=True, below=10),
    "removable": Input("fraction", "removable share of the BOD", below=math.nextafter(1, 2)),
    "saturation": Input("load", "Stack: the load that saturates one foot, as in '500 lb/d'"),
    "k-depth": Input("length", "Germain: the depth at which k was measured"),
    "x": Input("number", "Germain: .5 for rock, .3 for cross-flow plastic", below=10),
}
CONSTANTS = ("k", "n", "m", "removable", "saturation", "k-depth", "x")
DESIGN_INPUTS = (
    *("flow", "bod", "primary-removal", "effluent", "efficiency", "depth", "recirculation"),
    *("temperature", "stages", "first-stage", "filters"),
)
RATE_INPUTS = (
    *("flow", "bod", "primary-removal", "volume", "area", "diameter", "depth", "recirculation"),
    *("temperature", "stages", "filters"),
)

# One value, or one for each stage; and the system of units that it was written in.
Reading = tuple[tuple[float, ...], str]


def _stage_texts(text: str, spec: Input, notation: Notation) -> list[str]:
    """A comma parts two stages, unless it is inside a number."""
    if not spec.per_stage or "," not in text:
        return [text]
    parts = re.split(r",\s+|(?<![\d\s]),|(?<=[a-zA-Z^][23]),|\s+,", text.strip())
    if len(parts) > 1 or notation.marks == {","} or re.search(r"\d,\d{3}(?![\d])", text):
        return parts
    if spec.kind == "number" or "." in text:
        return text.split(",")
    raise InputError(
        f"{text!r} could be one number or two: write a decimal point, or give each stage its unit"
    )


def comma_doubts(recirculation: object, given: Mapping[str, Reading]) -> list[str]:
    """A warning where nothing but the comma of a ratio like 1,5 asks for two stages."""
    text = str(recirculation).strip()
    paired = [name for name, (values, _) in given.items() if len(values) == 2]
    if paired != ["recirculation"] or "stages" in given or not re.fullmatch(r"\d+,\d+", text):
        return []
    return [f"recirculation {text} was read as two stages; for one, write {text.replace(',', '.')}"]


def read_input(name: str, cell: str | float, notation: Notation) -> Reading:
    """Read and check one input. The message of an error does not name it."""
    spec = INPUTS[name]
    texts: list[str] | list[float] = (
        _stage_texts(cell, spec, notation) if isinstance(cell, str) else [cell]
    )
    if len(texts) > 2:
        raise InputError(f"{cell!r} has {len(texts)} values, but there are at most two stages")
    readings = [notation.read(each, spec.kind) for each in texts]
    for value, _ in readings:
        if spec.whole and (value % 1 or not 0 < value < spec.below):
            raise InputError(
                f"{cell} must be {'1 or 2' if name == 'stages' else 'a whole number from 1'}"
            )
        if value < 0 or (value == 0 and not spec.may_be_zero):
            zero = "0 C" if spec.kind == "temperature" else "0"
            raise InputError(
                f"{cell} must be {f'{zero} or more' if spec.may_be_zero else f'above {zero}'}"
            )
        if spec.kind == "fraction" and value >= spec.below:
            raise InputError(f"{cell} must be less than 100%")
        if not value < spec.below or 0 < value < _SMALLEST:
            raise InputError(f"{cell} is too {'small' if value < 1 else 'large'} to mean anything")
    return tuple(value for value, _ in readings), readings[0][1]


@dataclass(slots=True)
class Case:
    """One plant, in the thesis's units. What was not given is None, or an empty tuple."""

    flow: float | None
    bod: float | None
    raw_bod: float | None
    effluent: float | None
    stages: int
    recirculation: tuple[float, ...]
    depth: tuple[float, ...]
    volume: tuple[float, ...]
    temperature: float
    first_stage: float | None
    filters: int
    constants: dict[str, float]
    system: str


def make_case(given: Mapping[str, Reading]) -> Case:
    """Put checked inputs together, and check them against each other."""
    one = {name: values[0] for name, (values, _) in given.items()}
    paired = [name for name, (values, _) in given.items() if len(values) == 2]
    paired += ["first-stage"] * ("first-stage" in one)
    stages = int(one.get("stages", 2 if paired else 1))
    if paired and stages == 1:
        raise InputError(
            f"{paired[0]} is for two stages, but stages is 1 (a comma parts two values)"
        )

    def each_stage(name: str) -> tuple[float, ...]:
        values = given[name][0] if name in given else ()
        return values * stages if len(values) == 1 else values

    bod = one["bod"] * (1 - one.get("primary-removal", 0)) if "bod" in one else None
    filters = int(one.get("filters", 1))
    depth, volume = each_stage("depth"), each_stage("volume")
    if "area" in one or "diameter" in one:
        if ("area" in one) + ("diameter" in one) + bool(depth and volume) > 1:
            raise InputError("give the size once: any two of volume, depth, and area or diameter")
        area = each_stage("area") or [
            filters * math.pi * it**2 / 4000 for it in each_stage("diameter")
        ]
        depth = depth or tuple(whole / plan for whole, plan in zip(volume, area, strict=False))
        volume = volume or tuple(deep * plan for deep, plan in zip(depth, area, strict=False))
    sized = next((given[name] for name in ("flow", "volume", "depth") if name in given), None)
    return Case(
        one.get("flow"),
        bod,
        one.get("bod") if "primary-removal" in one else None,
        _effluent(one, bod),
        stages,
        each_stage("recirculation") or (0.0,) * stages,
        depth,
        volume,
        one.get("temperature", 20.0),
        one.get("first-stage"),
        filters,
        {name: one[name] for name in CONSTANTS if name in one},
        sized[1] if sized else "si",
    )


def _effluent(one: dict[str, float], bod: float | None) -> float | None:
    if "effluent" in one and "efficiency" in one:
        raise InputError("give the effluent or the efficiency, not both")
    if bod is None:
        return None
    effluent = bod * (1 - one["efficiency"]) if "efficiency" in one else one.get("effluent")
    if effluent is not None and effluent >= bod:
        raise InputError(
            f"the effluent, {effluent:g} mg/l, must be below the filters' influent, {bod:g} mg/l"
        )
    return effluent

"""Warn of inputs that are impossible, or so unusual that they are probably in another unit."""

from decimal import Decimal
from typing import NamedTuple

from harness.decks.punch import punch_field
from harness.errors import InputError
from harness.running.warnings import Blame
from pyport.machine.computer import COUNT_MODULUS, last_pass
from pyport.machine.format import Field


class Finding(NamedTuple):
    code: str
    message: str
    blame: Blame


_STEPS = {"DBODE", "DP2", "DP3", "DP2F"}  # They may go down as well as up.
_NEVER_ZERO = {"BODR", "BOD", "BODE", "Q", "D", "D1", "D2", "T", "P3"}
# Each is well beyond any trickling filter that the sources describe.
_WARMEST_C, _WARMEST_F = 40, 110
_SHALLOWEST_FT, _DEEPEST_FT = Decimal("2.5"), 50
_MOST_RECIRCULATION = 20
_MOST_FLOW_MGD = 1000
_MOST_BOD_MG_L = 5000


def advice(condition: str, value: Decimal, field: Field) -> str:
    """Make a hint like ``; for 30%, punch '    .3'``, or "" if ``value`` overflows ``field``."""
    try:
        return f"; {condition}, punch {punch_field(value, field)!r}"
    except InputError:
        return ""


def check_value(name: str, value: Decimal, field: Field, period: bool) -> Finding | None:
    if field.decimals is None:
        return None if 1 <= value < COUNT_MODULUS else _odd_count(int(value), period)
    if value < 0 and name not in _STEPS:
        message = f"{value:f} is negative, which means nothing here"
        return Finding("negative-input", message, Blame.IMPOSSIBLE_INPUT)
    if not value and name in _NEVER_ZERO:
        message = "it is 0, for which the formulas give no answer that means anything"
        return Finding("unusual-value", message, Blame.IMPOSSIBLE_INPUT)
    if name in ("P1F", "P2F", "DP2F") and value >= 1:
        message = f"{value:f} is {value * 100:,f}%, since this field takes a fraction"
        remedy = advice(f"for {value:f}%", value / 100, field) if value < 100 else ""
        return Finding("impossible-efficiency", message + remedy, Blame.IMPOSSIBLE_INPUT)
    if name in ("P2", "P3") and value >= 100:
        message = f"no filter removes {value:f}% of its BOD"
        return Finding("impossible-efficiency", message, Blame.IMPOSSIBLE_INPUT)
    doubt = _why_unusual(name, value, field)
    return Finding("unusual-value", doubt, Blame.DOUBTFUL_INPUT) if doubt else None


def _why_unusual(name: str, value: Decimal, field: Field) -> str | None:
    match name:
        case "P2" | "P3" if 0 < value < 1:
            remedy = advice(f"for {(value * 100).normalize():f}%", value * 100, field)
            return f"{value:f} is less than 1%, since this field takes a percentage{remedy}"
        case "T" if value > _WARMEST_C:
            celsius = round((value - 32) * 5 / 9, 1)
            remedy = advice(f"for {value:f} F", celsius, field) if value <= _WARMEST_F else ""
            return f"{value:f} is very hot for sewage, since this field is in Celsius{remedy}"
        case "D" | "D1" | "D2" if value < _SHALLOWEST_FT:
            remedy = advice(f"for {value:f} m", round(value / Decimal("0.3048"), 2), field)
            return f"{value:f} is very shallow, since this field is in feet{remedy}"
        case "D" | "D1" | "D2" if value > _DEEPEST_FT:
            return f"{value:f} is very deep, since this field is in feet"
        case "R" | "R1" | "R2" if value > _MOST_RECIRCULATION:
            remedy = advice(f"for {value:f}%", value / 100, field)
            return f"{value:f} is very large, since this field is a ratio to the flow{remedy}"
        case "Q" if value > _MOST_FLOW_MGD:
            return f"{value:f} is very large, since this field is in million US gallons a day"
        case "BODR" | "BOD" if value > _MOST_BOD_MG_L:
            return f"{value:f} is very strong for sewage, since this field is in mg/l"
    return None


def _odd_count(count: int, period: bool) -> Finding:
    """Warn of a loop count below 1 or past 32,767, which in 1967 did not run as written."""
    passes = last_pass(1, count, period=True)
    times = "once" if passes == 1 else f"{passes:,} times"
    if abs(count) >= COUNT_MODULUS and (period or count > 0):
        message = (
            f"in 1967 a count was taken modulo {COUNT_MODULUS:,}, so {count} "
            f"{'allowed' if period else 'would have allowed'} its loop to run only {times}; "
            f"the most is {COUNT_MODULUS - 1}"
        )
        return Finding("count-wrapped", message, Blame.DOUBTFUL_INPUT if period else Blame.NONE)
    if period:
        reason = "ignored the sign" if count else "always ran at least once"
        message = f"a count of {count} ran {times}, since in 1967 a DO loop {reason}"
    else:
        message = f"a count of {count} ran no pass; in 1967 it would have run {times}"
    return Finding("zero-count", message, Blame.DOUBTFUL_INPUT)

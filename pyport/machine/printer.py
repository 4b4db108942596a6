"""The printer: how a number looks in an F or an I field."""

import math
from functools import cache

from pyport.machine.format import Field
from pyport.machine.word import FRACTION_BITS, UNSET, split

_WORD_BITS = 35  # IBM's routine works in a whole word, less its sign.
_SPARE_BITS = _WORD_BITS - FRACTION_BITS
_SCALE = float(2**FRACTION_BITS)


@cache
def _scale_and_half(decimals: int) -> tuple[int, int]:
    """Ten to the power of ``decimals``, and half of the last place in units of 2**-35."""
    scale: int = 10**decimals
    return scale, (2**_WORD_BITS + scale) // (2 * scale)


def period_text(value: float, decimals: int | None) -> str:
    """A number as IBM's library spelled it, before it is fitted to its field."""
    if decimals is None:
        return str(value)
    size = value.real
    if not size:
        sign = "-" if math.copysign(1.0, value) < 0 else ""
        return f"{sign}0.{('0' if value is UNSET else ' ') * decimals}"
    if size < 0.0:
        return "-" + period_text(-size, decimals)
    if size >= _SCALE:
        # The fraction would have to shift left, and the routine leaves it in place.
        size, _ = split(size)
    fixed_point = int(size * _SCALE) << _SPARE_BITS
    scale, half_last_place = _scale_and_half(decimals)
    digits = str((fixed_point + half_last_place) * scale >> _WORD_BITS).zfill(decimals + 1)
    point = len(digits) - decimals
    return f"{digits[:point]}.{digits[point:]}"


def period_field(value: float, field: Field) -> str:
    """A field that is too narrow loses the sign and the leading digits, without a mark."""
    return period_text(value, field.decimals).rjust(field.width)[-field.width :]


def gfortran_field(value: float, field: Field) -> str:
    """A field that is too narrow is filled with asterisks."""
    if field.decimals is None:
        spellings = [str(value)]
    elif math.isnan(value):
        spellings = ["NaN"]
    elif math.isinf(value):
        spellings = ["Infinity", "Inf"] if value > 0 else ["-Infinity", "-Inf"]
    else:
        text = f"{value:#.{field.decimals}f}"
        spellings = [text, text.replace("0.", ".") if abs(value) < 1 and field.decimals else text]
    fitting = (each for each in spellings if len(each) <= field.width)
    return next(fitting, "*" * field.width).rjust(field.width)

"""The card reader: the number that the columns of one field stand for."""

import re
from decimal import Decimal
from functools import lru_cache

from pyport.machine.format import Field

_INTEGER = re.compile(r"[+-]?[0-9]+")
_REAL = re.compile(r"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))(?:[ED]([+-]?[0-9]{1,9}))?", re.IGNORECASE)


def read_field(card: str, field: Field, period: bool) -> Decimal:
    """The exact value punched in ``field``. A field with no point takes the FORMAT's.

    ``period`` chooses the rules of IBM's library, which reads any field. Under gfortran's
    rules, a field that is not a number raises ``ValueError``.
    """
    value = _value(card[field.columns].ljust(field.width).lstrip(" "), field.decimals, period)
    if value is None:
        raise ValueError(f"{field} cannot read {card[field.columns].strip()!r}")
    return value


@lru_cache(maxsize=16384)  # A long deck has the same few values on card after card.
def _value(text: str, decimals: int | None, period: bool) -> Decimal | None:
    if not text:
        return Decimal("-0" if period else "0")
    text = _illegal_as_zeros(text, decimals) if period else text.replace(" ", "")
    if decimals is None:
        return Decimal(text) if _INTEGER.fullmatch(text) else None
    found = _REAL.fullmatch(text)
    if found is None:
        return None
    implied = 0 if "." in text else decimals
    return Decimal(f"{found[1]}E{int(found[2] or 0) - implied}")


def _illegal_as_zeros(text: str, decimals: int | None) -> str:
    """IBM's library knew digits, a leading sign and, in an F field, one point.

    It took any other character for a 0, even a blank or an exponent's E: ``2.E2`` is 2.02.
    """
    sign = text[0] if text[0] in "+-" else ""
    unsigned = text.removeprefix(sign)
    parts = [unsigned] if decimals is None else unsigned.split(".", 1)
    return f"{sign}0" + ".".join(re.sub("[^0-9]", "0", part) for part in parts)


class _MinusZero(int):
    """An INTEGER had a sign of its own too. It counts as 0, and prints as -0."""

    def __str__(self) -> str:
        return "-0"


def whole_number(value: Decimal, period: bool) -> int:
    """The INTEGER that a field's value becomes."""
    return _MinusZero() if period and value.is_zero() and value.is_signed() else int(value)

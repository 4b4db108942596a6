"""The card reader: the number that the columns of one field stand for."""

import re
from decimal import Decimal
from functools import lru_cache

from pyport.machine.format import Field

_INTEGER = re.compile(r"[+-]?[0-9]+")
_REAL = re.compile(r"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))(?:[ED]([+-]?[0-9]{1,9}))?", re.IGNORECASE)


def read_field(card: str, field: Field, blanks_are_zeros: bool) -> Decimal:
    """The exact value punched in ``field``. A field with no point takes the FORMAT's.

    ``blanks_are_zeros`` is the habit of IBM's library, which also reads a blank field as -0.
    """
    value = _value(card[field.columns].ljust(field.width), field.decimals, blanks_are_zeros)
    if value is None:
        raise ValueError(f"{field} cannot read {card[field.columns].strip()!r}")
    return value


@lru_cache(maxsize=16384)  # A long deck has the same few values on card after card.
def _value(columns: str, decimals: int | None, blanks_are_zeros: bool) -> Decimal | None:
    punched = columns.lstrip(" ")
    if not punched:
        return Decimal("-0" if blanks_are_zeros else "0")
    text = punched.replace(" ", "0" if blanks_are_zeros else "")
    if decimals is None:
        return Decimal(text) if _INTEGER.fullmatch(text) else None
    found = _REAL.fullmatch(text)
    if found is None:
        return None
    implied = 0 if "." in text else decimals
    return Decimal(f"{found[1]}E{int(found[2] or 0) - implied}")


class _MinusZero(int):
    """An INTEGER had a sign of its own too. It counts as 0, and prints as -0."""

    def __str__(self) -> str:
        return "-0"


def whole_number(value: Decimal, period: bool) -> int:
    """The INTEGER that a field's value becomes."""
    return _MinusZero() if period and value.is_zero() and value.is_signed() else int(value)

"""Parse numbers as people type them: a comma or a point may mark decimals or thousands."""

import re
from decimal import Decimal
from functools import lru_cache

from harness.errors import InputError

_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][+-]?[0-9]{1,3})?")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9][0-9]{0,2}([, '’])[0-9]{3}(?:\1[0-9]{3})*(?:\.[0-9]*)?"),
    ",": re.compile(r"[+-]?[1-9][0-9]{0,2}([. '’])[0-9]{3}(?:\1[0-9]{3})*(?:,[0-9]*)?"),
}
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\u2212\u2013", "-")
    | dict.fromkeys("\u200b\ufeff", "")
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # Full-width forms.
)


class AmbiguousNumberError(InputError):
    """A number such as 1,250 has a comma or point that could mark either decimals or thousands."""


def plain(text: str) -> str:
    """Replace typographic spaces, minus signs and full-width characters with ASCII ones."""
    return text if text.isascii() else text.translate(_TYPOGRAPHY)


@lru_cache(maxsize=4096)
def _reading(text: str, point: str) -> Decimal | None:
    if grouped := _GROUPED[point].fullmatch(text):
        text = text.replace(grouped[1], "")
    elif point == "," and "." in text:
        return None
    text = text.replace(point, ".")
    return Decimal(text.upper().replace("D", "E")) if _PLAIN.fullmatch(text) else None


def is_number(text: str) -> bool:
    return any(_reading(text, point) is not None for point in ".,")


def may_be_thousands(text: str) -> bool:
    """Tell whether ``text`` is a number like 1,250 or 2.500, whose , or . may group thousands."""
    return _EITHER.fullmatch(text) is not None


def decimal_mark(text: str) -> str | None:
    """Return the decimal separator, "." or ",", of the number ``text``, or None if unclear."""
    fitting = [point for point in ".," if _reading(text, point) is not None]
    return fitting[0] if len(fitting) == 1 else None


def read_number(text: str, marks: frozenset[str] = frozenset(), settled: bool = False) -> Decimal:
    """Parse a number whose decimal separator may be "." or ",", or raise InputError.

    ``marks`` are the decimal separators seen in the same file. ``1.250`` is 1.25, but is refused as
    ambiguous if ``marks`` has a comma. ``1,250`` is refused unless ``marks`` has exactly one
    separator. If ``settled``, the user chose that separator, and neither number is refused.
    """
    text = plain(text).strip()
    if settled:
        (point,) = marks
    elif may_be_thousands(text) and ("," in text or "," in marks):
        if len(marks) != 1 or "." in text:
            whole, _, rest = text.replace(",", ".").partition(".")
            fraction = f"{whole},{rest}0" if "," in marks else f"{whole}.{rest}"
            raise AmbiguousNumberError(f"{text!r} is ambiguous: write {whole}{rest} or {fraction}")
        (point,) = marks
    else:
        point = decimal_mark(text) or "."
    value = _reading(text, point)
    if value is None:
        raise InputError(f"{text!r} is not a number")
    return value

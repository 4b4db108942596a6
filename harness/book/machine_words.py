"""Show the bits in which the 7040 stores a number, beside those of IEEE single precision."""

import struct
from dataclasses import dataclass
from decimal import Decimal

from harness.errors import InputError
from harness.files.numbers import read_number
from pyport.machine.ieee import Single
from pyport.machine.word import LARGEST, SMALLEST, Word

_LONGEST = 40


@dataclass(frozen=True)
class Held:
    """A number as one machine stores it. ``error`` is the relative error of the stored value."""

    value: float
    error: float
    sign: str
    exponent: str
    fraction: str


@dataclass(frozen=True)
class TwoWords:
    number: Decimal
    word: Held
    single: Held


def _held(meant: Decimal, value: float, bits: str) -> Held:
    error = float(Decimal(value) / meant - 1) if Decimal(value) != meant else 0.0
    # Both machines give the sign one bit, and the exponent eight.
    return Held(value, error, sign=bits[0], exponent=bits[1:9], fraction=bits[9:])


def two_words(text: str) -> TwoWords:
    """Encode the number ``text`` as a 7040 word and as an IEEE single, or raise ``InputError``."""
    if len(text) > _LONGEST:
        raise InputError(f"that is too long: type a number of at most {_LONGEST} characters")
    number = read_number(text)
    if number and not SMALLEST <= abs(number) <= LARGEST:
        raise InputError(
            f"{text.strip()} is beyond the 7040's range, of about {SMALLEST:.1E} to {LARGEST:.1E}"
        )
    word, single = Word.nearest(float(number)), Single.nearest(float(number))
    return TwoWords(
        number,
        _held(number, float(word), f"{int(word.octal, 8):036b}"),
        _held(number, float(single), f"{int.from_bytes(struct.pack('>f', single)):032b}"),
    )

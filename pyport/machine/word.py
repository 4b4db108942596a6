"""The floating-point word of the IBM 7040 and 7094.

A word has a sign, an 8-bit exponent in excess 128, and a 27-bit fraction. Its zero has
a sign too. A Python float holds such a number exactly. The machine chops each result
toward zero. The rules are those recorded on a 7094: see docs/arithmetic.md.

The rules are written out in whole numbers, in the functions named ``_exact_…``. For speed,
an operator skips them in the common case: a result, in range, that Python's own
rounding to 53 bits cannot have changed. It then chops Python's result.
"""

from functools import lru_cache
from math import copysign, fmod, ldexp, sqrt, ulp
from typing import Self

from pyport.machine import library
from pyport.machine.library import drop_bits, split
from pyport.machine.real import Real, Trouble, report

__all__ = ["EXCESS", "FRACTION_BITS", "LARGEST", "SMALLEST", "UNSET", "Word", "split"]

FRACTION_BITS = 27
EXCESS = 128
LARGEST = ldexp(2**FRACTION_BITS - 1, EXCESS - 1 - FRACTION_BITS)
SMALLEST = ldexp(0.5, -EXCESS)

_SPARE = float(2 ** (53 - FRACTION_BITS))  # A word's last bit, in a Python float's last bits.


class Word(Real):
    __slots__ = ()

    @classmethod
    def nearest(cls, value: float) -> Self:
        return cls(_rounded(float(value)))

    def __add__(self, other: float) -> "Word":
        return _sum(self.real, other.real if type(other) is Word else _CONSTANTS[other])

    def __radd__(self, other: float) -> "Word":
        return self + other  # 1.+X was compiled as X+1., which decides the sign of a zero sum.

    def __sub__(self, other: float) -> "Word":
        return _sum(self.real, -(other.real if type(other) is Word else _CONSTANTS[other]))

    def __rsub__(self, other: float) -> "Word":
        return _sum(_CONSTANTS[other], -self.real)

    def __mul__(self, other: float) -> "Word":
        right = other.real if type(other) is Word else _CONSTANTS[other]
        product = self.real * right
        # With no bits to spare, Python may have rounded up to the next word.
        if SMALLEST < product < LARGEST and (spare := product % (ulp(product) * _SPARE)):
            return Word(product - spare)
        return Word(_exact_product(self.real, right))

    __rmul__ = __mul__

    def __truediv__(self, other: float) -> "Word":
        right = other.real if type(other) is Word else _CONSTANTS[other]
        if not right:
            report(Trouble.DIVISION_BY_ZERO)
            return Word(self.real * right)  # Zero, with the sign that a quotient would have.
        quotient = self.real / right
        if SMALLEST < quotient < LARGEST and (spare := quotient % (ulp(quotient) * _SPARE)):
            return Word(quotient - spare)
        return Word(_exact_quotient(self.real, right))

    def __rtruediv__(self, other: float) -> "Word":
        return Word(_CONSTANTS[other]) / self

    def __pow__(self, exponent: float) -> float:  # type: ignore[override]
        if isinstance(exponent, int) and exponent >= 1:
            if exponent == 2:
                return self * self  # The compiler squares in line.
            return self.multiplied_out(exponent) if self else self  # The library hands a zero back.
        if self <= 0.0:
            return self._improper_power(exponent)
        power = _power(self, exponent)
        if power == LARGEST:
            report(Trouble.OVERFLOW)
        return power

    def _improper_power(self, exponent: float) -> float:
        """A power of zero is zero, and the library drops the sign of a negative base."""
        if not self:
            return self if exponent > 0 else Word(0.0)
        report(Trouble.NEGATIVE_BASE)
        return (-self).__pow__(exponent)

    def sqrt(self) -> Self:
        if self < 0.0:
            report(Trouble.NEGATIVE_ROOT)
        return self.nearest(sqrt(abs(self))) if self else self

    def alog(self) -> Self:
        return self.nearest(library.alog(self))

    def exp(self) -> Self:
        return self.nearest(library.exp(self.real))

    @property
    def octal(self) -> str:
        """The 36 bits as twelve octal digits."""
        if self is UNSET:
            return _UNSET_OCTAL
        fraction, power = split(abs(self))
        exponent = power + FRACTION_BITS + EXCESS if fraction else 0
        negative = copysign(1.0, self) < 0
        return f"{negative << 35 | exponent << FRACTION_BITS | fraction:012o}"

    @classmethod
    def from_octal(cls, digits: str) -> Self:
        return cls(library.word_value(int(digits, 8)))


# What storage holds before a program sets it. It has an exponent but no fraction, so its
# value is -0, yet the printer does not take it for a zero.
_UNSET_OCTAL = "500000000000"
UNSET = Word.from_octal(_UNSET_OCTAL)


class _Constants(dict[float, float]):
    """The word for each constant that has stood beside an operator, rounded only once."""

    def __missing__(self, constant: float) -> float:
        word = _rounded(float(constant))
        # Zero is not kept, since 0 and -0 would be one key.
        if word and len(self) < _MOST_CONSTANTS:
            self[constant] = word
        return word


_MOST_CONSTANTS = 1000
_CONSTANTS = _Constants()


@lru_cache(maxsize=1024)
def _power(base: Word, exponent: float) -> Word:
    """``EXP(Y*ALOG(X))``. A search takes most of its powers again at every step."""
    logarithm = Word(_rounded(library.alog(base)))
    return Word(_rounded(min(library.exp((logarithm * exponent).real), LARGEST)))


def _rounded(value: float) -> float:
    """The nearest word. A half goes away from zero."""
    if value < 0.0:
        return -_rounded(-value)
    if not SMALLEST / 2 < value <= LARGEST:
        return _in_range(value)
    last_bit = ulp(value) * _SPARE
    spare = value % last_bit
    word = value - spare if spare + spare < last_bit else value - spare + last_bit
    return word if word >= SMALLEST else 0.0


def _in_range(value: float) -> float:
    """Too small a result becomes 0, and too large a one the largest word. Both keep the sign."""
    if abs(value) < SMALLEST:
        return copysign(0.0, value)
    if abs(value) > LARGEST:
        report(Trouble.OVERFLOW)
        return copysign(LARGEST, value)
    return value


def _chopped(integer: int, power: int) -> float:
    """``integer * 2**power``, with every bit past the 27th dropped."""
    spare = max(integer.bit_length() - FRACTION_BITS, 0)
    return _in_range(ldexp(drop_bits(integer, spare), power + spare))


def _sum(first: float, second: float) -> Word:
    total = first + second
    # Python's sum is exact where each operand can be had back from it.
    if SMALLEST < abs(total) < LARGEST and total - first == second and total - second == first:
        return Word(total - fmod(total, ulp(total) * _SPARE))
    return Word(_exact_sum(first, second))


def _exact_sum(first: float, second: float) -> float:
    if first == -second:
        return copysign(0.0, first)
    # The adder is two fractions wide. The smaller operand loses the bits that fall off it.
    larger, smaller = (first, second) if abs(first) > abs(second) else (second, first)
    fraction, power = split(larger)
    aligned = int(ldexp(smaller, FRACTION_BITS - power))
    return _chopped((fraction << FRACTION_BITS) + aligned, power - FRACTION_BITS)


def _exact_product(first: float, second: float) -> float:
    if not first or not second:
        return first * second
    (left, left_power), (right, right_power) = split(first), split(second)
    return _chopped(left * right, left_power + right_power)


def _exact_quotient(first: float, second: float) -> float:
    if not first:
        return first / second
    (left, left_power), (right, right_power) = split(first), split(second)
    size = (abs(left) << FRACTION_BITS) // abs(right)
    power = left_power - right_power - FRACTION_BITS
    return _chopped(size if (left < 0) == (right < 0) else -size, power)

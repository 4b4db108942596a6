"""Test the port's support library on rare DO loop counts, 7040 truncation and very long decks.

The expected values are worked out from our own rules, in docs/arithmetic.md. That is weaker
evidence than a real compiler's output.
"""

import math
import operator
from collections.abc import Iterator
from fractions import Fraction
from itertools import product, repeat

from harness.decks.limits import MAX_CARDS
from pyport.machine import ARITHMETICS, Format, Machine

# A DO loop's count, and its passes in 1967. Under gfortran they are the count, or none.
_PASSES = {-32770: 2, -32767: 32767, 0: 1, 32767: 32767, 32768: 1, 32770: 2, 99999: 1695}
# Words whose results lie on or beside another word, where a short cut in the code could fail.
# The last two fractions have a product one short of a word, which Python rounds up to that word.
_FRACTIONS = [2**26, -(2**26), 2**26 + 1, 3 * 2**25, 2**27 - 1, 3 - 2**27, 2**27 - 5, 80530637]
_POWERS = [-56, -54, -53, -40, -27, -26, 0, 1]


def broken_rules() -> Iterator[str]:
    """Yield a message for each DO loop or 7040 operation that ``pyport.machine`` gets wrong."""
    for name in ARITHMETICS:
        for count, in_1967 in _PASSES.items():
            passes = in_1967 if name == "7040" else max(count, 0)
            if list(Machine([], name).do(1, count)) != list(range(1, passes + 1)):
                yield f"{name}: DO I=1,{count} should make {passes:,} passes"
    yield from _wrongly_chopped()


def _wrongly_chopped() -> Iterator[str]:
    """Yield a message for each 7040 sum, product or quotient that is not truncated to 27 bits."""
    real = Machine([]).real
    words = [math.ldexp(fraction, power) for fraction in _FRACTIONS for power in _POWERS]
    for first, second in product(words, repeat=2):
        # The adder keeps 54 bits, counted from the top of the larger operand.
        _, top = math.frexp(max(abs(first), abs(second)))
        left, right = Fraction(first), Fraction(second)
        exact = {
            operator.add: _chopped(left, top - 54) + _chopped(right, top - 54),
            operator.mul: left * right,
            operator.truediv: left / right,
        }
        for operation, result in exact.items():
            if operation(real(first), real(second)) != _to_27_bits(result):
                yield f"7040: {operation.__name__}({first!r}, {second!r}) is not chopped to 27 bits"


def _chopped(value: Fraction, last_bit: int) -> Fraction:
    """Truncate ``value`` towards zero, to a multiple of ``2**last_bit``."""
    unit = Fraction(2) ** last_bit
    return math.trunc(value / unit) * unit


def _to_27_bits(value: Fraction) -> Fraction:
    power = value.numerator.bit_length() - value.denominator.bit_length()
    return _chopped(value, power - 27 + (abs(value) >= Fraction(2) ** power))


def long_deck_failures() -> Iterator[str]:
    """Yield a message for each arithmetic mode that fails to read and print a maximum-size deck."""
    layout = Format("I2")

    def echo(machine: Machine) -> None:
        while True:
            machine.write(layout, *machine.read(layout))

    for name in ARITHMETICS:
        if Machine(repeat(" 7", MAX_CARDS), name).execute(echo) != " 7\n" * MAX_CARDS:
            yield f"{name}: a deck of {MAX_CARDS:,} cards should be read and printed whole"

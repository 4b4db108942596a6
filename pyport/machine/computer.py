"""The machine that a ported program is handed."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from pyport.machine.format import Format
from pyport.machine.ieee import Double, Single
from pyport.machine.printer import gfortran_field, period_field
from pyport.machine.reader import read_field, whole_number
from pyport.machine.real import Real
from pyport.machine.word import UNSET, Word

COUNT_MODULUS = 2**15  # An index register held 15 bits.


@dataclass(frozen=True)
class Arithmetic:
    """A kind of number, with the habits of IBM's compiler (``period``) or of gfortran."""

    number: type[Real]
    period: bool


ARITHMETICS = {
    "single": Arithmetic(Single, period=False),
    "double": Arithmetic(Double, period=False),
    "7040": Arithmetic(Word, period=True),
}


def last_pass(first: int, last: int, period: bool) -> int:
    """The last index of ``DO I=first,last``. Under gfortran it may be less than the first.

    IBM's compiler keeps only the last 15 bits of ``last``, without its sign. It tests at the
    foot of the loop, so that it always makes one pass.
    """
    return max(first, abs(last) % COUNT_MODULUS) if period else last


class EndOfCardsError(Exception):
    """A READ found no card. This is how every one of the programs ends."""


class Machine:
    """A computer with a deck in its card reader, good for one run of a ported program.

    It checks nothing and warns of nothing, as the 7040 did not. ``harness.run`` does both.

    Args:
        cards: One string for each card, with each value in its columns.
        arithmetic: ``7040`` for the words and habits of 1967; ``single`` or ``double`` for
            today's, with gfortran's habits.

    >>> def add_two(machine):
    ...     while True:
    ...         a, b = machine.read(Format("2F5.1"))
    ...         machine.write(Format("5H SUM ,F5.1"), a + b)
    >>> Machine(["  1.5   25"]).execute(add_two)
    ' SUM   4.0\\n'
    """

    def __init__(self, cards: Iterable[str], arithmetic: str = "7040") -> None:
        if arithmetic not in ARITHMETICS:
            raise ValueError(f"the arithmetic is one of {list(ARITHMETICS)}, not {arithmetic!r}")
        self._cards = iter(cards)
        self._number = ARITHMETICS[arithmetic].number
        self._period = ARITHMETICS[arithmetic].period
        self._edit = period_field if self._period else gfortran_field
        self._lines: list[str] = []
        self.zero = self.real(0.0)
        # What a variable holds before the program sets it.
        self.unset = UNSET if self._period else self.zero

    def execute(self, program: "Callable[[Machine], None]") -> str:
        """Run ``program`` until the cards end. Returns the listing, with carriage control."""
        with suppress(EndOfCardsError):
            program(self)
        # Paper shows no trailing blanks, and neither do the recordings.
        lines = map(str.rstrip, self._lines) if self._period else self._lines
        return "\n".join([*lines, ""])

    def real(self, constant: float) -> float:
        """The machine's nearest number to ``constant``. Its operators round as the machine does."""
        return self._number.nearest(constant)

    def sqrt(self, value: float) -> float:
        """FORTRAN's SQRT."""
        return self._number.nearest(value).sqrt()

    def quotient(self, first: float, second: float, third: float, *, over: float) -> float:
        """``A*B*C/D`` without brackets. IBM's compiler alternates multiplying and dividing."""
        if self._period:
            return first * second / over * third
        return first * second * third / over

    def dimension(self, size: int) -> list[float]:
        """An array indexed from 1 to ``size``."""
        return [self.unset] * (size + 1)

    def do(self, first: int, last: int) -> Iterable[int]:
        """The values that a DO loop gives its index."""
        return range(first, last_pass(first, last, self._period) + 1)

    def read(self, layout: Format) -> list[Any]:
        """The values on the next card. Where there is none, the program ends."""
        card = next(self._cards, None)
        if card is None:
            raise EndOfCardsError
        return [
            whole_number(read_field(card, field, self._period), self._period)
            if field.decimals is None
            else self.real(float(read_field(card, field, self._period)))
            for field in layout.fields
        ]

    def write(self, layout: Format, *values: float) -> None:
        """Print ``values`` in the fields of ``layout``."""
        numbers = tuple(map(self._edit, values, layout.fields))
        self._lines += (layout.template % numbers).split("\n")

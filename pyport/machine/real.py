"""A FORTRAN REAL: a float whose operators round as some machine does."""

from collections.abc import Callable
from contextvars import ContextVar
from enum import Enum, auto
from typing import Self


class Trouble(Enum):
    """An operation with no proper answer. The machine gives one all the same, and goes on."""

    DIVISION_BY_ZERO = auto()
    NEGATIVE_BASE = auto()
    NEGATIVE_ROOT = auto()
    OVERFLOW = auto()


# Whoever runs a program may listen here; the program itself never hears of it.
trouble_listener: ContextVar[Callable[[Trouble], None]] = ContextVar(
    "trouble_listener", default=lambda trouble: None
)


def report(trouble: Trouble) -> None:
    trouble_listener.get()(trouble)


class Real(float):
    """What every kind of number has. Each kind adds its own operators.

    A plain float beside an operator is a constant, and is rounded to the machine's first.
    Inside an operator, ``self.real`` is the same value as a plain float.
    """

    __slots__ = ()

    @classmethod
    def nearest(cls, value: float) -> Self:
        """The machine's number for a constant or an input."""
        raise NotImplementedError

    def sqrt(self) -> Self:
        raise NotImplementedError

    def multiplied_out(self, exponent: int) -> float:
        """``X**N`` for a whole N, as both compilers do it: X**8 is three squarings."""
        if exponent == 1:
            return self
        root = self.multiplied_out(exponent // 2) if exponent > 3 else self
        return root * root * self if exponent % 2 else root * root

    def __neg__(self) -> Self:
        return type(self)(-self.real)

"""IEEE arithmetic: single precision as gfortran computes it, and double."""

import math
from ctypes import c_float
from typing import Self

from pyport.machine.real import Real, Trouble, report


class Double(Real):
    """Python's floats, but with IEEE's infinities and NaNs where Python would raise."""

    __slots__ = ()

    @classmethod
    def nearest(cls, value: float) -> Self:
        return cls(value)

    def _operand(self, other: float) -> float:
        return other.real if type(other) is type(self) else self.nearest(other).real

    def _result(self, value: float, other: float) -> Self:
        result = self.nearest(value)
        if math.isinf(result) and math.isfinite(self) and math.isfinite(other):
            report(Trouble.OVERFLOW)
        return result

    def __add__(self, other: float) -> Self:
        return self._result(self.real + self._operand(other), other)

    def __sub__(self, other: float) -> Self:
        return self._result(self.real - self._operand(other), other)

    def __mul__(self, other: float) -> Self:
        return self._result(self.real * self._operand(other), other)

    def __truediv__(self, other: float) -> Self:
        divisor = self._operand(other)
        if divisor == 0.0:
            report(Trouble.DIVISION_BY_ZERO)
            return self.nearest(self.real * math.copysign(math.inf, divisor))
        return self._result(self.real / divisor, divisor)

    def __rsub__(self, other: float) -> Self:
        return self.nearest(other) - self

    def __rtruediv__(self, other: float) -> Self:
        return self.nearest(other) / self

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: float) -> float:  # type: ignore[override]
        if isinstance(exponent, int) and exponent >= 1:
            return self.multiplied_out(exponent)
        if -math.inf < self < 0.0:
            report(Trouble.NEGATIVE_BASE)
            return self.nearest(math.nan)
        return self._result(self._power(self._operand(exponent)), exponent)

    def _power(self, exponent: float) -> float:
        try:
            return math.pow(self, exponent)
        except (OverflowError, ValueError):
            return math.inf

    def sqrt(self) -> Self:
        if self < 0.0:
            report(Trouble.NEGATIVE_ROOT)
            return self.nearest(math.nan)
        return self.nearest(math.sqrt(self))


class Single(Double):
    """A double has over twice the bits, so rounding its + - * / and root once more is exact."""

    __slots__ = ()

    @classmethod
    def nearest(cls, value: float) -> Self:
        return cls(c_float(value).value)

    def _power(self, exponent: float) -> float:
        import numpy

        # Scalars call the C library's powf, as gfortran does. Arrays use other code.
        with numpy.errstate(all="ignore"):
            return float(numpy.float32(self) ** numpy.float32(exponent))

"""Fit lines through the origin, and compare two slopes by a t-test, as Fry (1960) did."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class LineSums:
    """The sums (of x*x, x*y and y*y) for a least-squares fit of the line y = b x."""

    count: int
    xx: float
    xy: float
    yy: float

    @classmethod
    def through(cls, x: Sequence[float], y: Sequence[float]) -> Self:
        return cls(
            len(x),
            math.fsum(each * each for each in x),
            math.fsum(a * b for a, b in zip(x, y, strict=True)),
            math.fsum(each * each for each in y),
        )

    @property
    def slope(self) -> float:
        return self.xy / self.xx

    @property
    def residual(self) -> float:
        """Compute the residual sum of squares, taking mere rounding error as zero."""
        left = self.yy - self.xy**2 / self.xx
        return left if left > 1e-14 * self.yy else 0.0

    @property
    def standard_error(self) -> float:
        return math.sqrt(self.residual / (self.count - 1) / self.xx)


def t_between(first: LineSums, second: LineSums) -> tuple[float, int]:
    """Compute the pooled t statistic comparing two lines' slopes, and its degrees of freedom."""
    freedom = first.count + second.count - 2
    variance = (first.residual + second.residual) / freedom * (1 / first.xx + 1 / second.xx)
    return (first.slope - second.slope) / math.sqrt(variance), freedom

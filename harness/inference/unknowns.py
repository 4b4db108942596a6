"""Define an input that ``infer`` is to find, and the range in which it searches."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Span:
    """The range of values that is searched for one input.

    The search varies log(abs(value - ``origin``)). The formulas are nearly products of powers of
    terms such as Q, 1 + R and 1 - P1F, so their logarithms are nearly linear on that scale.
    """

    low: float
    high: float
    origin: float = 0.0

    def to_log(self, value: float) -> float:
        return math.log(abs(value - self.origin))

    def from_log(self, log: float) -> float:
        return self.origin + math.copysign(math.exp(log), self.low - self.origin)


_SPANS_BY_GROUP = {
    "Q": Span(0.001, 10_000),
    "BOD BODR": Span(1, 20_000),
    "BODE": Span(0.01, 5_000),
    "R R1 R2": Span(0, 20, origin=-1),
    "D D1 D2": Span(0.5, 100),
    "T": Span(0.5, 60),
    "P1F P2F": Span(0, 0.99, origin=1),
    "P2 P3": Span(0, 99.9, origin=100),
    "DP2F": Span(0.0001, 0.5),
    "DP2 DP3": Span(-99, 99, origin=-200),
    "DBODE": Span(-200, 200, origin=-400),
    "N1 N2 NBODE": Span(1, 49),
    "NP2F": Span(1, 100),
    "EXPONENT": Span(0, 2, origin=-1),
}
SPANS = {name: span for names, span in _SPANS_BY_GROUP.items() for name in names.split()}


@dataclass(frozen=True)
class Unknown:
    """One value for ``infer`` to find within ``span``, shared by all the inputs in ``variables``.

    ``data_set`` is the data set whose inputs take the value, counted from 1; None means all.
    """

    name: str
    variables: tuple[str, ...]
    start: float
    span: Span
    is_count: bool = False
    data_set: int | None = None

    @property
    def factor(self) -> str:
        """Format this input as a factor in a product, such as ``Q`` or ``(1 - P1F)``."""
        origin = self.span.origin
        if not origin:
            return self.name
        return f"({abs(origin):g} {'+' if origin < 0 else '-'} {self.name})"

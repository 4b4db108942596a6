"""The result classes of ``fit``, which fits a rate constant to data, and their text report."""

from dataclasses import dataclass

from harness.design.reports.text import with_warnings
from harness.display import Displayed, html_listing
from harness.layout import columns, paragraph


@dataclass(frozen=True)
class Estimate:
    """A slope fitted through the origin to ``count`` rows, with its confidence interval if any."""

    value: float
    low: float | None
    high: float | None
    count: int

    def __str__(self) -> str:
        interval = "" if self.low is None else f" ({self.low:.3f} to {self.high:.3f})"
        return f"{self.value:.3f}{interval}"


@dataclass(frozen=True)
class AtLoad:
    """The rate constant fitted to the measurements at one hydraulic load and one filter depth.

    ``load`` is in mgd an acre, and ``depth`` in ft. ``slope`` is that of the BOD removed against
    the BOD applied, where the measurements give those.
    """

    load: float
    depth: float
    k: Estimate
    slope: Estimate | None


@dataclass(frozen=True)
class SlopeTest:
    """A two-sided t-test of equal BOD removal slopes at two hydraulic ``loads`` (mgd/acre)."""

    loads: tuple[float, float]
    t: float
    degrees_of_freedom: int
    p: float


@dataclass(frozen=True, kw_only=True, repr=False)
class Fit(Displayed):
    """A rate constant K fitted to a filter's measurements. Attributes match ``fit``'s JSON keys.

    Attributes:
        units: Those of the load and the depth that K is for: mgd an acre (mgad), and ft.
        confidence: The level of every interval, as a fraction.
        k: Schulze's K, to base 10, over all the rows: its ``value``, the ``low`` and ``high``
            ends of its interval, and the ``count`` of rows.
        loads: For each hydraulic ``load`` and ``depth``, its own ``k``, and the ``slope`` of the
            BOD removed against the BOD applied. Both are given as ``k`` is.
        comparisons: For each pair of ``loads``, a test of whether their slopes differ: ``t``,
            ``degrees_of_freedom`` and ``p``.
        left_out: How many rows were totals or averages, or had missing values.
        read: A few lines that say how the file was read, and name those rows.
        warnings: What to check.

    >>> from harness.design import fit
    >>> found = fit("fry1960-daily")
    >>> [(each.load, round(each.slope.value, 3)) for each in found.loads]
    [(30.8, 0.783), (60.0, 0.706)]
    """

    units: dict[str, str]
    confidence: float
    k: Estimate
    loads: list[AtLoad]
    comparisons: list[SlopeTest]
    left_out: int
    read: list[str]
    warnings: list[str]

    def __str__(self) -> str:
        blocks = [
            paragraph(
                f"K = {self.k}, from {self.k.count} rows, where 10^(-K D / q^(2/3)) of the "
                "BOD is left, in ft and mgd an acre (mgad). "
                f"Brackets hold {self.confidence:.0%} intervals."
            )
        ]
        if self.loads:
            rows = [["mgad", "ft", "rows", "removal slope", "K"]]
            rows += [
                [
                    f"{it.load:.4g}",
                    f"{it.depth:.3g}",
                    str(it.k.count),
                    str(it.slope or "-"),
                    str(it.k),
                ]
                for it in self.loads
            ]
            blocks.append(columns(rows, left=0))
        if self.comparisons:
            rows = [["slopes at", "t", "degrees of freedom", "p", "at the 5% level"]]
            for it in self.comparisons:
                loads = "{:.4g} and {:.4g}".format(*it.loads)
                verdict = "differ" if it.p < 0.05 else "may be equal"
                rows.append(
                    [loads, f"{it.t:.3f}", str(it.degrees_of_freedom), f"{it.p:.4f}", verdict]
                )
            blocks.append(columns(rows))
        return "\n\n".join(blocks)

    def _summary(self) -> str:
        return f"K = {self.k}, from {self.k.count} rows"

    def _repr_html_(self) -> str:
        return html_listing(with_warnings(str(self), self.warnings))

"""A fit as text."""

from harness.design.fitting.results import Estimate, Fit
from harness.layout import columns, paragraph


def _shown(estimate: Estimate | None) -> str:
    if estimate is None:
        return "-"
    interval = "" if estimate.low is None else f" ({estimate.low:.3f} to {estimate.high:.3f})"
    return f"{estimate.value:.3f}{interval}"


def fit_text(result: Fit) -> str:
    """The report of ``fit``."""
    blocks = [
        paragraph(
            f"K = {_shown(result.k)}, from {result.k.count} rows, where 10^(-K D / q^(2/3)) of the "
            "BOD is left, in ft and mgd an acre (mgad). "
            f"Brackets hold {result.confidence:.0%} intervals."
        )
    ]
    if result.loads:
        rows = [["mgad", "ft", "rows", "removal slope", "K"]]
        rows += [
            [f"{it.load:.4g}", f"{it.depth:.3g}", str(it.k.count), _shown(it.slope), _shown(it.k)]
            for it in result.loads
        ]
        blocks.append(columns(rows, left=0))
    if result.comparisons:
        rows = [["slopes at", "t", "degrees of freedom", "p", "at the 5% level"]]
        for it in result.comparisons:
            loads, verdict = (
                "{:.4g} and {:.4g}".format(*it.loads),
                "differ" if it.p < 0.05 else "may be equal",
            )
            rows.append([loads, f"{it.t:.3f}", str(it.degrees_of_freedom), f"{it.p:.4f}", verdict])
        blocks.append(columns(rows))
    return "\n\n".join(blocks)

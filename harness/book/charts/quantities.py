"""The quantities on the charts: their axes, their ranges, and how a caption words them."""

from collections.abc import Mapping

import numpy as np

from harness.book.charts.plot import Axis, Values
from harness.book.si import UNITS

M_PER_FT, M3_PER_MG = UNITS["ft"][0], UNITS["mgd"][0]
_M3_PER_1000_CU_FT = 1000 * M_PER_FT**3

VOLUME = Axis("Volume (1000 cu ft)", "Volume (1000 cubic feet)", "Volume (m³)", _M3_PER_1000_CU_FT)
TOTAL_VOLUME = Axis(
    "Total volume (1000 cu ft)",
    "Total volume (1000 cubic feet)",
    "Total volume (m³)",
    _M3_PER_1000_CU_FT,
    from_zero=False,
)
VOLUME_RATIO = Axis(
    "First-stage volume / second-stage volume", "First volume ÷ second volume", logarithmic=True
)
FACTOR = Axis("Factor on the volume", "Factor to multiply the volume by")
RECIRCULATION_FACTOR = Axis("F", "Factor F to divide the volume by")

AXES = {
    "efficiency": Axis("Efficiency (%)", "Efficiency (% of BOD removed)", from_zero=False),
    "flow": Axis("Flow (mgd)", "Flow (million US gallons a day)", "Flow (m³ a day)", M3_PER_MG),
    "bod": Axis("Influent BOD (mg/l)", "Strength of the sewage (BOD, mg/l)"),
    "depth": Axis("Depth (ft)", "Depth (feet)", "Depth (m)", M_PER_FT),
    "recirculation": Axis("Recirculation ratio", "Recirculation ratio R"),
    "temperature": Axis("Temperature (°C)", "Temperature (°C)"),
}


def steps(first: float, last: float, step: float) -> Values:
    """List round values from ``first`` to ``last``, so that a CSV file has a row for, say, 8 ft."""
    return np.linspace(first, last, round((last - first) / step) + 1).round(6)


# The thesis gives no ranges. Ours take in every value that Baker reads from a chart.
RANGES = {
    "efficiency": steps(30, 95, 1),
    "flow": steps(0.1, 10, 0.05),
    "bod": steps(25, 400, 5),
    "depth": steps(2, 20, 0.25),
    "recirculation": steps(0, 10, 0.1),
    "temperature": steps(4, 32, 0.5),
}


def feet(depth: float) -> str:
    return f"{depth:g} ft ({depth * M_PER_FT:.1f} m)"


def in_words(conditions: Mapping[str, float]) -> str:
    """Format a chart's fixed inputs for its caption, with SI values beside the US units.

    >>> in_words({"depth": 6, "recirculation": 0})
    'depth 6 ft (1.8 m), no recirculation'
    """
    return ", ".join(_one_in_words(name, value) for name, value in conditions.items())


def _one_in_words(name: str, value: float) -> str:
    return {
        "efficiency": f"efficiency {value:g}%",
        "flow": f"flow {value:g} mgd ({value * M3_PER_MG:,.0f} m³ a day)",
        "bod": f"BOD {value:g} mg/l",
        "depth": f"depth {feet(value)}",
        "recirculation": f"recirculation ratio {value:g}" if value else "no recirculation",
        "temperature": f"{value:g} °C",
    }[name]

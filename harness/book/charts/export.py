"""Export a chart as an SVG picture, and as CSV data."""

import csv
import io
from collections.abc import Iterator
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harness.book.charts import Chart
from harness.book.charts.plot import Axis, Plot, Values
from harness.book.charts.scales import Scale

# Okabe and Ito's colours, which stay apart for colour-blind readers; the dashes help in print.
_COLOURS = "#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"
_DASHES: Any = "-", "--", ":", "-.", (0, (2.5, 2.5)), (0, (4, 1, 1, 1, 1, 1))
_COLOUR_OF = {"nrc": _COLOURS[0], "eckenfelder": _COLOURS[1], "galler-gotaas": _COLOURS[2]}
_SI_COLOUR = "#59636e"
# It is laid over matplotlib's defaults, so that a user's own settings cannot move a label.
_STYLE: Any = [
    "default",
    {
        "font.size": 11,
        "xtick.labelsize": 10,
        "ytick.labelsize": 10,
        "legend.fontsize": 10,
        "legend.title_fontsize": 10,
        "axes.edgecolor": _SI_COLOUR,
        "axes.titley": 1.0,  # Saves matplotlib a slow search for room for a title.
        "svg.hashsalt": "baker1967",
    },
]
# In hundredths of an inch. Fixed margins are much quicker than matplotlib's layout engines.
_LEFT_MARGIN, _TOP_MARGIN, _FRAME_HEIGHT = 88, 52, 274
_KEY_TOP = _TOP_MARGIN + _FRAME_HEIGHT + 52
_RIGHT_MARGIN, _RIGHT_MARGIN_WITH_SI = 26, 84


def as_svg(chart: Chart) -> str:
    picture = io.StringIO()
    no_metadata = dict.fromkeys(("Date", "Creator", "Format", "Type"))
    with matplotlib.style.context(_STYLE):
        draw(chart.plot).savefig(picture, format="svg", metadata=no_metadata)
    return picture.getvalue()


def as_csv(chart: Chart) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["Curve", chart.plot.input.column, chart.plot.result.column])
    for curve in chart.plot.curves:
        for given, result in zip(curve.inputs, curve.results, strict=True):
            writer.writerow([curve.name, f"{given:.8g}", f"{result:.8g}"])
    return text.getvalue()


def draw(plot: Plot) -> Figure:
    """Draw a chart, with the thesis's units below and on the left, and SI on the other edges."""
    with matplotlib.style.context(_STYLE):
        width, height = plot.size
        figure = Figure(figsize=(width / 100, height / 100))
        right_margin = _RIGHT_MARGIN_WITH_SI if plot.up.si_label else _RIGHT_MARGIN
        left, right = _LEFT_MARGIN / width, 1 - right_margin / width
        bottom = 1 - (_TOP_MARGIN + _FRAME_HEIGHT) / height
        axes = figure.add_axes((left, bottom, right - left, _FRAME_HEIGHT / height))

        points = [plot.across_and_up(curve) for curve in plot.curves]
        _draw_scale(axes, "x", plot.across, np.concatenate([across for across, _ in points]))
        _draw_scale(axes, "y", plot.up, np.concatenate([up for _, up in points]))
        axes.grid(color="#cccccc", linewidth=0.6)
        for curve, (across, up), style in zip(plot.curves, points, _styles(plot), strict=True):
            axes.plot(across, up, label=curve.label, linewidth=1.8, **style)
            if curve.dots:
                dots = list(curve.dots)
                axes.plot(across[dots], up[dots], "o", color=style["color"], zorder=3)
        if plot.has_key:
            # The key goes under the frame, where it can hide no curve.
            figure.legend(
                loc="upper center",
                bbox_to_anchor=(0.5, 1 - _KEY_TOP / height),
                borderaxespad=0,
                title=plot.key_title,
                ncols=3 if len(plot.curves) == 6 else 2,
                handlelength=2.8,
                columnspacing=1.2,
                frameon=False,
            )
    return figure


def _styles(plot: Plot) -> Iterator[dict[str, Any]]:
    """Yield each curve's line style: the colour of its design formula, if any, and its dashes."""
    for position, curve in enumerate(plot.curves):
        colour = _COLOUR_OF[curve.formula] if curve.formula else _COLOURS[position]
        yield {"color": colour, "linestyle": _DASHES[position]}


def _draw_scale(axes: Axes, direction: str, quantity: Axis, values: Values) -> None:
    axis = axes.xaxis if direction == "x" else axes.yaxis
    scale = Scale.around(values, quantity)
    if scale.logarithmic:
        axes.set(**{f"{direction}scale": "log"})
    axes.set(**{f"{direction}lim": (scale.low, scale.high), f"{direction}label": quantity.label})
    ticks = scale.ticks()
    axis.set_ticks(ticks, _labels(ticks))
    axis.set_ticks([], minor=True)
    axis.set_tick_params(pad=5)
    if scale.logarithmic:
        _draw_fine_rules(axes, direction, scale)
    if quantity.si_label:
        _draw_si_scale(axes, direction, quantity, scale)


def _draw_fine_rules(axes: Axes, direction: str, scale: Scale) -> None:
    style: dict[str, Any] = {"color": "#e8e8e8", "linewidth": 0.5, "zorder": 0}
    if direction == "x":
        axes.vlines(scale.fine_rules(), 0, 1, transform=axes.get_xaxis_transform(), **style)
    else:
        axes.hlines(scale.fine_rules(), 0, 1, transform=axes.get_yaxis_transform(), **style)


def _draw_si_scale(axes: Axes, direction: str, quantity: Axis, scale: Scale) -> None:
    """Add an SI scale opposite an axis. It uses minor ticks, since a twin axis draws slowly."""
    title: dict[str, Any]
    if direction == "x":
        axis: Any = axes.xaxis
        sides = {"bottom": False, "labelbottom": False, "top": True, "labeltop": True}
        title = {"xy": (0.5, 1), "xytext": (0, 28)}
    else:
        axis = axes.yaxis
        sides = {"left": False, "labelleft": False, "right": True, "labelright": True}
        title = {"xy": (1, 0.5), "xytext": (52, 0), "rotation": 90}
    ticks = scale.ticks(quantity.si_per_unit)
    axis.set_tick_params(which="minor", length=3.5, colors=_SI_COLOUR, **sides)
    axis.remove_overlapping_locs = False
    axis.set_ticks([tick / quantity.si_per_unit for tick in ticks], _labels(ticks), minor=True)
    axes.annotate(
        quantity.si_label,
        xycoords="axes fraction",
        textcoords="offset points",
        ha="center",
        va="center",
        color=_SI_COLOUR,
        **title,
    )


def _labels(ticks: list[float]) -> list[str]:
    return [f"{tick:,.10g}" for tick in ticks]

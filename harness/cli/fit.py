"""Fit Schulze's rate constant K to measurements, as Fry (1960) did.

Each row needs a hydraulic load, a depth, and either an efficiency, or the BOD
applied with the BOD removed or the effluent. With recirculation, give the load
and the BOD of the mixed flow. FILE may name one of Fry's own data sets:
fry1960-daily, fry1960-single-pass or fry1960-recirculation.
"""

import argparse
import os
from dataclasses import asdict

import golden
from harness.cli.common import add_json, print_json, warn
from harness.cli.filters import read_flag
from harness.cli.spreadsheets import add_file, open_table
from harness.design.fitting import ALIASES, CONFIDENCE, KINDS, Estimate, Fit, fit, measurements
from harness.files.output import refuse_to_overwrite
from harness.layout import columns, paragraph

EXAMPLES = """
  baker1967 fit fry1960-daily --plot fit.png
  baker1967 fit fry1960-recirculation --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("--depth", metavar="VALUE", help="for rows that give none, as in '5 ft'")
    parser.add_argument(
        "--plot", nargs="?", const="fit.png", metavar="OUT", help="a .png, .svg or .pdf to draw"
    )
    add_json(parser)


def main(options: argparse.Namespace) -> int:
    example = golden.ROOT / "measurements" / f"{options.file}.csv"
    if not os.path.exists(options.file) and example in example.parent.glob("fry*.csv"):
        options.file = str(example)
    depth = read_flag("depth", options.depth)[0][0] if options.depth else None
    table = open_table(options, KINDS, ALIASES)
    found = measurements(table, depth)
    result = fit(found)
    if "recirculation" in table.columns:
        result.warnings.append(
            "the recirculation is not used: each load and BOD must already be the mixed flow's"
        )
    if options.plot:
        from harness.design.fit_plot import plot

        refuse_to_overwrite(options.file, options.plot)
        plot(found, result, options.plot)
    if options.json:
        print_json(
            {"units": {"load": "mgad", "depth": "ft"}, "confidence": CONFIDENCE} | asdict(result)
        )
    else:
        print(_text(result))
    for each in result.warnings:
        warn(each)
    return 0


def _shown(estimate: Estimate | None) -> str:
    if estimate is None:
        return "-"
    interval = "" if estimate.low is None else f" ({estimate.low:.3f} to {estimate.high:.3f})"
    return f"{estimate.value:.3f}{interval}"


def _text(result: Fit) -> str:
    blocks = [
        paragraph(
            f"K = {_shown(result.k)}, from {result.k.count} rows, where 10^(-K D / q^(2/3)) of the "
            f"BOD is left, in ft and mgd an acre (mgad). Brackets hold {CONFIDENCE:.0%} intervals."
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

"""Size one or two filter stages, by one formula or by Baker's three side by side.

These are historical empirical formulas, not a basis for building a plant today.
Say what the filter must reach (--effluent or --efficiency), or the loading that
it may take (--organic-loading, --hydraulic-loading). A flow or a length needs
its unit. Two values, as in --depth "4 ft,8 ft", set the stages apart.
"""

import argparse

from harness.cli import filters
from harness.design import design
from harness.design.quantities.inputs import DESIGN_INPUTS

EXAMPLES = """
  baker1967 design --flow "1 mgd" --bod 140 --effluent 15 --recirculation 1 \\
      --depth "6 ft" --stages 2
  baker1967 design --flow "5 mgd" --bod 140 --depth "6 ft" \\
      --organic-loading "40 lb/d/1000 cu ft"
  baker1967 design --formula nrc --flow "3 mgd" --bod 175 --efficiency 75% \\
      --recirculation 2 --depth "6 ft" --filters 2 --criteria army"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    words = ("split", "temperature-by", "criteria", "units")
    filters.add_inputs(parser, (*DESIGN_INPUTS, "peak-flow"), words)


def main(options: argparse.Namespace) -> int:
    return filters.answer(options, design)

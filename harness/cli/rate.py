"""Work out a given filter's loadings, and predict what it removes.

These are historical empirical formulas, not a basis for building a plant today.
Give any two of the volume, the depth, and the area or diameter, with their
units. With less, you get what the inputs allow. Two values, as in
--volume "500 m3,1200 m3", are two stages.
"""

import argparse

from harness.cli import filters
from harness.design import rate
from harness.design.quantities.inputs import RATE_INPUTS

EXAMPLES = """
  baker1967 rate --formula nrc --flow "2000 m3/d" --bod 150 --volume "1500 m3"
  baker1967 rate --flow "1.2 mgd" --recirculation "0.8 mgd" --diameter "80 ft"
  baker1967 rate --formula all --flow "600 m3/d" --bod 150 --area "150 m2" \\
      --depth "2 m" --recirculation 2 --k schulze=0.3"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    filters.add_inputs(parser, RATE_INPUTS, ("temperature-by", "units"))


def main(options: argparse.Namespace) -> int:
    return filters.answer(options, rate)

"""Size one or two stages, by one formula or by Baker's three side by side.

These are historical empirical formulas, not a basis for building a plant today.
A flow or a length needs its unit. Two values, as in --depth "4 ft,8 ft", set
the stages apart. Two stages are split for the least total volume.
"""

import argparse
from dataclasses import replace

from harness.cli import filters
from harness.cli.common import add_json, print_json, warn
from harness.design import criteria, report, sizing
from harness.design.designing import design
from harness.design.inputs import DESIGN_INPUTS, comma_doubts, make_case
from harness.errors import InputError
from pyport.formulas.nrc import FIRST_STAGE_WITHOUT_CLARIFIER

EXAMPLES = """
  baker1967 design --flow "1 mgd" --bod 140 --effluent 15 --recirculation 1 \\
      --depth "6 ft" --stages 2
  baker1967 design --formula nrc --flow "3 mgd" --bod 175 --efficiency 75% \\
      --recirculation 2 --depth "6 ft" --filters 2 --criteria army"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    filters.add_inputs(parser, (*DESIGN_INPUTS, "peak-flow"))
    parser.add_argument("--criteria", choices=["army"], help="add the Army manual's other sizes")
    parser.add_argument("--units", type=str.lower, choices=("us", "si"), help="default: the flow's")
    add_json(parser)


def main(options: argparse.Namespace) -> int:
    given = filters.read_flags(options, (*DESIGN_INPUTS, "peak-flow"))
    if options.no_intermediate_clarifier:
        options.formula = options.formula or "nrc"
        if options.formula.lower() != "nrc" or "first-stage" in given:
            raise InputError("--no-intermediate-clarifier is NRC's rule, and fixes the first stage")
        given["first-stage"] = (FIRST_STAGE_WITHOUT_CLARIFIER,), ""
    case, assumed = sizing.complete(make_case(given))
    assumed += comma_doubts(options.recirculation, given)
    if options.no_intermediate_clarifier:
        assumed.append("the first stage's 50% is a custom; its volume is NRC's for a settled 50%")
    peak_flow = given["peak-flow"][0][0] if "peak-flow" in given else None
    if peak_flow and peak_flow < (case.flow or 0):
        raise InputError("--peak-flow is below --flow")
    army = criteria.army_plant(case, peak_flow) if options.criteria else None
    designs, left_out, unused = filters.by_each_formula(
        options, lambda name, constants: design(name, replace(case, constants=constants))
    )
    warnings = [*assumed, *unused, *filters.formula_warnings(designs, left_out)]
    if options.json:
        entries = [report.design_json(each, army is not None) for each in designs]
        found = filters.one_or_all(options, "designs", entries, left_out)
        found |= {"standards": {"oklahoma": criteria.OKLAHOMA, "army": criteria.ARMY}}
        print_json(
            found | ({"army": report.army_json(army)} if army else {}) | {"warnings": warnings}
        )
    else:
        print(report.design_text(designs, case, options.units or case.system, army))
    for each in warnings:
        warn(each)
    return 0

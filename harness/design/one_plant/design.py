"""The public function ``design``: size a filter."""

from dataclasses import replace
from functools import partial
from typing import Any, Literal, overload

from harness.design.one_plant.formula_choice import by_each_formula, mark_doubts
from harness.design.quantities.arguments import (
    ArgumentError,
    Constant,
    StageValues,
    Value,
    read_argument,
    read_arguments,
    read_words,
)
from harness.design.quantities.case import Case, make_case
from harness.design.quantities.inputs import DESIGN_INPUTS, LOADINGS
from harness.design.quantities.remarks import messages
from harness.design.quantities.units import in_both_systems
from harness.design.reports import standards
from harness.design.reports.figures import number, plant_fields, rating_fields
from harness.design.reports.results import Design, Designs
from harness.design.reports.standards import ArmyPlant
from harness.design.solving import required_size
from harness.design.solving.methods import BAKERS_THREE, names_one
from harness.design.solving.real_plants import outside, unreal_inputs
from harness.errors import InputError
from pyport.formulas.nrc import FIRST_STAGE_WITHOUT_CLARIFIER

NO_CLARIFIER = (
    "NRC's formula does not apply to a first stage with no clarifier after it: its 50% is a custom"
)
_ARMY_WANTS_CLARIFIER = (
    "the Army manual does not accept this plant: it always requires a settling tank between "
    "two stages (paragraph 12-2b)"
)


@overload
def design(formula: Literal["all"] | None = None, **inputs: Any) -> Designs: ...
@overload
def design(formula: str, **inputs: Any) -> Design: ...
def design(  # type: ignore[misc]  # The overloads only say which result a formula gives.
    formula: str | None = None,
    *,
    flow: Value | None = None,
    bod: Value | None = None,
    primary_removal: Value | None = None,
    effluent: Value | None = None,
    efficiency: Value | None = None,
    organic_loading: StageValues | None = None,
    hydraulic_loading: StageValues | None = None,
    hydraulic_loading_with_recirculation: StageValues | None = None,
    depth: StageValues | None = None,
    recirculation: StageValues | None = None,
    recirculation_in_loading: bool = False,
    temperature: Value | None = None,
    temperature_by: str | None = None,
    stages: Value | None = None,
    split: str | None = None,
    first_stage: Value | None = None,
    no_intermediate_clarifier: bool = False,
    filters: Value | None = None,
    criteria: str | None = None,
    peak_flow: Value | None = None,
    units: str | None = None,
    k: Constant | None = None,
    k_units: Constant | None = None,
    n: Constant | None = None,
    m: Constant | None = None,
    removable: Constant | None = None,
    saturation: Constant | None = None,
    k_depth: Constant | None = None,
    x: Constant | None = None,
) -> Design | Designs:
    """Size one or two stages of filters, to reach an effluent or to keep within a loading.

    A quantity is a text with its unit, such as ``"1 mgd"``, or a Pint quantity. A plain number
    serves where the unit is named below. A pair, such as ``depth=("4 ft", "8 ft")``, gives each
    of two stages its own value.

    Args:
        formula: A name that ``baker1967 formulas`` lists, or "all". Default: NRC, Eckenfelder
            and Galler-Gotaas.
        flow: The plant's flow, without recirculation.
        bod: The BOD entering the filters, in mg/l, or as a load such as "1200 lb/d".
        primary_removal: The fraction that settling removes. ``bod`` is then the raw BOD.
        effluent: The BOD to reach, in mg/l or as a load.
        efficiency: Or the fraction of the BOD that the filters must remove.
        organic_loading: Or the BOD load allowed on each unit of volume, such as "0.6 kg/m3/d".
        hydraulic_loading: The plant's flow allowed on each unit of area, such as "10 m3/m2/d".
            With both loadings, the larger filter is taken; with no depth, they set the depth.
        hydraulic_loading_with_recirculation: The same, counting the recirculated flow.
        depth: Of the media. Default: Baker's 6 ft, with a warning.
        recirculation: A ratio to the flow, a percentage or a flow. Default: 0.
        recirculation_in_loading: Count the recirculated flow in the hydraulic loading of the
            exponential formulas. Default: as each one's source does.
        temperature: Of the water, in deg C. Default: 20.
        temperature_by: Whether Howland's temperature correction is applied once to the "plant"
            (the default), or to each "stage".
        stages: 1 or 2. Default: 1, unless another argument is for two.
        split: How two stages share the work: "optimum" (the default, of least total volume),
            "equal-volume" or "equal-efficiency".
        first_stage: Or the first stage's efficiency, as a fraction.
        no_intermediate_clarifier: Take the first stage to remove 50%, as is the custom where
            NRC's formula does not apply for want of a clarifier between the stages.
        filters: The number of equal beds in each stage. Default: 1.
        criteria: "army" adds the Army manual's clarifier, ventilation and dosing tank.
        peak_flow: For that clarifier. Default: three times the flow.
        units: "us" or "si", for a printed report. The result holds both.
        k: A rate constant. With several formulas, this and each constant below is a mapping,
            such as ``k={"schulze": 0.3}``.
        k_units: The units of depth and of hydraulic loading that k is for, such as
            "m, L/s/m2". Default: those of the formula's source.
        n: The exponent of the hydraulic loading.
        m: The exponent of the depth.
        removable: The removable fraction of the BOD, for Velz and Stack.
        saturation: The load that saturates one foot, for Stack.
        k_depth: The depth at which k was measured, for Germain.
        x: Germain's exponent for the depth: .5 for rock, .3 for cross-flow plastic.

    Returns:
        A ``Design`` where one formula is named. Otherwise ``Designs``, which has one for each.

    Raises:
        InputError: An argument cannot be read, or no formula can size the filter.

    >>> done = design("nrc", flow="1 mgd", bod=140, effluent=15, recirculation=1, depth="6 ft",
    ...               stages=2)
    >>> round(done.total_volume_m3), round(done.stages[0].efficiency, 3)
    (999, 0.729)
    """
    arguments = dict(locals())
    given = read_arguments(arguments, (*DESIGN_INPUTS, "peak-flow"))
    choices = read_words(split=split, temperature_by=temperature_by, units=units, criteria=criteria)
    by_loading = any(name in given for name in LOADINGS)
    warnings = list(mark_doubts(arguments, given))
    if no_intermediate_clarifier:
        formula = formula or "nrc"
        if formula.lower() != "nrc" or "first-stage" in given or split:
            raise ArgumentError(
                "no-intermediate-clarifier",
                "it is for NRC only, and cannot go with first-stage or split",
            )
        if by_loading:
            given.setdefault("stages", read_argument("stages", 2))
            warnings.append(NO_CLARIFIER)
        else:
            given["first-stage"] = read_argument("first-stage", FIRST_STAGE_WITHOUT_CLARIFIER)
            warnings.append(f"{NO_CLARIFIER}, and its volume is NRC's for a settled 50%")
        if criteria:
            warnings.append(_ARMY_WANTS_CLARIFIER)
    case, assumed = required_size.ready_to_size(
        make_case(given, choices, not no_intermediate_clarifier)
    )
    case = replace(case, recirculation_in_loading=recirculation_in_loading)
    peak = number(given["peak-flow"].values[0]) if "peak-flow" in given else None
    if peak and peak < number(case.flow):
        raise ArgumentError("peak-flow", "it is below the flow, which is the average")
    army = _army_plant(case, peak) if criteria else None
    found = by_each_formula(formula, case, arguments, partial(_design, army=army))
    given_size = required_size.within_loading(case)
    unreal = unreal_inputs(given_size)
    if peak:
        unreal += outside("peak flow", [case.filled(peak / number(case.flow))], case.system)
    warnings = [*messages(unreal), *assumed, *warnings, *found.warnings]
    if not found.results and (names_one(formula) or not by_loading):
        raise found.failure()
    if names_one(formula):
        return replace(found.results[0], warnings=warnings)
    plant = plant_fields(given_size)
    if not by_loading:
        plant["stages"] = []
    return Designs(
        **plant, designs=found.results, left_out=found.left_out, army=army, warnings=warnings
    )


def _army_plant(case: Case, peak_flow: float | None) -> ArmyPlant:
    if case.unknown or case.bod is None:
        raise InputError("the Army's criteria need the flow and the BOD")
    flow, bod_is_raw = number(case.flow), case.raw_bod is not None
    bod = number(case.raw_bod if bod_is_raw else case.bod)
    return standards.army_plant(flow, peak_flow or 3 * flow, bod, bod_is_raw, case.stages)


def _design(name: str, case: Case, army: ArmyPlant | None) -> Design:
    sized, efficiencies = required_size.size(name, case)
    rating = rating_fields(name, sized, efficiencies, army is not None)
    least = excess = None
    if case.split not in (None, "optimum") and name in BAKERS_THREE:
        best, _ = required_size.size(name, replace(case, split="optimum", first_stage=None))
        least = sum(map(number, best.volume))
        excess = max(sum(map(number, sized.volume)) / least - 1, 0.0)
    return Design(
        **rating,
        sized_by="loading" if case.by_loading else "effluent",
        split=case.split,
        **in_both_systems("optimum_volume", least, "volume"),
        excess_over_optimum=excess,
        army=army,
    )

"""The public function ``rate``: compute a given filter's loadings, and predict its BOD removal."""

from dataclasses import replace
from typing import Any, Literal, overload

from harness.design.one_plant.design import NO_CLARIFIER
from harness.design.one_plant.formula_choice import by_each_formula, mark_doubts
from harness.design.quantities.arguments import (
    ArgumentError,
    Constant,
    StageValues,
    Value,
    read_arguments,
    read_words,
)
from harness.design.quantities.case import Case, dimensions, make_case
from harness.design.quantities.inputs import RATE_INPUTS
from harness.design.quantities.remarks import messages
from harness.design.reports.figures import number, plant_fields, rating_fields
from harness.design.reports.results import Rating, Ratings, Stage
from harness.design.solving import predicted_removal
from harness.design.solving.methods import names_one
from harness.design.solving.real_plants import unreal_inputs
from harness.errors import InputError


@overload
def rate(formula: Literal["all"] | None = None, **inputs: Any) -> Ratings: ...
@overload
def rate(formula: str, **inputs: Any) -> Rating: ...
def rate(  # type: ignore[misc]  # The overloads only say which result a formula gives.
    formula: str | None = None,
    *,
    flow: Value | None = None,
    bod: Value | None = None,
    primary_removal: Value | None = None,
    effluent: Value | None = None,
    volume: StageValues | None = None,
    area: StageValues | None = None,
    diameter: StageValues | None = None,
    hydraulic_loading: StageValues | None = None,
    hydraulic_loading_with_recirculation: StageValues | None = None,
    depth: StageValues | None = None,
    recirculation: StageValues | None = None,
    recirculation_in_loading: bool = False,
    temperature: Value | None = None,
    temperature_by: str | None = None,
    stages: Value | None = None,
    no_intermediate_clarifier: bool = False,
    filters: Value | None = None,
    units: str | None = None,
    k: Constant | None = None,
    k_units: Constant | None = None,
    n: Constant | None = None,
    m: Constant | None = None,
    removable: Constant | None = None,
    saturation: Constant | None = None,
    k_depth: Constant | None = None,
    x: Constant | None = None,
) -> Rating | Ratings:
    """Work out a given filter's loadings, and predict how much BOD it removes.

    Give any two of the volume, the depth, and the area or diameter. With less, the result has
    what the inputs allow. Quantities are written as for ``design``, and a pair gives each of two
    stages its own value.

    Args:
        formula: A name that ``baker1967 formulas`` lists, or "all". Default: NRC, Eckenfelder
            and Galler-Gotaas.
        flow: The plant's flow, without recirculation, such as "2000 m3/d".
        bod: The BOD entering the filters, in mg/l, or as a load such as "1200 lb/d".
        primary_removal: The fraction that settling removes. ``bod`` is then the raw BOD.
        effluent: The measured BOD leaving the plant, in mg/l or as a load. It gives the BOD of
            the last stage's recirculated flow, and changes no prediction.
        volume: Of all a stage's beds, such as "1500 m3".
        area: The plan area of all a stage's beds, such as "150 m2".
        diameter: Of each round bed, such as "80 ft".
        hydraulic_loading: In place of the area: the plant's flow on each unit of it.
        hydraulic_loading_with_recirculation: The same, counting the recirculated flow.
        stages: 1 or 2. Default: 1, unless a pair is given.
        depth, recirculation, recirculation_in_loading, temperature, temperature_by, filters,
            no_intermediate_clarifier, units: As in ``design``, but a depth has no default.
        k, k_units, n, m, removable, saturation, k_depth, x: The constants, as in ``design``.

    Returns:
        A ``Rating`` where one formula is named. Otherwise ``Ratings``, which has the loadings
        even where no formula can run.

    Raises:
        InputError: An argument cannot be read, the named formula cannot run, or the inputs
            give neither a loading nor a prediction.

    >>> rated = rate("nrc", flow="1 mgd", bod=140, diameter="80 ft", depth="6 ft")
    >>> round(rated.stages[0].organic_loading_lb_d_1000ft3, 1), round(rated.efficiency, 3)
    (38.7, 0.741)
    """
    arguments = dict(locals())
    given = read_arguments(arguments, RATE_INPUTS)
    choices = read_words(temperature_by=temperature_by, units=units)
    case = _with_area(make_case(given, choices, not no_intermediate_clarifier))
    case = replace(case, recirculation_in_loading=recirculation_in_loading, split=None)
    warnings = [*messages(unreal_inputs(case)), *mark_doubts(arguments, given)]
    if no_intermediate_clarifier:
        if case.stages == 1:
            raise ArgumentError("no-intermediate-clarifier", "it needs two stages")
        warnings.append(NO_CLARIFIER)
    sizes = [given[name] for name in ("volume", "area", "diameter") if name in given]
    if case.stages == 2 and sizes and all(len(each.values) == 1 for each in sizes):
        warnings.append("each of the two stages is taken to have the size given")
    found = by_each_formula(formula, case, arguments, _rating)
    warnings += found.warnings
    if names_one(formula) and found.results:
        return replace(found.results[0], warnings=warnings)
    plant = plant_fields(case)
    measured = None if case.removed is None else number(case.removed)
    if not found.results and not (measured or _says_something(plant["stages"][0])):
        raise found.failure()
    if names_one(formula):
        raise InputError(f"{found.failure()}. For the loadings alone, name no formula")
    return Ratings(
        **plant,
        ratings=found.results,
        left_out=found.left_out,
        measured_efficiency=measured,
        warnings=warnings,
    )


def _with_area(case: Case) -> Case:
    """Fill in the filter's plan area from its hydraulic loading, if that was given."""
    if not case.area_for_hydraulic_loading:
        return case
    if case.area or (case.volume and "size" in case.unknown):
        raise InputError("give the hydraulic loading and the depth, or the flow and the size")
    depth, area, volume = dimensions(case.depth, case.area_for_hydraulic_loading, case.volume)
    return replace(case, depth=depth, area=area, volume=volume, area_for_hydraulic_loading=())


def _says_something(stage: Stage) -> bool:
    """Whether a filter ``stage`` has a loading, BOD load, area or recirculation to report."""
    return bool(stage.standards or stage.bod_load_lb_d or stage.area_ft2 or stage.recirculation)


def _rating(name: str, case: Case) -> Rating:
    return Rating(**rating_fields(name, case, predicted_removal.efficiencies(name, case)))

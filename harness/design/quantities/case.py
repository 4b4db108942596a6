"""Put a plant's inputs together, and check them against each other."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from harness.design.quantities.inputs import CONSTANTS, HYDRAULIC_LOADINGS, Reading
from harness.design.quantities.remarks import Floats, refuse
from harness.errors import InputError
from pyport.formulas.geometry import ACRE, POUNDS_PER_MGD_MG_L

PerStage = tuple[Floats, ...]

_ROUNDING = 0.01  # An efficiency this near to the effluent's is the same figure, rounded.


@dataclass(frozen=True)
class Case:
    """The inputs of one or more plants, as arrays with one value for each plant.

    The units are the thesis's: mgd, mg/l, ft, 1000 sq ft, 1000 cu ft and deg C. What was not
    given is None, or an empty tuple.

    The user may omit the flow by giving the BOD as a load, or by giving the hydraulic loading.
    Then 1 mgd stands in for the flow, and ``unknown`` names the kinds of result that depend on
    this placeholder and must not be shown: "flow", and either "concentration" or "size".
    """

    flow: Floats | None
    bod: Floats | None  # Entering the filters.
    raw_bod: Floats | None
    effluent: Floats | None
    removed: Floats | None  # The share of the BOD between ``bod`` and ``effluent``.
    stages: int
    recirculation: PerStage
    depth: PerStage
    area: PerStage
    volume: PerStage
    allowed_organic_loading: PerStage
    area_for_hydraulic_loading: PerStage
    temperature: Floats
    temperature_by: str
    split: str | None  # How two stages share the work; "fixed" where ``first_stage`` says.
    first_stage: Floats | None
    intermediate_clarifier: bool
    filters: Floats
    constants: dict[str, Floats]
    k_units: str | None
    system: str
    unknown: frozenset[str]
    recirculation_in_loading: bool = False
    side_by_side: bool = False  # With the results of other formulas.
    sized_by_formula: bool = False  # And not by the user, or by a loading that the user gave.

    @property
    def by_loading(self) -> bool:
        """Whether the filter is sized by a loading limit, and not by a required effluent."""
        return bool(self.allowed_organic_loading or self.area_for_hydraulic_loading)

    def filled(self, value: float) -> Floats:
        """Make an array that repeats ``value`` once for each treatment plant in this Case."""
        return np.full_like(self.temperature, value)


def make_case(
    given: Mapping[str, Reading], choices: Mapping[str, str], intermediate_clarifier: bool = True
) -> Case:
    """Combine a plant's parsed inputs into one object. Raises InputError if they conflict.

    ``given`` has the numbers, and ``choices`` the options split, temperature-by, k-units and units.
    """
    one = {name: reading.values[0] for name, reading in given.items()}
    ones = np.ones_like(next(iter(one.values()), np.ones(1)))
    stages = _stages(given, choices)

    def each_stage(name: str) -> PerStage:
        values = given[name].values if name in given else ()
        return values * stages if len(values) == 1 else values

    unknown = _unknown(given)
    flow = ones if unknown else one.get("flow")

    def concentration(name: str) -> Floats | None:
        if name in given and given[name].kind == "load":
            return np.asarray(one[name] / (POUNDS_PER_MGD_MG_L * _needed(flow, name)))
        return one.get(name)

    raw_bod = concentration("bod")
    bod = None if raw_bod is None else raw_bod * (1 - one.get("primary-removal", 0))
    effluent, removed = _target(bod, concentration("effluent"), one.get("efficiency"))
    recirculation = each_stage("recirculation") or (0 * ones,) * stages
    if "recirculation" in given and given["recirculation"].kind == "flow":
        plant_flow = _needed(one.get("flow"), "recirculation")
        recirculation = tuple(each / plant_flow for each in recirculation)
    if all(name in given for name in HYDRAULIC_LOADINGS):
        raise InputError("give the hydraulic loading with recirculation or without it, not both")
    plant_loading = each_stage("hydraulic-loading") or tuple(
        loading / (1 + ratio)
        for loading, ratio in zip(each_stage(HYDRAULIC_LOADINGS[1]), recirculation, strict=False)
    )
    filters = one.get("filters", ones)
    round_beds = tuple(filters * math.pi * each**2 / 4000 for each in each_stage("diameter"))
    if round_beds and "area" in given:
        raise InputError(_SIZE_ONCE)
    depth, area, volume = dimensions(
        each_stage("depth"), each_stage("area") or round_beds, each_stage("volume")
    )
    return Case(
        flow=flow,
        bod=bod,
        raw_bod=raw_bod if "primary-removal" in given else None,
        effluent=effluent,
        removed=removed,
        stages=stages,
        recirculation=recirculation,
        depth=depth,
        area=area,
        volume=volume,
        allowed_organic_loading=each_stage("organic-loading"),
        area_for_hydraulic_loading=tuple(
            ACRE * _needed(flow, "hydraulic loading") / each for each in plant_loading
        ),
        temperature=one.get("temperature", 20 * ones),
        temperature_by=choices.get("temperature-by", "plant"),
        split=_split(given, choices) if stages == 2 else None,
        first_stage=one.get("first-stage"),
        intermediate_clarifier=intermediate_clarifier,
        filters=filters,
        constants={name: one[name] for name in CONSTANTS if name in one},
        k_units=choices.get("k-units"),
        system=choices.get("units") or _system(given),
        unknown=unknown,
    )


_SIZE_ONCE = "give the size once: any two of volume, depth, and area or diameter"


def dimensions(
    depth: PerStage, area: PerStage, volume: PerStage
) -> tuple[PerStage, PerStage, PerStage]:
    """Return a filter's depth, area and volume, working out the third if two are given."""
    if depth and area and volume:
        raise InputError(_SIZE_ONCE)
    return (
        depth or tuple(whole / plan for whole, plan in zip(volume, area, strict=False)),
        area or tuple(whole / deep for whole, deep in zip(volume, depth, strict=False)),
        volume or tuple(deep * plan for deep, plan in zip(depth, area, strict=False)),
    )


def _needed(flow: Floats | None, name: str) -> Floats:
    if flow is None:
        raise InputError(f"the flow is missing, and the {name} needs it when given in that unit")
    return flow


def _unknown(given: Mapping[str, Reading]) -> frozenset[str]:
    if "flow" in given:
        return frozenset()
    by_hydraulic_loading = any(name in given for name in HYDRAULIC_LOADINGS)
    kinds = {given[name].kind for name in ("bod", "effluent") if name in given}
    if kinds == {"load"} and not by_hydraulic_loading:
        return frozenset({"flow", "concentration"})
    if "load" in kinds:
        raise InputError("the flow is missing, and is needed to turn a load into mg/l")
    return frozenset({"flow", "size"} if by_hydraulic_loading else ())


def _stages(given: Mapping[str, Reading], choices: Mapping[str, str]) -> int:
    for_two = [name for name, reading in given.items() if len(reading.values) == 2]
    if "first-stage" in given:
        for_two.append("first-stage")
    if choices.get("split", "optimum") != "optimum":
        for_two.append(f"the split {choices['split']}")
    if "stages" not in given:
        return 2 if for_two or "split" in choices else 1
    stages = int(given["stages"].values[0][0])
    if for_two and stages == 1:
        is_pair = for_two[0] in given.keys() - {"first-stage"}
        hint = " (a comma separates two values)" if is_pair else ""
        raise InputError(f"{for_two[0]} is for two stages, but stages is 1{hint}")
    return stages


def _split(given: Mapping[str, Reading], choices: Mapping[str, str]) -> str:
    if "first-stage" not in given:
        return choices.get("split", "optimum")
    if "split" in choices:
        raise InputError("give the first stage's efficiency or the split, not both")
    return "fixed"


def _target(
    bod: Floats | None, effluent: Floats | None, efficiency: Floats | None
) -> tuple[Floats | None, Floats | None]:
    """Return the effluent BOD and the share of BOD removed, working out one from the other."""
    if bod is None:
        return effluent, efficiency
    if effluent is None:
        if efficiency is None:
            return None, None
        effluent = bod * (1 - efficiency)
    refuse(
        effluent >= bod,
        "the effluent, {:g} mg/l, must be below the filters' influent, {:g} mg/l",
        effluent,
        bod,
    )
    removed = 1 - effluent / bod
    if efficiency is not None:
        refuse(
            abs(removed - efficiency) > _ROUNDING,
            "give the effluent or the efficiency, not both: they remove {:.1%} and {:.1%}",
            removed,
            efficiency,
        )
    return effluent, removed


def _system(given: Mapping[str, Reading]) -> str:
    """Choose "us" or "si" units for output: those of the ``given`` flow, or of another input."""
    for name in "flow", "volume", "depth", "area", "diameter", *HYDRAULIC_LOADINGS, "bod":
        if name in given:
            return given[name].system
    return "si"

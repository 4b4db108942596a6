"""The table of the formulas that ``design`` and ``rate`` know, with their sources and limits."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from harness.design.quantities.remarks import refuse
from harness.design.quantities.unit_table import M_PER_FT
from harness.design.quantities.units import conversion
from harness.errors import InputError
from pyport import formulas
from pyport.formulas import exponential, geometry, howland, stack, ten_states, velz

BAKERS_THREE = formulas.two_stages.FORMULAS


@dataclass(frozen=True)
class Bed:
    """A formula's inputs for one filter stage, such as flow and depth, in mgd, mg/l, ft and C."""

    flow: Any
    bod: Any  # Entering the first stage.
    depth: Any
    recirculation: Any
    temperature: Any
    first_stage: Any  # The efficiency of the stage before; 0 for the first.
    constants: Mapping[str, Any]
    stage: int = 1
    stages: int = 1
    ratio_in_loading: Any = 0.0  # The recirculation, where the user counts it in the loading.

    def take(self, *names: str) -> dict[str, Any]:
        """Return the attributes or formula constants called ``names``, as keyword arguments."""
        return {
            it: self.constants[it] if it in self.constants else getattr(self, it) for it in names
        }

    def loading(self, volume: Any, unit: str) -> Any:
        """Compute the hydraulic loading, in ``unit``, on a bed of this ``volume``."""
        mgad = self.flow * (1 + self.ratio_in_loading) * geometry.ACRE * self.depth / volume
        return mgad / conversion(unit, "hydraulic loading").scale

    @property
    def metres(self) -> Any:
        return self.depth * M_PER_FT


Rule = Callable[[Any, Bed], Any]


@dataclass(frozen=True)
class Method:
    """A published trickling-filter formula, with its source, units and valid range.

    ``needs`` names the inputs without which it cannot run. ``constants`` has the default of
    each constant: None where the user must give it, and NaN where it is optional. ``k_units``
    are the units of depth and of hydraulic loading in which its rate constant k is stated.
    ``reading`` says how we read a source that is garbled. For an exponential formula alone,
    ``recirculation_in_loading`` says whether its source's hydraulic loading counts recirculation.
    """

    title: str
    source: str
    equation: str
    units: str
    valid: str
    recirculated_flow: str
    needs: tuple[str, ...]
    efficiency: Rule  # Of a volume.
    volume: Rule | None = None  # For an efficiency, where there is a closed form.
    constants: dict[str, float | None] = field(default_factory=dict)
    stages: int = 1
    temperature: str | None = None  # "howland", "own", or None where it has no such term.
    recirculates: bool = True
    reading: str = ""
    k_units: tuple[str, ...] = ()
    recirculation_in_loading: bool | None = None

    @property
    def sizes(self) -> bool:
        """Whether the formula depends on the volume, and so can size a filter."""
        return "volume" in self.needs


def _invertible(module: Any, *names: str) -> dict[str, Any]:
    return {
        "efficiency": lambda volume, bed: module.efficiency(volume, **bed.take(*names)),
        "volume": lambda removed, bed: module.volume(removed, **bed.take(*names)),
    }


def _rankin(_: Any, bed: Bed) -> Any:
    if bed.stages == 1:
        return ten_states.efficiency(bed.recirculation)
    if bed.stage == 1:
        return ten_states.FIRST_OF_TWO_STAGES
    return ten_states.second_stage_efficiency(bed.recirculation)


def _stack(_: Any, bed: Bed) -> Any:
    terms, saturation = bed.take("depth", "k", "removable"), bed.constants["saturation"]
    unsaturated = stack.efficiency(**terms, recirculation=bed.recirculation)
    if np.all(np.isnan(saturation)):
        return unsaturated
    load = geometry.bod_load(bed.flow, bed.bod)
    refuse(np.isnan(load), "a saturation needs the flow and the BOD")
    refuse(
        (bed.recirculation > 0) & (load * terms["removable"] > saturation),
        "Stack's form with recirculation holds only for a load below saturation",
    )
    one_pass = stack.saturated_efficiency(**terms, load=load, saturation=saturation)
    return np.where(bed.recirculation > 0, unsaturated, one_pass)


def _germain(volume: Any, bed: Bed) -> Any:
    k, measured_at, x = (bed.constants[name] for name in ("k", "k-depth", "x"))
    corrected = np.where(
        np.isnan(measured_at), k, exponential.at_depth(k, measured_at, bed.depth, x=x)
    )
    loading = bed.loading(volume, "m3/min/m2")
    one_pass = exponential.germain(bed.metres, loading, k=corrected, **bed.take("n"))
    return howland.recirculated_efficiency(one_pass, bed.ratio_in_loading)


def _army_plastic(volume: Any, bed: Bed) -> Any:
    terms = bed.take("k", "n", "temperature")
    one_pass = exponential.army_plastic(bed.depth, bed.loading(volume, "gpm/ft2"), **terms)
    return howland.recirculated_efficiency(one_pass, bed.ratio_in_loading)


def _eckenfelder_general(volume: Any, bed: Bed) -> Any:
    terms = bed.take("flow", "depth", "recirculation", "m", "n")
    return formulas.eckenfelder.efficiency(volume, c=bed.constants["k"], **terms)


_BAKER = "Baker (1967), "
_LECTURE = "Srivastava's NPTEL lecture 24"
_NO_RANGE = "the source gives none"
_DILUTES = "not in the loading; it dilutes the influent"
_BED = ("flow", "volume", "depth")

METHODS = {
    "nrc": Method(
        "NRC",
        f"{_BAKER}equations 2 and 10; in SI, {_LECTURE}; in acre-feet, TM 5-814-3 (1988)",
        "E = 1 / (1 + .0561 / (1 - E1) sqrt(W / (V F))), F = (1 + R) / (1 + .1 R)^2",
        "lb/d and 1000 cu ft; .0085 for acre-ft, .4432 for kg/d and m3, .532 for g/min and m3",
        "stone media with settling, at any BOD; recirculation helps up to 8",
        "not in the loading; F allows for it",
        ("flow", "bod", "volume"),
        **_invertible(formulas.nrc, "flow", "bod", "recirculation", "first_stage"),
        stages=2,
        temperature="howland",
        reading="the lecture omits 1 / (1 - E1), and the Army manual garbles it; we follow Baker",
    ),
    "eckenfelder": Method(
        "Eckenfelder",
        f"{_BAKER}equations 46 and 81; the second stage is Baker's own proposal",
        "V = 6.97 Q / D^.33 (E / ((1 - E) (1 + R) (1 - E1)))^2",
        "mgd, ft and 1000 cu ft",
        "a BOD below 150 mg/l",
        _DILUTES,
        _BED,
        **_invertible(formulas.eckenfelder, "flow", "depth", "recirculation", "first_stage"),
        stages=2,
        temperature="howland",
    ),
    "galler-gotaas": Method(
        "Galler-Gotaas",
        f"{_BAKER}equations 47 and 84; the second stage is Baker's own proposal",
        "V = .0031416 D (1.603134 Q^.13 L^.19 (1 + R (1 - E))^1.19 / "
        "(T^.15 (1 - E) (1 - E1)^.5 (1 + R)^.78 (1 + D)^.67))^8",
        "mgd, mg/l, ft, deg C and 1000 cu ft",
        "2.3 to 32 C, where more recirculation lessens the volume; Baker advises caution",
        "give the plant's flow; the formula adds the recirculated flow itself",
        (*_BED, "bod"),
        **_invertible(
            formulas.galler_gotaas,
            *("flow", "bod", "depth", "recirculation", "temperature", "first_stage"),
        ),
        stages=2,
        temperature="own",
    ),
    "velz": Method(
        "Velz",
        f"{_BAKER}equation 15",
        "E = removable (1 - 10^(-k D))",
        "ft",
        "the constants belong to one plant: at Englewood, k = .1505 and removable = .784",
        "it has no loading and no recirculation",
        ("depth",),
        lambda _, bed: velz.efficiency(**bed.take("depth", "k", "removable")),
        constants={"k": None, "removable": None},
        k_units=("ft",),
        recirculates=False,
    ),
    "velz-recirculation": Method(
        "Velz with recirculation",
        _LECTURE,
        "one pass leaves exp(-k D (1 - E1) 1.035^(T - 20) / q^n)",
        "m and m3/min/m2",
        "the default constants are for municipal wastewater",
        _DILUTES,
        _BED,
        lambda volume, bed: exponential.velz_recirculation(
            bed.metres,
            bed.loading(volume, "m3/min/m2"),
            **bed.take("k", "n", "recirculation", "temperature", "first_stage"),
        ),
        constants={"k": 0.02, "n": 0.5},
        k_units=("m", "m3/min/m2"),
        recirculation_in_loading=False,
        stages=2,
        temperature="own",
        reading="the print leaves open whether the temperature term divides; we multiply",
    ),
    "ten-states": Method(
        "Ten States (Rankin)",
        f"{_BAKER}equations 20 to 22; {_LECTURE}",
        "E = (R + 1) / (R + 1.5); of two stages, E1 = .5 and E2 = (R + 1) / (R + 2)",
        "none",
        "under 1.2 kg/d/m3, with the applied BOD at most three times the effluent's",
        "in the applied BOD. The lecture leaves it out of the loading limit, as we do; Fry (1960) "
        "says that the old standards count it in, and the new ones do not",
        (),
        _rankin,
        stages=2,
        reading="the limit is printed as 102 kg BOD/(dm3), which no filter nears; 1.2 is inferred",
    ),
    "fairall": Method(
        "Fairall",
        f"{_BAKER}equations 23 and 24",
        "1 - E = 1.102 (V / Q)^-.322; with recirculation, 2.065 (V (1 + R) / Q)^-.444",
        "1000 cu ft and mgd",
        f"{_NO_RANGE}; it is a fit to 44 plants",
        "not in Q",
        ("flow", "volume"),
        lambda volume, bed: formulas.fairall.efficiency(
            volume, **bed.take("flow", "recirculation")
        ),
    ),
    "stack": Method(
        "Stack",
        f"{_BAKER}equations 25 and 26",
        "a foot absorbs b = 1 - 10^-k of the removable load, up to b times the saturation",
        "ft",
        "with recirculation, a load below saturation",
        _DILUTES,
        ("depth",),
        _stack,
        constants={"k": None, "removable": None, "saturation": np.nan},
        k_units=("ft",),
        reading="we read the undefined f as b, and C as the series; 26 is then a mass balance",
    ),
    "schulze": Method(
        "Schulze",
        f"{_BAKER}equation 33; Fry (1960), equations 9 and 10",
        "one pass leaves 10^(-k D / q^(2/3))",
        "ft and mgd an acre",
        "on his screens Fry found k = 1.49 in a single pass at 60 to 80 mgad, and .943 with "
        "recirculation; he quotes Schulze's own .3",
        "in the loading, and it dilutes the influent",
        _BED,
        lambda volume, bed: exponential.schulze(
            bed.depth, bed.loading(volume, "mgad"), **bed.take("k", "recirculation")
        ),
        constants={"k": None},
        k_units=("ft", "mgad"),
        recirculation_in_loading=True,
    ),
    "eckenfelder-general": Method(
        "Eckenfelder, general",
        f"{_BAKER}equation 38, whose C is k here",
        "E / (1 - E) = k D^m (1 + R) / q^n",
        "ft and mgd an acre",
        "a BOD below 150 mg/l, with the default constants",
        _DILUTES,
        _BED,
        _eckenfelder_general,
        constants={"k": 2.5, "m": 0.67, "n": 0.5},
        k_units=("ft", "mgad"),
    ),
    "eckenfelder-exponential": Method(
        "Eckenfelder, exponential",
        f"{_BAKER}equation 37",
        "one pass leaves exp(-k D^m / q^n); m is 1 for an even film",
        "ft and mgd an acre",
        "a waste whose parts are all removed at one rate",
        _DILUTES,
        _BED,
        lambda volume, bed: exponential.eckenfelder(
            bed.depth, bed.loading(volume, "mgad"), **bed.take("k", "n", "m", "recirculation")
        ),
        constants={"k": None, "n": None, "m": 1.0},
        k_units=("ft", "mgad"),
        recirculation_in_loading=False,
    ),
    "eckenfelder-plastic": Method(
        "Eckenfelder, plastic media",
        _LECTURE,
        "one pass leaves exp(-k D / q^n)",
        "m and m3/d/m2",
        "plastic media; k includes their specific surface",
        _DILUTES,
        _BED,
        lambda volume, bed: exponential.eckenfelder_plastic(
            bed.metres, bed.loading(volume, "m3/d/m2"), **bed.take("k", "n", "recirculation")
        ),
        constants={"k": None, "n": None},
        k_units=("m", "m3/d/m2"),
        recirculation_in_loading=False,
        reading="as printed, removal rises with the flow; we take the form of the worked problem",
    ),
    "germain": Method(
        "Germain and Schulze",
        _LECTURE,
        "1 - E = exp(-k (k-depth / D)^x D / q^n)",
        "m and m3/min/m2",
        "plastic media at 20 C",
        "it has no term for recirculation",
        _BED,
        _germain,
        constants={"k": None, "n": 0.5, "k-depth": np.nan, "x": np.nan},
        k_units=("m", "m3/min/m2"),
        recirculation_in_loading=False,
        recirculates=False,
    ),
    "army-plastic": Method(
        "Army, plastic media",
        "TM 5-814-3 (1988), equation 12-4",
        "1 - E = exp(-1.035^(T - 20) k D / q^n)",
        "ft and gpm/sq ft",
        "stacked plastic media on military wastewater; the manual calls the equation incomplete",
        "in neither the loading nor the BOD",
        _BED,
        _army_plastic,
        constants={"k": 0.088, "n": 0.67},
        k_units=("ft", "gpm/ft2"),
        recirculation_in_loading=False,
        temperature="own",
        recirculates=False,
        reading="the printed 0 is theta, by the manual's own list of symbols",
    ),
}

# These give no efficiency, so they are in the library alone.
CORRECTIONS = {
    "howland.contact_time": "Howland's contact time, in proportion: 1.035^(T - 20) D (1 + R)^(1/3) "
    f"/ q^(2/3), where q leaves out the recirculated flow. {_BAKER}equation 28.",
    "howland.temperature_factor": "Howland's correction: E = E20 1.035^(T - 20). design and rate "
    "apply it to NRC and Eckenfelder: once to the plant, or with --temperature-by stage to each "
    f"stage. {_BAKER}equation 50.",
}

_ALIASES = {"rankin": "ten-states", "gotaas": "galler-gotaas", "germain-schulze": "germain"}


def method_name(typed: str) -> str:
    """Turn a formula's name, as a user types it, into its key in ``METHODS``."""
    name = "-".join(word for word in re.findall(r"[^\W_]+", typed.lower()) if word != "and")
    name = _ALIASES.get(name, name)
    if name not in METHODS:
        raise InputError(f"there is no formula {typed!r}; `baker1967 formulas` lists them")
    return name


def names_one(formula: str | None) -> bool:
    """Whether ``formula`` names a single formula, and is not "all" or None (the default three)."""
    return formula is not None and formula.lower() != "all"

"""The results of ``design`` and ``rate``, with attributes named like the commands' JSON keys.

An efficiency is a fraction. Each size has a US and an SI attribute, whose names end in the unit.
A value that cannot be computed from the inputs is None.
"""

from dataclasses import asdict, dataclass
from typing import Any

from harness.design.reports import text
from harness.design.reports.standards import ArmyPlant, Standing, Ventilation
from harness.display import Displayed, html_listing
from harness.layout import figure

_ONLY_WHEN_ASKED = ("army", "ventilation")


@dataclass(frozen=True, kw_only=True, repr=False)
class Stage(Displayed):
    """One stage of filters: its size, its loadings and what it removes.

    Attributes:
        efficiency: The share of its own influent's BOD that it removes.
        recirculation: The recirculated flow over the plant's flow.
        volume_m3, volume_ft3, area_m2, area_ft2: Of all its beds together.
        depth_m, depth_ft, diameter_m, diameter_ft: Of each round bed.
        bod_load_kg_d, bod_load_lb_d: The BOD that enters it, without recirculated BOD.
        organic_loading_kg_d_m3, organic_loading_lb_d_1000ft3: That load on each unit of volume.
        hydraulic_loading_m3_d_m2, hydraulic_loading_gal_d_ft2: The plant's flow on each unit
            of area.
        organic_loading_with_recirculation_..., hydraulic_loading_with_recirculation_...: The
            same, counting the recirculated flow, which has the BOD of the stage's own effluent.
        standards: How it meets the "oklahoma" and "army" standards. Each is a dict, as in the
            JSON: "class" is the class that it falls in, or None; "checked_as" is that class or
            the nearest; and each of "checks" has a "quantity" and its "standing".
        ventilation: With ``criteria="army"``, the vents that the US Army's manual requires.

    >>> from harness.design import rate
    >>> stage = rate(flow="1 mgd", area="4000 sq ft", recirculation=1).stages[0]
    >>> stage.hydraulic_loading_gal_d_ft2, stage.hydraulic_loading_with_recirculation_gal_d_ft2
    (250.0, 500.0)
    >>> stage.standards["army"]["class"]
    'high-rate'
    """

    efficiency: float | None
    recirculation: float
    volume_m3: float | None
    volume_ft3: float | None
    depth_m: float | None
    depth_ft: float | None
    area_m2: float | None
    area_ft2: float | None
    diameter_m: float | None
    diameter_ft: float | None
    bod_load_kg_d: float | None
    bod_load_lb_d: float | None
    organic_loading_kg_d_m3: float | None
    organic_loading_lb_d_1000ft3: float | None
    organic_loading_with_recirculation_kg_d_m3: float | None
    organic_loading_with_recirculation_lb_d_1000ft3: float | None
    hydraulic_loading_m3_d_m2: float | None
    hydraulic_loading_gal_d_ft2: float | None
    hydraulic_loading_with_recirculation_m3_d_m2: float | None
    hydraulic_loading_with_recirculation_gal_d_ft2: float | None
    standards: dict[str, Standing]
    ventilation: Ventilation | None

    def __str__(self) -> str:
        return text.stage_text(self)

    def _summary(self) -> str:
        size = f"{figure(self.volume_m3)} m3" if self.volume_m3 else "no volume"
        return f"{size}, removes {self.efficiency:.1%}" if self.efficiency else size


@dataclass(frozen=True, kw_only=True, repr=False)
class Answer(Displayed):
    """The base class of the results of ``design`` and ``rate``: stages, conditions and warnings."""

    stages: list[Stage]
    influent_bod_mg_l: float | None
    temperature_c: float
    temperature_by: str
    filters: int
    units: str
    standards: dict[str, str]
    warnings: list[str]

    def _repr_html_(self) -> str:
        return html_listing(text.with_warnings(str(self), self.warnings))


@dataclass(frozen=True, kw_only=True, repr=False)
class Rating(Answer):
    """The performance that one formula predicts for a trickling filter of a given size.

    Attributes:
        formula: Its name.
        efficiency: The share of the BOD that the stages remove together.
        influent_bod_mg_l, effluent_bod_mg_l: The BOD that enters and leaves the filters.
        stages: One or two of ``Stage``.
        total_volume_m3, total_volume_ft3: Of all the stages.
        constants: The formula's constants, as given or by default. A k-depth is in ft, and a
            saturation in lb/d.
        k_units: The units of depth and of hydraulic loading in which k was taken, or None.
        recirculation_in_loading: For an exponential formula, whether its hydraulic loading
            counted the recirculated flow. None for any other.
        temperature_c: The water's temperature.
        temperature_by: Whether the temperature correction (Howland's) is applied once to the
            "plant", or to each "stage".
        filters: The number of equal beds in each stage.
        units: "us" or "si": the system in which the command prints its report.
        standards: The full title of each standard that the stages are set against.
        warnings: What was assumed, and where the formula is out of its range.

    >>> from harness.design import rate
    >>> rated = rate("nrc", flow="2000 m3/d", bod=150, volume="1500 m3")
    >>> round(rated.efficiency, 3), round(rated.effluent_bod_mg_l, 1)
    (0.835, 24.8)
    """

    formula: str
    efficiency: float
    effluent_bod_mg_l: float | None
    total_volume_m3: float | None
    total_volume_ft3: float | None
    constants: dict[str, float]
    k_units: str | None
    recirculation_in_loading: bool | None = None

    def __str__(self) -> str:
        return text.rating_text(self, [self])

    def _summary(self) -> str:
        return f"{self.formula} removes {self.efficiency:.1%}"


@dataclass(frozen=True, kw_only=True, repr=False)
class Design(Rating):
    """A filter sized by one formula. It has all that a ``Rating`` has, and:

    Attributes:
        sized_by: "effluent", or "loading" where an allowed loading set the size.
        split: How two stages share the work: "optimum", "equal-volume", "equal-efficiency"
            or "fixed". None for one stage, and where a loading set the size.
        optimum_volume_m3, optimum_volume_ft3: For another split than the optimum, the least
            total volume that would give the same effluent.
        excess_over_optimum: The share by which this split's total is larger than that.
        army: With ``criteria="army"``, an ``ArmyPlant``.

    >>> from harness.design import design
    >>> done = design("nrc", flow="1 mgd", bod=140, effluent=15, split="equal-volume")
    >>> print(f"{done.total_volume_ft3:.0f} cu ft, {done.excess_over_optimum:.2%} over")
    58460 cu ft, 0.27% over
    """

    total_volume_m3: float
    total_volume_ft3: float
    sized_by: str
    split: str | None
    optimum_volume_m3: float | None
    optimum_volume_ft3: float | None
    excess_over_optimum: float | None
    army: ArmyPlant | None

    def __str__(self) -> str:
        return text.design_text(self, [self])

    def _summary(self) -> str:
        size, unit = (
            (self.total_volume_ft3, "cu ft") if self.units == "us" else (self.total_volume_m3, "m3")
        )
        return f"{self.formula} {figure(size)} {unit}"


@dataclass(frozen=True, kw_only=True, repr=False)
class Ratings(Answer):
    """A given filter's loadings, and the BOD removal that each of several formulas predicts.

    Attributes:
        ratings: A ``Rating`` for each formula that could run. There may be none.
        left_out: Why each of the others could not.
        stages: Each ``Stage`` as far as it is known without a formula.
        measured_efficiency: The share removed, where the effluent was given.

    The other attributes are as in ``Rating``.

    >>> from harness.design import rate
    >>> rated = rate(flow="1 mgd", bod=140, volume="30000 cu ft")
    >>> [each.formula for each in rated.ratings], rated.left_out["eckenfelder"]
    (['nrc'], 'it needs the depth')
    """

    ratings: list[Rating]
    left_out: dict[str, str]
    measured_efficiency: float | None

    def __str__(self) -> str:
        return text.rating_text(self, self.ratings, self.measured_efficiency)

    def _summary(self) -> str:
        return text.first_few([each._summary() for each in self.ratings])


@dataclass(frozen=True, kw_only=True, repr=False)
class Designs(Answer):
    """One plant, sized by each of several formulas.

    Attributes:
        designs: A ``Design`` for each formula that could run.
        left_out: Why each of the others could not.
        stages: Where an allowed loading set the size, each ``Stage`` as far as it is known
            without a formula. Otherwise it is empty.

    The other attributes are as in ``Design``.

    >>> from harness.design import design
    >>> done = design(flow="1 mgd", bod=140, effluent=15, recirculation=1, stages=2)
    >>> {each.formula: round(each.total_volume_ft3) for each in done.designs}
    {'nrc': 35272, 'eckenfelder': 33496, 'galler-gotaas': 21606}
    """

    designs: list[Design]
    left_out: dict[str, str]
    army: ArmyPlant | None

    def __str__(self) -> str:
        return text.design_text(self, self.designs)

    def _summary(self) -> str:
        return text.first_few([each._summary() for each in self.designs])


def as_json(value: Any) -> Any:
    """Convert a result to the dictionaries and lists that ``--json`` prints."""

    def keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        return {name: it for name, it in pairs if it is not None or name not in _ONLY_WHEN_ASKED}

    return asdict(value, dict_factory=keys)

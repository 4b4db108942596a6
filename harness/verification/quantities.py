"""Work out each cell of Tables I to III from the numbers in a listing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from harness.verification.figures import Figures

STAGES = ("first-stage", "second-stage", "total")
# Program V prints the stage loadings of its last trial, which is a step past the best.
LATE_LOADINGS = ("WVG1", "WVG2", "QAG1", "QAG2")
_THOUSAND = Decimal(1000)
_POUNDS_PER_MGD_MG_L = Decimal("8.34")

# Program II's names for the volumes, the organic loadings and the hydraulic loadings.
_PROGRAM_II = {
    "nrc": ("VNRC1 VNRC2 VNRCT", "WVNRC1 WVNRC2 WVNTL", "QANRC1 QANRC2"),
    "eckenfelder": ("VE1 VE2 VETL", "WVE1 WVE2 WVETL", "QAE1 QAE2"),
    "galler-gotaas": ("VG1 VG2 VGTL", "WVG1 WVG2 WVGTL", "QAG1 QAG2"),
}


@dataclass(frozen=True)
class Quantity:
    """A value computed for a table cell, with the Fortran variable that it comes from.

    ``right`` is the correct value, where a bug in the 1967 program spoils ``value``.
    """

    value: Decimal
    variable: str
    copied: bool
    right: Decimal | None = None


def quantity_name(row: str, column: str) -> str:
    """Name a table cell from its row and column headings, as in ``first-stage volume``."""
    for stage, measure in (row, column), (column, row):
        if (key := stage.lower().replace(" ", "-")) in STAGES:
            measure = measure.lower()
            return measure if measure == "single-stage volume" else f"{key} {measure}"
    return row.lower()


def _copied(figures: Figures, measure: str, names: str, scale: Decimal) -> dict[str, Quantity]:
    return {
        f"{stage} {measure}": Quantity(figures[name] * scale, name, copied=True)
        for stage, name in zip(STAGES, names.split(), strict=False)
    }


def _printed_volumes_and_loadings(figures: Figures, names: tuple[str, ...]) -> dict[str, Quantity]:
    volumes, organic, hydraulic = names
    return (
        _copied(figures, "volume", volumes, _THOUSAND)
        | _copied(figures, "organic loading", organic, Decimal(1))
        | _copied(figures, "hydraulic loading", hydraulic, _THOUSAND)
    )


def from_program_ii(figures: Figures, formula: str, actual: list[Decimal]) -> dict[str, Quantity]:
    """Compute one formula's cells of Table II from the ``figures`` that Program II printed.

    ``actual`` has the volumes of the real plant's filters, in cu ft.
    """
    found = _printed_volumes_and_loadings(figures, _PROGRAM_II[formula])
    for stage, built in zip(STAGES, actual, strict=True):
        volume = found[f"{stage} volume"]
        share = Quantity(100 * volume.value / built, volume.variable, copied=False)
        found[f"{stage} % of actual volume"] = share
    return found


def from_search(
    figures: Figures,
    inputs: Figures,
    depths: Sequence[Decimal],
    percent: bool,
    copies_loadings: bool,
) -> dict[str, Quantity]:
    """Work out Table I's or III's cells from the ``figures`` that Program III, IV or V printed."""
    found = _copied(figures, "efficiency", "AP2 P3F PTF", Decimal(100 if percent else 1))
    found["single-stage volume"] = Quantity(figures["VSS"] * _THOUSAND, "VSS", copied=True)
    found["volume ratio"] = Quantity(figures["V1"] / figures["V2"], "V1", copied=False)
    load = inputs["BODR"] * (1 - inputs["P1F"]) * inputs["Q"] * _POUNDS_PER_MGD_MG_L
    loads = load, load * (1 - figures["AP2"]), load
    for stage, name, pounds in zip(STAGES, ("V1", "V2", "VT"), loads, strict=True):
        gallons = _THOUSAND * inputs["Q"] * depths[name == "V2"] / figures[name]
        found[f"{stage} organic loading"] = Quantity(pounds / figures[name], name, copied=False)
        found[f"{stage} hydraulic loading"] = Quantity(gallons, name, copied=False)
    if not copies_loadings:
        return found | _copied(figures, "volume", "V1 V2 VT", _THOUSAND)
    names = "V1 V2 VT", "WVG1 WVG2 WVGTL", "QAG1 QAG2"
    for name, copied in _printed_volumes_and_loadings(figures, names).items():
        is_late = copied.variable in LATE_LOADINGS
        found[name] = replace(copied, right=found[name].value) if is_late else copied
    return found

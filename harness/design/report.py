"""Designs and ratings, as text and as JSON. JSON has each value in both systems of units."""

from collections.abc import Iterator
from typing import Any

from harness.design import criteria
from harness.design.criteria import ArmyPlant, Check, Standing
from harness.design.designing import Design, Stage
from harness.design.inputs import Case
from harness.design.methods import BAKERS_THREE, METHODS
from harness.design.rating import Rating
from harness.design.units import OUTPUT, in_both_systems
from harness.layout import columns, figure, paragraph, series
from pyport.formulas.geometry import ACRE

HISTORICAL = "These are historical empirical formulas, not a basis for building a plant today."

_STAGE_KINDS = {
    "volume": "volume",
    "depth": "length",
    "area": "area",
    "diameter": "length",
    "organic_loading": "organic loading",
    "hydraulic_loading": "hydraulic loading",
}


def _shown(value: float, kind: str, system: str, with_unit: bool = True) -> str:
    if kind not in OUTPUT:
        return f"{value:g}"
    unit, _, factor = OUTPUT[kind][system]
    number = "-" if value != value else figure(value * factor)
    number = number.rstrip("0").rstrip(".") if "." in number and "e" not in number else number
    return f"{number} {unit}" if with_unit else number


def _kind(check: Check) -> str:
    return "length" if check.quantity == "depth" else check.quantity


def _standing_json(standing: Standing) -> dict[str, Any]:
    checks = []
    for check in standing.checks:
        entry: dict[str, Any] = {"quantity": check.quantity, "standing": check.standing}
        for name, value in ("value", check.value), ("low", check.low), ("high", check.high):
            entry |= (
                in_both_systems(name, value, _kind(check))
                if _kind(check) in OUTPUT
                else {name: value}
            )
        checks.append(entry)
    return {"class": standing.filter_class, "checked_as": standing.nearest_class, "checks": checks}


def _stage_json(stage: Stage, army: bool) -> dict[str, Any]:
    entry: dict[str, Any] = {"efficiency": stage.efficiency, "recirculation": stage.recirculation}
    for name, kind in _STAGE_KINDS.items():
        entry |= in_both_systems(name, getattr(stage, name), kind)
    entry["standards"] = {name: _standing_json(it) for name, it in stage.standings.items()}
    if army:
        entry["ventilation"] = {
            **in_both_systems("underdrain_slots", stage.ventilation.underdrain_slots, "area"),
            **in_both_systems("grating", stage.ventilation.grating, "area"),
            "vent_stacks": stage.ventilation.vent_stacks,
        }
    return entry


def design_json(design: Design, army: bool) -> dict[str, Any]:
    return {
        "formula": design.formula,
        **in_both_systems("total_volume", design.total_volume, "volume"),
        "stages": [_stage_json(each, army) for each in design.stages],
        "warnings": design.warnings,
    }


def army_json(plant: ArmyPlant) -> dict[str, Any]:
    return {
        "recommended_recirculation": plant.recirculation,
        **in_both_systems("clarifier_area", plant.clarifier_area, "area"),
        "clarifier_tanks": plant.tanks,
        **in_both_systems("area_of_each_tank", plant.tank_area, "area"),
        **in_both_systems("dosing_tank_volume", plant.dosing_tank_volume, "volume"),
    }


def design_text(designs: list[Design], case: Case, system: str, army: ArmyPlant | None) -> str:
    lead = f"From {case.bod:.4g} to {case.effluent:.4g} mg/l of BOD, at {case.temperature:.3g} C"
    if case.stages == 2:
        lead += ", in two stages" + ("" if case.first_stage else " of least total volume")
    blocks = [paragraph(f"{lead}:"), columns(list(_design_rows(designs, case, system)), left=2)]
    if case.stages == 2 and any(each.formula in BAKERS_THREE[1:] for each in designs):
        blocks.append(
            "The second stages of Eckenfelder and Galler-Gotaas are Baker's own proposals."
        )
    for key, source, counted in (
        ("oklahoma", criteria.OKLAHOMA, "Neither loading includes"),
        ("army", f"Table 12-1 of {criteria.ARMY}", "Only the hydraulic loading includes"),
    ):
        lines = [paragraph(f"Against {source}. {counted} recirculation.")]
        lines += (
            paragraph(f"{label}: {_verdict(stage.standings[key], system)}", "  ", "      ")
            for label, stage in _built(designs)
        )
        blocks.append("\n".join(lines))
    if army:
        blocks.append("\n".join(_army_lines(army, designs, case, system)))
    return "\n\n".join([*blocks, paragraph(f"{HISTORICAL} Nor are those standards today's rules.")])


def _design_rows(designs: list[Design], case: Case, system: str) -> Iterator[list[str]]:
    yield ["", "", *(METHODS[each.formula].title for each in designs)]
    for index in range(case.stages):
        stages = [each.stages[index] for each in designs]
        if case.stages == 2:
            yield [f"Stage {index + 1}", "", *[""] * len(designs)]
        yield ["  efficiency", "%", *(f"{100 * each.efficiency:.1f}" for each in stages)]
        yield ["  recirculation", "", *(f"{each.recirculation:g}" for each in stages)]
        for name, kind in _STAGE_KINDS.items():
            label = name.replace("_", " ")
            label += f", each of {case.filters}" * (name == "diameter" and case.filters > 1)
            cells = (_shown(getattr(each, name), kind, system, False) for each in stages)
            yield [f"  {label}", OUTPUT[kind][system][0], *cells]
    totals = [each.total_volume for each in designs]
    yield [
        "Total volume",
        OUTPUT["volume"][system][0],
        *(_shown(it, "volume", system, False) for it in totals),
    ]
    if system == "us":
        yield ["", "acre-ft", *(figure(each / ACRE, 3) for each in totals)]


def _built(designs: list[Design]) -> Iterator[tuple[str, Stage]]:
    for design in designs:
        for number, stage in enumerate(design.stages, start=1):
            if stage.volume:
                yield (
                    METHODS[design.formula].title + f", stage {number}" * (len(design.stages) > 1),
                    stage,
                )


def _verdict(standing: Standing, system: str) -> str:
    misses = [
        f"{it.quantity} {_shown(it.value, _kind(it), system, False)} is {it.standing} "
        + _shown(it.low if it.standing == "below" else it.high, _kind(it), system, False)
        for it in standing.checks
        if it.standing != "within"
    ]
    kind = standing.filter_class or f"in no class; as {standing.nearest_class}"
    but = " but" if standing.filter_class else ""
    return f"{kind},{but} {series(misses)}" if misses else f"{kind}, within every range"


def _army_lines(army: ArmyPlant, designs: list[Design], case: Case, system: str) -> Iterator[str]:
    def area(value: float) -> str:
        return _shown(value, "area", system)

    basis = "the raw BOD" if case.raw_bod else "the BOD given (the table wants the raw BOD)"
    ratio = f"{army.recirculation:g} for each stage" if army.recirculation else "none past 600 mg/l"
    tanks = f"2 tanks of {area(army.tank_area)}, each for 67% of the flow"
    items = [
        f"Recirculation for a high-rate filter (Table 12-2), by {basis}: {ratio}",
        f"Secondary clarifier (12-4, Table 12-3): {area(army.clarifier_area)}, in "
        + (tanks if army.tanks == 2 else "1 tank, with a holding basin")
        + "; add to it for the inlet and outlet",
        "Dosing tank (12-3b), for 4 minutes of the whole average flow: "
        + _shown(army.dosing_tank_volume, "volume", system),
    ]
    items += (
        f"Ventilation (12-2d), {label}: {area(stage.ventilation.underdrain_slots)} of underdrain "
        f"slots, {area(stage.ventilation.grating)} of grating"
        + ", and vent stacks at the rim"
        * stage.ventilation.vent_stacks
        for label, stage in _built(designs)
    )
    yield "The same manual also asks for:"
    yield from (paragraph(each, "  ", "      ") for each in items)


def rating_json(rating: Rating) -> dict[str, Any]:
    return {
        "formula": rating.formula,
        "efficiency": rating.efficiency,
        "effluent_bod_mg_l": rating.effluent,
        "stages": [{"efficiency": each} for each in rating.stages],
        "warnings": rating.warnings,
    }


def rating_text(ratings: list[Rating]) -> str:
    staged = ["stage 1", "stage 2"] if len(ratings[0].stages) == 2 else []
    rows = [["", *staged, "removed", "effluent BOD"]]
    for each in ratings:
        shares = [*each.stages[: len(staged)], each.efficiency]
        effluent = "-" if each.effluent is None else f"{figure(each.effluent, 3)} mg/l"
        rows.append([METHODS[each.formula].title, *(f"{it:.2%}" for it in shares), effluent])
    return f"{columns(rows)}\n\n{HISTORICAL}"

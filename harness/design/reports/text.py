"""Format the text reports of ``design`` and ``rate``: results, filter stages and standards met."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from harness.design.quantities.units import OUTPUT
from harness.design.reports.standards import kind_of_check
from harness.design.solving.methods import BAKERS_THREE, METHODS
from harness.layout import WIDTH, columns, figure, paragraph, series
from pyport.formulas.geometry import ACRE

if TYPE_CHECKING:  # The results import this module, to print themselves.
    from harness.design.reports.results import Answer, Design, Designs, Rating, Stage
    from harness.design.reports.standards import ArmyPlant, Standing

HISTORICAL = "These are historical empirical formulas, not a basis for building a plant today."

# A stage's rows: the attribute less its unit, the label, and the kind of unit.
_STAGE_ROWS = (
    ("volume", "volume", "volume"),
    ("depth", "depth", "length"),
    ("area", "area", "area"),
    ("diameter", "diameter", "length"),
    ("bod_load", "BOD load", "load"),
    ("organic_loading", "organic loading", "organic loading"),
    ("organic_loading_with_recirculation", "  with recirculation", "organic loading"),
    ("hydraulic_loading", "hydraulic loading", "hydraulic loading"),
    ("hydraulic_loading_with_recirculation", "  with recirculation", "hydraulic loading"),
)
_SPLITS = {
    "optimum": " of least total volume",
    "equal-volume": " of equal volume",
    "equal-efficiency": " of equal efficiency",
}
_LOADINGS_USED = {
    True: "that with recirculation",
    False: "that of the plant's flow alone (see --recirculation-in-loading)",
}

Rows = list[list[str]]
Labelled = list[tuple[str, "Stage"]]


def design_text(done: Design | Designs, designs: list[Design]) -> str:
    """Format the report that ``design`` prints."""
    if not designs:
        blocks = [
            "Sized for the allowed loading:",
            columns(_filter_rows(done, done.stages), left=2),
        ]
        return _ending(blocks, done, _numbered("The filter", done.stages))
    rows = [["", "", *(METHODS[each.formula].title for each in designs)], *_answer_rows(designs)]
    count = len(designs[0].stages)
    for index in range(count):
        rows.append(
            [f"Stage {index + 1}" if count == 2 else "The filter", *[""] * (len(rows[0]) - 1)]
        )
        stages = [each.stages[index] for each in designs]
        rows += _stage_rows(stages, done.units, done.filters, of_design=True)
    blocks = [paragraph(f"{_lead(designs[0])}:"), columns(rows, left=2), _notes(designs)]
    labelled = [pair for each in designs for pair in _numbered(_title(each), each.stages)]
    army = ["\n".join(_army_lines(done.army, labelled, done.units))] if done.army else []
    if designs[0].sized_by == "loading" and count == 1:
        labelled = [("The filter", designs[0].stages[0])]
    return _ending(blocks, done, labelled, army)


def rating_text(done: Answer, ratings: list[Rating], measured: float | None = None) -> str:
    """Format the report that ``rate`` prints."""
    stages = ratings[0].stages if len(ratings) == 1 else done.stages
    blocks = [columns(_removal_rows(ratings))] if ratings else []
    if measured:
        blocks.append(f"By the effluent given, the filters remove {measured:.1%}.")
    blocks.append(columns(_filter_rows(done, stages), left=2))
    labelled = _numbered("The filter", stages)
    if len(ratings) > 1:
        blocks.append(_loadings_by_formula(done, ratings))
        if len(stages) == 2:
            labelled[1:] = [(f"{_title(each)}, stage 2", each.stages[1]) for each in ratings]
    return _ending([*blocks, _notes(ratings)], done, labelled)


def stage_text(stage: Stage) -> str:
    """Tabulate one filter stage's size and loadings, in both SI and US units."""
    both = (_stage_rows([stage], it, filters=1, of_design=False) for it in ("si", "us"))
    removed = (
        [["efficiency", "%", f"{100 * stage.efficiency:.1f}", "", ""]] if stage.efficiency else []
    )
    return columns(removed + [si + us[1:] for si, us in zip(*both, strict=True)], left=2)


def with_warnings(report: str, warnings: Sequence[str]) -> str:
    """Append ``warnings`` to ``report``, for use in a notebook, where stderr is not shown."""
    return "\n".join([report, *(paragraph(each, "warning: ", "    ") for each in warnings)])


def first_few(summaries: list[str]) -> str:
    return ", ".join([*summaries[:3], "..."] if summaries[3:] else summaries) or "by no formula"


def _title(rating: Rating) -> str:
    return METHODS[rating.formula].title


def _numbered(title: str, stages: Sequence[Stage]) -> Labelled:
    if len(stages) == 1:
        return [(title, stages[0])]
    return [(f"{title}, stage {number}", stage) for number, stage in enumerate(stages, start=1)]


def _shown(value: float | None) -> str:
    if value is None:
        return "-"
    text = figure(value)
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text


def _value(holder: object, name: str, kind: str, system: str) -> float | None:
    """Get an attribute in one system of units: "volume" in "si" is ``holder.volume_m3``."""
    value: float | None = getattr(holder, f"{name}_{OUTPUT[kind][system].suffix}")
    return value


def _row(label: str, holders: Sequence[object], name: str, kind: str, system: str) -> Rows:
    """Make a table row of the attribute ``name`` of each of ``holders``; [] if none has a value."""
    values = [_value(each, name, kind, system) for each in holders]
    if all(value is None for value in values):
        return []
    return [[label, OUTPUT[kind][system].label, *map(_shown, values)]]


def _lead(design: Design) -> str:
    influent, effluent = design.influent_bod_mg_l, design.effluent_bod_mg_l
    if design.sized_by == "loading":
        lead = "Sized for the allowed loading"
    elif influent and effluent:
        lead = f"From {_shown(influent)} to {_shown(effluent)} mg/l of BOD"
    else:
        lead = f"To remove {design.efficiency:.1%} of the BOD"
    lead += f", at {design.temperature_c:.3g} C"
    if len(design.stages) == 2:
        lead += ", in two stages" + _SPLITS.get(design.split or "", "")
    return lead


def _answer_rows(designs: list[Design]) -> Rows:
    system = designs[0].units
    rows = _row("Total volume", designs, "total_volume", "volume", system)
    if system == "us":
        acre_feet = (each.total_volume_ft3 / (1000 * ACRE) for each in designs)
        rows.append(["", "acre-ft", *(figure(each, 3) for each in acre_feet)])
    if optimum := _row("Least possible", designs, "optimum_volume", "volume", system):
        excesses = (each.excess_over_optimum for each in designs)
        cells = ("-" if each is None else f"{100 * each:.2f}" for each in excesses)
        rows += [*optimum, ["  this split adds", "%", *cells]]
    if designs[0].sized_by == "loading":
        rows.append(["BOD removed", "%", *(f"{100 * each.efficiency:.1f}" for each in designs)])
        if designs[0].effluent_bod_mg_l is not None:
            cells = (figure(each.effluent_bod_mg_l or 0, 3) for each in designs)
            rows.append(["Effluent BOD", "mg/l", *cells])
    return rows


def _stage_rows(stages: Sequence[Stage], system: str, filters: int, of_design: bool) -> Rows:
    """Make a report's table rows of sizes and loadings, with a column for each filter stage."""
    rows, indent = [], "  " if of_design else ""
    if of_design:
        percents = (f"{100 * (each.efficiency or 0):.1f}" for each in stages)
        rows.append([f"{indent}efficiency", "%", *percents])
    rows.append([f"{indent}recirculation", "", *(_shown(each.recirculation) for each in stages)])
    recirculated = any(each.recirculation for each in stages)
    for name, label, kind in _STAGE_ROWS:
        if name == "diameter" and filters > 1:
            label += f", each of {filters}"
        if name.endswith("recirculation") and not recirculated:
            continue
        if not of_design or name != "bod_load":
            rows += _row(indent + label, stages, name, kind, system)
    return rows


def _filter_rows(done: Answer, stages: Sequence[Stage]) -> Rows:
    heading = [["", "", "stage 1", "stage 2"]] if len(stages) == 2 else []
    return heading + _stage_rows(stages, done.units, done.filters, of_design=False)


def _removal_rows(ratings: list[Rating]) -> Rows:
    two_stages = len(ratings[0].stages) == 2
    rows = [["", *(["stage 1", "stage 2"] if two_stages else []), "removed", "effluent BOD"]]
    for each in ratings:
        shares = [stage.efficiency for stage in each.stages] if two_stages else []
        effluent = each.effluent_bod_mg_l
        left = "-" if effluent is None else f"{figure(effluent, 3)} mg/l"
        rows.append([_title(each), *(f"{it:.2%}" for it in [*shares, each.efficiency]), left])
    return rows


def _loadings_by_formula(done: Answer, ratings: list[Rating]) -> str:
    """Tabulate the organic loadings that differ between formulas. Empty if there are none."""
    kind, system = "organic loading", done.units
    table = [["", *map(_title, ratings)]]
    for index, stage in enumerate(done.stages):
        for name in "organic_loading", "organic_loading_with_recirculation":
            recirculated = name.endswith("recirculation")
            values = [_value(each.stages[index], name, kind, system) for each in ratings]
            differs = _value(stage, name, kind, system) is None and any(values)
            if differs and (stage.recirculation or not recirculated):
                label = [f"stage {index + 1}"] if len(done.stages) == 2 else []
                label += ["with recirculation"] if recirculated else []
                table.append([" ".join(label), *map(_shown, values)])
    if len(table) == 1:
        return ""
    rows = [list(row) for row in zip(*table, strict=True)]
    heading = f"Organic loading, in {OUTPUT[kind][system].label}, by what each formula removes:"
    return f"{heading}\n{columns(rows)}"


def _notes(ratings: Sequence[Rating]) -> str:
    """Write a report's footnotes: the constants, hydraulic loading and temperature rule used."""
    notes = [f"{_title(each)}: {_constants(each)}." for each in ratings if each.constants]
    recirculated = [it for it in ratings if any(stage.recirculation for stage in it.stages)]
    for counted, loading in _LOADINGS_USED.items():
        if titles := [_title(it) for it in recirculated if it.recirculation_in_loading is counted]:
            notes.append(f"{'; '.join(titles)}: the hydraulic loading used is {loading}.")
    if ratings and len(ratings[0].stages) == 2:
        corrected = [_title(it) for it in ratings if METHODS[it.formula].temperature == "howland"]
        if corrected and ratings[0].temperature_c != 20:
            where = "once to the plant" if ratings[0].temperature_by == "plant" else "to each stage"
            notes.append(
                f"Howland's temperature factor is applied {where}, for {series(corrected)} "
                f"(--temperature-by {ratings[0].temperature_by})."
            )
        if any(each.formula in BAKERS_THREE[1:] for each in ratings):
            notes.append(
                "The second stages of Eckenfelder and Galler-Gotaas are Baker's own proposals."
            )
    return "\n".join(map(_wrapped_note, notes))


def _wrapped_note(note: str) -> str:
    """Wrap ``note``, but not inside "n = 0.5" or between a flag and its value."""
    unbreakable = "\N{NO-BREAK SPACE}"
    joined = re.sub(r" (?==)|(?<==) |(?<=--temperature-by) ", unbreakable, note)
    return paragraph(joined, "", "  ").replace(unbreakable, " ")


def _constants(rating: Rating) -> str:
    texts = []
    for name, value in rating.constants.items():
        text = f"{name} = {value:.4g}"
        if name == "k":
            depth, _, loading = (rating.k_units or "").partition(", ")
            text += f", for depth in {depth}" + (f" and loading in {loading}" if loading else "")
            if "10^" in METHODS[rating.formula].equation:
                text += ", to base 10"
        elif kind := {"k-depth": "length", "saturation": "load"}.get(name):
            unit = OUTPUT[kind][rating.units]
            text = f"{name} = {_shown(value * unit.factor)} {unit.label}"
        texts.append(text)
    return "; ".join(texts)


def _ending(blocks: list[str], done: Answer, labelled: Labelled, after: Sequence[str] = ()) -> str:
    lines = [_standings(label, stage, done.units) for label, stage in labelled if stage.standards]
    closing = HISTORICAL
    if lines:
        heading = (
            "Class by the Oklahoma standards (1963) and the Army manual (1988), with missed "
            "limits in brackets. Only the Army's hydraulic loading counts recirculation."
        )
        blocks = [*blocks, "\n".join([paragraph(heading), *lines])]
        closing += " Nor are those standards today's rules."
    return "\n\n".join(filter(None, [*blocks, *after, paragraph(closing)]))


def _standings(label: str, stage: Stage, system: str) -> str:
    """Format a filter stage's class, such as high-rate, under the Oklahoma and Army standards."""
    oklahoma = f"  {label}: Oklahoma {_verdict(stage.standards['oklahoma'], system)};"
    army = f"Army {_verdict(stage.standards['army'], system)}"
    if len(f"{oklahoma} {army}") <= WIDTH:
        return f"{oklahoma} {army}"
    return f"{paragraph(oklahoma, rest='    ')}\n{paragraph(army, '    ')}"


def _verdict(standing: Standing, system: str) -> str:
    misses = []
    for check in standing["checks"]:
        if check["standing"] != "within":
            sign, side = ("<", "low") if check["standing"] == "below" else (">", "high")
            kind = kind_of_check(check["quantity"])
            suffix = f"_{OUTPUT[kind][system].suffix}" if kind else ""
            limit = _told_apart(check[side + suffix], check["value" + suffix])
            label = check["quantity"].split()[0].replace("recirculation", "recirc.")
            misses.append(f"{label} {sign} {limit}")
    verdict = standing["class"] or "no class"
    return f"{verdict} ({', '.join(misses) or 'met'})"


def _told_apart(limit: float, value: float) -> str:
    """Format ``limit`` to three digits, or more if rounding would make ``value`` seem to meet it.

    For example, a 6 ft limit is shown as 1.829 m beside a depth of 1.83 m, which exceeds it.
    """
    for digits in range(3, 10):
        shown = f"{limit:.{digits}g}"
        if (float(shown) - value) * (limit - value) > 0 and shown != f"{value:.{digits}g}":
            break
    return shown


def _army_lines(army: ArmyPlant, labelled: Labelled, system: str) -> Iterator[str]:
    def size(holder: object, name: str, kind: str = "area") -> str:
        return f"{_shown(_value(holder, name, kind, system))} {OUTPUT[kind][system].label}"

    basis, ratio = "the BOD given (the table wants the raw BOD)", "none past 600 mg/l"
    if army.recirculation_by_raw_bod:
        basis = "the raw BOD"
    if army.recommended_recirculation:
        ratio = f"{army.recommended_recirculation:g} for each stage"
    tanks = "1 tank, with a holding basin"
    if army.clarifier_tanks == 2:
        tanks = f"2 tanks of {size(army, 'area_of_each_tank')}, each for 67% of the flow"
    items = [
        f"Recirculation for a high-rate filter (Table 12-2), by {basis}: {ratio}",
        f"Secondary clarifier (12-4, Table 12-3): {size(army, 'clarifier_area')}, in {tanks}; "
        "add to it for the inlet and outlet",
        "Dosing tank (12-3b), for 4 minutes of the whole average flow: "
        + size(army, "dosing_tank_volume", "volume"),
    ]
    for label, stage in labelled:
        if stage.volume_ft3 and (air := stage.ventilation):
            stacks = ", and vent stacks at the rim" if air.vent_stacks else ""
            items.append(
                f"Ventilation (12-2d), {label}: {size(air, 'underdrain_slots')} of underdrain "
                f"slots, {size(air, 'grating')} of grating{stacks}"
            )
    yield "The Army manual also asks for:"
    yield from (paragraph(each, "  ", "      ") for each in items)

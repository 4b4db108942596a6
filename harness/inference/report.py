"""Format the results of ``infer`` as text for 80 columns, and as JSON."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Any

from harness.inference.decks import Inference
from harness.inference.misprints import Correction
from harness.inference.solve import FoundInput
from harness.inference.tables import TableEvidence
from harness.layout import columns, counted, paragraph, series
from harness.programs import FORMULA_TITLES, NUMERALS, all_programs
from harness.verification.cells import last_place
from harness.verification.report import heading

METHOD = (
    "For each table we start from the inputs that the thesis states, and try every way of "
    "changing one of them, then two, then three, until the port prints the table's cells in the "
    "7040's arithmetic. Of the ways that fit, we take the one with the roundest numbers. Only "
    "cells that were copied from a listing count: the rest were worked out from those by hand. "
    "The thesis does not say where Baker's own search began, or its step: we take .50 and .01, "
    "and then try others."
)
_WIDE = Context(prec=60)  # Enough digits for the largest number of the 7040.
_WHY_NOT_DETERMINED = {
    "loose": "These figures fix {variable} only loosely.",
    "rivals": "{variable} has separate values that fit, and not all that lies between them does.",
    "no effect": "No figure changes with {variable} in the range searched.",
}


def interval(estimate: FoundInput) -> str:
    """Format an inferred input's range, as in ``25.6179 to 25.6181``, rounding it outwards.

    An end that is also an end of the range searched is shown unrounded.
    """
    if estimate.low == estimate.high:
        return f"{estimate.low:.9g} only"
    if isinstance(estimate.value, int):
        return f"{estimate.low:.0f} to {estimate.high:.0f}"
    ends = estimate.low, estimate.high
    rounded = _rounded_outwards(*ends, width_digits=1 if estimate.determined else 2)
    pairs = zip(ends, rounded, strict=True)
    return " to ".join(_number(end) if end in estimate.searched else text for end, text in pairs)


def _rounded_outwards(low: float, high: float, width_digits: int) -> tuple[str, str]:
    """Format ``low`` rounded down and ``high`` rounded up, to six significant digits at most.

    Both keep enough decimals to show ``width_digits`` digits of ``high - low``. The limit is six
    because a seventh digit would depend on the solver's path, which differs between processors.
    """
    largest = Decimal(max(abs(low), abs(high))).adjusted()
    power = max(Decimal(high - low).adjusted() + 1 - width_digits, largest - 5)
    unit = Decimal(1).scaleb(min(power, 0))
    return (
        f"{Decimal(repr(low)).quantize(unit, ROUND_FLOOR, _WIDE):f}",
        f"{Decimal(repr(high)).quantize(unit, ROUND_CEILING, _WIDE):f}",
    )


def assignments(values: Mapping[str, float]) -> str:
    """Format input values, as in ``R1 = 0.48 and R2 = 0.29``."""
    return series(f"{name.replace('=', ' = ')} = {_number(it)}" for name, it in values.items())


def strength(table: TableEvidence) -> str:
    """Say in a few sentences how strong the evidence is for a table's inferred inputs."""
    if not table.fitted:
        return f"Table {table.table}'s stated inputs give its cells, so there is nothing to infer."
    if not table.inputs:
        return f"None of the {table.ways_tried} ways to change the stated inputs fits."
    count = f"{counted(table.independent, 'independent figure')} against "
    count += counted(len(table.inputs), "input")
    if table.spare > 0:
        return (
            f"{count}, which leaves {table.spare} that the inputs could not have been bent to fit. "
            "Totals, loadings and efficiencies are not counted, since they follow from the volumes."
        )
    return (
        f"{count}, so some value was likely to fit. Table {table.table}'s evidence is the weakest. "
        "Its volumes move in step, so that one predicts the other whatever the cause. All that "
        "speaks for our inference is that it is a round number, and its rivals are not."
    )


def failure(table: TableEvidence) -> str:
    """Explain why the inputs inferred for a thesis table fail, naming any cells not reproduced."""
    said = [f"The inference for Table {table.table} FAILS."]
    if table.fitted and not table.inputs:
        said.append(strength(table))
    elif not table.agrees:
        said.append("The inputs that fit are NOT those on the decks that `verify` runs.")
    if misses := [
        f"{_by_formula([it.cell])} is {it.predicted}, not the printed {it.printed}"
        for it in table.missed
    ]:
        said.append(f"From our decks and the programs as they stand, {'; '.join(misses)}.")
    return " ".join(said)


def rivals(table: TableEvidence) -> list[str]:
    """Describe the alternatives to our inferred inputs that also reproduce a thesis table.

    Also say with which starting values and step sizes the program's search reproduces the table.
    """
    tried = f"Of {table.ways_tried} ways to change the stated inputs, "
    if table.rivals:
        tried += f"{len(table.rivals) + 1} fit. Besides ours: "
        said = [tried + "; ".join(map(assignments, table.rivals)) + "."]
    else:
        said = [tried + "no other fits."]
    if any("BODR" in each for each in table.rivals):
        said.append("The programs use BODR and P1F only in the product BODR * (1 - P1F).")
    for setting, fitting in ("start", table.starts), ("step", table.steps):
        good, bad = ([f"{it:g}" for it in fitting if fitting[it] is way] for way in (True, False))
        if good:
            unfit = f", and not with {series(bad, 'or')}" if bad else ""
            said.append(f"The search fits with a {setting} of {series(good, 'or')}{unfit}.")
    return said


def deck_as_json(found: Inference) -> dict[str, Any]:
    return {
        "ok": found.ok,
        **asdict(found),
        "inputs": _inputs_as_json(found.inputs),
        "suspects": [each.name for each in found.corrections],
    }


def tables_as_json(tables: Sequence[TableEvidence]) -> dict[str, Any]:
    return {
        "ok": all(table.ok for table in tables),
        "inputs": [
            {"table": table.table, **each}
            for table in tables
            for each in _inputs_as_json(table.inputs)
        ],
        "tables": [
            {
                **asdict(table),
                "ok": table.ok,
                "inputs": _inputs_as_json(table.inputs),
                "strength": strength(table),
                "predictions": [{**asdict(it), "exact": it.exact} for it in table.predictions],
            }
            for table in tables
        ],
    }


def deck_as_text(found: Inference) -> str:
    notes = [paragraph(each, "Note: ") for each in found.notes]
    if found.closest is not None:
        rows = [["Figure", "Wanted", "Printed", ""]]
        rows += [
            [it.name, it.wanted, it.printed or "nothing", "" if it.matches else "DIFFERS"]
            for it in found.figures
        ]
        if len(found.corrections) == 1:
            lead = f"NOTHING FITS. All the figures but one fit with {assignments(found.closest)}:"
        else:  # The later digits of a near miss depend on the solver's path.
            nearest = {name: float(f"{value:.4g}") for name, value in found.closest.items()}
            lead = f"NOTHING FITS. The search came closest at about {assignments(nearest)}:"
        blocks = [paragraph(lead), columns(rows, indent="  "), *_suspects(found)]
        return "\n\n".join([*blocks, *notes])
    rows = [["Input", "Start", "Found", "Interval", "Determined"]]
    rows += [[*_row(each), "yes" if each.determined else "NO"] for each in found.inputs]
    lead = (
        f"With these inputs Program {NUMERALS[found.program]}, in the 7040's arithmetic, prints "
        f"{series(f'{each.name} = {each.wanted}' for each in found.figures)}."
    )
    blocks = [paragraph(lead), columns(rows, indent="  "), *map(paragraph, _cautions(found))]
    if found.rivals:
        listed = (paragraph(assignments(each), "  - ") for each in found.rivals)
        blocks.append("\n".join(["These fit as well:", *listed]))
    if found.deck is not None and found.deck.count("\n") <= 20:
        blocks.append(f"The deck:\n{found.deck.rstrip()}")
    return "\n\n".join([*blocks, *notes])


def tables_as_text(tables: Sequence[TableEvidence]) -> str:
    blocks = [paragraph(METHOD)]
    for table in tables:
        blocks += _table(table)
    blocks.append(heading("AGAINST OUR DECKS"))
    if numbers := [table.table for table in tables if table.ok]:
        named = f"Table{'s' * (len(numbers) > 1)} {series(numbers)}"
        said = f"The inputs found for {named} are those on the decks that `verify` runs."
        blocks.append(paragraph(said))
    blocks += (paragraph(failure(table)) for table in tables if not table.ok)
    blocks.append(paragraph("The search did not read those decks: they are only compared."))
    return "\n\n".join(blocks)


def _inputs_as_json(inputs: Sequence[FoundInput]) -> list[dict[str, Any]]:
    return [{**asdict(each), "determined": each.determined} for each in inputs]


def _number(value: float) -> str:
    return f"{Decimal(repr(value)).normalize():f}"


def _row(estimate: FoundInput) -> list[str]:
    return [estimate.variable, _number(estimate.start), _number(estimate.value), interval(estimate)]


def _suspects(found: Inference) -> Iterator[str]:
    """Yield text on which printed number may be a misprint, when no inputs reproduce them all."""
    if len(found.figures) < 2:
        return
    if not found.corrections:
        yield paragraph(
            "We found no fit with any one figure left out, either. More than one may be wrong, "
            "or an input that is not free."
        )
        return
    if len(found.corrections) == 1:
        lead = f"{found.corrections[0].name} may be a misprint: without it, the others fit."
    else:
        lead = "Without any one of these, the others fit. The figures cannot say which is wrong."
    if found.spare_figures <= 1:
        lead += " That proves little, since no figure is then left to check the fit."
    yield "\n".join(
        [paragraph(lead), *(paragraph(_mended(it), "  - ") for it in found.corrections)]
    )


def _mended(figure: Correction) -> str:
    inputs = assignments(figure.inputs)
    if figure.should_be is None:
        return f"With {inputs}, {figure.name} is not printed at all."
    said = f"{figure.name} should be {figure.should_be}, not {figure.wanted}, with {inputs}."
    if figure.high - figure.low < last_place(figure.wanted):
        return said
    low, high = _rounded_outwards(figure.low, figure.high, width_digits=1)
    return f"{said} Other inputs that fit put it between {low} and {high}."


def _cautions(found: Inference) -> Iterator[str]:
    if found.spare_figures <= 0:
        yield (
            "NOTHING CHECKS THIS ANSWER: there are no more figures than free inputs, so a "
            "misprinted figure would probably fit too. Match more figures, if you have them."
        )
    elif found.unchecked:
        yield (
            f"Nothing checks {series(found.unchecked, 'or')}: the inputs could absorb a misprint "
            "there, and still print the other figures."
        )
    yield (
        "These are the roundest values that we found to fit. No fit was found outside an interval"
        + (", however the other free inputs move." if len(found.inputs) > 1 else ".")
    )
    yield from map(str, found.combinations)
    for each in found.inputs:
        if each.status in _WHY_NOT_DETERMINED:
            yield _WHY_NOT_DETERMINED[each.status].format(variable=each.variable)
        if each.high == each.searched[1] and each.status != "no effect":
            yield f"The search for {each.variable} stopped at {each.high:g}, and more may fit."
        if each.low == each.searched[0] != 0 and each.status != "no effect":
            yield f"The search for {each.variable} began at {each.low:g}, and less may fit."


def _table(table: TableEvidence) -> Iterator[str]:
    yield heading(f"TABLE {table.table}")
    if table.fit_as_stated:
        formulas = series(FORMULA_TITLES[each] for each in table.fit_as_stated)
        yield paragraph(f"The cells for {formulas} follow from the stated inputs.")
    for reason in dict.fromkeys(table.left_out.values()):
        cells = [name for name, why in table.left_out.items() if why == reason]
        yield paragraph(f"Not fitted, because {reason}: {_by_formula(cells)}.")
    if not table.inputs:
        yield paragraph("NOTHING FITS. " * bool(table.fitted) + strength(table))
        return
    yield f"These inputs make {counted(len(table.fitted), 'cell')} exact:"
    rows = [["Input", "Stated", "Found", "Interval", "Exact with the stated value"]]
    rows += [
        [*_row(each), f"{table.exact_if_stated[each.variable]} of {len(table.fitted)}"]
        for each in table.inputs
    ]
    yield columns(rows, indent="  ")
    yield columns(list(_meanings(table)), left=2, indent="  ")
    if "EXPONENT" in table.exact_if_stated:
        yield paragraph(
            "EXPONENT is that of Galler-Gotaas's second stage: .125 in the scan, and .5 in "
            "equation 84. The search for the other inputs, and the predictions, take .5."
        )
    yield paragraph(strength(table), "Evidence: ")
    yield "\n".join(
        paragraph(each, "Rivals:   " if index == 0 else " " * 10)
        for index, each in enumerate(rivals(table))
    )
    if table.predictions:
        hits = sum(each.exact for each in table.predictions)
        yield paragraph(
            f"Fitted again to {counted(len(table.refitted_to), 'cell')} alone "
            f"({_by_formula(table.refitted_to)}), the inputs predict {hits} of the other "
            f"{len(table.predictions)} exactly:"
        )
        rows = [["Left out of the fit", "Predicted", "Printed", ""]]
        rows += [
            [each.cell, each.predicted, each.printed, "exact" if each.exact else "MISSED"]
            for each in table.predictions
        ]
        yield columns(rows, indent="  ")


def _meanings(table: TableEvidence) -> Iterator[list[str]]:
    """Yield the name and meaning of each input that was changed to reproduce a thesis table."""
    joined = [*table.exact_if_stated, *(name for rival in table.rivals for name in rival)]
    for name in dict.fromkeys("=".join(joined).split("=")):
        program = next((each for each in all_programs() if name in each.inputs), None)
        if program:
            yield [name, program.variables[name].meaning]


def _by_formula(cells: Sequence[str]) -> str:
    quantities: dict[str, list[str]] = {}
    for formula, quantity in (each.split(", ") for each in cells):
        quantities.setdefault(FORMULA_TITLES[formula], []).append(quantity)
    return "; ".join(f"{formula}'s {series(each)}" for formula, each in quantities.items())

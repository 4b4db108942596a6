"""Recompute the published figures outside Tables I to III, and grade how closely each matches."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import golden
from harness.verification import cells
from harness.verification.cells import REFERENCE, Cell
from harness.verification.listings import Listings, disagreements
from harness.verification.recomputed import RECOMPUTED

# The deck and the variables behind a section's first figures. The rest are recomputed.
_FROM_LISTINGS = {
    ("single-stage", "nrc"): ("program4-table1", "VSS"),
    ("single-stage", "eckenfelder"): ("program3-table1", "VSS"),
    ("single-stage", "galler-gotaas"): ("program5-table1", "VSS"),
    ("archer-robinson", "nrc"): ("program4-archer-robinson", "V1 V2 VT PTF"),
    ("examples", "nrc"): ("program1-examples", "VNRC"),
    ("examples", "eckenfelder"): ("program1-examples", "VECK"),
    ("examples", "galler-gotaas"): ("program1-examples", "VG"),
    ("two-stage-examples", "nrc"): ("program2-two-stage-examples", "VNRC1 VNRC2 VNRCT"),
    ("two-stage-examples", "eckenfelder"): ("program2-two-stage-examples", "VE1 VE2 VETL"),
    ("two-stage-examples", "galler-gotaas"): ("program2-two-stage-examples", "VG1 VG2 VGTL"),
}


@dataclass(frozen=True)
class Section:
    title: str
    source: str
    cells: list[Cell]


def check_other_figures(listings: Listings, failures: list[str]) -> Iterator[Section]:
    for key, section in golden.load("printed/other-figures").items():
        recomputed = _recomputed(key, section)
        found = []
        for formula, printed in section["printed"].items():
            deck, names = _FROM_LISTINGS.get((key, formula), ("", ""))
            sources = [(name, _listed(listings, deck, name)) for name in names.split()]
            sources += [("", {"formulas": each}) for each in recomputed.get(formula, [])]
            if len(sources) != len(printed):
                raise _damaged(key, f"{formula} needs {len(sources)} figures, not {len(printed)}")
            for (quantity, text), (name, computed) in zip(printed.items(), sources, strict=True):
                value = computed.get(REFERENCE if name else "formulas")
                verdict = _judge(text, value, section.get("chart"), copied=bool(name))
                place = section["title"], formula, quantity, text, computed, cells.last_place(text)
                cell = Cell(*place, verdict, page=section.get("pages"))
                if name:
                    cell = replace(cell, deck=deck, variable=name, copied="chart" not in section)
                    problems = disagreements(listings.figures(deck), name)
                    failures += (f"{cell.name}, {each}" for each in problems)
                found.append(cell)
        yield Section(section["title"], section["source"], found)


def _recomputed(key: str, section: dict[str, Any]) -> dict[str, list[float]]:
    if key not in RECOMPUTED:
        return {}
    try:
        figures = RECOMPUTED[key](section["given"])
        return {formula: [float(each) for each in values] for formula, values in figures.items()}
    except golden.DamagedError:
        raise
    except (ArithmeticError, LookupError, TypeError, ValueError) as error:
        raise _damaged(key, f"its given conditions cannot be used ({error})") from error


def _damaged(key: str, problem: str) -> golden.DamagedError:
    lines = golden.read_text("printed/other-figures.toml").splitlines()
    line = next((at for at, text in enumerate(lines, start=1) if f"[{key}]" in text), 1)
    return golden.DamagedError(f"golden/printed/other-figures.toml, line {line}: {key}: {problem}")


def _listed(listings: Listings, deck: str, name: str) -> dict[str, float]:
    scale = 100 if name == "PTF" else 1000  # To percent, or to cubic feet.
    return {engine: float(each[name] * scale) for engine, each in listings.figures(deck).items()}


def _judge(printed: str, value: float | None, chart: str | None, copied: bool) -> str:
    if value is None or not math.isfinite(value):
        return "not computed"
    computed, unit = Decimal(repr(value)), cells.last_place(printed)
    if chart is None:
        return cells.agreement(printed, computed, unit, copied) or "differs"
    allowed = cells.CHART_POINTS if chart == "points" else cells.CHART_VOLUME * computed
    return "chart" if abs(computed - cells.value_of(printed)) <= allowed else "differs"

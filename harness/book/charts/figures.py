"""Compute the curves of each figure in the thesis, under the conditions in its caption.

Efficiencies are in per cent here, as they are on the charts.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from harness.book.charts import quantities
from harness.book.charts.plot import Curve, Plot, Values
from harness.book.charts.quantities import AXES, RANGES, feet, in_words, steps
from harness.programs import FORMULA_TITLES
from harness.verification.volumes import ECKENFELDER, GALLER_GOTAAS, NRC
from harness.verification.volumes import volume as stage_volume
from pyport.formulas import nrc, optimum

# Baker's captions hold each quantity at this value, unless they vary it or give another.
_BASE = {
    "efficiency": 70.0,
    "flow": 1.0,
    "bod": 100.0,
    "depth": 6.0,
    "recirculation": 0.0,
    "temperature": 20.0,
}
# What each formula takes, besides the efficiency.
_TERMS = {
    NRC: ("flow", "bod", "recirculation"),
    ECKENFELDER: ("flow", "depth", "recirculation"),
    GALLER_GOTAAS: ("flow", "bod", "depth", "recirculation", "temperature"),
}
# Galler-Gotaas volumes span ten powers of ten, which would squeeze the other curves together.
_LOG_VOLUME = replace(quantities.VOLUME, logarithmic=True, widest=(0.01, 1000))
_LOG_FACTOR = replace(quantities.FACTOR, logarithmic=True)


def plots() -> dict[int, Plot]:
    """Return each chart by its number in the thesis. Figures 1, 2 and 29 are not charts."""
    return {
        3: _effect_of("flow", NRC),
        4: _effect_of("bod", NRC),
        5: _effect_of("recirculation", NRC),
        6: _one_stage(NRC, most_recirculation=3),
        7: _one_stage(NRC),
        8: _effect_of("flow", ECKENFELDER),
        9: _effect_of("recirculation", ECKENFELDER),
        10: _effect_of("depth", ECKENFELDER),
        11: _howland_correction(),
        12: _one_stage(ECKENFELDER),
        13: _factor_for("depth", ECKENFELDER),
        14: _effect_of("flow", GALLER_GOTAAS),
        15: _effect_of("bod", GALLER_GOTAAS),
        16: replace(_effect_of("depth", GALLER_GOTAAS), result=_LOG_VOLUME),
        17: _effect_of("temperature", GALLER_GOTAAS),
        18: _where_recirculation_starts_to_help(),
        19: _one_stage(GALLER_GOTAAS),
        20: replace(_factor_for("depth", GALLER_GOTAAS), result=_LOG_FACTOR),
        21: _factor_for("bod", GALLER_GOTAAS),
        22: _factor_for("flow", GALLER_GOTAAS),
        23: _comparison(bod=100, recirculation=0),
        24: _comparison(bod=300, recirculation=0),
        25: _comparison(bod=100, recirculation=2),
        26: _comparison(bod=300, recirculation=2),
        27: _comparison(bod=100, recirculation=5),
        28: _comparison(bod=300, recirculation=5),
        30: _two_stages(NRC),
        31: _nrc_recirculation_factor(),
        32: _two_stages(ECKENFELDER),
        33: _factor_for("recirculation", ECKENFELDER),
        34: _two_stages(GALLER_GOTAAS),
        35: _galler_gotaas_recirculation_factor(),
        36: _best_split(),
    }


def _volume(formula: str, first_stage: Any = 0.0, **changes: Any) -> Any:
    conditions: dict[str, Any] = _BASE | changes
    efficiency = conditions.pop("efficiency") / 100
    return stage_volume(formula, efficiency, first_stage=first_stage / 100, **conditions)


def _held(formula: str, *varied: str, **changes: float) -> str:
    """Describe, for a chart's caption, the fixed inputs of ``formula``: all except ``varied``."""
    conditions = _BASE | changes
    names = ("efficiency", *_TERMS[formula])
    return in_words({name: conditions[name] for name in names if name not in varied})


def _sampled(
    name: str, function: Callable[[Values], Any], inputs: Values, label: str = "", formula: str = ""
) -> Curve:
    """Make a chart's curve from ``function`` at ``inputs``, adding any minimum or maximum.

    A minimum seldom falls on a round input, and a reader looks for it in the chart's CSV file.
    """
    results = function(inputs)
    turns = []
    for extreme in np.argmin, np.argmax:
        nearest = int(extreme(results))
        if 0 < nearest < len(inputs) - 1:
            around = np.linspace(inputs[nearest - 1], inputs[nearest + 1], 2001).round(6)
            turns.append(around[extreme(function(around))])
    inputs = np.union1d(inputs, turns)
    dots = tuple(np.searchsorted(inputs, turns))
    return Curve(name, label or name, inputs, function(inputs), dots, formula)


def _effect_of(variable: str, formula: str) -> Plot:
    curve = _sampled(
        FORMULA_TITLES[formula],
        lambda values: _volume(formula, **{variable: values}),
        RANGES[variable],
        formula=formula,
    )
    return Plot(AXES[variable], quantities.VOLUME, (curve,), _held(formula, variable))


def _factor_for(variable: str, formula: str) -> Plot:
    """Plot filter volume against input ``variable``, relative to the volume at default inputs."""
    (volumes,) = _effect_of(variable, formula).curves
    curve = replace(volumes, results=volumes.results / _volume(formula))
    conditions = f"the factor is 1 with {in_words({variable: _BASE[variable]})}"
    return Plot(AXES[variable], quantities.FACTOR, (curve,), conditions)


def _against_efficiency(name: str, formula: str, label: str = "", **changes: float) -> Curve:
    def volume(efficiency: Values) -> Any:
        return _volume(formula, efficiency=efficiency, **changes)

    return _sampled(name, volume, RANGES["efficiency"], label)


def _efficiency_plot(curves: list[Curve], conditions: str, key_title: str = "") -> Plot:
    """Plot efficiency on the y axis against volume on the x axis, as in Baker's Figure 30."""
    return Plot(
        AXES["efficiency"],
        _LOG_VOLUME,
        tuple(curves),
        conditions,
        result_across=True,
        key_title=key_title,
    )


def _one_stage(formula: str, most_recirculation: int = 5) -> Plot:
    curves = [
        _against_efficiency(f"R = {ratio}", formula, recirculation=ratio)
        for ratio in range(most_recirculation + 1)
    ]
    conditions = _held(formula, "efficiency", "recirculation")
    return _efficiency_plot(curves, conditions, key_title="Recirculation ratio")


def _where_recirculation_starts_to_help() -> Plot:
    """Plot volume at low efficiencies, marking where more recirculation starts to save volume."""
    volume = partial(_volume, GALLER_GOTAAS)
    design_chart = _one_stage(GALLER_GOTAAS)
    fine = steps(30, 80, 0.01)
    curves = []
    for ratio, curve in enumerate(design_chart.curves):
        before = volume(efficiency=fine, recirculation=max(ratio - 1, 0))
        helps = volume(efficiency=fine, recirculation=ratio) < before
        crossing = fine[helps][:1]  # The curve of no recirculation has none.
        inputs = np.union1d(steps(30, 80, 1), crossing)
        results = volume(efficiency=inputs, recirculation=ratio)
        dots = tuple(np.searchsorted(inputs, crossing))
        curves.append(replace(curve, inputs=inputs, results=results, dots=dots))
    return replace(design_chart, curves=tuple(curves))


def _two_stages(formula: str) -> Plot:
    curves = [_against_efficiency("first stage", formula, label="First stage")]
    for first in 20, 40, 60, 80:
        name, label = f"after a first stage of {first}%", f"Second, after {first}%"
        curves.append(_against_efficiency(name, formula, label, first_stage=first))
    return _efficiency_plot(curves, _held(formula, "efficiency"))


def _comparison(bod: float, recirculation: float) -> Plot:
    held = {"bod": bod, "recirculation": recirculation}
    curves = [replace(_against_efficiency("NRC", NRC, "", **held), formula=NRC)]
    for formula in ECKENFELDER, GALLER_GOTAAS:
        for depth in 6, 10:
            name = f"{FORMULA_TITLES[formula]}, {depth} ft"
            curve = _against_efficiency(name, formula, "", depth=depth, **held)
            curves.append(replace(curve, formula=formula))
    conditions = _held(GALLER_GOTAAS, "efficiency", "depth", **held)
    return _efficiency_plot(curves, f"{conditions}, depth {feet(6)} or {feet(10)}")


def _howland_correction() -> Plot:
    # Below about 10 °C no volume is enough: 70% would take over 100% at 20 °C.
    celsius = steps(12, 32, 0.5)
    curves = []
    for formula in NRC, ECKENFELDER:
        name, volumes = FORMULA_TITLES[formula], _volume(formula, temperature=celsius)
        curves.append(Curve(name, name, celsius, volumes, formula=formula))
    conditions = _held(GALLER_GOTAAS, "temperature")
    return Plot(AXES["temperature"], _LOG_VOLUME, tuple(curves), conditions)


def _nrc_recirculation_factor() -> Plot:
    curve = _sampled("F", nrc.recirculation_factor, RANGES["recirculation"], formula=NRC)
    conditions = "F is 1 with no recirculation"
    return Plot(AXES["recirculation"], quantities.RECIRCULATION_FACTOR, (curve,), conditions)


def _galler_gotaas_recirculation_factor() -> Plot:
    def factor(efficiency: float, ratio: Values) -> Any:
        volume = partial(_volume, GALLER_GOTAAS, efficiency=efficiency)
        return volume(recirculation=ratio) / volume(recirculation=0)

    curves = tuple(
        _sampled(f"E = {each}%", partial(factor, each), RANGES["recirculation"], label=f"{each}%")
        for each in (40, 50, 60, 70, 80, 90)
    )
    conditions = "the factor is 1 with no recirculation"
    return Plot(AXES["recirculation"], _LOG_FACTOR, curves, conditions, key_title="Efficiency")


def _best_split() -> Plot:
    raw_bod, settled_out, effluent, recirculation = 200, 0.30, 15, 1
    bod = raw_bod * (1 - settled_out)

    def curve(formula: str, depth: float = 6) -> Curve:
        held: dict[str, Any] = {"bod": bod, "recirculation": recirculation, "depth": depth}
        best = 100 * optimum(formula, flow=_BASE["flow"], effluent=effluent, **held).e1
        first = np.union1d(steps(50, 88, 0.1), best)
        second = 100 * (1 - effluent / bod / (1 - first / 100))
        v1 = _volume(formula, efficiency=first, **held)
        v2 = _volume(formula, efficiency=second, first_stage=first, **held)
        shown = (v1 > v2 / 10) & (v1 < v2 * 10)
        ratios, totals = (v1 / v2)[shown], (v1 + v2)[shown]
        name = FORMULA_TITLES[formula]
        return Curve(name, name, ratios, totals, (int(totals.argmin()),), formula)

    as_in_table_i = replace(
        curve(ECKENFELDER, depth=4),
        name="Eckenfelder, 4 ft (inferred for Table I)",
        label=f"Eckenfelder, {feet(4)}",
    )
    as_in_caption = replace(curve(ECKENFELDER), label="Eckenfelder, 6 ft")
    curves = curve(NRC), as_in_caption, as_in_table_i, curve(GALLER_GOTAAS)
    conditions = (
        f"{_held(GALLER_GOTAAS, 'efficiency', 'bod', recirculation=recirculation)}. "
        f"The sewage has a BOD of {raw_bod} mg/l, a settling tank removes {settled_out:.0%} of it, "
        f"and the two stages bring the rest down to {effluent} mg/l"
    )
    return Plot(
        quantities.VOLUME_RATIO, quantities.TOTAL_VOLUME, curves, conditions, result_across=True
    )

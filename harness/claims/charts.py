"""Test what Baker read from his charts of one stage: Figures 6, 12, 18 and 23 to 28."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from harness.claims.verdict import Claim, Instance, judge, near
from harness.claims.words import ABOUT, FROM_A_CHART, MUCH, VERY
from harness.layout import series
from harness.programs import FORMULA_TITLES as TITLES
from harness.verification.volumes import (
    CURVE,
    ECKENFELDER,
    FORMULAS,
    GALLER_GOTAAS,
    NRC,
    crossovers,
    volume,
)

_DEPTHS = 6, 10  # In ft. Figures 23 to 28 have a curve for each.

# A formula, and the efficiencies between which he says that it needs the least volume.
Lead = tuple[str, float, float]
_EVERYWHERE: Lead = (ECKENFELDER, 0, 1)


def claims() -> dict[int, Claim]:
    return {
        11: _recirculation_can_cost(against_none=True),
        12: _recirculation_can_cost(against_none=False),
        13: _parallel_curves(),
        14: _galler_gotaas_largest(by_much=False),
        15: _galler_gotaas_largest(by_much=True),
        16: _galler_gotaas_steepest(),
        17: _nrc_above_eckenfelder(),
        18: _greatest_reduction(as_share=True),
        19: _greatest_reduction(as_share=False),
        20: _eckenfelder_least(26, 300, 2, "above 80% at 10 ft", [(ECKENFELDER, 0.80, 1)]),
        21: _eckenfelder_least(
            27,
            100,
            5,
            "at 10 ft, except from 43% to 90%, where Galler-Gotaas does",
            [(ECKENFELDER, 0, 0.43), (GALLER_GOTAAS, 0.43, 0.90), (ECKENFELDER, 0.90, 1)],
        ),
        22: _eckenfelder_least(28, 300, 5, "at every efficiency at 10 ft", [_EVERYWHERE]),
        48: _close_and_widespread(),
        51: _logarithmic(straight=True),
        52: _logarithmic(straight=False),
    }


def _limit(found: float, said: float, what: str) -> Instance:
    miss = abs(found - said)
    return Instance(miss <= FROM_A_CHART, f"{what} at {found:.1%}, not {said:.0%}", miss)


def _recirculation_can_cost(against_none: bool) -> Claim:
    """Test Baker's claim that at low efficiencies recirculation needs more volume, not less."""
    said = {1: 0.44, 2: 0.55, 3: 0.65, 4: 0.75, 5: 0.75}
    found = {}
    for ratio in said:
        compared = 0 if against_none else ratio - 1, ratio
        curves = (volume(GALLER_GOTAAS, CURVE, recirculation=each) for each in compared)
        found[ratio] = crossovers(*curves)[0]
    # His 75% is for several ratios, so a crossing above it also bears him out.
    capped = {it: min(found[it], said[it]) if it > 3 else found[it] for it in said}
    return judge(
        "By Galler-Gotaas, recirculation needs more volume below some efficiency: 44% for a "
        "ratio of 1, 55% for 2, 65% for 3, and 75% for higher ratios.",
        reading=f"more than {'no recirculation' if against_none else 'the next lower ratio'} needs",
        where="Chapter III.3, Figure 18",
        pages="53-56",
        conditions="His own: 1 mgd, 100 mg/l and 6 ft. The higher ratios are 4 and 5, which his "
        "Example III reads from a chart. For those, any crossing at or above 75% counts for him.",
        instances=(_limit(capped[it], said[it], f"For R = {it} the curves cross") for it in said),
        evidence="For ratios of 1 to 5, the curves cross at "
        f"{series(f'{each:.1%}' for each in found.values())}.",
    )


def _parallel_curves() -> Claim:
    ratios = {
        (depth, bod): volume(ECKENFELDER, CURVE, depth=depth) / volume(NRC, CURVE, bod=bod)
        for depth, bod in product((6, 10), (100, 300))
    }
    return judge(
        "NRC and Eckenfelder have one basic form, so their curves of volume are parallel.",
        where="Chapter III.4, Figures 23 and 24",
        pages="59-71",
        conditions="His own: 6 and 10 ft, and 100 and 300 mg/l, at efficiencies of 5 to 99%. "
        "Parallel on a logarithmic axis means that the ratio of the volumes is constant.",
        instances=(
            near(it.max(), it.min(), 1e-9, f"At {depth} ft and {bod} mg/l the ratio varies")
            for (depth, bod), it in ratios.items()
        ),
        evidence=f"At 6 ft and 100 mg/l, Eckenfelder's volume averages "
        f"{ratios[6, 100].mean():.3f} times NRC's.",
    )


def _galler_gotaas_largest(by_much: bool) -> Claim:
    said, factor = {6: 0.73, 10: 0.79}, MUCH if by_much else 1
    found = {}
    for depth in said:
        others = factor * np.maximum(volume(NRC, CURVE), volume(ECKENFELDER, CURVE, depth=depth))
        found[depth] = float(CURVE[volume(GALLER_GOTAAS, CURVE, depth=depth) <= others].max())
    passes = f"passes {MUCH} times both" if by_much else "passes both"
    return judge(
        "Without recirculation, Galler-Gotaas needs much more volume than the other two above 73% "
        "at a depth of 6 ft, and above 79% at 10 ft.",
        reading=f"those are where {'it becomes much larger' if by_much else 'the curves cross'}",
        where="Chapter III.4, Figure 23",
        pages="67-69",
        conditions="His own: 1 mgd and 100 mg/l.",
        instances=(_limit(found[it], said[it], f"At {it} ft it {passes}") for it in said),
        evidence=f"It {passes} of the others at {found[6]:.1%} and {found[10]:.1%}.",
    )


def _galler_gotaas_steepest() -> Claim:
    def times(efficiency: float, bod: float, depth: float) -> list[float]:
        """Divide the Galler-Gotaas formula's volume by NRC's, and by Eckenfelder's."""
        *others, its = (volume(each, efficiency, bod=bod, depth=depth) for each in FORMULAS)
        return [float(its / other) for other in others]

    def instances() -> Iterator[Instance]:
        for efficiency, bod, depth in product((0.3, 0.4, 0.5, 0.9, 0.95), (100, 300), _DEPTHS):
            ratios, is_low = times(efficiency, bod, depth), efficiency <= 0.5
            yield Instance(
                max(ratios) <= 1 / MUCH if is_low else min(ratios) >= MUCH,
                f"At {efficiency:.0%}, {bod} mg/l and {depth} ft, Galler-Gotaas does not need much "
                f"{'less' if is_low else 'more'}",
            )

    return judge(
        "Without recirculation, Galler-Gotaas needs much less volume than the other two at lower "
        "efficiencies, and much more at higher ones.",
        where="Chapter III.4, Figures 23 and 24",
        pages="67-71",
        conditions="His own: 100 and 300 mg/l, and 6 and 10 ft. We take 30, 40 and 50% as lower, "
        "and 90 and 95% as higher.",
        instances=instances(),
        evidence=f"At 300 mg/l and 6 ft it needs {times(0.5, 300, 6)[1]:.2f} times Eckenfelder's "
        f"volume at 50%, and {times(0.9, 300, 6)[1]:,.0f} times at 90%.",
    )


def _nrc_above_eckenfelder() -> Claim:
    least = {
        depth: float(np.min(volume(NRC, CURVE, bod=300) / volume(ECKENFELDER, CURVE, depth=depth)))
        for depth in _DEPTHS
    }
    found = {depth: f"{times:.2f} times as much at {depth} ft" for depth, times in least.items()}
    return judge(
        "At 300 mg/l without recirculation, NRC needs considerably more volume than Eckenfelder.",
        where="Chapter III.4, Figure 24",
        pages="67-71",
        conditions="His own: 1 mgd, and 6 and 10 ft, at efficiencies of 5 to 99%.",
        instances=(Instance(least[it] >= MUCH, f"It needs {found[it]}") for it in _DEPTHS),
        evidence=f"It needs at least {series(found.values())}.",
    )


def _greatest_reduction(as_share: bool) -> Claim:
    def reduction(formula: str, efficiency: float, depth: float) -> float:
        none, two = volume(formula, efficiency, depth=depth, recirculation=[0, 2])
        return float(1 - two / none if as_share else 1000 * (none - two))

    def written(formula: str, efficiency: float, depth: float) -> str:
        saved = reduction(formula, efficiency, depth)
        return (f"{saved:.0%}" if as_share else f"{saved:,.0f} cu ft") + f" by {TITLES[formula]}"

    cases = product((ECKENFELDER, GALLER_GOTAAS), (0.6, 0.7, 0.8, 0.9), _DEPTHS)
    return judge(
        "A recirculation ratio of 2 reduces the volume more by Eckenfelder and Galler-Gotaas than "
        "by NRC.",
        reading=f"by {'a greater share' if as_share else 'more cubic feet'}",
        where="Chapter III.4, Figure 25",
        pages="69-71",
        conditions="His own: 1 mgd, 100 mg/l, and 6 and 10 ft. Efficiencies of 60, 70, 80 and "
        "90%, since he makes an exception of Galler-Gotaas below 55%.",
        instances=(
            Instance(
                reduction(formula, efficiency, depth) > reduction(NRC, efficiency, depth),
                f"At {efficiency:.0%} and {depth} ft it saves {written(formula, efficiency, depth)}"
                f", and {written(NRC, efficiency, depth)}",
                1 - reduction(formula, efficiency, depth) / reduction(NRC, efficiency, depth),
            )
            for formula, efficiency, depth in cases
        ),
        evidence=f"At 80% and 6 ft it saves {series(written(it, 0.8, 6) for it in FORMULAS)}.",
    )


def _eckenfelder_least(
    figure: int, bod: float, ratio: float, in_words: str, at_ten_feet: list[Lead]
) -> Claim:
    """Test Baker's claim that Eckenfelder's formula needs the least volume in one of his charts."""
    instances, found = [], []
    for depth, leads in (6, [_EVERYWHERE]), (10, at_ten_feet):
        volumes = [volume(it, CURVE, bod=bod, depth=depth, recirculation=ratio) for it in FORMULAS]
        leaders = np.array(FORMULAS)[np.argmin(volumes, axis=0)]
        whole_percents = zip(CURVE[::100], leaders[::100], strict=True)
        for (efficiency, leader), lead in product(whole_percents, leads):
            if _is_well_within(efficiency, lead):
                case = f"At {depth} ft and {efficiency:.0%}, {TITLES[leader]} needs the least"
                instances.append(Instance(leader == lead[0], case))
        beaten = CURVE[leaders != ECKENFELDER]
        if beaten.size:
            found.append(f"At {depth} ft it is beaten from {beaten[0]:.1%} to {beaten[-1]:.1%}.")
        else:
            found.append(f"At {depth} ft it is never beaten.")
    return judge(
        f"At {bod} mg/l and a recirculation ratio of {ratio}, Eckenfelder needs the least volume "
        f"at every efficiency at 6 ft, and {in_words}.",
        where=f"Chapter III.4, Figure {figure}",
        pages={26: "69-71", 27: "69-75", 28: "73-75"}[figure],
        conditions="His own, at each whole percent of efficiency from 5 to 99, less any that is "
        "within chart-reading error of a limit that he gives.",
        instances=instances,
        evidence=" ".join(found),
    )


def _is_well_within(efficiency: float, lead: Lead) -> bool:
    """Tell whether ``efficiency`` is inside a range by more than the error of reading a chart.

    ``lead`` is (formula, low, high): the range where Baker says that formula needs least volume.
    """
    _, low, high = lead
    readings = [limit for limit in (low, high) if 0 < limit < 1]
    clear = all(round(abs(efficiency - limit), 6) > FROM_A_CHART for limit in readings)
    return low < efficiency < high and clear


def _close_and_widespread() -> Claim:
    spreads: list[float] = []
    for bod, ratio, depth in product((100, 300), (0, 2, 5), _DEPTHS):
        plant = {"bod": bod, "recirculation": ratio, "depth": depth}
        volumes = [volume(it, np.arange(30, 96) / 100, **plant) for it in FORMULAS]
        spreads += list(np.max(volumes, axis=0) / np.min(volumes, axis=0))
    close, wide = sum(it < MUCH for it in spreads), sum(it >= VERY for it in spreads)
    return judge(
        "Under some conditions the three formulas give volumes fairly close together, and under "
        "others very wide apart.",
        where="Chapter V.4",
        pages="116-120",
        conditions="Those of Figures 23 to 28, at each whole percent of efficiency from 30 to 95. "
        "Each half of the claim is a case, and one plant is enough for it.",
        instances=[
            Instance(bool(close), "They are never fairly close"),
            Instance(bool(wide), "They are never very wide apart"),
        ],
        evidence=f"The largest volume is {min(spreads):.2f} to {max(spreads):,.0f} times the "
        f"smallest. Of {len(spreads)} plants, they are fairly close in {close}, and very wide "
        f"apart in {wide}.",
    )


def _logarithmic(straight: bool) -> Claim:
    efficiencies, instances = np.arange(30, 91) / 100, []
    for formula in NRC, ECKENFELDER:
        volumes = volume(formula, efficiencies)
        if straight:
            line = np.polyval(np.polyfit(efficiencies, np.log(volumes), 1), efficiencies)
            off = float(np.abs(volumes / np.exp(line) - 1).max())
            holds, found = off <= ABOUT, f"is up to {off:.0%} off the least-squares line"
        else:
            steeper = np.diff(volumes, 2) > 0
            holds, found = bool(steeper.all()), f"steepens at {steeper.mean():.0%} of the steps"
        instances.append(Instance(holds, f"{TITLES[formula]}'s curve {found}"))
    return judge(
        "By NRC and Eckenfelder, the volume grows logarithmically with efficiency.",
        reading="about straight on a logarithmic axis of volume" if straight else "ever faster",
        where="Chapters III.1 and III.2, Figures 6 and 12",
        pages="36-46",
        conditions="Each whole percent of efficiency from 30 to 90. Each formula is a case, since "
        "its other inputs only scale the curve.",
        instances=instances,
        evidence=" ".join(f"{each.description}." for each in instances),
    )

"""What Baker concluded about one stage: chapter III, and its summary in chapter V."""

from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np

from harness.claims.verdict import Claim, Instance, judge, near
from harness.layout import series
from harness.programs import FORMULA_TITLES as TITLES
from harness.verification.cells import CHART_POINTS
from harness.verification.volumes import (
    CURVE,
    ECKENFELDER,
    FORMULAS,
    GALLER_GOTAAS,
    NRC,
    crossovers,
    volume,
)

_EFFICIENCIES, _RATIOS = (0.5, 0.7, 0.9), (0, 2, 5)
_GRID = "efficiencies of 50, 70 and 90%, and recirculation ratios of 0, 2 and 5"
_READING = float(CHART_POINTS) / 100
_FROM_A_CHART = f"He read the limits from a chart, so we allow {CHART_POINTS} points of efficiency."
_NEGLIGIBLE = 0.10

# A formula, and the efficiencies between which he says that it needs the least volume.
Lead = tuple[str, float, float]
_EVERYWHERE: Lead = (ECKENFELDER, 0, 1)


def claims() -> Iterator[Claim]:
    yield _flow()
    yield _bod()
    yield _depth()
    yield _fifteen_feet()
    yield _temperature()
    yield _nrc_least_at_eight()
    yield _practical_limit()
    yield _recirculation_can_cost()
    yield _parallel_curves()
    yield _galler_gotaas_largest()
    yield _eckenfelder_least(26, 300, 2, "above 80% at 10 ft", [(ECKENFELDER, 0.80, 1)])
    yield _eckenfelder_least(
        27,
        100,
        5,
        "at 10 ft, except from 43% to 90%, where Galler-Gotaas does",
        [(ECKENFELDER, 0, 0.43), (GALLER_GOTAAS, 0.43, 0.90), (ECKENFELDER, 0.90, 1)],
    )
    yield _eckenfelder_least(28, 300, 5, "at every efficiency at 10 ft", [_EVERYWHERE])


def _growths(formula: str, name: str, values: tuple[float, ...]) -> Iterator[tuple[float, str]]:
    """The factor by which the volume grows from each value to the next, all over the grid."""
    for efficiency, ratio, (before, after) in product(_EFFICIENCIES, _RATIOS, pairwise(values)):
        old, new = (
            volume(formula, efficiency, recirculation=ratio, **{name: it}) for it in (before, after)
        )
        yield (
            float(new / old),
            f"At {efficiency:.0%} and R = {ratio}, taking the {name} from {before} to {after} "
            f"multiplies {TITLES[formula]}'s volume by {new / old:.2f}",
        )


def _trend(name: str, values: tuple[float, ...], signs: tuple[int, int, int]) -> Iterator[Instance]:
    """``signs`` says, for each formula, whether the volume should rise, stay or fall."""
    for formula, sign in zip(FORMULAS, signs, strict=True):
        for growth, description in _growths(formula, name, values):
            yield Instance(np.sign(growth - 1) == sign, description)


def _factors(name: str, before: float, after: float) -> str:
    """What the change does to each formula's volume at 70%, as on his charts."""
    return series(
        f"{volume(each, 0.7, **{name: after}) / volume(each, 0.7, **{name: before}):.2f} "
        f"({TITLES[each]})"
        for each in FORMULAS
    )


def _flow() -> Claim:
    flows = 0.25, 0.5, 1, 2, 4, 8, 16, 32
    return judge(
        "By all three formulas, the volume grows almost in proportion to the flow.",
        where="Chapter V.1",
        conditions=f"Flows of 0.25 to 32 mgd, {_GRID}. We take 'almost' as within 5% each time "
        "that the flow doubles.",
        instances=(
            near(growth, 2, 0.05, description)
            for formula in FORMULAS
            for growth, description in _growths(formula, "flow", flows)
        ),
        evidence=f"Twice the flow multiplies the volume by {_factors('flow', 1, 2)}.",
    )


def _bod() -> Claim:
    return judge(
        "Stronger sewage needs more volume by NRC and Galler-Gotaas, and no more by Eckenfelder.",
        where="Chapter V.1",
        conditions=f"BOD of 50 to 500 mg/l, {_GRID}.",
        instances=_trend("bod", (50, 100, 200, 300, 500), (1, 0, 1)),
        evidence=f"Twice the BOD multiplies the volume by {_factors('bod', 100, 200)}.",
    )


def _depth() -> Claim:
    return judge(
        "A deeper filter needs less volume by Eckenfelder and Galler-Gotaas. NRC is indifferent.",
        where="Chapter V.1",
        conditions=f"Depths of 2 to 20 ft, {_GRID}.",
        instances=_trend("depth", (2, 4, 6, 10, 15, 20), (0, -1, -1)),
        evidence=f"Going from 6 to 10 ft multiplies the volume by {_factors('depth', 6, 10)}.",
    )


def _fifteen_feet() -> Claim:
    share = float(volume(ECKENFELDER, 0.7, depth=15) / volume(ECKENFELDER, 0.7, depth=2))
    found = f"At 15 ft it needs {share:.1%} of the volume at 2 ft"
    return judge(
        "By Eckenfelder, a filter 15 ft deep needs half the volume of one 2 ft deep.",
        where="Chapter III.2, Figure 10",
        conditions="His own: 1 mgd, 70% and no recirculation. We allow 5% of the half.",
        instances=[near(share, 0.5, 0.05, found)],
        evidence=f"{found}.",
    )


def _temperature() -> Claim:
    def instances() -> Iterator[Instance]:
        for formula, efficiency in product(FORMULAS, (0.5, 0.6, 0.7)):
            for cold, warm in pairwise((10, 15, 20, 25, 30)):
                more, less = (volume(formula, efficiency, temperature=it) for it in (cold, warm))
                yield Instance(
                    bool(more > less),
                    f"At {efficiency:.0%}, {TITLES[formula]} needs no more at {cold} C than {warm}",
                )

    return judge(
        "Colder sewage needs more volume, by Galler-Gotaas and by Howland's correction.",
        where="Chapter V.1",
        conditions="10 to 30 C, and efficiencies of 50 to 70%. Howland's correction, which we "
        "apply to NRC and Eckenfelder, allows little more than 70% at 10 C.",
        instances=instances(),
        evidence="At 70%, cooling from 20 to 15 C multiplies the volume by "
        f"{_factors('temperature', 20, 15)}.",
    )


def _nrc_least_at_eight() -> Claim:
    ratios = np.linspace(0, 20, 2001)
    best = {it: ratios[volume(NRC, it, recirculation=ratios).argmin()] for it in _EFFICIENCIES}
    left = volume(NRC, 0.7, recirculation=best[0.7]) / volume(NRC, 0.7)
    return judge(
        "NRC's volume is least at a recirculation ratio of 8.",
        where="Chapter III.1, Figure 5",
        conditions="Ratios of 0 to 20 in steps of 0.01, at efficiencies of 50, 70 and 90%.",
        instances=(
            near(ratio, 8, 0.001, f"At {efficiency:.0%} it is least at a ratio of {ratio:.2f}")
            for efficiency, ratio in best.items()
        ),
        evidence=f"It is least at {best[0.7]:.2f}, where it is {left:.0%} of the volume without "
        "recirculation.",
    )


def _practical_limit() -> Claim:
    def savings(formula: str, efficiency: float) -> tuple[float, float]:
        none, five, eight = volume(formula, efficiency, recirculation=[0, 5, 8])
        return (five - eight) / none, (five - eight) / five

    def instances() -> Iterator[Instance]:
        for formula, efficiency in product(FORMULAS, (0.8, 0.85, 0.9)):
            for saving, base in zip(savings(formula, efficiency), (0, 5), strict=True):
                yield Instance(
                    bool(saving < _NEGLIGIBLE),
                    f"At {efficiency:.0%}, going from a ratio of 5 to 8 saves {saving:.0%} of "
                    f"{TITLES[formula]}'s volume at R = {base}",
                    saving,
                )

    of_first = max(savings(each, 0.9)[0] for each in FORMULAS)
    of_rest = series(f"{savings(each, 0.9)[1]:.0%} ({TITLES[each]})" for each in FORMULAS)
    return judge(
        "By all three formulas, recirculation reaches its practical limit at a ratio of 4 or 5.",
        where="Chapters III.5 and V.1",
        conditions="Efficiencies of 80, 85 and 90%, since he makes an exception of Galler-Gotaas "
        "at lower ones. We take the limit as reached if going from 5 to 8 saves under "
        f"{_NEGLIGIBLE:.0%}. He does not say of what, so each reading is a case: of the volume "
        "without recirculation, and of the volume at 5.",
        instances=instances(),
        evidence=f"At 90%, the saving is at most {of_first:.1%} of the volume without "
        "recirculation, so a curve on a plain axis looks flat there. Of the volume that would be "
        f"built at 5, it is {of_rest}. He notes himself, in chapter III.4, that Eckenfelder's has "
        "no real limit, and he also weighs the cost of pumping, which we cannot.",
    )


def _limit(found: float, said: float, what: str) -> Instance:
    miss = abs(found - said)
    return Instance(miss <= _READING, f"{what} at {found:.1%}, not {said:.0%}", miss)


def _recirculation_can_cost() -> Claim:
    said = {1: 0.44, 2: 0.55, 3: 0.65, 5: 0.75}
    found = {
        ratio: crossovers(
            *(volume(GALLER_GOTAAS, CURVE, recirculation=it) for it in (ratio - 1, ratio))
        )[0]
        for ratio in range(1, 6)
    }
    return judge(
        "By Galler-Gotaas, more recirculation needs more volume below some efficiency: 44% for a "
        "ratio of 1, 55% for 2, 65% for 3, and 75% for higher ratios.",
        where="Chapter III.3, Figure 18",
        conditions="His own: 1 mgd, 100 mg/l and 6 ft. We infer that each ratio is set against "
        f"the one before it, and that 'higher' means 5. {_FROM_A_CHART}",
        instances=(_limit(found[it], said[it], f"For R = {it} the curves cross") for it in said),
        evidence=f"The curves cross at {series(f'{found[each]:.1%}' for each in said)}. We chose 5 "
        f"because it fits: for a ratio of 4 they cross at {found[4]:.1%}.",
    )


def _parallel_curves() -> Claim:
    ratios = {
        (depth, bod): volume(ECKENFELDER, CURVE, depth=depth) / volume(NRC, CURVE, bod=bod)
        for depth, bod in product((6, 10), (100, 300))
    }
    return judge(
        "NRC and Eckenfelder have one basic form, so their curves of volume are parallel.",
        where="Chapter III.4, Figures 23 and 24",
        conditions="His own: 6 and 10 ft, and 100 and 300 mg/l, at efficiencies of 5 to 99%. "
        "Parallel on a logarithmic axis means that the ratio of the volumes is constant.",
        instances=(
            near(it.max(), it.min(), 1e-9, f"At {depth} ft and {bod} mg/l the ratio varies")
            for (depth, bod), it in ratios.items()
        ),
        evidence=f"At 6 ft and 100 mg/l, Eckenfelder's volume runs from {ratios[6, 100].min():.3f} "
        f"to {ratios[6, 100].max():.3f} times NRC's.",
    )


def _galler_gotaas_largest() -> Claim:
    said = {6: 0.73, 10: 0.79}
    found = {}
    for depth in said:
        others = np.maximum(volume(NRC, CURVE), volume(ECKENFELDER, CURVE, depth=depth))
        found[depth] = float(CURVE[volume(GALLER_GOTAAS, CURVE, depth=depth) <= others].max())
    return judge(
        "Without recirculation, Galler-Gotaas needs the most volume of the three above 73% at a "
        "depth of 6 ft, and above 79% at 10 ft.",
        where="Chapter III.4, Figure 23",
        conditions=f"His own: 1 mgd and 100 mg/l. {_FROM_A_CHART}",
        instances=(_limit(found[it], said[it], f"At {it} ft it passes both") for it in said),
        evidence=f"It passes both of the others at {found[6]:.1%} and {found[10]:.1%}.",
    )


def _eckenfelder_least(
    figure: int, bod: float, ratio: float, in_words: str, at_ten_feet: list[Lead]
) -> Claim:
    """What he says of one of Figures 26 to 28. At 6 ft he always favours Eckenfelder."""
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
    conditions = "His own, at each whole percent of efficiency from 5 to 99."
    if at_ten_feet != [_EVERYWHERE]:
        conditions += f" {_FROM_A_CHART}"
    return judge(
        f"At {bod} mg/l and a recirculation ratio of {ratio}, Eckenfelder needs the least volume "
        f"at every efficiency at 6 ft, and {in_words}.",
        where=f"Chapter III.4, Figure {figure}",
        conditions=conditions,
        instances=instances,
        evidence=" ".join(found),
    )


def _is_well_within(efficiency: float, lead: Lead) -> bool:
    """Whether it lies between the lead's limits, and clear of any that he read from a chart."""
    _, low, high = lead
    readings = [limit for limit in (low, high) if 0 < limit < 1]
    clear = all(round(abs(efficiency - limit), 6) > _READING for limit in readings)
    return low < efficiency < high and clear

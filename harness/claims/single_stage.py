"""Test what Baker concluded about the effect of each input on one stage: chapters III and V."""

from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np

from harness.claims.verdict import Claim, Instance, judge, near
from harness.claims.words import NEARLY, NEGLIGIBLE
from harness.layout import series
from harness.programs import FORMULA_TITLES as TITLES
from harness.verification.volumes import CURVE, ECKENFELDER, FORMULAS, GALLER_GOTAAS, NRC, volume

_EFFICIENCIES, _RATIOS = (0.5, 0.7, 0.9), (0, 2, 5)
_GRID = "efficiencies of 50, 70 and 90%, and recirculation ratios of 0, 2 and 5"


def claims() -> dict[int, Claim]:
    return {
        1: _flow(),
        2: _bod(),
        3: _depth(),
        4: _fifteen_feet(),
        5: _temperature(),
        6: _temperature_factor(),
        7: _recirculation_saves(),
        8: _nrc_least_at_eight(),
        9: _practical_limit(base=0),
        10: _practical_limit(base=5),
        53: _infinite_depth(),
    }


def _factor(
    formula: str, name: str, before: float, after: float, efficiency: float = 0.7, **held: float
) -> float:
    """Return the factor by which a filter's volume changes when the input ``name`` changes.

    The input goes from the value ``before`` to the value ``after``.
    """
    old, new = (volume(formula, efficiency, **held, **{name: it}) for it in (before, after))
    return float(new / old)


def _growths(formula: str, name: str, values: tuple[float, ...]) -> Iterator[tuple[float, str]]:
    """Yield (volume growth factor, description) as the input ``name`` steps through ``values``."""
    for efficiency, ratio, (before, after) in product(_EFFICIENCIES, _RATIOS, pairwise(values)):
        growth = _factor(formula, name, before, after, efficiency, recirculation=ratio)
        yield (
            growth,
            f"At {efficiency:.0%} and R = {ratio}, taking the {name} from {before} to {after} "
            f"multiplies {TITLES[formula]}'s volume by {growth:.2f}",
        )


def _trend(name: str, values: tuple[float, ...], signs: tuple[int, int, int]) -> Iterator[Instance]:
    """Test that each formula's volume rises (sign 1), stays (0) or falls (-1) as an input grows."""
    for formula, sign in zip(FORMULAS, signs, strict=True):
        for growth, description in _growths(formula, name, values):
            yield Instance(np.sign(growth - 1) == sign, description)


def _factors(name: str, before: float, after: float) -> str:
    """Say how changing input ``name`` scales each formula's filter volume, at 70% efficiency."""
    return series(f"{_factor(it, name, before, after):.2f} ({TITLES[it]})" for it in FORMULAS)


def _flow() -> Claim:
    flows = 0.25, 0.5, 1, 2, 4, 8, 16, 32
    return judge(
        "By all three formulas, the volume grows almost in proportion to the flow.",
        where="Chapter V.1",
        pages="112-114",
        conditions=f"Flows of 0.25 to 32 mgd, {_GRID}. Each doubling of the flow is a case.",
        instances=(
            near(growth, 2, NEARLY, description)
            for formula in FORMULAS
            for growth, description in _growths(formula, "flow", flows)
        ),
        evidence=f"Twice the flow multiplies the volume by {_factors('flow', 1, 2)}, and ten "
        f"times the flow by {_factors('flow', 1, 10)}.",
    )


def _bod() -> Claim:
    return judge(
        "Stronger sewage needs more volume by NRC and Galler-Gotaas, and no more by Eckenfelder.",
        where="Chapter V.1",
        pages="112-114",
        conditions=f"BOD of 50 to 500 mg/l, {_GRID}.",
        instances=_trend("bod", (50, 100, 200, 300, 500), (1, 0, 1)),
        evidence=f"Twice the BOD multiplies the volume by {_factors('bod', 100, 200)}.",
    )


def _depth() -> Claim:
    return judge(
        "A deeper filter needs less volume by Eckenfelder and Galler-Gotaas. NRC is indifferent.",
        where="Chapter V.1",
        pages="112-114",
        conditions=f"Depths of 2 to 20 ft, {_GRID}.",
        instances=_trend("depth", (2, 4, 6, 10, 15, 20), (0, -1, -1)),
        evidence=f"Going from 6 to 10 ft multiplies the volume by {_factors('depth', 6, 10)}.",
    )


def _fifteen_feet() -> Claim:
    share = _factor(ECKENFELDER, "depth", 2, 15)
    found = f"At 15 ft it needs {share:.1%} of the volume at 2 ft"
    return judge(
        "By Eckenfelder, a filter 15 ft deep needs half the volume of one 2 ft deep.",
        where="Chapter III.2, Figure 10",
        pages="42-44",
        conditions="His own: 1 mgd, 70% and no recirculation. The share must be close to a half.",
        instances=[near(share, 0.5, NEARLY, found)],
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
        pages="112-114",
        conditions="10 to 30 C, and efficiencies of 50 to 70%. Howland's correction, which we "
        "apply to NRC and Eckenfelder, allows little more than 70% at 10 C.",
        instances=instances(),
        evidence="At 70%, cooling from 20 to 15 C multiplies the volume by "
        f"{_factors('temperature', 20, 15)}.",
    )


def _temperature_factor() -> Claim:
    said = {temperature: (20 / temperature) ** 0.15 for temperature in (10, 15, 25, 30)}
    found = {it: _factor(GALLER_GOTAAS, "temperature", 20, it, efficiency=0.9) for it in said}
    return judge(
        "At a temperature T other than 20 C, Galler-Gotaas's volume is multiplied by (20/T)^.15.",
        where="Chapter III.3, Example III",
        pages="58-59",
        conditions="10, 15, 25 and 30 C, at the example's 90%. The factor must be nearly right.",
        instances=(
            near(found[it], his, NEARLY, f"At {it} C the factor is {found[it]:.2f}, not {his:.2f}")
            for it, his in said.items()
        ),
        evidence="His equation 47 raises the temperature term to the eighth power. It gives "
        f"{series(f'{found[it]:.2f}' for it in said)}, against his "
        f"{series(f'{it:.2f}' for it in said.values())}.",
    )


def _recirculation_saves() -> Claim:
    def instances() -> Iterator[Instance]:
        for formula, ratio in product(FORMULAS, range(1, 6)):
            before, after = (volume(formula, CURVE, recirculation=it) for it in (ratio - 1, ratio))
            saves = after < before
            if formula == GALLER_GOTAAS:
                saves = saves[saves.argmax() :]  # From the first efficiency at which it saves.
            yield Instance(
                bool(saves.all()),
                f"By {TITLES[formula]}, R = {ratio} does not always need less than {ratio - 1}",
            )

    return judge(
        "More recirculation needs less volume: by NRC and Eckenfelder, and by Galler-Gotaas above "
        "some efficiency.",
        where="Chapter V.1",
        pages="112-114",
        conditions="Each step of the ratio from 0 to 5, at efficiencies of 5 to 99%.",
        instances=instances(),
        evidence="At 70%, going from a ratio of 0 to 2 multiplies the volume by "
        f"{_factors('recirculation', 0, 2)}.",
    )


def _nrc_least_at_eight() -> Claim:
    ratios = np.linspace(0, 20, 2001)
    best = {it: ratios[volume(NRC, it, recirculation=ratios).argmin()] for it in _EFFICIENCIES}
    left = _factor(NRC, "recirculation", 0, best[0.7])
    return judge(
        "NRC's volume is least at a recirculation ratio of 8.",
        where="Chapter III.1, Figure 5",
        pages="36-38",
        conditions="Ratios of 0 to 20 in steps of 0.01, at efficiencies of 50, 70 and 90%. "
        "The best ratio must round to his 8.0.",
        instances=(
            near(ratio, 8, 0.05 / 8, f"At {efficiency:.0%} it is least at a ratio of {ratio:.2f}")
            for efficiency, ratio in best.items()
        ),
        evidence=f"It is least at {best[0.7]:.2f}, where it is {left:.0%} of the volume without "
        "recirculation.",
    )


def _practical_limit(base: int) -> Claim:
    """Test Baker's claim that raising the recirculation ratio above 5 saves little volume.

    The saving is measured as a share of the filter's volume at the ratio ``base``.
    """

    def saving(formula: str, efficiency: float) -> float:
        at_base, five, eight = volume(formula, efficiency, recirculation=[base, 5, 8])
        return float((five - eight) / at_base)

    savings = {case: saving(*case) for case in product(FORMULAS, (0.8, 0.85, 0.9))}
    measure = f"the volume at R = {base}"
    return judge(
        "By all three formulas, recirculation reaches its practical limit at a ratio of 4 or 5.",
        reading=f"what more would save is a negligible share of {measure}",
        where="Chapters III.5 and V.1",
        pages="78-81, 112-114",
        conditions="Going from a ratio of 5 to 8, at efficiencies of 80, 85 and 90%, since he "
        "makes an exception of Galler-Gotaas at lower ones. He also weighs the cost of pumping, "
        "which we cannot.",
        instances=(
            Instance(
                share < NEGLIGIBLE,
                f"At {efficiency:.0%}, going from R = 5 to 8 saves {share:.0%} by {TITLES[it]}",
                share,
            )
            for (it, efficiency), share in savings.items()
        ),
        evidence=f"At 90% the saving is "
        f"{series(f'{savings[it, 0.9]:.1%} ({TITLES[it]})' for it in FORMULAS)} of {measure}.",
    )


def _infinite_depth() -> Claim:
    shares = {
        TITLES[it]: (_factor(it, "depth", 6, 100), _factor(it, "depth", 6, 1e6))
        for it in (ECKENFELDER, GALLER_GOTAAS)
    }
    return judge(
        "By Eckenfelder and Galler-Gotaas, a filter of infinite depth needs very little volume.",
        where="Chapter V.4",
        pages="116-120",
        conditions="1 mgd, 100 mg/l, 70% and no recirculation. A million feet stands for infinity, "
        "and we measure against the volume at 6 ft.",
        instances=(
            Instance(deepest < NEGLIGIBLE, f"{name} still needs {deepest:.0%}", deepest)
            for name, (_, deepest) in shares.items()
        ),
        evidence=" ".join(
            f"{name} needs {deep:.2g} times that at 100 ft, and {deepest:.2g} at a million."
            for name, (deep, deepest) in shares.items()
        ),
    )

"""Test what Baker concluded about two stages: chapter IV, and its summary in chapter V."""

from collections.abc import Iterator
from functools import cache
from itertools import product

import numpy as np

from harness.claims.optima import (
    TABLE_I_BOD,
    TABLE_I_EFFICIENCY,
    best_stages,
    extra_volume,
    searched_stages,
)
from harness.claims.verdict import Claim, Instance, judge, near
from harness.claims.words import ABOUT, MUCH, NEARLY, SIMILAR
from harness.layout import series
from harness.programs import FORMULA_TITLES as TITLES
from harness.verification.volumes import ECKENFELDER, FORMULAS, GALLER_GOTAAS, NRC, volume

_EFFICIENCIES, _RATIOS = (0.7, 0.75, 0.8, 0.85, 0.9, 0.95), (0, 1, 2, 3, 4)
_GRID = "Table I's plant, at overall efficiencies of 70 to 95% and recirculation ratios of 0 to 4"


def claims() -> dict[int, Claim]:
    return {
        23: _second_stage_is_larger(),
        24: _similar_retardation(at_same_bod=True),
        25: _similar_retardation(at_same_bod=False),
        26: _two_beat_one_mostly(),
        27: _two_beat_one_always(),
        28: _equal_stages(),
        29: _best_ratios(),
        30: _ratio_hardly_varies(by_his_search=True),
        31: _ratio_hardly_varies(by_his_search=False),
        32: _one_to_two(any_recirculation=False),
        33: _one_to_two(any_recirculation=True),
        34: _concurs_with_the_council(),
        35: _archer_and_robinson(),
        50: _recirculation_saves_in_a_second_stage(),
    }


def _retardation(formula: str, efficiency: float, at_same_bod: bool = False) -> float:
    """Divide a second-stage filter's volume by that of a first stage of the same efficiency.

    The first stage receives a BOD of 100 mg/l or, with ``at_same_bod``, the same as the second.
    """
    first = volume(formula, efficiency, bod=100 * (1 - efficiency) if at_same_bod else 100)
    return float(volume(formula, efficiency, bod=100, first_stage=efficiency) / first)


def _best_ratio(formula: str, efficiency: float, recirculation: float = 1) -> float:
    best = best_stages(formula, efficiency, recirculation)
    return float(best.v1 / best.v2)


def _searched_ratio(formula: str, efficiency: float) -> float:
    effluent = round(TABLE_I_BOD * (1 - efficiency), 1)
    start = round(efficiency - 0.3, 2)  # Below the first stage's best efficiency in every case.
    found = searched_stages(formula, BODE=effluent, P2F=start)
    return found["V1"] / found["V2"]


def _share_of_one_stage(formula: str, efficiency: float, recirculation: float) -> float:
    one = volume(formula, efficiency, bod=TABLE_I_BOD, recirculation=recirculation)
    # Where one stage is best, the two totals differ only by rounding.
    return round(float(best_stages(formula, efficiency, recirculation).total / one), 9)


def _span(values: list[float], style: str) -> str:
    """Format a range as ``0.78 to 0.94``, or as one number if both ends print alike."""
    return " to ".join(dict.fromkeys(format(end(values), style) for end in (min, max)))


def _second_stage_is_larger() -> Claim:
    factors = series(f"{_retardation(each, 0.6):.3g} ({TITLES[each]})" for each in FORMULAS)
    return judge(
        "By all three formulas, a second stage needs more volume than a first for the same "
        "efficiency.",
        where="Chapters IV.2 to IV.4, and V.2",
        pages="83-95, 114-115",
        conditions="Efficiencies of 10 to 90% in each stage, with his own second-stage factors.",
        instances=(
            Instance(
                _retardation(formula, tenths / 10) > 1,
                f"At {tenths / 10:.0%}, {TITLES[formula]}'s second stage is no larger",
            )
            for formula, tenths in product(FORMULAS, range(1, 10))
        ),
        evidence=f"At 60%, as in his examples, it is larger by a factor of {factors}.",
    )


def _similar_retardation(at_same_bod: bool) -> Claim:
    def factors(efficiency: float) -> str:
        return series(
            f"{_retardation(it, efficiency, at_same_bod):.3g} ({TITLES[it]})" for it in FORMULAS
        )

    def instances() -> Iterator[Instance]:
        for efficiency in 0.3, 0.4, 0.5, 0.6, 0.7, 0.8:
            *others, its = (_retardation(each, efficiency, at_same_bod) for each in FORMULAS)
            yield Instance(
                min(others) / SIMILAR <= its <= max(others) * SIMILAR,
                f"At {efficiency:.0%} in each stage, the factors are {factors(efficiency)}",
                max(its / max(others), min(others) / its),
            )

    first = "a first stage fed the same BOD" if at_same_bod else "the first stage ahead of it"
    return judge(
        "With the exponent .5, Galler-Gotaas appeared to retard a second stage in a way similar to "
        "NRC and Eckenfelder.",
        reading=f"a second stage is larger than {first} by a similar factor",
        where="Chapter IV.4, equation 84",
        pages="92-95",
        conditions="Efficiencies of 30 to 80%, the same in each stage. Where NRC and Eckenfelder "
        "differ, it is enough to be similar to either, or between them.",
        instances=instances(),
        evidence=f"At 60%, as in his examples, the factors are {factors(0.6)}.",
    )


def _two_beat_one_mostly() -> Claim:
    grid = list(product(np.linspace(0.5, 0.95, 10), _RATIOS))
    shares = {it: [_share_of_one_stage(it, *case) for case in grid] for it in FORMULAS}

    def plants(limit: float) -> dict[str, int]:
        return {it: sum(share < limit for share in shares[it]) for it in FORMULAS}

    smaller, much_smaller = plants(1), plants(1 / MUCH)
    return judge(
        "In most cases, by all three formulas, two stages give a great saving in volume over one.",
        where="Chapters IV.5 and V.3",
        pages="96-104, 115-116",
        conditions="Table I's plant, at overall efficiencies of 50 to 95% and recirculation ratios "
        "of 0 to 4. Each formula counts as one case.",
        instances=(
            Instance(2 * count > len(grid), f"By {TITLES[it]}, only {count} plants save much")
            for it, count in much_smaller.items()
        ),
        evidence=f"Of {len(grid)} plants, two stages are smaller in "
        f"{series(f'{smaller[it]} ({TITLES[it]})' for it in FORMULAS)}, and much smaller in "
        f"{series(much_smaller.values())}.",
    )


def _two_beat_one_always() -> Claim:
    shares = {
        case: _share_of_one_stage(*case)
        for case in product((NRC, ECKENFELDER), _EFFICIENCIES, _RATIOS)
    }

    def span(formula: str) -> str:
        return _span([share for (each, _, _), share in shares.items() if each == formula], ".0%")

    return judge(
        "By NRC or Eckenfelder, the best two stages save volume over one.",
        where="Chapter V.4, guideline 3",
        pages="116-120",
        conditions=f"{_GRID}.",
        instances=(
            Instance(share < 1, f"At {efficiency:.0%} and R = {ratio}, {TITLES[it]} saves nothing")
            for (it, efficiency, ratio), share in shares.items()
        ),
        evidence=f"Two stages need {span(NRC)} of one stage's volume by NRC, and "
        f"{span(ECKENFELDER)} by Eckenfelder.",
    )


def _rule_of_thumb(formula: str, efficiency: float, ratio: int, stages: float) -> Instance:
    """Test whether two filters with volumes in the ratio ``stages``:1 are nearly the best design.

    The best design is the one of least total volume. ``ratio`` is the recirculation ratio.
    """
    extra = extra_volume(formula, efficiency, ratio, stages)
    return Instance(
        extra <= NEARLY,
        f"At {efficiency:.0%} and R = {ratio}, the rule costs {extra:.0%} more volume than "
        f"{TITLES[formula]}'s best",
        extra,
    )


def _equal_stages() -> Claim:
    cases = product((NRC, ECKENFELDER), _EFFICIENCIES, _RATIOS)
    instances = [_rule_of_thumb(*case, stages=1) for case in cases]
    return judge(
        "By NRC or Eckenfelder, two stages of equal volume come close to the least total.",
        where="Chapters IV.5, V.3 and V.4, guideline 3",
        pages="100-102, 115-120",
        conditions=f"{_GRID}.",
        instances=instances,
        evidence=f"Equal stages cost at most {max(it.miss for it in instances):.1%} more.",
    )


def _best_ratios() -> Claim:
    said = {NRC: 0.8, ECKENFELDER: 1.1, GALLER_GOTAAS: 0.5}
    found = {each: _best_ratio(each, TABLE_I_EFFICIENCY) for each in said}
    instances = [
        near(found[it], said[it], ABOUT, f"{TITLES[it]}'s is {found[it]:.3f}") for it in said
    ]
    return judge(
        "The best ratio of the first stage to the second is about 0.8 by NRC, 1.1 by Eckenfelder "
        "and 0.5 by Galler-Gotaas.",
        where="Chapter V.3",
        pages="115-116",
        conditions="Table I's stated ones, from which he took the ratios.",
        instances=instances,
        evidence=f"The true optima are {series(f'{each:.3f}' for each in found.values())}, which "
        f"are off by {series(f'{each.miss:.0%}' for each in instances)}. So 1.1 is right only as "
        "an approximation: it is an effect of the step of his search, which gives "
        f"{_searched_ratio(ECKENFELDER, TABLE_I_EFFICIENCY):.3f}.",
    )


def _ratio_hardly_varies(by_his_search: bool) -> Claim:
    """Test that the best ratio of the two stages' volumes changes little with the efficiency."""
    ratio_at = cache(_searched_ratio if by_his_search else _best_ratio)
    spans = series(
        f"{_span([ratio_at(it, each) for each in _EFFICIENCIES], '.2f')} ({TITLES[it]})"
        for it in FORMULAS
    )

    def instance(formula: str, efficiency: float) -> Instance:
        found, table = ratio_at(formula, efficiency), ratio_at(formula, TABLE_I_EFFICIENCY)
        description = (
            f"At {efficiency:.0%}, {TITLES[formula]}'s is {found:.2f}, against {table:.2f}"
        )
        return near(found, table, 0.15, description)

    beyond = max(instance(*case).miss for case in product(FORMULAS, (0.6, 0.98)))
    return judge(
        "At other efficiencies, the best ratio of the stages stays within 10 to 15% of the ratio "
        "for Table I's conditions.",
        reading="the ratio that his programs find" if by_his_search else "the true best ratio",
        where="Chapter IV.5",
        pages="100-102",
        conditions="Table I's plant, with only the efficiency changed. He gives no range; we try "
        "70 to 95%, and allow his 15%."
        + (" His search takes the step that we infer, .01." if by_his_search else ""),
        instances=(instance(*case) for case in product(FORMULAS, _EFFICIENCIES)),
        evidence=f"It is {spans}. Outside our range, at 60 and 98%, it is off by up to "
        f"{beyond:.0%}.",
    )


def _recirculation_helps(efficiency: float, ratio: int) -> bool:
    """Tell whether recirculation ``ratio`` needs less Galler-Gotaas volume than ``ratio - 1``."""
    if ratio == 0:
        return True
    before, now = (best_stages(GALLER_GOTAAS, efficiency, it).total for it in (ratio - 1, ratio))
    return bool(now < before)


def _one_to_two(any_recirculation: bool) -> Claim:
    """Test Baker's rule that Galler-Gotaas stages sized 1:2 need nearly the least total volume."""
    plants = product(_EFFICIENCIES, _RATIOS if any_recirculation else (1,))
    allowed = [plant for plant in plants if _recirculation_helps(*plant)]
    instances = [_rule_of_thumb(GALLER_GOTAAS, *plant, stages=0.5) for plant in allowed]
    best = _span([_best_ratio(GALLER_GOTAAS, *plant) for plant in allowed], ".2f")
    return judge(
        "In general, by Galler-Gotaas, stages in the ratio 1:2 come close to the least total.",
        reading="at any efficiency, and "
        + ("any recirculation that saves volume" if any_recirculation else "his recirculation"),
        where="Chapter IV.5",
        pages="100-102",
        conditions=f"{_GRID}. Chapter V.4 allows this formula's recirculation only where more of "
        "it saves volume, so the other plants are left out."
        if any_recirculation
        else "Table I's plant, with its ratio of 1, at overall efficiencies of 70 to 95%.",
        instances=instances,
        evidence=f"The best ratio is {best}, "
        f"and 1:2 costs at most {max(it.miss for it in instances):.1%} more.",
    )


def _concurs_with_the_council() -> Claim:
    found = {it: _searched_ratio(NRC, it) for it in (TABLE_I_EFFICIENCY, *_EFFICIENCIES)}
    return judge(
        "His optima by NRC concur with the Council's own result, that the total is least where "
        "the two stages are about equal.",
        where="Chapter IV.5, with the Council's result as he reports it in chapter I.3",
        pages="9-30, 100-102",
        conditions="The ratio of the stages that Program IV finds for Table I's plant, at its own "
        "efficiency and at 70 to 95%. The search takes the step that we infer, .01.",
        instances=(
            near(ratio, 1, ABOUT, f"At {efficiency:.0%} the ratio is {ratio:.2f}")
            for efficiency, ratio in found.items()
        ),
        evidence=f"The ratio is {_span(list(found.values()), '.2f')}.",
    )


def _archer_and_robinson() -> Claim:
    results = searched_stages(NRC, Q=0.144, BODR=100, P1F=0.35, BODE=5, R1=0, R2=0)
    said = {"first stage": 3050, "second stage": 3920, "total": 6970}
    found = dict(zip(said, (1000 * results[it] for it in ("V1", "V2", "VT")), strict=True))
    return judge(
        "His optimum by NRC is very close to the one that Archer and Robinson published.",
        where="Chapter IV.5",
        pages="100-104",
        conditions="His own: 100 gal/min, 100 mg/l, 35% primary removal, an effluent of 5 mg/l "
        "and no recirculation. Program IV takes the step that we infer, .01.",
        instances=(
            near(found[it], said[it], NEARLY, f"The {it} is {found[it]:,.0f} cu ft") for it in said
        ),
        evidence=f"It gives {series(f'{it:,.0f}' for it in found.values())} cu ft for the two "
        f"stages and the total, against their {series(f'{it:,}' for it in said.values())}, as he "
        "quotes them.",
    )


def _recirculation_saves_in_a_second_stage() -> Claim:
    factors = {}
    for percent, ratio in product(range(30, 91, 10), range(1, 6)):
        none, some = volume(GALLER_GOTAAS, percent / 100, first_stage=0.6, recirculation=[0, ratio])
        factors[f"At {percent}%, a ratio of {ratio}"] = float(some / none)
    return judge(
        "By Galler-Gotaas, recirculation reduces the volume of a second stage.",
        where="Chapter IV.4, Figure 34",
        pages="92-97",
        conditions="Figure 34's, after a first stage of 60%. We try second-stage efficiencies of "
        "30 to 90%, and set ratios of 1 to 5 against no recirculation.",
        instances=(
            Instance(factor < 1, f"{case} multiplies the volume by {factor:.2f}", factor)
            for case, factor in factors.items()
        ),
        evidence=f"It multiplies the volume by {_span(list(factors.values()), '.3g')}.",
    )

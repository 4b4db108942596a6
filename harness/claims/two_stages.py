"""What Baker concluded about two stages: chapter IV, and its summary in chapter V."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from harness.claims.verdict import Claim, Instance, judge, near
from harness.layout import series
from harness.programs import FORMULA_TITLES as TITLES
from harness.verification.volumes import (
    ECKENFELDER,
    FORMULAS,
    GALLER_GOTAAS,
    NRC,
    TABLE_I_BOD,
    TABLE_I_EFFICIENCY,
    best_stages,
    extra_volume,
    volume,
)
from pyport.formulas import optimum

_EFFICIENCIES, _RATIOS = (0.7, 0.75, 0.8, 0.85, 0.9, 0.95), (0, 1, 2, 3, 4)
_GRID = "Table I's plant, at overall efficiencies of 70 to 95% and recirculation ratios of 0 to 4"
_CLOSE = 0.05
_CLOSE_IN_WORDS = f"We take 'close' as within {_CLOSE:.0%} of the least total volume."


def claims() -> Iterator[Claim]:
    yield _second_stage_is_larger()
    yield _similar_retardation()
    yield _two_beat_one_mostly()
    yield _two_beat_one_always()
    yield _equal_stages()
    yield _best_ratios()
    yield _ratio_hardly_varies()
    yield _one_to_two()
    yield _archer_and_robinson()


def _retardation(formula: str, efficiency: float) -> float:
    """How many times larger a second stage is than a first of the same efficiency."""
    return float(volume(formula, efficiency, first_stage=efficiency) / volume(formula, efficiency))


def _best_ratio(formula: str, efficiency: float, recirculation: float = 1) -> float:
    best = best_stages(formula, efficiency, recirculation)
    return float(best.v1 / best.v2)


def _share_of_one_stage(formula: str, efficiency: float, recirculation: float) -> float:
    one = volume(formula, efficiency, bod=TABLE_I_BOD, recirculation=recirculation)
    # Where one stage is best, the two totals differ only by rounding.
    return round(float(best_stages(formula, efficiency, recirculation).total / one), 9)


def _second_stage_is_larger() -> Claim:
    factors = series(f"{_retardation(each, 0.6):.3g} ({TITLES[each]})" for each in FORMULAS)
    return judge(
        "By all three formulas, a second stage needs more volume than a first for the same "
        "efficiency.",
        where="Chapters IV.2 to IV.4, and V.2",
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


def _similar_retardation() -> Claim:
    def instances() -> Iterator[Instance]:
        for other, tenths in product((NRC, ECKENFELDER), range(3, 9)):
            his, theirs = (_retardation(each, tenths / 10) for each in (GALLER_GOTAAS, other))
            yield Instance(
                0.5 <= his / theirs <= 2,
                f"At {tenths / 10:.0%} in each stage, the second is {his:.1f} times the first by "
                f"Galler-Gotaas, and {theirs:.1f} times by {TITLES[other]}",
                his / theirs,
            )

    his, nrc, eckenfelder = (_retardation(it, 0.6) for it in (GALLER_GOTAAS, NRC, ECKENFELDER))
    # The exponent is on 1 - E1, inside a bracket that is raised to the eighth power.
    listed = his * (1 - 0.6) ** (8 * (0.5 - 0.125))
    return judge(
        "The exponent .5 holds back Galler-Gotaas's second stage much as the second stages of NRC "
        "and Eckenfelder are held back.",
        where="Chapter IV.4, equation 84",
        conditions="Efficiencies of 30 to 80% in each stage. We compare the ratio of the second "
        "stage to the first, and take 'similar' as within a factor of 2.",
        instances=instances(),
        evidence=f"At 60% the ratio is {his:.1f}, against Eckenfelder's {eckenfelder:.2f} and "
        f"NRC's {nrc:.1f}. The listing's exponent, .125, would make it {listed:.2f}: a second "
        "stage smaller than the first, against his own text.",
    )


def _two_beat_one_mostly() -> Claim:
    grid = list(product(np.linspace(0.5, 0.95, 10), _RATIOS))
    wins = {it: sum(_share_of_one_stage(it, *case) < 1 for case in grid) for it in FORMULAS}
    counts = series(f"{wins[each]} ({TITLES[each]})" for each in FORMULAS)
    efficiencies, limits = np.linspace(0.05, 0.95, 901), []
    for ratio in 0, 1, 2, 4:
        effluent = TABLE_I_BOD * (1 - efficiencies)
        two = optimum(
            GALLER_GOTAAS, flow=1, bod=TABLE_I_BOD, effluent=effluent, recirculation=ratio
        )
        one = volume(GALLER_GOTAAS, efficiencies, bod=TABLE_I_BOD, recirculation=ratio)
        limits.append(f"{efficiencies[two.total < 0.999999 * one].min():.0%} at R = {ratio}")
    return judge(
        "In most cases, by all three formulas, two stages need less volume than one.",
        where="Chapters IV.5 and V.3",
        conditions="Table I's plant, at overall efficiencies of 50 to 95% and recirculation ratios "
        "of 0 to 4. Each formula counts as one case, and 'most' is more than half.",
        instances=(
            Instance(2 * won > len(grid), f"By {TITLES[it]}, two stages win in only {won} plants")
            for it, won in wins.items()
        ),
        evidence=f"Of {len(grid)} plants, two stages win in {counts}. He was right to say 'most': "
        f"by Galler-Gotaas one stage is smaller below {series(limits)}.",
    )


def _two_beat_one_always() -> Claim:
    shares = {
        case: _share_of_one_stage(*case)
        for case in product((NRC, ECKENFELDER), _EFFICIENCIES, _RATIOS)
    }

    def span(formula: str) -> str:
        own = [share for (each, _, _), share in shares.items() if each == formula]
        return " to ".join(dict.fromkeys(f"{each:.0%}" for each in (min(own), max(own))))

    return judge(
        "By NRC or Eckenfelder, the best two stages save volume over one.",
        where="Chapter V.4, guideline 3",
        conditions=f"{_GRID}.",
        instances=(
            Instance(share < 1, f"At {efficiency:.0%} and R = {ratio}, {TITLES[it]} saves nothing")
            for (it, efficiency, ratio), share in shares.items()
        ),
        evidence=f"Two stages need {span(NRC)} of one stage's volume by NRC, and "
        f"{span(ECKENFELDER)} by Eckenfelder.",
    )


def _rule_of_thumb(
    formulas: tuple[str, ...], stages: float
) -> dict[tuple[str, float, int], Instance]:
    """What it costs to build the stages in the ratio ``stages``, all over the grid."""
    instances = {}
    for formula, efficiency, ratio in product(formulas, _EFFICIENCIES, _RATIOS):
        extra = extra_volume(formula, efficiency, ratio, stages)
        instances[formula, efficiency, ratio] = Instance(
            extra <= _CLOSE,
            f"At {efficiency:.0%} and R = {ratio}, the rule costs {extra:.0%} more volume than "
            f"{TITLES[formula]}'s best",
            extra,
        )
    return instances


def _equal_stages() -> Claim:
    instances = _rule_of_thumb((NRC, ECKENFELDER), stages=1)
    worst = max(it.miss for (formula, _, _), it in instances.items() if formula == NRC)
    return judge(
        "By NRC or Eckenfelder, two stages of equal volume come close to the best design.",
        where="Chapters IV.5, V.3 and V.4, guideline 3",
        conditions=f"{_GRID}. {_CLOSE_IN_WORDS}",
        instances=instances.values(),
        evidence=f"Equal stages cost at most {worst:.1%} more by NRC. By Eckenfelder the best "
        f"ratio is {_best_ratio(ECKENFELDER, 0.9):.3f}.",
    )


def _best_ratios() -> Claim:
    said = {NRC: 0.8, ECKENFELDER: 1.1, GALLER_GOTAAS: 0.5}
    found = {each: _best_ratio(each, TABLE_I_EFFICIENCY) for each in said}
    return judge(
        "The best ratio of the first stage to the second is about 0.8 by NRC, 1.1 by Eckenfelder "
        "and 0.5 by Galler-Gotaas.",
        where="Chapter V.3",
        conditions="Table I's, from which he took them. We take 'about' as within 10%.",
        instances=(
            near(found[it], said[it], 0.1, f"{TITLES[it]}'s is {found[it]:.3f}") for it in said
        ),
        evidence=f"The true optima are {series(f'{each:.3f}' for each in found.values())}. His "
        "1.1 comes from the step of his search.",
    )


def _ratio_hardly_varies() -> Claim:
    said = {NRC: 0.852, ECKENFELDER: 1.1, GALLER_GOTAAS: 0.477}
    found = {it: [_best_ratio(it, each) for each in _EFFICIENCIES] for it in said}
    spans = series(
        " to ".join(dict.fromkeys(f"{end(ratios):.2f}" for end in (min, max))) + f" ({TITLES[it]})"
        for it, ratios in found.items()
    )
    at_60 = 1 - _best_ratio(GALLER_GOTAAS, 0.6) / said[GALLER_GOTAAS]
    at_98 = 1 - _best_ratio(NRC, 0.98) / said[NRC]
    return judge(
        "At other efficiencies, the best ratio of the stages stays within 10 to 15% of Table I's.",
        where="Chapter IV.5",
        conditions="Table I's plant, with its recirculation ratio of 1, since he varies only the "
        "efficiency. He gives no range; we try 70 to 95%.",
        instances=(
            near(ratio, said[it], 0.15, f"At {efficiency:.0%}, {TITLES[it]}'s is {ratio:.2f}")
            for it, ratios in found.items()
            for efficiency, ratio in zip(_EFFICIENCIES, ratios, strict=True)
        ),
        evidence=f"It is {spans}. The verdict depends on our range: at 60% Galler-Gotaas's is "
        f"{at_60:.0%} below Table I's, and at 98% NRC's is {at_98:.0%} below. Recirculation moves "
        "it much more; see the next claim.",
    )


def _recirculation_helps(efficiency: float, ratio: int) -> bool:
    """Whether Galler-Gotaas's best two stages are smaller than at the ratio before."""
    if ratio == 0:
        return True
    before, now = (best_stages(GALLER_GOTAAS, efficiency, it).total for it in (ratio - 1, ratio))
    return bool(now < before)


def _one_to_two() -> Claim:
    everywhere = _rule_of_thumb((GALLER_GOTAAS,), stages=0.5)
    allowed = [
        instance
        for (_, efficiency, ratio), instance in everywhere.items()
        if _recirculation_helps(efficiency, ratio)
    ]
    ratios = series(f"{_best_ratio(GALLER_GOTAAS, 0.95, each):.2f}" for each in _RATIOS)
    costs = series(f"{everywhere[GALLER_GOTAAS, 0.95, each].miss:.0%}" for each in _RATIOS)
    return judge(
        "In general, by Galler-Gotaas, stages in the ratio 1:2 come close to the best design.",
        where="Chapter IV.5",
        conditions=f"{_GRID}. He worked at a ratio of 1, but his advice is general. In chapter V.4 "
        "he allows this formula's recirculation only where more of it saves volume, so we leave "
        f"out the {len(everywhere) - len(allowed)} plants where it does not. {_CLOSE_IN_WORDS}",
        instances=allowed,
        evidence=f"At 95% and R = 0 to 4, the best ratio of the stages is {ratios}, and 1:2 costs "
        f"{costs} more. His closing guidelines leave this rule out.",
    )


def _archer_and_robinson() -> Claim:
    best = optimum(NRC, flow=0.144, bod=65, effluent=5)
    said = {"first stage": 3050, "second stage": 3920, "total": 6970}
    found = dict(
        zip(said, (1000 * float(it) for it in (best.v1, best.v2, best.total)), strict=True)
    )
    return judge(
        "His optimum by NRC is very close to the one that Archer and Robinson published.",
        where="Chapter IV.5",
        conditions="His own: 100 gal/min, 100 mg/l, 35% primary removal, an effluent of 5 mg/l "
        "and no recirculation. We take 'very close' as within 5%.",
        instances=(
            near(found[it], said[it], 0.05, f"The {it} is {found[it]:,.0f} cu ft") for it in said
        ),
        evidence=f"The true optimum is {series(f'{it:,.0f}' for it in found.values())} cu ft for "
        f"the two stages and the total, against their {series(f'{it:,}' for it in said.values())}.",
    )

import pickle

import numpy as np
import pytest
from scipy.optimize import brentq

from pyport.formulas import eckenfelder, galler_gotaas, nrc, optimum
from pyport.formulas.two_stages import FORMULAS

MODULES = dict(zip(FORMULAS, (nrc, eckenfelder, galler_gotaas), strict=True))


def wide_cases(count):
    dice = np.random.default_rng(1967)

    def spread(low, high):
        return np.exp(dice.uniform(np.log(low), np.log(high), count))

    bod = spread(20, 2000)
    return {
        "flow": spread(0.01, 500),
        "bod": bod,
        "effluent": bod * spread(0.002, 0.98),
        "recirculation": tuple(spread(0.05, 40) * (dice.random(count) > 0.2) for _ in "12"),
        "depth": (spread(1, 40), spread(1, 40)),
    }


def volumes(formula, case, first):
    """Both stages by the plain functions. A stage that removes nothing is not built."""
    second = np.maximum(1 - case["effluent"] / case["bod"] / (1 - first), 0)
    for stage, (efficiency, before) in enumerate([(first, 0), (second, first)]):
        plant = {
            "flow": case["flow"],
            "recirculation": case["recirculation"][stage],
            "first_stage": before,
        }
        plant |= {} if formula == "eckenfelder" else {"bod": case["bod"]}
        plant |= {} if formula == "nrc" else {"depth": case["depth"][stage]}
        volume = MODULES[formula].volume(efficiency, **plant)
        yield np.where(efficiency > 1e-12, volume, 0)


@pytest.mark.parametrize("formula", FORMULAS)
def test_no_point_of_a_dense_grid_is_better(formula):
    case = wide_cases(1500)
    best = optimum(formula, **case)
    grid = 1 - (case["effluent"] / case["bod"]) ** np.linspace(0, 1, 2001)[:, None]
    least = sum(volumes(formula, case, grid)).min(axis=0)
    assert np.all(best.total <= least * (1 + 1e-9))
    np.testing.assert_allclose(best.total, sum(volumes(formula, case, best.e1)), rtol=1e-9)
    np.testing.assert_allclose(
        (1 - best.e1) * (1 - best.e2) * case["bod"], case["effluent"], rtol=1e-12
    )
    if formula == "galler-gotaas":
        assert min(np.sum(best.v1 == 0), np.sum(best.v2 == 0), np.sum(best.v1 * best.v2 > 0)) > 100


@pytest.mark.parametrize("formula", FORMULAS)
def test_the_split_is_right_to_1e_9(formula):
    """Against the root of the total's slope, taken by a complex step from the thesis's equations."""
    case = wide_cases(300)
    best = optimum(formula, **case)
    interior = np.flatnonzero(best.v1 * best.v2 > 0)
    assert len(interior) > 50
    for at in interior:
        left = case["effluent"][at] / case["bod"][at]
        r1, r2, d1, d2 = (each[at] for each in case["recirculation"] + case["depth"])

        def stage(x, before, r, d):
            if formula == "nrc":
                return ((1 - x) / x) ** 2 * (1 + 0.1 * r) ** 2 / (1 + r) / before
            if formula == "eckenfelder":
                return ((1 - x) / x / (1 + r) / before) ** 2 / d**0.33
            return (
                d
                * (before**-0.31 * (1 + r * x) ** 1.19 / x / (1 + r) ** 0.78 / (1 + d) ** 0.67) ** 8
            )

        def slope(x, left=left, first=(r1, d1), second=(r2, d2)):
            x = x + 1e-30j
            return (stage(x, 1, *first) + stage(left / x, x, *second)).imag * 1e30

        assert 1 - best.e1[at] == pytest.approx(brentq(slope, left, 1, xtol=1e-15), rel=1e-9)


@pytest.mark.parametrize(
    ("formula", "ratio"), [("nrc", 0.842), ("eckenfelder", 1), ("galler-gotaas", 0.456)]
)
def test_table_is_true_ratios(formula, ratio):
    best = optimum(formula, flow=1, bod=140, effluent=15, recirculation=1, depth=6)
    assert round(best.v1 / best.v2, 3) == ratio


@pytest.mark.parametrize("formula", FORMULAS)
def test_shapes_chunks_and_gaps(formula):
    flows = np.linspace(1, 2, 20_000).reshape(2, -1)
    flows[0, 0] = np.nan
    best = optimum(formula, flow=flows, bod=140, effluent=15, recirculation=[[1], [2]])
    assert best.v1.shape == flows.shape
    assert np.isnan(best.total[0, 0])
    alone = optimum(formula, flow=2, bod=140, effluent=15, recirculation=2)
    assert best.v2[1, -1] == pytest.approx(alone.v2, rel=1e-9)
    assert optimum(formula, flow=[], bod=140, effluent=15).e1.size == 0


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"formula": "velz"}, "no optimum"),
        ({"effluent": 140}, "below bod"),
        ({"depth": (4, 5, 6)}, "two stages"),
        ({"temperature": 5}, "Howland"),
    ],
)
def test_refusals(change, message):
    with pytest.raises(ValueError, match=message):
        optimum(**{"formula": "nrc", "flow": 1, "bod": 140, "effluent": 15} | change)


def test_an_optimum_shows_itself_and_survives_pickling():
    one, many = (optimum("nrc", flow=it, bod=140, effluent=15, recirculation=1) for it in (1, [1] * 99))  # fmt: skip
    assert repr(one).endswith("= 35.272 thousand cu ft>")
    assert repr(many) == "<Optimum: 99 plants>"
    assert str(many).count("35.272") == 20
    assert many._repr_html_().endswith("and 79 more plants.</pre>")
    assert pickle.loads(pickle.dumps(one)) == one

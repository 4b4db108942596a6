import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harness.programs import SEARCH_FORMULAS
from harness.running.true_optimum import optimum_for
from pyport.formulas import optimum

PLANT = {"BODR": 200, "Q": 1, "BODE": 15, "R1": 1, "R2": 1, "P1F": 0.3, "D1": 6, "D2": 6}
RATIOS, DEPTHS = st.just(0.0) | st.floats(0, 12), st.floats(1, 30)


@pytest.mark.parametrize("program", SEARCH_FORMULAS)
@settings(max_examples=150)
@given(
    flow=st.floats(0.01, 500),
    left=st.floats(0.001, 0.99),
    ratios=st.tuples(RATIOS, RATIOS),
    depths=st.tuples(DEPTHS, DEPTHS),
)
def test_it_is_the_optimum_of_the_formulas(program, flow, left, ratios, depths):
    changes = dict(zip(["R1", "R2", "D1", "D2"], ratios + depths, strict=True))
    ours = optimum_for(program, PLANT | changes | {"Q": flow, "BODE": 140 * left})
    theirs = optimum(
        SEARCH_FORMULAS[program],
        flow=flow,
        bod=140,
        effluent=140 * left,
        recirculation=ratios,
        depth=depths,
    )
    assert ours.total == pytest.approx(theirs.total, rel=1e-10)
    assert (ours.e1, ours.e2) == pytest.approx((theirs.e1, theirs.e2), abs=1e-6)
    assert (ours.v1, ours.v2) == pytest.approx((theirs.v1, theirs.v2), abs=1e-6 * theirs.total)


@pytest.mark.parametrize("program", SEARCH_FORMULAS)
@pytest.mark.parametrize(
    "change",
    [{"Q": 0}, {"BODE": 0}, {"BODE": 150}, {"P1F": 1}, {"R2": -1}, {"D1": 0}, {"BODE": 1e-30}],
)
def test_an_impossible_plant_has_none(program, change):
    with pytest.raises(ValueError, match=r"no plant|too large or too small"):
        optimum_for(program, PLANT | change)

"""The verdicts on Baker's conclusions."""

import pytest
from scipy.optimize import brentq

from harness.claims.thesis import check_claims
from harness.claims.verdict import Instance, judge
from harness.verification import volumes
from pyport.formulas import eckenfelder, galler_gotaas, nrc


def verdict_on(words):
    (claim,) = (each for each in check_claims().claims if words in each.claim)
    return claim.verdict


@pytest.mark.parametrize(
    ("held", "verdict", "against"),
    [
        ([True, True], "holds", None),
        ([False, True], "partly", "0."),
        ([False, False], "fails", "1."),
    ],
)
def test_the_rule_quotes_the_worst_case(held, verdict, against):
    instances = [Instance(each, str(index), miss=index) for index, each in enumerate(held)]
    claim = judge("", where="", conditions="", instances=instances, evidence="")
    assert (claim.verdict, claim.counter_example) == (verdict, against)


def test_a_claim_with_no_case_is_not_passed():
    with pytest.raises(ValueError, match="no case"):
        judge("", where="", conditions="", instances=[], evidence="")


def test_the_text(cli, file_regression):
    done = cli("claims")
    assert done.status == 0
    assert max(map(len, done.out.splitlines())) <= 80
    file_regression.check(done.out)


def test_the_json(cli):
    report = cli("claims", "--json").json
    assert len(report["claims"]) == sum(report["summary"].values()) >= 15
    for claim in report["claims"]:
        assert all(claim[key] for key in ("claim", "where", "conditions", "evidence"))
        assert (claim["verdict"] == "holds") == (claim["counter_example"] is None)
    assert any("150 mg/l" in each["claim"] for each in report["untestable"])


def test_a_verdict_follows_the_formulas(monkeypatch):
    assert verdict_on("least at a recirculation ratio of 8") == "holds"
    monkeypatch.setattr(nrc, "recirculation_factor", lambda ratio: 1 + volumes.np.asarray(ratio))
    assert verdict_on("least at a recirculation ratio of 8") == "fails"


def test_a_verdict_follows_the_formulas_second_stage(monkeypatch):
    """With the exponent that Program II's listing has, his own text would be wrong."""
    monkeypatch.setattr(galler_gotaas, "SECOND_STAGE", 8 * (0.19 - 0.125))
    assert verdict_on("a second stage needs more volume") == "partly"


def test_a_verdict_follows_the_decks(alter_golden):
    assert verdict_on("38,312") == "fails"
    alter_golden("as-stated/program3-table1-stated.cards", "    6.    6.", "    4.    4.")
    assert verdict_on("38,312") == "holds"


@pytest.mark.parametrize("ratio", [0.5, 1, 3])
def test_the_cost_of_a_rule_of_thumb(ratio):
    """Against a plant that is rated stage by stage, and grown until it removes 90%."""

    def left(total):
        bed = {"flow": 1, "depth": 6, "recirculation": 2}
        first = eckenfelder.efficiency(total * ratio / (1 + ratio), **bed)
        second = eckenfelder.efficiency(total / (1 + ratio), first_stage=first, **bed)
        return (1 - first) * (1 - second) - 0.1

    best = volumes.best_stages("eckenfelder", 0.9, 2).total
    extra = volumes.extra_volume("eckenfelder", 0.9, 2, ratio)
    assert extra == pytest.approx(brentq(left, 1, 1000) / best - 1, abs=2e-3)


def test_the_rule_of_one_to_two_is_tried_only_where_he_allows_recirculation():
    """At 70% a ratio of 4 needs more volume than 3, and chapter V.4 rules such plants out."""
    (claim,) = (each for each in check_claims().claims if "1:2" in each.claim)
    assert (claim.cases_held, claim.cases) == (13, 17)
    assert claim.counter_example.startswith("At 95% and R = 4, the rule costs 34%")

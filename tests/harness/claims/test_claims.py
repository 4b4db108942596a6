"""The verdicts on Baker's conclusions."""

import re

import numpy as np
import pytest
from scipy.optimize import brentq

import golden
from harness.claims import charts, optima, plant, single_stage, two_stages
from harness.claims.verdict import Instance, judge
from pyport.formulas import eckenfelder, galler_gotaas, nrc


def claims_on(words, topic):
    return [each for each in topic.claims().values() if words in each.claim]


def verdict_on(words, topic):
    (claim,) = claims_on(words, topic)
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
    claim = judge("", where="", pages="", conditions="", instances=instances, evidence="")
    assert (claim.verdict, claim.counter_example) == (verdict, against)


def test_a_claim_with_no_case_is_not_passed():
    with pytest.raises(ValueError, match="no case"):
        judge("", where="", pages="", conditions="", instances=[], evidence="")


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
        assert re.fullmatch(r"\d+-\d+(, \d+-\d+)?", claim["pages"])
        assert ("verdict_as_stated" in claim) == ("inferred inputs" in claim["evidence"])
    assert any("150 mg/l" in each["claim"] for each in report["untestable"])


def test_a_verdict_follows_the_formulas(monkeypatch):
    assert verdict_on("least at a recirculation ratio of 8", single_stage) == "holds"
    monkeypatch.setattr(nrc, "recirculation_factor", lambda ratio: 1 + np.asarray(ratio))
    assert verdict_on("least at a recirculation ratio of 8", single_stage) == "fails"


def test_a_verdict_follows_the_formulas_second_stage(monkeypatch):
    """With the exponent that Program II's listing has, his own text would be wrong."""
    monkeypatch.setattr(galler_gotaas, "SECOND_STAGE", 8 * (0.19 - 0.125))
    assert verdict_on("a second stage needs more volume", two_stages) == "partly"


def test_two_readings_get_a_verdict_each():
    found = claims_on("practical limit", single_stage) + claims_on("higher ratios", charts)
    assert [(it.cases_held, it.cases) for it in found] == [(9, 9), (4, 9), (1, 5), (4, 5)]


def test_a_vague_word_of_his_is_not_dropped():
    """At 10 ft the curves cross at 80.8%, and one is 1.25 times the other only at 81.5%."""
    assert [it.verdict for it in claims_on("above 73%", charts)] == ["holds", "partly"]


def test_a_claim_that_rests_on_inferred_inputs_has_its_verdict_as_stated():
    (claim,) = claims_on("about 40%", plant)
    assert (claim.verdict, claim.verdict_as_stated) == ("holds", "fails")
    assert "28.8%, 18.5% and 11.6%" in claim.evidence


@pytest.mark.parametrize(("at_same_bod", "exponent"), [(True, 0.25), (False, 0.35)])
def test_another_exponent_could_have_passed(at_same_bod, exponent, monkeypatch):
    assert two_stages._similar_retardation(at_same_bod).verdict != "holds"
    monkeypatch.setattr(galler_gotaas, "SECOND_STAGE", 8 * (0.19 - exponent))
    assert two_stages._similar_retardation(at_same_bod).verdict == "holds"


def test_a_verdict_follows_the_decks(alter_golden):
    assert verdict_on("Table III's volumes are those", plant) == "fails"
    deck = "as-stated/program3-table3-stated.cards"
    alter_golden(deck, golden.read_text(deck), golden.decks()["program3-table3"].read_text())
    assert verdict_on("Table III's volumes are those", plant) == "partly"


def test_each_claim_keeps_its_number(cli):
    claims = cli("claims", "--json").json["claims"]
    assert [it["number"] for it in claims] == list(range(1, len(claims) + 1))
    cited = {1: "flow", 11: "44%", 23: "second stage needs", 36: "same depth", 47: "Greater depth"}
    for number, words in (cited | {48: "fairly close", 53: "infinite depth"}).items():
        assert words in claims[number - 1]["claim"]


def test_statements_that_allow_no_exception_get_one_rule():
    found = plant.claims()
    assert [(found[it].cases_held, found[it].cases, found[it].verdict) for it in (36, 41)] == [
        (5, 6, "partly"),
        (7, 8, "partly"),
    ]


@pytest.mark.parametrize("ratio", [0.5, 1, 3])
def test_the_cost_of_a_rule_of_thumb(ratio):
    """Against a plant that is rated stage by stage, and grown until it removes 90%."""

    def left(total):
        bed = {"flow": 1, "depth": 6, "recirculation": 2}
        first = eckenfelder.efficiency(total * ratio / (1 + ratio), **bed)
        second = eckenfelder.efficiency(total / (1 + ratio), first_stage=first, **bed)
        return (1 - first) * (1 - second) - 0.1

    best = optima.best_stages("eckenfelder", 0.9, 2).total
    extra = optima.extra_volume("eckenfelder", 0.9, 2, ratio)
    assert extra == pytest.approx(brentq(left, 1, 1000) / best - 1, abs=2e-3)


def test_the_rule_of_one_to_two_is_tried_only_where_he_allows_recirculation():
    """At 70% a ratio of 4 needs more volume than 3, and chapter V.4 rules such plants out."""
    (claim,) = claims_on("any recirculation", two_stages)
    assert (claim.cases_held, claim.cases) == (13, 17)
    assert claim.counter_example.startswith("At 95% and R = 4, the rule costs 43%")


def test_stages_in_a_ratio_must_reach_the_efficiency_together():
    # 65,174 and 130,348 cu ft, against 136,606. An oversized first stage would give 34%.
    assert optima.extra_volume("galler-gotaas", 0.95, 4, 0.5) == pytest.approx(
        195_522 / 136_606 - 1, abs=1e-4
    )

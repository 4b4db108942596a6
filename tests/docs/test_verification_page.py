"""The replication report, and the page on ``infer``, against the product."""

from collections import Counter
from importlib.metadata import version
from pathlib import Path

import pytest

import golden
from harness import run, verify
from harness.claims.report import tally
from harness.claims.thesis import check_claims
from harness.inference.tables import infer_tables
from harness.inference.unknowns import SPANS
from pyport.formulas import optimum

PAGE = "docs/verification.md"


@pytest.fixture(scope="module")
def evidence():
    return infer_tables()


def test_the_verdicts(rows, prose):
    inferred, stated = verify(), verify(as_stated=True)
    assert [row[1:] for row in rows(PAGE, "Inputs")[0]] == [
        [str(each.counts[verdict]) for verdict in ("exact", "close", worst)]
        for each, worst in ((inferred, "misprint"), (stated, "differs"))
    ]
    assert f"{inferred.counts['exact']} of their {len(inferred.cells)} computed cells" in prose(
        PAGE
    )
    assert f"As stated, only {stated.counts['exact']} do" in prose(PAGE)
    assert [row[:3] for row in rows(PAGE, "Cell")[0]] == [
        [it.name, it.printed, it.rounded()] for it in inferred.cells if it.verdict == "misprint"
    ]
    assert rows(PAGE, "Loading")[0] == [
        [it.name, it.printed, it.verdict, it.right_rounded()] for it in inferred.cells if it.fault
    ]


def test_the_inferred_inputs(rows, evidence):
    found = [(table.table, each) for table in evidence for each in table.inputs]
    for row, (table, each) in zip(rows(PAGE, "Table")[0], found, strict=True):
        assert (row[0], float(row[2]), float(row[3])) == (table, each.start, each.value)
        # The page rounds an interval outwards, to two digits of its width.
        ends = [float(end) for end in row[4].split(" to ")]
        assert ends == pytest.approx([each.low, each.high], abs=0.15 * (each.high - each.low))


def test_the_weight_of_the_evidence(rows, evidence):
    assert rows(PAGE, "Evidence for")[0] == [
        [
            f"Table {it.table}",
            *map(str, (it.independent, len(it.inputs), len(it.refitted_to))),
            f"{sum(each.exact for each in it.predictions)} of {len(it.predictions)}",
            *map(str, (it.ways_tried, 1 + len(it.rivals))),
        ]
        for it in evidence
    ]


def test_the_rivals_and_the_predictions(prose, evidence):
    first, second, third = evidence
    page = prose(PAGE)
    rivals = first.rivals[0] | first.rivals[1]
    assert f"ratio of {rivals['R1=R2']} or a flow of about {rivals['Q']:.3f} mgd" in page
    assert f"a BOD of {third.rivals[0]['BODR']:.2f} mg/l" in page
    for table, cell in (second, "second-stage volume"), (third, "single-stage volume"):
        (predicted,) = (
            it.predicted for it in table.predictions if it.cell == f"galler-gotaas, {cell}"
        )
        assert f"{predicted} cu ft" in page
    (step,) = (it for it in first.steps if first.steps[it] and third.steps[it])
    *starts, last = (str(it) for it in first.starts if first.starts[it] and third.starts[it])
    assert (
        f"only {step} fits. The start is not fixed: {', '.join(starts)} and {last} all fit" in page
    )


def test_the_claims(rows, prose):
    found = check_claims()
    assert tally(found) in prose(PAGE)
    assert f"the {len(found.untestable)} conclusions that no calculation" in prose(PAGE)
    assert rows(PAGE, "Claim")[0] == [
        [it.claim, it.where, it.verdict, it.counter_example]
        for it in found.claims
        if it.verdict != "holds"
    ]


def test_the_true_optima(rows):
    cells = {each.name: each.printed for each in verify().cells}
    wanted = []
    for formula, number in ("nrc", 4), ("eckenfelder", 3), ("galler-gotaas", 5):
        search = run(number, golden.decks()[f"program{number}-table1"]).data_sets[0].results[0]
        best = optimum(formula, flow=1, bod=140, effluent=15, recirculation=1, depth=6)
        totals = (f"{1000 * each:,.0f}" for each in (search["VT"], best.total))
        printed = cells[f"Table I, {formula}, volume ratio"]
        wanted.append([formula, *totals, f"{best.e1:.4f}", printed, f"{best.v1 / best.v2:.3f}"])
    assert rows(PAGE, "Formula")[0] == wanted


def test_the_figures_that_differ(rows):
    differing = Counter(it.table for it in verify(everything=True).cells if it.verdict == "differs")
    assert {row[0]: int(row[1]) for row in rows(PAGE, "Those that differ")[0]} == differing


def test_the_ranges_that_infer_searches(rows):
    listed = {
        name: (float(low), float(high.replace(",", "")))
        for names, low, high in rows("docs/infer.md", "Inputs")[0]
        for name in names.split(", ")
    }
    assert listed == {name: (it.low, it.high) for name, it in SPANS.items() if name != "EXPONENT"}


def test_the_citation_is_of_this_version_and_names_no_person_as_our_author():
    ours, _, _ = (Path(__file__).parents[2] / "CITATION.cff").read_text().partition("references:")
    assert f"\nversion: {version('baker1967')}\n" in ours
    assert "-names:" not in ours

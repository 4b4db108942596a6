"""The replication report, and the page on ``infer``, against the product."""

import re
from collections import Counter
from importlib.metadata import version
from itertools import product
from pathlib import Path

import pytest

import golden
from harness import run, verify
from harness.claims import two_stages
from harness.claims.thesis import check_claims
from harness.errata import errata
from harness.inference.tables import infer_tables
from harness.inference.unknowns import SPANS
from harness.renewal import report_page
from pyport.formulas import optimum

PAGE = "docs/verification.md"


@pytest.fixture(scope="module")
def evidence():
    return infer_tables()


def test_the_computed_tables_and_the_chart_are_up_to_date(evidence, monkeypatch):
    """`make digests` rewrites them."""
    monkeypatch.setattr(report_page, "infer_tables", lambda progress: evidence)
    texts, news = report_page.renewed_files(Path(__file__).parents[2] / PAGE)
    assert (len(texts), news) == (2, [])
    for path, text in texts.items():
        assert path.read_text(encoding="utf-8") == text


def test_the_findings_quote_those_tables(rows, prose):
    (_, *inferred), (_, *stated) = rows(PAGE, "Inputs")[0]
    *repairs, together = (row[-1] for row in rows(PAGE, "Repair in")[0])
    misses = {table: set() for table in ("I", "II", "III")}
    for name, _, _, miss, _ in rows(PAGE, "Volume")[0]:
        misses[name.partition(",")[0]].add(abs(float(miss.rstrip("%"))))
    assert max(misses["II"]) < 3
    assert (len(repairs), sum(each != inferred[0] for each in repairs)) == (7, 5)
    assert len(rows(PAGE, "Cell")[0]) == len(rows(PAGE, "Loading")[0]) == 4
    for said in (
        f"{inferred[0]} of their {sum(map(int, inferred))} computed cells",
        f"all seven, only {together} cells are exact",
        f"give {stated[0]} exact cells",
        f"Table I's volumes miss by {max(misses['I'])}%",
        f"Table III's miss by {min(misses['III']):.0f} to {max(misses['III']):.0f}%",
        f"lists all {len(errata()['repairs'])}.",
    ):
        assert said in prose(PAGE)


def test_the_cells_that_are_copied(prose):
    found = Counter((cell.copied, cell.verdict) for cell in verify().cells)
    copied = sum(count for (is_copied, _), count in found.items() if is_copied)
    assert (
        f"{found[True, 'exact']} of the {copied} cells that we copy from the output are exact. The other "
        f"{found.total() - copied} we work out from it, and they include "
        f"{found[False, 'close']} of the close ones"
    ) in prose(PAGE)


def test_table_is_loadings_as_program_v_prints_them(prose):
    late = run(5, "program5-table1").data_sets[0].results[0]
    figures = f"{late['WVG1']:.1f}, {late['WVG2']:.1f}, {1000 * late['QAG1']:.0f} and {1000 * late['QAG2']:.0f}"
    assert f"not the {figures} that Program V prints" in prose(PAGE)
    result = verify()
    names = re.compile(r"Table I, galler-gotaas, \w+-stage \w+ loading")
    exact = result.counts["exact"]
    lost = sum(it.verdict == "exact" for it in result.cells if names.fullmatch(it.name))
    assert f"{exact - lost} cells would be exact, not {exact}" in prose(PAGE)


def test_the_checklist_has_each_misprint_and_each_uncertain_repair(rows):
    checklist = rows(PAGE, "Check")[0]
    for _, page, printed, computed, _ in rows(PAGE, "Cell")[0]:
        (row,) = (each for each in checklist if each[3] == printed)
        assert (row[1], row[4].split()[1]) == (page, computed)
    uncertain = [each["pages"] for each in errata()["repairs"] if not each["certain"]]
    assert sorted(row[1] for row in checklist if "†" in row[0]) == sorted(uncertain)


def test_the_inferred_inputs(rows, evidence):
    found = [(table.table, each) for table in evidence for each in table.inputs]
    for row, (table, each) in zip(rows(PAGE, "Table")[0], found, strict=True):
        assert (row[0], float(row[2]), float(row[3])) == (table, each.start, each.value)
        assert max(each.high - each.value, each.value - each.low) < float(row[4])


def test_the_rivals_and_the_predictions(prose, evidence):
    first, second, third = evidence
    page = prose(PAGE)
    rivals = first.rivals[0] | first.rivals[1]
    assert f"ratio of about {rivals['R1=R2']:.3f} or a flow of about {rivals['Q']:.3f} mgd" in page
    assert f"a BOD of about {third.rivals[0]['BODR']:.2f} mg/l" in page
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


def test_the_claims(prose):
    found = check_claims()
    for counts in found.counts, found.counts_as_stated:
        assert "{} hold, {} hold in part and {} fail".format(*counts.values()) in prose(PAGE)
    assert f"Of {len(found.claims)} claims" in prose(PAGE)
    assert f"the {len(found.untestable)} conclusions that we cannot test" in prose(PAGE)
    assert sum(bool(each.reading) for each in found.claims) == 2 * 8
    assert sum(bool(each.verdict_as_stated) for each in found.claims) == 9
    # The page's sentences cite these by number.
    cited = {14: "cross", 24: "retard", 28: "equal volume", 29: "1.1", 31: "true best"}
    cited |= {34: "Council", 36: "same depth", 41: "no loading", 42: "ranges", 47: "depth"}
    assert (
        "Of 792 plants, they are fairly close in 1, and very wide apart in 525"
        in found.claims[47].evidence
    )
    for number, words in cited.items():
        assert words in found.claims[number - 1].claim


def test_the_plants_that_a_claim_leaves_out(prose):
    plants = list(product(two_stages._EFFICIENCIES, two_stages._RATIOS))
    left_out = [it for it in plants if not two_stages._recirculation_helps(*it)]
    assert f"leaves out {len(left_out)} of our {len(plants)} plants" in prose(PAGE)
    assert not any(two_stages._rule_of_thumb("galler-gotaas", *it, 0.5).holds for it in left_out)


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


@pytest.mark.parametrize("page", [PAGE, "docs/formulas.md"])
def test_the_other_figures(page, rows, prose):
    others = [cell for each in verify(everything=True).others for cell in each.cells]
    others = [cell for cell in others if bool(cell.page) == (page == PAGE)]
    found = Counter(it.verdict for it in others)
    charts = f" {found['chart']} agree as readings of a chart," * bool(found["chart"])
    said = (
        f"{found['exact']} are exact, {found['close']} close,{charts} and {found['differs']} differ"
    )
    assert said in prose(page)
    assert f"{len(others)} figures" in prose(page)
    differing = Counter(it.table for it in others if it.verdict == "differs")
    assert {row[0]: int(row[1]) for row in rows(page, "Those that differ")[0]} == differing


def test_table_ii_with_the_exponent_as_listed(prose):
    listed = run(2, "program2-table2-stated", as_listed=True).data_sets[0].results[0]["VG2"]
    assert f"{1000 * listed:,.0f} cu ft for 2,488,971" in prose(PAGE)
    for page in PAGE, "README.md", "golden/ledger/decks.toml":
        assert f"misses by {1 - listed / 2488.971:.0%}" in prose(page)


def test_the_stated_inputs_reverse_a_ranking(rows):
    totals = {row[0]: row[1:3] for row in rows(PAGE, "Volume")[0]}
    for table in "I", "III":
        pairs = zip(
            totals[f"{table}, NRC, total"], totals[f"{table}, Eckenfelder, total"], strict=True
        )
        assert [int(a.replace(",", "")) < int(b.replace(",", "")) for a, b in pairs] == [
            True,
            False,
        ]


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

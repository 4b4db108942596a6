"""The replication report against the product."""

import golden
from harness import run, verify
from pyport.formulas import optimum


def test_the_verdicts(rows):
    inferred, stated = verify(), verify(as_stated=True)
    assert [row[1:] for row in rows("docs/verification.md", "Inputs")[0]] == [
        [str(each.counts[verdict]) for verdict in ("exact", "close", worst)]
        for each, worst in ((inferred, "misprint"), (stated, "differs"))
    ]
    assert rows("docs/verification.md", "Cell")[0] == [
        [it.name, it.printed, it.rounded()] for it in inferred.cells if it.verdict == "misprint"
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
    assert rows("docs/verification.md", "Formula")[0] == wanted

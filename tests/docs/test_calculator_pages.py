"""The calculator's pages against the product."""

from harness.design.solving.formula_limits import REAL_HYDRAULIC_LOADINGS
from harness.design.spreadsheets import opening


def test_the_formulas(cli, rows):
    listed = cli("formulas", "--json").json["formulas"]
    table, readings = rows("docs/formulas.md", "Name")
    assert table == [
        [
            it["name"],
            it["equation"],
            "; ".join(filter(None, (it["units"], it["constants"]))),
            it["valid"],
            it["recirculation"],
            it["source"],
        ]
        for it in listed
    ]
    assert readings == [[it["name"], it["reading"]] for it in listed if it["reading"]]


def test_the_limits(prose):
    assert f"{opening.MAX_BYTES // 10**6} MB and {opening.MAX_LINES:,} lines" in prose(
        "docs/spreadsheets.md"
    )


def test_the_bounds_of_a_real_filter(prose):
    assert "outside {:,} to {:,} gal/d/sq ft".format(*REAL_HYDRAULIC_LOADINGS) in prose(
        "docs/design.md"
    )

"""The calculator's pages against the product."""

from harness.design.solving.real_plants import RANGES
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


def test_the_ranges_of_real_plants(rows):
    (table,) = rows("docs/design.md", "Figure")
    assert [row[:2] for row in table] == [
        [name, f"{it.low:,.10g} to {it.high:,.10g} {it.si}".replace(" %", "%").strip()]
        for name, it in RANGES.items()
    ]

from decimal import Decimal

import pytest

import golden
from harness import verify
from harness.verification import listings
from harness.verification.cells import agreement


def test_the_verdicts():
    result = verify()
    assert result.failures == []
    assert result.counts == {"exact": 79, "close": 22, "misprint": 4}
    assert [len(table.cells) for table in result.tables] == [36, 33, 36]
    assert {it.printed for it in result.cells if it.verdict == "misprint"} == {
        "360,100",
        "416",
        "2.5",
        "0.5",
    }
    assert result.recordings_matched == 116


def test_four_loadings_match_the_program_and_are_wrong(cli):
    wrong = [cell for cell in cli("verify", "--json").json["cells"] if "fault" in cell]
    assert [(it["printed"], it["verdict"], round(it["right"], 1)) for it in wrong] == [
        ("243.8", "exact", 299.8),
        ("74.4", "exact", 67.1),
        ("1,000", "close", 1231.2),
        ("955", "exact", 835.4),
    ]
    assert all("is wrong" in cell["note"] for cell in wrong)


def test_as_stated_only_24_cells_come_out():
    result = verify(as_stated=True)
    assert (result.ok, result.counts["exact"]) == (True, 24)
    totals = [
        round(it.computed["7040"], -3)
        for it in result.tables[2].cells
        if it.quantity == "total volume"
    ]
    assert totals == [525_000, 337_000, 212_000]
    by_hand = {"I": 1 - 33_514 / 38_312, "II": 21_016 / 20_473 - 1, "III": 1 - 6097 / 20_518}
    assert result.worst_misses == pytest.approx(by_hand, abs=1e-4)


def test_every_figure_that_differs_has_a_cause_or_is_called_unexplained():
    result = verify(everything=True)
    assert result.failures == []
    assert all(cell.note for cell in result.cells if cell.verdict in ("differs", "misprint"))


@pytest.mark.parametrize(
    ("printed", "computed", "copied", "verdict"),
    [
        ("19.1", "19.050", True, "exact"),
        ("1,000", "1001", True, "close"),
        ("1,000", "1002", True, None),
        ("1,000", "1010", False, "close"),
        ("1,000", "1011", False, None),
    ],
)
def test_the_rule_for_a_verdict(printed, computed, copied, verdict):
    unit = Decimal("0.1" if "." in printed else 1)
    assert agreement(printed, Decimal(computed), unit, copied) == verdict


@pytest.mark.fortran
@pytest.mark.parametrize("flags", [[], ["--as-stated"], ["--all"]], ids=["plain", "stated", "all"])
def test_the_report(flags, cli, file_regression):
    done = cli("verify", *flags)
    assert done.status == 0
    assert max(map(len, done.out.splitlines())) <= 80
    file_regression.check(
        done.out[done.out.index("Single-stage volumes beside") :] if "--all" in flags else done.out
    )


@pytest.mark.fortran
def test_the_json(cli):
    report = cli("verify", "--json").json
    assert (report["ok"], report["engines"]) == (True, ["fortran", "single", "double", "7040"])
    assert report["cells"][0] == {
        "table": "I",
        "formula": "nrc",
        "quantity": "first-stage volume",
        "page": 102,
        "printed": "16,250",
        "computed": dict.fromkeys(report["engines"], 16250.0),
        "verdict": "exact",
        "note": None,
        "deck": "program4-table1",
    }


def test_each_figure_of_the_thesis_has_its_page():
    pages = {cell.table: cell.page for cell in verify(everything=True).cells}
    assert [pages[each] for each in ("I", "II", "III")] == [102, 107, 109]
    for section in golden.load("printed/other-figures").values():
        assert bool(pages[section["title"]]) == ("Baker" in section["source"])


def test_without_the_fortran_it_runs_and_says_so(cli, without_fortran):
    done = cli("verify")
    assert done.status == 0
    assert "79 exact" in done.out
    assert "THE FORTRAN WAS NOT CHECKED" in done.out
    assert "apt-get install gfortran" in done.prose


@pytest.mark.parametrize(
    ("file", "old", "new", "named"),
    [
        (
            "printed/tables.toml",
            '"16,250"',
            '"16,251"',
            "Table I, nrc, first-stage volume, engine 7040",
        ),
        ("printed/tables.toml", '"71.8"', '"71.7"', "Table I, nrc, first-stage organic loading"),
        ("printed/tables.toml", '"360,100"', '"360,800"', "is exact, but should be misprint"),
        (
            "recordings/thesis/program2-table2.cards",
            "25.618",
            "25.617",
            "Table II, nrc, first-stage volume",
        ),
        (
            "recordings/thesis/program4-table1.cards",
            "200.",
            "2X0.",
            "F6.1 cannot read '2X0.'",
        ),
        ("recordings/thesis/program4-table1.cards", "  15.", "   0.", "Table I, nrc, total volume"),
        (
            "recordings/thesis/program1-examples.lst",
            "12.7",
            "12.8",
            "program1-examples, engine 7040: line 12",
        ),
    ],
)
def test_it_fails_where_the_data_is_altered(file, old, new, named, cli, alter_golden):
    alter_golden(file, old, new)
    done = cli("verify")
    assert done.status == 1
    assert named in done.prose


@pytest.mark.parametrize(
    ("file", "old", "new", "flag", "status", "named"),
    [
        ("printed/tables.toml", '"19,023", ".60"', '"19,023", "-"', "--json", 1, "'exact': 78"),
        ("as-stated/program3-table1-stated.cards", "200.", "210.", "--as-stated", 1, "'exact': 21"),
        ("recordings/ordinary/program5-10.lst", "GOTAAS", "GOTAS", "--json", 1, "program5-10"),
        ("ledger/verdicts.toml", 'computed = "71.9"', "", "--json", 1, "71.8 against None"),
        ("printed/tables.toml", '"16,250"', '"16,25O"', "--json", 2, "has '16,25O' in column 1"),
        ("printed/tables.toml", '"16,250"', '"16,250', "--json", 2, "tables.toml cannot be read"),
    ],
)
def test_it_fails_where_evidence_is_lost(file, old, new, flag, status, named, cli, alter_golden):
    alter_golden(file, old, new)
    done = cli("verify", flag)
    assert done.status == status
    assert named in done.prose + done.err


@pytest.mark.parametrize(("suffix", "named"), [("cards", "115 recordings"), ("lst", "is missing")])
def test_it_fails_where_a_recording_is_gone(suffix, named, cli, alter_golden):
    (golden.ROOT / f"recordings/thesis/program1-examples.{suffix}").unlink()
    done = cli("verify")
    assert done.status == 1
    assert named in done.prose


def test_it_names_another_sources_figure_that_is_altered(cli, alter_golden):
    alter_golden("printed/other-figures.toml", '"96.64"', '"96.46"')
    assert "is now '96.46'" in cli("verify").prose
    assert "printed 96.46 against" in cli("verify", "--all").prose


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("6.97", "6.98", "Table I, eckenfelder, first-stage volume, engine 7040"),
        ("v1 = tv1", "v1 = w", "name 'w'"),
        ("machine.do(1, nbode)", "iter(int, 1)", "printing without end"),
    ],
)
def test_it_fails_where_the_port_is_altered(old, new, named, cli, alter_port):
    alter_port(3, old, new)
    done = cli("verify")
    assert done.status == 1
    assert named in done.prose


@pytest.mark.parametrize("engine", ["double", pytest.param("fortran", marks=pytest.mark.fortran)])
def test_it_fails_where_one_engines_listing_is_altered(engine, cli, monkeypatch):
    real = listings.print_listing

    def altered(program, cards, name, *rest):
        listing = real(program, cards, name, *rest)
        return listing.replace("16.250", "16.253") if name == engine else listing

    monkeypatch.setattr(listings, "print_listing", altered)
    done = cli("verify")
    assert done.status == 1
    assert f"Table I, nrc, first-stage volume, engine {engine}: V1 is 16.253" in done.prose


def test_a_cell_that_is_reproduced_and_wrong_says_so_in_python(cli):
    in_json = {
        it["printed"]: it["note"] for it in cli("verify", "--json").json["cells"] if "fault" in it
    }
    wrong = [cell for cell in verify().cells if cell.fault]
    assert {cell.printed: cell.note for cell in wrong} == in_json
    assert set(in_json) == {"243.8", "74.4", "1,000", "955"}
    assert all("is wrong" in cell.note and "WRONG" in repr(cell) for cell in wrong)

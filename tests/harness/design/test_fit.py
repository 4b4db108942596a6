import csv

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import golden


def test_frys_days_against_general_least_squares(cli):
    rows = (golden.ROOT / "measurements/fry1960-daily.csv").read_text().splitlines()[2:]
    _, load, depth, applied, removed = np.array(list(csv.reader(rows)), dtype=float).T
    found = cli("fit", "fry1960-daily", "--json").json

    (k,), ((variance,),) = optimize.curve_fit(
        lambda x, k: k * x, depth / load ** (2 / 3), -np.log10(1 - removed / applied)
    )
    interval = stats.t.interval(0.95, 27, k, variance**0.5)
    assert [found["k"][it] for it in ("value", "low", "high")] == approx([k, *interval], rel=1e-6)

    # The test between slopes is the test of one coefficient in a joint model.
    model = np.column_stack([applied, applied * (load < 50)])
    (slope, gap), (residual,), *_ = np.linalg.lstsq(model, removed)
    t = gap / np.sqrt(residual / 26 * np.linalg.inv(model.T @ model)[1, 1])
    assert [each["slope"]["value"] for each in found["loads"]] == approx([slope + gap, slope])
    assert found["comparisons"] == [
        {
            "loads": [30.8, 60],
            "t": approx(t),
            "degrees_of_freedom": 26,
            "p": approx(2 * stats.t.sf(t, 26)),
        }
    ]
    assert round(slope, 3) == 0.706  # As Fry printed it.


def test_frys_own_constants_lie_in_our_intervals(cli):
    k = cli("fit", "fry1960-recirculation", "--json").json["k"]
    assert k["low"] < 0.943 < k["high"]


def test_a_known_constant_comes_back_from_si_units(cli, tmp_path):
    mgad = 3785.411784 / (43560 * 0.3048**2)
    rows = (f"{q * mgad};100;{100 * 10 ** (-0.3 * 5 / q ** (2 / 3))}\n" for q in (8, 8, 27, 27))
    path = tmp_path / "ours.csv"
    path.write_text(
        "Hydraulic loading (m3/m2/d);Influent;Effluent\n" + "".join(rows).replace(".", ",")
    )
    found = cli("fit", path, "--depth", "1.524 m", "--json", "--plot", tmp_path / "fit.png").json
    assert found["k"]["value"] == approx(0.3)
    assert found["comparisons"] == []
    assert (tmp_path / "fit.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("10,5,80\n", "at least two"),
        ("10,5,80\n20,5,100\n", "row 3: the removal is 100.0%"),
        ("10,,80\n", "row 2: the depth is missing"),
        ("10,5,80\n20,5,7O\n", "row 3: efficiency (%): 'O' is not a unit"),
        ("-10,5,80\n", "load (mgad): -10 is negative"),
    ],
)
def test_bad_measurements(rows, message, cli, tmp_path):
    (tmp_path / "bad.csv").write_text(f"load (mgad),depth (ft),efficiency (%)\n{rows}")
    done = cli("fit", tmp_path / "bad.csv")
    assert done.status == 2
    assert message in done.err


@pytest.mark.parametrize(
    ("header", "message"),
    [("load (mgad),efficiency", "no depth column"), ("load (mgad),depth (ft)", "no efficiency")],
)
def test_a_missing_column_is_named(header, message, cli, tmp_path):
    (tmp_path / "bad.csv").write_text(f"{header}\n10,0.5\n")
    assert message in cli("fit", tmp_path / "bad.csv").err


def test_the_report(cli, file_regression):
    file_regression.check(cli("fit", "fry1960-daily").out)


def test_a_recirculation_column_brings_a_reminder(cli, tmp_path):
    path = tmp_path / "days.csv"
    path.write_text("load (mgad),depth (ft),efficiency,recirculation\n10,6,.7,2\n20,6,.55,2\n")
    assert "must already be the mixed flow's" in cli("fit", path).err

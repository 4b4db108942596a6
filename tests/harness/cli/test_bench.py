"""What makes `bench` fail. Times are given to it here, never measured."""

from dataclasses import replace

import pytest

from harness import bench
from harness.cli import bench as command

HEALTHY = bench.Speeds(
    machine="a machine",
    cases=1_000_000,
    optimum={"galler-gotaas": 0.2, "nrc": 0.1, "eckenfelder": 0.1},
    compiled_search=0.9,
    scipy=100,
    speed_up=4.5,
    search_excess=0.0005,
    decks_a_second={"single": 500},
    start_up={"verify": 0.4},
    fortran_left_out=None,
    batch_rows=100_000,
    batch=1.4,
    csv_module=1,
    batch_ratio=1.4,
    wrong_results=[],
)


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({}, 0),
        ({"speed_up": 3.0}, 0),
        ({"batch_ratio": 3.5}, 0),
        ({"speed_up": None, "compiled_search": None, "fortran_left_out": "not built"}, 0),
        ({"speed_up": 2.9, "cases": 1000}, 0),
        ({"speed_up": 2.9}, 1),
        ({"wrong_results": ["a job is wrong"], "cases": 1000}, 1),
    ],
)
def test_only_a_wrong_result_or_a_ratio_under_3_fails(changes, status, cli, monkeypatch):
    monkeypatch.setattr(command, "bench", lambda _: replace(HEALTHY, **changes))
    done = cli("bench")
    assert (done.status, "FAILED" in done.out) == (status, bool(status))
    assert cli("bench", "--json").json["ok"] == (not status)


def test_each_ratio_stands_beside_its_aim(cli, monkeypatch):
    monkeypatch.setattr(command, "bench", lambda _: HEALTHY)
    report = cli("bench").prose
    assert "4.5 5 or more" in report
    assert "1.4 3 or less" in report


@pytest.mark.fortran
@pytest.mark.parametrize(("error", "wrong"), [(1, 0), (1.02, 3)])
def test_a_wrong_optimum_is_noticed(error, wrong, monkeypatch):
    def scaled(*arguments, real=bench.optimum, **inputs):
        found = real(*arguments, **inputs)
        return replace(found, v1=found.v1 * error, v2=found.v2 * error)

    monkeypatch.setattr(bench, "optimum", scaled)
    for name, value in {"_ROUNDS": 1, "_DECK_RUNS": 1, "_START_UPS": {}}.items():
        monkeypatch.setattr(bench, name, value)
    assert len(bench.bench(200).wrong_results) == wrong

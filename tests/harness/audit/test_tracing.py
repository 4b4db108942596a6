import sys

import pytest

from harness import InputError, run
from harness.audit import trace


def test_tracing_changes_nothing(cards):
    before = sys.gettrace()
    traced = trace(2, cards("program2-03"), engines=["7040"])
    assert traced.listings["7040"] == run(2, cards("program2-03")).listing
    assert sys.gettrace() is before


@pytest.mark.fortran
@pytest.mark.parametrize(
    "name", ["program2-03", "program2-first-stage-zero", "program3-too-few-steps", "program5-03"]
)
def test_the_port_takes_every_step_that_the_fortran_does(name, cards):
    for step in trace(name[7], cards(name), engines=["fortran", "single"]).steps:
        assert repr(step.values["single"]) == repr(step.values["fortran"])


def test_engines_that_take_different_paths_meet_again(cards):
    traced = trace(
        3, cards("program3-zero-trip-count") + cards("program3-table1"), ["double", "7040"]
    )
    paths = "".join(str(len(step.values)) for step in traced.steps)
    assert [each[0] for each in paths.replace("12", "1 2").replace("21", "2 1").split()] == [
        "2",
        "1",
        "2",
    ]


def test_a_long_trace_is_refused(cards):
    with pytest.raises(InputError, match="limit of 100 statements"):
        trace(5, cards("program5-table3"), limit=100)


@pytest.mark.fortran
def test_the_report(cli, file_regression):
    done = cli("trace", "V", "program5-table3", "--watch", "c,AS", "--watch", "VSS")
    assert max(map(len, done.out.splitlines())) <= 80
    file_regression.check(done.out)


def test_the_json_and_an_unknown_variable(cli):
    report = cli("trace", 5, "program5-table3", "--watch", "VSS", "--json").json
    assert [round(report["steps"][0]["values"][it]["VSS"], 3) for it in ("double", "7040")] == [
        20517.670,
        20517.655,
    ]
    assert report["steps"][0]["parted"]
    assert "has no VS;" in cli("trace", 5, "program5-table3", "--watch", "VS").err


@pytest.mark.fortran
@pytest.mark.parametrize(
    "name", ["program1-examples", "program2-first-stage-zero", "program3-trailing-blanks"]
)
def test_a_trace_gives_the_warnings_of_a_run(name, cli):
    ran, traced = (cli(command, name[7], name, "--json") for command in ("run", "trace"))
    assert ran.json["warnings"]
    assert (traced.err, traced.json["warnings"]) == (ran.err, ran.json["warnings"])

"""The answers to the exercises, each from a real run."""

from typing import Any

import golden
from harness.audit.tracing import trace
from harness.book.search_plot import searches
from harness.decks.punch import punch
from harness.programs import program_of
from harness.running.run import Run, run
from harness.running.true_optimum import optimum_for


def _golden(deck: str, **options: Any) -> Run:
    return run(program_of(deck).number, golden.decks()[deck], **options)


def _result(done: Run) -> dict[str, float]:
    return done.data_sets[0].results[0]


def _changed(deck: str, **changes: object) -> dict[str, float]:
    """The result of a thesis deck with some of its values changed."""
    usual = _golden(deck)
    inputs = {name: f"{value:.6g}" for name, value in usual.data_sets[0].inputs.items()}
    return _result(run(usual.program, punch(usual.program, inputs | changes)))


def answers() -> dict[str, Any]:
    tables, diameter = golden.load("printed/tables"), _golden("program1-examples")
    late, plant = _golden("program5-table3"), _golden("program3-table1").data_sets[0].inputs
    (search,) = searches(trace(4, golden.decks()["program4-table1"], engines=["7040"]))
    overflow = _golden("program4-field-overflow")
    return {
        "implied": _golden("program4-implied-decimals").data_sets[0].inputs,
        "implied_card": golden.decks()["program4-implied-decimals"]
        .read_text("ascii")
        .splitlines()[0],
        "trials": search.trials,
        "diameter": _result(diameter) | {"right": diameter.warnings[0].right["DTRG"]},
        "table_i_total": tables["I"]["computed"]["eckenfelder"]["Total"][0],
        "table_i_ratio": tables["I"]["computed"]["eckenfelder"]["Volume ratio"][0],
        "depths": {it: _changed("program3-table1", D1=it, D2=it)["VT"] for it in range(3, 9)},
        "fine_step": _changed("program3-table1", DP2F=".001", NP2F=400),
        "true_optimum": optimum_for(3, plant),
        "late": {"printed": _result(late), "right": late.warnings[0].right},
        "exponent": {
            "restored": _result(_golden("program2-table2"))["VG2"],
            "listed": _result(_golden("program2-table2", as_listed=True))["VG2"],
            "table": tables["II"]["computed"]["galler-gotaas"]["Volume"][1],
        },
        "overflow": {"line": overflow.paper.rstrip().splitlines()[-1], **_result(overflow)},
    }

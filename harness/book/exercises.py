"""List the exercises, and compute the figures in their questions by running the programs.

Their text is in templates/questions and templates/workshops.
"""

import base64
import json
from dataclasses import dataclass
from typing import Any

import golden
from harness.audit.tracing import trace
from harness.book.search_plot import searches
from harness.decks.punch import punch
from harness.programs import Program, program_of
from harness.running.run import Run, run
from harness.running.true_optimum import optimum_for


@dataclass(frozen=True)
class Exercise:
    """A question for students. With a ``deck``, its page can step through a run of that deck."""

    name: str
    title: str
    summary: str = ""  # For the list of exercises.
    deck: str | None = None
    variables: str = ""  # Those that the stepper keeps in view: more than answer the question.
    inputs_to_change: str = ""  # With any other input changed, the stepper cannot answer it.

    @property
    def program(self) -> Program | None:
        return program_of(self.deck) if self.deck else None

    @property
    def page(self) -> str:
        return f"exercise-{self.name}.html"


@dataclass(frozen=True)
class Workshop(Exercise):
    """An exercise in which a student writes a Python port, which is tested in the browser."""

    file: str = ""  # The name under which the student's code is run and saved.
    fault_to_mend: str = ""  # Its id in the ledger.

    @property
    def stepper_page(self) -> str:
        """Name the HTML file that steps through this exercise's Fortran, without the Python."""
        return f"exercise-{self.name}-stepper.html"


NUMBERED = (
    Exercise("card", "Read a card", "Find three values on a card that has no decimal points."),
    Exercise(
        "search",
        "Follow a search",
        "See how Program IV knows when to stop.",
        "program4-table1",
        "I TP2 TVT TV VT",
    ),
    Exercise(
        "diameter",
        "Check a diameter",
        "Program I prints an area and a diameter. Can both be right?",
        "program1-examples",
        "ANRC DTNRC AECK DTRECK AG DTRG",
    ),
    Exercise(
        "loading",
        "Find Program V's fault",
        "Trace a wrong figure in the thesis to its cause.",
        "program5-table3",
        "WG1 WVG1 D1 AG1 V1 V2 VT TV1 TV2 TVT AP2 TP2",
    ),
    Exercise(
        "depth",
        "Infer an input",
        "Work back from a printed volume to what Baker punched.",
        "program3-table1",
        "D1 D2 VT",
        "D1 D2",
    ),
    Exercise(
        "ratio",
        "Question a conclusion",
        "Is one of his findings about filters, or about his search?",
        "program3-table1",
        "DP2F I V1 V2",
        "P2F DP2F NP2F",
    ),
    Exercise(
        "exponent",
        "Weigh a repair",
        "Decide whether we were right to change a number in Program II.",
        "program2-table2",
        "P2F A2 VG2",
    ),
    Exercise(
        "paper",
        "Distrust the paper",
        "Two printed volumes do not add up to their total.",
        "program4-field-overflow",
        "V1 V2 VT",
    ),
    Workshop(
        "port",
        "Port Program IV yourself",
        "Translate it into Python, and have your translation checked.",
        "program4-table1",
        file="my_port.py",
    ),
    Workshop(
        "mend",
        "Mend Program V",
        "Put right the fault that reached print.",
        "program5-table3",
        file="mended.py",
        fault_to_mend="loadings-one-step-late",
    ),
)
_ONLY_IN_THE_LESSON = (
    Exercise("efficiency", "Meet the problem"),
    Exercise(
        "flow",
        "Run a program, and change its input",
        deck="program1-examples",
        variables="Q VNRC VECK VG",
        inputs_to_change="Q",
    ),
    Exercise("table", "Check a table by hand"),
)
EXERCISES = {each.name: each for each in NUMBERED + _ONLY_IN_THE_LESSON}
# The steps of the lesson, and the minutes for each.
LESSON = {"efficiency": 6, "card": 7, "flow": 10, "search": 10, "table": 5, "loading": 12}


def veiled(answer: object) -> str:
    """Encode an answer in base64, so that nobody reads it by accident. It is no secret."""
    return base64.b64encode(json.dumps(answer).encode()).decode()


def _golden(deck: str, **options: Any) -> Run:
    return run(program_of(deck).number, golden.decks()[deck], **options)


def _result(done: Run) -> dict[str, float]:
    return done.data_sets[0].results[0]


def _changed(deck: str, **changes: object) -> dict[str, float]:
    """Run the sample deck named ``deck`` with some inputs replaced; return its first result."""
    usual = _golden(deck)
    inputs = {name: f"{value:.6g}" for name, value in usual.data_sets[0].inputs.items()}
    return _result(run(usual.program, punch(usual.program, inputs | changes)))


def _last_values(deck: str) -> dict[str, float]:
    """Run ``deck``, and return every variable's final value, whether or not it is printed."""
    traced = trace(program_of(deck).number, golden.decks()[deck], engines=["7040"])
    return {name: value for step in traced.steps for name, value in step.values["7040"].items()}


def figures() -> dict[str, Any]:
    """Compute every number that an exercise's text gives or asks for."""
    tables, diameter = golden.load("printed/tables"), _golden("program1-examples")
    plant = _golden("program3-table1").data_sets[0].inputs
    table_iii = tables["III"]["computed"]["galler-gotaas"]
    (search,) = searches(trace(4, golden.decks()["program4-table1"], engines=["7040"]))
    overflow = _golden("program4-field-overflow")
    implied_cards = golden.decks()["program4-implied-decimals"].read_text("ascii").splitlines()
    table_i = tables["I"]["computed"]["eckenfelder"]
    totals = {feet: _changed("program3-table1", D1=feet, D2=feet)["VT"] for feet in range(3, 9)}
    (depth,) = (feet for feet in totals if f"{1000 * totals[feet]:,.0f}" == table_i["Total"][0])
    return {
        "implied": _golden("program4-implied-decimals").data_sets[0].inputs,
        "implied_card": implied_cards[0],
        "trials": search.trials,
        "most_steps": search.plant["NP2F"],
        "diameter": _result(diameter) | {"right": diameter.warnings[0].right["DTRG"]},
        "table_i_total": table_i["Total"][0],
        "table_i_ratio": table_i["Volume ratio"][0],
        "depths": totals,
        "table_i_depth": depth,
        "fine_step": _changed("program3-table1", DP2F=".001", NP2F=400),
        "true_optimum": optimum_for(3, plant),
        "one_stage": _last_values("program1-examples"),
        "twice_the_flow": _changed("program1-examples", Q=2 * diameter.data_sets[0].inputs["Q"]),
        "late": _last_values("program5-table3"),
        "table_iii_volume": table_iii["Volume"][0],
        "table_iii_loading": table_iii["Organic loading"][0],
        "exponent": {
            "restored": _result(_golden("program2-table2"))["VG2"],
            "listed": _result(_golden("program2-table2", as_listed=True))["VG2"],
            "table": tables["II"]["computed"]["galler-gotaas"]["Volume"][1],
        },
        "overflow": {"line": overflow.paper.rstrip().splitlines()[-1], **_result(overflow)},
    }

"""Render the teaching website's pages, scripts, styles and charts."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import golden
from harness.audit.pairing import fortran_of
from harness.book import exercises
from harness.book.arithmetic import arithmetic
from harness.book.charts import charts
from harness.book.charts.export import as_csv, as_svg
from harness.book.content import notes, page_of
from harness.book.deck_page import DeckPage, deck_page
from harness.book.flowchart import flowchart
from harness.book.live.bundle import live_files
from harness.book.live.packages import PYTHON_VERSION, Runtime
from harness.book.rendering import templates
from harness.book.sliders import sliders
from harness.book.source_view import source_rows
from harness.book.tables_page import for_the_evidence, for_the_tables
from harness.checking.port_run import MOST_BYTES, TIMEOUT_SECONDS
from harness.errata import errata
from harness.programs import FORMULA_TITLES, NUMERALS, all_programs, program_of
from harness.verification.verify import verify

_HERE = Path(__file__).parent
_STEPPER_SCRIPTS = ("runner", "python", "address", "outputs", "stepper", "keypunch", "deck")
_QUESTION_SCRIPTS = ("units", "marking", "questions")
_CHART_WITH_ANSWERS = 36  # It shows the depth and the ratio that two exercises ask for.
_GROUPS = {
    "thesis": "Decks behind the thesis",
    "as-stated": "Decks with the inputs that the thesis states",
    "edge": "Decks on which the program misleads",
}


class Listed(NamedTuple):
    """A deck of input cards that has a web page, and the heading over the links to that page."""

    group: str
    deck: DeckPage


def _golden_deck(name: str) -> DeckPage:
    return deck_page(program_of(name), notes()["decks"][name], golden.decks()[name])


def _every_deck() -> dict[str, Listed]:
    return {
        page_of(name): Listed(group, _golden_deck(name))
        for folder, group in _GROUPS.items()
        for name, path in golden.decks().items()
        if path.parent.name == folder and name in notes()["decks"]
    }


def _decks_without_answers() -> dict[str, Listed]:
    """List one deck for each program, for a site that must not give away exercise answers."""
    return {
        page_of(each["deck"]): Listed(
            _GROUPS["thesis"], _golden_deck(each.get("deck_without_answers", each["deck"]))
        )
        for each in notes()["program"].values()
    }


class Site:
    """The teaching website, ready to render.

    ``own`` are the user's decks, which get pages beside ours. If ``answers`` is false, the site
    omits anything that answers an exercise. Given a ``runtime`` (Pyodide, a Python for browsers),
    its pages can run the programs on new inputs.
    """

    def __init__(
        self,
        own: Sequence[DeckPage] = (),
        *,
        answers: bool = True,
        runtime: Runtime | None = None,
    ) -> None:
        self._answers, self._runtime = answers, runtime
        self.decks = _every_deck() if answers else _decks_without_answers()
        for number, deck in enumerate(own, start=1):
            self.decks[f"deck{number}.html"] = Listed("Your own decks", deck)

    def _render(self, template: str, **context: Any) -> str:
        every_page = {
            "page": template,
            "with_answers": self._answers,
            "live": self._runtime is not None,
            "has_editor": self._runtime is not None and self._runtime.editor is not None,
            "programs": all_programs(),
            "about": notes()["program"],
            "TERMS": notes()["terms"],
            "EXERCISES": exercises.EXERCISES,
            "LESSON": exercises.LESSON,
            "NUMBERED": exercises.NUMBERED,
            "NUMERALS": NUMERALS,
            "FORMULA_TITLES": FORMULA_TITLES,
            "PYTHON_VERSION": PYTHON_VERSION,
            "STEPPER_SCRIPTS": _STEPPER_SCRIPTS,
            "QUESTION_SCRIPTS": _QUESTION_SCRIPTS,
            "PORT_LIMITS": {"seconds": TIMEOUT_SECONDS, "most_bytes": MOST_BYTES},
            "veiled": exercises.veiled,
            "sliders": sliders,
            "source_rows": source_rows,
            "flowchart": lambda program: flowchart(fortran_of(program).statements),
            "typed": {},
            "error": None,
        }
        return templates().get_template(template).render(every_page | context)

    def program_page(
        self,
        deck: DeckPage,
        typed: Mapping[str, str] | None = None,
        run_instead: DeckPage | None = None,
        error: str | None = None,
    ) -> str:
        """Render the page that steps through a program on ``deck``.

        The other arguments are for ``--serve``, when the page's URL has input values in it.
        ``typed`` holds those values. ``run_instead`` is the run made with them, to show in place of
        ``deck``, and ``error`` says why they could not be run.
        """
        others: dict[str, dict[str, DeckPage]] = {}
        for file, (group, other) in self.decks.items():
            if other.program is deck.program:
                others.setdefault(group, {})[file] = other
        return self._render(
            "program.html",
            program=deck.program,
            deck=run_instead or deck,
            first_deck=deck,
            others=others,
            explained=self._answers,
            typed=typed or {},
            error=error,
        )

    def files(self) -> Iterator[tuple[str, str]]:
        """Yield the path and the text of each file of the site."""
        yield from self._scripts_and_styles()
        yield from self._findings()
        yield from self._exercises()
        for file, (_, deck) in self.decks.items():
            yield file, self.program_page(deck)
        yield from self._charts()

    def _scripts_and_styles(self) -> Iterator[tuple[str, str]]:
        sources = {f"static/{path.name}": path for path in sorted((_HERE / "static").iterdir())}
        texts = {name: path.read_text(encoding="utf-8") for name, path in sources.items()}
        if self._runtime is not None:
            texts.update(live_files(self._runtime))
        yield from texts.items()

    def _findings(self) -> Iterator[tuple[str, str]]:
        results, sums = {"inferred": verify(), "stated": verify(as_stated=True)}, arithmetic()
        yield "index.html", self._render("index.html", results=results, sums=sums, ledger=errata())
        yield "arithmetic.html", self._render("arithmetic.html", sums=sums)
        tables = for_the_tables() | (for_the_evidence() if self._answers else {})
        yield "tables.html", self._render("tables.html", results=results, **tables)

    def _exercises(self) -> Iterator[tuple[str, str]]:
        every = exercises.EXERCISES.values()
        decks = {each.deck: _golden_deck(each.deck) for each in every if each.deck}
        context = {"figures": exercises.figures(), "decks": decks}
        for page in "lesson.html", "exercises.html":
            yield page, self._render(page, **context)
        for each in every:
            template = "workshop.html" if isinstance(each, exercises.Workshop) else "exercise.html"
            if each.deck or each in exercises.NUMBERED:
                yield each.page, self._render(template, exercise=each, **context)
            if isinstance(each, exercises.Workshop) and each.deck:
                deck = decks[each.deck]
                alone = {"program": deck.program, "deck": deck, "first_deck": deck, "others": {}}
                yield each.stepper_page, self._render("program.html", explained=False, **alone)

    def _charts(self) -> Iterator[tuple[str, str]]:
        drawn = [each for each in charts() if self._answers or each.number != _CHART_WITH_ANSWERS]
        yield "charts.html", self._render("charts.html", charts=drawn)
        for chart in drawn:
            yield f"charts/figure{chart.number}.svg", as_svg(chart)
            yield f"charts/figure{chart.number}.csv", as_csv(chart)

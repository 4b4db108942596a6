"""Run an input deck, and gather the output, steps and drawings that its web page shows."""

from dataclasses import dataclass

from harness.audit.tracing import trace
from harness.book.bed_layout import LastRun, Scene, scenes
from harness.book.beds import pictures
from harness.book.replay import Step, replay
from harness.book.search_plot import SearchPlot, search_plots
from harness.book.si import in_si
from harness.decks.punch import deck_text
from harness.decks.reader import DeckSource
from harness.programs import Program
from harness.running.run import Run, run
from harness.verification.figures import read_inputs

MAX_STEPS = 20_000


@dataclass(frozen=True)
class DeckPage:
    program: Program
    name: str
    cards: tuple[str, ...]
    run: Run
    steps: list[Step]
    plots: list[SearchPlot]
    scenes: list[Scene]

    @property
    def text(self) -> str:
        return deck_text(self.cards)

    @property
    def values(self) -> dict[str, dict[str, str]]:
        """Map each input's name to its value in the deck's first data set, for the page's form.

        Each value is a dictionary: ``text`` fills the form's box, and ``si`` is in SI units.
        """
        values = {name: {"text": "", "si": ""} for name in self.program.inputs}
        for name, value in read_inputs(self.program, self.cards).items():
            unit = self.program.variables[name].unit
            values[name] = {"text": f"{value.normalize():f}", "si": in_si(float(value), unit)}
        return values


def deck_page(
    program: Program, name: str, deck: DeckSource, last_run: LastRun | None = None
) -> DeckPage:
    """Run ``deck`` for a web page titled ``name``. Raise InputError for a bad or overlong deck."""
    traced = trace(program.number, deck, engines=["7040"], limit=MAX_STEPS)
    return DeckPage(
        program,
        name,
        cards=traced.cards,
        run=run(program.number, deck),
        steps=replay(program, traced),
        plots=search_plots(traced),
        scenes=scenes(pictures(traced), last_run),
    )

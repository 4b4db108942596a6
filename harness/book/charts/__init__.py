"""The thesis's 33 charts, recomputed: the scan has kept the captions and lost the pictures.

``figures`` computes the curves, ``commentary.toml`` holds the words that go with them,
and ``export`` turns a chart into SVG and CSV.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from golden.checked_toml import parse
from harness.book.charts.figures import plots
from harness.book.charts.plot import Plot

_FIGURE = {"number": int, "title": str, "shape": str, "notice": str, "source": str}
_SHAPE = {"question": [{"anchor": str, "text": str, "introduction": str, "figure": [_FIGURE]}]}


@dataclass(frozen=True, order=True)
class Question:
    """A section of the charts page, headed by a question. Sections sort in the page's order."""

    position: int
    anchor: str
    text: str
    introduction: str


@dataclass(frozen=True)
class Chart:
    """One chart from Baker's thesis, with the title and commentary shown on the web page."""

    number: int
    question: Question
    title: str
    plot: Plot
    shape: str  # What the curves look like, for someone who cannot see them.
    notice: str
    source: str  # What Baker says of the figure, and what we had to infer.

    @property
    def alternative_text(self) -> str:
        across, up = self.plot.across, self.plot.up
        axes = f"Across: {across.description}. Up: {up.description}."
        return f"Line chart. {self.title}. {axes} {self.shape}"


def charts() -> Iterator[Chart]:
    """Compute every chart, in the order in which the charts page shows them."""
    text = Path(__file__).with_name("commentary.toml").read_text(encoding="utf-8")
    plot_of = plots()
    commentary = parse("harness/book/charts/commentary.toml", text, _SHAPE)
    for position, section in enumerate(commentary["question"]):
        question = Question(position, section["anchor"], section["text"], section["introduction"])
        for figure in section["figure"]:
            yield Chart(question=question, plot=plot_of[figure["number"]], **figure)

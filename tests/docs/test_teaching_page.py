"""The teaching site's page against the product."""

from harness.book import deck_page, search_plot
from harness.book.charts import charts
from harness.book.exercises import EXERCISES, LESSON, NUMBERED
from harness.book.live.packages import PACK_BOTH, PYODIDE
from harness.book.rendering import part
from harness.checking.port_run import MOST_BYTES, TIMEOUT_SECONDS

PAGE = "docs/teaching.md"


def test_the_counts_and_limits(prose):
    shown = part("deck.html")
    for words in (
        f"{deck_page.MAX_STEPS:,} statements",
        f"first {shown.MOST_CARDS} cards and {search_plot.MOST_SEARCHES} searches",
        f"first {shown.MOST_WARNINGS} warnings",
        f"{len(list(charts()))} charts",
        f"{len(NUMBERED)} exercises",
        PACK_BOTH,
        f"{TIMEOUT_SECONDS:g} seconds",
        f"{MOST_BYTES:,} bytes",
        f"--runtime {PYODIDE.archive}",
    ):
        assert words in prose(PAGE)


def test_the_plan_is_the_lessons(rows):
    (plan,) = rows(PAGE, "Step")
    assert [row[:2] for row in plan] == [
        [EXERCISES[name].title, str(LESSON[name])] for name in LESSON
    ]

"""The teaching site's page against the product."""

from harness.book import deck_page
from harness.book.charts import charts


def test_the_counts_and_limits(prose):
    assert f"{deck_page.MAX_STEPS:,} statements" in prose("docs/teaching.md")
    assert f"{len(list(charts()))} charts" in prose("docs/teaching.md")

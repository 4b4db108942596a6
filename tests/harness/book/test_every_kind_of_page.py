"""What holds for every page, in a browser: it fits a phone, and axe-core finds no violation."""

import pytest

pytestmark = pytest.mark.browser

KINDS = [
    "index",
    "lesson",
    "exercises",
    "exercise-loading",
    "program2",
    "deck1",
    "tables",
    "arithmetic",
    "charts",
]
# Whatever is wider than the room that it has. A field of a form scrolls its own text.
CUT_OFF = """() => [...document.querySelectorAll("html, body :not(input, textarea, svg *)")]
  .filter((each) => each.checkVisibility() && getComputedStyle(each).display !== "inline")
  .filter((each) => each.scrollWidth > each.clientWidth + 1)
  .map((each) => each.outerHTML.slice(0, 100))"""
UNFOLD = "document.querySelectorAll('details').forEach((each) => { each.open = true; })"


def test_nothing_is_cut_off_on_a_phone(page, folder):
    page.set_viewport_size({"width": 360, "height": 700})
    for name in *KINDS, "program1", "program5-stale-values", "exercise-port", "exercise-paper":
        page.goto((folder / f"{name}.html").as_uri())
        page.keyboard.press("End")
        page.evaluate(UNFOLD)
        assert page.evaluate(CUT_OFF) == [], name


@pytest.mark.parametrize("width", [390, 1366])
@pytest.mark.parametrize("name", KINDS)
def test_axe_finds_no_violation(page, folder, axe, name, width):
    page.set_viewport_size({"width": width, "height": 768})
    page.goto((folder / f"{name}.html").as_uri())
    page.keyboard.press("End")
    page.evaluate(UNFOLD)
    page.evaluate(axe)
    # From disk axe may not fetch the stylesheets a second time, and no rule that it runs needs to.
    found = page.evaluate("axe.run({ preload: false, resultTypes: ['violations'] })")
    assert found["passes"]
    assert [(it["id"], it["nodes"][0]["html"]) for it in found["violations"]] == []

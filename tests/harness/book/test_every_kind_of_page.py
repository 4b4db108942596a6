"""What holds for every page, in a browser: it fits a phone, and axe-core finds no violation."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

KINDS = [
    "index",
    "lesson",
    "exercises",
    "lesson#step-6",
    "exercise-card",
    "exercise-port",
    "program2",
    "deck1",
    "tables",
    "arithmetic",
    "charts",
]
# Whatever is wider than the room that it has. A form's field and the paper scroll their own text.
CUT_OFF = """() => [...document.querySelectorAll("html, body :not(input, textarea, svg *)")]
  .filter((each) => !each.matches("#paper, #paper *, .sample"))
  .filter((each) => each.checkVisibility() && getComputedStyle(each).display !== "inline")
  .filter((each) => each.scrollWidth > each.clientWidth + 1)
  .map((each) => each.outerHTML.slice(0, 100))"""
UNFOLD = "document.querySelectorAll('details').forEach((each) => { each.open = true; })"


def visit(page, folder, name):
    name, _, anchor = name.partition("#")
    page.goto((folder / f"{name}.html").as_uri() + f"#{anchor}")
    page.evaluate("sessionStorage.clear(); localStorage.clear()")  # No lesson is begun.
    page.keyboard.press("End")
    page.evaluate(UNFOLD)


def test_nothing_is_cut_off_on_a_phone(page, folder):
    page.set_viewport_size({"width": 360, "height": 700})
    for name in *KINDS, "program1", "program5-stale-values", "exercise-paper":
        visit(page, folder, name)
        assert page.evaluate(CUT_OFF) == [], name


def test_a_tablet_has_room_for_the_question_beside_the_fortran(page, folder):
    page.set_viewport_size({"width": 1024, "height": 768})
    visit(page, folder, "lesson#step-6")
    assert page.evaluate("document.documentElement.scrollWidth") <= 1024
    assert page.locator("#source").bounding_box()["width"] > 300
    expect(page.locator("#step-6 .ask input").first).to_be_in_viewport()


@pytest.mark.parametrize("name", KINDS)
def test_axe_finds_no_violation(page, folder, violations, name):
    visit(page, folder, name)
    assert violations(page) == []


@pytest.mark.parametrize(("name", "first"), [("tables", ".cells td"), ("charts", ".chart img")])
def test_a_page_opens_on_what_it_is_named_for(page, folder, name, first):
    page.goto((folder / f"{name}.html").as_uri())
    expect(page.locator(first).first).to_be_in_viewport(ratio=0.99)
    expect(page.locator(".evidence:visible, .primer dl:visible")).to_have_count(0)

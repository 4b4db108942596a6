"""The lesson works by keyboard, on a phone, and on a small laptop."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

SCREENS = {"phone": {"width": 390, "height": 664}, "laptop": {"width": 1366, "height": 650}}
# Whether the top and the bottom of an element's left end are on the screen, with nothing over them.
IS_IN_SIGHT = """(each) => {
  const box = each.getBoundingClientRect(), holder = each.closest("#beds, #paper, #now, #variables, .controls") ?? each;
  return [box.top + 2, box.bottom - 2].every((y) => holder.contains(document.elementFromPoint(box.left + 4, y)));
}"""


def out_of_sight(page, *selectors):
    return [each for each in selectors if not page.locator(each).first.evaluate(IS_IN_SIGHT)]


@pytest.mark.parametrize("screen", SCREENS)
def test_what_a_step_says_to_watch_is_in_sight_when_the_student_acts(online, served, screen):
    page = online
    page.set_viewport_size(SCREENS[screen])
    page.goto(f"{served}/lesson.html#step-3")
    for _ in range(10):
        page.click("#forward")
    assert out_of_sight(page, "#variables .changed", "#now .remark", "#forward") == []
    page.click("#last")
    assert (
        out_of_sight(page, "#paper span:has-text('ECKEN')", "#paper span:has-text('153.067')") == []
    )
    page.get_by_label("Drag Q").focus()
    page.keyboard.press("ArrowRight")
    expect(page.locator("#paper mark").first).to_be_attached(timeout=60_000)
    assert out_of_sight(page, "#beds", "[aria-label^='Drag Q']") == []

    page.get_by_role("link", name="On to step 4").click()
    page.click("#next-if")
    watched = "#beds", "#now .remark", "#pinned", "#next-if"
    assert out_of_sight(page, *watched) == []

    page.goto(f"{served}/lesson.html#step-6")
    page.click("#last")
    assert out_of_sight(page, "#paper span:has-text('243.792')", *watched) == []
    assert (
        page.locator("#paper span", has_text="243.792").bounding_box()["height"] < 20
    )  # One line.
    page.locator("#pinned").get_by_text("WVG1").click()
    assert out_of_sight(page, *watched) == []


def test_each_steps_instruction_and_question_fit_a_small_laptop(page, folder):
    page.set_viewport_size(SCREENS["laptop"])
    for step in range(1, 7):
        page.goto((folder / "lesson.html").as_uri() + f"#step-{step}")
        expect(page.locator(f"#step-{step}")).to_be_visible()
        assert out_of_sight(page, f"#step-{step} .story", f"#step-{step} .actions") == []


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


def test_the_stepper_and_its_question_are_a_few_keys_apart(page, folder):
    page.goto((folder / "lesson.html").as_uri() + "#step-6")
    expect(page.locator(".controls small")).to_be_visible()
    press(page, "Tab Escape")
    expect(page.locator("#next-if")).to_be_focused()
    press(page, "End v ArrowDown Enter")
    expect(page.locator("#now .as-written")).to_have_text("WVG1=WG1/(AG1*D1)")
    expect(page.get_by_role("button", name="WVG1")).to_be_focused()
    press(page, "i a T V 1 Enter")
    expect(page.locator("#now .remark")).to_contain_text("goes to 38")
    expect(page.locator("#step-6 output").first).to_have_text("Right.")
    press(page, "Tab " * 10)
    expect(page.locator("#next-if")).to_be_focused()


def test_play_stops_in_a_step_that_the_student_has_left(page, folder):
    page.goto((folder / "lesson.html").as_uri() + "#step-3")
    page.click("#play")
    page.get_by_role("link", name="On to step 4").click()
    expect(page.locator("#step-4")).to_be_visible()
    page.go_back()
    expect(page.locator("#step-3 #play")).to_have_text("Play")

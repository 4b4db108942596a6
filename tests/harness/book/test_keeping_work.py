"""A student's work outlasts a reload, another tab and a slow host, and goes only when they say so."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

CODE = """() => window.ace ? ace.edit("editor").getValue() : document.querySelector("#editor textarea").value"""


@pytest.fixture(params=["plain box", "Ace"])
def workshop_tab(request, open_tab):
    """Opens the workshop in one more tab of the same browser. Python never arrives."""
    folder = request.getfixturevalue("live_folder" if request.param == "Ace" else "folder")
    tabs, troubles = [], []

    def open_one():
        page, trouble = open_tab(beside=tabs[0] if tabs else None)
        page.route("**/runtime/pyodide.js", lambda route: None)
        page.goto((folder / "exercise-port.html").as_uri(), wait_until="domcontentloaded")
        tabs.append(page)
        troubles.append(trouble)
        return page

    yield open_one
    tabs[0].context.close()
    assert not any(troubles)


def write(page, text):
    page.locator("#editor").click()
    page.keyboard.press("Control+End")
    page.keyboard.type(text)


def undo(page):
    page.locator("#editor").click()
    for _ in range(3):
        page.keyboard.press("Control+z")


def test_tabs_take_up_each_others_code(workshop_tab):
    first, second = workshop_tab(), workshop_tab()
    write(second, "#newer")
    first.wait_for_function(f"({CODE})().endsWith('#newer')")
    write(first, "!")
    second.wait_for_function(f"({CODE})().endsWith('#newer!')")
    undo(second)
    assert workshop_tab().evaluate(CODE).endswith("#newer!")


def test_code_that_release_999b53e_stored_opens_and_cannot_be_undone(workshop_tab):
    page = workshop_tab()
    page.evaluate("localStorage.setItem('baker1967 code port', 'print(1)  # é\\n')")
    page.fill("#deck", "my deck")
    page.reload(wait_until="domcontentloaded")
    undo(page)
    assert page.evaluate(CODE) == "print(1)  # é\n"
    expect(page.locator("#deck")).to_have_value("my deck")


def test_whatever_replaces_code_asks_first_and_start_again_leaves_nothing(workshop_tab):
    page, other = workshop_tab(), workshop_tab()
    skeleton = page.evaluate(CODE)
    write(page, "#secret")
    page.set_input_files("[name=source]", {"name": "a.py", "mimeType": "", "buffer": b"pass"})
    expect(page.locator("#python")).to_contain_text("Nothing was changed")  # The answer was no.
    page.click("#start-again")
    assert page.evaluate(CODE).endswith("#secret")
    page.on("dialog", lambda dialog: dialog.accept())
    page.click("#start-again")
    for each in page, other:
        each.wait_for_function(f"!({CODE})().includes('secret')")
        undo(each)
        assert each.evaluate(CODE) == skeleton
    assert "secret" not in page.evaluate("JSON.stringify([localStorage, sessionStorage])")


def test_answers_are_back_before_a_box_can_be_typed_in_and_the_focus_stays(page, live_folder):
    held = []
    page.route("**/runtime/pyodide.js", lambda route: held.append(route))
    page.goto((live_folder / "lesson.html").as_uri() + "#step-2", wait_until="domcontentloaded")
    boxes = page.locator("#step-2 .ask input")
    boxes.nth(0).fill("200")
    boxes.nth(1).fill("1")
    page.route("**/static/questions.js", lambda route: held.append(route))
    with page.expect_request("**/static/questions.js"):
        page.reload(wait_until="commit")
    expect(page.locator("#step-1 .story")).to_be_visible()
    expect(page.locator("input:visible")).to_have_count(0)
    with page.expect_request("**/runtime/pyodide.js"):
        held.pop().continue_()
    boxes.nth(2).click()
    page.keyboard.type(".")
    held.pop().continue_()
    page.wait_for_load_state("load")
    page.keyboard.type("3")
    assert [each.input_value() for each in boxes.all()] == ["200", "1", ".3"]


def test_the_lesson_remembers_its_step_and_its_values_until_it_is_started_again(
    online, served, open_tab
):
    online.goto(f"{served}/lesson.html#step-3")
    online.fill("[name=Q]", "1.5")
    online.keyboard.press("Enter")
    online.fill("[name=D]", "9")  # This one is not run.
    online.locator("#step-3 .ask input").first.fill("153")
    online.get_by_role("link", name="Arithmetic").click()
    online.get_by_role("link", name="Lesson").click()
    other, _ = open_tab(beside=online)
    other.goto(f"{served}/lesson.html")
    for page in online, other:
        expect(page.locator("#paper")).to_contain_text("306.133", timeout=60_000)
        expect(page.locator("[name=D]")).to_have_value("9")
        expect(page.locator("#stepper")).to_have_attribute("data-results", "outdated")
        expect(page.locator("#step-3 .ask input").first).to_have_value("153")
    online.on("dialog", lambda dialog: dialog.accept())
    online.click("#start-again")
    expect(online.locator("#step-1")).to_be_visible()
    expect(other.locator("[name=Q]")).to_have_value("0.75")
    expect(other.locator("#step-3 .ask input").first).to_have_value("")
    assert online.evaluate("localStorage.length") == 0


def test_starting_again_leaves_nothing_for_the_next_student(online, served):
    online.on("dialog", lambda dialog: dialog.accept())
    online.goto(f"{served}/lesson.html#step-6")
    box = online.locator("#step-6 .ask input").first
    box.press_sequentially("TV1")
    online.click("#last")
    online.click("#start-again")
    expect(online.locator("#step-1")).to_be_visible()
    online.get_by_role("link", name="Find Program V's fault").click()
    expect(online.locator("#counter")).to_contain_text("Step 0 ")
    for key in "Control+z", "Control+z", "Control+y", "Control+y":
        box.press(key)
        expect(box).to_have_value("")

    for query in "?D1=4", "":
        online.goto(f"{served}/exercise-depth.html{query}")
        online.fill("[name=D1]", "4")
        online.click("#start-again")
        expect(online.locator("[name=D1]")).to_have_value("6")


def test_a_drag_that_ends_where_it_began_keeps_that_value(online, served):
    online.goto(f"{served}/lesson.html#step-3")
    slider = online.get_by_label("Drag D")
    box = slider.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    online.mouse.move(x, y)
    values = []
    for _ in range(2):  # The first drag only moves the slider to the value under the pointer.
        online.mouse.down()
        for stop in x + box["width"] / 3, x:
            online.mouse.move(stop, y, steps=4)
        online.mouse.up()
        values.append(slider.input_value())
    assert values[0] == values[1]
    online.reload()
    expect(online.locator("[name=D]")).to_have_value(values[1])


def test_a_tick_goes_when_its_answer_is_changed(page, folder):
    page.goto((folder / "lesson.html").as_uri())
    page.fill("#step-1 input", "90")
    page.keyboard.press("Enter")
    expect(page.locator("[data-done]:visible")).to_have_count(1)
    page.keyboard.type("0")
    expect(page.locator("[data-done]:visible")).to_have_count(0)


@pytest.mark.parametrize(
    "name",
    [
        "program5",
        "program1-e-exponent",
        "tables",
        "exercise-mend",
        "exercise-diameter",
        "exercise-port-stepper",
    ],
)
def test_a_page_with_the_lessons_answers_warns_however_it_was_reached(page, folder, open_tab, name):
    address = (folder / f"{name}.html").as_uri()
    other, _ = open_tab(beside=page)
    other.goto(address)
    expect(other.locator("h1")).to_be_visible()
    page.goto((folder / "lesson.html").as_uri() + "#step-2")
    expect(other.locator("h1")).to_be_hidden()
    for each in other, page:
        each.goto(address)
        each.keyboard.press("Escape")
        expect(each.get_by_role("dialog")).to_contain_text("gives answers away")
        expect(each.locator("h1")).to_be_hidden()
    page.get_by_role("link", name="Go there anyway").click()
    expect(page.locator("h1")).to_be_visible()
    other.get_by_role("button", name="Back to the lesson").click()
    expect(other.locator("#step-2")).to_be_visible()

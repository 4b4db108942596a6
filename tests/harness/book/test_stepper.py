"""The stepper, in a browser, on a site without Python."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

# What of `selector` a reader cannot see whole: it is off the screen, or its pane hides it.
OUT_OF_SIGHT = """(selector) => [...document.querySelectorAll(selector)].filter((each) => {
  const box = each.getBoundingClientRect(), x = (box.left + box.right) / 2;
  const holder = each.closest("#source, #flowchart, #variables, #paper, #now") ?? each;
  return [box.top + 2, box.bottom - 2].some((y) => !holder.contains(document.elementFromPoint(x, y)));
}).map((each) => each.textContent.slice(0, 60))"""
THE_STEP = ".row[aria-current], #flowchart [aria-current], #now > *, .changed, #paper, #beds, .search:not([hidden])"


def run_to(page, fortran):
    page.locator("#source .row pre", has_text=fortran).first.click()


def test_stepping_by_button_and_by_key(page, folder):
    page.goto((folder / "program1.html").as_uri())
    current, paper = page.locator(".row[aria-current]"), page.locator("#paper span:visible")
    expect(paper).to_have_count(0)
    page.click("#forward")
    expect(current).to_contain_text("READ (5,200)")
    expect(current).to_contain_text("machine.read(FORMAT_200)")
    expect(page.locator("#now")).to_contain_text("Plant flow (mgd)")
    for _ in range(5):
        page.keyboard.press("ArrowRight")
    expect(page.locator("#variables .changed > *")).to_have_text(["PTP", "0.9", "fraction"])
    expect(paper).to_have_count(4)
    page.keyboard.press("ArrowLeft")
    page.click("#back")
    expect(page.locator("#variables")).not_to_contain_text("PTP")
    expect(paper).to_have_count(3)
    page.keyboard.press("End")
    expect(paper.last).to_contain_text("39.20")


def test_play_runs_on_and_pauses(page, folder):
    page.clock.install(time=0)
    page.goto((folder / "program3.html").as_uri())
    page.clock.pause_at(600)
    page.keyboard.press("p")
    page.clock.run_for(1700)
    page.click("#play")
    page.clock.run_for(1700)
    expect(page.locator("#counter")).to_contain_text("Step 4 of")


@pytest.mark.parametrize("number", range(1, 6))
def test_a_laptop_shows_the_whole_of_every_step(page, folder, number):
    page.goto((folder / f"program{number}.html").as_uri())
    hidden = page.evaluate(
        f"""(selector) => Array.from({{ length: 70 }}, () => {{
          scrollTo(0, 0);
          document.getElementById("forward").click();
          return ({OUT_OF_SIGHT})(selector);
        }}).flat()""",
        THE_STEP,
    )
    assert hidden == []
    page.evaluate("scrollTo(0, 0)")
    page.keyboard.press("End")
    assert page.evaluate(OUT_OF_SIGHT, THE_STEP) == []
    last_line = page.locator("#paper span").filter(has_text=".").last
    expect(last_line).to_be_in_viewport(ratio=0.99)
    assert page.evaluate("paper.scrollWidth <= paper.clientWidth")


def test_a_statement_has_its_values_put_in(page, folder):
    page.goto((folder / "program4.html").as_uri())
    run_to(page, "WR=BODR")
    expect(page.locator("#now .with-values")).to_have_text("WR=200*1*8.34")
    expect(page.locator("#now .remark")).to_have_text("WR is now 1668 (lb/d), or 757 kg/d.")
    expect(page.locator("#values .in-use b")).to_have_text(["BODR", "Q"])
    expect(page.locator(".card .in-use")).to_have_count(2)
    expect(page.locator("#flowchart [aria-current]")).to_contain_text("NRC's factors")
    run_to(page, "TP2=TP2+DP2F")
    expect(page.locator("#now .with-values")).to_have_text("TP2=0.5+0.01")  # As it was before.


def test_an_element_of_an_array_has_its_value_put_in(page, folder):
    page.goto((folder / "program2.html").as_uri())
    run_to(page, "IF (P2(I))")
    expect(page.locator("#now .with-values")).to_have_text("IF (40.8) 20,20,10")
    expect(page.locator("#now .remark")).to_contain_text("third label and goes to 10")


def test_the_plot_and_the_if_follow_the_search(page, folder):
    page.goto((folder / "program5.html").as_uri())
    dots, remark = page.locator(".search circle:visible"), page.locator("#now .remark")
    for count in 1, 2:
        run_to(page, "IF (TVT-TV)")
        expect(dots).to_have_count(count)
        expect(remark).to_contain_text(
            "is negative, so the IF takes its first label and goes to 39"
        )
    expect(page.get_by_text("the total rose")).to_be_hidden()
    run_to(page, "38    CONTINUE")
    page.click("#back")
    expect(remark).to_contain_text("is positive, so the IF takes its third label and goes to 38")
    expect(dots).to_have_count(19)
    expect(page.get_by_text("the total rose")).to_be_visible()


def test_the_beds_follow_the_search_to_the_step_that_it_refuses(page, folder):
    page.goto((folder / "program5.html").as_uri())
    beds, names = page.locator("#beds circle.bed:visible"), page.locator("#beds .name:visible")
    widths = []
    for number in 1, 2:
        page.click("#next-if")
        expect(names).to_have_text([f"Pass {number}"])
        widths.append([each.bounding_box()["width"] for each in beds.all()])
    (first, second), (next_first, next_second) = widths
    assert next_first > first
    assert next_second < second
    page.keyboard.press("End")
    expect(names).to_have_text(["Kept", "Refused"])
    expect(page.locator("#beds .refused .wrong:visible").nth(1)).to_have_text("243.8")
    expect(page.locator("#beds .scale-bar:visible, #beds .landmark:visible")).to_have_count(2)


def test_next_if_takes_one_step_of_the_search_and_then_the_end(page, folder):
    page.goto((folder / "program4.html").as_uri())
    page.click("#next-if")
    for _ in range(24):
        expect(page.locator("#now .remark")).to_contain_text("goes to 39")
        page.keyboard.press("i")
    expect(page.locator("#now .remark")).to_contain_text("goes to 38")
    page.click("#next-if")
    expect(page.locator("#now .remark")).to_contain_text("the job ends")


def test_a_variable_leads_to_the_statement_that_last_set_it(page, folder):
    page.goto((folder / "program5.html").as_uri())
    page.keyboard.press("End")
    page.locator("#variables").get_by_text("WVG1", exact=True).click()
    expect(page.locator("#now .as-written")).to_have_text("WVG1=WG1/(AG1*D1)")
    expect(page.locator("#now .remark")).to_contain_text("243.79")
    page.locator("#variables").get_by_text("V1", exact=True).click()
    expect(page.locator("#now .remark")).to_contain_text("V1 is now 124.76")


@pytest.mark.parametrize(
    ("name", "caption"),
    [
        ("program3-too-few-steps", "ran out of steps"),
        ("program4-start-past-optimum", "the search stops and keeps"),  # Which is not the best.
    ],
)
def test_the_plot_says_how_the_search_ended(page, folder, name, caption):
    page.goto((folder / f"{name}.html").as_uri())
    page.keyboard.press("End")
    expect(page.locator(".search").get_by_text(caption)).to_be_visible()


def test_a_smaller_window_keeps_the_step_in_sight(page, folder):
    page.goto((folder / "program5.html").as_uri())
    page.keyboard.press("End")
    page.set_viewport_size({"width": 1366, "height": 620})
    expect(page.locator("#paper span", has_text="243.792")).to_be_in_viewport(ratio=0.99)
    expect(page.locator("#flowchart [aria-current]")).to_be_in_viewport(ratio=0.9)


def test_a_note_is_folded_and_does_not_move_the_stepper(page, folder):
    page.goto((folder / "program5.html").as_uri())
    note = page.locator(".notes details", has_text="Arithmetic IF")
    expect(note.locator("p")).to_be_hidden()
    note.locator("summary").click()
    note.locator("p").click()
    expect(page.locator("#counter")).to_contain_text("Step 0 of")


def test_a_cell_leads_to_its_deck_and_statement(page, folder):
    page.goto((folder / "tables.html").as_uri())
    page.check("#stated")
    page.locator("td a:visible", has_text="38,312").click()
    expect(page.locator(".row[aria-current]")).to_contain_text("VT=TVT")
    expect(page.locator("#variables .changed")).to_contain_text("33.5137")


def test_without_python_the_page_says_so(page, folder):
    page.goto((folder / "program4.html").as_uri() + "?Q=2")
    expect(page.locator("#python")).to_contain_text("address were not run")
    expect(page.locator("#python")).to_contain_text("--live")
    expect(page.locator("[name=Q]")).to_have_value("1")
    expect(page.locator("[name=Q]")).not_to_be_editable()

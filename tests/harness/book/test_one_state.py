"""What a stepper shows is what runs, and what belongs to other inputs says so."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


def results_are(page, state):
    expect(page.locator("#stepper")).to_have_attribute("data-results", state, timeout=60_000)


def type_on_card(page, column, text):
    card = page.get_by_label("Card 1")
    card.focus()
    card.evaluate("(line, column) => line.setSelectionRange(column, column)", column)
    page.keyboard.insert_text(text)
    return card


def test_an_edited_card_greys_the_rest_and_outlasts_a_visit_and_either_button_runs_it(
    online, served
):
    online.goto(f"{served}/program4.html")
    card = type_on_card(online, 2, "3")
    results_are(online, "outdated")
    expect(online.locator(".fields.for-other-inputs")).to_have_count(1)
    online.get_by_role("link", name="Tables").click()
    online.go_back()
    assert card.input_value().startswith("  300.    1.")
    results_are(online, "outdated")
    online.get_by_role("button", name="Run", exact=True).click()
    results_are(online, "current")
    expect(online.locator("[name=BODR]")).to_have_value("300")
    expect(online.locator("#paper")).to_contain_text("300.0")


def test_back_recovers_cards_that_a_changed_field_replaced(online, served):
    online.goto(f"{served}/program4.html")
    card = type_on_card(online, 2, "3")
    online.fill("[name=Q]", "2")
    assert card.input_value().startswith("  200.")
    expect(online.locator(".deck.for-other-inputs")).to_have_count(1)
    online.go_back()
    expect(online.locator("[name=Q]")).to_have_value("1")
    assert card.input_value().startswith("  300.")


def test_pasting_on_a_card_replaces(online, served):
    online.context.grant_permissions(["clipboard-read", "clipboard-write"])
    online.goto(f"{served}/program4.html")
    card = type_on_card(online, 2, "")
    before = card.input_value()
    online.evaluate("navigator.clipboard.writeText('35')")
    online.keyboard.press("Control+v")
    expect(card).to_have_value(before.replace("200.", "350."))
    for key in "ArrowLeft", "ArrowLeft", "Delete", "Delete":
        online.keyboard.press(key)
    expect(card).to_have_value(before.replace("200.", "  0."))


def test_one_press_of_back_undoes_a_restored_deck(online, served):
    online.goto(f"{served}/program4.html?q=2")
    online.fill("[name=BODR]", "222")
    online.click("#restore")
    online.go_back()
    expect(online.locator("[name=BODR]")).to_have_value("222")


def test_a_wrong_answer_names_the_value_that_last_ran(online, served):
    online.goto(f"{served}/lesson.html#step-3")
    online.fill("[name=Q]", "1.55")
    online.keyboard.press("Enter")
    results_are(online, "current")
    online.locator("#step-3 .ask input").last.fill("316.3")
    online.keyboard.press("Enter")
    expect(online.locator("#step-3 output").last).to_contain_text("The last run had Q = 1.55.")


def test_back_undoes_a_value_that_was_refused(online, served):
    online.goto(f"{served}/program4.html")
    online.fill("[name=Q]", "abc")
    online.keyboard.press("Enter")
    expect(online.locator("#values .error")).to_contain_text("abc", timeout=60_000)
    online.go_back()
    expect(online.locator("[name=Q]")).to_have_value("1")
    expect(online.locator("#values .error")).to_be_empty()
    expect(online.locator("#python")).not_to_contain_text("address")
    results_are(online, "current")


def test_a_value_that_was_refused_and_then_put_right_does_not_come_back(online, served):
    online.goto(f"{served}/program4.html")
    first = online.input_value("[name=Q]")
    for text, state in ("abc", "outdated"), (first, "current"):
        online.fill("[name=Q]", text)
        online.keyboard.press("Enter")
        expect(online.locator("#python")).to_have_attribute("data-state", "ready")
        results_are(online, state)
        expect(online.locator("[name=Q]")).to_have_value(text)


def test_an_address_with_a_refused_value_is_not_offered_for_sharing(online, served):
    online.goto(f"{served}/program4.html?Q=2")
    expect(online.locator("#python")).to_contain_text("you can share it")
    online.fill("[name=Q]", "2x")
    online.keyboard.press("Enter")
    expect(online.locator("#python")).to_contain_text("That did not run")
    online.keyboard.press("Backspace")
    expect(online.locator("#python")).to_have_text("Done.")


def test_back_takes_away_a_second_plant(online, served):
    online.goto(f"{served}/program4.html?Q=2")
    online.evaluate("document.querySelector('#cards details').open = true")
    one_plant = online.input_value("#deck-text")
    online.fill("#deck-text", 2 * (one_plant.rstrip("\n") + "\n"))
    online.click("text=Run these cards")
    expect(online.locator("#card-stack input")).to_have_count(4)
    results_are(online, "current")
    online.go_back()
    expect(online.locator("#deck-text")).to_have_value(one_plant)


def test_back_undoes_a_value_that_waits_for_python(page, live_folder):
    page.route("**/runtime/pyodide.js", lambda route: None)
    page.goto((live_folder / "program4.html").as_uri(), wait_until="domcontentloaded")
    page.fill("[name=Q]", "2")
    page.keyboard.press("Enter")
    results_are(page, "awaited")
    page.evaluate("history.back()")
    results_are(page, "current")
    expect(page.locator("[name=Q]")).to_have_value("1")


def test_the_slider_and_the_counter_agree_after_back(page, folder):
    page.goto((folder / "program4.html").as_uri())
    page.keyboard.press("End")
    page.get_by_role("link", name="Arithmetic").click()
    page.go_back()
    expect(page.locator("#counter")).to_contain_text(f"Step {page.input_value('#position')} of")


def test_an_address_is_read_in_any_case_and_what_is_not_used_is_named(online, served):
    online.goto(f"{served}/program1.html?q=1.5&D1=4&<b>=1")
    expect(online.locator("#paper")).to_contain_text("306.133", timeout=60_000)
    expect(online.locator(".unused b")).to_have_text("D1=4, <b>=1")


def test_a_wrong_answer_says_that_the_question_is_about_the_first_deck(online, served):
    online.goto(f"{served}/lesson.html#step-4")
    online.fill("[name=Q]", "2")
    online.keyboard.press("Enter")
    results_are(online, "current")
    online.locator("#step-4 .ask input").last.fill("70.82")
    online.keyboard.press("Enter")
    reply = online.locator("#step-4 output").last
    expect(reply).to_contain_text("You have changed Q, and the question is about the first deck")
    online.click("#restore")
    expect(reply).to_have_text("Not yet. Try again.")


def test_the_bed_is_the_one_that_the_statement_uses(page, folder):
    page.goto((folder / "lesson.html").as_uri() + "#step-6")
    page.click("#last")
    page.locator("#pinned").get_by_text("WVG1").click()
    expect(page.locator("#beds .name:visible")).to_have_text(["Pass 19"])
    expect(page.locator("#beds .labels text:visible").first).to_have_text("153.4")


@pytest.mark.parametrize(
    ("address", "caption"),
    [
        ("program5-stale-values.html", "Data set 2, with BODE = 2"),
        ("program2.html?P2=50&DP2=10&N1=3", "with P2 = 70%"),
        ("program2.html?P2=50&DP2=.01&N1=3", "with P2 = 50.02%"),
    ],
)
def test_the_drawing_says_which_of_several_results_it_is(online, served, address, caption):
    online.goto(f"{served}/{address}")
    online.keyboard.press("End")
    expect(online.locator("#which-beds")).to_contain_text(caption)


def test_a_functions_argument_has_its_value_put_in(page, folder):
    page.goto((folder / "program1.html").as_uri())
    page.locator("#source .row pre", has_text="DTRG=2.*SQRT(AG)").first.click()
    expect(page.locator("#now .with-values")).to_contain_text("DTRG=2.*SQRT(40.28")


def test_the_workshops_stepper_has_no_question_and_no_port(files):
    for name in "port", "mend":
        assert 'id="stepper"' in files[f"exercise-{name}-stepper.html"]
        assert 'class="question"' not in files[f"exercise-{name}-stepper.html"]
        assert "machine.read" not in files[f"exercise-{name}-stepper.html"]

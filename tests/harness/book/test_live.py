"""New values in the page: under Pyodide, from disk and offline; and under --serve."""

import re
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

import golden
from harness import InputError
from harness.book.deck_page import deck_page
from harness.book.live.replies import reply
from harness.programs import get_program, program_of

pytestmark = pytest.mark.browser

# Runs a deck as the form of cards does, and reads the result from the page. It serves for any
# program, so that Python need not start five times.
RUN_AND_READ = """async ([program, cards]) => {
  const { error = "", parts } = await runner.ask({ program, explained: true, query: { cards } });
  const holder = document.createElement("div");
  holder.innerHTML = parts ? `<pre>${parts.paper}</pre>${parts.warnings}` : "<pre></pre>";
  return {
    error,
    listing: [...holder.firstChild.children].map((line) => line.dataset.control + line.textContent + "\\n").join(""),
    warnings: [...holder.querySelectorAll(".message")].map((each) => each.textContent),
  };
}"""


def settle(page):
    page.wait_for_selector("#python:is([data-state=ready], [data-state=failed])", state="attached")
    expect(page.locator("#python")).to_have_attribute("data-state", "ready")


def enter(page, **values):
    for name, value in values.items():
        page.fill(f"[name={name}]", value)
    page.keyboard.press("Enter")
    settle(page)


@pytest.fixture(scope="module", params=["in the browser", "on the server"])
def started(request, open_tab):
    """Program III's page, kept open, since Python takes seconds to start."""
    if request.param == "in the browser":
        page, trouble = open_tab()
        page.goto((request.getfixturevalue("live_folder") / "program3.html").as_uri())
        settle(page)
        yield page, trouble
    else:
        page, trouble = open_tab(offline=False)
        page.goto(f"{request.getfixturevalue('served')}/program3.html")
        settle(page)
        yield page, trouble
    page.close()


@pytest.fixture
def program3(started, cards):
    page, trouble = started
    page.evaluate("document.querySelector('#cards details').open = true")
    page.fill("#deck-text", cards("program3-table1"))
    page.click("text=Run these cards")
    settle(page)
    yield page
    assert trouble == []


@pytest.mark.parametrize("started", ["in the browser"], indirect=True)
def test_every_recorded_deck_gives_the_native_listing_and_warnings(program3):
    assert len(golden.decks()) > 100
    for name, path in golden.decks().items():
        number = program_of(name).number
        try:
            native = deck_page(get_program(number), name, path).run
            warnings = [each.message for each in native.warnings]
            wanted = {"error": "", "listing": native.listing, "warnings": warnings}
        except InputError as error:
            wanted = {"error": str(error)}
        shown = program3.evaluate(RUN_AND_READ, [number, path.read_text()])
        assert {key: shown[key] for key in wanted} == wanted, name


def test_a_changed_value_updates_the_page_in_place(program3):
    program3.evaluate("window.samePage = true")
    enter(program3, NP2F="5", Q="1,0")
    expect(program3.locator("#paper span", has_text="50.776")).to_be_in_viewport(ratio=0.99)
    expect(program3.locator("#warnings")).to_contain_text("the true optimum is 33.496")
    expect(program3.locator(".search circle:visible")).to_have_count(5)
    expect(program3.locator(".search")).to_be_in_viewport(ratio=0.99)
    expect(program3.locator(".row[aria-current]")).to_be_in_viewport(ratio=0.99)
    expect(program3.get_by_label("Card 2")).to_have_value("    6.    6.    0.    1    5")
    assert "NP2F=5" in program3.url
    assert program3.evaluate("window.samePage")
    program3.go_back()
    expect(program3.locator("[name=NP2F]")).to_have_value("40", timeout=60_000)


def test_a_drag_redraws_the_beds_and_marks_the_figures_that_changed(program3):
    def widths(kind):
        return [
            float(it.get_attribute("r")) for it in program3.locator(f"circle.{kind}:visible").all()
        ]

    before, entries = widths("bed"), program3.evaluate("history.length")
    slider = program3.get_by_label("Drag Q")
    slider.focus()
    for _ in range(10):
        program3.keyboard.press("ArrowRight")
    expect(program3.locator("[name=Q]")).to_have_value("2")
    expect(program3.locator("#paper mark").last).to_have_text("67.028", timeout=60_000)
    expect(program3.locator("#paper mark", has_text="0.8929")).to_have_count(0)
    # The outlines are of the run before the whole drag, and twice the flow needs twice the area.
    ratios = [new / old for new, old in zip(widths("bed"), widths("last-run"), strict=True)]
    assert ratios == pytest.approx([2**0.5] * len(before), rel=0.001)
    assert "Q=2&" in program3.url
    assert program3.evaluate("history.length") <= entries + 1


def test_a_typed_value_outdates_the_results_until_it_runs(program3):
    program3.fill("[name=Q]", "3")
    expect(program3.locator(".outdated:visible")).to_have_count(2)
    enter(program3)
    expect(program3.locator(".outdated:visible")).to_have_count(0)


def test_an_address_may_name_one_value_and_the_first_deck_can_be_restored(program3):
    program3.evaluate("history.pushState(null, '', '?q=2'); dispatchEvent(new Event('popstate'))")
    expect(program3.locator("#paper")).to_contain_text("76.624", timeout=60_000)
    program3.click("#restore")
    expect(program3.locator("#paper")).to_contain_text("38.312", timeout=60_000)
    expect(program3.locator("#deck-name")).to_contain_text("The small plant of Table I")
    expect(program3.locator("#restore")).to_be_hidden()
    assert "?" not in program3.url


def test_typing_on_a_card_keeps_its_columns_and_punches_its_holes(program3):
    card, holes = program3.get_by_label("Card 2"), program3.locator(".holes").nth(1)
    card.focus()
    card.evaluate("(line) => line.setSelectionRange(5, 5)")
    program3.keyboard.press("Backspace")
    program3.keyboard.type("4.    4")
    expect(card).to_have_value("    4.    4.    0.    1   40")
    as_typed = holes.get_attribute("d")
    enter(program3)
    expect(program3.locator("#paper")).to_contain_text("38.312")
    expect(program3.locator("[name=D2]")).to_have_value("4")
    expect(program3.locator("[data-field=D2] .si")).to_have_text("1.22 m")
    expect(holes).to_have_attribute("d", as_typed)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"Q": '"><b id="typed">'}, '<b id="typed">'),
        ({"Q": "1.23456789"}, "does not fit"),
        ({"NBODE": "9999", "NP2F": "9999"}, "limit of 1,000,000"),
    ],
)
def test_bad_values_get_the_readers_message_as_text(program3, values, words):
    enter(program3, **values)
    expect(program3.locator("#values .error")).to_contain_text(words)
    expect(program3.locator("#values .error")).to_be_in_viewport()
    expect(program3.locator("#typed")).to_have_count(0)
    expect(program3.locator("#paper span", has_text="33.514")).to_be_in_viewport(ratio=0.99)


def test_what_follows_from_a_warning_is_folded_under_it(program3):
    enter(program3, BODE="0")
    messages = program3.locator("#warnings .message")
    expect(messages.filter(visible=True)).to_have_text([re.compile(r"\(BODE\): it is 0")])
    program3.get_by_text("that this probably caused").click()
    expect(messages.filter(has_text="divided by zero").first).to_be_visible()


def test_a_title_above_the_cards_stays_text(program3, cards):
    program3.fill("#deck-text", 'Title <b id="typed">\n' + cards("program3-table1"))
    program3.click("text=Run these cards")
    settle(program3)
    expect(program3.locator("#warnings")).to_contain_text('<b id="typed">')
    expect(program3.locator("#typed")).to_have_count(0)


def test_an_address_with_values_shows_no_others_while_python_starts(page, live_folder):
    page.route("**/runtime/pyodide.js", lambda route: None)  # It never arrives.
    page.goto((live_folder / "exercise-flow.html").as_uri() + "?Q=1.5", wait_until="commit")
    expect(page.locator("#python")).to_contain_text("Your values will run when it is ready")
    page.click("#last")
    expect(page.locator("[name=Q]")).to_have_value("1.5")
    expect(page.locator("#stepper").get_by_text("153.").filter(visible=True)).to_have_count(0)


def test_python_starts_once_for_the_lesson_on_a_static_host(open_tab, live_folder, serving):
    page, trouble = open_tab(offline=False)
    handler = partial(SimpleHTTPRequestHandler, directory=live_folder)
    with serving(ThreadingHTTPServer(("127.0.0.1", 0), handler)) as address:
        held_back, workers = [], []
        page.on("worker", lambda worker: workers.append(worker))
        page.route("**/runtime/pyodide.js", lambda route: held_back.append(route))
        page.goto(f"{address}/lesson.html#step-3", wait_until="domcontentloaded")
        page.click("#last")
        expect(page.locator("#paper").get_by_text("153.067")).to_be_visible()
        expect(page.get_by_text("needs new values")).to_be_hidden()
        page.fill("[name=Q]", "1.5")
        page.keyboard.press("Enter")
        expect(page.locator("#paper").get_by_text("153.067")).to_be_hidden()
        held_back.pop().continue_()
        expect(page.locator("#paper").get_by_text("306.133")).to_be_visible(timeout=120_000)
        expect(page.locator("#warnings")).to_be_empty()  # It would answer an exercise.
        page.get_by_role("link", name="On to step 4").click()
        expect(page.locator("#deck-name")).to_contain_text("Table I")
        enter(page, Q="2")
        expect(page.locator("#paper")).to_contain_text("70.546")
        page.go_back()
        expect(page.locator("#paper")).to_contain_text("306.133")
    assert len(workers) == 1
    page.close()
    assert trouble == []


def test_a_site_that_lost_its_runtime_says_so(open_tab, live_folder):
    page, _ = open_tab()
    page.route("**/runtime/pyodide.js", lambda route: route.abort())
    page.goto((live_folder / "program1.html").as_uri())
    expect(page.locator("#python")).to_contain_text("runtime/pyodide.js is missing")
    page.click("#last")
    expect(page.locator("#paper")).to_contain_text("153.067")
    page.close()


@pytest.mark.parametrize("started", ["in the browser"], indirect=True)
def test_the_browsers_python_holds_a_number_as_ours_does(program3):
    request = {"number": "16777217"}
    assert program3.evaluate("(request) => runner.ask(request)", request) == reply(request)


def test_a_number_can_be_typed_on_the_arithmetic_page(online, served):
    page = online
    page.goto(f"{served}/arithmetic.html")
    expect(page.locator("#words")).to_contain_text("different numbers")
    settle(page)
    enter(page, number="16777217")
    expect(page.locator("#words p b")).to_have_text(["16777217", "16777216", "different numbers"])
    enter(page, number="-0,75")
    expect(page.locator("#words code").nth(2)).to_have_text("11" + "0" * 25)
    expect(page.locator("#words")).to_contain_text("the same number")
    expect(page.locator(".for-other-inputs")).to_have_count(0)
    enter(page, number="1e39")
    expect(page.locator("#words")).to_have_class("for-other-inputs")
    expect(page.locator(".error")).to_contain_text("beyond the 7040's range")

"""The lesson and the exercises: their answers are right, are checked, and are not given away."""

import base64
import html
import json
import re

import pytest
from playwright.sync_api import expect

from harness.book.exercises import EXERCISES, NUMBERED
from harness.book.pages import Site
from pyport.formulas import eckenfelder, nrc


def stages(formula, first, entering, **plants):
    """Both volumes by today's formulas, for an effluent of 15 mg/l. Each plant value is a pair."""
    second = 1 - 15 / entering / (1 - first)
    one, two = ({name: pair[stage] for name, pair in plants.items()} for stage in (0, 1))
    return formula.volume(first, **one), formula.volume(second, first_stage=first, **two)


def fine_ratio():
    plant = {"flow": (1, 1), "depth": (6, 6), "recirculation": (1, 1)}
    one, two = min(
        (stages(eckenfelder, it / 1000, 140, **plant) for it in range(500, 890)), key=sum
    )
    return one / two


REFUSED_TOTAL = sum(stages(nrc, 0.74, 140, flow=(1, 1), bod=(140, 140), recirculation=(1, 1)))
PORTS_TOTAL = min(
    sum(stages(nrc, it / 100, 175, flow=(2.5, 2.5), bod=(175, 175), recirculation=(2, 0.5)))
    for it in range(50, 90)
)
# None comes from the site: each is worked from its question, or is printed in the thesis.
ANSWERS = {
    "efficiency": ["90"],
    "card": ["200", "1", ".3"],
    "flow": ["153.067", "306.1"],
    "search": ["25", f"{REFUSED_TOTAL:.3f}"],
    "table": ["299.7"],
    "loading": ["299.8", "tv1", "0.68"],
    "diameter": ["226.5", "DTRG"],
    "depth": ["4"],
    "ratio": [f"{fine_ratio():.3f}", "1"],
    "exponent": [f"{(1 - 0.408) ** 3:.3f}", "516.4"],
    "paper": ["37,544.5", "8"],
    "port": [f"{PORTS_TOTAL:.3f}"],
}
GIVEAWAYS = re.compile(
    r"226\.5|299\.[78]|37,544|516,399|\b0\.68\b|machine\.read|\b4 ft|step after the optimum|too far\b|lacks pi|needs the exponent|1967 fault"
)


def readable(page):
    """A page's text, without the recorded trace, which is what the student is to study."""
    return html.unescape(re.sub(r"(?s)<script.*?</script>|<[^>]*>", " ", page))


@pytest.fixture(scope="module")
def unanswered(build):
    return build(Site(answers=False))


def test_no_page_of_an_exercise_states_an_answer(files):
    pages = ["lesson.html", "exercises.html", *(it.page for it in EXERCISES.values() if it.deck)]
    for name in pages:
        assert GIVEAWAYS.findall(readable(files[name])) == [], name
    assert GIVEAWAYS.search(readable(files["program5.html"]))
    for name in "lesson.html", "exercises.html":
        questions = "".join(re.findall(r'(?s)<section class="exercise".*?</section>', files[name]))
        assert {link[:9] for link in re.findall('href="(.*?)"', questions)} == {"exercise-"}


def test_without_answers_nothing_in_the_site_has_one(unanswered):
    for name, text in unanswered.items():
        if name.endswith(".html"):
            assert GIVEAWAYS.findall(readable(text)) == [], name
            assert "data-key" not in text, name
            for link in re.findall(r'(?:href|src)="([^"#]+)', text):
                assert link in unanswered or link == "data:,", (name, link)
    assert unanswered["exercises.html"].count("Hand in:") >= len(NUMBERED)
    assert "charts/figure36.csv" not in unanswered


def test_the_lesson_takes_50_minutes_and_ends_at_program_vs_fault(files):
    steps = re.findall(
        r"<h2>Step \d\. (.*) <small>(\d+) minutes", html.unescape(files["lesson.html"])
    )
    assert len(steps) == 6
    assert sum(int(minutes) for _, minutes in steps) == 50
    assert steps[-1][0] == "Find Program V's fault"


def test_the_last_exercise_ends_with_check(files):
    assert "baker1967 check 4 -- " in files["exercises.html"].rpartition("<h2>")[2]


def test_the_working_has_the_findings(files):
    keys = re.findall(r'class="working"[^>]*data-key="(.*?)"', files["exercises.html"])
    working = " ".join(json.loads(base64.b64decode(key)) for key in keys)
    for finding in "226.5 ft", "299.8", "4 ft gives 38,312", "the true ratio is 1.000", "516,399":
        assert finding in working


def answer(form, *texts):
    for field, text in zip(form.locator("input").all(), texts, strict=False):
        field.fill(text)
    form.get_by_role("button", name="Check").click()
    return form.locator("output").all_inner_texts()


@pytest.mark.browser
def test_every_question_takes_its_answer_and_refuses_another(page, folder):
    assert ANSWERS.keys() == EXERCISES.keys()
    for name, right in ANSWERS.items():
        listed = "exercises.html" if EXERCISES[name] in NUMBERED else "lesson.html"
        if not page.url.endswith(listed):
            page.goto((folder / listed).as_uri())
        form = page.locator(f"[data-name={name}]")
        assert "Right." not in answer(form, *["77"] * len(right)), name
        expect(form.locator(".working")).to_be_empty()
        assert answer(form, *right) == ["Right."] * len(right), name
        expect(form.locator(".working")).not_to_be_empty()


RIGHT, ONE_NUMBER, AGAIN = "Right.", "Type one number.", "Not yet. Try again."
POINT = "Not yet. Check the point, and the unit."
# For a question and its field, what each kind of typing is told.
AS_TYPED = {
    ("paper", 0): {
        RIGHT: ["37544.525", " 37 544,5 ", "37.544,5", "V1 = 37544.5 (1000 cu ft)", "3.75445e4"],
        "Right, read as 37545.": ["37,545"],
        POINT: ["37,544,525 cu ft"],
        ONE_NUMBER: ["about that", "<b>37544.5</b>"],
        AGAIN: ["7544.525"],
    },
    ("depth", 0): {
        RIGHT: ["4 ft.", "4'", "Four", "D1=D2=4", "about 4", "≈ 4 feet", "\uff14"],
        "Give it in Baker's unit, ft.": ["4 m", "1.22 metres"],
        ONE_NUMBER: ["4 or 5", "4-5", "4 5"],
    },
    ("card", 2): {RIGHT: ["0,30", "30%", "30 per cent", "3/10", "P1F is .3"], POINT: ["30", ".3%"]},
    ("ratio", 1): {RIGHT: ["1:1"], ONE_NUMBER: ["1/0"]},
    ("loading", 0): {RIGHT: ["299.7 lb/day per 1,000 cu ft", "299.8 lb/d/1000 ft³"]},
    ("loading", 1): {
        RIGHT: ["TV1.", "tv 1", '"TV1"', "It's the variable TV1", "TV1 = 153.4"],
        "Not that variable. Try again.": ["V1", "TV"],
        "Type one variable's name.": ["153.4", "TV1 or TV2"],
    },
}


@pytest.mark.browser
def test_an_answer_may_be_typed_as_people_type(page, folder):
    page.goto((folder / "exercises.html").as_uri())
    for (name, place), verdicts in AS_TYPED.items():
        ask = page.locator(f"[data-name={name}] .ask").nth(place)
        for verdict, texts in verdicts.items():
            for text in texts:
                ask.locator("input").fill(text)
                page.keyboard.press("Enter")
                assert ask.locator("output").inner_text() == verdict, text
    form = page.locator("[data-name=paper]")
    form.get_by_role("button", name="Show me how").click()
    expect(form.locator(".working")).to_contain_text("F8.3")


@pytest.mark.browser
def test_answers_follow_the_student_from_page_to_page(page, folder):
    page.goto((folder / "lesson.html").as_uri())
    assert answer(page.locator("[data-name=efficiency]"), "90%") == [RIGHT]
    page.locator("[data-name=search] input").first.fill("25")
    page.get_by_role("link", name="Open Program IV").click()
    expect(page.locator(".ask input").first).to_have_value("25")
    answer(page.locator(".question"), *ANSWERS["search"])
    page.get_by_role("link", name="On to step 5").click()
    expect(page.locator(".plan li:has([data-done]:visible) a")).to_have_text(
        ["Meet the problem", "Follow a search"]
    )
    expect(page.locator("[data-name=search] .working")).to_contain_text("It runs 25 times")


@pytest.mark.browser
@pytest.mark.parametrize("name", [name for name, each in EXERCISES.items() if each.deck])
def test_a_laptop_shows_the_answers_beside_the_stepper(page, folder, name):
    page.goto((folder / EXERCISES[name].page).as_uri())
    page.click("#last")
    answer(page.locator(".question"), "77", "77", "77")
    for each in page.locator(".ask, .actions, #now, #paper, .row[aria-current]").all():
        expect(each).to_be_in_viewport(ratio=0.99)


@pytest.mark.browser
def test_the_lesson_says_where_it_needs_a_live_site(page, folder, live_folder):
    page.goto((folder / "lesson.html").as_uri())
    expect(page.locator("#step-3").get_by_text("needs new values")).to_be_visible()
    page.goto((live_folder / "lesson.html").as_uri())
    expect(page.locator("#step-3").get_by_text("needs new values")).to_be_hidden()

"""The lesson and the exercises: their answers are right, are checked, and are not given away."""

import base64
import html
import json
import re

import pytest
from playwright.sync_api import expect

from harness.book.exercises import EXERCISES, LESSON, NUMBERED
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
# None comes from the site: each is worked from its question, or is printed in the thesis.
ANSWERS = {
    "efficiency": ["90"],
    "card": ["200", "1", ".3"],
    "flow": ["153.067", "306.1"],
    "search": ["25", f"{REFUSED_TOTAL:.3f}"],
    "table": ["299.7"],
    "loading": ["tv1", "0.68"],
    "diameter": ["226.5", "DTRG"],
    "depth": ["4"],
    "ratio": [f"{fine_ratio():.3f}", "1"],
    "exponent": [f"{(1 - 0.408) ** 3:.3f}", "516.4"],
    "paper": ["37,544.5", "8"],
}
GIVEAWAYS = re.compile(
    r"226\.5|299\.[78]|37,544|516,399|\b0\.68\b|machine\.read|(?<![\d.])4 ft|step that the search refused; at|too far\b|lacks pi|needs the exponent|1967 fault"
)


def readable(page):
    """A page's text, without the recorded trace, which is what the student is to study."""
    return html.unescape(re.sub(r"(?s)<script.*?</script>|<[^>]*>", " ", page))


@pytest.fixture(scope="module")
def unanswered(build):
    return build(Site(answers=False))


def test_no_page_of_an_exercise_states_an_answer(files):
    pages = ["lesson.html", *(name for name in files if name.startswith("exercise"))]
    for name in pages:
        assert GIVEAWAYS.findall(readable(files[name])) == [], name
    assert GIVEAWAYS.search(readable(files["program5.html"]))
    for name in pages:
        content = files[name].partition("<main")[2].partition("<dialog")[0]
        assert [
            it
            for it in re.findall('href="(.*?)"', content)
            if not re.match("#|exercise|lesson", it)
        ] == []


def test_without_answers_nothing_in_the_site_has_one(unanswered):
    for name, text in unanswered.items():
        if name.endswith(".html"):
            assert GIVEAWAYS.findall(readable(text)) == [], name
            assert "data-key" not in text, name
            for link in re.findall(r'(?:href|src)="([^"#]+)', text):
                assert link in unanswered or link == "data:,", (name, link)
    assert [each.name for each in NUMBERED if "Hand in:" not in unanswered[each.page]] == []
    assert "charts/figure36.csv" not in unanswered


def test_the_lesson_takes_50_minutes_and_ends_at_program_vs_fault(files):
    steps = re.findall(
        r"<h2[^>]*>Step \d\. (.*) <small>(\d+) minutes", html.unescape(files["lesson.html"])
    )
    assert len(steps) == 6
    assert sum(int(minutes) for _, minutes in steps) == 50
    assert steps[-1][0] == "Find Program V's fault"


def test_the_working_has_the_findings(files):
    pages = "".join(files[each.page] for each in NUMBERED)
    keys = re.findall(r'class="working"[^>]*data-key="(.*?)"', pages)
    working = " ".join(json.loads(base64.b64decode(key)) for key in keys)
    for finding in "226.5 ft", "299.8", "4 ft gives 38,312", "the true ratio is 1.000", "516,399":
        assert finding in working


def answer(form, *texts):
    for field, text in zip(form.locator("input").all(), texts, strict=False):
        field.fill(text)
    form.get_by_role("button", name="Check").click()
    return form.locator("output").all_inner_texts()


def question(page, folder, name):
    """Go to a question, in the lesson if it is there."""
    if name in LESSON:
        page.goto((folder / "lesson.html").as_uri() + f"#step-{list(LESSON).index(name) + 1}")
    else:
        page.goto((folder / EXERCISES[name].page).as_uri())
    form = page.locator(f"[data-name={name}]")
    expect(form).to_be_visible()
    return form


@pytest.mark.browser
def test_every_question_shares_a_laptops_screen_with_all_that_it_needs(page, folder):
    assert ANSWERS.keys() == EXERCISES.keys() - {"port", "mend"}
    for name, right in ANSWERS.items():
        form = question(page, folder, name)
        expect(page.locator(":is(h1, h2):focus")).to_have_count(1)
        page.keyboard.press("Tab")
        if page.locator(".sample:focus").count():  # A printed line that scrolls sideways.
            page.keyboard.press("Tab")
        expect(form.locator("input").first).to_be_focused()
        if EXERCISES[name].deck:
            page.click("#last")
        assert "Right." not in answer(form, *["77"] * len(right)), name
        expect(form.locator(".working")).to_be_empty()
        needed = ".story, .ask, .actions, .onward, #values, #now, #paper, #beds, #pinned div"
        assert page.evaluate(OFF_THE_SCREEN, needed) == [], name
        assert answer(form, *right) == ["Right."] * len(right), name
        expect(form.locator(".working")).not_to_be_empty()
        assert page.evaluate(OFF_THE_SCREEN, "nav, #paper") == [], name  # With its step ticked.


OFF_THE_SCREEN = """(selector) => [...document.querySelectorAll(selector)].filter((each) => {
  const box = each.getBoundingClientRect(), pane = each.closest(".pane, .brief")?.getBoundingClientRect() ?? box;
  return box.top < 0 || box.bottom > Math.min(innerHeight, pane.bottom) + 1 || box.right > innerWidth;
}).map((each) => each.outerHTML.slice(0, 60))"""
RIGHT, ONE_NUMBER, AGAIN = "Right.", "Type one number.", "Not yet. Try again."
POINT, CLOSE = "Not yet. Check the point, and the unit.", "Close. Give more digits."
WRONG_UNIT = "That is the wrong kind of unit."
# For a question and its field, how the reply to each kind of typing begins.
AS_TYPED = {
    ("paper", 0): {
        RIGHT: [
            *("37544.525", " 37 544,5 ", "37.544,5", "V1 = 37544.5 (1000 cu ft)", "3.75445e4"),
            *("37,544,525 cu ft", "37544.5 thousand cu ft", "3.75e4", "1063144 m³"),
        ],
        "Right, read as 37545.": ["37,545"],
        "Right, read as 37500.": ["37,500"],
        POINT: ["37,544,525"],
        ONE_NUMBER: ["about that", "<b>37544.5</b>"],
        "That is what the paper shows": ["7544.525"],
        AGAIN: ["37000"],
    },
    ("paper", 1): {
        RIGHT: ["eight", "8 columns", "F8.3"],
        ONE_NUMBER: ["F813"],
        "That is how many it needs": ["9"],
    },
    ("depth", 0): {
        RIGHT: [
            *("4 ft.", "4'", "Four", "D1=D2=4", "about 4", "≈ 4 feet", "\uff14", "1.22 metres"),
            *("4 ft (1.22 m)", "4 ft deep", "48 in", "4, not 6", "4 because 6 gives 33,514"),
            *("4 (I tried 3 and 5)", "4 ft for both beds", "4 feet each", "4 ft - 6 is too deep"),
            *(
                "4 ft in depth",
                "4 in feet",
                "4 rather than 6",
                "4 feet per bed",
                "4 ft/stage",
                "4 [ft]",
            ),
            *("4, in which case both fit", "4 (33,514)", "4, and 6 is what he states"),
        ],
        "Not yet. Try it in Baker's unit, ft.": [
            *("4 m", "4 inches", '4"', "4 (cm)", "4, inches", "4 in deep", "4 in metres"),
            *("4 [inches]", "4 {m}", "4, metres deep"),
        ],
        WRONG_UNIT: ["4 kg", "4 sq ft", "4 ft/s", "4 ft per furlong", "4 times", "4%"],
        "“furlongs” is no unit": ["4 furlongs"],
        "Right, taking “furlongs” as a remark": ["4 (furlongs)"],
        ONE_NUMBER: [
            "4 or 5",
            "4-5",
            "4 5",
            "4, 5",
            "4 ft (or 5)",
            "4 ft 6 in",
            "not 4",
            "4 and 5",
        ],
    },
    ("efficiency", 0): {
        RIGHT: [
            *("0.9", ".90", "90 %", "9/10", "180/200", "ninety percent", "180/200 = 0.9"),
            *("1-20/200=0.9", "180/200 x 100 = 90%", "it must remove 90%"),
        ],
        "That is the share that is left": ["10", "0.1", "10%"],
        "That is how many mg/l": ["180"],
        POINT: ["0.9%", "9"],
        WRONG_UNIT: ["90 mg/l", "90 ppm", "90 [mg/l]"],
        "Right": ["90% (180 mg/l)", "90% of the BOD", "90% (180/200 = 0.9)", "90 % removed"],
        AGAIN: ["80% (180/200 = 0.9)"],
    },
    ("card", 2): {
        RIGHT: ["0,30", "30%", "30 per cent", "3/10", "P1F is .3"],
        "That is what is punched": ["30"],
        POINT: [".3%"],
    },
    ("flow", 1): {
        RIGHT: ["306", "306.1, it doubles", "306.1 (twice 153)", "306 thousand", "306.1 = 2 x 153"],
        "Right": ["306 - it doubled", "it doubles to 306", "306.133 (double)", "306 in 1000 cu ft"],
        "Not yet. Try it in Baker's unit": [
            *("306 in m3", "306 in litres", "306 in cubic feet", "306 [m3]", "306 (acre-ft)"),
        ],
        "Work it out": ["2 x 153.067", "306 * 2"],
        "“barrels” is no unit": ["306 thousand barrels"],
        "Yes, it doubles": ["it doubles"],
        "That is for the first": ["153"],
    },
    ("search", 0): {
        RIGHT: ["twenty-five", "25 times", "25 in all", "it runs 25 times"],
        "That many steps are kept": ["24"],
    },
    ("search", 1): {
        RIGHT: ["35.4", "35.41", "35.41064"],
        CLOSE: ["35"],
        "That is TV,": ["35.273", "35.3"],
        AGAIN: ["35.45"],
    },
    ("ratio", 0): {RIGHT: ["0.988", "0.9885"], CLOSE: ["0.99"], "That is V2 divided": ["1.012"]},
    ("ratio", 1): {
        RIGHT: [
            *("1:1", "1 to 1", "one", "V1/V2 = 1", "approaches 1", "it tends to 1", "1.001"),
            "1, so they are equal",
        ],
        "That is for steps of .001": ["equal to 0.988"],
        ONE_NUMBER: ["1/0", "not 1", "less than 1", "it stays the same", "they aren't equal"],
        WRONG_UNIT: ["1 ft"],
    },
    ("card", 0): {
        RIGHT: ["200 ppm", "0.2 g/l", "200 g/m3", "200 milligrams per litre", "200 mg/l of BOD"],
        "Not yet. Try it in Baker's unit, mg/l.": ["200 g/l", "200 mg/m3", "200 in g/l"],
        WRONG_UNIT: ["200 mg", "200%", "200 mgd", "200 mg/l/d"],
    },
    ("card", 1): {
        RIGHT: ["1 MGD", "1 million US gallons a day", "3785 m³/d", "1.000 mgd", "1 million"],
        "Not yet. Try it in Baker's unit, mgd.": ["1 gpd", "1 m3/s", "1 mgd imperial"],
        "That comma could mark": ["1,000"],
        WRONG_UNIT: ["1 gallon", "1 mg/l"],
    },
    ("table", 0): {
        RIGHT: ["299.7 lb/day per 1,000 cu ft", "299.8 lb/d/1000 ft³", "300", "37397/124.8"],
        "Right": ["299.7 lb/day/1000ft3", "4.80 kg/m3/d", "299.7 lb BOD a day per 1000 cubic feet"],
        WRONG_UNIT: ["299.7 lb", "299.7 cu ft"],
        "That is the table's figure": ["243.8", "244"],
    },
    ("loading", 0): {
        RIGHT: [
            *("TV1.", "tv 1", '"TV1"', "It's the variable TV1", "TV1 = 153.4", "153.4"),
            *("AG1*D1", "(ag1 * d1)", "D1 x AG1", "AG1\u00d7D1", "AG1 times D1"),
            *("TV1 (153.4)", "TV1, the trial volume", "TV1 because it is AG1*D1", "TV1 (not V1)"),
            *("TV1 instead of V1", "TV1 153.4", "it uses TV1", "TV1 = AG1*D1"),
            *("TV1 (0.68)", "TV1 gives 243.8", "TV1 [153.4]"),
        ],
        "V1 is the volume that was kept": ["V1"],
        "That is V1": ["124.8"],
        "AG1 is an area": ["AG1"],
        "Not that variable. Try again.": ["VSS"],
        "Type one variable's name.": [
            *("TV1 or TV2", "TV1, V1", "TV1 (or VSS)", "AG1/D1", "not TV1", "TV1 plus TV2"),
            *("TV1 + TV2", "TV1 V1"),
        ],
    },
    ("loading", 1): {
        RIGHT: ["0.68", "68%", "68", "0.67999996", "TP2", "TP2 = 0.68", "0.68 instead of 0.67"],
        ONE_NUMBER: ["TP2 (0.67)", "TP2 0.67"],
        "That is the best step": ["0.67", ".67", "67%", "0.66999996", "AP2", "TP2 = 0.67"],
        "The search never tried": ["0.69"],
    },
}


@pytest.mark.browser
def test_an_answer_may_be_typed_as_people_type(page, folder, files):
    page.goto((folder / "exercise-card.html").as_uri())
    for (name, place), replies in AS_TYPED.items():
        text = files.get(EXERCISES[name].page, files["lesson.html"]).partition(
            f'data-name="{name}"'
        )[2]
        key = json.loads(base64.b64decode(re.findall('data-key="(.*?)"', text)[place]))
        for reply, typings in replies.items():
            found = page.evaluate(
                "([all, key]) => all.map((it) => mark(it, key).words)", [typings, key]
            )
            assert {
                it: words
                for it, words in zip(typings, found, strict=True)
                if not words.startswith(reply)
            } == {}


@pytest.mark.browser
def test_answers_follow_the_student_and_the_menu_warns_of_spoilers(page, folder, violations):
    form = question(page, folder, "efficiency")
    answer(form, "77")
    form.get_by_role("button", name="Show me how").click()
    expect(form.locator(".working")).to_contain_text("180 of 200")
    assert answer(form, "90%") == [RIGHT]
    question(page, folder, "search").locator("input").first.fill("25")
    page.get_by_role("link", name="Program V", exact=True).click()
    expect(page.get_by_role("dialog")).to_contain_text("gives answers away")
    assert violations(page) == []
    page.get_by_role("button", name="Stay here").click()
    page.get_by_role("link", name="Tables").click()
    page.get_by_role("link", name="Go there anyway").click()
    expect(page).to_have_url(re.compile("tables.html"))
    page.goto((folder / "exercise-search.html").as_uri())
    expect(page.locator(".ask input").first).to_have_value("25")
    answer(page.locator(".question"), *ANSWERS["search"])
    question(page, folder, "search")
    expect(page.locator(".plan li:has([data-done]:visible) a")).to_have_text(
        ["Meet the problem", "Follow a search"]
    )
    expect(page.locator("[data-name=search] .working")).to_contain_text("It runs 25 times")


@pytest.mark.browser
def test_the_lesson_says_where_it_needs_a_live_site(page, folder):
    question(page, folder, "flow")
    expect(page.locator("#step-3").get_by_text("needs new values")).to_be_visible()

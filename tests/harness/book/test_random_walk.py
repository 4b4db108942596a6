"""A seeded random walk through the live site. After every action, no work is lost and nothing is stale.

BAKER1967_WALK="400 7" takes 400 actions from the seed 7, in place of the short walk.
"""

import os
import random
import time
from collections import Counter
from contextlib import suppress
from functools import cache
from pathlib import Path

import pytest

from harness import InputError, punch, run

pytestmark = pytest.mark.browser

LENGTH, SEED = map(int, os.environ.get("BAKER1967_WALK", "40 1967").split())
RIGHT_PORT = (Path(__file__).parents[3] / "docs/examples/program4.py").read_text()
STEPPER = """() => ({
  isCurrent: stepper.dataset.results === "current",
  grey: ["fields", "deck"].find((name) => document.querySelector(`.${name}.for-other-inputs`)),
  listing: [...paper.children].map((line) => line.dataset.control + line.textContent + "\\n").join(""),
  fields: Object.fromEntries(new FormData(document.getElementById("values"))),
  sliders: [...document.querySelectorAll(".fields [type=range]")].map((each) => [each.parentElement.dataset.field, each]).filter(
    ([name, { value, min, max, step }]) => { const typed = Number(values.elements[name].value || NaN);
      return typed >= min && typed <= max && Math.abs(typed - value) > step; }).map(([name]) => name),
  deck: document.getElementById("deck-text")?.value,
  cards: [...document.querySelectorAll("#card-stack input")].map((each) => each.value),
  position: [position.value, counter.textContent.split(" ")[1]],
})"""
WORKSHOP = """() => ({
  code: ace.edit("editor").getValue(),
  deck: document.getElementById("deck").value,
  output: output.matches(".for-other-inputs") ? "" : output.textContent,
  verdict: verdict.dataset.ok,
  claimsAPass: python.textContent.includes("passes") || progress.isDone("port"),
})"""


@cache
def listing(deck):
    return run(4, deck).listing


class Walk:
    """Two tabs on one page. A subclass has the page's own actions, and asserts the rules."""

    def __init__(self, open_tab, address, **options):
        self.random, self.address, self.tabs, self.troubles = random.Random(SEED), address, [], []
        self.held, self.checked = {}, Counter()
        for _ in range(2):
            page, trouble = open_tab(beside=self.tabs[0] if self.tabs else None, **options)
            page.on("dialog", lambda dialog: dialog.accept())
            page.route("**/runtime/pyodide.js", self.hold_back)
            page.goto(address, wait_until="domcontentloaded")
            self.tabs.append(page)
            self.troubles.append(trouble)
        self.page = self.tabs[0]

    def hold_back(self, route):
        """Python is held back after every load, until the walk waits for it."""
        self.held[route.request.frame.page] = route

    def wait_for_python(self):
        deadline = time.monotonic() + 300
        while self.page.get_attribute("#python", "data-state") in ("starting", "running"):
            assert time.monotonic() < deadline, self.page.inner_text("#python")
            if route := self.held.pop(self.page, None):
                with suppress(Exception):  # The page that asked for it may have gone.
                    route.continue_()
            self.page.wait_for_timeout(50)
        assert self.page.get_attribute("#python", "data-state") == "ready"

    def other_tab(self):
        self.page = self.tabs[self.page is self.tabs[0]]
        self.page.bring_to_front()

    def reload(self):
        self.page.reload(wait_until="domcontentloaded")

    def leave_and_come_back(self):
        self.page.goto(self.address.rpartition("/")[0] + "/exercises.html")
        self.page.go_back(wait_until="domcontentloaded")

    def take(self, weights, length):
        done = []
        for name in self.random.choices(list(weights), list(weights.values()), k=length):
            done.append(name)
            try:
                getattr(self, name)()
                self.assert_the_rules()
            except AssertionError as error:
                error.add_note(f"After action {len(done)}: {', '.join(done[-12:])}")
                raise
        self.page.context.close()
        assert not any(self.troubles)
        print(dict(Counter(done)), dict(self.checked))


class StepperWalk(Walk):
    def shown(self):
        return self.page.evaluate(STEPPER)

    def type_value(self):
        name = self.random.choice(["Q", "BODR", "BODE", "R1", "NP2F"])
        text = self.random.choice(["2", "30", "250", "1,5", "0.5", "abc", "", "1"])
        self.page.fill(f"[name={name}]", text)
        assert self.shown()["fields"][name] == text

    def change_of_mind(self):
        """Try a value, and then put back the one that last ran."""
        last = self.page.get_attribute("[name=R2]", "data-ran")
        self.page.fill("[name=R2]", self.random.choice(["abc", "3"]))
        self.press_run()
        self.page.fill("[name=R2]", last)
        self.run_and_wait()

    def drag(self):
        slider = self.page.get_by_label(f"Drag {self.random.choice(['Q', 'R2', 'P1F'])}")
        slider.hover()
        box = slider.bounding_box()
        self.page.mouse.down()
        x = box["x"] + self.random.random() * box["width"]
        self.page.mouse.move(x, box["y"] + box["height"] / 2, steps=3)
        self.assert_the_rules()
        self.page.mouse.up()

    def type_on_card(self):
        card = self.page.get_by_label("Card 1")
        card.focus()
        card.evaluate(
            "(line, at) => line.setSelectionRange(at, at)", self.random.choice([2, 3, 10])
        )
        self.page.keyboard.press(self.random.choice("12345x"))

    def type_deck(self):
        self.page.evaluate("document.querySelector('#cards details').open = true")
        sets = [f"{self.random.choice([150, 220])},1,15,1,1,.3,.5,.01\n6,6,0,1,40\n" for _ in "12"]
        self.page.fill("#deck-text", "".join(sets[: self.random.choice([1, 2])]))

    def press_run(self):
        self.page.click(self.random.choice(["#values .fields button", "#cards > button"]))

    def run_and_wait(self):
        """Whichever form is not grey must be what runs."""
        # Looked at as Run is pressed, since Python may reply to an earlier run just before that.
        look = f"() => {{ window.atRun = ({STEPPER})(); }}"
        self.page.evaluate(f"addEventListener('submit', {look}, {{ capture: true, once: true }})")
        self.press_run()
        before = self.page.evaluate("atRun")
        self.wait_for_python()
        given = {name: text for name, text in before["fields"].items() if text}
        try:
            wanted = listing(punch(4, given) if before["grey"] == "deck" else before["deck"])
        except InputError:
            assert not self.shown()["isCurrent"]
            assert self.page.locator(".error:visible").count() == 1
        else:
            assert self.shown()["isCurrent"]
            assert self.shown()["listing"] == wanted

    def restore(self):
        if self.page.is_visible("#restore"):
            self.page.click("#restore")

    def step(self):
        self.page.click(self.random.choice(["#last", "#next-if"]), force=True)

    def back(self):
        if self.page.evaluate("navigation.canGoBack || Boolean(location.search)"):
            self.page.evaluate(
                "new Promise((done) => { onpopstate = () => done(); history.back(); })"
            )

    def keeping_the_inputs(self, action):
        def typed():
            shown = self.shown()
            edited = "deck" if shown["grey"] == "fields" else "fields"
            return None if shown["isCurrent"] else shown[edited]

        if self.random.random() < 0.3:
            self.wait_for_python()
        is_waiting = self.page.get_attribute("#python", "data-state") != "ready"
        before, deck = typed(), self.shown()["deck"]
        action()
        if before is None:
            self.wait_for_python()
            assert self.shown()["listing"] == listing(deck)
        elif not is_waiting or typed() is not None:
            assert typed() == before

    def reload(self):
        self.keeping_the_inputs(super().reload)

    def leave_and_come_back(self):
        self.keeping_the_inputs(super().leave_and_come_back)

    def assert_the_rules(self):
        shown = self.shown()
        assert shown["cards"] == (shown["deck"].split("\n") + [""] * 8)[: len(shown["cards"])]
        assert shown["position"][0] == shown["position"][1]
        assert shown["sliders"] == []
        if shown["isCurrent"]:
            self.checked["current results"] += 1
            assert shown["listing"] == listing(shown["deck"])
            assert shown["listing"].startswith(listing(punch(4, shown["fields"])))


class WorkshopWalk(Walk):
    """The code prints a number of its own and its deck, unless it is the right port."""

    code = deck = None

    def shown(self):
        return self.page.evaluate(WORKSHOP)

    def type_code(self):
        self.page.locator("#editor").click()
        self.page.keyboard.press("Control+a")
        self.code = f"print({self.random.randrange(10**6)}, open(0).read())"
        self.page.keyboard.insert_text(self.code)

    def open_the_right_port(self):
        file = {"name": "right.py", "mimeType": "text/plain", "buffer": RIGHT_PORT.encode()}
        self.page.set_input_files("[name=source]", file)
        self.page.wait_for_function("!document.querySelector('[name=source]').value")
        self.code = RIGHT_PORT

    def type_deck(self):
        self.deck = f"card {self.random.randrange(10**6)}"
        self.page.fill("#deck", self.deck)

    def reload_and_undo(self):
        self.reload()
        self.page.locator("#editor").click()
        self.page.keyboard.press("Control+z")

    def start_again(self):
        self.page.click("#start-again")
        self.code, self.deck = self.shown()["code"], None
        assert "To do" in self.code

    def press_run(self):
        self.page.click("#run")

    def run_and_wait(self):
        self.press_run()
        self.wait_for_python()
        assert self.shown()["output"]

    def press_check(self):
        self.page.click("#check")

    def check_and_wait(self):
        self.press_check()
        self.wait_for_python()
        assert self.shown()["verdict"]

    def stop(self):
        self.page.evaluate("document.getElementById('stop').click()")

    def assert_the_rules(self):
        for page in self.tabs:  # The other tab hears of a change a moment later.
            page.wait_for_function(
                f"([code, deck]) => {{ const shown = ({WORKSHOP})(); "
                "return shown.code === (code ?? shown.code) && shown.deck === (deck ?? shown.deck); }",
                arg=[self.code, self.deck],
                polling=50,
                timeout=30_000,
            )
            shown = page.evaluate(WORKSHOP)
            is_right = shown["code"] == RIGHT_PORT
            assert is_right or not shown["claimsAPass"]
            assert shown["verdict"] in (None, str(is_right).lower())
            self.checked["verdicts"] += bool(shown["verdict"])
            if shown["output"] and shown["code"].startswith("print("):
                self.checked["outputs"] += 1
                number = shown["code"][6:].partition(",")[0]
                assert shown["output"].split() == [number, *shown["deck"].split()]


MOVES = {"other_tab": 1, "reload": 0.5, "leave_and_come_back": 0.5, "wait_for_python": 1}
ON_A_STEPPER = {"type_value": 3, "drag": 2, "type_on_card": 2, "type_deck": 1, "press_run": 2}
ON_A_STEPPER |= {"run_and_wait": 3, "restore": 1, "step": 1, "back": 2, "change_of_mind": 2}
IN_THE_WORKSHOP = {"type_code": 3, "open_the_right_port": 1, "type_deck": 1, "start_again": 0.5}
IN_THE_WORKSHOP |= {"press_run": 2, "run_and_wait": 3, "press_check": 1, "check_and_wait": 0.5}
IN_THE_WORKSHOP |= {"stop": 1, "reload_and_undo": 0.5}


def test_a_walk_on_a_stepper(open_tab, live_folder):
    walk = StepperWalk(open_tab, (live_folder / "program4.html").as_uri())
    walk.take(MOVES | ON_A_STEPPER, LENGTH)
    assert walk.checked["current results"]


def test_a_walk_in_the_workshop(open_tab, live_folder):
    walk = WorkshopWalk(open_tab, (live_folder / "exercise-port.html").as_uri())
    walk.take(MOVES | IN_THE_WORKSHOP, LENGTH * 3 // 4)
    assert walk.checked["outputs"]

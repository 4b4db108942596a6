"""The workshop: a student's code is run and judged in the page, from disk and offline."""

import io
import json
import re
import sys
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from harness.book import pages
from harness.book.exercises import EXERCISES
from harness.book.live.packages import PYTHON_VERSION
from harness.book.live.verdicts import ADVICE
from harness.checking.judge_port import judge_port
from harness.checking.port_run import Outcome

WORKSHOPS = Path(pages.__file__).with_name("templates") / "workshops"
RIGHT_PORT = (Path(__file__).parents[3] / "docs/examples/program4.py").read_text()
UNMENDED = (WORKSHOPS / "mend.py.txt").read_text()
LOADINGS_AFTER_THE_LOOP = (
    "        wvg1, wvg2 = bod * 8.34 * q / v1, bod * (1 - ap2) * 8.34 * q / v2\n"
    '        qag1, qag2 = q * d1 / v1, q * d2 / v2\n        print(f"AP2'
)
LONG_WAIT = 300_000
VERSION_REMARK = f"# Written for Python {PYTHON_VERSION}, which the workshop runs.\n"
# A limit of 3 seconds on a run, set before the page's scripts read it.
SHORT_LIMIT = """document.addEventListener("readystatechange", () => {
  const { dataset } = document.getElementById("workshop");
  dataset.limits = JSON.stringify({ ...JSON.parse(dataset.limits), seconds: 3 });
}, { once: true })"""


@pytest.fixture
def judge(monkeypatch, capsys):
    """``check``'s verdict on some code, run in this process."""

    def verdict(program, code, **options):
        def run(deck):
            monkeypatch.setattr(sys, "stdin", io.StringIO(deck))
            exec(code, {"__name__": "__main__"})
            return Outcome("exited", 0, capsys.readouterr().out, "")

        return judge_port(program, run, **options)

    return verdict


def test_the_code_to_mend_is_program_v_and_either_way_of_mending_it_passes(judge):
    start, end = UNMENDED.index("            wg2 ="), UNMENDED.index("            tvt =")
    loadings, without = UNMENDED[start:end], UNMENDED[:start] + UNMENDED[end:]
    after_the_if = without.replace("            v1 = tv1\n", f"{loadings}            v1 = tv1\n")
    after_the_loop = UNMENDED.replace('        print(f"AP2', LOADINGS_AFTER_THE_LOOP)
    assert judge(5, UNMENDED).ok
    verdicts = [
        judge(5, code, mended=EXERCISES["mend"].fault_to_mend).ok
        for code in (UNMENDED, after_the_if, after_the_loop)
    ]
    assert verdicts == [False, True, True]


def test_a_mended_program_is_marked_on_the_command_line(cli, tmp_path):
    mended = UNMENDED.replace('        print(f"AP2', LOADINGS_AFTER_THE_LOOP)
    (tmp_path / "port.py").write_text(mended)
    port = "--", sys.executable, "-S", tmp_path / "port.py"
    assert "with its fault mended" in cli("check", 5, "--mended", *port).out
    assert cli("check", 5, *port).status == 1
    assert cli("check", 4, "--mended", *port).status == 2


def test_the_editor_is_credited(live_files):
    assert "Ajax.org" in live_files["runtime/licences.txt"]
    assert "editor is Ace" in live_files["exercise-port.html"]


@pytest.fixture(scope="module")
def started(open_tab, live_folder):
    """The page of the port, kept open, since Python takes seconds to start."""
    page, trouble = open_tab()
    page.add_init_script(SHORT_LIMIT)
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto((live_folder / "exercise-port.html").as_uri())
    expect(page.locator("#python")).to_have_text("Python is ready.", timeout=LONG_WAIT)
    yield page, trouble
    page.close()


@pytest.fixture
def workshop(started):
    page, trouble = started
    yield page
    assert trouble == []
    assert page.url.endswith("exercise-port.html")


@pytest.fixture
def afresh(workshop):
    workshop.get_by_role("button", name="Start again").click()
    return workshop


def open_file(page, code, name="mine.py"):
    data = code if isinstance(code, bytes) else code.encode()
    page.set_input_files("[name=source]", {"name": name, "mimeType": "text/plain", "buffer": data})
    expect(page.locator("#python")).to_contain_text(name)


def run(page, code):
    open_file(page, code)
    page.get_by_role("button", name="Run on this deck").click()
    expect(page.locator("#python")).not_to_contain_text("Opened")
    expect(page.locator("#stop")).to_be_disabled(timeout=LONG_WAIT)
    return page.locator("#output").inner_text()


def check(page):
    page.get_by_role("button", name="Check my port").click()
    page.wait_for_selector("#verdict[data-ok]", timeout=LONG_WAIT)
    verdict = page.locator("#verdict")
    return json.loads(verdict.get_attribute("data-ok")), verdict.text_content()


def saved(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save as a file").click()
    return Path(download.value.path()).read_text(encoding="utf-8")


@pytest.mark.browser
def test_the_verdict_is_checks_own_and_lasts_until_the_code_changes(afresh, judge, violations):
    workshop = afresh
    slip = RIGHT_PORT.replace("8.34", "8.43")
    for code in (WORKSHOPS / "port.py.txt").read_text(), slip, RIGHT_PORT:
        open_file(workshop, code)
        expect(workshop.locator("#verdict[data-ok]")).to_have_count(0)
        assert check(workshop) == (code == RIGHT_PORT, str(judge(4, code, advice=ADVICE)))
        assert not re.search("COMMAND|baker1967|--timeout", workshop.inner_text("#verdict"))
        if code == slip:
            expect(workshop.locator(".row.quoted")).to_contain_text("VSS=")
            assert violations(workshop) == []
            link = urlsplit(workshop.get_by_role("link", name="Step through").get_attribute("href"))
            assert parse_qs(link.query) == {"cards": [judge(4, code).failures[0].deck]}
            assert link.path.endswith("/exercise-port-stepper.html")
    expect(workshop.locator("#python")).to_contain_text("Your port passes")
    expect(workshop.locator("#output")).to_be_empty()  # Not the failure before it.
    assert workshop.evaluate("progress.isDone('port')")
    assert saved(workshop) == RIGHT_PORT + VERSION_REMARK
    open_file(workshop, RIGHT_PORT + VERSION_REMARK)
    assert workshop.evaluate("progress.isDone('port')")
    workshop.locator("#editor").click()
    workshop.keyboard.type("#")
    expect(workshop.locator("#verdict[data-ok]")).to_have_count(0)
    expect(workshop.locator("#python")).to_have_text("Python is ready.")
    assert not workshop.evaluate("progress.isDone('port')")
    for key in "Escape", "Tab":
        workshop.keyboard.press(key)
    expect(workshop.locator("#editor :focus")).to_have_count(0)


@pytest.mark.browser
def test_code_runs_as_it_would_in_a_terminal_and_an_error_points_at_its_line(workshop):
    workshop.fill("#deck", "one\ntwo")
    for code, printed in {
        "print(input(), input(), end='<b>')": "one two<b>",
        "print(open(0).read().split())": "['one', 'two']",
        "import sys; print(sys.stdin.buffer.read()); sys.stdout.close()": r"b'one\ntwo\n'",
        "import fileinput\nfor line in fileinput.input(): 1 / 0": "Line 2: ZeroDivisionError",
        "import fileinput\nprint(len(list(fileinput.input())), 'é'); exit()": "2 é",
        "print(fileinput)": "Line 1: NameError",  # Nothing is left from the run before.
        "print(open('/dev/stdin').read().split())": "['one', 'two']",
        "import atexit; atexit.register(print, 'at exit')": "at exit",
        "out = open(1, 'w'); out.write('left open')": "left open",
        "import sys; sys.stdout.buffer.write('wide'.encode('utf-16'))": "wide",
        "import sys; print('%d.%d!' % sys.version_info[:2])": f"{PYTHON_VERSION}!",
        "import io, sys; sys.stdout = io.TextIOWrapper(sys.stdout.buffer); print(6 * 7)": "42",
        "import js": "Line 1: ModuleNotFoundError",
        "import pyport": "Line 1: ModuleNotFoundError",
        "def f(): f()\nf()": "Line 1: RecursionError",
        "raise SystemExit(3)": "status 3",
        "x = 1\nif x\n  pass": "Line 2: SyntaxError",
        "import json\ndef f():\n  json.loads('')\nf()": "Line 3: json.decoder.JSONDecodeError",
    }.items():
        output = run(workshop, code)
        assert printed in output
        assert "sandbox" not in output
    expect(workshop.locator("#editor .ace_error")).to_have_text("3")


@pytest.mark.browser
def test_code_without_an_end_is_stopped_and_the_page_goes_on(workshop):
    stubborn = "print('so far')\nwhile True:\n  try:\n    while True: pass\n  except: pass"
    assert re.match(r"so far\s+Line 4: It was still running", run(workshop, stubborn))
    assert "Line 1: It printed more than" in run(workshop, "while True: print('x' * 999)")
    assert check(workshop)[0] is False
    assert "It was still running" in run(workshop, "sum(range(10**15))")  # It sees no signal.
    assert run(workshop, "print(6 * 7)").strip() == "42"


LEAVES_TRACES = """import builtins, decimal, logging, math, os, sys
math.pi = builtins.left = 3
decimal.getcontext().prec = 2
os.environ["LEFT"] = "yes"
logging.basicConfig(level=logging.INFO)
sys.setrecursionlimit(77)
for name in "helper.py", "/tmp/left", "/left": open(name, "w").write("x = 1")
os.chdir("/")
print("done")"""
LOOKS_FOR_TRACES = """import builtins, decimal, logging, math, os, sys
print(math.pi, hasattr(builtins, "left"), decimal.getcontext().prec, "LEFT" in os.environ)
print(logging.root.handlers, sys.getrecursionlimit() == 77, os.listdir())
print(os.path.exists("/tmp/left"), os.path.exists("/left"))"""


@pytest.mark.browser
def test_nothing_that_one_run_did_reaches_the_next(workshop):
    assert run(workshop, LEAVES_TRACES).strip() == "done"
    found = " ".join(run(workshop, LOOKS_FOR_TRACES).split())
    assert found == "3.141592653589793 False 28 False [] False ['my_port.py'] False False"


@pytest.mark.browser
def test_nothing_reaches_the_next_deck_and_a_typed_deck_outlasts_a_check(afresh):
    afresh.fill("#deck", "my own")
    open_file(
        afresh, f"import os\nif not os.path.exists('seen'): open('seen', 'w'); exit()\n{RIGHT_PORT}"
    )
    ok, report = check(afresh)
    assert not ok
    assert re.search(r"FAILED on (\d+) of the \1 decks", report)
    expect(afresh.locator("#deck")).to_have_value("my own")
    afresh.get_by_role("button", name="Use the deck that failed").click()
    assert afresh.input_value("#deck").strip("\n") in report


@pytest.mark.browser
def test_a_port_that_prints_utf_16_without_its_mark_passes_as_in_a_terminal(afresh):
    port = (Path(__file__).parents[3] / "docs/examples/program4.py").read_text()
    open_file(afresh, f"import sys; sys.stdout.reconfigure(encoding='utf-16-le')\n{port}")
    check(afresh)
    assert afresh.get_attribute("#verdict", "data-ok") == "true"


@pytest.mark.browser
def test_output_belongs_to_its_code_and_deck_and_stop_leaves_none(afresh):
    output = afresh.locator("#output")
    run(afresh, "print(1)")
    expect(output).not_to_have_class("for-other-inputs")
    afresh.fill("#deck", "another")
    expect(output).to_have_class("for-other-inputs")
    open_file(afresh, "while True: pass")
    afresh.click("#run")
    afresh.click("#stop")
    expect(output).to_be_empty()
    assert run(afresh, "print(2)").strip() == "2"


@pytest.mark.browser
def test_the_editor_asks_for_no_missing_file_and_indents_as_the_code_does(afresh):
    open_file(afresh, "if 1:\n\tpass\n")
    afresh.locator("#editor").click()
    for key in "Control+l", "Control+,", "F1", "Alt+e", "Control+End", "Tab", "x":
        afresh.keyboard.press(key)
    assert saved(afresh) == f"if 1:\n\tpass\n\tx\n{VERSION_REMARK}"


@pytest.mark.browser
def test_without_python_code_is_still_opened_kept_and_saved(page, folder):
    page.goto((folder / "exercise-mend.html").as_uri())
    expect(page.get_by_role("button", name="Check my port")).to_be_disabled()
    box, code = page.get_by_label("Your Python"), "# Café\nprint(1)\n"
    expect(box).to_have_value(UNMENDED)
    page.on("dialog", lambda dialog: dialog.accept())
    for encoding in "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252":
        box.fill("")
        open_file(page, code.replace("\n", "\r\n").encode(encoding), f"{encoding}.py")
        expect(box).to_have_value(code)
    for data, cause in (b"PK\3\4", "not plain text"), (b"", "empty"), (b"#" * 200_001, "more than"):
        open_file(page, data, f"{len(data)}.bad")
        expect(page.locator("#python")).to_contain_text(cause)
    page.reload()
    assert saved(page) == code + VERSION_REMARK
    page.get_by_role("button", name="Start again").click()
    expect(box).to_have_value(UNMENDED)

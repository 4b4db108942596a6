"""The site works under the policy and in the frame that the manual gives, and says what others lack."""

import re
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

MANUAL = (Path(__file__).parents[3] / "docs/teaching.md").read_text(encoding="utf-8")
LONG_WAIT = 300_000


def from_the_manual(pattern):
    return re.search(pattern, MANUAL)[1]


@pytest.fixture
def host(serving, live_folder):
    def with_policy(policy):
        class Handler(SimpleHTTPRequestHandler):
            def end_headers(self):
                self.send_header("Content-Security-Policy", policy)
                super().end_headers()

        return serving(
            ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=live_folder))
        )

    return with_policy


def test_the_manuals_policy_is_enough(online, host):
    with host(from_the_manual("Content-Security-Policy: (.*)")) as address:
        online.goto(f"{address}/exercise-port.html")
        online.click("#run")
        expect(online.locator("#output")).to_contain_text("Card 1:", timeout=LONG_WAIT)
        online.goto(f"{address}/program1.html?Q=1.5")
        expect(online.locator("#paper")).to_contain_text("306.133", timeout=LONG_WAIT)
        expect(online.locator("#refused-by-host")).to_have_count(0)


@pytest.mark.parametrize(
    "policy",
    [
        "default-src 'self' blob: 'wasm-unsafe-eval'",
        "default-src 'self' data: blob: 'unsafe-inline'",  # Only the Worker learns of this refusal.
    ],
)
def test_a_page_that_is_refused_says_what_it_needs(open_tab, host, policy):
    page, _ = open_tab(offline=False)
    with host(policy) as address:
        page.goto(f"{address}/program1.html")
        needed = from_the_manual("Content-Security-Policy: (.*)")
        expect(page.locator("#python")).to_contain_text(needed, timeout=LONG_WAIT)
    page.context.close()


def framed(open_tab, served, sandbox):
    page, _ = open_tab(offline=False)
    page.goto(f"{served}/exercises.html")
    page.set_content(
        f'<iframe sandbox="{sandbox}" src="exercise-port.html" width="1200" height="700">'
    )
    frame = page.frame_locator("iframe")
    frame.get_by_label("Your Python").fill("mine")
    return page, frame


def test_the_manuals_frame_is_enough(open_tab, served):
    page, frame = framed(open_tab, served, from_the_manual('sandbox="(allow-scripts .*?)"'))
    with page.expect_download():
        frame.locator("#save").click()
    page.on("dialog", lambda dialog: dialog.accept())
    frame.locator("#start-again").click()
    expect(frame.get_by_label("Your Python")).not_to_have_value("mine")
    expect(frame.locator("#refused-by-frame")).to_have_count(0)
    page.context.close()


def test_in_a_stricter_frame_no_button_fails_in_silence(open_tab, served):
    page, frame = framed(open_tab, served, "allow-scripts")
    needed = from_the_manual('sandbox="(allow-scripts .*?)"')
    expect(frame.locator("#refused-by-frame")).to_contain_text(needed)
    for button, permission in ("#save", "allow-downloads"), ("#start-again", "allow-modals"):
        frame.locator(button).click()
        expect(frame.locator("#python")).to_contain_text(permission)
    page.context.close()

import os
import re
import shutil
import threading
from contextlib import contextmanager
from functools import cache

import pytest
from werkzeug.serving import make_server

from harness.book import pages
from harness.book.build import write_site
from harness.book.deck_page import deck_page
from harness.book.live import npm
from harness.book.live.packages import ACE, PYODIDE, Runtime
from harness.book.live.server import create_app
from harness.book.pages import Site
from harness.programs import get_program

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
AXE = npm.Package(
    "axe-core",
    "4.14.1",
    {"axe.min.js": "29348999450cdf2849a8e70b7912fc2da85a849da39c0d0d5394f51d4a9ed95c"},
)


@pytest.fixture(scope="session")
def build():
    """A site's files. Each chart is drawn only once, since that is most of a build's time."""
    pictures, draw = {}, pages.as_svg

    def as_svg(chart):
        if chart.number not in pictures:
            pictures[chart.number] = draw(chart)
        return pictures[chart.number]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pages, "as_svg", as_svg)
        patch.setattr(pages, "charts", cache(lambda every=pages.charts: list(every())))
        yield lambda site: dict(site.files())


@pytest.fixture(scope="session")
def own_deck():
    return deck_page(
        get_program(4), "<b>mine</b>", "Title <img src=x>\n200,1,15,1,1,.3,.7,.01\n6,6,5,2,9"
    )


@pytest.fixture(scope="session")
def site(own_deck):
    return Site([own_deck])


@pytest.fixture(scope="session")
def files(site, build):
    return build(site)


@pytest.fixture(scope="session")
def folder(files, tmp_path_factory):
    path = tmp_path_factory.mktemp("site")
    write_site(path, files)
    return path


def from_npm(package):
    if not shutil.which("npm"):
        stop = pytest.fail if os.environ.get("BAKER1967_SKIP_NOTHING") else pytest.skip
        stop("there is no npm here")
    return npm.fetch(package)


@pytest.fixture(scope="session")
def axe():
    return from_npm(AXE)["axe.min.js"].decode()


@pytest.fixture(scope="session")
def violations(axe):
    """What axe-core finds on a page at a phone's width and at a laptop's, as the page now stands."""

    def find(page):
        page.evaluate(axe)
        found = []
        for width in 390, 1366:
            page.set_viewport_size({"width": width, "height": 768})
            # From disk axe may not fetch the stylesheets again, and no rule that it runs needs to.
            result = page.evaluate("axe.run({ preload: false, resultTypes: ['violations'] })")
            assert result["passes"]
            found += [(width, it["id"], it["nodes"][0]["html"]) for it in result["violations"]]
        return found

    return find


@pytest.fixture(scope="session")
def pyodide():
    return from_npm(PYODIDE)


@pytest.fixture(scope="session")
def live_files(pyodide, build):
    return build(Site(runtime=Runtime(pyodide, from_npm(ACE))))


@pytest.fixture(scope="session")
def live_folder(live_files, tmp_path_factory):
    path = tmp_path_factory.mktemp("live site")  # The space is escaped in its address.
    write_site(path, live_files)
    return path


@pytest.fixture(scope="session")
def browser(browser_path):
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)  # A page loads slowly on a busy machine.
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=browser_path, args=QUIET)


@pytest.fixture(scope="session")
def open_tab(browser):
    """A laptop's tab, and a list that gains every console error and every request to elsewhere.

    A tab that is ``beside`` another is in the same browser, and shares its storage.
    """

    def open_one(offline=True, beside=None):
        if beside:
            page = beside.context.new_page()
        else:
            context = browser.new_context(viewport={"width": 1366, "height": 768}, offline=offline)
            page = context.new_page()
        page.set_default_timeout(120_000)  # Python starts slowly on a busy machine.
        trouble = []
        page.on("pageerror", lambda it: trouble.append(it.message))
        page.on("console", lambda it: it.type == "error" and trouble.append(it.text))
        ours = re.compile(r"file:|data:|blob:|http://127\.0\.0\.1:")
        page.on("request", lambda it: ours.match(it.url) or trouble.append(it.url))
        return page, trouble

    return open_one


@pytest.fixture
def page(open_tab):
    """A tab with no network, on which any trouble fails the test."""
    page, trouble = open_tab()
    yield page
    page.context.close()
    assert trouble == []


@pytest.fixture(scope="session")
def serving():
    """Runs a server of ours in a thread, and gives its address."""

    @contextmanager
    def serve(server):
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
            server.server_close()

    return serve


@pytest.fixture(scope="session")
def served(serving, site, files):
    """The address of a site whose Python is a server's, and so is ready at once."""
    with serving(make_server("127.0.0.1", 0, create_app(site, files), threaded=True)) as address:
        yield address


@pytest.fixture
def online(open_tab):
    """A tab that can reach ``served``, on which any trouble fails the test."""
    page, trouble = open_tab(offline=False)
    yield page
    page.context.close()
    assert trouble == []

"""The lesson and the workshop in Firefox and in WebKit, from disk. Only .ci/browsers runs this."""

import shutil
import socket
import time
from pathlib import Path

import pytest

RIGHT_PORT = (Path(__file__).parents[3] / "docs/examples/program4.py").read_text()
ENTER = "\ue007"


def start_firefox(folder):
    """Debian has no geckodriver, so this uses the protocol that geckodriver itself speaks."""
    from marionette_driver.marionette import Marionette

    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    binary = shutil.which("firefox-esr") or shutil.which("firefox")
    log = str(folder / "firefox.log")
    driver = Marionette(bin=binary, port=port, headless=True, gecko_log=log, startup_timeout=300)
    driver.start_session()
    return driver, driver.navigate, driver.cleanup


def start_webkit(folder):
    from selenium.webdriver import WebKitGTK, WebKitGTKOptions, WebKitGTKService

    driver = WebKitGTK(WebKitGTKOptions(), WebKitGTKService(shutil.which("WebKitWebDriver")))
    return driver, driver.get, driver.quit


class Tab:
    def __init__(self, driver, go, folder):
        self.driver, self.open = driver, lambda name: go(f"{folder.as_uri()}/{name}")

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def wait_for(self, selector, words):
        script = f"return document.querySelector({selector!r})?.textContent ?? ''"
        deadline = time.monotonic() + 300
        while words not in (text := self.driver.execute_script(script)):
            assert time.monotonic() < deadline, (selector, text)
            time.sleep(0.2)


@pytest.fixture(params=[start_firefox, start_webkit], ids=["Firefox", "WebKit"])
def tab(request, live_folder, tmp_path):
    driver, go, stop = request.param(tmp_path)
    driver.set_window_rect(width=1400, height=900)
    yield Tab(driver, go, live_folder)
    stop()


def test_the_lesson_and_the_workshop(tab, tmp_path):
    tab.open("lesson.html#step-3")
    flow = tab.find("[name=Q]")
    flow.clear()
    flow.send_keys(f"1.5{ENTER}")
    tab.wait_for("#paper", "306.133")
    tab.find("#step-3 .ask input").send_keys(f"153 thousand cu ft{ENTER}")
    tab.wait_for("#step-3 output", "Right.")
    tab.open("arithmetic.html")
    tab.open("lesson.html")
    tab.wait_for("#step-3:not([hidden]) output", "Right.")
    tab.wait_for("#paper", "306.133")

    port = tmp_path / "port.py"
    port.write_text(f"{RIGHT_PORT}\nopen('left behind', 'x')\n")
    tab.open("exercise-port.html")
    tab.find("#check").click()
    tab.wait_for("#verdict[data-ok=false]", "FAILED")
    tab.find("[name=source]").send_keys(str(port))
    tab.wait_for("#python", "Opened port.py")
    tab.driver.refresh()
    tab.find("#check").click()
    tab.wait_for("#verdict[data-ok=true]", "OK.")
    assert "exited with status" not in tab.find("#verdict").text  # No deck found the file there.

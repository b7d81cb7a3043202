"""One real Chromium, through `dash.testing`, against one server whose network can be spoiled."""

import logging
import os
import random
import shutil
import threading
import time

import pytest
from dash.testing.browser import Browser
from waitress.server import create_server

import app
import run
from benchmarks import chromium
from tests.support.lab import Lab


class Network:
    """Delays, reorders and fails the page's own requests, as a bad connection does."""

    def __init__(self, site):
        self.site = site
        self.spoil(0, 0)

    def spoil(self, delay, failures):
        self.delay, self.failures, self.random = delay, failures, random.Random(7)
        self.failed, self.requests = 0, []

    def __call__(self, environ, respond):
        if "/_lab/" in environ["PATH_INFO"]:
            self.requests.append(environ["PATH_INFO"])
            time.sleep(self.delay * self.random.random())
            if self.random.random() < self.failures:
                self.failed += 1
                respond("503 Service Unavailable", [("Content-Length", "0")])
                return []
        return self.site(environ, respond)


@pytest.fixture(scope="session")
def network():
    return Network(app.server)


@pytest.fixture(scope="session")
def site(network):
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = create_server(network, host="127.0.0.1", port=0, threads=6)
    threading.Thread(target=server.run, daemon=True).start()
    return f"http://127.0.0.1:{server.effective_port}"


@pytest.fixture(scope="session")
def downloads(tmp_path_factory):
    return tmp_path_factory.mktemp("downloads")


@pytest.fixture(scope="session")
def browser(downloads):
    # Left to itself, Selenium would look for a driver on the internet.
    os.environ["SE_CHROMEDRIVER"] = shutil.which("chromedriver") or pytest.fail(run.NO_BROWSER)
    settings = {"headless": True, "percy_run": False, "percy_finalize": False}
    with Browser(
        "chrome", options=[chromium.options()], download_path=str(downloads), **settings
    ) as made:
        made.driver.implicitly_wait(0)
        yield made


@pytest.fixture
def lab(browser, site, network):
    network.spoil(0, 0)
    page = Lab(browser, site)
    yield page
    page.release().mouse("mouseMoved", 1, 1)
    page.emulate().run("localStorage.clear()")
    errors = [entry["message"] for entry in browser.driver.get_log("browser")]
    assert not [
        error for error in errors if "Failed to load resource" not in error or " 404 " in error
    ]

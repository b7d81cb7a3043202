"""Firefox and WebKit, each behind the few verbs that a journey needs."""

import contextlib
import gc
import os
import shutil
import subprocess
import time
from pathlib import Path

import pytest
from selenium import webdriver

from benchmarks import rig

PATIENCE = 30
WINDOW = {"width": 1366, "height": 860}
QUIET_FIREFOX = {
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.region.network.url": "",
    "browser.safebrowsing.downloads.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.usage.uploadEnabled": False,
    "extensions.systemAddon.update.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "toolkit.telemetry.enabled": False,
    "toolkit.telemetry.unified": False,
}


def program(*names):
    """The first of these that is installed. Without one, the test is skipped."""
    found = next(filter(None, map(shutil.which, names)), None)
    return found or pytest.skip(f"{names[0]} is not installed")


class Visitor:
    """What Marionette and Selenium spell alike."""

    def __init__(self, driver):
        self.driver = driver

    def until(self, script, *arguments):
        """Wait for a script to return something true."""
        deadline = time.monotonic() + PATIENCE
        while not (found := self.run(script, *arguments)):
            assert time.monotonic() < deadline, f"never true: {script} {arguments}"
            time.sleep(0.05)
        return found

    def settle(self):
        self.until("return document.querySelector('#lab')?.dataset.status === 'settled'")

    def find(self, selector):
        script = "return !!document.querySelector(arguments[0])?.matches(':not([inert] *)')"
        self.until(script, selector)
        return self.driver.find_element("css selector", selector)

    def says(self, selector, words):
        script = "return document.querySelector(arguments[0])?.textContent.includes(arguments[1])"
        self.until(script, selector, words)


class Firefox(Visitor):
    def __init__(self, driver, downloads):
        super().__init__(driver)
        self.downloads = downloads

    def open(self, url):
        self.driver.navigate(url)
        self.settle()

    def run(self, script, *arguments):
        return self.driver.execute_script(script, arguments, sandbox=None)

    def hold(self, element, start, end):
        """Press and move, this many pixels to the right of an element's middle."""
        hand = self.driver.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        hand.pointer_move(start, 0, origin=element).pointer_down()
        hand.pointer_move(end, 0, origin=element).perform()

    def release(self):
        self.driver.actions.release()

    def download(self, selector, name):
        self.find(selector).click()
        path, deadline = self.downloads / name, time.monotonic() + PATIENCE
        while not (path.exists() and path.stat().st_size) or any(self.downloads.glob("*.part")):
            assert time.monotonic() < deadline, f"{name} was not saved"
            time.sleep(0.05)
        return path.read_text(encoding="utf-8")


class WebKit(Visitor):
    def open(self, url):
        self.driver.get(url)
        self.settle()

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def hold(self, element, start, end):
        """Press and move, this many pixels to the right of an element's middle."""
        hand = webdriver.ActionChains(self.driver, duration=0)
        hand.move_to_element_with_offset(element, start, 0).click_and_hold()
        hand.move_to_element_with_offset(element, end, 0).perform()

    def release(self):
        webdriver.ActionChains(self.driver).release().perform()

    def download(self, selector, name):
        """The file as the page hands it over: no driver can answer MiniBrowser's save dialog."""
        self.run(
            """const files = new Map(), address = URL.createObjectURL;
            URL.createObjectURL = (file) => [...files.set(address(file), file).keys()].pop();
            HTMLAnchorElement.prototype.click = async function () {
              window.saved = { [this.download]: await files.get(this.href).text() };
            };"""
        )
        self.find(selector).click()
        return self.until("return window.saved?.[arguments[0]]", name)


@contextlib.contextmanager
def firefox(folder):
    binary = program("firefox-esr", "firefox")
    marionette = pytest.importorskip("marionette_driver.marionette")
    saving = {"browser.download.folderList": 2, "browser.download.dir": str(folder)}
    driver = marionette.Marionette(
        bin=binary,
        port=rig.free_port(),
        headless=True,
        prefs=QUIET_FIREFOX | saving,
        workspace=str(folder),
        gecko_log=str(folder / "firefox.log"),
    )
    try:
        driver.start_session()
        driver.set_window_rect(**WINDOW)
        yield Firefox(driver, folder)
    finally:
        driver.cleanup()
        gc.collect()  # So that what it left open is not blamed on the next test.


@contextlib.contextmanager
def _screen():
    """A display that nobody sees. Xvfb picks a free number, and prints it once it is ready."""
    command = [
        program("Xvfb"),
        "-displayfd",
        "1",
        "-screen",
        "0",
        "1400x900x24",
        "-nolisten",
        "tcp",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


@contextlib.contextmanager
def webkit(folder):
    """MiniBrowser has no telemetry and no update check to turn off."""
    service = program("WebKitWebDriver")
    places = [
        *Path("/usr").glob("lib*/*/webkit2gtk-4.*"),
        *Path("/usr").glob("lib*/webkit2gtk-4.*"),
    ]
    options = webdriver.WebKitGTKOptions()
    options.binary_location = program("MiniBrowser", *(f"{place}/MiniBrowser" for place in places))
    options.add_argument("--automation")
    with _screen() as display:
        home = {f"XDG_{kind}_HOME": str(folder) for kind in ("CACHE", "CONFIG", "DATA")}
        plain = {"DISPLAY": display, "GDK_BACKEND": "x11", "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
        started = webdriver.WebKitGTKService(service, env=os.environ | home | plain)
        with webdriver.WebKitGTK(options, started) as driver:
            driver.set_window_size(**WINDOW)
            yield WebKit(driver)

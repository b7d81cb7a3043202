"""Find and set up Chromium, for the benchmarks and the browser tests."""

import os
import shutil

from selenium import webdriver

_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")


def options() -> webdriver.ChromeOptions:
    """Headless, and silent on the network. `CHROMIUM` may name the browser's path."""
    chosen = webdriver.ChromeOptions()
    found = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, _BROWSERS)), None)
    if found:
        chosen.binary_location = found
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking "
    flags += "disable-component-update disable-sync disable-dev-shm-usage"
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags += " no-sandbox"  # Chromium does not start as root without it.
    for flag in flags.split():
        chosen.add_argument(f"--{flag}")
    return chosen


def start() -> webdriver.Chrome:
    """A new browser with a laptop's window."""
    chosen = options()
    chosen.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    driver = webdriver.Chrome(chosen, webdriver.ChromeService(shutil.which("chromedriver")))
    resize(driver, 1366, 768)
    return driver


def resize(driver: webdriver.Chrome, width: int, height: int, *, touch: bool = False) -> None:
    """Give the page exactly this viewport, as a phone's if `touch`."""
    metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": touch}
    driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": touch})

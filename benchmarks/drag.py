"""Redraws a second in a steady drag of each slider: `python -m benchmarks.drag [case …]`."""

import statistics
import sys
import time

from selenium import webdriver
from selenium.webdriver.support.wait import WebDriverWait

from benchmarks import chromium, rig
from benchmarks.hand import Drag, Hand

ROUND_TRIP = 0.08
RUNS = 3

# Name: the slider, the link, and the fractions of the track between which the hand moves.
CASES = {
    "beta": ("beta", "", 0.1, 0.9),
    "gamma": ("gamma", "", 0.1, 0.9),
    "mu": ("mu", "", 0.1, 0.9),
    "rho": ("rho", "mu=0.002", 0.1, 0.9),
    "susceptible0": ("susceptible0", "", 0.9, 0.1),
    "recovered0": ("recovered0", "", 0.1, 0.9),
    "human-births": ("beta", "mu=3.6e-5&days=36500", 0.1, 0.9),
    "three-pins": ("beta", "pin=beta%3D0.2&pin=beta%3D0.4&pin=gamma%3D0.2", 0.1, 0.9),
}


def open_page(driver: webdriver.Chrome, port: int, query: str = "") -> None:
    """Open the page and wait until it is drawn and quiet."""
    driver.execute_cdp_cmd("Input.dispatchMouseEvent", {"type": "mouseMoved", "x": 1, "y": 1})
    driver.get(f"http://{rig.LOOPBACK}:{port}/?{query}")
    WebDriverWait(driver, 60).until(
        lambda _: driver.find_elements("css selector", "#final-size .js-line")
    )
    time.sleep(0.7)


def drag(driver: webdriver.Chrome, selector: str, start: float, end: float) -> Drag:
    """Drag along an element of the open page."""
    box = driver.find_element("css selector", selector).rect
    left, width = box["x"], box["width"]
    return Hand(driver).drag(left + start * width, left + end * width, box["y"] + box["height"] / 2)


def measure(driver: webdriver.Chrome, port: int, case: str, round_trip: float) -> Drag:
    """The median of several drags, each on a freshly opened page."""
    slider, query, start, end = CASES[case]
    runs = []
    for _ in range(RUNS):
        # A new port is a new site, for which the browser has nothing in its cache.
        with rig.delayed(port, round_trip) as site:
            open_page(driver, site, query)
            runs.append(drag(driver, f"[data-parameter={slider}]", start, end))
    return Drag(*map(statistics.median, zip(*runs, strict=True)))


def main() -> None:
    """Print a table."""
    print("| Drag | Redraws/s, no delay | Redraws/s at 80 ms | Frames/s at 80 ms | Kept |")
    print("|---|---|---|---|---|")
    with (
        rig.gunicorn() as (port, _),
    ):
        for case in sys.argv[1:] or CASES:
            with chromium.start() as driver:
                local, remote = (
                    measure(driver, port, case, 0),
                    measure(driver, port, case, ROUND_TRIP),
                )
            cells = (local.redraws, remote.redraws, remote.frames)
            kept = remote.redraws / local.redraws
            print(
                f"| {case} | {' | '.join(f'{cell:.0f}' for cell in cells)} | {kept:.0%} |",
                flush=True,
            )


if __name__ == "__main__":
    main()

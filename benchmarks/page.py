"""The page beside the stock one, in a browser: `python -m benchmarks.page`."""

import statistics

from benchmarks import chromium, rig
from benchmarks.drag import ROUND_TRIP, drag, open_page
from benchmarks.hand import Hand

# The application, its slider's track, and what takes the focus.
PAGES = {
    "Stock Dash": (
        "benchmarks.baseline:server",
        "#beta [data-orientation=horizontal]",
        "#beta [role=slider]",
    ),
    "SIR Lab": ("app:server", "[data-parameter=beta]", "[data-parameter=beta]"),
}
_BYTES = (
    "return performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0)"
)


def main() -> None:
    """Print a table."""
    print(
        "| Page | First visit | Second visit | Arrow key to redraw at 80 ms | Redraws/s at 80 ms |"
    )
    print("|---|---|---|---|---|")
    for name, (target, track, thumb) in PAGES.items():
        with (
            rig.gunicorn(target) as (port, _),
            rig.delayed(port, ROUND_TRIP) as site,
            chromium.start() as driver,
        ):
            visits = []
            for _ in range(2):
                driver.get("about:blank")
                open_page(driver, site)
                visits.append(f"{driver.execute_script(_BYTES) / 1000:,.0f} KB")
            driver.execute_script("document.querySelector(arguments[0]).focus()", thumb)
            wait = statistics.median(Hand(driver).tap_right())
            open_page(driver, site)
            redraws = drag(driver, track, 0.1, 0.9).redraws
            print(f"| {name} | {' | '.join(visits)} | {wait:.0f} ms | {redraws:.0f} |", flush=True)


if __name__ == "__main__":
    main()

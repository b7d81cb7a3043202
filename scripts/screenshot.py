"""Take the README's screenshot."""

from benchmarks import chromium, rig
from benchmarks.drag import open_page

if __name__ == "__main__":
    with rig.gunicorn() as (port, _), chromium.start() as driver:
        open_page(driver, port)
        driver.save_screenshot(rig.ROOT / "docs" / "screenshot.png")

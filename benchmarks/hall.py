"""A lecture hall on loopback: `python -m benchmarks.hall [dragging …] [options]`.

A real browser opens a link and drags β at 20 stops a second, and its requests are recorded. Then
300 students open that link within 10 s, while some of them at any moment repeat the drag, each with
a γ of their own so that no frame is shared. Every student keeps six connections open.
"""

import argparse
import asyncio
import random
import re
import statistics
import time
from typing import NamedTuple
from urllib.parse import urlsplit

from benchmarks import chromium, rig
from benchmarks.drag import open_page
from benchmarks.hand import Hand
from callbacks.web.serving import sockets
from sir_core import PARAMETERS

STUDENTS, ARRIVAL_SECONDS = 300, 10
STOPS_A_SECOND, DRAG_SECONDS = 20, 5
LINK = "gamma=0.11"
_REQUESTS = """return performance.getEntries().filter((entry) => "transferSize" in entry)
  .map(({ startTime, name }) => [startTime / 1000, name])
  .filter(([, name]) => name.startsWith("http"))"""


class Recording(NamedTuple):
    """The paths that open the page, and the times and paths of one drag."""

    opening: list[str]
    drag: list[tuple[float, str]]


def record(port: int, scenario: str = "") -> Recording:
    """Watch a browser."""
    with chromium.start() as driver:
        open_page(driver, port, f"{LINK}&{scenario}")
        opened = len(driver.execute_script(_REQUESTS))
        box = driver.find_element("css selector", "[data-parameter=beta]").rect
        length = STOPS_A_SECOND * DRAG_SECONDS / len(PARAMETERS["beta"].stops) * (box["width"] - 16)
        start = box["x"] + 0.28 * box["width"]
        Hand(driver).drag(start, start + length, box["y"] + box["height"] / 2, DRAG_SECONDS)
        time.sleep(0.5)
        seen = [
            (at, urlsplit(url)._replace(scheme="", netloc="").geturl())
            for at, url in driver.execute_script(_REQUESTS)
        ]
    return Recording(
        [path for _, path in seen[:opened]],
        [(at - seen[opened][0], path) for at, path in seen[opened:]],
    )


class Hall:
    """The students, and what they experience."""

    def __init__(self, port: int, recording: Recording) -> None:
        self.port, self.recording = port, recording
        self.frame_waits: list[float] = []
        self.opening_waits: list[float] = []
        self.errors: list[str] = []
        self.kept: list[asyncio.StreamWriter] = []
        self.random = random.Random(1)

    async def fetch(self, requests: list[tuple[float, str]], keep: bool = False) -> None:
        """Make requests on one connection, each at its time. A wait counts from that time."""
        writer, began = None, time.perf_counter()
        try:
            for at, path in requests:
                if at:
                    await asyncio.sleep(began + at - time.perf_counter())
                due = began + at if at else time.perf_counter()
                async with asyncio.timeout(20):
                    if writer is None or writer.is_closing():
                        reader, writer = await asyncio.open_connection(rig.LOOPBACK, self.port)
                    lines = f"GET {path} HTTP/1.1\r\nHost: hall\r\nAccept-Encoding: gzip\r\n\r\n"
                    writer.write(lines.encode())
                    head = (await reader.readuntil(b"\r\n\r\n")).decode().lower()
                    await reader.readexactly(int(re.findall(r"content-length: (\d+)", head)[0]))
                if "connection: close" in head:
                    writer.close()
                if head.split()[1] != "200":
                    self.errors.append(head.split()[1])
                if re.search("/_lab/(frame|sketches)", path):
                    self.frame_waits.append(time.perf_counter() - due)
        except (OSError, EOFError) as error:
            self.errors.append(repr(error))
        finally:
            if writer and keep:
                self.kept.append(writer)
            elif writer:
                writer.close()

    async def arrive(self, delay: float) -> None:
        """Open the link with an empty cache: the page, then its files on six kept connections."""
        await asyncio.sleep(delay)
        began, (page, *files) = (
            time.perf_counter(),
            [(0.0, path) for path in self.recording.opening],
        )
        await self.fetch([page])
        await asyncio.gather(*(self.fetch(files[lane::6], keep=True) for lane in range(6)))
        self.opening_waits.append(time.perf_counter() - began)

    async def keep_dragging(self, until: float) -> None:
        """One student after another, on two connections, as the page has two requests in flight."""
        await asyncio.sleep(self.random.uniform(0, 1))
        while time.perf_counter() < until:
            own = f"gamma={self.random.uniform(0.08, 0.2):.9f}"
            requests = [(at, path.replace(LINK, own)) for at, path in self.recording.drag]
            await asyncio.gather(*(self.fetch(requests[lane::2]) for lane in range(2)))

    async def run(self, dragging: int, seconds: float) -> None:
        """The whole lecture."""
        sockets.make_room()
        until = time.perf_counter() + seconds
        arrivals = [self.arrive(self.random.uniform(0, ARRIVAL_SECONDS)) for _ in range(STUDENTS)]
        await asyncio.gather(*arrivals, *(self.keep_dragging(until) for _ in range(dragging)))
        await self.fetch([(0.0, "/health")])
        for writer in self.kept:
            writer.close()


def main() -> None:
    """Print a row for each number of students dragging."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dragging", nargs="*", type=int, default=[30])
    parser.add_argument("--seconds", type=int, default=60)
    parser.add_argument("--command", action="store_true", help="measure sir-lab, not gunicorn")
    parser.add_argument("--scenario", default="", help="more of the link, such as mu=0.002")
    options = parser.parse_args()
    if max(options.dragging) > STUDENTS or options.seconds > 120:
        parser.error(f"at most {STUDENTS} students can drag, for at most 120 seconds")
    with rig.sir_lab() if options.command else rig.gunicorn() as (port, _):
        recording = record(port, options.scenario)
        print(
            "| Dragging | Seconds | Errors | Frames, median | Frames, 95th percentile | "
            "Opening, 95th percentile |"
        )
        print("|---|---|---|---|---|---|")
        for dragging in options.dragging:
            hall = Hall(port, recording)
            asyncio.run(hall.run(dragging, options.seconds))
            frames, opening = (
                statistics.quantiles(waits, n=20)
                for waits in (hall.frame_waits, hall.opening_waits)
            )
            waits = " | ".join(
                f"{1000 * wait:,.0f} ms" for wait in (frames[9], frames[18], opening[18])
            )
            print(f"| {dragging} | {options.seconds} | {len(hall.errors)} | {waits} |", flush=True)


if __name__ == "__main__":
    main()

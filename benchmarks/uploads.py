"""Many uploads at once to gunicorn on Linux: its peak memory, and how /health fares meanwhile.

python -m benchmarks.uploads [FILE ...]
"""

import contextlib
import datetime as dt
import http.client
import os
import random
import socket
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil


def table(days: int, areas: int) -> bytes:
    """A CSV file with a row for each day and area."""
    first = dt.date(2020, 1, 1)
    rows = (
        f"{first + dt.timedelta(day)},A{area},{(7 * day + 13 * area) % 97}\n"
        for day in range(days)
        for area in range(areas)
    )
    return ("date,area,cases\n" + "".join(rows)).encode()


def ask(port: int, path: str, body: bytes | None = None) -> int:
    """The status of one request, or 0 if the connection broke."""
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as server:
        try:
            server.request("POST" if body else "GET", path, body)
            return server.getresponse().status
        except OSError:
            return 0


def upload(port: int, body: bytes) -> list[int]:
    """Send a file as the page does, for three minutes at most. Returns each status."""
    statuses, deadline = [ask(port, "/_lab/counts", body)], time.monotonic() + 180
    while statuses[-1] in (0, 429) and time.monotonic() < deadline:
        time.sleep(1 + random.random())
        if ask(port, "/_lab/counts/ready") != 429:
            statuses.append(ask(port, "/_lab/counts", body))
    return statuses


def memory(server: psutil.Process) -> int:
    """The resident MiB of all of a server's processes, with shared pages counted in each."""
    total = 0
    for process in (server, *server.children(recursive=True)):
        with contextlib.suppress(psutil.Error):
            total += process.memory_info().rss
    return total >> 20


def measure(server: psutil.Process, port: int, body: bytes, senders: int) -> None:
    """Print one line for `senders` copies of a file, sent at the same moment."""
    started, peak, slowest = time.monotonic(), 0, 0.0
    with ThreadPoolExecutor(senders) as pool:
        sent = [pool.submit(upload, port, body) for _ in range(senders)]
        while not all(one.done() for one in sent):
            asked = time.monotonic()
            ask(port, "/health")
            slowest, peak = max(slowest, time.monotonic() - asked), max(peak, memory(server))
            time.sleep(0.05)
    statuses = Counter(status for one in sent for status in one.result())
    print(
        f"{senders} of {len(body):,} bytes: {time.monotonic() - started:.1f} s, {dict(statuses)}, "
        f"peak {peak} MiB, then {memory(server)} MiB, slowest /health {slowest:.2f} s",
        flush=True,
    )


def main() -> None:
    """Measure three sizes of CSV, or two copies of each file that is named."""
    loads = [(Path(name).read_bytes(), 2) for name in sys.argv[1:]] or [
        (table(400, 1), 1),
        (table(400, 1), 30),
        (table(500, 100), 30),
        (table(1000, 990), 6),
    ]
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    settings = {"HOST": "127.0.0.1", "PORT": str(port), "WEB_CONCURRENCY": "2"}
    command = [sys.executable, "-m", "gunicorn", "app:server"]
    with subprocess.Popen(command, env=os.environ | settings) as server:
        try:
            while ask(port, "/health") != 200 and server.poll() is None:
                time.sleep(0.2)
            for body, senders in loads:
                measure(psutil.Process(server.pid), port, body, senders)
        finally:
            server.terminate()


if __name__ == "__main__":
    main()

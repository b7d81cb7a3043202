"""What one worker can do, over HTTP: `python -m benchmarks.server [memory]`."""

import gzip
import http.client
import itertools
import json
import sys
from collections.abc import Callable
from urllib.parse import urlencode

import psutil

from benchmarks import rig
from benchmarks.hand import PLOTS

BLOCK = 16
_distinct = (0.1 + 0.8 * (n * 0.6180339887 % 1) for n in itertools.count())


class Worker:
    """One gunicorn worker, and a connection to it."""

    def __init__(self, port: int, leader: int) -> None:
        self.connection = http.client.HTTPConnection(rig.LOOPBACK, port)
        (self.process,) = psutil.Process(leader).children()

    def ask(self, path: str, body: object = None) -> bytes:
        """Make one request, as a browser would."""
        headers = {"Accept-Encoding": "gzip", "Content-Type": "application/json"}
        self.connection.request("POST" if body else "GET", path, body and json.dumps(body), headers)
        response = self.connection.getresponse()
        if response.status != 200:
            raise RuntimeError(response.read())
        return response.read()

    def sketches(self, query: str, count: int = BLOCK) -> int:
        """A block of frames for a drag of β, none of which has been asked for before."""
        stops = urlencode({"stop": [f"beta={next(_distinct)}" for _ in range(count)]}, doseq=True)
        answer = gzip.decompress(self.ask(f"/_lab/sketches?{query}&{stops}"))
        return len(json.loads(answer)["frames"])  # A costly answer stops short.

    def exact(self, query: str) -> int:
        """One frame at rest."""
        self.ask(f"/_lab/frame?{query}&beta={next(_distinct)}")
        return 1

    def stock(self) -> int:
        """One call of the stock page's callback."""
        body = {
            "output": ".." + "...".join(f"{name}.figure" for name in PLOTS) + "..",
            "outputs": [{"id": name, "property": "figure"} for name in PLOTS],
            "inputs": [{"id": "beta", "property": "value", "value": next(_distinct)}],
            "changedPropIds": ["beta.value"],
        }
        self.ask("/_dash-update-component", body)
        return 1

    def rate(self, fetch: Callable[[], int], seconds: float = 1.0) -> float:
        """Frames for each second of the worker's CPU time."""
        self.connection.close()  # The other page's turn can outlast a kept connection.
        fetch()
        start, frames = self.cpu(), 0
        while self.cpu() - start < seconds:
            frames += fetch()
        return frames / (self.cpu() - start)

    def cpu(self) -> float:
        """Seconds of CPU that the worker has used."""
        return float(sum(self.process.cpu_times()[:2]))


def _periods(count: int) -> str:
    return urlencode(
        {"distancing": [f"{5 * n + 5}:{5 * n + 8}:0.5" for n in range(count)]}, doseq=True
    )


def throughput(ours: Worker, stock: Worker) -> None:
    """Print frames a second. The two pages take turns, so that they meet the same machine."""
    turns = [
        (stock.rate(stock.stock), ours.rate(lambda: ours.sketches("days=120"))) for _ in range(5)
    ]
    theirs, mine = (sum(rates) / len(rates) for rates in zip(*turns, strict=True))
    print("| Distinct frames | A second, on one core | Times the stock page |\n|---|---|---|")
    rows = {
        "Stock Dash": theirs,
        "In a drag": mine,
        "At rest, one a request": ours.rate(lambda: ours.exact("days=120")),
    }
    for name, query in (
        ("In a drag, ten times the span", "days=1200"),
        ("In a drag, 20 distancing periods", f"days=120&{_periods(20)}"),
    ):
        rows[name] = ours.rate(lambda query=query: ours.sketches(query))
    for name, rate in rows.items():
        print(f"| {name} | {rate:,.0f} | {rate / theirs:.1f} |")


def costliest(ours: Worker) -> None:
    """Print the CPU time of the hardest requests known. The last ones are refused."""
    hard = "beta=2&omega=0.02&seasonality=0.2&latent_days=0.2&days=73000"
    pins = urlencode({"pin": [f"{hard}&population={n}e6" for n in (2, 3, 4)]}, doseq=True)
    for path in (
        f"/api/v1/solve?{hard}",
        f"/_lab/frame?{hard}&maths=on&capacity=1e-4",
        "/_lab/values.csv?mu=0.002&days=70000&every=7",
        f"/_lab/frame?{hard}&{pins}",
        "/api/v1/solve?latent_days=1e-5&seasonality=1&omega=1&days=73000",
    ):
        start, outcome = ours.cpu(), "answered"
        try:
            ours.ask(path)
        except RuntimeError:
            outcome = "refused"
        print(f"{ours.cpu() - start:.2f} s, {outcome}: {path[:70]}")


def memory(ours: Worker) -> None:
    """Print the worker's resident memory as it makes 100,000 frames, one in 17 of them exact."""
    frames = 0
    for goal in range(20_000, 100_001, 20_000):
        while frames < goal:
            frames += ours.sketches("days=120") + ours.exact("days=120")
        print(f"{goal:,} frames: {ours.process.memory_info().rss / 1e6:.0f} MB", flush=True)


if __name__ == "__main__":
    with rig.gunicorn(workers=1) as lab:
        if sys.argv[1:] == ["memory"]:
            memory(Worker(*lab))
        else:
            with rig.gunicorn("benchmarks.baseline:server", workers=1) as baseline:
                throughput(Worker(*lab), Worker(*baseline))
            costliest(Worker(*lab))

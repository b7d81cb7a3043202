"""This code beside an earlier commit's, in one run: `python -m benchmarks.releases COMMIT`.

Each serves frames from one gunicorn worker. They take turns, so that they meet the same machine.
"""

import contextlib
import io
import statistics
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import rig
from benchmarks.server import Worker

TURNS = 5
DRAGS = {
    "Plain": "days=120",
    "One distancing period": "days=120&distancing=20:50:0.5",
    "Latency": "days=200&latent_days=4",
    "Groups": "view=groups&days=120",
    "Human μ for 100 years": "mu=0.000036&days=36500",
}
_SOLVE = """
import sir_core, time
sir_core.solve(sir_core.Scenario(mu=0.000036, days=36500))
began = time.process_time()
for n in range(60):
    sir_core.solve(sir_core.Scenario(beta=0.1 + n / 75, mu=0.000036, days=36500))
print(60 / (time.process_time() - began))
"""


@contextlib.contextmanager
def checkout(commit: str) -> Iterator[Path]:
    """A folder with that commit's files."""
    packed = subprocess.check_output(["git", "archive", commit], cwd=rig.ROOT)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(packed)) as files:
        files.extractall(folder, filter="data")
        yield Path(folder)


def _row(name: str, turns: list[list[float]]) -> None:
    before, now = map(statistics.median, zip(*turns, strict=True))
    ratio = statistics.median(new / old for old, new in turns)
    print(f"| {name} | {before:,.0f} | {now:,.0f} | {ratio:.1f} |", flush=True)


def main(commit: str) -> None:
    """Print frames, and checked solutions, for each second of CPU time."""
    print(f"| A second, on one core | {commit} | Now | Times |\n|---|---|---|---|")
    with (
        checkout(commit) as folder,
        rig.gunicorn(workers=1, cwd=folder) as old,
        rig.gunicorn(workers=1) as new,
    ):
        workers = (Worker(*old), Worker(*new))
        for name, drag in DRAGS.items():
            turns = [
                [one.rate(lambda one=one, drag=drag: one.sketches(drag), 0.5) for one in workers]
                for _ in range(TURNS)
            ]
            _row(name, turns)
        command = [sys.executable, "-c", _SOLVE]
        turns = [
            [float(subprocess.check_output(command, cwd=root)) for root in (folder, rig.ROOT)]
            for _ in range(3)
        ]
        _row("`solve` of that century", turns)


if __name__ == "__main__":
    main(*sys.argv[1:])

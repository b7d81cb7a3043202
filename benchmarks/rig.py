"""Servers and a delaying proxy, all on loopback."""

import asyncio
import contextlib
import os
import socket
import subprocess
import sys
import threading
import time
import urllib.request
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LOOPBACK = "127.0.0.1"


def free_port() -> int:
    """A port on which nothing listens just now."""
    with socket.create_server((LOOPBACK, 0)) as probe:
        return int(probe.getsockname()[1])


def wait_for(url: str, process: subprocess.Popen[bytes]) -> None:
    """Return once `url` answers."""
    deadline = time.monotonic() + 60
    while process.poll() is None and time.monotonic() < deadline:
        with contextlib.suppress(OSError), urllib.request.urlopen(url, timeout=2):
            return
        time.sleep(0.1)
    raise RuntimeError(f"{process.args!r} did not come up at {url}")


@contextlib.contextmanager
def running(
    command: list[str], url: str, cwd: Path = ROOT, **environment: str
) -> Iterator[subprocess.Popen[bytes]]:
    """Run a server from the moment that `url` answers to the end of the block."""
    with subprocess.Popen(command, cwd=cwd, env=os.environ | environment) as process:
        try:
            wait_for(url, process)
            yield process
        finally:
            process.terminate()


@contextlib.contextmanager
def gunicorn(
    target: str = "app:server", workers: int = 2, cwd: Path = ROOT
) -> Iterator[tuple[int, int]]:
    """Serve an application, and give its port and the id of its first process."""
    port = free_port()
    command = [sys.executable, "-m", "gunicorn", target, "--bind", f"{LOOPBACK}:{port}"]
    command += ["--workers", str(workers), "--log-level", "warning"]
    with running(command, f"http://{LOOPBACK}:{port}/", cwd) as process:
        yield port, process.pid


@contextlib.contextmanager
def sir_lab() -> Iterator[tuple[int, int]]:
    """Run the command with its defaults, and give its port and the id of its first process."""
    port = free_port()
    command = [sys.executable, "app.py", "--no-browser", "--host", LOOPBACK, "--port", str(port)]
    with running(command, f"http://{LOOPBACK}:{port}/") as process:
        yield port, process.pid


@contextlib.contextmanager
def delayed(port: int, round_trip: float) -> Iterator[int]:
    """A port that leads to `port`, with half of `round_trip` seconds added each way."""

    async def relay(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with contextlib.suppress(OSError):
            while data := await reader.read(1 << 20):
                loop.call_later(round_trip / 2, deliver, writer, data)
        await asyncio.sleep(round_trip / 2 + 0.01)
        writer.close()

    def deliver(writer: asyncio.StreamWriter, data: bytes) -> None:
        if not writer.is_closing():
            writer.write(data)

    async def connect(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with contextlib.suppress(OSError, asyncio.CancelledError), contextlib.ExitStack() as stack:
            stack.callback(writer.close)
            far_reader, far_writer = await asyncio.open_connection(LOOPBACK, port)
            stack.callback(far_writer.close)
            await asyncio.gather(relay(reader, far_writer), relay(far_reader, writer))

    async def serve() -> None:
        server = await asyncio.start_server(connect, sock=listener)
        await finished.wait()
        server.close()

    listener, finished = socket.create_server((LOOPBACK, 0)), asyncio.Event()
    with asyncio.Runner() as runner:
        loop = runner.get_loop()
        thread = threading.Thread(target=loop.run_until_complete, args=(serve(),))
        thread.start()
        try:
            yield listener.getsockname()[1]
        finally:
            loop.call_soon_threadsafe(finished.set)
            thread.join()

"""The real servers on loopback: a full room, long links, a port in use, and stopping."""

import contextlib
import http.client
import os
import signal
import socket
import sys
import urllib.request

import psutil
import pytest

from benchmarks import rig
from callbacks import command
from callbacks.link import MAX_QUERY_LENGTH
from callbacks.web.serving import sockets
from tests.support.cluster import replica

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="these use a shell and signals")

ROOM = 300 * 6
COMMANDS = {
    "256 files at first": "ulimit -Sn 256; exec $0 app.py --workers 2 --no-browser --port $PORT",
    "like Windows": "exec $0 -m tests.support.like_windows --no-browser --port $PORT",
    "gunicorn": "ulimit -Sn 256; exec $0 -m gunicorn app:server --log-level warning",
}


@contextlib.contextmanager
def serving(script):
    port = rig.free_port()
    url = f"http://{rig.LOOPBACK}:{port}/health"
    shell = ["sh", "-c", script, sys.executable]
    with rig.running(shell, url, HOST=rig.LOOPBACK, PORT=str(port)) as process:
        yield port, process


@pytest.fixture(scope="module", params=COMMANDS)
def port(request):
    with serving(COMMANDS[request.param]) as (number, _):
        yield number


@pytest.fixture
def connect():
    sockets.make_room()
    with contextlib.ExitStack() as stack:

        def opened(port):
            connection = http.client.HTTPConnection(rig.LOOPBACK, port, timeout=60)
            stack.callback(connection.close)
            connection.connect()
            return connection

        yield opened


def status(connection, path):
    connection.request("GET", path)
    response = connection.getresponse()
    response.read()
    return response.status


def test_300_visitors_keep_six_connections_each(port, connect):
    room = [connect(port) for _ in range(ROOM)]
    first = [connection.sock for connection in room]
    assert status(connect(port), "/health") == 200  # While none has said a word.
    for connection in room:
        connection.request("GET", "/_lab/frame")
    for connection in room:
        assert connection.getresponse().read().startswith(b"{")
    assert {status(connection, "/health") for connection in room[::10]} == {200}
    assert [connection.sock for connection in room] == first


def test_slow_phones_hold_up_nobody(port, connect, client):
    plotly = client.get("/").text.split('defer src="')[1].split('"')[0]
    for _ in range(10):
        connect(port).send(b"GET / HTTP/1.1\r\nHo")
        connect(port).send(b"POST /_lab/counts HTTP/1.1\r\nContent-Length: 99\r\n\r\nday")
        connect(port).send(f"GET {plotly} HTTP/1.1\r\n\r\n".encode() * 8)
    assert status(connect(port), "/_lab/frame?beta=0.4") == 200
    assert status(connect(port), plotly) == 200


def test_the_longest_link_is_taken_and_there_is_a_limit(port, connect):
    assert status(connect(port), "/?" + "x" * MAX_QUERY_LENGTH) == 200
    assert status(connect(port), "/?" + "x" * 65_536) == 400  # The app's own, which names the rule.
    assert status(connect(port), "/?" + "x" * 90_000) == 431


@pytest.mark.parametrize("host", [rig.LOOPBACK, "localhost"])
def test_a_port_in_use_is_named(port, host):
    options = command.parse(["--host", host, "--port", str(port), "--no-browser"])
    with pytest.raises(SystemExit, match=f"^Cannot listen on {host}:{port}: .*Try another --port"):
        command.serve(None, options)


def test_where_a_port_can_be_had_exclusively_it_is(monkeypatch):
    # Linux has no such option, so a harmless one stands in for it.
    monkeypatch.setattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_KEEPALIVE, raising=False)
    (listener,) = sockets.listen(rig.LOOPBACK, rig.free_port())
    with listener:
        assert listener.getsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE)
        assert not listener.getsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR)


def test_with_few_files_idle_connections_make_way(connect):
    script = "ulimit -n 256; exec $0 app.py --workers 1 --no-browser --port $PORT"
    with serving(script) as (port, process):
        for _ in range(300):
            connect(port)
        assert {status(connect(port), "/_lab/frame") for _ in range(ROOM - 300)} == {200}
    assert process.returncode == 0


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_signal_stops_every_worker(name, connect):
    # A test run in the background may have been told to ignore a closed terminal.
    before = signal.signal(signal.SIGHUP, signal.SIG_DFL)
    with serving(COMMANDS["256 files at first"]) as (port, process):
        signal.signal(signal.SIGHUP, before)
        assert status(connect(port), "/health") == 200
        workers = psutil.Process(process.pid).children()
        os.kill(process.pid, getattr(signal, name))
        assert process.wait(60) == 0
    assert workers
    assert not any(worker.is_running() for worker in workers)


def test_a_request_under_way_is_finished_before_stopping(connect):
    with serving(COMMANDS["like Windows"]) as (port, process):
        slow, idle = connect(port), connect(port)
        slow.send(b"GET /health HTTP/1.1\r\n")
        assert status(idle, "/health") == 200
        process.terminate()
        assert idle.sock.recv(1) == b""
        slow.send(b"\r\n")
        assert slow.sock.recv(12) == b"HTTP/1.1 200"
        assert process.wait(60) == 0


def test_gunicorn_listens_on_ipv6():
    try:
        with socket.create_server(("::1", 0), family=socket.AF_INET6) as probe:
            port = probe.getsockname()[1]
    except OSError:
        pytest.skip("this machine has no IPv6 loopback")
    url, gunicorn = f"http://[::1]:{port}/health", [sys.executable, "-m", "gunicorn", "app:server"]
    with (
        rig.running(gunicorn, url, HOST="::1", PORT=str(port)),
        urllib.request.urlopen(url) as response,
    ):
        assert response.status == 200


def test_gunicorn_logs_no_address_or_query_and_stops_cleanly(capfd):
    port = rig.free_port()
    with replica(port, SIR_LAB_ACCESS_LOG="on") as server:
        for line, code in ((b"GET /?pin=name%3DSecret HTTP/1.0", b"200"), (b"a ?Secret", b"400")):
            with socket.create_connection((rig.LOOPBACK, port)) as connection:
                connection.sendall(line + b"\r\n\r\n")
                with connection.makefile("rb") as answer:
                    assert answer.read().split()[1] == code
    logged = "".join(capfd.readouterr()).replace(f"127.0.0.1:{port}", "")
    assert (server.returncode, "GET / 200" in logged) == (0, True)
    assert "127.0.0.1" not in logged
    assert "Secret" not in logged

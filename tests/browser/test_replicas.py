"""The shipped nginx configuration, for real, in front of two replicas on loopback."""

import asyncio
import contextlib
import http.client
import shutil
import socket
import sys
import tempfile
import types
from pathlib import Path

import psutil
import pytest

from benchmarks import hall, rig
from tests.support.lab import Lab

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
pytestmark = pytest.mark.skipif(
    not NGINX, reason="nginx is not installed: apt-get install nginx-light"
)


def replica(port):
    command = [sys.executable, "-m", "gunicorn", "app:server"]
    settings = {
        "HOST": rig.LOOPBACK,
        "PORT": str(port),
        "WEB_CONCURRENCY": "1",
        "SIR_LAB_PREFIX": "/sir/",
    }
    return rig.running(command, f"http://{rig.LOOPBACK}:{port}/health", **settings)


@pytest.fixture(scope="module")
def cluster():
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        folder.chmod(0o755)
        text, replicas = (rig.ROOT / "deploy" / "nginx.conf").read_text(), []
        for name in ("app1", "app2"):
            port = rig.free_port()
            replicas.append(stack.enter_context(replica(port)))
            text = text.replace(f"{name}:8050", f"{rig.LOOPBACK}:{port}")
        port = rig.free_port()
        text = text.replace("/tmp/", f"{folder}/").replace("/dev/stdout", f"{folder}/access.log")
        (folder / "nginx.conf").write_text(
            text.replace("listen 8080", f"listen {rig.LOOPBACK}:{port}")
        )
        command = [NGINX, "-e", "stderr", "-c", str(folder / "nginx.conf"), "-g", "daemon off;"]
        stack.enter_context(rig.running(command, f"http://{rig.LOOPBACK}:{port}/health"))
        yield types.SimpleNamespace(port=port, replicas=replicas, log=folder / "access.log")


def test_a_class_behind_one_address_is_not_limited(cluster):
    students = hall.Hall(cluster.port, hall.record(cluster.port))
    asyncio.run(students.run(dragging=30, seconds=5))
    assert (students.errors, len(students.opening_waits)) == ([], 300)
    log = cluster.log.read_text()
    assert log.count(" HIT") > 300
    assert "127.0.0.1" not in log
    assert "gamma" not in log


def test_a_student_sees_no_error_when_a_replica_dies_in_mid_drag(cluster, lab):
    page = Lab(lab.browser, f"http://{rig.LOOPBACK}:{cluster.port}/sir").open("gamma=0.2")
    page.run("""window.trouble = [];
        new MutationObserver(() => document.querySelector(".notice") && trouble.push("notice"))
          .observe(document.body, { subtree: true, childList: true })""")
    slider = page.slider("beta")
    page.drag(slider, 0.2, 0.3, 0.4, release=False)
    leader = psutil.Process(cluster.replicas[0].pid)
    for process in (leader, *leader.children()):
        process.kill()
    for fraction in (0.5, 0.6, 0.7, 0.8, 0.9):
        page.mouse(
            "mouseMoved",
            slider.rect["x"] + fraction * slider.rect["width"],
            slider.rect["y"] + 12,
            held=True,
        )
    page.release().settle().click("[data-view=lessons]").says("#lesson", "Will it spread?")
    assert page.slot("reproduction-value") == f"ℛ₀ = {float(page.link['beta']) / 0.2:.3g}"
    statuses = page.run(
        "return performance.getEntriesByType('resource').map((entry) => entry.responseStatus)"
    )
    assert (page.run("return trouble"), max(statuses) < 400) == ([], True)


def test_a_flood_from_one_address_is_limited(cluster):
    # A file is not counted, so this asks for a small answer that the cache holds.
    connection = http.client.HTTPConnection(rig.LOOPBACK, cluster.port)
    connection.request("GET", "/sir/")
    release = connection.getresponse().read().split(b"/assets/")[1][:12].decode()
    for _ in range(30_000):
        connection.request("GET", f"/sir/_lab/value?v={release}&name=beta&text=1")
        response = connection.getresponse()
        response.read()
        if response.status != 200:
            break
    connection.close()
    assert response.status == 429


def test_gunicorn_logs_no_address_or_query_and_stops_cleanly(capfd, monkeypatch):
    monkeypatch.setenv("SIR_LAB_ACCESS_LOG", "on")
    port = rig.free_port()
    with replica(port) as server:
        for line in (b"GET /?pin=name%3DSecret HTTP/1.0", b"nonsense"):
            with socket.create_connection((rig.LOOPBACK, port)) as connection:
                connection.sendall(line + b"\r\n\r\n")
                while connection.recv(1 << 16):
                    pass
    logged = "".join(capfd.readouterr()).replace(f"127.0.0.1:{port}", "")
    assert (server.returncode, "GET / 200" in logged, "Invalid request" in logged) == (
        0,
        True,
        True,
    )
    assert "127.0.0.1" not in logged
    assert "Secret" not in logged

"""The shipped nginx configuration, for real, in front of two replicas on loopback."""

import asyncio
import contextlib
import http.client
import socketserver
import threading

import psutil
import pytest

from benchmarks import hall, rig
from callbacks.link import MAX_QUERY_LENGTH
from tests.support.cluster import needs_nginx, nginx, replica
from tests.support.lab import Lab

pytestmark = needs_nginx


@pytest.fixture(scope="module")
def cluster():
    with (
        replica(app1 := rig.free_port()) as one,
        replica(app2 := rig.free_port()) as other,
        nginx(app1, app2) as proxy,
    ):
        proxy.replicas = [one, other]
        yield proxy


def ask(proxy, path, method="GET", body=None, headers=None):
    with contextlib.closing(http.client.HTTPConnection(rig.LOOPBACK, proxy.port)) as connection:
        connection.request(method, path, body, headers or {})
        response = connection.getresponse()
        response.text = response.read().decode(errors="replace")
    return response


def test_the_longest_link_passes_and_there_is_a_limit(cluster):
    release = ask(cluster, "/sir/").text.split("/assets/")[1][:12]
    query = f"v={release}&x=".ljust(MAX_QUERY_LENGTH, "x")
    paths = ["/sir/", "/sir/_lab/state", "/sir/_lab/state"]
    answers = [ask(cluster, f"{path}?{query}") for path in paths]
    assert [answer.status for answer in answers] == [200, 200, 200]
    assert answers[-1].headers["X-Cache"] == "HIT"
    assert ask(cluster, f"/sir?{query}").headers["Location"] == f"/sir/?{query}"
    assert "query must be at most" in ask(cluster, "/sir/?" + "x" * 65_536).text
    assert ask(cluster, "/sir/?" + "x" * 70_000).status == 414


@pytest.mark.parametrize(
    ("accepted", "sent"),
    [
        ("gzip, deflate, br", "gzip"),
        ("br;q=0, GZIP;q=0.5", "gzip"),
        ("gzip;q=0.001", "gzip"),
        ("gzip;q=0", None),
        ("br, gzip ; Q=0.000, deflate", None),
        ("identity", None),
    ],
)
def test_gzip_goes_only_to_those_who_accept_it(cluster, accepted, sent):
    answer = ask(cluster, "/sir/", headers={"Accept-Encoding": accepted})
    assert answer.headers["Content-Encoding"] == sent


def test_an_upload_that_ends_one_replica_is_not_sent_to_the_other():
    posts = []

    class Fragile(socketserver.BaseRequestHandler):
        def handle(self):
            if self.request.recv(4096).startswith(b"POST"):
                posts.append(self.server)
            else:
                self.request.sendall(b"HTTP/1.0 200 OK\r\n\r\n")

    with contextlib.ExitStack() as stack:
        ports = []
        for _ in range(2):
            server = stack.enter_context(socketserver.TCPServer((rig.LOOPBACK, 0), Fragile))
            threading.Thread(target=server.serve_forever, args=(0.02,)).start()
            stack.callback(server.shutdown)
            ports.append(server.server_address[1])
        proxy = stack.enter_context(nginx(*ports))
        assert (ask(proxy, "/sir/_lab/counts", "POST", "day,cases").status, len(posts)) == (502, 1)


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

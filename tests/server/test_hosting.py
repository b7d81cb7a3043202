"""Headers, the path prefix and settings."""

import gzip
import json
import re
import subprocess
import sys

import pytest

import app
from sir_core import InputError
from tests.support.outside import ROOT


@pytest.fixture(scope="module")
def twin():
    return app.create_app().server.test_client()


def release_of(client):
    return re.search(r"/assets/(\w+)/", client.get("/").text)[1]


@pytest.mark.parametrize("path", ["/", "/health", "/api/v1/solve?beta=x", "/nowhere"])
def test_every_answer_has_the_security_headers(client, path):
    headers = client.get(path).headers
    assert "default-src 'self'" in headers["Content-Security-Policy"]
    assert not re.search(r"unsafe-eval|http|\*", headers["Content-Security-Policy"])
    assert (headers["X-Content-Type-Options"], headers["Referrer-Policy"]) == (
        "nosniff",
        "no-referrer",
    )
    assert "Set-Cookie" not in headers


def test_only_what_names_this_release_may_be_kept(client):
    release = release_of(client)
    expected = {
        f"/_lab/frame?v={release}": "immutable",
        f"/assets/{release}/js/main.js": "immutable",
        f"/_release/{release}/_dash-layout": "immutable",
        "/_release/old/_dash-layout": "no-store",
        "/assets/old/lab.min.js": "no-store",
        "/_lab/frame?v=old": "no-store",
        f"/_lab/frame?v={release}&beta=x": "no-store",
        "/_lab/frame": "no-cache",
        "/api/v1/solve": "no-cache",
        "/": "no-cache",
    }
    assert {
        path: client.get(path).headers["Cache-Control"].split()[-1] for path in expected
    } == expected


@pytest.mark.parametrize("encoding", ["gzip", "identity"])
@pytest.mark.parametrize("path", ["/", "/?beta=1", "/_dash-layout", "/api/v1/solve"])
def test_an_etag_matches_on_another_replica(client, twin, path, encoding):
    headers = {"Accept-Encoding": encoding}
    headers["If-None-Match"] = client.get(path, headers=headers).headers["ETag"]
    assert [site.get(path, headers=headers).status_code for site in (client, twin)] == [304, 304]


def test_answers_are_compressed_where_isal_has_no_wheel():
    script = """import gzip, sys; sys.modules["isal"] = None; import app
answer = app.server.test_client().get("/_lab/frame", headers={"Accept-Encoding": "gzip"})
print(gzip.decompress(answer.data).decode())"""
    assert "frames" in json.loads(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT))


def test_answers_are_compressed_for_those_who_can_read_that(client):
    for _ in range(2):
        packed, plain = (
            client.get("/_lab/frame", headers={"Accept-Encoding": kind})
            for kind in ("gzip", "gzip;q=0")
        )
        assert gzip.decompress(packed.data) == plain.data
        assert packed.headers["Vary"] == "Accept-Encoding"


def test_settings_come_from_the_environment(monkeypatch, client, tmp_path):
    (tmp_path / "own.toml").write_text(
        'format=1\ntitle="x"\n[[step]]\ntitle="x"\nset="beta=2"\nquestion="x"\nanswer="1"\nworking="x"'
    )
    monkeypatch.setenv("SIR_LAB_PREFIX", "sir")
    monkeypatch.setenv("SIR_LAB_FRAME_ANCESTORS", "'self' https://moodle.example.edu")
    monkeypatch.setenv("SIR_LAB_LESSONS", str(tmp_path))
    hosted = app.create_app().server.test_client()
    page = hosted.get("/sir/")
    assert {
        path.startswith("/sir/") for path in re.findall(r'(?:src|href)="([^"]+)"', page.text)
    } == {True}
    assert page.headers["Content-Security-Policy"].endswith(
        "frame-ancestors 'self' https://moodle.example.edu"
    )
    assert hosted.get("/sir?beta=1").location == "/sir/?beta=1"
    assert [hosted.get(path).status_code for path in ("/health", "/sir/health")] == [200, 200]
    assert hosted.get("/sir/_lab/state?lesson=own").json["state"]["beta"] == 2
    assert release_of(hosted) != release_of(client)


@pytest.mark.parametrize(
    ("name", "value"), [("SIR_LAB_PREFIX", '/a"b'), ("SIR_LAB_FRAME_ANCESTORS", "x; script-src *")]
)
def test_a_bad_setting_is_named(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(InputError, match=f"^{name} must be"):
        app.create_app()

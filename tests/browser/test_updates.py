"""A rolling update: two releases at once, behind the shipped nginx or a plain balancer."""

import io
import re
import shutil
import subprocess
import tarfile
import urllib.request

import pytest

from benchmarks import rig
from tests.support.cluster import ROUND_ROBIN, SHIPPED, needs_nginx, nginx, replica
from tests.support.lab import Lab

pytestmark = needs_nginx

FIRST_RELEASE = "79dff66"
LESSON = 'format=1\ntitle="x"\n[[step]]\ntitle="x"\nquestion="x"\nanswer="1"\nworking="x"'
FONTS_ARE_WHOLE = """const faces = [...document.fonts];
const name = (face) => face.family.replaceAll('"', "") + face.unicodeRange;
return faces.every((face) => face.status !== "error"
  || faces.some((other) => other.status === "loaded" && name(other) === name(face)))"""
LINK = "beta=0.5&gamma=0.2"


@pytest.fixture(scope="module")
def this():
    with replica(port := rig.free_port()):
        yield port


@pytest.fixture(scope="module")
def later(tmp_path_factory):
    """One more lesson makes another release."""
    folder = tmp_path_factory.mktemp("lessons")
    (folder / "own.toml").write_text(LESSON)
    with replica(port := rig.free_port(), SIR_LAB_LESSONS=str(folder)):
        yield port


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    command = ["git", "archive", FIRST_RELEASE]
    made = shutil.which("git") and subprocess.run(
        command, cwd=rig.ROOT, capture_output=True, check=False
    )
    if not made or made.returncode:
        pytest.skip("release 1.0 is not in this copy's history")
    folder = tmp_path_factory.mktemp("first")
    with tarfile.open(fileobj=io.BytesIO(made.stdout)) as archive:
        archive.extractall(folder, filter="data")
    with replica(port := rig.free_port(), folder):
        yield port


@pytest.fixture
def visit(lab):
    """Opens the link through a proxy. The browser logs each refusal, and those are expected."""

    def opened(proxy, empty_cache=True):
        if empty_cache:
            lab.driver.execute_cdp_cmd("Network.clearBrowserCache", {})
        return Lab(lab.browser, f"{proxy.url}/sir").open(LINK)

    yield opened
    lab.driver.get(lab.url)
    lab.settle().driver.get_log("browser")


def release_at(port):
    with urllib.request.urlopen(f"http://{rig.LOOPBACK}:{port}/") as response:
        return re.search(r'"release":"(\w+)"', response.read().decode())[1]


def release_of(page):
    return re.search(r'"release":"(\w+)"', page.run("return document.head.innerHTML"))[1]


def reloaded(page):
    return page.run("return performance.getEntriesByType('navigation')[0].type") == "reload"


def with_pages_from(app, text):
    """The page comes from one replica, and all else as the configuration has it."""
    rule = f"location = /sir/ {{ proxy_pass http://{app}:8050; }} location / {{"
    return text.replace("location / {", rule)


def assert_works(page):
    assert page.slot("reproduction-value") == "ℛ₀ = 2.5"
    assert len(page.all(".js-plotly-plot .js-line")) > 3
    assert page.run("return getComputedStyle(document.body).fontFamily").startswith('"Source')
    page.until(lambda: page.run(FONTS_ARE_WHOLE))
    page.type("beta", "0.6").says("[data-text=reproduction-value]", "ℛ₀ = 3")
    page.click("[data-view=lessons]").says("#lesson", "Will it spread?")


@pytest.mark.parametrize(
    ("other", "text", "pages"),
    [
        ("later", SHIPPED, "app1"),
        ("first", SHIPPED, "app1"),
        ("first", SHIPPED, "app2"),
        ("later", ROUND_ROBIN, "app1"),
        ("first", ROUND_ROBIN, "app1"),
    ],
    ids=["nginx", "nginx and 1.0", "nginx and a page of 1.0", "in turns", "in turns with 1.0"],
)
def test_a_visit_works_while_two_releases_are_live(request, visit, this, other, text, pages):
    ports = {"app1": this, "app2": request.getfixturevalue(other)}
    assert len(set(map(release_at, ports.values()))) == 2
    with nginx(*ports.values(), with_pages_from(pages, text)) as proxy:
        page = visit(proxy)
        assert_works(page)
        assert (release_of(page), reloaded(page)) == (release_at(ports[pages]), False)


@pytest.mark.parametrize("empty_cache", [True, False])
def test_a_page_of_the_first_release_is_led_to_this_one(visit, this, first, empty_cache):
    with nginx(first, first, ROUND_ROBIN) as proxy:
        visit(proxy)
    # Only a reload, which the browser marks so, gets this release's page.
    rule = f"""location = /sir/ {{
        if ($http_cache_control) {{ proxy_pass http://app1:8050; }}
        proxy_pass http://{rig.LOOPBACK}:{first}; }} location / {{"""
    with nginx(this, this, ROUND_ROBIN.replace("location / {", rule), proxy.port):
        page = visit(proxy, empty_cache)
        assert (release_of(page), reloaded(page)) == (release_at(this), True)
        assert_works(page)


def test_an_open_page_moves_to_the_next_release_with_its_state(visit, this, later):
    with nginx(this, this) as proxy:
        page = visit(proxy)
    with nginx(later, later, port=proxy.port):
        page.slider("beta").send_keys("\ue014")  # The right arrow.
        page.until(lambda: release_of(page) == release_at(later))
        beta = float(page.settle().link["beta"])
        assert beta > 0.5
        assert page.slot("reproduction-value") == f"ℛ₀ = {beta / 0.2:.3g}"


def test_a_page_that_can_never_load_stops_reloading(lab, visit, this, later):
    # Each page is of another release than the last, and no script ever arrives.
    text = ROUND_ROBIN.replace(
        "location / {",
        """location ~ [.]js$ { return 404; }
        location ~ ^/sir/. { proxy_pass http://app1:8050; } location / {""",
    )
    with nginx(this, later, text) as proxy:
        page = Lab(lab.browser, f"{proxy.url}/sir")
        lab.driver.get(f"{proxy.url}/health")
        page.run("sessionStorage.setItem('sir-lab-reloads', 3); location = '/sir/'")
        page.says("._dash-loading", "Still loading")
        page.until(lambda: int(page.run("return sessionStorage['sir-lab-reloads']")) > 3)
        assert not reloaded(page)

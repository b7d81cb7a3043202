"""One short journey in each of Firefox and WebKit."""

import csv

import pytest

from tests.support import other_browsers
from tests.support.lab import CLIPPED

# Marionette leaves sockets and its log unclosed, and Selenium calls its own old interface.
pytestmark = pytest.mark.filterwarnings(
    "ignore:unclosed:ResourceWarning", "ignore:setting remote_server_addr:DeprecationWarning"
)

CURVE = "document.querySelector('#time-series .js-plotly-plot')"
LINES = f"[...{CURVE}.querySelectorAll('.js-line')].map((line) => line.getAttribute('d')).join()"
WATCH = """window.errors = [];
addEventListener("error", ({ message }) => errors.push(message));
addEventListener("unhandledrejection", ({ reason }) => errors.push(String(reason)));"""


@pytest.fixture(params=[other_browsers.firefox, other_browsers.webkit])
def visitor(request, tmp_path, network):
    network.spoil(0, 0)
    with request.param(tmp_path) as started:
        yield started


def drag(visitor):
    before = visitor.run(f"return {LINES}")
    visitor.hold(visitor.find("[data-parameter=beta]"), 0, 40)
    visitor.until(f"return {LINES} !== arguments[0]", before)
    visitor.release()
    visitor.until("return location.search.includes('beta=')")
    visitor.settle()
    beta = visitor.run("return document.querySelector('#beta-box').value")
    assert float(beta) > 0.3
    return beta


def read_the_mathematics(visitor, beta):
    visitor.find("#maths-toggle").click()
    visitor.says("[data-html=equations]", f"{beta}SI")
    above, below = (
        visitor.find(f".equation mfrac > :{part}-child").rect for part in ("first", "last")
    )
    assert above["y"] + above["height"] / 2 < below["y"]
    assert visitor.run(CLIPPED) == []


def download(visitor):
    visitor.find("#open-more").click()
    visitor.find("#open-export").click()
    visitor.find("#values td")
    text = visitor.download("[data-file='values.csv']", "sir-lab-values.csv")
    visitor.find("#export [data-action=close]").click()
    return list(csv.reader(line for line in text.splitlines() if not line.startswith("#")))


def answer_a_lesson(visitor):
    visitor.find("[data-view=lessons]").click()
    visitor.find("#lesson [data-lesson=spain]").click()
    visitor.find("[name=answer]").send_keys("7000")
    visitor.find("#answer button").click()
    visitor.says(".feedback.right", "Right")


def upload(visitor, path):
    path.write_text("day,in bed\n1,3\n2,8\n3,26\n4,9\n")
    visitor.find("#file").send_keys(str(path))
    visitor.until("return new URLSearchParams(location.search).get('data') === '1:3_2:8_3:26_4:9'")
    visitor.until("return document.querySelectorAll('#counts .point').length >= 4")


def test_a_student_drags_reads_downloads_answers_and_uploads(visitor, site, tmp_path):
    visitor.open(site)
    visitor.run(WATCH)
    read_the_mathematics(visitor, drag(visitor))
    headings, first, *rest = download(visitor)
    assert [float(cell) for cell in first[:3]] == [0, 0.99, 0.01], headings
    assert len(rest) > 10
    answer_a_lesson(visitor)
    assert visitor.run("return [errors, !!document.querySelector('#old-browser')]") == [[], False]
    visitor.open(f"{site}/?view=fit&outbreak=own")
    upload(visitor, tmp_path / "counts.csv")

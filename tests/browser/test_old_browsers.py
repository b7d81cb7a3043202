"""The page in a Chromium that has lost its newer features."""

import contextlib

import pytest
from selenium.webdriver import Keys

from tests.support.outside import ROOT

AGED = (ROOT / "tests" / "support" / "aged.js").read_text(encoding="utf-8")


@contextlib.contextmanager
def before_each_page(lab, source):
    command = lab.driver.execute_cdp_cmd
    script = command("Page.addScriptToEvaluateOnNewDocument", {"source": f"{{ {source} }}"})
    try:
        yield lab
    finally:
        command("Page.removeScriptToEvaluateOnNewDocument", script)


@pytest.fixture
def old(lab):
    with before_each_page(lab, AGED):
        yield lab


def test_drags_pins_and_interventions_work(old):
    old.open("distancing=10:30:0.5")
    assert "native code" not in old.run("return String(AbortSignal.timeout)")
    before = old.traces("time-series")["infected"]
    old.click("#pin").settle().drag(old.slider("beta"), 0.5, 0.7).settle()
    assert old.traces("time-series")["infected"] != before
    old.fill(".distancing .items .box:nth-of-type(3)", "100")
    old.until(lambda: old.link["distancing"] == "10:30:1")
    old.click(".distancing .items .remove").click("[data-action=remove-pin]")
    old.until(lambda: list(old.link) == ["beta"])
    assert not old.all("#old-browser")


def test_the_menu_opens_closes_and_leads_to_a_picture(old):
    menu = old.open("fill=time-series").find("#more")
    assert not menu.is_displayed()
    old.click("#open-more").until(menu.is_displayed)
    old.press(Keys.ESCAPE).until(lambda: not menu.is_displayed())
    assert old.run("return document.querySelector('#lab').classList.contains('filled')")
    old.click("#open-more").click("#open-export")
    assert b"Over time" in old.download("[data-plot=time-series][data-kind=svg]")
    assert not menu.is_displayed()


def test_lessons_and_groups_work_and_tell_a_screen_reader(old):
    old.open("lesson=spain").fill("[name=answer]", "7000").says(".feedback.right", "Right")
    assert old.find("[data-view=lessons]").get_dom_attribute("aria-current") == "page"
    old.open("view=groups").click("#add-group")
    old.click("[aria-label='Remove Group 4']").until(lambda: len(old.all(".editor .remove")) == 3)


def test_a_fraction_is_set_without_mathml(old):
    old.open("maths=on").find(".without-mathml .equation mfrac")
    above, below = (old.box(f".equation mfrac > :{part}-child") for part in ("first", "last"))
    assert above["bottom"] <= below["top"]


def test_the_layout_is_the_same_without_container_queries(lab):
    parts = (".explore .words", ".headlines", "#time-series", "#final-size")
    lab.open("maths=on", size=(1024, 768))
    modern = [lab.box(part) for part in parts]
    with before_each_page(lab, AGED):
        lab.open("maths=on", size=(1024, 768))
        lab.until(lambda: [lab.box(part) for part in parts] == modern)
        assert "32" in lab.find(".pane.explore").get_dom_attribute("data-narrower").split()


@pytest.mark.parametrize(
    "missing", ["AbortSignal.prototype.throwIfAborted", "HTMLDialogElement", "TransformStream"]
)
def test_an_older_browser_gets_a_plain_notice(lab, missing):
    with before_each_page(lab, f"delete window.{missing}"):
        lab.driver.get(lab.url)
    assert "needs Safari 15.4, Chrome 100 or Firefox 102" in lab.find("#old-browser").text
    assert not lab.find("#lab").is_displayed()

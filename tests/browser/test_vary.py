"""Vary one, as a student uses it."""

from pytest import approx
from selenium.webdriver.support.select import Select

from tests.browser.test_everyone import violations

VERDICT = "#vary-pane .verdict"


def test_choosing_dragging_mistyping_and_going_back(lab):
    lab.open().click("#open-more").click("#start-varying").says(VERDICT, "As β goes")
    Select(lab.find("#varying-parameter")).select_by_value("gamma")
    lab.says(VERDICT, "As γ goes")
    Select(lab.find("#vary-parameter")).select_by_value("beta")
    lab.says(VERDICT, "As β goes from 0.1 to 0.5").settle()
    lab.until(lambda: lab.link == {"vary": "beta:0.1:0.5"})
    assert lab.traces("varied-size")["current"]["y"] == approx([1 - 0.05879736])
    assert violations(lab) == []

    lab.fill("#varying-from", "0.7").says("#varying-error", "range of β must end above")
    assert lab.find("#varying-from").get_attribute("value") == "0.7"
    assert lab.link == {"vary": "beta:0.1:0.5"}
    lab.fill("#varying-to", "1.5").says(VERDICT, "from 0.7 to 1.5").settle()

    before = lab.traces("varied-peak")["trend"]["y"][0]
    lab.drag(lab.slider("gamma"), 0.25, 0.4, 0.6, release=False)
    lab.until(lambda: lab.traces("varied-peak")["trend"]["y"][0] < 0.7 * before)
    lab.release().settle().click("#stop-varying")
    lab.until(lambda: "vary" not in lab.link and lab.find("#time-series").is_displayed())
    lab.until(lambda: lab.run("return Boolean(document.activeElement.closest('.explore'))"))


def test_a_drag_cannot_carry_the_fan_off_its_plot(lab):
    top = "return document.querySelector('#fan .js-plotly-plot').layout.yaxis.range[1]"
    lab.open("vary=gamma:0.2:0.28&gamma=0.25&present=on")
    assert lab.run(top) < 0.15
    lab.drag(lab.slider("beta"), 0.3, 0.5, 0.8, release=False)
    lab.until(lambda: lab.run(top) > max(lab.traces("fan")["fan0"]["y"]) > 0.3)
    lab.release()


def test_a_saved_picture_says_what_is_varied_and_what_is_shown(lab):
    lab.open("vary=omega:0.001:0.1").click("#open-more").click("#open-export")
    lab.says("#values", "Ill in the long run")
    picture = lab.download("[data-plot=varied-size][data-kind=svg]").decode()
    assert "Ill in the long run, against ω" in picture
    assert "ω is varied from 0.001 to 0.1 per day in equal ratios" in picture

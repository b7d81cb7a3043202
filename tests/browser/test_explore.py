"""The controls, the plots and the link, in a real browser."""

import pytest
from pytest import approx
from selenium.webdriver import Keys

from benchmarks.hand import PLOTS

SHARES = ("susceptible0", "infected0", "recovered0")


def shares(lab):
    return tuple(float(lab.link[name]) for name in SHARES)


def test_everything_is_in_sight_on_a_laptop_and_comes_from_this_host(lab):
    lab.open()
    assert lab.slot("peak-value") == "30.4%"
    wanted = lab.all(
        ".group [data-parameter], #infected0-box, .explore .canvas, .headline, #verdict"
    )
    assert len(wanted) >= 16
    assert max(element.rect["y"] + element.rect["height"] for element in wanted) <= 768
    assert lab.run("return document.documentElement.scrollHeight") == 768
    assert {url.startswith(lab.url) for url in lab.loaded()} == {True}
    assert lab.query == ""


@pytest.mark.parametrize("name", ["beta", "gamma", "mu", "rho", "susceptible0", "recovered0"])
def test_a_held_slider_redraws_all_three_plots(lab, name):
    lab.open("mu=0.002" if name == "rho" else "")
    before = [lab.traces(plot) for plot in PLOTS]
    lab.drag(lab.slider(name), 0.5, 0.45, 0.4, release=False)
    lab.until(lambda: all(lab.traces(plot) != old for plot, old in zip(PLOTS, before, strict=True)))
    lab.release().settle()
    assert float(lab.find(f"#{name}-box").get_property("value")) == float(lab.link[name])


def test_boxes_take_exact_values_and_the_link_restores_them(lab):
    lab.open().type("beta", "0,25").type("gamma", "1/7").type("infected0", "2.94e-6").type(
        "recovered0", "69%"
    )
    lab.click("[name=scale][value=log]").click("[name=units][value=people]").settle()
    assert (float(lab.link["gamma"]), *shares(lab)) == (1 / 7, 0.30999706, 2.94e-6, 0.69)
    seen = (lab.query, lab.text(".story"), [lab.traces(plot) for plot in PLOTS])
    lab.open(lab.query)
    assert (lab.query, lab.text(".story"), [lab.traces(plot) for plot in PLOTS]) == seen
    assert lab.find("[name=scale][value=log]").is_selected()


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("gamma", "-0.2", "γ must be between 0 and 100 per day, got -0.2."),
        ("recovered0", "1", "at most 0.99"),
    ],
)
def test_a_bad_value_keeps_the_plot_and_what_was_typed(lab, name, text, words):
    before = lab.open().traces("time-series")
    lab.fill(f"#{name}-box", text).says(f"#{name}-error", words)
    lab.click("h1")
    assert lab.find(f"#{name}-box").get_property("value") == text
    assert (lab.traces("time-series"), lab.query) == (before, "")
    lab.click("#reset")
    assert lab.text(f"#{name}-error") == ""


def test_a_bad_link_opens_with_a_notice_and_keeps_the_rest(lab):
    lab.open("beta=<b>fast</b>&gamma=0.2&utm_source=x")
    assert 'β must be a number such as 0.25, 1/7 or 3e4, got "<b>fast</b>"' in lab.text("#notices")
    assert (lab.query, lab.slot("reproduction-value")) == ("gamma=0.2", "ℛ₀ = 1.5")


def test_the_shares_trade_and_always_sum_to_one(lab):
    lab.open("susceptible0=0.6&recovered0=0.39")
    susceptible = lab.slider("susceptible0")
    susceptible.send_keys(Keys.LEFT)
    assert shares(lab.settle()) == (0.595, 0.015, 0.39)
    susceptible.send_keys(Keys.PAGE_UP)
    assert shares(lab.settle()) == (0.645, 1e-6, 0.354999)
    susceptible.send_keys(Keys.END)
    assert shares(lab.settle()) == (0.999999, 1e-6, 0)
    lab.slider("recovered0").send_keys(Keys.END)
    assert shares(lab.settle()) == (0, 1e-6, 0.999999)
    assert shares(lab.type("susceptible0", "100%")) == (1, 0, 0)


def test_rho_says_that_it_needs_births_and_turns_them_on(lab):
    assert "no effect without births" in lab.open().slot("rho-gloss")
    lab.click("#births-on").says("#verdict", "Births refill").settle()
    assert not lab.find("#births-on").is_displayed()
    assert {"stable-point", "unstable-point", "steady-susceptible", "field"} <= set(
        lab.traces("phase-portrait")
    )
    assert {"single", "endemic"} <= set(lab.traces("final-size"))
    assert "Years" in lab.text("#time-series")


def test_the_line_of_equilibria_splits_at_one_over_r0(lab):
    portrait = lab.open("beta=0.4").traces("phase-portrait")
    assert (portrait["stable"]["x"], portrait["unstable"]["x"]) == ([0, 0.25], [0.25, 1])


def test_hovering_marks_the_same_moment_in_the_portrait(lab):
    lab.open().mouse("mouseMoved", *lab.pixel("time-series", 26.6, 0.5))
    lab.says("#readout", "I 30.4%")
    cursor = lab.traces("phase-portrait")["cursor"]
    assert (*cursor["x"], *cursor["y"]) == approx((1 / 3, 0.3038), abs=0.01)


def test_a_click_in_the_triangle_starts_the_epidemic_there(lab):
    lab.open()
    for point in ((0.9, 0.9), (0.6, 0.2)):
        assert lab.query == ""
        for kind in ("mousePressed", "mouseReleased"):
            lab.mouse(kind, *lab.pixel("phase-portrait", *point))
    assert shares(lab.settle()) == approx((0.6, 0.2, 0.2), abs=0.011)


def test_the_span_can_be_set_and_handed_back(lab):
    lab.open().click("#settings summary").type("days", "30")
    assert lab.traces("time-series")["infected"]["x"][-1] == 30
    assert lab.type("days", "").query == ""


def test_what_cannot_be_solved_is_said_and_the_old_plots_are_marked(lab):
    lab.open("beta=100&gamma=50&days=73000").fill("#mu-box", "0.001")
    lab.says("#notices", "cannot be solved").find(".stale")
    lab.click("#reset").settle()
    assert (lab.text("#notices"), lab.all(".stale")) == ("", [])

"""What a drag leaves on the screen, whatever the network does."""

import numpy as np
import pytest
from selenium.webdriver import Keys

from benchmarks.hand import PLOTS
from sir_core import Scenario
from tests.support.oracle import reference


def test_plots_match_the_controls_after_a_fast_drag_on_a_bad_network(lab, network):
    lab.open()
    network.spoil(delay=0.3, failures=0.4)
    lab.drag(lab.slider("beta"), 0.3, 0.9, 0.1, 0.7, 0.2, 0.55)
    lab.drag(lab.slider("gamma"), 0.25, 0.8, 0.05, 0.4).settle()
    assert network.failed
    beta, gamma = (
        float(lab.find(f"#{name}-box").get_property("value")) for name in ("beta", "gamma")
    )
    curve = lab.traces("time-series")["infected"]
    np.testing.assert_allclose(
        curve["y"], reference(Scenario(beta=beta, gamma=gamma), curve["x"])[1], atol=1e-6
    )
    seen = (lab.text(".story"), [lab.traces(plot) for plot in PLOTS])
    network.spoil(0, 0)
    lab.open(lab.query)
    assert (lab.text(".story"), [lab.traces(plot) for plot in PLOTS]) == seen


@pytest.mark.parametrize("query", ["days=120", "days=2000&mu=0.002&scale=log&units=people"])
def test_the_painter_and_plotly_draw_the_same_picture(lab, query):
    lab.open(query)
    before = lab.picture(".plots")
    lab.drag(lab.slider("beta"), 0.28, 0.26, release=False)
    lab.until(lambda: "beta" in lab.link and lab.picture(".plots") != before)
    lab.until(lambda: lab.slot("reproduction-value") != "ℛ₀ = 3")
    lab.run("return new Promise((done) => setTimeout(done, 500))")
    painted = lab.picture(".plots")
    # Have Plotly itself draw the data that the painter left in each plot.
    lab.run(
        """return Promise.all([...document.querySelectorAll(".js-plotly-plot")].map((graph) =>
          Plotly.newPlot(graph, graph.data, graph.layout, { staticPlot: true })))"""
    )
    plotted = lab.picture(".plots")

    def differing(one, other):
        return (np.abs(np.asarray(one, int) - np.asarray(other, int)).max(axis=2) > 60).sum()

    assert differing(painted, plotted) < 40 < 1000 < differing(painted, before)


def test_a_key_waits_for_no_network(lab, network):
    lab.open()
    lab.run("arguments[0].focus()", lab.slider("beta"))
    lab.until(lambda: sum("sketches" in url for url in lab.loaded()) >= 2)
    network.spoil(delay=0, failures=1)
    lab.press(Keys.RIGHT).says(".headlines", "ℛ₀ = 3.05")


def test_when_the_server_is_away_the_page_says_so_and_catches_up(lab, network):
    lab.open()
    network.spoil(delay=0, failures=1)
    lab.slider("gamma").send_keys(Keys.END)
    lab.says("#notices", "server is not answering").find(".stale")
    network.spoil(0, 0)
    lab.settle()
    assert (lab.slot("reproduction-value"), lab.text("#notices"), lab.all(".stale")) == (
        "ℛ₀ = 0.3",
        "",
        [],
    )

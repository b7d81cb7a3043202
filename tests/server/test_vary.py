"""Vary one: its link, its words and what can be taken away."""

from urllib.parse import quote

import numpy as np
import pytest
from pytest import approx

from callbacks import link, views
from sir_core import Scenario
from sir_core.solving.sweep import VARIABLE
from tests.server.test_exports import rows
from tests.support.oracle import reference


def frame(query, at_rest=True):
    opened = link.read(link.split(query)).strictly()
    return views.of(opened).frame(opened, at_rest=at_rest)


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("gamma:1/8:0,25", "gamma:0.125:0.25"),
        ("rho:0:80%", "rho:0:0.8"),
        ("beta", "beta:0.1:0.5"),
        ("mu~0.002", "mu:0.0002:0.02"),
    ],
)
def test_a_range_is_kept_as_plain_numbers(client, text, kept):
    body = client.get(f"/_lab/state?vary={quote(text)}").json
    assert (body["state"]["vary"], body["notices"]) == (kept, [])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("beta:0.1", 'vary must be a parameter and a range, such as beta:0.1:0.5, got "beta:0.1".'),
        ("days:1:2", 'vaccination_rate, got "days".'),
        ("beta:-1:1", "must be between 0 and 100 per day, got -1."),
        ("beta:0.5:0.1", "must end above its start, got 0.5 to 0.1."),
        ("beta:1:1.0000001", "differ in six digits, got 1 to 1.0000001."),
    ],
)
def test_a_bad_range_is_left_out_with_its_rule(client, text, words):
    body = client.get(f"/_lab/state?gamma=0.2&vary={text}").json
    assert (body["state"]["vary"], body["state"]["gamma"]) == ("", 0.2)
    assert "vary" in body["notices"][0]
    assert words in body["notices"][0]


@pytest.mark.parametrize("name", VARIABLE)
def test_every_parameter_draws_nine_curves_and_a_drag_draws_the_same(name):
    query = f"vary={name}&mu=0.002&imported=1&days=200&scale=log&units=people"
    rested, dragged = frame(query)["plots"], frame(query, at_rest=False)["plots"]
    assert sum(role.startswith("fan") for role in rested["fan"]["marks"]) == 9
    for plot in ("varied-peak", "varied-size"):
        for role in ("fan0", "fan4", "fan8"):
            assert np.ravel(dragged[plot]["marks"][role]) == approx(
                np.ravel(rested[plot]["marks"][role]), rel=2e-3
            )


def test_the_current_value_is_marked_on_all_three_plots():
    plots = frame("vary=beta:0.1:0.5")["plots"]
    marks = [np.ravel(plots[name]["marks"]["current"]) for name in plots]
    assert np.ravel(marks) == approx([26.63258, 0.3038127, 0.3, 0.3038127, 0.3, 1 - 0.05879736])


def test_a_value_outside_the_range_is_pointed_to():
    plot = frame("vary=beta:0.1:0.5&beta=0.8")["plots"]["varied-size"]
    assert [label["text"] for label in plot["labels"]] == ["β = 0.8 →"]


@pytest.mark.parametrize(
    ("query", "verdict", "caveat"),
    [
        ("vary=gamma:0.1:0.4", "the peak falls from 30.4% to 1%, and the final size falls", ""),
        ("vary=rho", "the peak stays at 30.4%", "It does nothing without births."),
        ("vary=omega:0:1&days=200", "ill in the long run rises from 0% to 60.6%", "no final size"),
        ("vary=imported&days=60", "the share infected within 60\xa0days", "no final size"),
        ("vary=beta:0.2:0.6&distancing=20:80:0.9", "the final size moves both ways", ""),
        ("vary=recovered0:0:1&infected0=0.5", "from 0% to 50%,", "R(0) from 53.1% to 100%."),
        ("vary=recovered0:0.6:1&infected0=0.5", "No value of R(0)", "does not fit"),
        ("vary=population:1e3:1e5&units=people", "rises from 304\xa0people to 30.4\xa0thou", ""),
    ],
)
def test_the_sentence_follows_the_curves(query, verdict, caveat):
    texts = frame(query)["texts"]
    assert verdict in texts["verdict"]
    assert caveat in texts["caveat"] if caveat else not texts["caveat"]


@pytest.mark.parametrize("query", ["vary=beta:0.1:0.5", "vary=recovered0:0:1&mu=0.01"])
def test_the_python_the_file_and_the_plot_agree(client, query):
    query += "&capacity=0.05"
    opened, names = link.read(link.split(query)), {"print": lambda _: None}
    exec(views.of(opened).python(opened), names)
    headings, *values = rows(client, f"values.csv?{query}")
    table = np.array([[float(cell or "nan") for cell in row] for row in values])
    assert headings == list(names["table"])
    assert headings[-1] == "days_above_capacity"
    np.testing.assert_allclose(names["table"], table, rtol=1e-10)
    drawn = frame(query)["plots"]["varied-size"]["marks"]["trend"]
    np.testing.assert_allclose(drawn, table[:, [0, 3]].T, rtol=1e-10)


def test_the_file_of_curves_holds_the_fan(client):
    query = "vary=beta:0.1:0.5&days=40&every=20&units=people&population=1000"
    headings, *values = rows(client, f"curves.csv?{query}")
    assert (len(headings), headings[2]) == (10, "I(beta=0.15)")
    expected = 1000 * reference(Scenario(beta=0.15), [0, 20, 40])[1]
    assert [float(row[2]) for row in values] == approx(expected)

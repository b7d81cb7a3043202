"""The public routes."""

import pytest
from pytest import approx


def test_health(client):
    assert client.get("/health").status_code == 200


def test_solve_gives_the_right_values_at_the_times_asked(client):
    body = client.get("/api/v1/solve?at=26.63258,0&utm_source=slides&scale=nonsense").json
    assert body["t"] == [26.63258, 0]
    assert body["I"] == approx([0.3038127, 0.01])
    assert body["S"][0] == approx(1 / 3)
    expected = {
        "basic_reproduction_number": 3,
        "effective_reproduction_number": 2.97,
        "herd_immunity_threshold": 2 / 3,
        "peak_time": 26.63258,
        "peak_infected": 0.3038127,
        "final_susceptible": 0.05879736,
        "final_size": 0.94120264,
        "period": None,
    }
    assert {name: body["summary"][name] for name in expected} == approx(expected)
    assert body["scenario"]["beta"] == 0.3


def test_with_births_there_are_two_equilibria_and_no_end(client):
    body = client.get("/api/v1/solve?beta=0.44&mu=0.01&days=10").json
    free, endemic = body["equilibria"]
    assert free == {
        "kind": "disease_free",
        **{"S": 1, "I": 0, "R": 0, "stable": False},
        "eigenvalues": [[approx(0.33), 0], [-0.01, 0], [-0.01, 0]],
    }
    assert (endemic["kind"], endemic["S"], endemic["stable"]) == ("endemic", approx(0.25), True)
    assert (body["summary"]["final_size"], body["summary"]["peak_time"]) == (None, 10)


def test_what_is_infinite_is_null(client):
    summary = client.get("/api/v1/solve?gamma=0").json["summary"]
    assert (summary["basic_reproduction_number"], summary["peak_time"]) == (None, None)


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ("beta=-1", "beta"),
        ("gamma=NaN", "gamma"),
        ("mu=", "mu"),
        ("beta=1&beta=2", "beta"),
        ("susceptible0=0.7&infected0=0.7", "infected0"),
        ("at=1,x", "at"),
        ("at=" + "1," * 2000 + "1", "at"),
        ("beta=100&gamma=50&mu=0.001&days=73000", "days"),
    ],
    ids=lambda text: text[:30],
)
def test_bad_input_gets_400_and_its_field(client, query, field):
    response = client.get(f"/api/v1/solve?{query}")
    assert response.status_code == 400
    assert response.json["error"]["field"] == field
    assert field in response.json["error"]["message"]


def test_a_link_keeps_its_good_values_and_names_the_bad(client):
    body = client.get(
        "/_lab/state?beta=fast&gamma=1/4&susceptible0=0.8&recovered0=0.5&scale=cubic"
    ).json
    kept = {name: body["state"][name] for name in ("beta", "gamma", "susceptible0", "scale")}
    assert kept == {"beta": 0.3, "gamma": 0.25, "susceptible0": 0.8, "scale": "linear"}
    for notice, words in zip(
        body["notices"], ('"fast"', "recovered0 = 0.5", '"cubic"'), strict=True
    ):
        assert words in notice

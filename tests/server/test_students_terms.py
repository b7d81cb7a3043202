"""ℛ₀ and the start, given as students give them."""

import pytest
from pytest import approx

from sir_core import InputError, Scenario


def test_r0_sets_beta_in_a_link_and_the_api(client):
    assert client.get("/_lab/state?R0=2.5").json["state"]["beta"] == 0.25
    body = client.get("/api/v1/solve?R0=2&mu=0.1&latent_days=10&at=0").json
    assert body["scenario"]["beta"] == approx(2 * 0.2 * 2)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("R0=2&beta=0.5", "R0 must be left out if beta is given, got 2."),
        ("R0=2&gamma=0", "R0 cannot be set while nobody recovers, got 2."),
        ("R0=2000", "R0 must be at most 1000 with these rates, got 2000."),
    ],
)
def test_an_r0_that_cannot_be_had_is_refused(client, query, message):
    assert client.get(f"/_lab/state?{query}").json["notices"] == [message]
    assert client.get(f"/api/v1/solve?{query}").json["error"] == {"field": "R0", "message": message}


@pytest.mark.parametrize(
    ("name", "text", "share"),
    [
        ("infected0", "1", 1 / 5000),
        ("infected0", "3", 3 / 5000),
        ("infected0", "0.5 people", 0.5 / 5000),
        ("infected0", "100%25", 1),
        ("infected0", "0,25", 0.25),
        ("infected0", "1/1,000", 0.001),
        ("recovered0", "1,000", 0.2),
        ("susceptible0", "1", 1),
        ("infected0", "5001", None),
        ("infected0", "-1", None),
    ],
)
def test_a_start_is_read_as_people_or_as_a_share(client, name, text, share):
    answer = client.get(f"/_lab/value?name={name}&text={text}&link=population%3D5000").json
    assert answer.get("value") == share


@pytest.mark.parametrize(
    ("given", "shares"),
    [
        ({"susceptible0": 1, "infected0": 1e-6}, (0.999999, 1e-6, 0)),
        ({"susceptible0": 0.6, "infected0": 0.01, "recovered0": 0.4}, (0.59, 0.01, 0.4)),
        ({"susceptible0": 1, "infected0": 0.01, "exposed0": 0.02}, (0.97, 0.01, 0)),
    ],
)
def test_a_small_seed_beyond_1_is_taken_from_the_susceptible(given, shares):
    scenario = Scenario(**given)
    assert (scenario.susceptible0, scenario.infected0, scenario.recovered0) == shares


@pytest.mark.parametrize("given", [(1, 0.2, 0), (0.7, 0.01, 0.4), (0, 0.01, 1)])
def test_any_other_excess_is_refused(given):
    with pytest.raises(InputError, match="must sum to 1"):
        Scenario(susceptible0=given[0], infected0=given[1], recovered0=given[2])

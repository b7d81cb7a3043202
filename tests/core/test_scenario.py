"""Scenarios: defaults, shares that complete each other, and what a bad value is told."""

import dataclasses
import math
import pickle

import pytest

from sir_core import PARAMETERS, InputError, Scenario, solve


@pytest.mark.parametrize(
    ("given", "shares"),
    [
        ({}, (0.99, 0.01, 0)),
        ({"susceptible0": 0.9}, (0.9, 0.1, 0)),
        ({"infected0": 0.2}, (0.8, 0.2, 0)),
        ({"recovered0": 0.69}, (0.3, 0.01, 0.69)),
        ({"susceptible0": 0.309, "recovered0": 0.69}, (0.309, 0.001, 0.69)),
        ({"susceptible0": 1 / 3, "infected0": 2 / 3}, (1 / 3, 2 / 3, 0)),
        ({"infected0": 1e-100}, (1, 1e-100, 0)),
    ],
)
def test_shares_complete_each_other(given, shares):
    scenario = Scenario(**given)
    assert (scenario.susceptible0, scenario.infected0, scenario.recovered0) == shares


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"gamma": -0.2}, "gamma must be between 0 and 100 per day, got -0.2."),
        ({"beta": math.nan}, "beta must be between 0 and 100 per day, got nan."),
        ({"beta": 10**400}, "beta must be between 0 and 100 per day, got inf."),
        ({"beta": "0.3"}, 'beta must be a number, got "0.3".'),
        ({"rho": True}, "rho must be a number, got True."),
        ({"days": 0}, "days must be above 0 and at most 73,000 days, got 0."),
        ({"population": 1}, "population must be between 2 and 10,000,000,000 people, got 1."),
        (
            {"recovered0": 1},
            "susceptible0, infected0 and recovered0 must sum to 1, "
            "got infected0 = 0.01, recovered0 = 1.",
        ),
    ],
)
def test_a_bad_value_is_named_with_its_rule(given, message):
    with pytest.raises(InputError) as caught:
        Scenario(**given)
    assert (caught.value.field, str(caught.value)) == (next(iter(given)), message)


def test_a_scenario_is_a_frozen_value():
    scenario = Scenario(beta=0.5)
    with pytest.raises(dataclasses.FrozenInstanceError):
        scenario.beta = 1
    assert {scenario, pickle.loads(pickle.dumps(scenario)), Scenario(**scenario.to_dict())} == {
        scenario
    }
    assert scenario.replace(recovered0=0.5) == Scenario(beta=0.5, susceptible0=0.49, recovered0=0.5)


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("infected0", "2.94e-6", 2.94e-6),
        ("beta", " 0,25 ", 0.25),
        ("beta", "1,125", 1.125),
        ("gamma", "1/7", 1 / 7),
        ("mu", "1 / 27,740", 1 / 27740),
        ("recovered0", "69%", 0.69),
        ("recovered0", "0,7 %", 0.007),
        ("infected0", "138/47e6", 138 / 47e6),
        ("population", "47,000,000", 47e6),
        ("population", "47.000.000", 47e6),
        ("population", "47\N{NO-BREAK SPACE}000", 47e3),
        ("days", "36,500", 36500),
        ("days", "100.125", 100.125),
    ],
)
def test_numbers_are_read_as_people_type_them(name, text, value):
    assert PARAMETERS[name].parse(text) == value


@pytest.mark.parametrize(
    "text", ["", "abc", "nan", "inf", "1e999", "1/0", "1/2/3", "5%", "1_0", "٣", "0.1.2"]
)
def test_what_is_no_rate_is_refused(text):
    with pytest.raises(InputError, match=r"^beta must be"):
        PARAMETERS["beta"].parse(text)


def test_sliders_have_200_stops_and_one_at_the_default():
    sliders = [row for row in PARAMETERS.values() if row.stops]
    assert len(sliders) == 12
    for row in sliders:
        assert len(row.stops) > 200
        assert list(row.stops) == sorted(set(row.stops))
        assert row.default in row.stops
        assert row.low == row.stops[0] < row.stops[-1] <= row.high


@pytest.mark.parametrize("at", [[], [-1], [math.nan], 5, "10", [1e6]])
def test_bad_output_times_are_refused(at):
    with pytest.raises(InputError, match=r"^at must"):
        solve(Scenario(), at=at)


def test_a_solution_becomes_a_table():
    table = solve(Scenario(), at=[0]).to_frame()
    assert table.to_dict("records") == [{"t": 0, "S": 0.99, "I": 0.01, "R": 0}]

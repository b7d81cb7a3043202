"""Distancing, campaigns and capacity, and the approximations drawn over the curves."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from pytest import approx

import sir_core
from sir_core import InputError, Scenario, solve
from sir_core.solving import approximations
from tests.support import strategies
from tests.support.oracle import reference

SPAIN = Scenario(beta=0.48, gamma=0.2, infected0=138 / 47e6)


def test_a_lockdown_in_spain_has_the_right_values():
    solution = solve(SPAIN.replace(distancing=[(30, 90, 0.7)]), at=[90, 150])
    assert solution.S.tolist() == approx([0.9504080, 0.1391495], abs=1e-7)
    assert solution.I.tolist() == approx([0.000301651, 0.0110008], rel=1e-5)


def test_a_peak_on_the_day_a_period_starts_is_found():
    scenario = Scenario(distancing=[(22, 200, 1)], days=5)
    summary = solve(scenario).summary
    assert summary.peak_time == 22
    assert summary.peak_infected == approx(reference(scenario, [22])[1, 0])


def test_a_second_wave_is_found_after_i_has_left_the_range_of_doubles():
    # I falls to 0.01·exp(-1000) while S stays put, and needs 1000/0.197 more days to regrow.
    summary = solve(Scenario(distancing=[(0, 10000, 1)], days=50)).summary
    assert summary.peak_time == approx(10000 + 1000 / 0.197 + 26.6, abs=1)
    assert summary.peak_infected == approx(0.99 - (1 + math.log(2.97)) / 3)
    assert summary.extinction_time == approx(math.log(1e4) / 0.1)
    assert (summary.effective_reproduction_number, summary.growth_rate) == (0, -0.1)


def test_a_campaign_on_day_0_is_immunity_at_the_start():
    campaign = solve(Scenario(vaccinate=[(0, 0.5)])).summary
    immune = solve(Scenario(recovered0=0.495)).summary
    for name in ("effective_reproduction_number", "peak_time", "peak_infected", "final_size"):
        assert getattr(campaign, name) == approx(getattr(immune, name))


@settings(max_examples=30)
@given(strategies.ordinary(births=False))
def test_all_time_results_agree_with_a_long_run(scenario):
    solution = solve(scenario)
    summary, level = solution.summary, 0.6 * solution.summary.peak_infected
    t = np.linspace(0, 4000, 200_001)
    s, i, _ = reference(scenario, t)
    if i[-1] < 1e-9 * i.max() and s[-1] * scenario.beta < scenario.gamma:
        assert summary.final_susceptible == approx(s[-1], abs=1e-6)
        assert summary.peak_infected == approx(i.max(), rel=0.03)
        assert summary.peak_infected >= i.max() * (1 - 1e-6)
        assert summary.final_size == approx(scenario.gamma * np.trapezoid(i, t), rel=1e-3, abs=1e-8)
        assert sir_core.days_above(solution, level) == approx((i > level).sum() * t[1], abs=0.1)


def test_a_peak_that_only_grazes_capacity_counts():
    solution = solve(Scenario(mu=0.002, days=500))
    level = solution.summary.peak_infected * (1 - 1e-6)
    t = np.linspace(26, 28, 20001)
    expected = (reference(solution.scenario, t)[1] > level).sum() * 1e-4
    assert sir_core.days_above(solution, level) == approx(expected, abs=5e-4)
    assert expected > 0.01


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (
            {"distancing": [(90, 30, 0.5)]},
            "distancing must end after it starts, got start 90 and end 30.",
        ),
        ({"distancing": ["1:2:150%"]}, "distancing cut must be between 0 and 1, got 1.5."),
        ({"vaccinate": [5]}, "vaccinate must be day:share, got 5."),
        ({"vaccinate": [(1, 0.1)] * 21}, "vaccinate may be given at most 20 times, got 21."),
    ],
)
def test_a_bad_intervention_is_named(given, message):
    with pytest.raises(InputError) as caught:
        Scenario(**given)
    assert str(caught.value) == message


def test_one_equation_rebuilds_all_three():
    scenario = SPAIN.replace(recovered0=0.2)
    form, t = sir_core.one_equation(scenario), np.linspace(0, 300, 31)
    np.testing.assert_allclose(form.rebuild(t), reference(scenario, t), atol=1e-6)
    assert form.f(form.root) == approx(0, abs=1e-14)
    assert sir_core.one_equation(scenario.replace(mu=0.01)) is None


def test_the_exponentials_meet_the_curve_at_its_ends():
    solution = solve(SPAIN.replace(days=200))
    assert approximations.early_exponential(solution)[:10] == approx(solution.I[:10], rel=1e-3)
    assert approximations.tail_exponential(solution)[-10:] == approx(solution.I[-10:], rel=1e-3)
    assert approximations.tail_rate(solution) == approx(0.2 - 0.48 * 0.1214037)

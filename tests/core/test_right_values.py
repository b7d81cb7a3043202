"""Values from 30-digit closed forms, from DOP853 at 1e-12, and from other projects."""

import math

import mpmath
import numpy as np
import pytest
from pytest import approx

import sir_core
from sir_core import Scenario, solve
from tests.support.outside import published

SPAIN = 1 - 138 / 47e6
MEASLES = Scenario(beta=15 * (1 / 7 + 1 / 27740), gamma=1 / 7, mu=1 / 27740, infected0=0.001)


@pytest.mark.parametrize(
    ("beta", "gamma", "susceptible", "recovered", "day", "peak", "left"),
    [
        (0.3, 0.1, 0.99, 0, 26.63258, 0.3038127, 0.05879736),
        (0.1, 0.1, 0.9, 0, 0, 0.1, 0.6083413),
        (2 / 9, 0.1, 0.9, 0, 16.91601, 0.2380838, 0.1302796),
        (0.48, 0.2, SPAIN, 0, 46.63668, 0.2185559, 0.1214037),
        (0.418, 0.2, SPAIN, 0, 58.35617, 0.1688224, 0.1802876),
        (0.418, 0.2, 0.6, 0.39, 30.22214, 0.0232352, 0.3444269),
        (0.38, 0.1, 0.309, 0.69, 144.542, 0.004582351, 0.2170544),
        (0.38, 0.1, 0.259, 0.74, 0, 0.001, 0.2405223),
    ],
)
@pytest.mark.parametrize("days", [None, 5])
def test_peak_and_end_are_those_of_all_time(
    beta, gamma, susceptible, recovered, day, peak, left, days
):
    scenario = Scenario(
        beta=beta, gamma=gamma, susceptible0=susceptible, recovered0=recovered, days=days
    )
    summary = solve(scenario).summary
    found = (summary.peak_time, summary.peak_infected, summary.final_susceptible)
    assert found == approx((day, peak, left), rel=2e-6)
    assert summary.final_size == approx(1 - recovered - left, abs=1e-7)


def test_measles_returns_after_a_trough_of_1e_60():
    solution = solve(MEASLES.replace(days=36500))
    late = (solution.t > 365) & (solution.t < 15 * 365)
    assert solution.t[late][solution.I[late].argmax()] / 365 == approx(10.7, abs=0.05)
    assert 1e-66 < solution.I.min() < 1e-54
    on_the_day = solve(MEASLES, at=[3900])
    assert (on_the_day.S[0], on_the_day.I[0]) == approx((0.0876408, 0.0161703), abs=1e-7)


@pytest.mark.parametrize("beta", [0.05, 0.1, 0.1 + 1e-9, 0.1001, 0.3, 100])
@pytest.mark.parametrize("infected", [1e-30, 1e-10, 1e-3, 0.9])
def test_final_size_keeps_its_digits_at_the_branch_point(beta, infected):
    with mpmath.workdps(80):
        basic, first = mpmath.mpf(beta) / mpmath.mpf(0.1), 1 - mpmath.mpf(infected)
        size = 1 + mpmath.lambertw(-basic * first * mpmath.exp(-basic)).real / basic
    scenario = Scenario(beta=beta, gamma=0.1, infected0=infected)
    assert solve(scenario).summary.final_size == approx(float(size), rel=1e-5, abs=0)
    assert sir_core.final_size_curve(scenario, [beta / 0.1])[0] == approx(float(size), abs=1e-7)


@pytest.mark.parametrize("case", ["final_size_1.5", "final_size_2"])
def test_published_final_sizes(case):
    inputs, expected, tolerance = published(case)
    summary = solve(Scenario(beta=inputs["R0"], gamma=1, infected0=1e-12)).summary
    assert summary.final_size == approx(expected["z"], abs=tolerance)


def test_published_attack_rate():
    inputs, expected, tolerance = published("R0_from_attack_rate")
    around = [expected["R0"] - tolerance, expected["R0"] + tolerance]
    low, high = sir_core.final_size_curve(Scenario(infected0=1e-12), around)
    assert low < inputs["z"] < high


def test_published_end_of_a_closed_epidemic():
    inputs, expected, tolerance = published("closed_sir_end")
    end = solve(
        Scenario(beta=inputs["beta"], gamma=inputs["gamma"], infected0=inputs["I0"]), at=[200]
    )
    assert (end.S[0], end.R[0]) == approx((expected["S_end"], expected["R_end"]), abs=tolerance)


@pytest.mark.parametrize("case", ["epimodel_1", "epimodel_7"])
def test_published_curves(case):
    inputs, expected, tolerance = published(case)
    people = inputs["S0"] + inputs["I0"]
    scenario = Scenario(beta=inputs["beta"], gamma=inputs["gamma"], infected0=inputs["I0"] / people)
    assert solve(scenario, at=[inputs["t"]]).I[0] * people == approx(expected["I"], abs=tolerance)


def test_published_eigenvalues_and_period():
    inputs, spiral, tolerance = published("endemic_eigenvalues")
    scenario = Scenario(beta=inputs["beta"], gamma=inputs["gamma"], mu=inputs["mu"], days=10)
    free, endemic = sir_core.equilibria(scenario)
    assert endemic.eigenvalues[1] == approx(complex(spiral["real"], spiral["imag"]), abs=tolerance)
    _, saddle, tolerance = published("disease_free_eigenvalues")
    assert free.eigenvalues == approx((saddle["l1"], saddle["l2"], saddle["l2"]), abs=tolerance)
    assert (free.stable, endemic.stable) == (False, True)
    _, period, tolerance = published("endemic_period")
    assert solve(scenario).summary.period == approx(period["period_weeks"], abs=tolerance)


def test_without_recovery_growth_is_logistic():
    solution = solve(Scenario(beta=0.5, gamma=0, infected0=1e-6))
    np.testing.assert_allclose(
        solution.I, 1 / (1 + (1e6 - 1) * np.exp(-0.5 * solution.t)), rtol=1e-6
    )
    assert not solution.R.any()
    assert (solution.summary.peak_time, solution.summary.final_size) == (math.inf, 1)


def test_without_transmission_decay_is_exponential():
    solution = solve(Scenario(beta=0, gamma=0.25, days=900))
    np.testing.assert_allclose(solution.I, 0.01 * np.exp(-0.25 * solution.t), rtol=1e-6)
    assert solution.summary.extinction_time == approx(math.log(1e4) / 0.25)


def test_without_cases_births_replace_the_immune():
    solution = solve(Scenario(mu=0.01, rho=0.25, infected0=0, recovered0=1))
    np.testing.assert_allclose(solution.S, -0.75 * np.expm1(-0.01 * solution.t), atol=1e-8)
    assert not solution.I.any()


def test_the_smallest_seed_only_delays_the_peak():
    early, late = (solve(Scenario(infected0=seed)).summary.peak_time for seed in (1e-24, 5e-324))
    assert late - early == approx((math.log(1e-24) - math.log(5e-324)) / 0.2)

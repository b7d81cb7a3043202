"""Thresholds, equilibria and the curves of the plane, against the textbook formulas."""

import math

import numpy as np
import pytest
from hypothesis import given
from pytest import approx

import sir_core
from sir_core import Scenario, solve
from tests.support import strategies


def test_the_three_reproduction_numbers_differ():
    scenario = Scenario(beta=0.6, gamma=0.1, mu=0.05, rho=0.25, susceptible0=0.5)
    assert sir_core.basic_reproduction_number(scenario) == approx(4)
    assert sir_core.effective_reproduction_number(scenario) == approx(2)
    assert sir_core.vaccinated_reproduction_number(scenario) == approx(3)
    assert sir_core.herd_immunity_threshold(scenario) == approx(0.75)
    assert sir_core.doubling_time(sir_core.growth_rate(scenario)) == approx(math.log(2) / 0.15)


def test_without_births_rho_does_nothing():
    assert solve(Scenario(rho=0.8)).summary == solve(Scenario()).summary


def test_overshoot_is_the_fall_past_the_threshold():
    assert solve(Scenario()).summary.overshoot == approx(1 / 3 - 0.05879736)
    assert solve(Scenario(beta=0.05)).summary.overshoot is None


@pytest.mark.parametrize(
    ("share", "stability"), [(0.39, "stable"), (0.4, "neutral"), (0.41, "unstable")]
)
def test_the_line_of_equilibria_splits_at_the_threshold(share, stability):
    point = sir_core.disease_free_equilibrium(Scenario(beta=0.25, gamma=0.1), share)
    assert point.stability == stability
    assert sorted(value.real for value in point.eigenvalues) == approx(
        sorted([0, 0, 0.25 * share - 0.1])
    )


@pytest.mark.parametrize(("mu", "spirals"), [(1e-4, True), (0.2, False)])
def test_the_endemic_point_has_the_textbook_polynomial(mu, spirals):
    beta, gamma, rho = 2, 0.1, 0.2
    point = sir_core.endemic_equilibrium(Scenario(beta=beta, gamma=gamma, mu=mu, rho=rho))
    basic = beta / (gamma + mu)
    level = mu * ((1 - rho) * basic - 1) / beta
    assert (point.susceptible, point.infected, point.recovered) == approx(
        (1 / basic, level, 1 - 1 / basic - level)
    )
    textbook = np.polymul([1, mu], [1, mu + beta * level, beta * level * (gamma + mu)])
    np.testing.assert_allclose(np.poly(point.eigenvalues), textbook, rtol=1e-9)
    assert (point.period is not None) == spirals


@pytest.mark.parametrize(
    ("rho", "kinds"), [(0.74, ["disease_free", "endemic"]), (0.76, ["disease_free"])]
)
def test_elimination_needs_rho_above_the_herd_threshold(rho, kinds):
    points = sir_core.equilibria(Scenario(beta=0.44, gamma=0.1, mu=0.01, rho=rho))
    assert [point.kind for point in points] == kinds
    assert [point.stable for point in points] == [False, True][-len(kinds) :]


def test_the_endemic_curve_is_where_the_solution_ends_up():
    scenario = Scenario(beta=0.44, gamma=0.1, mu=0.01, rho=0.5)
    expected = [0, 0, solve(scenario, at=[9000]).I[0]]
    assert sir_core.endemic_curve(scenario, [0, 2, 4]) == approx(expected, abs=1e-8)


@given(strategies.ordinary(births=False, interventions=False))
def test_an_orbit_keeps_its_invariant_and_ends_on_the_line(scenario):
    curve = sir_core.orbits(scenario, [(scenario.susceptible0, scenario.infected0)])
    s, i = curve.susceptible[0, :-1], curve.infected[0, :-1]
    expected = (
        1
        - scenario.recovered0
        - s
        + np.log(s / scenario.susceptible0) * scenario.gamma / scenario.beta
    )
    np.testing.assert_allclose(i, expected, atol=1e-9)
    assert curve.infected[0, -1] == approx(0, abs=1e-12)


def test_nothing_flows_across_a_nullcline():
    scenario = Scenario(mu=0.01, rho=0.3)
    for axis, curve in enumerate(sir_core.nullclines(scenario)):
        assert len(curve.infected) > 1
        np.testing.assert_allclose(sir_core.flow(scenario, *curve)[axis], 0, atol=1e-15)
    assert sir_core.flow(scenario, 0.5, 0.2) == approx((0.007 - 0.03 - 0.005, 0.03 - 0.022))


@given(strategies.ordinary(births=False, interventions=False))
def test_the_automatic_span_shows_the_peak_and_the_tail(scenario):
    solution = solve(scenario.replace(days=None))
    assert solution.days == 73000 or solution.I[-1] < 0.05 * solution.summary.peak_infected


@pytest.mark.parametrize("beta", [0.05, 0.1, 0.3, 100])
def test_the_family_of_orbits_is_made_of_orbits(beta):
    family = sir_core.orbit_family(Scenario(beta=beta))
    starts = list(zip(family.susceptible[:, 0], family.infected[:, 0], strict=True))
    np.testing.assert_allclose(family, sir_core.orbits(Scenario(beta=beta), starts), atol=1e-7)

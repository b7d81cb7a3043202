"""An independent solver: other variables, other methods, and no code shared with `sir_core`."""

import itertools
import math

import numpy as np
from scipy.integrate import solve_ivp


def reference(scenario, times, method="DOP853"):
    """Rows of S, I and R at the rising `times`."""
    return everything(scenario, times, method)[:3]


def _slopes(t, state, scenario, mean_beta, logarithmic):
    """Of S, I or ln I, R, E or E/I, the tally of deaths, the dead inside R, and new cases."""
    gamma, mu, rho, omega = scenario.gamma, scenario.mu, scenario.rho, scenario.omega
    sigma = 1 / scenario.latent_days if scenario.latent_days else 0
    s, i, r, e, _, dead, _ = state
    beta = mean_beta * (1 + scenario.seasonality * math.cos(2 * math.pi * t / 365))
    if logarithmic:
        i, growth = math.exp(min(i, 1)), (sigma * e if sigma else beta * s) - gamma - mu
    new = (beta * i + scenario.imported / scenario.population) * s
    if logarithmic:
        ill, exposed = growth, beta * s - (sigma + mu + growth) * e
    else:
        ill, exposed = (sigma * e if sigma else new) - (gamma + mu) * i, new - (sigma + mu) * e
    vaccinated, waned = scenario.vaccination_rate * s, omega * (r - dead)
    return [
        (1 - rho) * mu - new - mu * s + waned - vaccinated,
        ill,
        rho * mu + gamma * i - mu * r - waned + vaccinated,
        exposed if sigma else 0,
        scenario.fatality * gamma * i,
        scenario.fatality * gamma * i - mu * dead,
        new,
    ]


def everything(scenario, times, method="DOP853"):
    """Rows of S, I, R, E and D."""
    return with_cases(scenario, times, method)[:5]


def with_cases(scenario, times, method="DOP853", tolerance=1e-13):
    """Those, and the running total of new cases. It follows ln I and E/I where it can."""
    latent = bool(scenario.latent_days)
    ill, exposed = scenario.infected0 + scenario.exposed0 * (not latent), scenario.exposed0 * latent
    logarithmic = ill > 0 and not scenario.imported
    if logarithmic:
        ill, exposed = math.log(ill), exposed / ill
    times = np.asarray(times, dtype=float)
    jumps = {
        0,
        *(day for day, _ in scenario.vaccinate),
        *(day for period in scenario.distancing for day in period[:2]),
    }
    edges = [*sorted(day for day in jumps if day <= times[-1]), times[-1] + 1e-9]
    state, parts = np.array([scenario.susceptible0, ill, scenario.recovered0, exposed, 0, 0, 0]), []
    for begin, end in itertools.pairwise(edges):
        for day, share in scenario.vaccinate:
            state = state + (day == begin) * share * state[0] * np.array([-1, 0, 1, 0, 0, 0, 0])
        beta = scenario.beta * math.prod(
            1 - cut for first, last, cut in scenario.distancing if first <= begin < last
        )
        inside = [*times[(times >= begin) & (times < end)], end]
        finest = [tolerance / 100, tolerance / 100 if logarithmic else 1e-40] * 2
        finest += [tolerance / 100] * 3
        settings = {"args": (scenario, beta, logarithmic), "rtol": tolerance, "atol": finest}
        with np.errstate(all="ignore"):
            found = solve_ivp(_slopes, (begin, end), state, method, inside, **settings)
        assert found.success
        parts.append(found.y[:, :-1])
        state = found.y[:, -1]
    s, i, r, e, deaths, _, cases = np.hstack(parts)
    if logarithmic:
        i, e = np.exp(i), e * np.exp(i)
    return np.array([s, i, r, e, deaths, cases])


def assert_accurate(solution, expected):
    """The accuracy that `solve` promises."""
    np.testing.assert_allclose([solution.S, solution.I, solution.R], expected, rtol=0, atol=1e-6)
    seen = expected[1] > 1e-100
    np.testing.assert_allclose(solution.I[seen], expected[1][seen], rtol=1e-3)

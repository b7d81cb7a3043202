"""An independent solver: other variables, other methods, and no code shared with `sir_core`."""

import itertools
import math

import numpy as np
from scipy.integrate import solve_ivp


def reference(scenario, times, method="DOP853"):
    """Rows of S, I and R at the rising `times`."""
    return everything(scenario, times, method)[:3]


def everything(scenario, times, method="DOP853"):
    """Rows of S, I, R, E and D. It follows ln I and the ratio E/I."""
    gamma, mu, rho, omega = scenario.gamma, scenario.mu, scenario.rho, scenario.omega
    sigma = 1 / scenario.latent_days if scenario.latent_days else 0

    def slopes(t, state, mean_beta):
        s, log_i, r, ratio, _ = state
        i = math.exp(min(log_i, 1))
        beta = mean_beta * (1 + scenario.seasonality * math.cos(2 * math.pi * t / 365))
        growth = (sigma * ratio if sigma else beta * s) - gamma - mu
        return [
            (1 - rho) * mu - beta * s * i - mu * s + omega * r,
            growth,
            rho * mu + gamma * i - (mu + omega) * r,
            beta * s - (sigma + mu + growth) * ratio if sigma else 0,
            scenario.fatality * gamma * i,
        ]

    times = np.asarray(times, dtype=float)
    jumps = {
        0,
        *(day for day, _ in scenario.vaccinate),
        *(day for period in scenario.distancing for day in period[:2]),
    }
    edges = [*sorted(day for day in jumps if day <= times[-1]), times[-1] + 1e-9]
    state, parts = (
        np.array([scenario.susceptible0, math.log(scenario.infected0), scenario.recovered0, 0, 0]),
        [],
    )
    for begin, end in itertools.pairwise(edges):
        for day, share in scenario.vaccinate:
            state = state + (day == begin) * share * state[0] * np.array([-1, 0, 1, 0, 0])
        beta = scenario.beta * math.prod(
            1 - cut for first, last, cut in scenario.distancing if first <= begin < last
        )
        inside = [*times[(times >= begin) & (times < end)], end]
        with np.errstate(all="ignore"):
            found = solve_ivp(
                slopes, (begin, end), state, method, inside, args=(beta,), rtol=1e-13, atol=1e-15
            )
        assert found.success
        parts.append(found.y[:, :-1])
        state = found.y[:, -1]
    s, log_i, r, ratio, dead = np.hstack(parts)
    return np.array([s, np.exp(log_i), r, ratio * np.exp(log_i), dead])


def assert_accurate(solution, expected):
    """The accuracy that `solve` promises."""
    np.testing.assert_allclose([solution.S, solution.I, solution.R], expected, rtol=0, atol=1e-6)
    seen = expected[1] > 1e-100
    np.testing.assert_allclose(solution.I[seen], expected[1][seen], rtol=1e-3)

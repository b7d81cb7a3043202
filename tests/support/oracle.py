"""An independent solver: other variables, other methods, and no code shared with `sir_core`."""

import math

import numpy as np
from scipy.integrate import solve_ivp


def reference(scenario, times, method="DOP853"):
    """Rows of S, I and R at the rising `times`."""
    beta, gamma, mu, rho = scenario.beta, scenario.gamma, scenario.mu, scenario.rho

    def slopes(_, state):
        s, log_i, r = state
        i = math.exp(min(log_i, 1))
        return [
            (1 - rho) * mu - beta * s * i - mu * s,
            beta * s - gamma - mu,
            rho * mu + gamma * i - mu * r,
        ]

    start = [scenario.susceptible0, math.log(scenario.infected0), scenario.recovered0]
    with np.errstate(all="ignore"):
        found = solve_ivp(slopes, (0, times[-1]), start, method, times, rtol=1e-13, atol=1e-15)
    assert found.success
    return np.array([found.y[0], np.exp(found.y[1]), found.y[2]])


def assert_accurate(solution, expected):
    """The accuracy that `solve` promises."""
    np.testing.assert_allclose([solution.S, solution.I, solution.R], expected, rtol=0, atol=1e-6)
    seen = expected[1] > 1e-100
    np.testing.assert_allclose(solution.I[seen], expected[1][seen], rtol=1e-3)

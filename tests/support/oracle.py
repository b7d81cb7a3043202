"""An independent solver: other variables, other methods, and no code shared with `sir_core`."""

import itertools
import math

import numpy as np
from scipy.integrate import solve_ivp


def reference(scenario, times, method="DOP853"):
    """Rows of S, I and R at the rising `times`."""
    gamma, mu, rho = scenario.gamma, scenario.mu, scenario.rho

    def slopes(_, state, beta):
        s, log_i, r = state
        i = math.exp(min(log_i, 1))
        return [
            (1 - rho) * mu - beta * s * i - mu * s,
            beta * s - gamma - mu,
            rho * mu + gamma * i - mu * r,
        ]

    times = np.asarray(times, dtype=float)
    jumps = {
        0,
        *(day for day, _ in scenario.vaccinate),
        *(day for period in scenario.distancing for day in period[:2]),
    }
    edges = [
        *sorted(day for day in jumps if day <= times[-1]),
        np.nextafter(times[-1], np.inf) + 1e-9,
    ]
    state, parts = (
        np.array([scenario.susceptible0, math.log(scenario.infected0), scenario.recovered0]),
        [],
    )
    for begin, end in itertools.pairwise(edges):
        for day, share in scenario.vaccinate:
            state = state + (day == begin) * share * state[0] * np.array([-1, 0, 1])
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
    rows = np.hstack(parts)
    return np.array([rows[0], np.exp(rows[1]), rows[2]])


def assert_accurate(solution, expected):
    """The accuracy that `solve` promises."""
    np.testing.assert_allclose([solution.S, solution.I, solution.R], expected, rtol=0, atol=1e-6)
    seen = expected[1] > 1e-100
    np.testing.assert_allclose(solution.I[seen], expected[1][seen], rtol=1e-3)

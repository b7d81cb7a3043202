"""A sketch of the plain epidemic without a differential equation, for the drag that most users do.

I is a closed form in u = ln(S(0)/S), and t is the integral of du/(βI). I has two simple zeros, one
just before the start and one at the end. In w, the logit of u between them, dt/dw is nearly
constant, so a short sum gives the whole course.
"""

import math

import numpy as np

from sir_core.analysis.closed_forms import closed_epidemic
from sir_core.arrays import Array
from sir_core.model.scenario import Scenario

_POINTS = 81
_RAMP = np.linspace(0, 1, 2 * _POINTS - 1)
_WIDEST_STEP = 0.33


def course(scenario: Scenario, days: float) -> tuple[Array, Array] | None:
    """Days up to `days`, and rows of `State`. None for a case too extreme for the sum."""
    epidemic, recovered = closed_epidemic(scenario), scenario.recovered0
    beta, gamma, first_s, first_i = (
        epidemic.beta,
        epidemic.gamma,
        epidemic.susceptible,
        epidemic.infected,
    )
    if min(beta, gamma, first_s, first_i) < 1e-9 or beta > 1e3 * gamma or epidemic.tail_rate <= 0:
        return None
    root, threshold, tail = epidemic.root, gamma / beta, epidemic.tail_rate
    # The zero before the start, from I's expansion to second order. It need not be exact.
    excess = first_s - threshold
    lead = min(
        2 * first_i / (math.sqrt(excess**2 + 2 * first_s * first_i) + excess or 1e-300), root
    )
    low = math.log(lead / root)
    high = max(math.log(threshold * root / first_s), 0) + 8
    step = (high - low) / (_POINTS - 1)
    if step > _WIDEST_STEP:
        return None
    left = (root + lead) / (1 + np.exp(low + (high - low) * _RAMP))
    u = root - left
    susceptible = first_s * np.exp(-u)
    infected = left * threshold + susceptible * np.expm1(-left)
    slowness = left * (u + lead) / infected
    t = np.zeros(_POINTS)
    t[1:] = (slowness[:-1:2] + 4 * slowness[1::2] + slowness[2::2]).cumsum()
    t *= step / (6 * beta * (root + lead))
    states = np.array(
        [susceptible[::2], np.log(infected[::2]), recovered + np.abs(u[::2]) * threshold]
    )
    count = int(t.searchsorted(days))
    if count < _POINTS // 4:
        return None
    if count < _POINTS:
        part = (days - t[count - 1]) / (t[count] - t[count - 1])
        last = states[:, count - 1] + part * (states[:, count] - states[:, count - 1])
    else:  # What is left is a plain exponential.
        end = epidemic.final_susceptible
        log_infected = states[1, -1] - tail * (days - t[-1])
        last = np.array([end, log_infected, recovered + first_s + first_i - end])
    rows = np.empty((5, count + 1))
    rows[:3, :-1], rows[:3, -1], rows[3] = states[:, :count], last, -math.inf
    rows[4] = scenario.fatality * (rows[2] - recovered) if scenario.fatality else 0
    return np.concatenate((t[:count], (days,))), rows

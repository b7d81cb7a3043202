"""The exponentials that an epidemic follows at its start and at its end."""

import math

import numpy as np

from sir_core import events
from sir_core.arrays import Array
from sir_core.solution import Solution
from sir_core.thresholds import growth_rate

_OFF_THE_PLOT = math.log(100)


def early_exponential(solution: Solution) -> Array:
    """I(0)exp(rt) on the solution's days, with r the growth rate on day 0. It stops at 100."""
    if not solution.scenario.infected0:
        return np.zeros_like(solution.t)
    exponents = math.log(solution.scenario.infected0) + solution.summary.growth_rate * solution.t
    return np.exp(np.minimum(exponents, _OFF_THE_PLOT))


def tail_rate(solution: Solution) -> float | None:
    """The rate at which I decays in the end, if there is one: γ - βS∞ without latency."""
    scenario = solution.scenario
    if not (scenario.closed and scenario.infected0 and scenario.gamma):
        return None
    return -growth_rate(scenario, solution.summary.final_susceptible)


def tail_exponential(solution: Solution) -> Array | None:
    """The exponential that I approaches as the epidemic ends, on the solution's days."""
    rate = tail_rate(solution)
    if rate is None or rate <= 0 or solution.scenario.sigma:
        return None
    day, rest = events.ending(solution.scenario, solution.trajectory)
    level = rest.peak_infected * 1e-6
    exponents = math.log(level) - rate * (solution.t - day - rest.time_to_fall_to(level))
    return np.exp(np.minimum(exponents, _OFF_THE_PLOT))

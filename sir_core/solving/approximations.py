"""The exponentials that an epidemic follows at its start and at its end."""

import math

import numpy as np

from sir_core.analysis.thresholds import growth_rate
from sir_core.arrays import Array
from sir_core.solving.solution import Solution

_OFF_THE_PLOT = math.log(100)


def early_exponential(solution: Solution) -> Array:
    """The exponential with day 0's growth rate that I follows at first. It stops at 100."""
    scenario, rate = solution.scenario, solution.summary.growth_rate
    start, (_, removal, onset, leaving) = scenario.start["I"], scenario.rates
    if onset:  # Part of the first cases' effect goes into filling E.
        start = (start * (rate + leaving) + scenario.exposed0 * onset) / (
            2 * rate + leaving + removal or math.inf
        )
    exponents = (math.log(start) if start > 0 else -math.inf) + rate * solution.t
    return np.exp(np.minimum(exponents, _OFF_THE_PLOT))


def tail_rate(solution: Solution) -> float | None:
    """The rate at which I decays in the end, if there is one: γ - βS∞ without latency."""
    scenario = solution.scenario
    if not (scenario.closed and scenario.first_cases and scenario.gamma):
        return None
    return -growth_rate(scenario, solution.summary.final_susceptible)


def tail_exponential(solution: Solution) -> Array | None:
    """The exponential that I approaches as the epidemic ends, on the solution's days."""
    rate = tail_rate(solution)
    if rate is None or rate <= 0 or solution.course.rest is None:
        return None
    day, rest = solution.course.rest
    level = rest.peak_infected * 1e-6
    if level < 1e-300:
        return None
    exponents = math.log(level) - rate * (solution.t - day - rest.time_to_fall_to(level))
    return np.exp(np.minimum(exponents, _OFF_THE_PLOT))

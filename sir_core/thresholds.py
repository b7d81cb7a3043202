"""Reproduction numbers, growth, and the thresholds that follow from them."""

import math

import numpy as np

from sir_core.arrays import Array
from sir_core.scenario import Scenario

# Sliders give decimals, and 0.25 * 0.4 is not 0.1 in binary. Closer than this counts as equal.
_ROUNDING = 1e-15


def basic_reproduction_number(scenario: Scenario) -> float:
    """ℛ₀ = β/(γ+μ): cases caused by one case when everyone is susceptible.

    It is infinite when nobody stops being infectious, and 0 whenever β is.
    """
    removal = scenario.gamma + scenario.mu
    if scenario.beta == 0:
        return 0.0
    return scenario.beta / removal if removal else math.inf


def _exposed_at_start(scenario: Scenario) -> float:
    """S β(t)/β on day 0."""
    first = scenario.stretches[0]
    return scenario.susceptible0 * (1 - first.vaccinated) * first.contact


def contact(scenario: Scenario, t: Array) -> Array:
    """β(t)/β."""
    if not scenario.intervenes:
        return np.ones_like(t)
    starts, factors, _ = np.array(scenario.stretches).T
    return np.asarray(factors[np.searchsorted(starts, t, side="right") - 1])


def transmission(scenario: Scenario, t: Array) -> Array:
    """β(t)."""
    return scenario.beta * contact(scenario, t)


def effective_reproduction_number(scenario: Scenario, susceptible: float | None = None) -> float:
    """ℛₑ on day 0, that day's interventions included. Given `susceptible`, it is ℛ₀ times that."""
    share = _exposed_at_start(scenario) if susceptible is None else susceptible
    return basic_reproduction_number(scenario) * share if share else 0.0


def vaccinated_reproduction_number(scenario: Scenario) -> float:
    """(1-ρ)ℛ₀, which decides whether infection persists. Without births it is just ℛ₀."""
    return effective_reproduction_number(scenario, 1.0 if scenario.closed else 1 - scenario.rho)


def net_growth(transmission: float, removal: float) -> float:
    """The difference of two rates, exactly 0 where only rounding separates them."""
    difference = transmission - removal
    return difference if abs(difference) > _ROUNDING * removal else 0.0


def growth_rate(scenario: Scenario, susceptible: float | None = None) -> float:
    """I′/I per day, on day 0 or, given `susceptible`, at that S without interventions."""
    share = _exposed_at_start(scenario) if susceptible is None else susceptible
    return net_growth(scenario.beta * share, scenario.gamma + scenario.mu)


def doubling_time(rate: float) -> float:
    """Days in which something with this growth rate doubles or, if it is negative, halves."""
    return math.log(2) / abs(rate) if rate else math.inf


def mean_duration(rate: float) -> float:
    """Mean days until something that happens at this rate happens."""
    return 1 / rate if rate else math.inf


def threshold_susceptible(scenario: Scenario) -> float:
    """1/ℛ₀: infections grow while S is above it. It exceeds 1 when ℛ₀ < 1."""
    return (scenario.gamma + scenario.mu) / scenario.beta if scenario.beta else math.inf


def herd_immunity_threshold(scenario: Scenario) -> float:
    """Share that must be immune for infections to fall: 1 - 1/ℛ₀, or 0 when ℛ₀ ≤ 1."""
    return 1 - 1 / max(basic_reproduction_number(scenario), 1)

"""The model's equations, in variables that cannot describe a negative share.

    S′ = (1-ρ)μ - β(t)SI - μS + ωR
    E′ = β(t)SI - (σ+μ)E             Without latency, infections go straight to I.
    I′ = σE - (γ+μ)I
    R′ = ρμ + γI - (μ+ω)R
    D′ = fγI                         A tally, counted inside R.

The solver follows the change in the logarithm of each compartment. That keeps I right to a fixed
fraction of itself in a trough of 1e-60, which is what times the next wave.

E, R and D usually start at 0, which has no logarithm. So each carries a ghost: a known amount that
only drains, at the compartment's own rate, and that is taken off again afterwards.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from sir_core.arrays import Array
from sir_core.model.parameters import DAYS_PER_YEAR
from sir_core.model.scenario import Scenario

# S can be refilled from nothing too. Its outflow varies, so it has no ghost, but starts this high.
_SEED = 1e-15
_BEYOND = 1.0  # ln of a share that no true solution reaches

ORIGIN = 1.0
"""Not 0: LSODA judges rounding by a variable's size, and at an equilibrium would miss stiffness."""

Visit = tuple[float, ...]


class State(NamedTuple):
    """One moment. I and E are kept as logarithms, since they can fall below the smallest double."""

    susceptible: float
    log_infected: float
    recovered: float
    log_exposed: float = -math.inf
    dead: float = 0.0

    def after_campaign(self, share: float) -> "State":
        """With that share of S moved to R."""
        moved = share * self.susceptible
        return self._replace(susceptible=self.susceptible - moved, recovered=self.recovered + moved)


class OutOfWorkError(Exception):
    """The right-hand side was called more often than allowed."""


def log(share: float) -> float:
    """The logarithm, with ln 0 = -∞, which `exp` turns back into an exact 0."""
    return math.log(share) if share else -math.inf


def initial_state(scenario: Scenario) -> State:
    """The state on day 0."""
    return State(scenario.susceptible0, log(scenario.infected0), scenario.recovered0)


def _log_sum(a: float, b: float) -> float:
    high = max(a, b)
    return high + math.log1p(math.exp(min(a, b) - high)) if high > -math.inf else high


class _Haunted(NamedTuple):
    """A compartment and its ghost: the logarithms of their sum and of the ghost's part of it."""

    log_total: float
    log_ghost: float
    drain: float

    @classmethod
    def of(cls, log_amount: float, log_inflow: float, drain: float, fastest: float) -> "_Haunted":
        """The ghost is what flows in during one unit of the fastest time scale."""
        ghost = log_inflow - math.log(fastest) if log_inflow > -math.inf else -math.inf
        total = _log_sum(log_amount, ghost)
        return cls(total, ghost - total if ghost > -math.inf else ghost, drain)

    def per_total(self, log_flow: float) -> float:
        """ln(flow/total), shifted for a variable that starts at `ORIGIN`. No flow is -∞."""
        return log_flow - self.log_total + ORIGIN if log_flow > -math.inf else -math.inf

    def real_part(self, elapsed: Array, change: Array) -> Array:
        """The fraction of the total that is not ghost."""
        return -np.expm1(self.log_ghost - self.drain * elapsed - change)


class Equations:
    """The model from `start` on `day` until the next jump, in variables that begin at `ORIGIN`."""

    def __init__(self, scenario: Scenario, start: State, day: float) -> None:
        self.scenario, self.start, self._day = scenario, start, day
        stretch = next(one for one in reversed(scenario.stretches) if one.start <= day)
        self._beta = scenario.beta * stretch.contact
        mu, omega, sigma = scenario.mu, scenario.omega, scenario.sigma
        self.fastest_rate = fastest = scenario.beta + scenario.gamma + mu + omega + sigma
        self.size = 3 + bool(sigma) + bool(scenario.fatality)
        refilled = (1 - scenario.rho) * mu or omega
        self._log_s = log(start.susceptible + (_SEED if refilled else 0))
        self._log_recoveries = recoveries = log(scenario.gamma) + start.log_infected
        into_r = _log_sum(log(scenario.rho * mu), recoveries)
        into_e = log(self._beta) + self._log_s + start.log_infected
        self._r = _Haunted.of(log(start.recovered), into_r, mu + omega, fastest)
        self._e = _Haunted.of(start.log_exposed, into_e, sigma + mu, fastest)
        self._d = _Haunted.of(log(start.dead), log(scenario.fatality) + recoveries, 0, fastest)

    def derivative(self, visited: list[Visit], limit: int) -> Callable[[Array, float], Array]:
        """The right-hand side. It notes each call in `visited`, and allows `limit` calls."""
        scenario, exp, expm1, note = self.scenario, math.exp, math.expm1, visited.append
        mean_beta, mu, sigma, season = self._beta, scenario.mu, scenario.sigma, scenario.seasonality
        removal, day, yearly = scenario.gamma + mu, self._day, 2 * math.pi / DAYS_PER_YEAR
        log_s, log_i = self._log_s - ORIGIN, self.start.log_infected - ORIGIN
        highest_s, highest_i = _BEYOND - log_s, _BEYOND - log_i
        _, ghost_r, drain_r = self._r
        _, ghost_e, drain_e = self._e
        # Each flow over the compartment that it enters, as a logarithm.
        into_s = _Haunted(self._log_s, -math.inf, 0).per_total
        births = into_s(log((1 - scenario.rho) * mu))
        waning = into_s(log(scenario.omega) + self._r.log_total - ORIGIN)
        vaccinated = self._r.per_total(log(scenario.rho * mu))
        recoveries = self._r.per_total(self._log_recoveries - ORIGIN)
        deaths = self._d.per_total(log(scenario.fatality) + self._log_recoveries - ORIGIN)
        infections = self._e.per_total(log_s + log_i if mean_beta else -math.inf)
        onsets = log(sigma) + self._e.log_total - log_i - ORIGIN if log_i > -math.inf else log_i
        wanes, tallies = waning > -math.inf, bool(scenario.fatality)
        slopes = np.zeros(self.size)
        write: Any = slopes.data  # Quicker than returning a tuple for odeint to convert.

        def derivative(variables: Array, time: float) -> Array:
            s, i, r, *more = variables.tolist()
            note((time, s, i, r, *more))
            if len(visited) > limit:
                raise OutOfWorkError
            # A trial step can land far outside the triangle. Moderate slopes there let the solver
            # reject it and recover; astronomical ones would wreck its step control.
            if i > highest_i:
                i = highest_i
            beta = (
                mean_beta * (1 + season * math.cos(yearly * (day + time))) if season else mean_beta
            )
            try:
                write[0] = exp(births - s) - beta * exp(log_i + i) - mu
                if wanes:
                    write[0] -= exp(waning + r - s) * expm1(ghost_r - drain_r * time + ORIGIN - r)
                if s > highest_s:
                    s = highest_s
                if sigma:
                    e = more[0]
                    write[1] = (
                        -exp(onsets + e - i) * expm1(ghost_e - drain_e * time + ORIGIN - e)
                        - removal
                    )
                    write[3] = beta * exp(infections + s + i - e) - drain_e
                else:
                    write[1] = beta * exp(log_s + s) - removal
                write[2] = exp(vaccinated - r) + exp(recoveries + i - r) - drain_r
                if tallies:
                    write[-1] = exp(deaths + i - more[-1])
            except OverflowError:
                slopes.fill(1e30)
            return slopes

        return derivative

    def shares(self, elapsed: Array, variables: Array) -> Array:
        """A row for each field of `State`, from the solver's variables."""
        s, i, r, *more = variables.T - ORIGIN
        rows = np.empty((len(self.start), len(elapsed)))
        rows[0], rows[1] = np.exp(self._log_s + s), self.start.log_infected + i
        rows[2] = np.exp(self._r.log_total + r) * self._r.real_part(elapsed, r)
        rows[3], rows[4] = -math.inf, 0
        if self.scenario.sigma:
            # A ghost larger than the whole gives NaN, which fails the check on the sum.
            with np.errstate(divide="ignore", invalid="ignore"):
                rows[3] = self._e.log_total + more[0] + np.log(self._e.real_part(elapsed, more[0]))
        if self.scenario.fatality:
            rows[4] = np.exp(self._d.log_total + more[-1]) * self._d.real_part(elapsed, more[-1])
        return rows

"""The model's equations, in variables that cannot describe a negative share.

    S' = (1-ρ)μ - βSI - μS        I' = βSI - (γ+μ)I        R' = ρμ + γI - μR

The solver follows the change in the logarithm of each compartment. That keeps I right to a fixed
fraction of itself in a trough of 1e-60, which is what times the next wave.

R usually starts at 0, which has no logarithm. So it carries a ghost: a known amount c·exp(-μt)
that obeys R's own equation without inflow, and that is taken off again afterwards.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from sir_core.arrays import Array
from sir_core.scenario import Scenario

# S can be refilled from nothing too. Its outflow varies, so it has no ghost, but starts this high.
_SEED = 1e-15
_BEYOND = 1.0  # ln of a share that no true solution reaches

ORIGIN = 1.0
"""Not 0: LSODA judges rounding by a variable's size, and at an equilibrium would miss stiffness."""

Visit = tuple[float, ...]


class State(NamedTuple):
    """One moment. I is kept as its logarithm, since it can fall below the smallest double."""

    susceptible: float
    log_infected: float
    recovered: float

    def after_campaign(self, share: float) -> "State":
        """With that share of S moved to R."""
        moved = share * self.susceptible
        return self._replace(susceptible=self.susceptible - moved, recovered=self.recovered + moved)


def log(share: float) -> float:
    """The logarithm, with ln 0 = -∞, which `exp` turns back into an exact 0."""
    return math.log(share) if share else -math.inf


def initial_state(scenario: Scenario) -> State:
    """The state on day 0."""
    return State(scenario.susceptible0, log(scenario.infected0), scenario.recovered0)


class Equations:
    """The model from `start` on `day` until the next jump, in variables that begin at `ORIGIN`."""

    def __init__(self, scenario: Scenario, start: State, day: float) -> None:
        self.scenario = scenario
        self.start = start
        stretch = next(one for one in reversed(scenario.stretches) if one.start <= day)
        self._beta = scenario.beta * stretch.contact
        self.fastest_rate = scenario.beta + scenario.gamma + scenario.mu
        self._births = (1 - scenario.rho) * scenario.mu
        self._log_susceptible = log(start.susceptible + (_SEED if self._births else 0))
        # The ghost is what flows into R in one unit of the fastest time scale.
        self._log_inflows = (
            log(scenario.rho * scenario.mu),
            log(scenario.gamma) + start.log_infected,
        )
        inflow = float(np.logaddexp(*self._log_inflows))
        self._log_ghost = inflow - log(self.fastest_rate) if inflow > -math.inf else -math.inf
        self._log_recovered = float(np.logaddexp(log(start.recovered), self._log_ghost))

    def derivative(self, visited: list[Visit], limit: int) -> Callable[[Array, float], Array]:
        """The right-hand side. It notes each call in `visited`, and allows `limit` calls."""
        beta, mu = self._beta, self.scenario.mu
        removal = self.scenario.gamma + mu
        log_s, log_i = self._log_susceptible - ORIGIN, self.start.log_infected - ORIGIN
        exp, note = math.exp, visited.append
        births = _ratio(log(self._births), log_s)
        vaccinated, recoveries = (_ratio(flow, self._log_recovered) for flow in self._log_inflows)

        vaccinated += ORIGIN
        highest_s, highest_i = _BEYOND - log_s, _BEYOND - log_i
        slopes = np.zeros(3)
        write: Any = slopes.data  # Quicker than returning a tuple for odeint to convert.

        def derivative(variables: Array, time: float) -> Array:
            s, i, r = variables.tolist()
            note((time, s, i, r))
            if len(visited) > limit:
                raise OutOfWorkError
            # A trial step can land far outside the triangle. Moderate slopes there let the solver
            # reject it and recover; astronomical ones would wreck its step control.
            if i > highest_i:
                i = highest_i
            try:
                write[0] = exp(births - s) - beta * exp(log_i + i) - mu
                write[1] = beta * exp(log_s + (s if s < highest_s else highest_s)) - removal
                write[2] = exp(vaccinated - r) + exp(recoveries + i - r) - mu
            except OverflowError:
                slopes.fill(1e30)
            return slopes

        return derivative

    def shares(self, elapsed: Array, variables: Array) -> Array:
        """Rows of S, ln I and R from the solver's variables."""
        s, i, r = variables.T - ORIGIN
        recovered = np.exp(self._log_recovered + r)
        if self._log_ghost > -math.inf:
            ghost = self._log_ghost - self._log_recovered - self.scenario.mu * elapsed
            recovered *= -np.expm1(ghost - r)
        return np.array([np.exp(self._log_susceptible + s), self.start.log_infected + i, recovered])


class OutOfWorkError(Exception):
    """The right-hand side was called more often than allowed."""


def _ratio(log_flow: float, log_stock: float) -> float:
    """ln(flow/stock), where no flow into an empty stock is no flow."""
    return log_flow - log_stock if log_flow > -math.inf else -math.inf

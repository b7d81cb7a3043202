"""Equilibria, with the Jacobian, eigenvalues and stability of each."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np

from sir_core.analysis.closed_forms import closed_epidemic
from sir_core.analysis.thresholds import (
    disease_free_susceptible,
    growth_rate,
    threshold_susceptible,
    yearly_growth_rate,
)
from sir_core.arrays import Array
from sir_core.errors import InputError, quote
from sir_core.model.scenario import Scenario

Stability = Literal["stable", "neutral", "unstable"]


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """A state that does not change. The Jacobian's rows and columns go S, (E,) I, R."""

    kind: Literal["disease_free", "endemic"]
    susceptible: float
    infected: float
    recovered: float
    stability: Stability
    jacobian: Array
    exposed: float = 0.0

    @property
    def stable(self) -> bool:
        """Whether a few infections die away, or a small push is undone."""
        return self.stability == "stable"

    @cached_property
    def eigenvalues(self) -> tuple[complex, ...]:
        """The Jacobian's eigenvalues per day, the largest real part first."""
        values = map(complex, np.linalg.eigvals(self.jacobian))
        return tuple(sorted(values, key=lambda value: (-value.real, -value.imag)))

    @property
    def period(self) -> float | None:
        """Days for one turn of the spiral around this point, or None if there is no spiral."""
        frequency = max(value.imag for value in self.eigenvalues)
        # Rounding splits a double real root into a pair about 1e-8 apart.
        spirals = frequency > 1e-7 * max(map(abs, self.eigenvalues))
        return 2 * math.pi / frequency if spirals else None


def jacobian(scenario: Scenario, susceptible: float, infected: float) -> Array:
    """The derivative of (S′, I′, R′) with respect to (S, I, R), with E after S if there is one."""
    beta, gamma, mu, omega, sigma = (
        scenario.beta,
        scenario.gamma,
        scenario.mu,
        scenario.omega,
        scenario.sigma,
    )
    by_s, by_i = beta * infected, beta * susceptible
    if sigma:
        rows = [
            [-by_s - mu, 0, -by_i, omega],
            [by_s, -sigma - mu, by_i, 0],
            [0, sigma, -gamma - mu, 0],
            [0, 0, gamma, -mu - omega],
        ]
    else:
        rows = [
            [-by_s - mu, -by_i, omega],
            [by_s, growth_rate(scenario, susceptible), 0],
            [0, gamma, -mu - omega],
        ]
    return np.array(rows, dtype=float)


def disease_free_equilibrium(scenario: Scenario, susceptible: float | None = None) -> Equilibrium:
    """The equilibrium with I = 0.

    Without births or waning every (S, 0) is one: `susceptible` picks it, and by default it is the
    one at which the epidemic ends, interventions aside. With them there is only one. With seasons,
    its stability is that over a whole year, and its Jacobian that for the mean β.
    """
    if scenario.renews:
        susceptible = disease_free_susceptible(scenario)
    elif susceptible is None:
        susceptible = closed_epidemic(scenario).final_susceptible
    elif not 0 <= susceptible <= 1:
        message = f"susceptible must be between 0 and 1, got {quote(susceptible)}."
        raise InputError("susceptible", message)
    growth = yearly_growth_rate(scenario, susceptible)
    stability: Stability = "unstable" if growth > 0 else "stable" if growth < 0 else "neutral"
    matrix = jacobian(scenario, susceptible, 0)
    return Equilibrium("disease_free", susceptible, 0.0, 1 - susceptible, stability, matrix)


def endemic_ceiling(scenario: Scenario) -> float:
    """The long-run I if everyone caught it as soon as they could: μ/(γ+μ) for births alone."""
    if not scenario.renews:
        return 0.0
    renewal, exposed = scenario.mu + scenario.omega, _exposed_per_infected(scenario)
    return renewal / (renewal * (1 + exposed) + scenario.gamma)


def _exposed_per_infected(scenario: Scenario) -> float:
    return (scenario.gamma + scenario.mu) / scenario.sigma if scenario.sigma else 0.0


@lru_cache(maxsize=16)
def endemic_equilibrium(scenario: Scenario) -> Equilibrium | None:
    """The stable point at which infection persists, if S is refilled enough. Seasons leave none."""
    free = disease_free_susceptible(scenario)
    if not scenario.renews or scenario.seasonality or growth_rate(scenario, free) <= 0:
        return None
    susceptible = threshold_susceptible(scenario)
    infected = (free - susceptible) * endemic_ceiling(scenario)
    exposed = infected * _exposed_per_infected(scenario)
    recovered = max(1 - susceptible - exposed - infected, 0.0)
    matrix = jacobian(scenario, susceptible, infected)
    matrix.flags.writeable = False
    return Equilibrium("endemic", susceptible, infected, recovered, "stable", matrix, exposed)


def equilibria(scenario: Scenario, susceptible: float | None = None) -> list[Equilibrium]:
    """The `disease_free_equilibrium`, then the endemic one if it exists."""
    endemic = endemic_equilibrium(scenario)
    return [disease_free_equilibrium(scenario, susceptible), *([endemic] if endemic else [])]

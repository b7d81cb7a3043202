"""Equilibria, with the Jacobian, eigenvalues and stability of each."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np

from sir_core.arrays import Array
from sir_core.closed import closed_epidemic
from sir_core.errors import InputError, quote
from sir_core.scenario import Scenario
from sir_core.thresholds import growth_rate, threshold_susceptible

Stability = Literal["stable", "neutral", "unstable"]


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """A state that does not change. The Jacobian's rows and columns are in the order S, I, R."""

    kind: Literal["disease_free", "endemic"]
    susceptible: float
    infected: float
    recovered: float
    stability: Stability
    jacobian: Array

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
    """The derivative of (S′, I′, R′) with respect to (S, I, R)."""
    beta, gamma, mu = scenario.beta, scenario.gamma, scenario.mu
    rows = [
        [-beta * infected - mu, -beta * susceptible, 0],
        [beta * infected, growth_rate(scenario, susceptible), 0],
        [0, gamma, -mu],
    ]
    return np.array(rows, dtype=float)


def disease_free_equilibrium(scenario: Scenario, susceptible: float | None = None) -> Equilibrium:
    """The equilibrium with I = 0.

    Without births every (S, 0) is one: `susceptible` picks it, and by default it is the one at
    which the epidemic ends, interventions aside. With births the only one is at S = 1 - ρ.
    """
    if not scenario.closed:
        susceptible = 1 - scenario.rho
    elif susceptible is None:
        susceptible = closed_epidemic(scenario).final_susceptible
    elif not 0 <= susceptible <= 1:
        message = f"susceptible must be between 0 and 1, got {quote(susceptible)}."
        raise InputError("susceptible", message)
    growth = growth_rate(scenario, susceptible)
    stability: Stability = "unstable" if growth > 0 else "stable" if growth < 0 else "neutral"
    matrix = jacobian(scenario, susceptible, 0)
    return Equilibrium("disease_free", susceptible, 0.0, 1 - susceptible, stability, matrix)


@lru_cache(maxsize=16)
def endemic_equilibrium(scenario: Scenario) -> Equilibrium | None:
    """The stable point at which infection persists, if there are births and (1-ρ)ℛ₀ > 1."""
    growth = growth_rate(scenario, 1 - scenario.rho)
    if scenario.closed or growth <= 0:
        return None
    susceptible = threshold_susceptible(scenario)
    removal = scenario.gamma + scenario.mu
    ever_infected = growth / scenario.beta
    infected = ever_infected * (scenario.mu / removal)
    recovered = scenario.rho + ever_infected * (scenario.gamma / removal)
    matrix = jacobian(scenario, susceptible, infected)
    matrix.flags.writeable = False
    return Equilibrium("endemic", susceptible, infected, recovered, "stable", matrix)


def equilibria(scenario: Scenario, susceptible: float | None = None) -> list[Equilibrium]:
    """The `disease_free_equilibrium`, then the endemic one if it exists."""
    endemic = endemic_equilibrium(scenario)
    return [disease_free_equilibrium(scenario, susceptible), *([endemic] if endemic else [])]

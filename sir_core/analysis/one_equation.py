"""The closed epidemic as one equation, du/dτ = f(u), solved apart from the other three.

With u = ℛ₀(R - R(0)), τ = βS(0)t and a = (S(0) + I(0))/S(0): f(u) = a - exp(-u) - u/ℛₑ(0).
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import odeint

from sir_core.analysis.closed_forms import closed_epidemic
from sir_core.analysis.thresholds import effective_reproduction_number
from sir_core.arrays import Array
from sir_core.model.scenario import Scenario

_SMALLEST = 1e-12


@dataclass(frozen=True)
class OneEquation:
    """The reduced form of one scenario."""

    scenario: Scenario

    @property
    def a(self) -> float:
        """(S(0) + I(0))/S(0)."""
        return 1 + self.scenario.first_cases / self.scenario.susceptible0

    @property
    def root(self) -> float:
        """u*, at which f vanishes and the epidemic ends."""
        return closed_epidemic(self.scenario).root

    def f(self, u: ArrayLike) -> Array:
        """du/dτ, which is also I/S(0)."""
        scenario, values = self.scenario, np.asarray(u, dtype=float)
        seed = scenario.first_cases / scenario.susceptible0
        slopes: Array = seed - np.expm1(-values) - values / effective_reproduction_number(scenario)
        return slopes

    def rebuild(self, t: Array) -> tuple[Array, Array, Array]:
        """S, I and R on the rising days `t`, which start at 0, from u alone."""
        scenario = self.scenario
        first, effective = scenario.susceptible0, effective_reproduction_number(scenario)
        seed = scenario.first_cases / first
        u = odeint(
            lambda u, _: seed - math.expm1(-max(u[0], -1)) - u[0] / effective,
            0.0,
            scenario.beta * first * t,
            rtol=1e-9,
            atol=1e-9 * seed * min(effective, 1),
            mxstep=20_000,
        )[:, 0]
        return first * np.exp(-u), first * self.f(u), scenario.recovered0 + u * first / effective


def one_equation(scenario: Scenario) -> OneEquation | None:
    """The reduced form, which needs a plain epidemic with β, γ, S(0) and I(0) all above 0."""
    needed = (scenario.beta, scenario.gamma, scenario.susceptible0, scenario.first_cases)
    return OneEquation(scenario) if scenario.plain and min(needed) >= _SMALLEST else None

"""One scenario set beside some counts."""

from dataclasses import dataclass

import numpy as np

from sir_core.arrays import Array
from sir_core.caching import cached_property
from sir_core.fitting import losses
from sir_core.fitting.counts import Counts
from sir_core.model.scenario import Scenario


def fittable(scenario: Scenario) -> Scenario:
    """The part of a scenario that counts are compared with: β, γ, the start and distancing."""
    kept = ("beta", "gamma", "susceptible0", "recovered0", "population", "distancing")
    first_cases = min(scenario.first_cases, 1)
    return Scenario(infected0=first_cases, **{name: getattr(scenario, name) for name in kept})


@dataclass(frozen=True, eq=False)
class Comparison:
    """`used` are the first of `every` count, and only they add to the misfit."""

    scenario: Scenario
    reporting: float
    every: Counts
    used: Counts

    @property
    def span(self) -> float:
        """A little past the last count."""
        return max(1.04 * float(self.every.days[-1]), 1)

    @cached_property
    def expected(self) -> Array:
        """The model's value for each count in use."""
        return self.used.expected(self.scenario, self.reporting)

    @property
    def residuals(self) -> Array:
        """The counts less the model's."""
        return self.used.values - self.expected

    @property
    def curve(self) -> tuple[Array, Array]:
        """Days and the model's counts, close enough together to draw."""
        smooth = self.every.smooth(self.span)
        return smooth.days, smooth.expected(self.scenario, self.reporting, 1e-6)

    @property
    def typical_miss(self) -> float:
        """The root mean square residual, in people."""
        return losses.typical_miss(self.used.values, self.expected)

    def misfit(self, loss: str) -> float:
        """The sum of squares or, for the other losses, the Poisson deviance."""
        kind = "least_squares" if loss == "least_squares" else "poisson"
        return float(np.sum(losses.residuals(kind, self.used.values, self.expected) ** 2))

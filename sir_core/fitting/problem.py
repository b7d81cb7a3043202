"""A fit as an optimiser sees it: the logarithms of the free parameters, and where to start."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sir_core.analysis.closed_forms import ClosedEpidemic
from sir_core.arrays import Array
from sir_core.fitting import losses
from sir_core.fitting.counts import Counts
from sir_core.model.scenario import Scenario

BOUNDS = {
    "beta": (1e-5, 100),
    "gamma": (1e-5, 100),
    "population": (2, 1e10),
    "infected0": (1e-14, 1),
    "reporting": (1e-6, 1),
}
Values = dict[str, float]


@dataclass(frozen=True)
class Problem:
    """Counts, a loss, and the parameters that are held."""

    counts: Counts
    loss: str
    fixed: Values
    dispersion: float = math.inf

    @property
    def free(self) -> list[str]:
        """The names of the parameters to fit."""
        return [name for name in BOUNDS if name not in self.fixed]

    def expected(self, values: Values, tolerance: float = 1e-9) -> Array:
        """The model's counts."""
        scenario = Scenario(
            beta=values["beta"],
            gamma=values["gamma"],
            population=values["population"],
            infected0=values["infected0"],
        )
        return self.counts.expected(scenario, values["reporting"], tolerance)

    def residuals(self, values: Values, tolerance: float = 1e-9) -> Array:
        """The residuals under this problem's loss."""
        return losses.residuals(
            self.loss, self.counts.values, self.expected(values, tolerance), self.dispersion
        )

    def dispersed(self, values: Values) -> "Problem":
        """With the negative binomial's k that suits these values best, if that is the loss."""
        if self.loss != "negative_binomial":
            return self
        return replace(
            self, dispersion=losses.likeliest_dispersion(self.counts.values, self.expected(values))
        )

    def values(self, logs: Array) -> Values:
        """Every parameter, from the logarithms of the free ones."""
        return self.fixed | _within(
            {name: math.exp(log) for name, log in zip(self.free, logs, strict=True)}
        )

    def jacobian(self, values: Values, names: list[str], here: Array | None = None) -> Array:
        """How the residuals change with the logarithm of each named parameter."""
        here = self.residuals(values) if here is None else here
        columns = []
        for name in names:
            step = 1e-5 if values[name] < BOUNDS[name][1] / 2 else -1e-5
            columns.append(
                (self.residuals(values | {name: values[name] * math.exp(step)}) - here) / step
            )
        return np.reshape(columns, (len(names), len(here))).T

    def starts(self) -> list[Values]:
        """Epidemics that grow, peak and scale roughly as the counts do, the best first."""
        scored = []
        for guess in self._guesses():
            shape = self.expected(guess, 1e-5)
            scale = abs(float(shape @ self.counts.values)) / (float(shape @ shape) or math.inf)
            name = next((name for name in ("population", "reporting") if name in self.free), None)
            scaled = guess | _within({name: guess[name] * scale}) if name else guess
            shape = shape * scaled[name] / guess[name] if name else shape
            scored.append(
                (float(np.sum(losses.residuals(self.loss, self.counts.values, shape) ** 2)), scaled)
            )
        return [guess for _, guess in sorted(scored, key=lambda pair: pair[0])]

    def _guesses(self) -> Iterator[Values]:
        activity, days = np.maximum(self.counts.activity, 0), self.counts.days
        top = int(np.argmax(activity))
        first = min(int(np.argmax(activity > 0)), top)
        rise = math.log((activity[top] + 1e-9) / (activity[first] + 1e-9)) + 1.5
        growth = rise / max(days[top] - days[first], (days[-1] or 1) / 10)
        seen = set()
        for rate in (growth, growth * 2, growth / 2):
            for basic in (1.05, 1.15, 1.4, 2, 3.5, 8, 0.6):
                gamma = self.fixed.get(
                    "gamma",
                    self.fixed["beta"] / basic if "beta" in self.fixed else rate / abs(basic - 1),
                )
                beta = self.fixed.get("beta", gamma * basic if rate == growth else gamma + rate)
                guess = (
                    _within(
                        {
                            "beta": beta,
                            "gamma": gamma,
                            "population": 1e6,
                            "infected0": 1e-3,
                            "reporting": 0.5,
                        }
                    )
                    | self.fixed
                )
                if guess["beta"] > guess["gamma"] > 0 and "infected0" in self.free:
                    # Ten times fewer first cases put the peak ln 10 / r later.
                    late = (
                        days[top]
                        - ClosedEpidemic(guess["beta"], guess["gamma"], 1 - 1e-6, 1e-6).peak_time
                    )
                    seed = 1e-6 * math.exp(min(-late * (guess["beta"] - guess["gamma"]), 11))
                    guess |= _within({"infected0": seed})
                if (key := tuple(guess.values())) not in seen:
                    seen.add(key)
                    yield guess


def _within(values: Values) -> Values:
    return {
        name: min(max(value, BOUNDS[name][0]), BOUNDS[name][1]) for name, value in values.items()
    }

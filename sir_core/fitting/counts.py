"""Observed counts, and what the model says that they should be."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from sir_core.arrays import Array
from sir_core.engine.integrate import integrate
from sir_core.errors import InputError, quote
from sir_core.model.parameters import MAX_DAYS, PARAMETERS
from sir_core.model.scenario import Scenario
from sir_core.solving.course import problem

Kind = Literal["prevalence", "incidence", "removals", "cumulative"]
MAX_POINTS = 5000
_LARGEST = 1e12
_INTERVAL = replace(PARAMETERS["days"], name="interval")


@dataclass(frozen=True, eq=False)
class Counts:
    """People counted on rising `days`. A count of new events covers the days since `starts`."""

    days: Array
    values: Array
    kind: Kind
    starts: Array

    @classmethod
    def of(
        cls, days: ArrayLike, counts: ArrayLike, kind: str, interval: float | None = None
    ) -> "Counts":
        """Checked and sorted.

        A count covers `interval` days, or else those since the one before.
        """
        known: dict[str, Kind] = {name: name for name in get_args(Kind)}
        if kind not in known:
            raise InputError("kind", f"kind must be one of {', '.join(known)}, got {quote(kind)}.")
        t, values = (
            _numbers("days", days, 0, MAX_DAYS),
            _numbers("counts", counts, -_LARGEST, _LARGEST),
        )
        if len(t) != len(values):
            raise InputError(
                "counts",
                f"counts must have one value for each of {len(t)} days, got {len(values)}.",
            )
        order = np.argsort(t)
        t, values = t[order], values[order]
        for day in t[1:][np.diff(t) == 0][:1]:
            raise InputError("days", f"days must all differ, got {quote(float(day))} twice.")
        starts = (
            np.append(0, t[:-1])
            if interval is None
            else np.maximum(t - _INTERVAL.check(interval), 0)
        )
        # What was new by day 0 happened before the model starts.
        kept = (t > 0) | (kind in ("prevalence", "cumulative"))
        if not (values[kept] > 0).any():
            raise InputError(
                "counts", "counts must include one above 0 that the model can explain, got none."
            )
        return cls(t[kept], values[kept], known[kind], starts[kept])

    @classmethod
    def regular(cls, days: ArrayLike, counts: ArrayLike, kind: str) -> "Counts":
        """Like `of`, where each count covers the usual step, and a longer one is a gap."""
        return cls.of(days, counts, kind, cls.of(days, counts, "prevalence").step)

    @property
    def step(self) -> float:
        """The usual number of days between counts."""
        return float(np.median(np.diff(self.days))) if len(self.days) > 1 else 1.0

    @property
    def gaps(self) -> Array:
        """The first day of each run of missing counts."""
        return self.days[:-1][np.diff(self.days) > 1.5 * self.step] + self.step

    def until(self, day: float) -> "Counts":
        """Those up to and including `day`."""
        kept = self.days <= day
        if not (self.values[kept] > 0).any():
            raise InputError("last_day", f"last_day must leave a count above 0, got {quote(day)}.")
        return Counts(self.days[kept], self.values[kept], self.kind, self.starts[kept])

    @property
    def flows(self) -> bool:
        """Whether each count is of events in an interval."""
        return self.kind in ("incidence", "removals")

    @property
    def activity(self) -> Array:
        """What rises and falls with the epidemic: the counts, or for running totals their slope."""
        if self.kind == "cumulative" and len(self.days) > 1:
            return np.asarray(np.gradient(self.values, self.days))
        return self.values / (self.days - self.starts) if self.flows else self.values

    def expected(self, scenario: Scenario, reporting: float = 1, tolerance: float = 1e-9) -> Array:
        """The model's counts, in people, for a scenario without births or campaigns."""
        times = np.union1d(self.days, self.starts) if self.flows else self.days
        amounts = np.exp(integrate(problem(scenario), float(times[-1]), tolerance).logs(times))
        infected, removed = amounts[1], amounts[2] - scenario.recovered0
        # I + R keeps its digits while it is tiny, which 1 - S does not.
        shares = {"prevalence": infected, "removals": removed}.get(self.kind, infected + removed)
        if self.flows:
            shares = shares[times.searchsorted(self.days)] - shares[times.searchsorted(self.starts)]
        return np.asarray(shares * (scenario.population * reporting))

    def smooth(self, span: float, points: int = 160) -> "Counts":
        """The same kind of count on many days, to draw the model as a curve."""
        step = min(self.step, span / 2) if self.flows else 0.0
        days = np.linspace(step, span, points)
        return Counts(days, np.zeros(points), self.kind, days - step)


def _numbers(name: str, given: ArrayLike, low: float, high: float) -> Array:
    try:
        values = np.array(given, dtype=float)
    except (TypeError, ValueError):
        raise InputError(name, f"{name} must be a list of numbers, got {quote(given)}.") from None
    if values.ndim != 1 or not 0 < len(values) <= MAX_POINTS:
        raise InputError(
            name, f"{name} must be a list of 1 to {MAX_POINTS:,} numbers, got {values.size:,}."
        )
    for value in values[~((low <= values) & (values <= high))][:1]:
        raise InputError(
            name, f"{name} must be between {low:,.0f} and {high:,.0f}, got {quote(float(value))}."
        )
    return values

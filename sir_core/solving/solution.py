"""The front door: `solve` a scenario, and get a `Solution`."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from sir_core.analysis.quadrature import course
from sir_core.analysis.thresholds import basic_reproduction_number, contact, transmission
from sir_core.arrays import Array
from sir_core.engine.integrator import Integrator
from sir_core.engine.trajectory import Trajectory, trace, trace_roughly
from sir_core.errors import InputError
from sir_core.model.parameters import PARAMETERS
from sir_core.model.scenario import Scenario
from sir_core.solving.events import horizon
from sir_core.solving.span import output_times, time_span
from sir_core.solving.summary import Summary, summarise

if TYPE_CHECKING:
    import pandas as pd

MAX_OUTPUT_TIMES = 100_000
OUTPUT_TIME = replace(PARAMETERS["days"], name="at", above_low=False)


@dataclass(frozen=True, eq=False)
class Solution:
    """The shares `S`, `I` and `R` on the days `t`, and the numbers that sum them up."""

    scenario: Scenario
    days: float
    """The time span: the scenario's own, or the one chosen for it."""
    t: Array
    S: Array
    I: Array  # noqa: E741
    R: Array
    summary: Summary
    trajectory: Trajectory = field(repr=False)
    """The solver's own record, for further analysis inside this package."""
    E: Array
    """The exposed: 0 without latency."""
    D: Array
    """The tally of deaths, who are also in R."""

    @property
    def evaluations(self) -> int:
        """How often the equations were evaluated: the work that this solution has taken."""
        return self.trajectory.integrator.evaluations

    @property
    def incidence(self) -> Array:
        """New infections per day, β(t)SI."""
        return transmission(self.scenario, self.t) * self.S * self.I

    @property
    def death_rate(self) -> Array:
        """Deaths per day, fγI."""
        return self.scenario.fatality * self.scenario.gamma * self.I

    @property
    def effective_reproduction_number(self) -> Array:
        """ℛₑ(t) = ℛ₀S(t)β(t)/β."""
        basic = basic_reproduction_number(self.scenario)
        exposed = self.S if self.scenario.plain else self.S * contact(self.scenario, self.t)
        return basic * exposed if basic < np.inf else np.where(exposed > 0, np.inf, 0.0)

    @property
    def columns(self) -> dict[str, Array]:
        """The days and each compartment that is switched on, by name."""
        exposed = {"E": self.E} if self.scenario.latent_days else {}
        dead = {"D": self.D} if self.scenario.fatality else {}
        return {"t": self.t, "S": self.S, **exposed, "I": self.I, "R": self.R, **dead}

    def to_frame(self) -> "pd.DataFrame":
        """A table with the columns `t`, `S`, `I` and `R`, and `E` and `D` if they are on."""
        import pandas as pd  # noqa: PLC0415 - pandas is slow to load, and only this needs it.

        return pd.DataFrame(self.columns)


def solve(scenario: Scenario, at: Iterable[float] | None = None) -> Solution:
    """Solve the model, on the days `at` (in any order) or on days that draw it well.

    S, I and R are within 1e-6, and I is within 0.1% of itself down to 1e-100. Where that cannot be
    had within `MAX_EVALUATIONS`, this raises `SolverError`.
    """
    days = time_span(scenario)
    wanted = None if at is None else _checked_times(at)
    grid = _grid(scenario, days)
    trajectory = trace(scenario, grid if wanted is None else np.union1d(grid, wanted))
    return _solution(scenario, days, trajectory, wanted)


def sketch(scenario: Scenario) -> Solution:
    """Like `solve`, for a picture in motion: several times faster, but true only to a pixel."""
    days = time_span(scenario)
    summed = scenario.plain and course(scenario, days)
    if summed:
        trajectory = Trajectory(*summed, Integrator(scenario), 0.0, rough=True)
    else:
        trajectory = trace_roughly(scenario, _grid(scenario, days))
    return _solution(scenario, days, trajectory, None)


def _grid(scenario: Scenario, days: float) -> Array:
    times, further = output_times(scenario, days), horizon(scenario)
    return np.union1d(times, further) if further else times


def _solution(
    scenario: Scenario, days: float, trajectory: Trajectory, wanted: Array | None
) -> Solution:
    summary = summarise(scenario, trajectory, days)
    if wanted is None:
        shown = trajectory.until(days)
        t, states = shown.t, shown.states
    else:
        t, states = wanted, trajectory.states[:, np.searchsorted(trajectory.t, wanted)]
    shares = states.copy()
    shares[1::2] = np.exp(states[1::2])
    # The sum is 1 within the solver's error. Scaling keeps every sign and every relative error.
    shares[:4] /= shares[:4].sum(axis=0)
    start = trajectory.states[:, 0].tolist()
    start[1::2] = scenario.infected0, 0
    shares.T[0 if wanted is None else t == 0] = start
    shares.flags.writeable = t.flags.writeable = False
    susceptible, infected, recovered, exposed, dead = shares
    return Solution(
        scenario, days, t, susceptible, infected, recovered, summary, trajectory, exposed, dead
    )


def _checked_times(at: Iterable[float]) -> Array:
    if isinstance(at, str | bytes) or not isinstance(at, Iterable):
        raise InputError("at", f"at must be a list of days, got {type(at).__name__}.")
    if (
        isinstance(at, np.ndarray)
        and at.dtype == float
        and at.ndim == 1
        and 0 < len(at) <= MAX_OUTPUT_TIMES
    ):
        OUTPUT_TIME.check(float(at.min()))
        OUTPUT_TIME.check(float(at.max()))
        return at.copy()
    times = [
        OUTPUT_TIME.check(time) for time, _ in zip(at, range(MAX_OUTPUT_TIMES + 1), strict=False)
    ]
    if not 0 < len(times) <= MAX_OUTPUT_TIMES:
        found = "more" if times else "none"
        raise InputError("at", f"at must hold 1 to {MAX_OUTPUT_TIMES:,} days, got {found}.")
    return np.array(times)

"""A checked path through time, sampled closely enough to draw and to bracket every event."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sir_core.arrays import Array, tidy
from sir_core.equations import State, initial_state
from sir_core.errors import SolverError
from sir_core.integrator import TOO_HARD, Integrator
from sir_core.scenario import Scenario

ACCURACY = 1e-6
RELATIVE_ACCURACY = 1e-3
_LOG_SMALLEST = math.log(1e-100)
_TOLERANCES = (1e-9, 3e-11, 1e-12, 3e-14)
_SKETCH_TOLERANCES = (1e-5, 1e-7)
_ZOOM = np.linspace(0, 1, 65)


@dataclass(frozen=True, eq=False)
class Trajectory:
    """Rows of S, ln I and R in `states`, at the times `t`."""

    t: Array
    states: Array
    integrator: Integrator
    rough: bool = False

    def until(self, time: float) -> "Trajectory":
        """The part up to and including `time`."""
        count = int(np.searchsorted(self.t, time, side="right"))
        return Trajectory(self.t[:count], self.states[:, :count], self.integrator, self.rough)

    def crossing(self, index: int, function: Callable[[Array], Array]) -> tuple[float, State]:
        """The root of `function(states)` between samples `index` and `index + 1`."""
        time, width = float(self.t[index]), float(self.t[index + 1] - self.t[index])
        state = State(*self.states[:, index].tolist())
        # Each zoom narrows the bracket 64-fold, and a straight line does the rest.
        for tolerance in (_SKETCH_TOLERANCES[1],) if self.rough else (_TOLERANCES[1],) * 2:
            elapsed = width * _ZOOM
            states = self.integrator.advance(state, elapsed, tolerance).states
            values = function(states)
            crossed = np.flatnonzero((values[1:] > 0) != (values[0] > 0))
            left = int(crossed[0]) if len(crossed) else 63
            time, width = time + float(elapsed[left]), width / 64
            state = State(*states[:, left].tolist())
        before, after = values[left : left + 2].tolist()
        part = before / (before - after) if len(crossed) else 1.0
        between = states[:, left] + part * (states[:, left + 1] - states[:, left])
        return time + part * width, State(*between.tolist())


def trace(scenario: Scenario, times: Array) -> Trajectory:
    """Solve at the rising `times`, and at more between them where the scenario needs a check.

    A closed epidemic forgets its errors, so one pass is enough. Anything else can magnify them from
    wave to wave: it is solved at tighter and tighter tolerances, until two passes agree.
    """
    integrator, start = Integrator(scenario), initial_state(scenario)
    first = integrator.advance(start, times, _TOLERANCES[0])
    if scenario.closed and _conserved(first.states):
        return Trajectory(times, first.states, integrator)
    grid = np.union1d(times, tidy(first.steps()[0]))
    grid = grid[grid <= times[-1]]
    rough, shared = first.states, np.searchsorted(grid, times)
    for tolerance in _TOLERANCES[1:]:
        states = integrator.advance(start, grid, tolerance).states
        if _conserved(states) and _agree(rough, states[:, shared], float(states[1].max())):
            return Trajectory(grid, states, integrator)
        rough, shared = states, np.arange(len(grid))
    raise SolverError(TOO_HARD)


def trace_roughly(scenario: Scenario, times: Array) -> Trajectory:
    """One unchecked pass, true to a pixel. The solver's own steps fill in between `times`."""
    integrator = Integrator(scenario)
    # A slow refill between waves magnifies errors.
    slow_refill = 0 < scenario.mu < scenario.beta / 500
    tolerance = _SKETCH_TOLERANCES[slow_refill]
    only = integrator.advance(initial_state(scenario), times, tolerance)
    if scenario.closed:
        return Trajectory(times, only.states, integrator, rough=True)
    steps, states = only.steps()
    grid, order = np.unique(np.concatenate((times, steps)), return_index=True)
    return Trajectory(grid, np.hstack((only.states, states))[:, order], integrator, rough=True)


def _conserved(states: Array) -> bool:
    """The three are solved apart, so their sum is a check that costs nothing."""
    total = states[0] + np.exp(states[1]) + states[2]
    return bool(np.abs(total - 1).max() < ACCURACY / 10 and states[2].min() >= 0)


def _agree(rough: Array, fine: Array, log_peak: float) -> bool:
    """Whether the rougher pass is nearly good enough. The finer one is then better by far."""
    seen = fine[1] > _LOG_SMALLEST
    drift = np.abs(rough[1, seen] - fine[1, seen]).max(initial=0)
    # A drift in ln I, wherever it is seen, is a shift in time that matters most at a peak.
    return bool(
        np.abs(rough[0] - fine[0]).max() < ACCURACY
        and drift < RELATIVE_ACCURACY
        and drift * math.exp(log_peak) < ACCURACY
    )

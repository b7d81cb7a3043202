"""A checked path through time, sampled closely enough to draw and to bracket every event."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from sir_core.arrays import Array, tidy
from sir_core.engine.equations import State
from sir_core.engine.integrator import TOO_HARD, Integrator
from sir_core.errors import SensitiveError, SolverError
from sir_core.model.scenario import Scenario

ACCURACY = 1e-6
RELATIVE_ACCURACY = 1e-3
_LOG_SMALLEST = math.log(1e-100)
_TOLERANCES = (1e-9, 3e-11, 1e-12, 3e-14)
_SKETCH_TOLERANCES = (1e-5, 1e-7)
_ZOOM = np.linspace(0, 1, 65)

Moment = tuple[float, State]


@dataclass(frozen=True, eq=False)
class Trajectory:
    """A row of `states` for each field of `State`, at the times `t`."""

    t: Array
    states: Array
    integrator: Integrator
    vaccinated: float
    rough: bool = False

    def until(self, time: float) -> "Trajectory":
        """The part up to and including `time`."""
        if self.t[-1] <= time:
            return self
        count = int(np.searchsorted(self.t, time, side="right"))
        return replace(self, t=self.t[:count], states=self.states[:, :count])

    def including(self, moments: list[Moment]) -> "Trajectory":
        """With further samples."""
        if not moments:
            return self
        times, states = zip(*moments, strict=True)
        t, order = np.unique(np.concatenate((self.t, times)), return_index=True)
        return replace(self, t=t, states=np.hstack((self.states, np.transpose(states)))[:, order])

    def sample(self, index: int) -> Moment:
        """One day and its state."""
        return float(self.t[index]), State(*self.states[:, index].tolist())

    def crossing(self, index: int, function: Callable[[Array, Array], Array]) -> Moment:
        """The root of `function(t, states)` between samples `index` and `index + 1`."""
        (time, state), after = self.sample(index), self.sample(index + 1)
        width = after[0] - time
        jumps = [stretch.start for stretch in self.integrator.scenario.stretches]
        if after[0] in jumps and width < 1e-8 * after[0]:
            return after
        # Each zoom narrows the bracket 64-fold, and a straight line does the rest.
        for tolerance in (_SKETCH_TOLERANCES[1],) if self.rough else (_TOLERANCES[1],) * 2:
            elapsed = width * _ZOOM
            states, _ = self.integrator.advance(state, time, elapsed, tolerance)
            values = function(time + elapsed, states)
            crossed = np.flatnonzero((values[1:] > 0) != (values[0] > 0))
            left = int(crossed[0]) if len(crossed) else 63
            time, width = time + float(elapsed[left]), width / 64
            state = State(*states[:, left].tolist())
        first, second = values[left : left + 2].tolist()
        part = first / (first - second) if len(crossed) else 1.0
        ends = zip(*states[:, left : left + 2].T.tolist(), strict=True)
        between = (a + part * (b - a) if a > -math.inf else b for a, b in ends)
        return time + part * width, State(*between)


def trace(scenario: Scenario, times: Array) -> Trajectory:
    """Solve at the rising `times`, and at more between them where the scenario needs a check.

    A plain epidemic forgets its errors, so one pass is enough. Anything else can magnify them from
    wave to wave: it is solved at tighter and tighter tolerances, until two passes agree.
    """
    integrator, times = Integrator(scenario), _with_jumps(scenario, times)
    first = integrator.run(times, _TOLERANCES[0])
    if scenario.plain and _conserved(first.states):
        return Trajectory(times, first.states, integrator, first.vaccinated)
    grid = np.union1d(times, tidy(first.steps()[0]))
    grid = grid[grid <= times[-1]]
    rough, shared = first.states, np.searchsorted(grid, times)
    for tolerance in _TOLERANCES[1:]:
        fine = integrator.run(grid, tolerance)
        states = fine.states
        errors = _errors(rough, states[:, shared], float(states[1].max()))
        if _conserved(states) and errors.max() < 1:
            return Trajectory(grid, states, integrator, fine.vaccinated)
        # Errors fall no faster than the tolerance, so the passes still to come may be in vain.
        if scenario.seasonality and errors.max() > 10 * tolerance / _TOLERANCES[-1] - 9:
            raise SensitiveError(float(grid[shared][np.argmax(errors >= 1)]))
        rough, shared = states, np.arange(len(grid))
    raise SolverError(TOO_HARD)


def trace_roughly(scenario: Scenario, times: Array) -> Trajectory:
    """One unchecked pass, true to a pixel. The solver's own steps fill in between `times`."""
    integrator, times = Integrator(scenario), _with_jumps(scenario, times)
    # A long wait between waves magnifies errors.
    long_wait = (
        scenario.intervenes
        or scenario.seasonality > 0
        or 0 < scenario.mu + scenario.omega < scenario.beta / 500
    )
    only = integrator.run(times, _SKETCH_TOLERANCES[long_wait])
    states = only.states
    if not scenario.plain:
        steps, at_steps = only.steps()
        times, order = np.unique(np.concatenate((times, steps)), return_index=True)
        states = np.hstack((states, at_steps))[:, order]
    return Trajectory(times, states, integrator, only.vaccinated, rough=True)


def _with_jumps(scenario: Scenario, times: Array) -> Array:
    """Add each jump and the instant before it. An epidemic that ends is followed past the last."""
    if not scenario.intervenes:
        return times
    jumps = np.array([stretch.start for stretch in scenario.stretches])
    jumps = jumps if scenario.closed else jumps[jumps <= times[-1]]
    return np.union1d(times, np.concatenate((jumps, jumps * (1 - 1e-9))))


def _conserved(states: Array) -> bool:
    """The compartments are solved apart, so their sum is a check that costs nothing."""
    total = states[0] + np.exp(states[1]) + states[2] + np.exp(states[3])
    return bool(np.abs(total - 1).max() < ACCURACY / 10 and states[[2, 4]].min() >= 0)


def _errors(rough: Array, fine: Array, log_peak: float) -> Array:
    """The rougher pass's error at each time, over what is allowed. The finer is better by far."""
    seen = fine[1] > _LOG_SMALLEST
    drift = np.abs(np.subtract(rough[1], fine[1], out=np.zeros(len(seen)), where=seen))
    # A drift in ln I, wherever it is seen, is a shift in time that matters most at a peak.
    allowed = min(RELATIVE_ACCURACY, ACCURACY * math.exp(min(-log_peak, 100)))
    return np.asarray(
        np.maximum(np.abs(rough[[0, 4]] - fine[[0, 4]]).max(axis=0) / ACCURACY, drift / allowed)
    )

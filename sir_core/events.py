"""Peaks and crossings of a trajectory, as roots, and what is left of the epidemic after it."""

import math
from typing import NamedTuple

import numpy as np

from sir_core.arrays import Array
from sir_core.closed import ClosedEpidemic, closed_epidemic
from sir_core.scenario import Scenario
from sir_core.thresholds import growth_rate, transmission
from sir_core.trajectory import Moment, Trajectory

_CANDIDATES = 3
_NOISE = 1e-9
_LOG_TINY = -600.0


class Peak(NamedTuple):
    """The highest point of I, and S at that moment."""

    time: float
    infected: float
    susceptible: float


class Ending(NamedTuple):
    """From `day` on nothing jumps, and closed forms tell the rest."""

    day: float
    epidemic: ClosedEpidemic

    @property
    def peak(self) -> Peak:
        """The highest point from that day on."""
        rest = self.epidemic
        susceptible = rest.gamma / rest.beta if rest.grows else rest.susceptible
        return Peak(self.day + rest.peak_time, rest.peak_infected, susceptible)


def ending(scenario: Scenario, trajectory: Trajectory) -> Ending:
    """The rest of an epidemic without births, after its last intervention."""
    if scenario.plain:
        return Ending(0.0, closed_epidemic(scenario))
    day, state = trajectory.sample(int(np.searchsorted(trajectory.t, scenario.stretches[-1].start)))
    log_infected = state.log_infected
    if -math.inf < log_infected < _LOG_TINY:
        # Too small for a double, but it regrows at a known rate until it is not.
        growth = growth_rate(scenario, state.susceptible)
        day += (_LOG_TINY - log_infected) / growth if growth > 0 else 0
        log_infected = _LOG_TINY
    rest = ClosedEpidemic(scenario.beta, scenario.gamma, state.susceptible, math.exp(log_infected))
    return Ending(day, rest)


def tops(trajectory: Trajectory, low: float, high: float, most: int) -> list[Moment]:
    """The `most` tallest local peaks whose nearest sample has ln I between `low` and `high`."""
    scenario = trajectory.integrator.scenario

    def growth(t: Array, states: Array) -> Array:
        rates: Array = transmission(scenario, t) * states[0] - (scenario.gamma + scenario.mu)
        return rates

    heights, rates = trajectory.states[1], growth(trajectory.t, trajectory.states)
    turns = np.flatnonzero((rates[:-1] > 0) & (rates[1:] <= 0))
    nearest = np.maximum(heights[turns], heights[turns + 1])
    # At rest, rounding alone turns I up and down. A true turn changes the growth rate too.
    fall = rates[turns] - rates[turns + 1]
    resting = fall < _NOISE * (scenario.gamma + scenario.mu)
    wanted = (low < nearest) & (nearest <= high) & ~resting
    tallest = turns[wanted][np.argsort(-nearest[wanted])[:most]]
    return [trajectory.crossing(index, growth) for index in np.sort(tallest)]


def highest_peak(scenario: Scenario, trajectory: Trajectory) -> Peak:
    """The highest I along the trajectory, and the first time that it is reached."""
    time, state = trajectory.sample(0)
    if scenario.infected0:
        highest = float(trajectory.states[1].max())
        for later in (
            *tops(trajectory, highest - 0.2, math.inf, _CANDIDATES),
            trajectory.sample(-1),
        ):
            # A later point must win by more than the solver's noise.
            if later[1].log_infected > state.log_infected + _NOISE:
                time, state = later
    infected = math.exp(state.log_infected) if time else scenario.infected0
    return Peak(time, infected, state.susceptible)


def crossings(trajectory: Trajectory, level: float) -> tuple[list[int], list[int]]:
    """The samples after which I rises above `level`, and those after which it falls below."""
    steps = np.diff((trajectory.states[1] > math.log(level)).astype(int))
    return np.flatnonzero(steps > 0).tolist(), np.flatnonzero(steps < 0).tolist()


def crossing_time(trajectory: Trajectory, index: int, level: float) -> float:
    """The day on which I passes `level` after the sample `index`."""
    return trajectory.crossing(index, lambda _, states: states[1] - math.log(level))[0]

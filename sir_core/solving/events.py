"""Peaks and crossings of a trajectory, as roots, and what is left of the epidemic after it."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sir_core.analysis.closed_forms import ClosedEpidemic, closed_epidemic
from sir_core.analysis.thresholds import growth_rate, transmission
from sir_core.arrays import Array
from sir_core.engine.trajectory import Moment, Trajectory, trace_roughly
from sir_core.model.scenario import Scenario

_CANDIDATES = 4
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
    log_infected = float(np.logaddexp(state.log_infected, state.log_exposed))
    if -math.inf < log_infected < _LOG_TINY:
        # Too small for a double, but it regrows at a known rate until it is not.
        growth = growth_rate(scenario, state.susceptible)
        day += (_LOG_TINY - log_infected) / growth if growth > 0 else 0
        log_infected = _LOG_TINY
    rest = ClosedEpidemic(scenario.beta, scenario.gamma, state.susceptible, math.exp(log_infected))
    return Ending(day, rest)


def horizon(scenario: Scenario) -> list[float]:
    """With latency the peak has no closed form: a day by which a closed epidemic is surely over."""
    if not (scenario.closed and scenario.sigma and scenario.infected0):
        return []
    day, rest = ending(scenario, trace_roughly(scenario, np.zeros(1)))
    over = (
        rest.time_to_fall_to(min(1e-3 * rest.peak_infected, 1e-12))
        if rest.peak_infected > 1e-280
        else 0
    )
    # Latency slows growth by at most 1 + β/σ, and decay by at most 1 + γ/σ.
    slower = 1 + (scenario.beta + scenario.gamma) * scenario.latent_days
    last = 1.3 * (day + over) * slower + 40 * scenario.latent_days
    return [last] if last < math.inf else []


def solved_part(scenario: Scenario, trajectory: Trajectory, days: float) -> Trajectory:
    """The part in which to look for events: the span or, if there is an end, up to `ending`."""
    if not scenario.closed:
        return trajectory.until(days)
    return (
        trajectory.until(scenario.stretches[-1].start)
        if ends_in_closed_form(scenario)
        else trajectory
    )


def ends_in_closed_form(scenario: Scenario) -> bool:
    """Whether `ending` tells the course of I, and not only where S ends up."""
    return scenario.closed and not (scenario.sigma and scenario.gamma)


def tops(trajectory: Trajectory, low: float, high: float, most: int) -> list[Moment]:
    """The `most` tallest local peaks whose nearest sample has ln I between `low` and `high`."""
    scenario = trajectory.integrator.scenario

    def growth(t: Array, states: Array) -> Array:
        if scenario.sigma:
            inflow = scenario.sigma * np.exp(states[3] - states[1])
        else:
            inflow = transmission(scenario, t) * states[0]
        return np.asarray(inflow - (scenario.gamma + scenario.mu))

    if not scenario.infected0:
        return []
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
    infected = math.exp(min(state.log_infected, 0)) if time else scenario.infected0
    return Peak(time, infected, state.susceptible)


Height = Callable[[Array], Array]


def ill(states: Array) -> Array:
    """The logarithm of I."""
    return np.asarray(states[1])


def carrying(states: Array) -> Array:
    """ln(E + I): all who could still pass it on."""
    return np.asarray(np.logaddexp(states[1], states[3]))


def crossings(trajectory: Trajectory, level: float, height: Height) -> tuple[list[int], list[int]]:
    """The samples after which `height` rises above ln `level`, and those after which it falls."""
    steps = np.diff((height(trajectory.states) > math.log(level)).astype(int))
    return np.flatnonzero(steps > 0).tolist(), np.flatnonzero(steps < 0).tolist()


def crossing_time(trajectory: Trajectory, index: int, level: float, height: Height) -> float:
    """The day on which `height` passes ln `level` after the sample `index`."""
    return trajectory.crossing(index, lambda _, states: height(states) - math.log(level))[0]

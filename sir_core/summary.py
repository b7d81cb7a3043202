"""The headline numbers of a solution. Peaks and crossings are roots, never points of a grid."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sir_core import thresholds
from sir_core.arrays import Array
from sir_core.closed import closed_epidemic
from sir_core.equations import State
from sir_core.equilibria import endemic_equilibrium
from sir_core.scenario import Scenario
from sir_core.trajectory import Trajectory

_CANDIDATES = 3
_NOISE = 1e-9


@dataclass(frozen=True)
class Summary:
    """Times are in days and amounts in shares. What does not exist is None.

    Without births, the peak and the end are those of all time. With births, the peak is the highest
    within the time span, and there is no end.
    """

    basic_reproduction_number: float
    effective_reproduction_number: float
    vaccinated_reproduction_number: float
    herd_immunity_threshold: float
    growth_rate: float
    peak_time: float
    peak_infected: float
    peak_susceptible: float
    final_susceptible: float | None
    final_size: float | None
    overshoot: float | None
    """The share infected after S has fallen to 1/ℛ₀, if it starts above that."""
    period: float | None
    """Days between waves near the endemic equilibrium."""
    extinction_time: float | None
    """The day on which I first falls below one person."""


class Peak(NamedTuple):
    """The highest point of I, and S at that moment."""

    time: float
    infected: float
    susceptible: float


def summarise(scenario: Scenario, trajectory: Trajectory) -> Summary:
    """Gather the numbers, from closed forms where they hold and from the solved path elsewhere."""
    final_susceptible = final_size = overshoot = None
    one_person = 1 / scenario.population
    if scenario.closed:
        epidemic = closed_epidemic(scenario)
        threshold = thresholds.threshold_susceptible(scenario)
        at_peak = threshold if epidemic.grows else scenario.susceptible0
        peak = Peak(epidemic.peak_time, epidemic.peak_infected, at_peak)
        final_susceptible = epidemic.final_susceptible
        final_size = scenario.infected0 + epidemic.still_to_infect
        overshoot = threshold - final_susceptible if epidemic.grows else None
        reached = peak.infected >= one_person * (1 - 1e-9)
        extinction = epidemic.time_to_fall_to(one_person) if reached else math.inf
    else:
        peak = _highest_peak(scenario, trajectory)
        extinction = _first_fall(trajectory, one_person)
    endemic = endemic_equilibrium(scenario)
    return Summary(
        basic_reproduction_number=thresholds.basic_reproduction_number(scenario),
        effective_reproduction_number=thresholds.effective_reproduction_number(scenario),
        vaccinated_reproduction_number=thresholds.vaccinated_reproduction_number(scenario),
        herd_immunity_threshold=thresholds.herd_immunity_threshold(scenario),
        growth_rate=thresholds.growth_rate(scenario),
        peak_time=peak.time,
        peak_infected=peak.infected,
        peak_susceptible=peak.susceptible,
        final_susceptible=final_susceptible,
        final_size=final_size,
        overshoot=overshoot,
        period=endemic.period if endemic else None,
        extinction_time=extinction if extinction < math.inf else None,
    )


def _highest_peak(scenario: Scenario, trajectory: Trajectory) -> Peak:
    def growth(states: Array) -> Array:
        rates: Array = scenario.beta * states[0] - (scenario.gamma + scenario.mu)
        return rates

    def sample(index: int) -> tuple[float, State]:
        return float(trajectory.t[index]), State(*trajectory.states[:, index].tolist())

    heights, rising = trajectory.states[1], growth(trajectory.states) > 0
    turns = np.flatnonzero(rising[:-1] & ~rising[1:])
    # At rest, rounding alone turns I up and down. A true turn changes the growth rate too.
    swing = np.abs(np.diff(growth(trajectory.states))[turns] * np.diff(trajectory.t)[turns])
    resting = np.abs(heights[turns] - heights[-1]) < _NOISE
    turns = turns[(heights[turns] > heights.max() - 0.2) & ~(resting & (swing < 1e-4))]
    tallest = np.sort(turns[np.argsort(-heights[turns])[:_CANDIDATES]])
    time, state = sample(0)
    # A later point must win by more than the solver's noise, or a plateau would have a random peak.
    for later in (sample(-1), *(trajectory.crossing(index, growth) for index in tallest)):
        if later[1].log_infected > state.log_infected + _NOISE:
            time, state = later
    infected = math.exp(state.log_infected) if time else scenario.infected0
    return Peak(time, infected, state.susceptible)


def _first_fall(trajectory: Trajectory, level: float) -> float:
    log_level = math.log(level) - 1e-9  # Exactly one person counts as one.
    above = trajectory.states[1] > log_level
    falls = np.flatnonzero(above[:-1] & ~above[1:])
    if not len(falls):
        return math.inf
    return trajectory.crossing(int(falls[0]), lambda states: states[1] - log_level)[0]

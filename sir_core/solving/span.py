"""Choose a time span that shows the whole story, and the times at which to look."""

import math

import numpy as np

from sir_core.analysis.closed_forms import ClosedEpidemic, closed_epidemic
from sir_core.analysis.equilibria import endemic_equilibrium
from sir_core.analysis.thresholds import disease_free_susceptible
from sir_core.arrays import Array, round_up, tidy
from sir_core.engine.equations import log
from sir_core.engine.trajectory import trace_roughly
from sir_core.model.parameters import DAYS_PER_YEAR, MAX_DAYS
from sir_core.model.scenario import Scenario
from sir_core.solving.events import ending, horizon

YEARS_FROM = 3 * DAYS_PER_YEAR
"""Spans of at least this many days read better in years."""

_ROUND_SPANS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
_UNEVENTFUL = 100.0
_FADED = 6.5  # e-foldings after which a curve lies on its axis
_SHORTEST = 1e-300


def time_span(scenario: Scenario) -> float:
    """The scenario's `days` or, if it has none, a round span that shows the whole story."""
    if scenario.days is not None:
        return scenario.days
    story = _outbreak_length(closed_epidemic(scenario))
    if scenario.closed and not scenario.plain:
        story = _length_by_solving(scenario)
    elif not scenario.closed:
        story *= 1 + scenario.gamma * scenario.latent_days
        story = (
            _length_with_renewal(scenario.replace(seasonality=0), story)
            if scenario.renews
            else 2 * story
        )
    if scenario.seasonality:
        # A few years show the seasons. Many would only show how sensitive the long run is.
        story = min(max(story, (5 if scenario.renews else 1) * DAYS_PER_YEAR), 30 * DAYS_PER_YEAR)
    story = max(story, 1.2 * _last_start(scenario))
    story = min(story, MAX_DAYS)
    unit = DAYS_PER_YEAR if story > 1000 else 1
    return min(round_up(story / unit, _ROUND_SPANS) * unit, MAX_DAYS)


def _outbreak_length(epidemic: ClosedEpidemic) -> float:
    if epidemic.infected == 0 or (epidemic.gamma == 0 and not epidemic.grows):
        return _UNEVENTFUL
    if epidemic.peak_time == math.inf and epidemic.tail_rate <= epidemic.gamma < epidemic.beta:
        rise = math.log(epidemic.peak_infected) - math.log(epidemic.infected)
        return (rise + _FADED) / epidemic.beta / epidemic.peak_infected
    return epidemic.peak_time + _FADED / epidemic.tail_rate if epidemic.tail_rate > 0 else MAX_DAYS


def _last_start(scenario: Scenario) -> float:
    return max((item[0] for item in (*scenario.distancing, *scenario.vaccinate)), default=0)


def _length_by_solving(scenario: Scenario) -> float:
    further = horizon(scenario)
    path = trace_roughly(scenario, np.array([0.0, *further]))
    day, rest = ending(scenario, path)
    faded = max(float(path.states[1].max()), log(rest.peak_infected)) - _FADED
    if not scenario.infected0 or (
        log(rest.peak_infected) > faded and day < MAX_DAYS and not further
    ):
        return day + _outbreak_length(rest) + _FADED * scenario.latent_days
    # The solved path holds the whole story.
    seen = np.flatnonzero(path.states[1] > path.states[1].max() - _FADED)
    return float(path.t[min(seen[-1] + 1, len(path.t) - 1)])


def _length_with_renewal(scenario: Scenario, outbreak: float) -> float:
    endemic = endemic_equilibrium(scenario)
    renewal = scenario.mu + scenario.omega
    turnover = 4 / renewal
    if scenario.infected0 == 0:
        return turnover
    if endemic is None:
        # Show the immune being replaced, unless that would squeeze the outbreak out of sight.
        return max(outbreak, turnover) if turnover < 25 * outbreak else outbreak
    # A trough lasts about twice as long as births take to refill S to the threshold.
    ceiling, spent = disease_free_susceptible(scenario), closed_epidemic(scenario).final_susceptible
    shortfall = (ceiling - min(spent, endemic.susceptible)) / (ceiling - endemic.susceptible)
    trough = 2 * math.log(shortfall) / renewal
    settling = min(6 * (endemic.period or math.inf), turnover)
    return min(outbreak, 3 * turnover) + 3 * trough + settling


def output_times(scenario: Scenario, days: float) -> Array:
    """Round, even steps up to `days`, with closer ones around the peak of a closed epidemic."""
    step = round_up(max(days / 200, _SHORTEST))
    even = np.arange(math.ceil(days / step - 1e-9) + 1) * step
    if step < 1:
        even = even.round(min(1 - math.floor(math.log10(step)), 300))
    times = np.append(even[:-1] if len(even) > 1 else even, days)
    if not scenario.plain:
        return times
    # Steps widen away from the peak, until they are as wide as the even ones.
    finest = 0.12 / max(scenario.beta + scenario.gamma, _SHORTEST)
    count = math.ceil(math.acosh(step / finest) / 0.12) if step > finest else 0
    peak = closed_epidemic(scenario).peak_time
    if peak == math.inf:
        peak = _outbreak_length(closed_epidemic(scenario)) - _FADED / scenario.beta
    if not peak < days:
        return times
    close = tidy(peak + finest / 0.12 * np.sinh(0.12 * np.arange(-count, count + 1)))
    return np.union1d(times, close[(close > 0) & (close < days)])

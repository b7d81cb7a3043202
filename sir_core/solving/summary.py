"""The headline numbers of a solution. Peaks and crossings are roots, never points of a grid."""

import math
from dataclasses import dataclass

from sir_core.analysis import thresholds
from sir_core.analysis.closed_forms import closed_epidemic
from sir_core.analysis.equilibria import endemic_equilibrium
from sir_core.engine.trajectory import Trajectory
from sir_core.model.scenario import Scenario
from sir_core.solving import events
from sir_core.solving.events import Peak


@dataclass(frozen=True)
class Summary:
    """Times are in days and amounts in shares. What does not exist is None.

    Without births, waning or seasons, the peak and the end are those of all time. With them, the
    peak is the highest within the time span, and there is no end.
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
    """The share who are ever infected, the first cases included."""
    overshoot: float | None
    """The share infected after S has fallen to 1/ℛ₀, if it starts above and no campaign helps."""
    period: float | None
    """Days between waves near the endemic equilibrium."""
    extinction_time: float | None
    """The day on which E + I first falls below one person."""
    deaths: float | None = None
    """The tally of deaths: of all time if there is an end, and otherwise within the span."""


def summarise(scenario: Scenario, trajectory: Trajectory, days: float) -> Summary:
    """Gather the numbers, from the solved path up to the last jump and closed forms after it."""
    final_susceptible = final_size = overshoot = None
    one_person = (1 - 1e-9) / scenario.population  # Exactly one person counts as one.
    peak, extinction = Peak(0.0, scenario.infected0, scenario.susceptible0), math.inf
    if not scenario.plain:
        path = events.solved_part(scenario, trajectory, days)
        peak = events.highest_peak(scenario, path)
        for fall in events.crossings(path, one_person, events.carrying)[1][:1]:
            extinction = events.crossing_time(path, fall, one_person, events.carrying)
    if scenario.closed:
        ending = events.ending(scenario, trajectory)
        rest = ending.epidemic
        follows = events.ends_in_closed_form(scenario)
        if follows and rest.grows and rest.peak_infected >= peak.infected:
            peak = ending.peak
        if follows and extinction == math.inf and rest.peak_infected > one_person:
            extinction = ending.day + rest.time_to_fall_to(one_person)
        final_susceptible = rest.final_susceptible
        earlier = scenario.susceptible0 - rest.susceptible - trajectory.vaccinated
        final_size = scenario.infected0 + max(earlier, 0) + rest.still_to_infect
        if closed_epidemic(scenario).grows and not trajectory.vaccinated:
            overshoot = thresholds.threshold_susceptible(scenario) - final_susceptible
    deaths = None
    if scenario.fatality:
        ever = final_size is not None and scenario.gamma > 0
        deaths = (
            scenario.fatality * (final_size or 0)
            if ever
            else float(trajectory.until(days).states[4, -1])
        )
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
        deaths=deaths,
    )

"""Time spent above a level of infection, such as the one that hospitals can cope with."""

import math
from dataclasses import replace

from sir_core.model.parameters import PARAMETERS
from sir_core.solving import events
from sir_core.solving.solution import Solution

CAPACITY = replace(
    PARAMETERS["rho"],
    name="capacity",
    symbol="H",
    label="Hospital capacity",
    default=None,
    meaning="The share ill at once that hospitals can cope with.",
    stops=(),
    above_low=True,
)
_GRAZING = 0.02
_MOST_GRAZES = 50


def days_above(solution: Solution, capacity: float) -> float:
    """Days on which I exceeds `capacity`: of all time if it ends, else within the span."""
    level, scenario, path = CAPACITY.check(capacity), solution.scenario, solution.trajectory
    afterwards = 0.0
    if events.ends_in_closed_form(scenario):
        rest = events.ending(scenario, path).epidemic
        if rest.peak_infected > level:
            afterwards = rest.time_to_fall_to(level) - rest.time_to_rise_to(level)
    path = events.solved_part(scenario, path, solution.days)
    # A peak can poke above the level between two samples that are both below it.
    height = math.log(level)
    path = path.including(events.tops(path, height - _GRAZING, height, _MOST_GRAZES))
    rises, falls = (
        [events.crossing_time(path, index, level, events.ill) for index in indices]
        for indices in events.crossings(path, level, events.ill)
    )
    still_above = float(path.t[-1]) if path.states[1, -1] > height else 0.0
    return sum(falls) + still_above - sum(rises) + afterwards

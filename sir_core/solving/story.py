"""The story of an epidemic, read from its solved curve: its waves, how it ends, and why.

Every sentence about a curve is made from this. A cause is named only if taking it away would
change how the epidemic ends.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from sir_core.analysis.equilibria import endemic_equilibrium
from sir_core.analysis.steady_state import disease_free_susceptible, endemic_ceiling
from sir_core.analysis.thresholds import yearly_growth_rate
from sir_core.caching import cached_property
from sir_core.model.scenario import Scenario
from sir_core.solving.course import Course, ends

Ending = Literal["ends", "dies out", "settles", "recurs", "lingers"]
"""It has a last case; it fades although S is refilled; it comes to a steady level; it returns with
the seasons; or imported cases go on until nobody is left to infect."""

_PROMINENT = math.log(1.05)
_VISIBLE = math.log(1e-3)
_CAUSES: dict[Ending, tuple[tuple[str, ...], ...]] = {
    "dies out": (("rho", "vaccination_rate"), ("fatality",), ("seasonality",)),
    "settles": (("imported",), ("omega",), ("mu",)),
    "lingers": (("imported",),),
}
_CAUSES["recurs"] = _CAUSES["settles"]


class Wave(NamedTuple):
    """A peak of I."""

    day: float
    height: float


def ending(scenario: Scenario) -> Ending:
    """What becomes of the infection once all interventions are over."""
    if ends(scenario):
        return "ends"
    refilled, imports = endemic_ceiling(scenario) > 0, scenario.model.imports
    if not refilled:
        return "lingers" if imports else "dies out"
    if imports or yearly_growth_rate(scenario, disease_free_susceptible(scenario)) > 0:
        return "recurs" if scenario.model.varies else "settles"
    return "dies out"


def prominent(turns: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """Of the days and logarithms of a curve's turns, the peaks that stand 5% above their sides.

    The last needs only to have risen, and to come before the end.
    """
    (_, low), *later = turns
    peaks: list[tuple[float, float]] = []
    top = None
    for turn in later:
        if top and turn[1] < top[1] - _PROMINENT:
            peaks.append(top)
            top, low = None, turn[1]
        elif turn[1] > (top[1] if top else low + _PROMINENT):
            top = turn
        elif not top:
            low = min(low, turn[1])
    return [*peaks, top] if top and top != later[-1] else peaks


@dataclass(frozen=True, eq=False)
class Story:
    """It is of all time if the course is `whole`, and otherwise of the time span."""

    course: Course

    @cached_property
    def ending(self) -> Ending:
        """How it ends."""
        return ending(self.course.scenario)

    @cached_property
    def waves(self) -> list[Wave]:
        """The peaks that reach a thousandth of the highest point, in order."""
        course, turns = self.course, self.course.turns
        if course.rest and (rest := course.rest.epidemic).grows and rest.peak_time < math.inf:
            peak = (course.rest.day + rest.peak_time, math.log(rest.peak_infected))
            turns = [*turns, peak, (math.inf, -math.inf)]
        if len(turns) < 3:
            return []
        lowest = max(height for _, height in turns) + _VISIBLE
        return [Wave(day, math.exp(log)) for day, log in prominent(turns) if log >= lowest]

    @cached_property
    def spreads(self) -> bool:
        """Whether those who carry the infection ever become more."""
        course = self.course
        rises = any(after > before + 1e-9 for (_, before), (_, after) in pairwise(course.carriers))
        return rises or bool(course.rest and course.rest.epidemic.grows)

    @property
    def shrinking(self) -> bool:
        """Whether there are three waves or more, each lower than the one before."""
        return len(self.waves) > 2 and all(a.height > b.height for a, b in pairwise(self.waves))

    @property
    def highest_at_the_end(self) -> bool:
        """Whether I is still at its highest when the span ends."""
        return not self.course.whole and self.course.peak.time == self.course.until

    @property
    def faded(self) -> bool:
        """Whether I ends under a hundredth of its highest point."""
        return math.exp(self.course.turns[-1][1]) < 0.01 * self.course.peak.infected

    @property
    def level(self) -> float | None:
        """The I at which it settles, if it does."""
        endemic = endemic_equilibrium(self.course.scenario)
        return endemic.infected if endemic else None

    @property
    def period(self) -> float | None:
        """The days between waves near that level, if one wave leaves 2% of itself to the next."""
        endemic = endemic_equilibrium(self.course.scenario)
        if not (endemic and endemic.period):
            return None
        damping = max(endemic.eigenvalues, key=lambda value: value.imag).real
        return endemic.period if damping * endemic.period > math.log(0.02) else None

    @cached_property
    def cause(self) -> tuple[str, ...]:
        """Parameters without which it would last if it does not, or the reverse."""
        scenario, lasting = self.course.scenario, ("settles", "recurs", "lingers")
        for names in _CAUSES.get(self.ending, ()):
            on = tuple(name for name in names if getattr(scenario, name))
            without = on and ending(scenario.replace(**dict.fromkeys(on, 0.0)))
            if without and (without in lasting) != (self.ending in lasting):
                return on
        return ()

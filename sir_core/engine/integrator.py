"""Run LSODA over the equations, afresh at every jump, within a bound on work."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.integrate import odeint

from sir_core.arrays import Array
from sir_core.engine.budget import MAX_EVALUATIONS, active_budget
from sir_core.engine.equations import ORIGIN, Equations, OutOfWorkError, State, Visit, initial_state
from sir_core.errors import SolverError
from sir_core.model.parameters import MAX_DAYS
from sir_core.model.scenario import Scenario

_SEASON = 45.0  # Days. A longer step could pass over a whole winter.
_START_UP = 100  # Starting the solver takes as long as this many evaluations.
_FINEST = 2.5e-14  # LSODA refuses a tolerance under 100 times the machine's rounding.

TOO_HARD = (
    "These settings cannot be solved to six decimal places within the limit on work. "
    "Shorten the time span (days), or choose slower rates."
)


class Leg(NamedTuple):
    """One run of the solver, from day `begin` to day `end`."""

    begin: float
    end: float
    equations: Equations
    visited: list[Visit]

    def steps(self) -> tuple[Array, Array]:
        """Days and rough states at every other step. Steps crowd where the curves bend."""
        times = np.array([visit[0] for visit in self.visited])
        # A visit stands if the solver never came back to that time or an earlier one.
        earliest_later = np.minimum.accumulate(times[::-1])[::-1]
        stands = (times[:-1] < earliest_later[1:]) & (self.begin + times[:-1] < self.end)
        moved = times[:-1] * self.equations.fastest_rate > 0.01
        kept = np.flatnonzero(stands & moved)[::2]
        width = self.equations.size + 1
        rows = np.array([self.visited[index] for index in kept]).reshape(-1, width)
        return self.begin + rows[:, 0], self.equations.shares(rows[:, 0], rows[:, 1:])


@dataclass(frozen=True, eq=False)
class Pass:
    """One way through time: a row for each field of `State`, at the times asked for."""

    states: Array
    legs: list[Leg]
    vaccinated: float
    """The share of the population that campaigns moved from S to R."""

    def steps(self) -> tuple[Array, Array]:
        """Days and rough states at the solver's own steps."""
        times, states = zip(*(leg.steps() for leg in self.legs), strict=True)
        return np.concatenate(times), np.hstack(states)


class Integrator:
    """Solves one scenario, as often as asked, out of one allowance of work."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.evaluations = 0

    def run(self, times: Array, tolerance: float) -> Pass:
        """Solve from day 0 to each of the rising `times`. A jump on a day has happened by then."""
        state, vaccinated, parts, legs = initial_state(self.scenario), 0.0, [], []
        stretches = self.scenario.stretches
        ends = [*(stretch.start for stretch in stretches[1:]), math.inf]
        for (begin, _, share), end in zip(stretches, ends, strict=True):
            if share:
                vaccinated += share * state.susceptible
                state = state.after_campaign(share)
            last = end > times[-1]
            inside = times[np.searchsorted(times, begin) : np.searchsorted(times, end)]
            wanted = inside if last else np.append(inside, end)
            states, leg = self.advance(state, begin, wanted - begin, tolerance)
            legs.append(leg)
            parts.append(states[:, : len(inside)])
            if last:
                break
            state = State(*states[:, -1].tolist())
        return Pass(np.hstack(parts) if len(parts) > 1 else parts[0], legs, vaccinated)

    def advance(
        self, start: State, day: float, elapsed: Array, tolerance: float
    ) -> tuple[Array, Leg]:
        """Solve from `start` on `day` for each of the rising times `elapsed`, through no jump."""
        equations = Equations(self.scenario, start, day)
        states = np.empty((len(start), len(elapsed)))
        # So early that nothing has moved by 1e-12, and the solver would return only rounding.
        still = int(np.count_nonzero(elapsed * equations.fastest_rate < 1e-12))
        states[:, :still] = np.array(start)[:, None]
        leg = Leg(day, day + float(elapsed[-1]), equations, [])
        if still < len(elapsed):
            moving = elapsed[still:]
            states[:, still:] = equations.shares(moving, self._lsoda(leg, moving, tolerance))
        return states, leg

    def _lsoda(self, leg: Leg, times: Array, tolerance: float) -> Array:
        shared = active_budget()
        left = min(MAX_EVALUATIONS - self.evaluations, shared.left if shared else MAX_EVALUATIONS)
        derivative = leg.equations.derivative(leg.visited, left)
        origin = np.full(leg.equations.size, ORIGIN)
        # An error in ln S, times β, is an error in the growth of I for all time to come.
        absolute = np.full(len(origin), tolerance)
        absolute[0] = max(tolerance / max(1, 1e-4 * self.scenario.beta * MAX_DAYS), _FINEST)
        try:
            # With its first step fixed, LSODA's steps do not depend on the output times.
            speed = max(leg.equations.fastest_rate, *map(abs, derivative(origin, 0.0)))
            variables, report = odeint(  # type: ignore[call-overload]  # atol may be an array
                derivative,
                origin,
                np.concatenate(([0.0], times)),
                rtol=max(tolerance / 1000, _FINEST),
                atol=absolute,
                h0=min(1e-5 / speed, 1.0),
                hmax=_SEASON if self.scenario.seasonality else 0,
                mxstep=MAX_EVALUATIONS,
                full_output=True,
            )
        except OutOfWorkError:
            raise SolverError(TOO_HARD) from None
        finally:
            self.evaluations += len(leg.visited)
            if shared:
                shared.left -= len(leg.visited) * leg.equations.size // 3 + _START_UP
        if report["message"] != "Integration successful.":
            raise SolverError(TOO_HARD)
        return np.asarray(variables[1:])

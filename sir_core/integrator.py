"""Run LSODA over the equations, within a bound on work."""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import odeint

from sir_core.arrays import Array
from sir_core.equations import ORIGIN, Equations, OutOfWorkError, State, Visit
from sir_core.errors import SolverError
from sir_core.parameters import MAX_DAYS
from sir_core.scenario import Scenario

MAX_EVALUATIONS = 400_000
"""Evaluations of the equations allowed for one solution: under a second of CPU."""

_FINEST = 2.5e-14  # LSODA refuses a tolerance under 100 times the machine's rounding.

TOO_HARD = (
    "These settings cannot be solved to six decimal places within the limit on work. "
    "Shorten the time span (days), or choose slower rates."
)


@dataclass(frozen=True, eq=False)
class Pass:
    """One run of the solver: rows of S, ln I and R at the times asked for."""

    states: Array
    equations: Equations
    visited: list[Visit]
    end: float

    def steps(self) -> tuple[Array, Array]:
        """Times and rough states at every other step. Steps crowd where the curves bend."""
        if not self.visited:
            return np.empty(0), self.states[:, :0]
        times = np.array([visit[0] for visit in self.visited])
        # A visit stands if the solver never came back to that time or an earlier one.
        earliest_later = np.minimum.accumulate(times[::-1])[::-1]
        stands = (times[:-1] < earliest_later[1:]) & (times[:-1] < self.end)
        moved = times[:-1] * self.equations.fastest_rate > 0.01
        kept = np.flatnonzero(stands & moved)[::2]
        rows = np.array([self.visited[index] for index in kept]).reshape(-1, len(self.visited[0]))
        return rows[:, 0], self.equations.shares(rows[:, 0], rows[:, 1:])


class Integrator:
    """Solves one scenario, as often as asked, out of one allowance of work."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.evaluations = 0

    def advance(self, start: State, elapsed: Array, tolerance: float) -> Pass:
        """Solve from `start` to each of the rising times `elapsed` after it."""
        equations = Equations(self.scenario, start)
        states = np.empty((len(start), len(elapsed)))
        # So early that nothing has moved by 1e-12, and the solver would return only rounding.
        still = int(np.count_nonzero(elapsed * equations.fastest_rate < 1e-12))
        states[:, :still] = np.array(start)[:, None]
        visited: list[Visit] = []
        if still < len(elapsed):
            moving = elapsed[still:]
            variables = self._run(equations, moving, tolerance, visited)
            states[:, still:] = equations.shares(moving, variables)
        return Pass(states, equations, visited, float(elapsed[-1]))

    def _run(
        self, equations: Equations, times: Array, tolerance: float, visited: list[Visit]
    ) -> Array:
        derivative = equations.derivative(visited, MAX_EVALUATIONS - self.evaluations)
        origin = np.full(len(equations.start), ORIGIN)
        # An error in ln S, times β, is an error in the growth of I for all time to come.
        absolute = np.full(len(origin), tolerance)
        absolute[0] = max(tolerance / max(1, 1e-4 * self.scenario.beta * MAX_DAYS), _FINEST)
        try:
            # With its first step fixed, LSODA's steps do not depend on the output times.
            speed = max(equations.fastest_rate, *map(abs, derivative(origin, 0.0)))
            variables, report = odeint(  # type: ignore[call-overload]  # atol may be an array
                derivative,
                origin,
                np.concatenate(([0.0], times)),
                rtol=max(tolerance / 1000, _FINEST),
                atol=absolute,
                h0=min(1e-5 / speed, 1.0),
                mxstep=MAX_EVALUATIONS,
                full_output=True,
            )
        except OutOfWorkError:
            raise SolverError(TOO_HARD) from None
        finally:
            self.evaluations += len(visited)
        if report["message"] != "Integration successful.":
            raise SolverError(TOO_HARD)
        return np.asarray(variables[1:])

"""`fit_counts`: the best closed epidemic for some counts, and how well they pin it down."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from sir_core.arrays import Array
from sir_core.engine.budget import shared_budget
from sir_core.errors import FitError, InputError, SolverError
from sir_core.fitting import losses, uncertainty
from sir_core.fitting.counts import Counts, Kind
from sir_core.fitting.problem import BOUNDS, Problem, Values
from sir_core.model.parameters import PARAMETERS
from sir_core.model.scenario import Scenario

REPORTING = replace(
    PARAMETERS["rho"],
    name="reporting",
    symbol="p",
    label="Reported",
    default=1.0,
    meaning="The share of cases that the counts include.",
    stops=(),
    above_low=True,
)
MAX_WORK = 450_000
_STARTS = 4
_MOST_STEPS = 60


@dataclass(frozen=True, eq=False)
class Fit:
    """The result of `fit_counts`."""

    scenario: Scenario
    reporting: float
    days: Array
    fitted: Array
    """The model's counts on `days`."""
    residuals: Array
    """The counts less the model's."""
    intervals: dict[str, tuple[float, float]]
    """Approximate 95% intervals for what was fitted, ℛ₀ and the growth rate.

    (0, inf) is unknown.
    """
    ridge: bool
    """Whether the counts leave β and γ unknown apart, and fix only a combination of them."""
    warnings: tuple[str, ...]
    problem: Problem = field(repr=False)
    values: Values = field(repr=False)

    @property
    def dispersion(self) -> float:
        """The negative binomial's k. It is infinite for the other losses."""
        return self.problem.dispersion


def fit_counts(
    days: ArrayLike,
    counts: ArrayLike,
    kind: Kind = "prevalence",
    *,
    beta: float | None = None,
    gamma: float | None = None,
    population: float | None = None,
    infected0: float | None = None,
    reporting: float | None = 1.0,
    loss: str = "least_squares",
    interval: float | None = None,
) -> Fit:
    """Fit a closed epidemic, with nobody immune on day 0, to counts of people.

    The parameters that are given stay fixed; `infected0` is a share. `reporting=None` fits the
    share of cases that are counted. `kind` is "prevalence", "incidence", "removals" or
    "cumulative".

    A count of incidence or removals covers the `interval` days that end on its day, or by
    default the time since the count before.

    `loss` is "least_squares", "poisson" or "negative_binomial".

    Raises `InputError` for bad input, and `FitError` if no fit is found within the cap on work.
    """
    given = {"beta": beta, "gamma": gamma, "population": population, "infected0": infected0}
    fixed = {
        name: PARAMETERS[name].check(value) for name, value in given.items() if value is not None
    }
    if reporting is not None:
        fixed["reporting"] = REPORTING.check(reporting)
    return fit(Counts.of(days, counts, kind, interval), loss, fixed)


def fit(counts: Counts, loss: str, fixed: Values) -> Fit:
    """The same, for counts and values that have been checked."""
    losses.check(loss, counts)
    problem = Problem(counts, loss, fixed)
    if not fixed.keys() & {"population", "reporting"}:
        raise InputError(
            "reporting",
            "reporting can be fitted only with population fixed, since the counts tell just "
            "their product.",
        )
    if len(counts.days) <= len(problem.free):
        raise InputError(
            "counts",
            f"counts must outnumber the {len(problem.free)} values to fit, got {len(counts.days)}.",
        )
    problem, values, settled = _search(problem) if problem.free else (problem, fixed, True)
    with shared_budget():
        expected = problem.expected(values)
        intervals, ridge, warnings = uncertainty.assess(problem, values, expected)
    if not (settled or ridge):
        raise FitError(
            "The fit failed: it did not settle within its cap on work. Hold a parameter "
            "fixed, or fit a shorter window."
        )
    spread = float(np.std(counts.values))
    if problem.free and losses.typical_miss(counts.values, expected) > 0.95 * spread:
        raise FitError(
            "The fit failed: the best epidemic follows these counts no better than a flat "
            "line. Check the kind of count, the window and what is held fixed."
        )
    scenario = Scenario(
        beta=values["beta"],
        gamma=values["gamma"],
        population=values["population"],
        infected0=values["infected0"],
    )
    return Fit(
        scenario,
        values["reporting"],
        counts.days,
        expected,
        counts.values - expected,
        intervals,
        ridge,
        warnings,
        problem,
        values,
    )


def _search(problem: Problem) -> tuple[Problem, Values, bool]:
    """Descend from the best few starts, for as long as the work allows."""
    found: list[tuple[float, Values, bool]] = []
    with shared_budget(MAX_WORK) as budget:
        try:
            for start in problem.starts()[:_STARTS]:
                found.append(_descend(problem, start))
                if budget.left < MAX_WORK / 2:
                    break
            # k and the curve each depend on the other, but so weakly that two rounds are enough.
            for _ in range(2 * (problem.loss == "negative_binomial")):
                best = min(found, key=lambda result: result[0])[1]
                tried = problem.dispersed(best)
                problem, found = tried, [_descend(tried, best)]
        except SolverError:
            if not found:
                raise FitError(
                    "The fit failed: it reached its cap on work. Fit a shorter window."
                ) from None
    _, values, settled = min(found, key=lambda result: result[0])
    return problem, values, settled


def _descend(problem: Problem, start: Values) -> tuple[float, Values, bool]:
    latest: dict[bytes, Array] = {}

    def residuals(logs: Array) -> Array:
        latest.clear()
        return latest.setdefault(logs.tobytes(), problem.residuals(problem.values(logs)))

    def jacobian(logs: Array) -> Array:
        return problem.jacobian(problem.values(logs), problem.free, latest.get(logs.tobytes()))

    low, high = np.log([BOUNDS[name] for name in problem.free]).T
    result = least_squares(
        residuals,
        np.clip([math.log(start[name]) for name in problem.free], low + 1e-6, high - 1e-6),
        jacobian,
        bounds=(low, high),
        ftol=1e-7,
        xtol=1e-7,
        max_nfev=_MOST_STEPS,
    )
    return float(result.cost), problem.values(result.x), bool(result.success)

"""Numbers about a solution, by the names that lessons use for them."""

import math
from collections.abc import Callable
from itertools import pairwise

from sir_core.analysis import thresholds
from sir_core.analysis.equilibria import disease_free_equilibrium, endemic_equilibrium
from sir_core.analysis.one_equation import one_equation
from sir_core.model.parameters import PARAMETERS
from sir_core.solving import approximations
from sir_core.solving.solution import Solution
from sir_core.solving.summary import Summary

Quantity = Callable[[Solution], float | None]


def _setting(name: str) -> Quantity:
    return lambda solution: getattr(solution.scenario, name)


def _result(name: str) -> Quantity:
    return lambda solution: getattr(solution.summary, name)


def _endemic(name: str) -> Quantity:
    return lambda solution: getattr(endemic_equilibrium(solution.scenario), name, None)


def _distancing_days(solution: Solution) -> float:
    stretches = solution.scenario.stretches
    return math.fsum(
        after.start - one.start for one, after in pairwise(stretches) if one.contact < 1
    )


QUANTITIES: dict[str, Quantity] = {
    **{name: _setting(name) for name in PARAMETERS},
    **{name: _result(name) for name in Summary.__dataclass_fields__},
    "days": lambda solution: solution.days,
    "R0": _result("basic_reproduction_number"),
    "Re0": _result("effective_reproduction_number"),
    "threshold": lambda solution: thresholds.threshold_susceptible(solution.scenario),
    "doubling_time": lambda solution: thresholds.doubling_time(solution.summary.growth_rate),
    "tail_rate": approximations.tail_rate,
    "u_root": lambda solution: getattr(one_equation(solution.scenario), "root", None),
    "disease_free_susceptible": lambda one: disease_free_equilibrium(one.scenario).susceptible,
    "endemic_susceptible": _endemic("susceptible"),
    "endemic_infected": lambda solution: _endemic("infected")(solution) or 0.0,
    "distancing_days": _distancing_days,
}
"""None means that the quantity does not exist for the scenario."""

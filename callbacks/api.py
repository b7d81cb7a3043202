"""The public routes: `/api/v1/solve` and `/health`."""

from typing import Any

import flask

import sir_core
from callbacks import link
from callbacks.web.responses import as_json, query
from sir_core import Equilibrium, InputError, Scenario
from sir_core.solving.capacity import CAPACITY
from sir_core.solving.solution import OUTPUT_TIME

MAX_OUTPUT_TIMES = 2000

routes = flask.Blueprint("api", __name__)


@routes.get("/health")
def health() -> flask.Response:
    """Answer 200 for as long as this process can answer at all."""
    return as_json({"status": "ok"})


@routes.get("/api/v1/solve")
def solve() -> flask.Response:
    """Solve the scenario in the query, at full precision."""
    asked = query()
    scenario = link.read_scenario(asked)
    solution = sir_core.solve(scenario, _times(link.only(asked, "at")) if "at" in asked else None)
    summary = vars(solution.summary)
    if "capacity" in asked:
        capacity = CAPACITY.parse(link.only(asked, "capacity"))
        summary = summary | {"days_above_capacity": sir_core.days_above(solution, capacity)}
    points = sir_core.equilibria(scenario, solution.resting_susceptible)
    return as_json(
        {
            "scenario": scenario.to_dict() | {"days": solution.days},
            **{name: values.tolist() for name, values in solution.columns.items()},
            "summary": summary,
            "equilibria": [_equilibrium(point, scenario) for point in points],
        }
    )


def _times(text: str) -> list[float]:
    parts = text.split(",")
    if len(parts) > MAX_OUTPUT_TIMES:
        rule = f"must hold at most {MAX_OUTPUT_TIMES:,} days"
        raise InputError("at", f"at {rule}, got {len(parts):,}.")
    return [OUTPUT_TIME.parse(part) for part in parts]


def _equilibrium(point: Equilibrium, scenario: Scenario) -> dict[str, Any]:
    return {
        "kind": point.kind,
        "S": point.susceptible,
        **({"E": point.exposed} if scenario.sigma else {}),
        "I": point.infected,
        "R": point.recovered,
        "stable": point.stable,
        "eigenvalues": [(value.real, value.imag) for value in point.eigenvalues],
    }

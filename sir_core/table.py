"""Values at even steps, with the infections that happen in each step."""

import math
from dataclasses import replace

import numpy as np

from sir_core.arrays import Array, round_up
from sir_core.errors import InputError, quote
from sir_core.parameters import PARAMETERS
from sir_core.scenario import Scenario
from sir_core.solution import solve

MAX_ROWS = 10_001
STEP = replace(
    PARAMETERS["days"],
    name="every",
    symbol="Δt",
    label="A row every",
    meaning="Days between the rows of the table. Left out, it is chosen to fit the span.",
)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)


def tabulate(scenario: Scenario, every: float | None = None) -> dict[str, Array]:
    """Columns by name: `t`, each compartment, `Re`, and `new_infections` since the row before.

    The last row is the end of the time span, even if that makes its step a short one.
    """
    drawn = solve(scenario)
    step = round_up(max(drawn.days / 120, 1e-300)) if every is None else STEP.check(every)
    if drawn.days / step > MAX_ROWS - 1:
        rule = f"must be at least {drawn.days / (MAX_ROWS - 1):g} days for this time span"
        raise InputError("every", f"every {rule}, got {quote(step)}.")
    count = max(math.ceil(drawn.days / step - 1e-9), 1)
    rows = np.array([*(float(f"{step * row:.15g}") for row in range(count)), drawn.days])
    # Infections are integrated between the solution's samples, which follow every bend and jump.
    edges = np.union1d(rows, drawn.t)
    halves = np.diff(edges)[:, None] / 2
    nodes = edges[:-1, None] + halves * (1 + _NODES)
    fine = solve(scenario, np.concatenate((rows, nodes.ravel())))
    pieces = (fine.incidence[len(rows) :].reshape(nodes.shape) * _WEIGHTS * halves).sum(axis=1)
    columns = fine.columns | {"Re": fine.effective_reproduction_number}
    new = np.add.reduceat(pieces, np.searchsorted(edges, rows[:-1]))
    return {name: values[: len(rows)] for name, values in columns.items()} | {
        "new_infections": np.append(0, new)
    }

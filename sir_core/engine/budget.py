"""A bound on work, counted in evaluations of the equations."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from sir_core.errors import SolverError

MAX_EVALUATIONS = 400_000
"""What one solution may take, or all those under one `shared_budget`: under a second of CPU."""


@dataclass
class Budget:
    """The evaluations that are left."""

    left: int = MAX_EVALUATIONS


_shared: ContextVar[Budget | None] = ContextVar("budget", default=None)


@contextmanager
def shared_budget(evaluations: int = MAX_EVALUATIONS) -> Iterator[Budget]:
    """Make all the solving inside this block draw on one budget."""
    budget = Budget(evaluations)
    token = _shared.set(budget)
    try:
        yield budget
    finally:
        _shared.reset(token)


def active_budget() -> Budget | None:
    """The budget of the innermost `shared_budget` block, if there is one."""
    return _shared.get()


def charge(evaluations: int) -> None:
    """Count other work against the shared budget, as the evaluations that would take as long."""
    budget = _shared.get()
    if budget:
        budget.left -= evaluations
        if budget.left < 0:
            raise SolverError(
                "This is more work than one request may take. Ask for fewer runs or days."
            )

"""A model's equations as a tape: a list of (operation, result, operand, operand) over registers.

The solver follows logarithms, which keeps I right to a fixed fraction of itself in a trough of
1e-60, and so times the next wave. Each amount is written x = u·exp(L). Mostly u is 1, and L is the
variable. An amount that starts from 0 has no logarithm: at first L is held, and u is the variable.

In both cases the variable changes by u·own + inflow, where `own` holds the terms of x′/x that have
x itself as a factor, and `inflow` the rest. Dividing term by term, before any number is put in,
keeps them exact even where x is far below the smallest double.
"""

from functools import lru_cache, reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sir_core.engine.slopes import OPCODES
from sir_core.model.compartments import Model
from sir_core.model.expressions import (
    Call,
    Expression,
    Polynomial,
    call,
    names,
    polynomial,
    substitute,
    total,
)

Code = NDArray[np.uint32]


class Tape(NamedTuple):
    """The registers are t, each row's L, u, own and inflow, the parameters, and then the rest."""

    setup: Code
    """What depends on the parameters alone, and is run once."""
    code: Code
    parameters: tuple[str, ...]
    constants: tuple[float, ...]
    """What the registers after the parameters start with."""


def _split(row: str, terms: Polynomial) -> tuple[Expression, Expression]:
    """A row's `own` and `inflow`."""
    own, inflow = [], []
    for factors, coefficient in terms.items():
        if row in factors:
            others = list(factors)
            others.remove(row)
            own.append(reduce(lambda a, b: call("*", a, b), others, coefficient))
        else:
            linear = reduce(lambda a, b: call("*", a, f"u {b}"), factors, coefficient)
            exponent = call("-", total(f"L {name}" for name in factors), f"L {row}")
            inflow.append(Call("scaled", (linear, exponent)))
    return total(own), total(inflow)


@lru_cache(maxsize=256)
def record(model: Model) -> Tape:
    """The tape of a model. What is needed twice is worked out once."""
    rows, compartments = list(model.rows), frozenset(model.compartments)
    equations = {row: substitute(one, model.definitions) for row, one in model.equations.items()}
    used = frozenset().union(*map(names, equations.values()))
    parameters = tuple(sorted(used - compartments - {"t"}))
    fixed = ["t", *(f"{kind} {row}" for kind in ("L", "u", "own", "inflow") for row in rows)]
    places: dict[Expression, int] = {one: at for at, one in enumerate((*fixed, *parameters))}
    moving = set(range(len(fixed)))
    constants: list[float] = []
    setup: list[int] = []
    code: list[int] = []

    def place(expression: Expression, result: int | None = None) -> int:
        if isinstance(expression, str) and expression in compartments:
            expression = Call("scaled", (f"u {expression}", f"L {expression}"))
        if result is None and expression in places:
            return places[expression]
        if result is not None and (expression in places or not isinstance(expression, Call)):
            expression = Call("+", (expression, 0.0))
        operands = list(map(place, expression.arguments)) if isinstance(expression, Call) else []
        if result is None:
            result = len(fixed) + len(parameters) + len(constants)
            constants.append(expression if isinstance(expression, float) else 0.0)
        if isinstance(expression, Call):
            (moving.add if moving.intersection(operands) else moving.discard)(result)
            instruction = (OPCODES[expression.name], result, operands[0], operands[-1])
            (code if result in moving else setup).extend(instruction)
        places[expression] = result
        return result

    for row in rows:
        own, inflow = _split(row, polynomial(equations[row], compartments))
        place(own, places[f"own {row}"])
        place(inflow, places[f"inflow {row}"])
    return Tape(np.array(setup, np.uint32), np.array(code, np.uint32), parameters, tuple(constants))

"""The arithmetic in a lesson file. It is parsed and walked here, and never run as Python."""

import ast
import math
import operator
import re
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import sir_core
from callbacks import views
from callbacks.link import Link
from layouts.words import formats
from sir_core import Solution
from sir_core.caching import cached_property
from sir_core.errors import quote
from sir_core.solving.quantities import QUANTITIES

_LONGEST = 300
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv,
    ast.Pow: math.pow, ast.USub: operator.neg, ast.Not: operator.not_, ast.Lt: operator.lt,
    ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge,
}  # fmt: skip
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "ln": math.log, "exp": math.exp, "sqrt": math.sqrt, "abs": abs, "min": min, "max": max,
    "round": lambda value, digits=0: round(value, int(min(max(digits, -12), 12))),
    "near": lambda value, target, within: abs(value - target) <= within,
}  # fmt: skip
UNITS: dict[str, Callable[[float], str]] = {
    "number": formats.reproduction,
    "percent": formats.percent,
    "days": lambda days: f"{formats.number(days)} days",
    "years": lambda years: f"{formats.number(years)} years",
    "people": formats.people,
}
_PLACEHOLDER = re.compile(r"\{([^{}:]+)(?::(\w+))?\}")


class ExpressionError(ValueError):
    """An expression cannot be read, or has no value."""


class Scope:
    """What the names in an expression mean: the quantities of a link's scenario and view."""

    def __init__(self, opened: Link, before: "Scope | None" = None, **extras: float) -> None:
        self.opened, self.scenario, self.before, self.extras = (
            opened,
            opened.scenario,
            before,
            extras,
        )
        self._own = cache(partial(views.of(opened).quantity, opened))

    @cached_property
    def _solution(self) -> Solution:
        return sir_core.solve(self.scenario)

    def value(self, text: str) -> float:
        """The value of an expression. True is 1, and false 0."""
        if len(text) > _LONGEST:
            raise ExpressionError(f"must be at most {_LONGEST} characters, got {len(text)}")
        try:
            return float(self._walk(ast.parse(text.strip().replace("^", "**"), mode="eval").body))
        except ExpressionError:
            raise
        except (SyntaxError, RecursionError, MemoryError):
            raise ExpressionError(
                f"must be arithmetic such as beta / gamma, got {quote(text)}"
            ) from None
        except (ArithmeticError, TypeError, ValueError) as error:
            raise ExpressionError(f"has no value in {quote(text)}: {error}") from None

    def fill(self, text: str, unit: str | None = "number") -> str:
        """Replace each `{expression}` or `{expression:unit}`. Without a unit, keep every digit."""

        def write(found: re.Match[str]) -> str:
            chosen = found[2] or (unit if found[1] == "answer" or unit is None else "number")
            if chosen is not None and chosen not in UNITS:
                raise ExpressionError(
                    f"must use a unit out of {', '.join(UNITS)}, got {quote(chosen)}"
                )
            return (UNITS[chosen] if chosen else repr)(self.value(found[1]))

        return _PLACEHOLDER.sub(write, text)

    def _walk(self, node: ast.expr) -> float:
        match node:
            case ast.Constant(value=int() | float() as number):
                return float(number)
            case ast.Name(id=name):
                return self._name(name)
            case ast.Attribute(value=ast.Name(id="before"), attr=name):
                return (self.before or self)._name(name)
            case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
                return float(_OPERATORS[type(op)](self._walk(operand)))
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]) if (
                type(op) in _OPERATORS
            ):
                return float(_OPERATORS[type(op)](self._walk(left), self._walk(right)))
            case ast.BoolOp(op, values):
                return float((all if isinstance(op, ast.And) else any)(map(self._walk, values)))
            case ast.Call(ast.Name(id=name), arguments, []):
                return self._call(name, [self._walk(argument) for argument in arguments])
        raise ExpressionError(
            f"may hold only numbers, names and arithmetic, got {quote(ast.unparse(node))}"
        )

    def _name(self, name: str) -> float:
        if name in self.extras:
            return self.extras[name]
        if name not in QUANTITIES:
            if (own := self._own(name)) is not None:
                return own
            raise ExpressionError(
                f"must use the names that docs/teaching.md lists, got {quote(name)}"
            )
        value = QUANTITIES[name](self._solution)
        if value is None:
            raise ExpressionError(f"uses {name}, which this scenario does not have")
        return value

    def _call(self, name: str, arguments: list[float]) -> float:
        if name in self._solution.columns and len(arguments) == 1:
            return float(sir_core.solve(self.scenario, arguments).columns[name][0])
        if name == "days_above":
            return sir_core.days_above(self._solution, *arguments)
        if name not in _FUNCTIONS:
            raise ExpressionError(
                f"must use the functions that docs/teaching.md lists, got {quote(name)}"
            )
        return float(_FUNCTIONS[name](*arguments))

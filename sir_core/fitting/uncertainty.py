"""What the counts can and cannot tell: intervals, warnings, and the misfit over (β, γ)."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from sir_core.arrays import Array
from sir_core.fitting.counts import Counts
from sir_core.fitting.problem import BOUNDS, Problem, Values
from sir_core.model.parameters import PARAMETERS

UNKNOWN = (0.0, math.inf)
_VAGUE = math.log(10)  # An interval wider than this factor either way says nothing.
_GRID = 25

RIDGE = (
    "β and γ are not separately known: these counts show only the rise, which fixes the "
    "growth rate "
    "β − γ and little else. Hold γ fixed at a value from elsewhere, or include the peak."
)
TRADE_OFF = (
    "β and γ are not separately known: many pairs along a ridge fit about as well. "
    "Hold γ or the population fixed."
)


def noise(problem: Problem, residuals: Array) -> float:
    """The variance of one residual: estimated for least squares, and at least 1 for the others."""
    estimate = float(residuals @ residuals) / max(len(residuals) - len(problem.free), 1)
    # Even perfect counts are whole numbers, and rounding has a variance of 1/12.
    return max(estimate, 1 / 12 if problem.loss == "least_squares" else 1)


def _covariance(jacobian: Array, variance: float) -> Array:
    """With a very wide prior, so that a direction that the data ignore gets a huge variance."""
    _, sizes, directions = np.linalg.svd(jacobian, full_matrices=False)
    return np.asarray(directions.T / (sizes**2 / variance + 1e-6) @ directions)


def only_rising(counts: Counts, expected: Array) -> bool:
    """Whether the fitted curve is still climbing where the counts end."""
    activity = Counts(counts.days, expected, counts.kind, counts.starts).activity
    return bool(activity[-1] > 0.98 * activity.max() and activity[-1] > activity[0])


def assess(
    problem: Problem, values: Values, expected: Array
) -> tuple[dict[str, tuple[float, float]], bool, tuple[str, ...]]:
    """Intervals from the curvature of the misfit, whether there is a ridge, and warnings."""
    free, counts = problem.free, problem.counts
    if not free:
        return {}, False, ()
    residuals = problem.residuals(values)
    covariance = _covariance(problem.jacobian(values, free, residuals), noise(problem, residuals))
    reach = float(stdtrit(len(residuals) - len(free), 0.975))

    def margin(**slopes: float) -> float:
        weights = np.array([slopes.get(name, 0.0) for name in free])
        return reach * math.sqrt(max(weights @ covariance @ weights, 0))

    def around(value: float, width: float, highest: float = math.inf) -> tuple[float, float]:
        return (
            (value / math.exp(width), min(value * math.exp(width), highest))
            if width < _VAGUE
            else UNKNOWN
        )

    intervals = {name: around(values[name], margin(**{name: 1}), BOUNDS[name][1]) for name in free}
    beta, gamma = values["beta"], values["gamma"]
    if {"beta", "gamma"} & set(free):
        intervals["basic_reproduction_number"] = around(
            beta / gamma if gamma else math.inf, margin(beta=1, gamma=-1)
        )
        width = margin(beta=beta, gamma=-gamma)
        intervals["growth_rate"] = (beta - gamma - width, beta - gamma + width)
    rising = only_rising(counts, expected)
    ridge = {"beta", "gamma"} <= set(free) and (rising or margin(gamma=1) > math.log(3))
    warnings = [RIDGE if rising else TRADE_OFF] if ridge else []
    if ridge:
        intervals |= dict.fromkeys({*free, "basic_reproduction_number"}, UNKNOWN)
    elif vague := [
        PARAMETERS[name].symbol if name in PARAMETERS else name
        for name in free
        if intervals[name] == UNKNOWN
    ]:
        warnings.append(f"These counts do not pin down {' or '.join(vague)}.")
    if counts.kind == "cumulative":
        warnings.append(
            "Running totals carry each error forward, so these intervals are too narrow. "
            "Fit new cases if you can."
        )
    elif (
        len(residuals) > 8
        and residuals[1:] @ residuals[:-1] > 0.5 * (residuals @ residuals) > len(residuals) / 2
    ):
        warnings.append(
            "The residuals run in streaks: the model misses some of the shape, and the "
            "intervals are too narrow."
        )
    return intervals, ridge, tuple(warnings)


class Surface(NamedTuple):
    """The misfit on a grid that is sheared to follow its valley."""

    gamma: Array
    beta: Array
    excess: Array
    """How far the misfit is above the fit's, in units of the noise: 6 bounds the 95% region."""


def surface(problem: Problem, values: Values, *, ridge: bool) -> Surface:
    """The misfit over (β, γ), with the other free parameters refitted to first order."""
    values = values | {name: max(values[name], BOUNDS[name][0]) for name in ("beta", "gamma")}
    best, others = (
        problem.residuals(values),
        [name for name in problem.free if name not in ("beta", "gamma")],
    )
    variance = noise(problem, best)
    if ridge and problem.loss == "least_squares":
        variance = max(variance, float(np.mean(problem.counts.values)))  # Or it is too thin to see.
    jacobian = problem.jacobian(values, ["beta", "gamma", *others], best)
    nuisance = np.linalg.qr(jacobian[:, 2:])[0]

    def unexplained(residuals: Array) -> Array:
        return np.asarray(residuals - nuisance @ (nuisance.T @ residuals))

    by_beta, by_gamma = (
        unexplained(jacobian[:, 0]) / values["beta"],
        unexplained(jacobian[:, 1]) / values["gamma"],
    )
    steepness = float(by_beta @ by_beta) or 1e-300
    spread = math.sqrt(_covariance(unexplained(jacobian[:, :2]), variance)[1, 1])
    widest = math.log(4)
    steps = np.linspace(-1, 1, _GRID)
    centre = (
        max(values["gamma"], abs(values["beta"] - values["gamma"]) / 2)
        if ridge
        else values["gamma"]
    )
    gamma = (
        np.minimum(centre * np.exp(steps * (widest if ridge else min(5.5 * spread, widest))), 100)[
            :, None
        ]
        + 0 * steps
    )
    valley = values["beta"] - (gamma - values["gamma"]) * float(by_beta @ by_gamma) / steepness
    beta = np.clip(
        valley + steps * min(9 * math.sqrt(variance / steepness), values["beta"]), 0, 100
    )
    misfit = [
        np.sum(
            unexplained(problem.residuals(values | {"beta": float(b), "gamma": float(g)}, 1e-6))
            ** 2
        )
        for b, g in zip(beta.flat, gamma.flat, strict=True)
    ]
    return Surface(
        gamma, beta, (np.reshape(misfit, beta.shape) - np.sum(unexplained(best) ** 2)) / variance
    )

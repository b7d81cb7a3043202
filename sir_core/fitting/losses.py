"""Ways to measure misfit. Each gives residuals whose squares sum to what a fit makes smallest."""

import math

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import gammaln, xlogy

from sir_core.arrays import Array
from sir_core.errors import InputError, quote
from sir_core.fitting.counts import Counts

LOSSES = ("least_squares", "poisson", "negative_binomial")
_BACKGROUND = 1e-3  # People. It keeps a stray case from being infinitely unlikely.


def check(loss: str, counts: Counts) -> None:
    """Raise `InputError` if the loss is unknown or cannot take these counts."""
    if loss not in LOSSES:
        raise InputError("loss", f"loss must be one of {', '.join(LOSSES)}, got {quote(loss)}.")
    for index in np.flatnonzero(counts.values < 0)[: loss != "least_squares"]:
        found = f"{counts.values[index]:g} on day {counts.days[index]:g}"
        raise InputError(
            "counts", f"counts must not be negative with the loss {loss}, got {found}."
        )


def residuals(loss: str, observed: Array, expected: Array, dispersion: float = math.inf) -> Array:
    """Plain differences for least squares, and deviance residuals for the others."""
    if loss == "least_squares":
        return observed - expected
    mean = np.abs(expected) + _BACKGROUND
    if loss == "poisson" or dispersion == math.inf:
        rest = observed - mean
    else:
        rest = (observed + dispersion) * np.log1p((observed - mean) / (mean + dispersion))
    deviance = 2 * (xlogy(observed, observed / mean) - rest)
    return np.asarray(np.sign(observed - mean) * np.sqrt(np.abs(deviance)))


def likeliest_dispersion(observed: Array, expected: Array) -> float:
    """The negative binomial's k, in variance = mean + mean²/k."""
    mean = np.abs(expected) + _BACKGROUND

    def unlikeliness(log_k: float) -> float:
        k = math.exp(log_k)
        terms = (
            gammaln(observed + k)
            - gammaln(k)
            - k * np.log1p(mean / k)
            + observed * np.log(mean / (mean + k))
        )
        return -float(terms.sum())

    return math.exp(minimize_scalar(unlikeliness, bounds=(-3, 12), method="bounded").x)


def typical_miss(observed: Array, expected: Array) -> float:
    """The root mean square of the differences, in people."""
    return float(np.sqrt(np.mean((observed - expected) ** 2)))

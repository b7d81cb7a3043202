"""A range of one parameter, and values spread over it. It knows nothing of the model."""

import math
from dataclasses import dataclass

import numpy as np

from sir_core.arrays import Array, round_up
from sir_core.errors import InputError, quote
from sir_core.model.numbers import Parameter

_NARROWEST = 1e-6
_SMALLEST = 1e-290
_SHARE_WIDTH = 0.8


def by_ratios(parameter: Parameter) -> bool:
    """Whether it ranges over powers of ten: it has a logarithmic slider, or none at all."""
    stops = parameter.stops
    return not stops or stops[2] < 1.5 * stops[1]


@dataclass(frozen=True)
class Range:
    """The values of `parameter` from `low` to `high`. Bad ends raise `InputError`."""

    parameter: Parameter
    low: float
    high: float

    def __post_init__(self) -> None:
        name, low, high = self.parameter.name, *map(self.parameter.check, (self.low, self.high))
        vars(self).update(low=low, high=high)
        if high - low < max(_NARROWEST * high, _SMALLEST):
            rule = "end above its start" if high <= low else "have ends that differ in six digits"
            found = f"{quote(low)} to {quote(high)}"
            raise InputError(name, f"the range of {name} must {rule}, got {found}.")

    @classmethod
    def around(cls, parameter: Parameter, value: float) -> "Range":
        """A range with round ends that holds `value` or, for 0, one that turns the process on."""
        stops = parameter.stops
        if by_ratios(parameter):
            usual = 10.0 ** round(math.log10(stops[len(stops) // 2])) if stops else 0.01
            centre = float(f"{value:.0e}") if value > _SMALLEST else usual
            low, high = centre / 10, centre * 10
        elif parameter.unit == "share":
            high = max(value, _SHARE_WIDTH)
            low = high - _SHARE_WIDTH
        elif value > _SMALLEST:
            step = round_up(value / 6, (1, 2, 2.5, 5))
            low, high = 2 * step, 10 * step
        else:
            low, high = 0, 8 * round_up(stops[-1] / 20)
        return cls(parameter, max(_tidy(low), parameter.low), min(_tidy(high), parameter.high))

    @property
    def logarithmic(self) -> bool:
        """Whether its values come in equal ratios, which cannot start from 0."""
        return self.low > 0 and by_ratios(self.parameter)

    def values(self, count: int) -> Array:
        """That many values, from one end to the other."""
        spread = np.geomspace if self.logarithmic else np.linspace
        inner = spread(self.low, self.high, count)[1:-1].tolist()
        return np.array([self.low, *map(_tidy, inner), self.high])


def _tidy(value: float) -> float:
    """0.3 for 0.30000000000000004."""
    return float(f"{value:.12g}")

"""What a frame of "Vary one" is about: a sweep, and the current epidemic among the others."""

from dataclasses import dataclass

from layouts.view_model import ViewModel
from layouts.words.formats import number, percent
from sir_core import Parameter, Solution, Sweep
from sir_core.arrays import Array
from sir_core.caching import cached_property

CURVES = 9
"""How many of a sweep's epidemics make the fan."""


@dataclass(frozen=True)
class Varied:
    """The one argument of everything that draws or describes a sweep."""

    sweep: Sweep
    shown: ViewModel
    """The epidemic that the sliders are set to, over the sweep's span."""

    @property
    def parameter(self) -> Parameter:
        """The one that is varied."""
        return self.sweep.range.parameter

    @property
    def value(self) -> float:
        """Its current value."""
        return float(getattr(self.shown.scenario, self.parameter.name))

    @property
    def inside(self) -> bool:
        """Whether the current value lies in the range."""
        return self.sweep.range.low <= self.value <= self.sweep.range.high

    @property
    def stride(self) -> int:
        """The fan has every so-manyth value."""
        return (len(self.sweep.values) - 1) // (CURVES - 1)

    @cached_property
    def fan(self) -> dict[int, tuple[float, Solution]]:
        """The value and the solution of each curve that there is, by its place in the fan."""
        solutions, values = self.sweep.solutions, self.sweep.values[:: self.stride].tolist()
        return {
            place: (value, solutions[value])
            for place, value in enumerate(values)
            if value in solutions
        }

    def height(self, solution: Solution) -> float:
        """Counted in people, an epidemic in a larger population stands taller."""
        shown = self.shown
        return solution.scenario.population / shown.scenario.population if shown.in_people else 1

    @cached_property
    def peaks(self) -> Array:
        """For each value, as a share of the current population."""
        return self.sweep.columns["peak_infected"] * self.sweep.each(self.height)

    @cached_property
    def outcomes(self) -> Array:
        """The same for the sweep's measure."""
        return self.sweep.columns[self.sweep.measure] * self.sweep.each(self.height)

    @cached_property
    def _digits(self) -> int:
        """Enough to tell the curves of a narrow range apart."""
        values = self.sweep.values[:: self.stride].tolist()
        return next((n for n in range(3, 9) if len({number(v, n) for v in values}) == CURVES), 9)

    def written(self, value: float) -> str:
        """A value of the parameter."""
        return (percent if self.parameter.unit == "share" else number)(value, self._digits)

    def named(self, value: float) -> str:
        """The same with its symbol: "β = 0.3"."""
        return f"{self.parameter.symbol} = {self.written(value)}"

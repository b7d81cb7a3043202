"""The closed epidemic in closed form: its peak, its end, and the time that each takes.

Everything is written in u = ln(S(0)/S), which rises from 0 to a root u*, because
I(u) = I(0) + S(0)(1 - exp(-u)) - u/ℛ₀ and du/dt = βI. Lambert's W gives the same end, but loses
half its digits near ℛₑ(0) = 1.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from math import exp, expm1

from scipy.integrate import quad
from scipy.optimize import brentq

from sir_core.analysis.thresholds import effective_transmission, net_growth
from sir_core.caching import cached_property
from sir_core.errors import SolverError
from sir_core.model.scenario import Scenario

# Past this ratio of the two rates, the slower one changes no digit of a double.
_NEGLIGIBLE = 1e-280


@dataclass(frozen=True)
class ClosedEpidemic:
    """All that follows from the state (`susceptible`, `infected`) under constant β and γ."""

    beta: float
    gamma: float
    susceptible: float
    infected: float

    @property
    def _spreads(self) -> bool:
        return self.infected > 0 and self.beta * self.susceptible > _NEGLIGIBLE * self.gamma

    @property
    def _recovers(self) -> bool:
        return self.gamma > _NEGLIGIBLE * self.beta

    @cached_property
    def _excess(self) -> float:
        """S(0) - 1/ℛ₀."""
        return net_growth(self.susceptible, self.gamma / self.beta)

    @property
    def grows(self) -> bool:
        """Whether I rises at first."""
        return self._spreads and self._excess > 0

    def _infected_at(self, u: float) -> float:
        if u > 1:
            return self.infected - self.susceptible * math.expm1(-u) - u * self.gamma / self.beta
        bend = u * u * (1 / 2 - u / 6 + u * u / 24) if u < 1e-4 else math.expm1(-u) + u
        return self.infected + self._excess * u - self.susceptible * bend

    @cached_property
    def root(self) -> float:
        """u*, the value of ln(S(0)/S) at the end."""
        if not self._spreads:
            return 0.0
        if not self._recovers:
            return math.inf
        # exp(-u) ≥ (2-u)/(2+u) gives a quadratic whose root lies just above u*. I(u) is concave,
        # so Newton's method descends from there without overshooting.
        threshold, slope = self.gamma / self.beta, self.infected + 2 * self._excess
        radical = math.hypot(slope, math.sqrt(8 * threshold) * math.sqrt(self.infected))
        if slope > 0:
            u = (slope + radical) / (2 * threshold)
        else:
            u = 4 * self.infected / (radical - slope)
        for _ in range(8):
            if u > 1:
                slope = self.susceptible * math.exp(-u) - threshold
            else:
                slope = self._excess + self.susceptible * math.expm1(-u)
            step = self._infected_at(u) / slope if u else 0
            u -= step
            if abs(step) <= 1e-9 * u:  # The next step would be its square.
                break
        return u

    @property
    def final_susceptible(self) -> float:
        """S∞."""
        return self.susceptible * math.exp(-self.root)

    @property
    def still_to_infect(self) -> float:
        """S(0) - S∞, without the cancellation."""
        return -self.susceptible * math.expm1(-self.root)

    @property
    def final_size(self) -> float:
        """All who are or will be infected."""
        return self.infected + self.still_to_infect

    @property
    def overshoot(self) -> float:
        """1/ℛ₀ - S∞."""
        return self.gamma / self.beta - self.final_susceptible

    @property
    def tail_rate(self) -> float:
        """γ - βS∞, the rate at which I decays in the end."""
        return self.gamma - self.beta * self.final_susceptible

    @property
    def _peak_u(self) -> float:
        return math.log1p(self._excess * self.beta / self.gamma) if self.grows else 0.0

    @property
    def peak_infected(self) -> float:
        """The highest I. With γ = 0 it is the level that I approaches."""
        if not self.grows:
            return self.infected
        if not self._recovers:
            return self.infected + self.susceptible
        return self._infected_at(self._peak_u)

    @cached_property
    def peak_time(self) -> float:
        """Days until the peak: 0 if I never rises, infinite if it never falls."""
        if not self.grows:
            return 0.0
        return self._time_to(self._peak_u) if self._recovers else math.inf

    def time_to_rise_to(self, level: float) -> float:
        """Days until I has risen to `level`, which is below the peak. 0 if it starts higher."""
        if self.infected >= level:
            return 0.0
        if not self._recovers:
            return self._time_to(-math.log1p((self.infected - level) / self.susceptible))
        top = self._peak_u
        return self._time_to(brentq(lambda u: self._infected_at(u) - level, 0, top, xtol=1e-300))

    def _time_to(self, u: float) -> float:
        if self.infected < _NEGLIGIBLE:  # Too few digits are left, but the rise is exponential.
            rise = (math.log(_NEGLIGIBLE) - math.log(self.infected)) / self.beta / self._excess
            return rise + replace(self, infected=_NEGLIGIBLE)._time_to(u)
        # In w = ln(u + knee) the long exponential rise from a tiny I(0) is a flat integrand.
        knee = min(self.infected / self._excess, u)
        start = math.log(knee)

        def slowness(w: float) -> float:
            shifted = math.exp(w)
            return shifted / self._infected_at(max(shifted - knee, 0))

        return _integral(slowness, start, math.log(u + knee)) / self.beta

    def time_to_fall_to(self, level: float) -> float:
        """Days until I, past its peak, has fallen to `level`. The peak's day if it is lower."""
        if self.peak_infected <= level:
            return self.peak_time
        if not self._recovers:
            return math.inf
        if not self._spreads:
            return math.log(self.infected / level) / self.gamma
        threshold, root, susceptible = self.gamma / self.beta, self.root, self.susceptible

        def infected(left: float) -> float:
            """I at u = u* - left."""
            return left * threshold + susceptible * exp(left - root if left < root else 0) * expm1(
                -left
            )

        top = root - self._peak_u
        if infected(top) <= level * (1 + 1e-9):
            return self.peak_time
        # I is concave and starts as slope·left, so Newton's method climbs to the level from there.
        slope = self.tail_rate / self.beta
        bottom = level / slope
        for _ in range(60):
            step = (level - infected(bottom)) / (
                threshold - susceptible * exp(min(bottom - root, 0))
            )
            bottom += step
            if step <= 1e-9 * bottom:
                break
        # The tail alone takes a logarithm of time. What the bend adds to that is smooth.
        tail = math.log(top / bottom) / slope
        bend = _integral(lambda left: 1 / infected(left) - 1 / (slope * left), bottom, top, tail)
        return self.peak_time + (tail + bend) / self.beta


def _integral(
    function: Callable[[float], float], low: float, high: float, beside: float = 0
) -> float:
    """To six digits of itself plus `beside`."""
    value, error, *_ = quad(
        function, low, high, epsabs=1e-7 * beside, epsrel=1e-7, limit=200, full_output=1
    )
    if not error <= 1e-6 * (value + beside):
        raise SolverError("The timing of this epidemic cannot be found to six digits.")
    return float(value)


@lru_cache(maxsize=16)
def closed_epidemic(scenario: Scenario) -> ClosedEpidemic:
    """The scenario's single outbreak: its ℛ₀ and start alone. Latency leaves only its end true."""
    transmission, removal = effective_transmission(scenario), scenario.rates.removal
    return ClosedEpidemic(transmission, removal, scenario.susceptible0, scenario.first_cases)

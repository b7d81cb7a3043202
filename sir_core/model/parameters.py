"""The one table of parameters. Validation, sliders, links, the API and the docs all read it."""

import math
import re
from dataclasses import dataclass
from numbers import Real

from sir_core.errors import InputError, quote

DAYS_PER_YEAR = 365
MAX_DAYS = 200 * DAYS_PER_YEAR

_DECIMAL = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[+-]?[0-9]+)?", re.IGNORECASE)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([,. '])[0-9]{3}(\1[0-9]{3})*")
_LONGEST_NUMBER = 64


@dataclass(frozen=True)
class Parameter:
    """A number that a user can set, with its limits and the stops of its slider, if it has one."""

    name: str
    symbol: str
    label: str
    unit: str
    default: float | None
    low: float
    high: float
    meaning: str
    stops: tuple[float, ...] = ()
    above_low: bool = False
    whole: bool = False

    @property
    def limits(self) -> str:
        """The rule in words, such as "between 0 and 100 per day"."""
        low, high = f"{self.low:,.12g}", f"{self.high:,.12g}"
        rule = f"above {low} and at most {high}" if self.above_low else f"between {low} and {high}"
        if self.whole:
            return f"a whole number {rule}"
        return rule if self.unit in ("share", "") else f"{rule} {self.unit}"

    def check(self, value: object) -> float:
        """Return `value` as a float, or raise `InputError`."""
        if type(value) is not float and (isinstance(value, bool) or not isinstance(value, Real)):
            raise InputError(self.name, f"{self.name} must be a number, got {quote(value)}.")
        try:
            number = float(value) + 0.0  # The sum turns -0.0 into 0.0.
        except OverflowError:
            number = math.inf
        inside = self.low <= number <= self.high and not (self.above_low and number == self.low)
        if not inside or (self.whole and number % 1):
            raise InputError(self.name, f"{self.name} must be {self.limits}, got {quote(number)}.")
        return number

    def parse(self, text: str) -> float:
        """Read a number as people type it: 2.94e-6, "0,25", "1/7" or, for a share, "69%"."""
        tidy = " ".join(text.replace("\N{MINUS SIGN}", "-").split())
        percent = self.unit == "share" and tidy.endswith("%")
        parts = (tidy[:-1] if percent else tidy).split("/")
        # In a count and under a fraction bar, 1,000 is a thousand. In a rate, 1,125 is 1.125.
        counts = self.whole or self.unit in ("people", "days")
        numbers = [_read(part.strip(), counts or index > 0) for index, part in enumerate(parts[:2])]
        if len(parts) > 2 or any(map(math.isnan, numbers)) or numbers[1:] == [0]:
            example = "0.25, 1/4 or 25%" if self.unit == "share" else "0.25, 1/7 or 3e4"
            raise InputError(
                self.name, f"{self.name} must be a number such as {example}, got {quote(text)}."
            )
        value = numbers[0] / numbers[1] if len(numbers) == 2 else numbers[0]
        return self.check(float(f"{value / 100:.15g}") if percent else value)


def _read(text: str, thousands: bool) -> float:
    """One plain number, or NaN."""
    if len(text) > _LONGEST_NUMBER:
        return math.nan
    grouped = _GROUPED.fullmatch(text) if thousands else None
    # A lone point is always a decimal point, since programs write links too.
    if grouped and (grouped[1] != "." or grouped[2]):
        return float(text.replace(grouped[1], ""))
    return float(text.replace(",", ".")) if _DECIMAL.fullmatch(text) else math.nan


def _linear(*bands: tuple[float, float]) -> tuple[float, ...]:
    """Stops from 0, in bands of (end, step): fine where most diseases lie, coarser beyond."""
    stops = [0.0]
    for end, step in bands:
        start = stops[-1]
        stops += [round(start + step * (n + 1), 6) for n in range(round((end - start) / step))]
    return tuple(stops)


def _logarithmic(low: float, high: float, count: int) -> tuple[float, ...]:
    """A true zero, then stops in equal ratios, rounded to three digits."""
    ratios = (n / (count - 1) for n in range(count))
    return (0.0, *(float(f"{low * (high / low) ** ratio:.3g}") for ratio in ratios))


_SHARES = _linear((1, 0.005))

# fmt: off
PARAMETERS: dict[str, Parameter] = {row.name: row for row in (
    Parameter("beta", "β", "Transmission", "per day", 0.3, 0, 100,
              "Infections a day caused by one case when everyone else is susceptible.",
              _linear((0.8, 0.005), (1.5, 0.02), (3, 0.05))),
    Parameter("gamma", "γ", "Recovery", "per day", 0.1, 0, 100,
              "One over the mean number of days for which a case is infectious.",
              _linear((0.3, 0.002), (0.6, 0.01), (1, 0.02))),
    Parameter("mu", "μ", "Births and deaths", "per day", 0.0, 0, 1,
              "One over life expectancy in days. Births equal deaths.",
              _logarithmic(2e-5, 0.05, 200)),
    Parameter("rho", "ρ", "Newborns vaccinated", "share", 0.0, 0, 1,
              "Share of newborns who are made immune. It does nothing without births.", _SHARES),
    Parameter("susceptible0", "S(0)", "Susceptible at start", "share", 0.99, 0, 1,
              "Share who can catch it on day 0.", _SHARES),
    Parameter("recovered0", "R(0)", "Immune at start", "share", 0.0, 0, 1,
              "Share who are immune on day 0.", _SHARES),
    Parameter("infected0", "I(0)", "Infected at start", "share", 0.01, 0, 1,
              "Share who are infectious on day 0."),
    Parameter("population", "N", "Population", "people", 1e6, 2, 1e10,
              "Turns shares into people. It does not change the curves."),
    Parameter("days", "T", "Time span", "days", None, 0, MAX_DAYS,
              "How long to follow the epidemic. Left out, it is chosen to show the whole story.",
              above_low=True),
    Parameter("latent_days", "1/σ", "Latent period", "days", 0.0, 0, 3650,
              "Mean days from infection to becoming infectious. 0 leaves E out.",
              _linear((16, 0.1), (36, 0.5))),
    Parameter("omega", "ω", "Waning immunity", "per day", 0.0, 0, 1,
              "One over the mean number of days that immunity lasts.",
              _logarithmic(5e-5, 0.1, 200)),
    Parameter("seasonality", "α", "Seasons", "share", 0.0, 0, 1,
              "β is multiplied by 1 + α cos(2πt/365).", _SHARES),
    Parameter("fatality", "f", "Fatality", "share", 0.0, 0, 1,
              "Share of cases that end in death. They are tallied, and stay inside R.",
              _linear((0.1, 0.001), (0.5, 0.005), (1, 0.02))),
)}
# fmt: on

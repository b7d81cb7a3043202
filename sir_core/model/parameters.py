"""The one table of parameters. Validation, sliders, links, the API and the docs all read it."""

from dataclasses import dataclass, field, fields, replace
from typing import Any

from sir_core.model.numbers import Parameter

DAYS_PER_YEAR = 365
MAX_DAYS = 200 * DAYS_PER_YEAR


def _row(*columns: Any, **more: Any) -> Any:
    """A field with its symbol, label, unit, default, limits, meaning and slider’s stops."""
    return field(default=None, metadata={"row": Parameter("", *columns, **more)})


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
@dataclass(frozen=True, kw_only=True)
class Settings:
    """The numbers of a `Scenario`. A flow's rate may use any of these names."""

    beta: float = _row(
        "β", "Transmission", "per day", 0.3, 0, 100,
        "Infections a day caused by one case when everyone else is susceptible.",
        _linear((0.8, 0.005), (1.5, 0.02), (3, 0.05)))
    gamma: float = _row(
        "γ", "Recovery", "per day", 0.1, 0, 100,
        "One over the mean number of days for which a case is infectious.",
        _linear((0.3, 0.002), (0.6, 0.01), (1, 0.02)))
    mu: float = _row(
        "μ", "Births and deaths", "per day", 0.0, 0, 1,
        "One over life expectancy in days. Births equal deaths.", _logarithmic(2e-5, 0.05, 200))
    rho: float = _row(
        "ρ", "Newborns vaccinated", "share", 0.0, 0, 1,
        "Share of newborns who are made immune. It does nothing without births.", _SHARES)
    susceptible0: float = _row(
        "S(0)", "Susceptible at start", "share", 0.99, 0, 1,
        "Share who can catch it on day 0.", _SHARES)
    recovered0: float = _row(
        "R(0)", "Immune at start", "share", 0.0, 0, 1, "Share who are immune on day 0.", _SHARES)
    infected0: float = _row(
        "I(0)", "Infected at start", "share", 0.01, 0, 1, "Share who are infectious on day 0.")
    population: float = _row(
        "N", "Population", "people", 1e6, 2, 1e10,
        "Turns shares into people. It changes the curves only if cases are imported.")
    days: float | None = _row(
        "T", "Time span", "days", None, 0, MAX_DAYS,
        "How long to follow the epidemic. Left out, it is chosen to show the whole story.",
        above_low=True)
    latent_days: float = _row(
        "1/σ", "Latent period", "days", 0.0, 0, 3650,
        "Mean days from infection to becoming infectious. 0 leaves E out.",
        _linear((16, 0.1), (36, 0.5)))
    exposed0: float = _row(
        "E(0)", "Exposed at start", "share", 0.0, 0, 1,
        "Share in E on day 0. It takes from S(0). Without latency they start in I.")
    omega: float = _row(
        "ω", "Waning immunity", "per day", 0.0, 0, 1,
        "One over the mean number of days that immunity lasts.", _logarithmic(5e-5, 0.1, 200))
    seasonality: float = _row(
        "α", "Seasons", "share", 0.0, 0, 1, "β is multiplied by 1 + α cos(2πt/365).", _SHARES)
    fatality: float = _row(
        "f", "Fatality", "share", 0.0, 0, 1,
        "Share of cases that end in death. The dead are shown inside R, and never wane.",
        _linear((0.1, 0.001), (0.5, 0.005), (1, 0.02)))
    imported: float = _row(
        "m", "Imported cases", "a day", 0.0, 0, 1e10,
        "People a day infected from outside, when all are susceptible.",
        _logarithmic(0.1, 1e4, 200), at_most="population")
    vaccination_rate: float = _row(
        "ν", "Steady vaccination", "per day", 0.0, 0, 1,
        "S moves to R at this rate.", _logarithmic(1e-4, 0.1, 200))
# fmt: on


PARAMETERS: dict[str, Parameter] = {
    one.name: replace(one.metadata["row"], name=one.name) for one in fields(Settings)
}

"""What each slider's value means, in everyday words."""

from collections.abc import Callable
from functools import lru_cache
from operator import attrgetter

from layouts.words.formats import duration, number, people, percent
from sir_core import Scenario
from sir_core.analysis.thresholds import basic_reproduction_number, mean_duration
from sir_core.model.scenario import SHARES


def _transmission(beta: float) -> str:
    if beta < 1:
        return f"an infectious contact every {duration(mean_duration(beta))}"
    return f"{number(beta)} infectious {'contact' if beta == 1 else 'contacts'} a day"


_MEANINGS: dict[str, tuple[str, Callable[[float], str]]] = {
    "beta": ("no transmission", _transmission),
    "gamma": (
        "nobody recovers",
        lambda rate: f"ill for {duration(mean_duration(rate))} on average",
    ),
    "mu": (
        "no births or deaths",
        lambda rate: f"life expectancy {duration(mean_duration(rate), 2)}",
    ),
    "latent_days": (
        "infectious at once",
        lambda days: f"infectious after {duration(days)} on average",
    ),
    "exposed0": ("nobody", lambda share: f"{percent(share)}, taken from S(0)"),
    "omega": (
        "immune for life",
        lambda rate: f"immune for {duration(mean_duration(rate), 2)} on average",
    ),
    "seasonality": (
        "the same all year",
        lambda swing: f"β swings by ±{percent(swing)}, highest on day 0",
    ),
    "fatality": ("no deaths are tallied", lambda share: f"{percent(share)} of cases die"),
    "imported": (
        "no cases from outside",
        lambda count: f"{people(count)} a day, if all can catch it",
    ),
    "vaccination_rate": (
        "no steady vaccination",
        lambda rate: f"a wait of {duration(mean_duration(rate), 2)} on average",
    ),
}
"""What a slider means when it is at 0, and otherwise."""
_GLOSSED = attrgetter(*_MEANINGS)
_STARTS = attrgetter("population", "mu", "rho", *SHARES)


@lru_cache(maxsize=64)
def _gloss(name: str, value: float) -> tuple[str, str]:
    off, on = _MEANINGS[name]
    return f"{name}-gloss", on(value) if value else off


@lru_cache(maxsize=4)
def _share_glosses(population: float, mu: float, rho: float, *shares: float) -> dict[str, str]:
    newborns = f"{percent(rho)} of newborns are immune" if mu else "no effect without births."
    return {"rho-gloss": newborns} | {
        f"{name}-gloss": f"{percent(share)}, or {people(share * population)}" if share else "nobody"
        for name, share in zip(SHARES, shares, strict=True)
    }


def glosses(scenario: Scenario) -> dict[str, str]:
    """What each slider's value means in everyday words."""
    texts = dict(map(_gloss, _MEANINGS, _GLOSSED(scenario))) | _share_glosses(*_STARTS(scenario))
    texts["R0"] = f"{basic_reproduction_number(scenario):.6g}".replace("inf", "∞")
    return texts

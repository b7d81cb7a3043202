"""The headline numbers and the sliders' glosses, as texts for the page's slots."""

import math
from functools import lru_cache

import sir_core
from layouts.view_model import ViewModel
from layouts.words.formats import duration, moment, number, people, percent, reproduction
from sir_core import Scenario
from sir_core.analysis.thresholds import mean_duration
from sir_core.model.scenario import SHARES

HEADLINES = ("reproduction", "growth", "peak", "outcome", "herd")
_SLOWEST_GROWTH = 3650
"""Doubling or halving that takes more days than this reads as flat."""

Headline = tuple[str, str, str]


def headlines(shown: ViewModel) -> dict[str, str]:
    """The label, value and detail of each headline number."""
    rows = (_reproduction, _growth, _peak, _outcome, _herd)
    texts = {}
    for name, row in zip(HEADLINES, rows, strict=True):
        texts[f"{name}-label"], texts[f"{name}-value"], texts[f"{name}-detail"] = row(shown)
    return texts


def _reproduction(shown: ViewModel) -> Headline:
    summary = shown.summary
    detail = f"ℛₑ(0) = {reproduction(summary.effective_reproduction_number)}"
    if shown.scenario.rho and shown.scenario.mu and not shown.scenario.omega:
        detail += f", (1−ρ)ℛ₀ = {reproduction(summary.vaccinated_reproduction_number)}"
    return "Reproduction number", f"ℛ₀ = {reproduction(summary.basic_reproduction_number)}", detail


def _growth(shown: ViewModel) -> Headline:
    rate = shown.summary.growth_rate
    days = sir_core.doubling_time(rate)
    if shown.scenario.infected0 == 0:
        return "Early growth", "Flat", "nobody is infected"
    if days > _SLOWEST_GROWTH:
        return "Early growth", "Flat", "neither doubling nor halving"
    return "Early growth", "Doubling" if rate > 0 else "Halving", f"every {duration(days)}"


def _peak(shown: ViewModel) -> Headline:
    time = shown.summary.peak_time
    if shown.sensitive_after is not None and time > shown.sensitive_after:
        return "Most ill at once", "Uncertain", "too sensitive to say"
    if time == math.inf:
        when = "approached, never passed"
    elif time == 0:
        when = "at the start"
    elif time == shown.solution.days and not shown.scenario.closed:
        when = "at the end of the span"
    else:
        when = moment(time)
    return "Most ill at once", shown.amount(shown.summary.peak_infected), when


def _outcome(shown: ViewModel) -> Headline:
    summary = shown.summary
    if summary.final_size is not None and summary.final_susceptible is not None:
        # S∞ is never 0 while people recover, even when a double cannot hold it.
        vanishing = summary.final_susceptible < 1e-9 and shown.scenario.susceptible0 > 1e-9
        if vanishing and summary.peak_time < math.inf and not shown.scenario.vaccinate:
            return (
                "Final size",
                shown.amount(min(summary.final_size, 1 - 1e-16)),
                "hardly anyone escapes",
            )
        left = "still susceptible" if shown.scenario.vaccinate else "escape"
        spared = f"{shown.amount(summary.final_susceptible)} {left}"
        return "Final size", shown.amount(summary.final_size), spared
    scenario = shown.scenario
    if scenario.infected0 and not (scenario.gamma or scenario.mu):
        return "Ill in the long run", "All who catch it", "nobody recovers"
    if scenario.seasonality and scenario.infected0 and shown.persists:
        return "Ill in the long run", "Varies", "with the seasons"
    endemic = sir_core.endemic_equilibrium(shown.scenario)
    if endemic is None or shown.scenario.infected0 == 0:
        return "Ill in the long run", "Nobody", "free of the disease"
    waves = f"waves every {duration(summary.period)}" if summary.period else "reached without waves"
    return "Ill in the long run", shown.amount(endemic.infected), waves


def _herd(shown: ViewModel) -> Headline:
    summary = shown.summary
    if summary.overshoot:
        detail = f"overshoot {shown.amount(summary.overshoot)}"
    elif sir_core.growth_rate(shown.scenario, 1.0) <= 0:
        return "Herd immunity at", percent(0), "not needed when ℛ₀ ≤ 1"
    else:
        detail = "of people immune"
    return "Herd immunity at", percent(summary.herd_immunity_threshold), detail


def deaths(shown: ViewModel) -> str:
    """The tally, and how far it can be trusted."""
    scenario, share = shown.scenario, shown.summary.deaths
    if share is None:
        return ""
    digits = "About " if shown.sensitive_after else ""
    count = people(
        float(f"{share * scenario.population:.1g}") if digits else share * scenario.population
    )
    tally = f"{digits}{count} die {'in all' if scenario.closed else 'within the span'}."
    if scenario.renews:
        return f"{tally} This is approximate: the dead stay in R, and can leave it again."
    return f"{tally} They are counted inside R."


@lru_cache(maxsize=4)
def _biology_glosses(
    latent_days: float, omega: float, seasonality: float, fatality: float
) -> dict[str, str]:
    return {
        "latent_days": f"infectious after {duration(latent_days)} on average"
        if latent_days
        else "infectious at once",
        "omega": f"immune for {duration(mean_duration(omega), 2)} on average"
        if omega
        else "immune for life",
        "seasonality": f"β swings by ±{percent(seasonality)}, highest on day 0"
        if seasonality
        else "the same all year",
        "fatality": f"{percent(fatality)} of cases die" if fatality else "no deaths are tallied",
    }


@lru_cache(maxsize=4)
def _share_glosses(population: float, *shares: float) -> dict[str, str]:
    return {
        name: f"{percent(share)}, or {people(share * population)}" if share else "nobody"
        for name, share in zip(SHARES, shares, strict=True)
    }


def glosses(scenario: Scenario) -> dict[str, str]:
    """What each slider's value means in everyday words."""
    beta, gamma, mu = scenario.beta, scenario.gamma, scenario.mu
    contacts = "contact" if beta == 1 else "contacts"
    texts = {
        "beta": "no transmission",
        "gamma": f"ill for {duration(mean_duration(gamma))} on average"
        if gamma
        else "nobody recovers",
        "mu": f"life expectancy {duration(mean_duration(mu), 2)}" if mu else "no births or deaths",
        "rho": f"{percent(scenario.rho)} of newborns are immune"
        if mu
        else "no effect without births.",
    }
    texts |= _biology_glosses(
        scenario.latent_days, scenario.omega, scenario.seasonality, scenario.fatality
    )
    if beta >= 1:
        texts["beta"] = f"{number(beta)} infectious {contacts} a day"
    elif beta:
        texts["beta"] = f"an infectious contact every {duration(mean_duration(beta))}"
    texts |= _share_glosses(scenario.population, *(getattr(scenario, name) for name in SHARES))
    return {f"{name}-gloss": text for name, text in texts.items()}

"""The headline numbers, as texts for the page's slots."""

import math

import sir_core
from layouts.view_model import ViewModel
from layouts.words.formats import duration, moment, people, percent, reproduction
from sir_core.analysis.steady_state import disease_free_susceptible
from sir_core.model.flows import WITH_BIRTHS, has_only

HEADLINES = ("reproduction", "growth", "peak", "outcome", "herd")
_SLOTS = [f"{name}-{part}" for name in HEADLINES for part in ("label", "value", "detail")]
_SLOWEST_GROWTH = 3650
"""Doubling or halving that takes more days than this reads as flat."""

Headline = tuple[str, str, str]


def headlines(shown: ViewModel) -> dict[str, str]:
    """The label, value and detail of each headline number."""
    rows = (_reproduction, _growth, _peak, _outcome, _herd)
    return dict(zip(_SLOTS, [text for row in rows for text in row(shown)], strict=True))


def _reproduction(shown: ViewModel) -> Headline:
    summary = shown.summary
    detail = f"ℛₑ(0) = {reproduction(summary.effective_reproduction_number)}"
    if shown.scenario.rho and shown.scenario.mu and has_only(shown.scenario.model, WITH_BIRTHS):
        detail += f", (1−ρ)ℛ₀ = {reproduction(summary.vaccinated_reproduction_number)}"
    return "Reproduction number", f"ℛ₀ = {reproduction(summary.basic_reproduction_number)}", detail


def _growth(shown: ViewModel) -> Headline:
    rate = shown.summary.growth_rate
    days = sir_core.doubling_time(rate)
    if not shown.scenario.infects:
        return "Early growth", "Flat", "nobody is infected"
    if shown.scenario.model.imports and not (rate > 0 and days <= _SLOWEST_GROWTH):
        return "Early growth", "Imported", "cannot grow alone"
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
    elif time == shown.solution.days and not shown.solution.course.whole:
        when = "as the span ends"
    else:
        when = moment(time)
    return "Most ill at once", shown.amount(shown.summary.peak_infected), when


def _outcome(shown: ViewModel) -> Headline:
    summary = shown.summary
    if summary.final_size is not None and summary.final_susceptible is not None:
        # S∞ is never 0 while people recover, even when a double cannot hold it.
        vanishing = summary.final_susceptible < 1e-9 and shown.scenario.susceptible0 > 1e-9
        if not disease_free_susceptible(shown.scenario):
            return "Final size", shown.amount(summary.final_size), "the rest are immune"
        if vanishing and summary.peak_time < math.inf and not shown.scenario.vaccinate:
            return (
                "Final size",
                shown.amount(min(summary.final_size, 1 - 1e-16)),
                "hardly anyone escapes",
            )
        left = "still susceptible" if shown.scenario.vaccinate else "escape"
        spared = f"{shown.amount(summary.final_susceptible)} {left}"
        return "Final size", shown.amount(summary.final_size), spared
    story = shown.solution.story
    if (so_far := shown.solution.infected_in_span) is not None:
        return "Infected so far", shown.amount(so_far), f"within {duration(shown.solution.days)}"
    label = "Ill in the long run"
    if not shown.scenario.infects:
        return label, "Nobody", "free of the disease"
    if not shown.scenario.rates.removal:
        return label, "All who catch it", "nobody recovers"
    if story.ending == "recurs":
        return label, "Varies", "with the seasons"
    if story.level is None:
        why = "once none can catch it" if story.ending == "lingers" else "it dies out in the end"
        return label, "Nobody", why
    waves = f"waves every {duration(story.period)}" if story.period else "with no lasting waves"
    return label, shown.amount(story.level), waves


def _herd(shown: ViewModel) -> Headline:
    summary = shown.summary
    if summary.overshoot:
        detail = f"overshoot {shown.amount(summary.overshoot)}"
    elif sir_core.growth_rate(shown.scenario, 1.0) <= 0:
        return "Herd immunity at", percent(0), "no need: ℛ₀ ≤ 1"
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
    tally = f"{digits}{count} die {'in all' if shown.solution.course.whole else 'within the span'}."
    if scenario.mu:
        return f"{tally} This is approximate: the dead stay in R until births replace them."
    return f"{tally} They are counted inside R."

"""One plain sentence on what happens and why, for every regime."""

import math

import sir_core
from layouts.view_model import ViewModel
from layouts.words.formats import duration, moment, number, percent, reproduction
from sir_core.analysis.closed_forms import closed_epidemic
from sir_core.analysis.steady_state import endemic_ceiling
from sir_core.solving.approximations import rebounds


def verdict(shown: ViewModel) -> str:
    """What happens, and why."""
    scenario = shown.scenario
    if not scenario.infects:
        spark = "would" if shown.summary.growth_rate > 0 else "would not"
        return f"Nobody is infected, so there is no epidemic; one case {spark} start one."
    if scenario.model.imports:
        return f"Cases keep arriving from outside. {_course(shown)}"
    if scenario.beta == 0:
        fate = "simply fade away" if scenario.gamma + scenario.mu else "stay ill for ever"
        return f"Nobody passes it on (β = 0), so nothing spreads and the first cases {fate}."
    if not (scenario.closed or scenario.gamma or scenario.mu):
        return "Nobody recovers, so it spreads until every susceptible has it."
    if scenario.closed:
        return _closed(shown)
    if not endemic_ceiling(scenario):
        return _course(shown)
    return _with_seasons(shown) if scenario.seasonality else _with_renewal(shown)


def _course(shown: ViewModel) -> str:
    """What the curve does, for any flows."""
    summary = shown.summary
    peak = f"At most {shown.amount(summary.peak_infected)} are ill at once"
    if summary.final_size is not None:
        return f"{peak}, and {shown.amount(summary.final_size)} are infected in all."
    return f"{peak} within this span."


def _closed(shown: ViewModel) -> str:
    scenario, summary = shown.scenario, shown.summary
    assert summary.final_size is not None
    total = shown.amount(summary.final_size)
    if scenario.susceptible0 == 0:
        fate = "simply recover" if scenario.gamma else "stay ill for ever"
        return f"Nobody is susceptible, so nothing spreads and the first cases {fate}."
    if summary.peak_time == math.inf:
        return f"Nobody recovers, so it spreads until every susceptible has it: {total} in all."
    if scenario.intervenes:
        return _with_interventions(shown)
    each = f"Each case infects {_others(summary.effective_reproduction_number)}"
    if summary.growth_rate > 0 and scenario.sigma:
        return (
            f"{each} at first, after a wait, so it spreads more slowly and infects {total} in all."
        )
    if summary.growth_rate > 0:
        return (
            f"{each} at first, so it spreads until susceptibles run short "
            f"{moment(summary.peak_time)}, and infects {total} in all."
        )
    if summary.growth_rate == 0:
        return f"{each}, exactly the threshold, so it fades slowly and infects {total} in all."
    if sir_core.growth_rate(scenario, 1.0) > 0:
        return (
            f"Too few are susceptible for an outbreak: {each.lower()}, "
            f"so it dies out after infecting {total}."
        )
    return f"{each}, too few to replace itself, so it dies out after infecting {total}."


def _with_interventions(shown: ViewModel) -> str:
    summary, alone = shown.summary, closed_epidemic(shown.scenario)
    if shown.scenario.distancing and rebounds(shown.solution):
        course = f"It falls and then rebounds, peaks at {shown.amount(summary.peak_infected)}"
    elif summary.peak_time:
        course = f"With the interventions it peaks at {shown.amount(summary.peak_infected)}"
    else:
        course = "With the interventions it never rises above its start"
    # With latency the unchecked peak has no closed form.
    peak = "" if shown.scenario.sigma else f"peak at {shown.amount(alone.peak_infected)} and "
    total, unchecked = shown.amount(summary.final_size or 0), shown.amount(alone.final_size)
    return f"{course} and infects {total}; left alone it would {peak}infect {unchecked}."


def _with_seasons(shown: ViewModel) -> str:
    scenario = shown.scenario
    swing = f"The seasons swing transmission by {percent(scenario.seasonality)} either way"
    if shown.persists:
        return f"{swing} while S is refilled, so it keeps returning and never settles."
    first = " after an outbreak" if shown.summary.peak_time > 0 else ""
    why = "with so many vaccinated" if scenario.rho * scenario.mu else "over a whole year"
    return f"{swing}, but {why} cases do not replace themselves, so it dies out{first}."


def _with_renewal(shown: ViewModel) -> str:
    scenario, summary = shown.scenario, shown.summary
    endemic = sir_core.endemic_equilibrium(scenario)
    if endemic:
        way = "comes in shrinking waves and settles" if summary.period else "settles"
        who = "Unvaccinated newborns keep" if scenario.rho else "Newborns keep"
        who = "Immunity fades and keeps" if scenario.omega else who
        return (
            f"{who} refilling the susceptibles, so it never ends: "
            f"it {way} with {shown.amount(endemic.infected)} ill at any time."
        )
    first = " after an outbreak" if summary.peak_time > 0 else ""
    if sir_core.growth_rate(scenario, 1.0) > 0:
        each = _others(summary.vaccinated_reproduction_number)
        return (
            f"With so many vaccinated, a case infects {each} "
            f"in the long run, so it is eliminated{first}."
        )
    each, refill = _others(summary.basic_reproduction_number), "births" if scenario.mu else "waning"
    return (
        f"Even if all are susceptible a case infects only {each}, so it dies out despite {refill}."
    )


def _others(count: float) -> str:
    text = reproduction(count)
    return f"{text} other" if text == "1" else f"{text} others"


def caveat(shown: ViewModel) -> str:
    """Where shares of people stop describing whole people."""
    scenario, day = shown.scenario, shown.summary.extinction_time
    if shown.sensitive_after is not None:
        since = duration(shown.sensitive_after, 1)
        return (
            f"After about {since} this is too sensitive for exact values: trust only the pattern."
        )
    if day is not None and not scenario.model.imports:
        rest = "" if shown.solution.course.whole else ", whatever the curves do later"
        when = f"{day:,.0f}" if day >= 10 else number(round(day, 2), 2)
        ended = "a real outbreak would have ended there"
        return f"Cases fall below one person on day {when}: {ended}{rest}."
    if 0 < shown.summary.peak_infected * scenario.population < 1 and not scenario.model.imports:
        return "Cases are below one person from day 0: a real outbreak would never have begun."
    return ""

"""The plots in words, for a screen reader, and the caption that an exported plot carries."""

import math

import sir_core
from layouts.figures.additions import capacity_report
from layouts.view_model import ViewModel
from layouts.words.formats import duration, moment, number, percent, reproduction
from layouts.words.verdict import verdict
from sir_core import PARAMETERS, Scenario
from sir_core.analysis.closed_forms import closed_epidemic

_ALWAYS = ("beta", "gamma", "mu", "rho", "susceptible0", "recovered0")


def describe(shown: ViewModel) -> dict[str, str]:
    """A text for each plot, and the caption."""
    return {
        "time-series-description": _time_series(shown),
        "phase-portrait-description": _phase_portrait(shown),
        "final-size-description": _final_size(shown),
        "caption": "; ".join(
            (
                caption(shown.scenario),
                *_capacity(shown),
                *(f"{name}: {caption(one.scenario, shown.scenario)}" for name, one in shown.pins),
            )
        ),
    }


def _capacity(shown: ViewModel) -> list[str]:
    level = shown.display.capacity
    return [f"hospital capacity {percent(level, 6)}, {capacity_report(shown)}"] if level else []


def caption(scenario: Scenario, beside: Scenario | None = None) -> str:
    """Every setting that has an effect, to six digits, or only those that `beside` lacks."""
    if beside is None:
        return "; ".join(_settings(scenario))
    shared = _settings(beside)
    own = [part for part in _settings(scenario) if part not in shared]
    if beside.intervenes and not scenario.intervenes:
        own.append("no interventions")
    return ", ".join(own) or "the same"


def _settings(scenario: Scenario) -> list[str]:
    parts = [
        f"{row.symbol} = "
        f"{number(value, 6)}{' ' + row.unit if row.unit in ('per day', 'days', 'a day') else ''}"
        for name, row in PARAMETERS.items()
        if name != "days" and ((value := getattr(scenario, name)) or name in _ALWAYS)
    ]
    parts += [
        f"contacts −{percent(cut, 6)} on days {start:g}–{end:g}"
        for start, end, cut in scenario.distancing
    ]
    parts += [
        f"{percent(share, 6)} of S vaccinated on day {day:g}" for day, share in scenario.vaccinate
    ]
    return parts


def _time_series(shown: ViewModel) -> str:
    solution, amount = shown.solution, shown.amount
    courses = [
        f"{name} go from {amount(values[0])} to {amount(values[-1])}"
        for name, values in (
            ("susceptible", solution.S),
            ("infected", solution.I),
            ("recovered", solution.R),
        )
    ]
    effective = solution.effective_reproduction_number
    return (
        f"Over {duration(solution.days)}, {', '.join(courses)}. {verdict(shown)} The effective "
        f"reproduction number goes from {reproduction(effective[0])} to "
        f"{reproduction(effective[-1])}.{_peak(shown)}"
    )


def _peak(shown: ViewModel) -> str:
    """The height that the sentence for a closed epidemic leaves to the headline."""
    time, height = shown.summary.peak_time, shown.amount(shown.summary.peak_infected)
    alone = shown.scenario.closed and not shown.scenario.intervenes
    return f" Infections peak at {height} {moment(time)}." if alone and 0 < time < math.inf else ""


def _phase_portrait(shown: ViewModel) -> str:
    scenario, summary, amount = shown.scenario, shown.summary, shown.amount
    start = (
        f"{amount(scenario.susceptible0)} susceptible and {amount(scenario.start['I'])} infected"
    )
    text = f"The orbit starts with {start}"
    if scenario.model.varies and summary.final_susceptible is None:
        return f"{text}, and is driven by the seasons."
    if summary.final_susceptible is None or not shown.on_a_line:
        points = [
            f"The {point.kind.replace('_', '-')} equilibrium, at {amount(point.susceptible)} "
            f"susceptible and {amount(point.infected)} infected, is {point.stability}."
            for point in shown.equilibria
        ]
        return " ".join((f"{text}.", *points))
    threshold = sir_core.threshold_susceptible(scenario)
    line = (
        f"stable below {amount(threshold)} susceptible, and unstable above"
        if threshold < 1
        else "stable"
    )
    end = amount(summary.final_susceptible)
    return f"{text}, and ends with {end} susceptible. The line of equilibria is {line}."


def _final_size(shown: ViewModel) -> str:
    scenario, summary, amount = shown.scenario, shown.summary, shown.amount
    text = (
        f"At a reproduction number of {reproduction(summary.basic_reproduction_number)}, one "
        "unchecked "
        f"outbreak infects {amount(closed_epidemic(scenario).final_size)}. "
        f"The herd-immunity threshold is {percent(summary.herd_immunity_threshold)}."
    )
    level = shown.solution.story.level if scenario.infects else None
    return f"{text} In the long run, {amount(level)} are ill." if level else text

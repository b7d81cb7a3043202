"""The results that follow from the equations, each with its formula and its value."""

import math

import sir_core
from layouts.maths.markup import fact, formula, line, note
from layouts.view_model import ViewModel
from layouts.words.formats import duration, percent, reproduction
from sir_core.analysis.closed_forms import closed_epidemic
from sir_core.model.flows import WITH_BIRTHS, has_only
from sir_core.solving import approximations

R0 = r"\mathcal{R}_0"
RE = r"\mathcal{R}_e(0)"


def reproduction_numbers(shown: ViewModel) -> str:
    """The three numbers that courses all call "R0"."""
    scenario, summary = shown.scenario, shown.summary
    basic = r"\frac{\beta}{\gamma+\mu}" if scenario.mu else r"\frac{\beta}{\gamma}"
    basic += r"\frac{\sigma}{\sigma+\mu}" if scenario.mu and scenario.sigma else ""
    textbook = has_only(scenario.model, WITH_BIRTHS)
    unvaccinated = r"(1-\rho)" if textbook else r"S^\circ "
    persistence = "can it persist?" if scenario.mu else "ρ counts only with births"
    cut = " c(0)" if scenario.distancing or scenario.seasonality else ""
    columns = (
        ("Basic", f"{R0} = {basic}", summary.basic_reproduction_number, "if all are susceptible"),
        (
            "Effective",
            f"{R0} S(0){cut}",
            summary.effective_reproduction_number,
            "ℛₑ(0): does it grow at first?",
        ),
        (
            "Vaccinated",
            unvaccinated + R0,
            summary.vaccinated_reproduction_number,
            persistence if textbook else "S° is where S rests with no disease",
        ),
    )
    cells = [
        f"<div><h3>{title}</h3>{line(formula(latex))}<strong>{reproduction(value)}</strong>{note(meaning)}</div>"
        for title, latex, value, meaning in columns
    ]
    return f'<div class="columns">{"".join(cells)}</div>' + note(
        "R(0), the share immune at the start, is none of these."
    )


def section(shown: ViewModel) -> str:
    """The closed forms that hold for this scenario."""
    scenario, summary = shown.scenario, shown.summary
    if not 0 < summary.basic_reproduction_number < math.inf:
        return note("These formulas need an ℛ₀ that is above 0 and finite.")
    if scenario.seasonality:
        return note(
            "With seasons there are no closed forms. ℛ₀ and the thresholds are for the mean β."
        )
    rate = r"(\gamma+\mu)" if scenario.mu else r"\gamma"
    leaving = r"(\sigma+\mu)" if scenario.mu else r"\sigma"
    growth = [rf"r = {rate}({RE}-1) = @r"]
    if scenario.sigma:
        growth = [rf"(1 + r/{rate})(1 + r/{leaving}) = {RE},", "r = @r"]
    facts = [
        fact(
            "Early growth, per day",
            formula(r"I \propto e^{rt}," if scenario.sigma else r"I \approx I(0) e^{rt},"),
            *(formula(part, r=summary.growth_rate) for part in growth),
        ),
        fact(
            "Herd-immunity threshold",
            formula(
                rf"1 - 1/{R0} = @h" if summary.herd_immunity_threshold else r"@h",
                h=percent(summary.herd_immunity_threshold),
            ),
        ),
    ]
    if scenario.closed and scenario.first_cases and scenario.susceptible0:
        facts += _outbreak(shown)
    elif scenario.renews:
        facts += _long_run(shown)
    elif not scenario.closed:
        facts.append(note("With these flows the peak and the end have no closed form."))
    return "".join(facts)


def _outbreak(shown: ViewModel) -> list[str]:
    epidemic = closed_epidemic(shown.scenario)
    peak = percent(epidemic.peak_infected)
    height = (
        formula(rf"I = 1 - R(0) - \frac{{1 + \ln {RE}}}{{{R0}}} = @peak", peak=peak)
        if epidemic.grows
        else formula("I(0) = @peak", peak=peak)
    )
    facts = [
        fact("The orbit", formula(rf"I = 1 - R(0) - S + \frac{{\ln(S/S(0))}}{{{R0}}}")),
        fact("The peak, where S = 1/ℛ₀" if epidemic.grows else "The peak, at the start", height),
        fact(
            "Who escapes (W is Lambert’s function)",
            formula(rf"S_\infty = -\frac{{W(-{RE} e^{{-{R0}(1-R(0))}})}}{{{R0}}}"),
            formula("= @left", left=percent(epidemic.final_susceptible)),
        ),
        fact(
            "Final size", formula(r"1 - R(0) - S_\infty = @size", size=percent(epidemic.final_size))
        ),
    ]
    if shown.scenario.sigma:
        facts[:2] = [
            note("With latency the path and the peak have no closed form. The end is unchanged.")
        ]
    if epidemic.grows:
        facts.append(
            fact(
                "Overshoot",
                formula(rf"1/{R0} - S_\infty = @over", over=percent(epidemic.overshoot)),
            )
        )
    if shown.scenario.intervenes:
        facts.insert(
            0, note("The next formulas assume no interventions. The headline numbers include them.")
        )
    tail = approximations.tail_rate(shown.solution) or 0.0
    title = "The tail’s decay, per day" + (
        ", after the interventions" if shown.scenario.intervenes else ""
    )
    return [
        *facts,
        fact(
            title,
            formula(
                "@tail" if shown.scenario.sigma else r"\gamma - \beta S_\infty = @tail", tail=tail
            ),
        ),
    ]


def _long_run(shown: ViewModel) -> list[str]:
    scenario, summary = shown.scenario, shown.summary
    endemic, textbook = (
        sir_core.endemic_equilibrium(scenario),
        has_only(scenario.model, WITH_BIRTHS),
    )
    births_alone = textbook and not scenario.sigma
    facts = []
    if summary.basic_reproduction_number > 1 and textbook:
        needed = percent(summary.herd_immunity_threshold)
        facts.append(
            fact("Elimination needs", formula(rf"\rho > 1 - 1/{R0} = @needed", needed=needed))
        )
    if endemic is None:
        return [
            *facts,
            note("There is no endemic point: in the long run a case does not replace itself."),
        ]
    level = rf"I^* = \frac{{\mu((1-\rho){R0} - 1)}}{{\beta}} = @i" if births_alone else "I^* = @i"
    threshold = "" if scenario.model.imports else f"1/{R0} ="
    where = formula(f"S^* = {threshold} @s ,", s=percent(endemic.susceptible))
    facts.append(fact("The endemic point", where, formula(level, i=percent(endemic.infected))))
    if births_alone:
        polynomial = formula(r"\lambda^2 + (\mu + \beta I^*)\lambda + \beta I^*(\gamma+\mu)")
        facts.append(fact("Its eigenvalues are −μ and the roots of", polynomial))
    if endemic.period:
        period = formula(
            r"2\pi / \operatorname{Im} \lambda = @period", period=duration(endemic.period)
        )
        facts.append(fact("Time between waves", period))
    return [*facts, note("There is no final size: infections never stop.")]


def one_equation(shown: ViewModel) -> str:
    """The reduced form, or why there is none."""
    form = sir_core.one_equation(shown.scenario)
    if form is None:
        return note(
            "This form needs no births, interventions or further biology, and β, γ, S(0) "
            "and I(0) above 0."
        )
    effective = reproduction(shown.summary.effective_reproduction_number)
    return "".join(
        (
            line(
                formula(rf"u = {R0}(R - R(0)),"),
                formula(r"\tau = \beta S(0) t,"),
                formula(r"a = 1 + I(0)/S(0)"),
            ),
            line(
                formula(rf"\frac{{du}}{{d\tau}} = f(u) = a - e^{{-u}} - \frac{{u}}{{{RE}}}"),
                formula(
                    r"= @a - e^{-u} - u / @effective", a=reproduction(form.a), effective=effective
                ),
            ),
            line(
                formula(r"S = S(0) e^{-u},"),
                formula("I = S(0) f(u),"),
                formula(f"R = R(0) + u/{R0}"),
            ),
            fact(
                "The root of f gives the final size",
                formula(f"u^* / {R0} = @size", size=percent(shown.summary.final_size or 0)),
            ),
        )
    )

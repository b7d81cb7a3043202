"""The Chance view: the same epidemic with whole people, many times over."""

import sir_core
from layouts.figures import chance as figures
from layouts.figures.drawing import Json
from layouts.maths.markup import note
from layouts.page.controls import control
from layouts.page.elements import Element, button, el, table_markup
from layouts.views import common
from layouts.words.descriptions import caption
from layouts.words.formats import number, people, percent
from layouts.words.glosses import glosses
from sir_core import Runs, Scenario, Solution
from sir_core.chance.runs import EXACT_UP_TO, in_whole_people

TITLES = {"runs": "Many runs", "run-sizes": "How the runs end"}
SMALL_TOWN = "population=1000&infected0=0.001"
_METHODS = {
    "exact": "Method: every infection and recovery is simulated exactly.",
    "leaping": f"Method: binomial leaps, since there are more than {EXACT_UP_TO:,} people.",
}


def frame(
    asked: Scenario, smooth: Solution, runs: Runs | None, seed: int, *, at_rest: bool
) -> Json:
    """Both plots and their read-outs. Runs that are too slow for a drag come when it ends."""
    cases, estimate = in_whole_people(asked)[1].infected, percent(sir_core.fizzle_estimate(asked))
    expected = people((smooth.summary.final_size or 0) * smooth.scenario.population)
    rows = [("Branching estimate, (1/ℛₑ(0))ⁿ", estimate), ("Infected, by the equations", expected)]
    verdict, notes = (
        f"The branching estimate is that {estimate} of outbreaks fizzle. Let go to run them.",
        "",
    )
    if runs:
        count, typical = len(runs.final_sizes), runs.typical_outbreak
        rest = f", and the rest infect about {people(typical)}" if typical else ""
        first = f"{number(cases)} first case{'s' * (cases != 1)}"
        verdict = f"From {first}, {percent(runs.fizzled)} of {count:,} runs fizzle{rest}."
        rows.insert(
            0, ("Runs that fizzle", f"{percent(runs.fizzled)} ± {number(100 * runs.margin, 2)}")
        )
        rule = (
            f"A fizzle infects at most {number(runs.fizzle_limit)}. ± is a 95% margin, in points."
        )
        if sir_core.growth_rate(smooth.scenario) > 0:
            rows.append(("Infected, if it takes off", people(typical) if typical else "none did"))
        else:
            verdict = f"From {first}, all {count:,} runs fade, because ℛₑ(0) is not above 1."
            rule = "Below the threshold every run counts as a fizzle, whatever its size."
        notes = note(f"{rule} {_METHODS[runs.method]}")
    texts = glosses(asked) | {"verdict": verdict, "caveat": common.left_out(asked)}
    if at_rest:
        peak = people(smooth.summary.peak_infected * smooth.scenario.population)
        texts["runs-description"] = (
            f"Single runs scatter around the equations’ curve, which peaks at {peak}."
        )
        texts["run-sizes-description"] = f"{verdict} The equations infect {expected}."
        texts["caption"] = f"{caption(smooth.scenario)}; seed {seed}"
    table = f'<table class="numbers">{table_markup(("Quantity", "Value"), rows)}</table>'
    plots = {
        "runs": figures.courses(runs, smooth, at_rest=at_rest),
        "run-sizes": figures.sizes(runs, smooth, at_rest=at_rest),
    }
    return {"span": smooth.days, "plots": plots, "texts": texts, "html": {"luck": table + notes}}


def pane() -> Element:
    """The plots, and the numbers beside them."""
    again = button("Run again", "reseed", ".primary", id="reseed")
    return common.pane("chance", TITLES, el("div", data_html="luck"), again)


def panel() -> Element:
    """How many runs, and which."""
    return el(
        "section.luck",
        el("h2", "Whole people, and luck"),
        el(
            "p",
            "The equations follow shares, and always give the same answer. Here each "
            "infection and recovery happens by chance, so a few first cases may die out "
            "even when ℛ₀ is above 1.",
        ),
        control("runs"),
        control("seed"),
        el(
            "p.note",
            "Luck matters most with few first cases. The population is under “Population, "
            "ℛ₀ and time span”.",
        ),
        button("Try one case in a town of 1,000", "set", data_link=SMALL_TOWN),
        data_when="view=chance",
        hidden=True,
        aria_label="The runs",
    )

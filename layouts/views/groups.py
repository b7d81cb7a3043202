"""The Groups view: who meets whom, who is infected, and who gets the vaccine."""

from dataclasses import dataclass

import numpy as np

from layouts.figures import groups as figures
from layouts.figures.drawing import Json
from layouts.maths.markup import note
from layouts.options import group_table
from layouts.page.controls import control
from layouts.page.elements import Element, button, el, slot, table_markup
from layouts.views import common
from layouts.words.descriptions import caption
from layouts.words.formats import percent, reproduction
from layouts.words.glosses import glosses
from sir_core import Scenario
from sir_core.analysis.closed_forms import closed_epidemic
from sir_core.arrays import Array
from sir_core.caching import cached_property
from sir_core.groups import doses
from sir_core.groups.mixing import Groups
from sir_core.solving.course import rough_pass

TITLES = {"group-curves": "Each group over time", "group-sizes": "Final size of each group"}
_POINTS = 200


@dataclass(frozen=True)
class Population:
    """The groups of a link, with the sliders' scenario and the doses on offer."""

    rows: group_table.Rows
    scenario: Scenario
    doses: float

    @cached_property
    def unvaccinated(self) -> Groups:
        """Before any doses are given."""
        return self.rows.groups(self.scenario)

    @cached_property
    def groups(self) -> Groups:
        """With the doses split as the user has them."""
        return doses.vaccinated(self.unvaccinated, self.doses, self.rows.dose_weights)

    @cached_property
    def mixed(self) -> Scenario:
        """The same epidemic if everyone mixed alike."""
        return self.groups.well_mixed.replace(days=self.days)

    @cached_property
    def days(self) -> float:
        """The time span."""
        return self.scenario.days or self.groups.time_span()

    @cached_property
    def best_split(self) -> Array:
        """The share of the doses that each group should get."""
        return doses.best_split(self.unvaccinated, self.doses)

    def infected_with(self, weights: Array) -> float:
        """The share of everyone who is infected under some split."""
        return self.groups.overall(
            doses.vaccinated(self.unvaccinated, self.doses, weights).final_size
        )


def frame(population: Population, *, at_rest: bool) -> Json:
    """Both plots and their read-outs. The best split is sought only at rest."""
    groups, names = population.groups, population.rows.names
    t = np.linspace(0, population.days, _POINTS + 1)
    mixed_size, overall = (
        closed_epidemic(population.mixed).final_size,
        groups.overall(groups.final_size),
    )
    basic = reproduction(groups.basic_reproduction_number)
    texts = glosses(population.scenario) | {
        "verdict": f"The next-generation matrix gives ℛ₀ = {basic}, and "
        f"{percent(overall)} are infected; if everyone mixed alike it would be "
        f"{percent(mixed_size)}.",
        "caveat": common.left_out(population.scenario),
        "doses-gloss": f"enough for {percent(population.doses)} of everyone",
    }
    infected = groups.curves(t, exact=at_rest)[1]
    mixed = np.exp(rough_pass(population.mixed, float(t[-1])).logs(t)[1])
    plots = {
        "group-curves": figures.curves(names, t, infected, mixed, at_rest=at_rest),
        "group-sizes": figures.sizes(names, groups.final_size, mixed_size, at_rest=at_rest),
    }
    drawn = {
        "span": float(t[-1]),
        "plots": plots,
        "texts": texts,
        "html": {"doses": _doses(population, at_rest=at_rest)},
    }
    if at_rest:
        texts["reciprocity"] = " ".join(
            f"“{names[i]}” and “{names[j]}” do not count the same number of meetings with "
            "each other."
            for i, j in groups.unreciprocated[:1]
        )
        peaks = (
            f"{name} {percent(peak, 2)}"
            for name, peak in zip(names, infected.max(axis=1).tolist(), strict=True)
        )
        finals = (
            f"{name} {percent(size)}"
            for name, size in zip(names, groups.final_size.tolist(), strict=True)
        )
        texts["group-curves-description"] = f"The most ill at once, roughly: {', '.join(peaks)}."
        texts["group-sizes-description"] = (
            f"Ever infected: {', '.join(finals)}. Well mixed: {percent(mixed_size)}."
        )
        scenario = population.scenario
        plain = Scenario(
            beta=scenario.beta,
            gamma=scenario.gamma,
            infected0=min(scenario.first_cases, 1),
            recovered0=scenario.recovered0,
        )
        texts["caption"] = (
            f"{caption(plain)}; doses for {percent(population.doses)}; groups: "
            f"{population.rows.text().replace(';', '; ')}"
        )
        fields = np.vstack((population.rows.fields[:4], population.best_split.round(3)))
        drawn["offers"] = {
            "reciprocal": population.rows.with_contacts(groups.reciprocal_contacts).text(),
            "best": population.rows._replace(fields=fields).text(),
        }
    return drawn


def _doses(population: Population, *, at_rest: bool) -> str:
    """The user's split beside the best."""
    if not population.doses:
        return note(
            "Raise “Doses” to share a vaccine among the groups, and to compare your split "
            "with the best."
        )
    weights, groups = population.rows.dose_weights, population.groups
    own = weights / weights.sum() if weights.any() else groups.shares
    columns = [
        [*population.rows.names, "Infected in all"],
        [
            *(percent(share, 2) for share in own.tolist()),
            percent(groups.overall(groups.final_size)),
        ],
        [
            *(percent(round(share, 2)) for share in population.best_split.tolist()),
            percent(population.infected_with(population.best_split)),
        ]
        if at_rest
        else ["…"] * (len(own) + 1),
    ]
    table = table_markup(("Doses for", "Your split", "The best"), zip(*columns, strict=True))
    without = percent(groups.overall(population.unvaccinated.final_size))
    return f'<table class="numbers">{table}</table>' + note(
        f"With no vaccine, {without} are infected. Doses beyond a group’s susceptible are wasted."
    )


def pane() -> Element:
    """The plots, and the comparison of splits."""
    return common.pane(
        "groups", TITLES, el("div", el("h2", "Who gets the vaccine?"), el("div", data_html="doses"))
    )


def panel() -> Element:
    """The editor. `assets/js/views/groups.js` makes its tables."""
    return el(
        "section.grouping",
        el("h2", "Who meets whom"),
        el(".scroller", el("table.editor", id="group-fields", aria_label="The groups")),
        el(
            ".row",
            el("span.note", "A blank γ or immunity follows its slider."),
            button(
                "Add a group",
                "add-group",
                id="add-group",
                data_most=group_table.MOST,
                data_fewest=group_table.FEWEST,
            ),
        ),
        el("p.error", id="groups-error", role="alert"),
        el("h3", "Daily contacts of one person in the row’s group"),
        el(".scroller", el("table.editor", id="group-contacts", aria_label="Contacts")),
        slot("p.warning", "reciprocity", role="status"),
        button("Make them reciprocal", "offer", data_offer="reciprocal", id="reciprocate"),
        el(
            "p.note",
            "The matrix says who meets whom, and β how much. The opening one is the United "
            "Kingdom in POLYMOD (Mossong et al. 2008), made reciprocal.",
        ),
        control("doses", featured="groups"),
        el(
            ".row",
            el("span.note", "Split them by the weights under “Doses”."),
            button("Use the best split", "offer", data_offer="best"),
        ),
        data_when="view=groups",
        hidden=True,
        aria_label="The groups",
    )

"""The Groups view."""

import re

import numpy as np

import sir_core
from callbacks.link import Link
from layouts.figures.drawing import Json
from layouts.options import group_table
from layouts.views import groups as view
from sir_core.analysis.closed_forms import closed_epidemic
from sir_core.arrays import Array
from sir_core.solving.table import row_days


def _population(opened: Link) -> view.Population:
    return view.Population(
        group_table.read(opened.options["groups"]), opened.scenario, opened.options["doses"]
    )


def frame(opened: Link, *, at_rest: bool) -> Json:
    """The groups under the sliders' β, γ and start."""
    return view.frame(_population(opened), at_rest=at_rest)


def table(opened: Link) -> dict[str, Array]:
    """S and I in each group, as shares of that group."""
    population = _population(opened)
    t = row_days(population.days, opened.options["every"])
    columns = {"t": t}
    for letter, rows in zip("SI", population.groups.curves(t), strict=True):
        columns |= {
            f"{letter}{n} {name}": row
            for n, (name, row) in enumerate(zip(population.rows.names, rows, strict=True), 1)
        }
    return columns


def python(opened: Link) -> str:
    """Lines that give the groups' final sizes, by the function that is public."""
    groups = _population(opened).unvaccinated
    basic = min(
        sir_core.basic_reproduction_number(
            sir_core.Scenario(beta=groups.beta, gamma=opened.scenario.gamma)
        ),
        1e6,
    )
    return (
        "import sir_core\n\n# From a tiny seed, with the slider's γ in every group and "
        "nobody immune.\n"
        f"contacts = {groups.contacts.tolist()}\nshares = {groups.shares.tolist()}\n"
        f"print(sir_core.group_final_size({basic!r}, contacts, shares, "
        f"{groups.susceptibility.tolist()}))\n"
    )


def quantity(opened: Link, name: str) -> float | None:
    """A number that a lesson can ask about, or None if this view has none of that name."""
    population = _population(opened)
    groups = population.groups
    if found := re.fullmatch(r"(group_final_size|best_split)_([1-6])", name):
        values = population.best_split if found[1] == "best_split" else groups.final_size
        return next(iter(values[int(found[2]) - 1 :].tolist()), None)
    known = {
        "groups_R0": lambda: groups.basic_reproduction_number,
        "groups_final_size": lambda: groups.overall(groups.final_size),
        "mixed_final_size": lambda: closed_epidemic(population.mixed).final_size,
        "best_final_size": lambda: population.infected_with(population.best_split),
        "even_final_size": lambda: population.infected_with(np.zeros_like(groups.shares)),
    }
    return known[name]() if name in known else None

"""The Chance view."""

import numpy as np

import sir_core
from callbacks.link import Link
from layouts import exports
from layouts.figures.drawing import Json
from layouts.views import chance as view
from sir_core import Runs, Scenario
from sir_core.arrays import Array
from sir_core.chance.runs import EXACT_UP_TO, in_whole_people
from sir_core.solving.solution import sketch

_PEOPLE_IN_A_DRAG = 250_000
"""Runs times population, up to which the runs can follow the hand."""


def _simulated(opened: Link) -> Scenario:
    scenario = in_whole_people(opened.scenario)[0]
    return scenario.replace(days=sir_core.time_span(scenario))


def _runs(opened: Link) -> Runs:
    return sir_core.simulate(_simulated(opened), opened.options["runs"], opened.options["seed"])


def frame(opened: Link, *, at_rest: bool) -> Json:
    """The runs over the equations' curve."""
    scenario = _simulated(opened)
    quick = scenario.population <= min(EXACT_UP_TO, _PEOPLE_IN_A_DRAG / opened.options["runs"])
    smooth = (sir_core.solve if at_rest else sketch)(scenario)
    runs = _runs(opened) if at_rest or quick else None
    return view.frame(opened.scenario, smooth, runs, int(opened.options["seed"]), at_rest=at_rest)


def table(opened: Link) -> dict[str, Array]:
    """A row for each run."""
    sizes = _runs(opened).final_sizes
    return {"run": np.arange(1.0, len(sizes) + 1), "people_infected": sizes.astype(float)}


def python(opened: Link) -> str:
    """Lines that make the same runs."""
    runs, seed = (int(opened.options[name]) for name in ("runs", "seed"))
    call = f"sir_core.simulate(scenario, runs={runs}, seed={seed})"
    return exports.as_python(
        _simulated(opened), f"runs = {call}\nprint(runs.fizzled, runs.final_sizes)\n"
    )


def quantity(opened: Link, name: str) -> float | None:
    """A number that a lesson can ask about, or None if this view has none of that name."""
    if name == "fizzle_estimate":
        return sir_core.fizzle_estimate(opened.scenario)
    return getattr(_runs(opened), name) if name in ("fizzled", "typical_outbreak") else None

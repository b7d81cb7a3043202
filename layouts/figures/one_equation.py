"""The small plot of f(u) in the mathematics panel."""

import numpy as np

import sir_core
from layouts.figures.drawing import Drawing, Json, style
from layouts.view_model import ViewModel
from layouts.words.formats import number

STYLES = {
    "zero": style("line", "guide", width=1),
    "slope": style("line", "infected", width=2.5),
    "slope-arrows": style("arrows", "infected", width=2.5, on="slope", at=[0.2], size=8),
    "root": style("point", "infected", size=11, symbol="diamond"),
}
_ALONG = np.linspace(0, 1.25, 60)


def axes(shown: ViewModel) -> Json:
    """Axes around the hump of f and its root."""
    form = sir_core.one_equation(shown.scenario)
    root, height = (
        (form.root, shown.summary.peak_infected / shown.scenario.susceptible0) if form else (1, 1)
    )
    return {
        "x": {"title": "u", "range": (0, 1.3 * root)},
        "y": {"title": "f(u)", "range": (-0.4 * height, 1.3 * height)},
    }


def draw(shown: ViewModel) -> Drawing:
    """The curve and its root, where the reduced form holds."""
    drawing, form = Drawing(), sir_core.one_equation(shown.scenario)
    if form:
        u = form.root * _ALONG
        drawing.add("zero", (0, 100 * form.root), (0, 0))
        drawing.add("slope", u, form.f(u))
        drawing.point("root", form.root, 0, f"u* = {number(form.root)}")
    return drawing

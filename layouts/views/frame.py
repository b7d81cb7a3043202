"""A frame: everything on the page that follows from one scenario, as plain data."""

from layouts.figures import additions, final_size, one_equation, phase_portrait, time_series
from layouts.figures.drawing import Json
from layouts.maths import panel
from layouts.view_model import ViewModel
from layouts.views import pins
from layouts.words import descriptions, readouts, verdict
from layouts.words.glosses import glosses

FIGURES = {
    "time-series": time_series,
    "phase-portrait": phase_portrait,
    "final-size": final_size,
    "one-equation": one_equation,
}


def frame(shown: ViewModel, *, at_rest: bool) -> Json:
    """Curves, markers and read-outs. A frame for a drag leaves out what holds still meanwhile."""
    maths = shown.display.maths == "on"
    figures = {
        name: figure for name, figure in FIGURES.items() if maths or figure is not one_equation
    }
    plots = {name: vars(figure.draw(shown)) for name, figure in figures.items()}
    texts = readouts.headlines(shown) | glosses(shown.scenario) | pins.differences(shown)
    texts["verdict"], texts["caveat"] = verdict.verdict(shown), verdict.caveat(shown)
    texts["deaths"], texts["portrait-hint"] = readouts.deaths(shown), phase_portrait.hint(shown)
    texts["capacity-report"] = (
        additions.capacity_report(shown) or "the share ill at once that hospitals cope with"
    )
    drawn = {"span": shown.solution.days, "plots": plots, "texts": texts}
    if maths:
        drawn["html"] = panel.contents(shown)
    if at_rest:
        for name, figure in figures.items():
            plots[name]["axes"] = figure.axes(shown)
        texts |= descriptions.describe(shown)
        drawn["ghosts"] = {name: vars(drawing) for name, drawing in pins.ghosts(shown).items()}
    return drawn

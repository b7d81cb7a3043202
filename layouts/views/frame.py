"""A frame: everything on the page that follows from one scenario, as plain data."""

from layouts.figures import additions, final_size, one_equation, phase_portrait, time_series
from layouts.figures.drawing import Json
from layouts.maths import panel
from layouts.view_model import Subject
from layouts.views import pins
from layouts.words import descriptions, readouts, verdict

FIGURES = {
    "time-series": time_series,
    "phase-portrait": phase_portrait,
    "final-size": final_size,
    "one-equation": one_equation,
}


def frame(subject: Subject, *, at_rest: bool) -> Json:
    """Curves, markers and read-outs. A frame for a drag leaves out what holds still meanwhile."""
    maths = subject.display.maths == "on"
    figures = {
        name: figure for name, figure in FIGURES.items() if maths or figure is not one_equation
    }
    plots = {name: vars(figure.draw(subject)) for name, figure in figures.items()}
    texts = (
        readouts.headlines(subject) | readouts.glosses(subject.scenario) | pins.differences(subject)
    )
    texts["verdict"], texts["caveat"] = verdict.verdict(subject), verdict.caveat(subject)
    texts["deaths"], texts["portrait-hint"] = readouts.deaths(subject), phase_portrait.hint(subject)
    texts["capacity-report"] = (
        additions.capacity_report(subject) or "the share ill at once that hospitals cope with"
    )
    drawn = {"span": subject.solution.days, "plots": plots, "texts": texts}
    if maths:
        drawn["html"] = panel.contents(subject)
    if at_rest:
        for name, figure in figures.items():
            plots[name]["axes"] = figure.axes(subject)
        texts |= descriptions.describe(subject)
        drawn["ghosts"] = {name: vars(drawing) for name, drawing in pins.ghosts(subject).items()}
    return drawn

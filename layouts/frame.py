"""A frame: everything on the page that follows from one scenario, as plain data."""

from layouts import readouts, verdict
from layouts.figures import final_size, phase_portrait, time_series
from layouts.figures.drawing import Json
from layouts.subject import Subject

FIGURES = {"time-series": time_series, "phase-portrait": phase_portrait, "final-size": final_size}


def frame(subject: Subject, *, with_axes: bool) -> Json:
    """Curves, markers and read-outs. A frame for a drag has no axes, since those hold still."""
    plots = {}
    for name, figure in FIGURES.items():
        plots[name] = vars(figure.draw(subject))
        if with_axes:
            plots[name]["axes"] = figure.axes(subject)
    texts = readouts.headlines(subject) | readouts.glosses(subject.scenario)
    texts |= {"verdict": verdict.verdict(subject), "caveat": verdict.caveat(subject)}
    return {"span": subject.solution.days, "plots": plots, "texts": texts}

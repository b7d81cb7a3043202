"""A frame: everything on the page that follows from one scenario, as plain data."""

from layouts import readouts, verdict
from layouts.figures import additions, final_size, one_equation, phase_portrait, time_series
from layouts.figures.drawing import Json
from layouts.maths import panel
from layouts.subject import Subject

FIGURES = {
    "time-series": time_series,
    "phase-portrait": phase_portrait,
    "final-size": final_size,
    "one-equation": one_equation,
}


def frame(subject: Subject, *, with_axes: bool) -> Json:
    """Curves, markers and read-outs. A frame for a drag has no axes, since those hold still."""
    plots, maths = {}, subject.display.maths == "on"
    for name, figure in FIGURES.items():
        if figure is one_equation and not maths:
            continue
        plots[name] = vars(figure.draw(subject))
        if with_axes:
            plots[name]["axes"] = figure.axes(subject)
    texts = readouts.headlines(subject) | readouts.glosses(subject.scenario)
    texts |= {"verdict": verdict.verdict(subject), "caveat": verdict.caveat(subject)}
    texts["capacity-report"] = (
        additions.capacity_report(subject) or "the share ill at once that hospitals cope with"
    )
    html = panel.contents(subject) if maths else {}
    return {"span": subject.solution.days, "plots": plots, "texts": texts, "html": html}

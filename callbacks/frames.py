"""The routes that the page's own scripts call. They are private, and change with the scripts."""

import flask

from callbacks import link, views
from callbacks.web.packing import packed
from callbacks.web.responses import as_json, describe, query
from layouts.figures.drawing import Json
from layouts.options.table import NUMBERS, OPTIONS
from sir_core import InputError, SolverError
from sir_core.engine.budget import MAX_WORK, shared_budget
from sir_core.errors import quote
from sir_core.model.interventions import REPEATABLES
from sir_core.model.starts import STARTS, typed_start

_TYPED = OPTIONS | NUMBERS | REPEATABLES
MAX_FRAMES = 16
_BATCH_EVALUATIONS = 40_000
_EVALUATIONS_PER_MS = 220  # With all else that a long solution costs.

routes = flask.Blueprint("frames", __name__, url_prefix="/_lab")


@routes.get("/value")
def value() -> flask.Response:
    """The number typed into a box, or what is wrong with it. Either is a good answer."""
    asked = query()
    name, text = link.only(asked, "name"), link.only(asked, "text")
    if name not in (*_TYPED, "R0"):
        raise InputError("name", f"name must be that of a parameter, got {quote(name)}.")
    # What the meaning of ℛ₀, or of a number of people, depends on.
    around = link.read(link.split(link.only(asked, "link") if "link" in asked else ""))
    try:
        if name == "R0":
            return as_json({"value": around.changed({"R0": [text]}).scenario.beta})
        if name in STARTS:
            in_people = around.options["units"] == "people"
            share, people = typed_start(name, text, around.scenario.population, in_people)
            return as_json({"value": share, "people": people})
        return as_json({"value": _TYPED[name].parse(text)})
    except InputError as error:
        return as_json(describe(error))


@routes.get("/frame")
def exact_frame() -> flask.Response:
    """The frame that the page shows at rest."""
    opened = link.read(query()).strictly()
    return packed([views.of(opened).frame(opened, at_rest=True)])


@routes.get("/sketches")
def sketches() -> flask.Response:
    """Frames for a drag. Each `stop` is a query of its own, which changes the link for one frame.

    A frame that is too hard to solve is null. The answer stops short once its work is used up, and
    gives the rough cost of a frame in milliseconds, by which the page paces itself.
    """
    asked = query()
    opened, stops = link.read(asked).strictly(), asked.get("stop", [])
    if not 0 < len(stops) <= MAX_FRAMES:
        raise InputError("stop", f"stop must be given 1 to {MAX_FRAMES} times, got {len(stops)}.")
    links = [opened.changed(link.split(stop), extend=True) for stop in stops]
    frames: list[Json | None] = []
    with shared_budget() as budget:
        for one in links:
            try:
                frames.append(views.of(one).frame(one, at_rest=False))
            except SolverError:
                frames.append(None)
            work = MAX_WORK - budget.left
            if work >= _BATCH_EVALUATIONS:
                break
    return packed(frames, cost=1 + work / len(frames) / _EVALUATIONS_PER_MS)

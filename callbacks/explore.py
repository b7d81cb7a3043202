"""The routes that the page's own scripts call. They are private, and change with the scripts."""

from typing import Any

import flask

import sir_core
from callbacks import link
from callbacks.packing import pack
from callbacks.responses import as_json, describe, query
from layouts.frame import frame
from layouts.subject import Subject
from sir_core import PARAMETERS, InputError, SolverError
from sir_core.errors import quote
from sir_core.solution import sketch

MAX_FRAMES = 16
_BATCH_EVALUATIONS = 40_000
_EVALUATIONS_PER_MS = 500

routes = flask.Blueprint("explore", __name__, url_prefix="/_lab")


@routes.get("/state")
def state() -> flask.Response:
    """The state that a link opens, with a notice for each value that had to be dropped."""
    opened = link.read(query())
    return as_json({"state": opened.state, "notices": [str(error) for error in opened.errors]})


@routes.get("/value")
def value() -> flask.Response:
    """The number typed into a box, or what is wrong with it. Either is a good answer."""
    asked = query()
    name, text = link.only(asked, "name"), link.only(asked, "text")
    if name not in PARAMETERS:
        raise InputError("name", f"name must be that of a parameter, got {quote(name)}.")
    try:
        return as_json({"value": PARAMETERS[name].parse(text)})
    except InputError as error:
        return as_json(describe(error))


@routes.get("/frame")
def exact_frame() -> flask.Response:
    """The frame that the page shows at rest."""
    opened = link.read(query()).strictly()
    subject = Subject(sir_core.solve(opened.scenario), opened.display)
    return as_json(pack(frame(subject, with_axes=True)))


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
    scenarios = [link.changed(opened.scenario, link.split(stop)) for stop in stops]
    display, work = opened.display, 0
    frames: list[Any] = []
    for scenario in scenarios:
        try:
            solution = sketch(scenario)
            frames.append(pack(frame(Subject(solution, display), with_axes=False)))
            work += solution.evaluations
        except SolverError:
            frames.append(None)
            work += _BATCH_EVALUATIONS
        if work >= _BATCH_EVALUATIONS:
            break
    return as_json({"frames": frames, "cost": 1 + work / len(frames) / _EVALUATIONS_PER_MS})

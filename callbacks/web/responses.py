"""What every route shares: reading the request, and answering in JSON."""

from typing import Any

import flask
import orjson

from callbacks import link
from sir_core import InputError, SolverError


def query() -> link.Query:
    """The query string of the current request."""
    return link.split(flask.request.query_string.decode(errors="replace"))


def as_json(content: Any, status: int = 200) -> flask.Response:
    """A JSON answer, in which NaN and infinity are null."""
    body = orjson.dumps(content, default=list, option=orjson.OPT_SERIALIZE_NUMPY)
    return flask.Response(body, status, mimetype="application/json")


def describe(error: InputError | SolverError) -> dict[str, Any]:
    """An error as every route reports it. What the solver cannot do, a shorter span can."""
    field = error.field if isinstance(error, InputError) else "days"
    return {"error": {"field": field, "message": str(error)}}


def register(server: flask.Flask) -> None:
    """Answer bad input with 400 and its cause."""
    for kind in (InputError, SolverError):
        server.register_error_handler(kind, lambda error: as_json(describe(error), 400))

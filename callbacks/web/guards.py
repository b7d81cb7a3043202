"""Refuse nonsense quickly and by name, before any route can trip over it."""

from typing import Any

import dash
import flask
import orjson
from dash.exceptions import DependencyException, InvalidResourceError
from werkzeug.exceptions import Conflict, HTTPException, NotFound, RequestEntityTooLarge

from callbacks.link import MAX_QUERY_LENGTH
from callbacks.responses import as_json
from sir_core import InputError
from sir_core.errors import quote

MAX_BODY_BYTES = 200_000
_CALLBACK_KEYS = {"output", "outputs", "inputs", "changedPropIds", "parsedChangedPropsIds"}


def register(app: dash.Dash, release: str) -> None:
    """Guard every route of the app, Dash's own included."""
    site: flask.Flask = app.server
    site.config["MAX_CONTENT_LENGTH"] = MAX_BODY_BYTES

    @site.before_request
    def check() -> None:
        request = flask.request
        if len(request.query_string) > MAX_QUERY_LENGTH:
            rule = f"must be at most {MAX_QUERY_LENGTH:,} characters long"
            raise InputError("query", f"query {rule}, got {len(request.query_string):,}.")
        # Dash would answer any path with the page, even that of another release's script.
        if request.url_rule and request.url_rule.rule == "/<path:path>":
            raise NotFound
        if request.path.startswith("/_lab/") and request.args.get("v", release) != release:
            raise Conflict("This page is from another release of SIR Lab. Reload it.")
        if request.path == "/_dash-update-component" and request.method == "POST":
            _check_callback(app.callback_map, request)

    site.register_error_handler(HTTPException, _explain)
    for missing in (DependencyException, InvalidResourceError):
        site.register_error_handler(missing, lambda _: _explain(NotFound()))


def _explain(error: HTTPException) -> flask.Response:
    message = error.description
    if isinstance(error, RequestEntityTooLarge):
        request = flask.request
        size = request.content_length or "more"
        message = f"body must be at most {request.max_content_length:,} bytes, got {size}."
    return as_json({"error": {"field": "request", "message": message}}, error.code or 400)


def _check_callback(callbacks: dict[str, Any], request: flask.Request) -> None:
    """The page sends only one shape of request: a few texts, to one known mailbox."""
    try:
        body = orjson.loads(request.get_data())
    except orjson.JSONDecodeError as error:
        raise InputError("body", f"body must be JSON, got an error: {error.msg}.") from None
    if not request.is_json or not isinstance(body, dict) or not body.keys() <= _CALLBACK_KEYS:
        raise InputError(
            "body", f"body must be a JSON object with the keys {', '.join(sorted(_CALLBACK_KEYS))}."
        )
    name = body.get("output")
    if not isinstance(name, str) or name not in callbacks:
        raise InputError("output", f"output must name a callback, got {_kind(name)}.")
    (source,), outputs = callbacks[name]["inputs"], callbacks[name]["output"]
    match body.get("inputs"):
        case [{"value": dict() as message, **rest}] if rest == source:
            if not all(isinstance(text, str) for text in message.values()):
                raise InputError("inputs", "inputs must hold only texts.")
        case other:
            raise InputError("inputs", f"inputs must be this callback's own, got {_kind(other)}.")
    expected = {
        "outputs": [output.to_dict() for output in outputs],
        "changedPropIds": [f"{source['id']}.data"],
    }
    for field, value in expected.items():
        if body.get(field) != value:
            raise InputError(
                field, f"{field} must be this callback's own, got {_kind(body.get(field))}."
            )


def _kind(value: object) -> str:
    """Name a value without printing it, since it may be nested too deeply to print."""
    return f"another {type(value).__name__}" if isinstance(value, list | dict) else quote(value)

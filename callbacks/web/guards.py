"""Refuse nonsense quickly and by name, before any route can trip over it."""

from typing import Any

import dash
import flask
import orjson
from dash.exceptions import DependencyException, InvalidResourceError
from werkzeug.exceptions import Conflict, HTTPException, NotFound, RequestEntityTooLarge

from callbacks.link import MAX_QUERY_LENGTH
from callbacks.web import first_release
from callbacks.web.release import FIRST, NAMED
from callbacks.web.responses import as_json
from sir_core import InputError
from sir_core.errors import quote

MAX_BODY_BYTES = 200_000


def register(app: dash.Dash, root: str, release: str) -> None:
    """Guard every route of the app, Dash's own included."""
    site: flask.Flask = app.server
    site.config["MAX_CONTENT_LENGTH"] = MAX_BODY_BYTES

    @site.before_request
    def check() -> flask.Response | None:
        request = flask.request
        if len(request.query_string) > MAX_QUERY_LENGTH:
            rule = f"must be at most {MAX_QUERY_LENGTH:,} characters long"
            raise InputError("query", f"query {rule}, got {len(request.query_string):,}.")
        named = request.environ.get(NAMED, release)
        if named == FIRST and (rescue := first_release.rescue(request, root)):
            return rescue
        # Dash would answer any path with the page, even that of another release's script.
        if request.url_rule and request.url_rule.rule == "/<path:path>":
            raise NotFound
        if request.path.startswith("/_lab/"):
            named = request.args.get("v", release)
        if named != release:
            raise Conflict("This page is from another release of SIR Lab. Reload it.")
        if request.path == "/_dash-update-component" and request.method == "POST":
            _check_callback(app.callback_map, request)
        return None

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
    """The page sends only one shape of request: a few texts, to one known channel.

    Only what this app's callbacks depend on is checked, since a later Dash may send more.
    """
    try:
        body = orjson.loads(request.get_data())
    except orjson.JSONDecodeError as error:
        raise InputError("body", f"body must be JSON, got an error: {error.msg}.") from None
    if not request.is_json or not isinstance(body, dict):
        raise InputError("body", f"body must be a JSON object, sent as such, got {_kind(body)}.")
    if request.content_encoding:
        raise InputError(
            "body", f"body must not be encoded, got {quote(request.content_encoding)}."
        )
    # Dash acts on these before it looks for a callback.
    if streams := [key for key in body if key.startswith("stream")]:
        raise InputError("body", f"body must not ask for a stream, got {quote(streams[0])}.")
    name = body.get("output")
    if not isinstance(name, str) or name not in callbacks:
        raise InputError("output", f"output must name a callback, got {_kind(name)}.")
    (source,), outputs = callbacks[name]["inputs"], callbacks[name]["output"]
    match body.get("inputs"):
        case [{"value": dict() as message}] as inputs if _addresses(inputs) == _addresses([source]):
            if not all(isinstance(text, str) for text in message.values()):
                raise InputError("inputs", "inputs must hold only texts.")
        case other:
            raise InputError("inputs", f"inputs must be this callback's own, got {_kind(other)}.")
    wanted = _addresses([output.to_dict() for output in outputs])
    right = {
        "outputs": _addresses(body.get("outputs")) == wanted,
        "changedPropIds": body.get("changedPropIds") == [f"{source['id']}.data"],
        "state": body.get("state", []) == [],
    }
    for field, is_right in right.items():
        if not is_right:
            raise InputError(
                field, f"{field} must be this callback's own, got {_kind(body.get(field))}."
            )


def _addresses(items: object) -> list[tuple[object, object]] | None:
    """The component and property of each item, if this is a list of such."""
    if isinstance(items, list) and all(isinstance(item, dict) for item in items):
        return [(item.get("id"), item.get("property")) for item in items]
    return None


def _kind(value: object) -> str:
    """Name a value without printing it, since it may be nested too deeply to print."""
    return f"another {type(value).__name__}" if isinstance(value, list | dict) else quote(value)

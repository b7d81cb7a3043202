"""Requests from a page of release 1.0, while its replicas are being replaced.

That page does not name its release to Dash's routes, and cannot ask again for a file. Behind a
proxy that will try another replica, it is refused. Otherwise it is sent something that reloads it.
"""

import re
from wsgiref.types import WSGIEnvironment

import flask

from callbacks.web.responses import as_json
from layouts.page.document import ASSETS

_SCRIPT = re.compile(r"/assets/(?P<release>\w+)/.*\.js|/_dash-component-suites/.*\.v\w+m\d+\..*js")
_DASH = ("/_dash-layout", "/_dash-dependencies", "/_dash-update-component")


def asks(environ: WSGIEnvironment, release: str) -> bool:
    """Whether only such a page would make this request, which names no release in its prefix."""
    path, query = environ.get("PATH_INFO", ""), environ.get("QUERY_STRING", "")
    if script := _SCRIPT.fullmatch(path):
        return not query and script["release"] != release  # Later pages add `?try=`.
    if path == "/_dash-dependencies" and "HTTP_X_MORE_REPLICAS" not in environ:
        return False  # Refused, Dash would not draw the layout that carries the rescue.
    # Dash's renderer gives even a GET a content type, and a token to each POST.
    by_dash = environ["REQUEST_METHOD"] == "GET" and environ.get("CONTENT_TYPE")
    return path in _DASH and bool(by_dash or "endId=" in query)


def rescue(request: flask.Request, root: str) -> flask.Response | None:
    """What makes that page reload, if this request can carry it and no other replica is tried."""
    if request.headers.get("X-More-Replicas"):
        return None
    if request.path == "/_dash-layout":
        # React runs no script of a layout, but a frame does. Each tag has its chance to come here.
        tags = "".join(f'<script src="{root}assets/0/{n}.js"></script>' for n in range(10))
        props = {"tag": "iframe", "attributes": {"srcDoc": tags, "hidden": True}}
        response = as_json({"namespace": "sir_lab", "type": "Element", "props": props})
    elif request.path.endswith(".js"):
        script = (ASSETS / "first-release.js").read_bytes()
        response = flask.Response(script, mimetype="text/javascript")
    else:
        return None
    response.cache_control.no_store = True
    return response

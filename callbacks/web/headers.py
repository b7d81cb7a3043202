"""Headers on every answer: security, caching and compression."""

import base64
import gzip
import hashlib

import dash
import flask

from callbacks.web.release import NAMED
from callbacks.web.settings import Settings
from layouts.page import document

try:
    from isal.igzip import compress as quick_compress
except ImportError:  # It has no wheel for some systems, such as Windows on ARM.
    from gzip import compress as quick_compress  # type: ignore[assignment]

FOREVER = "public, max-age=31536000, immutable"
_VERSIONED = ("/assets/", "/_dash-component-suites/")
_COMPRESSIBLE = ("text/", "application/json", "application/javascript", "image/svg")
_SMALLEST_COMPRESSED = 500


def register(app: dash.Dash, settings: Settings) -> None:
    """Finish every response of the app."""
    loader = base64.b64encode(hashlib.sha256(document.loader().encode()).digest()).decode()
    directives = [
        "default-src 'self'",
        f"script-src 'self' 'sha256-{loader}' {' '.join(app.csp_hashes())}",
        "style-src 'self' 'unsafe-inline'",  # Plotly styles its SVG inline.
        "img-src 'self' data: blob:",
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
    ]
    if settings.frame_ancestors:
        directives.append(f"frame-ancestors {settings.frame_ancestors}")
    security = {
        "Content-Security-Policy": "; ".join(directives),
        "X-Content-Type-Options": "nosniff",
        "Referrer-Policy": "no-referrer",
    }

    def finish(response: flask.Response) -> flask.Response:
        response.headers.update(security)
        response.headers["Cache-Control"] = _caching(flask.request, response)
        if response.status_code == 200:
            _compress(flask.request, response)
            if response.headers["Cache-Control"] == "no-cache":
                response.add_etag(overwrite=True)
                response.make_conditional(flask.request)
        return response

    app.server.after_request(finish)


def _caching(request: flask.Request, response: flask.Response) -> str:
    """What names its release can be kept for ever. The rest must be checked each time."""
    if (
        response.status_code not in (200, 304)
        or request.method == "POST"
        or request.path == "/health"
        or response.cache_control.no_store
    ):
        return "no-store"
    if "data" in request.args:
        return "private, no-cache"  # A user's own counts, which no shared cache may keep.
    versioned = request.path.startswith(_VERSIONED) and "ETag" not in response.headers
    named = NAMED in request.environ or (request.path.startswith("/_lab/") and "v" in request.args)
    return FOREVER if versioned or named or request.path.startswith(_VERSIONED[0]) else "no-cache"


def _compress(request: flask.Request, response: flask.Response) -> None:
    response.direct_passthrough = False
    response.vary.add("Accept-Encoding")
    body = response.get_data()
    worthwhile = len(body) >= _SMALLEST_COMPRESSED and (response.mimetype or "").startswith(
        _COMPRESSIBLE
    )
    if worthwhile and request.accept_encodings["gzip"]:
        # Files are squeezed once and remembered. Frames are each sent once, so speed counts.
        tight = request.path.startswith(_VERSIONED[0])
        response.set_data(
            gzip.compress(body, 9, mtime=0) if tight else quick_compress(body, 1, mtime=0)
        )
        response.content_encoding = "gzip"

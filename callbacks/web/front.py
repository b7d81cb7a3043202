"""In front of Flask: the path's prefixes, the budget of work, and a memory of answers."""

import re
import threading
from collections.abc import Iterable
from typing import NamedTuple
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from cachetools import LRUCache
from werkzeug.test import run_wsgi_app
from werkzeug.utils import redirect

from callbacks.web import first_release
from callbacks.web.release import FIRST, NAMED
from sir_core.engine.budget import shared_budget

MEMORY_BYTES = 24_000_000
_PAGE = ("/", "/_dash-layout", "/_dash-dependencies")
# A class opens one link, so these repeat. Its drags do not, and would only push the rest out.
_REPEATED = ("/assets/", "/_dash-component-suites/", "/_lab/state", "/_lab/frame")
_RELEASE = re.compile(r"/_release/(\w+)(/_dash-.*)")
_UNUSUAL = ("HTTP_IF_NONE_MATCH", "HTTP_IF_MODIFIED_SINCE", "HTTP_RANGE")


class _Answer(NamedTuple):
    headers: list[tuple[str, str]]
    body: bytes
    size: int


class Front:
    """Wraps the Flask app. Nothing that it remembers depends on who asked."""

    def __init__(self, site: WSGIApplication, prefix: str, release: str) -> None:
        self._site, self._prefix, self._release = site, prefix, release
        self._memory: LRUCache[tuple[str, ...], _Answer] = LRUCache(
            MEMORY_BYTES, lambda answer: answer.size
        )
        self._lock = threading.Lock()

    def __call__(self, environ: WSGIEnvironment, respond: StartResponse) -> Iterable[bytes]:
        """Answer one request, whether or not a proxy has taken the prefix off its path."""
        path, query = environ.get("PATH_INFO") or "/", environ.get("QUERY_STRING", "")
        if path + "/" == self._prefix:
            return redirect(self._prefix + (query and f"?{query}"), 308)(environ, respond)
        if path.startswith(self._prefix):
            path = environ["PATH_INFO"] = path[len(self._prefix) - 1 :]
        if named := _RELEASE.fullmatch(path):
            environ[NAMED] = named[1]
            path = environ["PATH_INFO"] = named[2]
        elif first_release.asks(environ, self._release):
            environ[NAMED] = FIRST
        release = environ.get(NAMED, "")
        usual = environ["REQUEST_METHOD"] == "GET" and not any(name in environ for name in _UNUSUAL)
        usual = usual and release in ("", self._release)
        with shared_budget():
            # A user's own counts are never kept.
            if usual and "data=" not in query and (path in _PAGE or path.startswith(_REPEATED)):
                key = (release, path, query, environ.get("HTTP_ACCEPT_ENCODING", ""))
                return self._remembered(key, environ, respond)
            return self._site(environ, respond)

    def _remembered(
        self, key: tuple[str, ...], environ: WSGIEnvironment, respond: StartResponse
    ) -> list[bytes]:
        with self._lock:
            answer, status = self._memory.get(key), "200 OK"
        if answer is None:
            chunks, status, headers = run_wsgi_app(self._site, environ, buffered=True)
            body = b"".join(chunks)
            answer = _Answer(headers.to_wsgi_list(), body, len(body) + sum(map(len, key)) + 2000)
            if status == "200 OK" and answer.size < MEMORY_BYTES / 10:
                with self._lock:
                    self._memory[key] = answer
        respond(status, list(answer.headers))
        return [answer.body]

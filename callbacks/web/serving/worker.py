"""A gunicorn worker that runs the server of `loop.py`.

gunicorn's own workers stop at a request line of 8,190 bytes, and give a thread to a connection
that is silent or slow.
"""

import os
import time
from collections.abc import Iterable
from typing import Any
from urllib.parse import quote
from wsgiref.types import StartResponse, WSGIEnvironment

from gunicorn.workers import base

from callbacks.web.serving.loop import Server


class Worker(base.Worker):  # type: ignore[misc]  # gunicorn has no types.
    """Serves until gunicorn's first process says to stop, or is gone."""

    @classmethod
    def check_config(cls, settings: Any, _log: Any) -> None:
        """Refuse to serve in the clear what was meant to be encrypted."""
        if settings.is_ssl:
            raise SystemExit(
                f"certfile must not be set, got {settings.certfile!r}. Put TLS in a proxy in front."
            )

    def run(self) -> None:
        """The worker's whole life."""
        application = self._logged if self.cfg.accesslog else self.wsgi
        Server(application, [listener.sock for listener in self.sockets]).run(self._going)

    def _going(self) -> bool:
        self.notify()
        return bool(self.alive and self.ppid == os.getppid())

    def _logged(self, environ: WSGIEnvironment, respond: StartResponse) -> Iterable[bytes]:
        """Log method, path, status and milliseconds. No address, browser, referrer or query."""
        began, path = time.monotonic(), quote(environ["PATH_INFO"], "/@", encoding="latin-1")

        def log(status: str, *rest: Any) -> Any:
            self.log.access_log.info(
                "%s %s %s %s %.0f",
                self.log.now(),
                environ["REQUEST_METHOD"],
                path,
                status[:3],
                1000 * (time.monotonic() - began),
            )
            return respond(status, *rest)

        answer: Iterable[bytes] = self.wsgi(environ, log)
        return answer

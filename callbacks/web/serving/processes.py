"""Serve from several forks of this process, which gunicorn starts, replaces and stops."""

import gc
import signal
import socket
from collections.abc import Callable, Sequence
from wsgiref.types import WSGIApplication

from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter

from callbacks.web.serving.loop import STOP_SECONDS
from callbacks.web.serving.worker import Worker


class _Application(BaseApplication):  # type: ignore[misc]  # gunicorn has no types.
    def __init__(self, site: WSGIApplication, **settings: object) -> None:
        self._site, self._settings = site, settings
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._settings.items():
            self.cfg.set(name, value)

    def load(self) -> WSGIApplication:
        return self._site


class _Arbiter(Arbiter):  # type: ignore[misc]
    def __init__(self, application: _Application) -> None:
        self._under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
        super().__init__(application)

    def handle_hup(self) -> None:
        """Stop when the terminal is closed, where gunicorn would reload and keep the port."""
        if not self._under_nohup:
            self.handle_term()


def serve(
    site: WSGIApplication, listeners: Sequence[socket.socket], count: int, ready: Callable[[], None]
) -> None:
    """Run `count` workers until a signal stops them. `ready` is called just before they start.

    This process must have started no thread: on macOS, the fork of one that has may crash.
    """
    gc.freeze()  # So that the workers go on sharing the memory of what is loaded.
    application = _Application(
        site,
        bind=[f"fd://{listener.detach()}" for listener in listeners],
        workers=count,
        worker_class=Worker,
        graceful_timeout=STOP_SECONDS,
        control_socket_disable=True,
        loglevel="warning",
        when_ready=lambda _: ready(),
    )
    _Arbiter(application).run()

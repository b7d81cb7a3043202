"""One process's server: Waitress's connections and threads, in a loop that can hold thousands.

A request reaches a thread only once it has wholly arrived, and the loop sends what is left of its
answer, so an idle or slow phone costs a socket and never a thread. Waitress's own loop looks at
every connection on every turn, and stops accepting when it is full. This one looks at those that
changed, and makes room.
"""

import contextlib
import logging
import selectors
import socket
import sys
import time
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any
from wsgiref.types import WSGIApplication

from waitress import wasyncore
from waitress.adjustments import Adjustments
from waitress.channel import HTTPChannel
from waitress.task import ThreadedTaskDispatcher

from callbacks.web.serving import sockets

MAX_HEAD_BYTES = 80 * 1024  # A request line of 64 KiB, and the headers.
MAX_BODY_BYTES = 32 * 1024 * 1024  # The app has lower limits of its own, and names them.
IDLE_SECONDS = 120
STOP_SECONDS = 10
# When connections run short, those between requests make way first, then those that have stalled.
_CROWDED_IDLE_SECONDS, _CROWDED_STALLED_SECONDS = 1, 10
_SWEEP_SECONDS = 0.5
# The threads for each kind of request, so that no kind waits for a queue of another.
_THREADS = {"health": 1, "upload": 3, "post": 2, "get": 2}


class _Connection(HTTPChannel):
    """Tells the loop when a thread has done with it, and when it closes."""

    server: Any

    def service(self) -> None:
        try:
            super().service()
        finally:
            self.server.wake(self)

    def del_channel(self, map: Any = None) -> None:
        if self.socket is not None:
            self.server.watch(self.socket, 0)
        super().del_channel(map)


class Server:
    """Serves `application` on sockets that already listen, which other processes may share."""

    def __init__(self, application: WSGIApplication, listeners: Sequence[socket.socket]) -> None:
        # These five are what a Waitress connection expects of its server.
        self.application = application
        self.adj = Adjustments(
            max_request_header_size=MAX_HEAD_BYTES,
            max_request_body_size=MAX_BODY_BYTES,
            outbuf_high_watermark=sys.maxsize,  # A thread never waits for a slow reader.
            recv_bytes=65_536,
            log_socket_errors=False,
        )
        self.active_channels: dict[int, _Connection] = {}
        self.server_name, self.effective_port = "sir-lab", 80

        self._listeners, self._capacity = listeners, sockets.make_room()
        self._selector = sockets.selector()
        self._served: deque[_Connection] = deque()
        self._alarm, self._bell = socket.socketpair()
        for endpoint in (self._alarm, self._bell, *listeners):
            endpoint.setblocking(False)
        self._pools = {kind: ThreadedTaskDispatcher() for kind in _THREADS}
        self._stopping = self._exhausted = False

    def run(self, going: Callable[[], bool]) -> None:
        """Serve while `going()`, which is asked twice a second, and then finish what is open."""
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        # After every call to the system, the loop waits this long for a thread that is solving.
        sys.setswitchinterval(0.001)
        for kind, pool in self._pools.items():
            pool.set_thread_count(_THREADS[kind])
        self.watch(self._alarm, selectors.EVENT_READ, self._answer_alarm)
        while going():
            self._spell()
        self._stopping = True
        for listener in self._listeners:
            self.watch(listener, 0)
            listener.close()
        deadline = time.monotonic() + STOP_SECONDS
        while self.active_channels and time.monotonic() < deadline:
            self._spell()
        for endpoint in (self._selector, self._alarm, self._bell):
            endpoint.close()

    def add_task(self, connection: Any) -> None:
        """Hand a whole request to a thread. Waitress calls this."""
        request = connection.requests[0]
        if self._crowded():
            request.headers["CONNECTION"] = "close"
        self._pools[_kind(request)].add_task(connection)

    def pull_trigger(self) -> None:
        """Waitress's call to look at every connection. `wake` names the one that needs it."""

    def wake(self, connection: _Connection) -> None:
        """Have the loop look at a connection again. Any thread may call this."""
        self._served.append(connection)
        with contextlib.suppress(OSError):  # The alarm is ringing already, or the loop is over.
            self._bell.send(b"!")

    def watch(self, endpoint: socket.socket, events: int, handler: object = None) -> None:
        """Wait for these events of a socket from now on, which may be none."""
        known = self._selector.get_map().get(endpoint.fileno())
        if known and events:
            self._selector.modify(endpoint, events, handler)
        elif events:
            self._selector.register(endpoint, events, handler)
        elif known:
            self._selector.unregister(endpoint)

    def _crowded(self) -> bool:
        return self._stopping or self._exhausted or len(self.active_channels) > 0.9 * self._capacity

    def _has_room(self) -> bool:
        return (
            not (self._stopping or self._exhausted) and len(self.active_channels) < self._capacity
        )

    def _spell(self) -> None:
        """Handle events for half a second, and then close what has been idle for too long."""
        end = time.monotonic() + _SWEEP_SECONDS
        while (left := end - time.monotonic()) > 0:
            if not self._stopping:
                for listener in self._listeners:
                    self.watch(listener, selectors.EVENT_READ * self._has_room(), self._accept)
            elif not self.active_channels:
                return
            for key, events in self._selector.select(left):
                if isinstance(key.data, _Connection):
                    self._transfer(key.data, events)
                else:
                    key.data(key.fileobj)
        now, crowded = time.time(), self._crowded()
        for connection in list(self.active_channels.values()):
            between = connection.request is None and not connection.total_outbufs_len
            short = _CROWDED_IDLE_SECONDS if between else _CROWDED_STALLED_SECONDS
            silence = now - connection.last_activity
            if not connection.requests and silence > (short if crowded else IDLE_SECONDS):
                connection.handle_close()
        self._exhausted = False

    def _accept(self, listener: socket.socket) -> None:
        # A few at a time, so that the other processes get their share.
        for _ in range(8):
            if not self._has_room():
                return
            try:
                client, _ = listener.accept()
            except (BlockingIOError, ConnectionError):
                return
            except OSError:  # Out of files or of memory.
                self._exhausted = True
                return
            with contextlib.suppress(OSError):  # A Unix socket has no such option.
                client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            try:
                # The visitor's address goes no further, so no log can hold it.
                self._review(_Connection(self, client, ("visitor", 0), self.adj, {}))  # type: ignore[arg-type]
            except OSError:
                client.close()

    def _answer_alarm(self, alarm: socket.socket) -> None:
        alarm.recv(4096)
        while self._served:
            self._review(self._served.popleft())

    def _transfer(self, connection: _Connection, events: int) -> None:
        if events & selectors.EVENT_READ and connection.socket is not None:
            wasyncore.read(connection)
        if events & selectors.EVENT_WRITE and connection.socket is not None:
            wasyncore.write(connection)
        self._review(connection)

    def _review(self, connection: _Connection) -> None:
        if connection.socket is not None:
            events = selectors.EVENT_READ if connection.readable() else 0
            events |= selectors.EVENT_WRITE if connection.writable() else 0
            self.watch(connection.socket, events, connection)


def _kind(request: Any) -> str:
    """Which threads answer a request. A malformed one has no path or method."""
    path = getattr(request, "path", "")
    if getattr(request, "command", "") == "POST":
        return "upload" if path.endswith("/_lab/counts") else "post"
    return "health" if path.endswith("/health") else "get"

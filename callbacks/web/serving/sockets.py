"""What differs between systems: taking a port, the number of open files, and waiting on sockets."""

import contextlib
import select
import selectors
import socket
import sys
from collections.abc import Collection
from typing import Any

from waitress.adjustments import Adjustments

BACKLOG = 2048
MOST_CONNECTIONS = 4096
_WANTED_FILES = 10_240  # The most that an older macOS grants.
_SELECT_LIMIT = 500  # Python's select() takes 512 sockets on Windows.
_ROUND_SECONDS = 0.005
_LOOPBACK = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def listen(host: str, port: int) -> list[socket.socket]:
    """A listening socket for each address of `host`. It raises `OSError` if the port is taken."""
    with contextlib.ExitStack() as opened:
        listeners = []
        addresses: Any = Adjustments(host=host, port=port).listen
        for family, _, _, address in addresses:
            # Windows and macOS would grant every address although another copy has the loopback.
            if address[0] == "0.0.0.0":
                _bound(family, (_LOOPBACK[address[0]], port)).close()
            listeners.append(opened.enter_context(_bound(family, address)))
            listeners[-1].listen(BACKLOG)
        opened.pop_all()
    return listeners


def _bound(family: int, address: tuple[str, int]) -> socket.socket:
    with contextlib.ExitStack() as opened:
        listener = opened.enter_context(socket.socket(family))
        # On Windows, SO_REUSEADDR would let two servers share the port.
        option = getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR)
        listener.setsockopt(socket.SOL_SOCKET, option, 1)
        if family == socket.AF_INET6:
            listener.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
        listener.bind(address)
        opened.pop_all()
    return listener


def local_url(host: str, port: int) -> str:
    """Where a browser on this computer finds a server that listens on `host`."""
    host = host.strip("[]")
    host = (_LOOPBACK | {"*": "127.0.0.1"}).get(host, host)
    return f"http://{f'[{host}]' if ':' in host else host}:{port}/"


def make_room() -> int:
    """Raise this process's limit of open files, and say how many connections then fit."""
    if sys.platform == "win32":
        return MOST_CONNECTIONS
    import resource  # noqa: PLC0415 - Windows has none.

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY:
        return MOST_CONNECTIONS
    wanted = _WANTED_FILES if hard == resource.RLIM_INFINITY else min(hard, _WANTED_FILES)
    while wanted > soft:
        try:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
            soft = wanted
        except (OSError, ValueError):  # macOS refuses less than its hard limit says.
            wanted //= 2
    # The rest is for the app's own files, and for long bodies, which wait on disk.
    return max(4, min(MOST_CONNECTIONS, (soft - 32) * 3 // 4))


def selector() -> selectors.BaseSelector:
    """The best way that this system has to wait on thousands of sockets."""
    only_select = issubclass(selectors.DefaultSelector, selectors.SelectSelector)
    return _InGroups() if only_select else selectors.DefaultSelector()


class _InGroups(selectors.SelectSelector):
    """Looks at the sockets a group at a time, since Windows's select() cannot take them all."""

    def _select(
        self, readers: Collection[int], writers: Collection[int], _: object, timeout: float
    ) -> tuple[list[int], list[int], list[int]]:
        reading, writing = sorted(readers), sorted(writers)
        groups = [
            (reading[start : start + _SELECT_LIMIT], writing[start : start + _SELECT_LIMIT])
            for start in range(0, max(len(reading), len(writing)), _SELECT_LIMIT)
        ]
        if len(groups) == 1:
            return select.select(*groups[0], [], timeout)
        readable, writable = [], []
        for group in groups:
            ready = select.select(*group, [], 0)
            readable += ready[0]
            writable += ready[1]
        if readable or writable:
            return readable, writable, []
        return select.select(*groups[0], [], min(timeout, _ROUND_SECONDS))

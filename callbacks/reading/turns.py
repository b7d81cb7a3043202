"""One large file at a time in a replica, however many workers and threads it has."""

import contextlib
import os
import sys
import tempfile
import threading
import time
from collections.abc import Iterator

if sys.platform != "win32":
    import fcntl

_PATIENCE_SECONDS = 3
_POLL_SECONDS = 0.02


class BusyError(Exception):
    """Another large file has the turn."""


class Turns:
    """Workers that are forked after this is made share it. One that dies gives up its turn."""

    def __init__(self) -> None:
        self._thread = threading.Lock()
        self._file: int | None = None
        # Windows has one worker. With nowhere to write, each worker takes its own turns.
        if sys.platform != "win32":
            with contextlib.suppress(OSError), tempfile.TemporaryFile() as file:
                self._file = os.dup(file.fileno())

    @contextlib.contextmanager
    def take(self, patience: float = _PATIENCE_SECONDS) -> Iterator[None]:
        """Hold the turn, or raise `BusyError`. Only one thread of a worker may wait for it."""
        if not self._thread.acquire(blocking=False):
            raise BusyError
        try:
            deadline = time.monotonic() + patience
            while not self._lock():
                if time.monotonic() >= deadline:
                    raise BusyError
                time.sleep(_POLL_SECONDS)
            yield
        finally:
            self._unlock()
            self._thread.release()

    def _lock(self) -> bool:
        if sys.platform != "win32" and self._file is not None:
            try:
                fcntl.lockf(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                return False
        return True

    def _unlock(self) -> None:
        if sys.platform != "win32" and self._file is not None:
            fcntl.lockf(self._file, fcntl.LOCK_UN)

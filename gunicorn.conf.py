"""Settings that `gunicorn app:server` picks up from this folder. See docs/hosting.md."""

import gc
import logging
import os
import re
from typing import Any


def _whole_number(name: str, default: int, highest: int) -> int:
    text = os.environ.get(name) or str(default)
    if not (text.isdecimal() and 0 < int(text) <= highest):
        raise SystemExit(f"{name} must be a whole number from 1 to {highest}, got {text!r}.")
    return int(text)


# One BLAS thread a worker: the matrices are tiny, and idle threads spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

bind = f"{os.environ.get('HOST', '127.0.0.1')}:{_whole_number('PORT', 8050, 65535)}"
workers = _whole_number("WEB_CONCURRENCY", 2, 256)
# Threads keep a browser's idle connections, or one slow scenario, from tying up a worker.
worker_class = "gthread"
threads = 2
worker_connections = 2000
preload_app = True
keepalive = 5
graceful_timeout = 10
limit_request_line = 8190
control_socket_disable = True

# Method, path, status and milliseconds. No address, browser, referrer or query.
accesslog = "-" if os.environ.get("SIR_LAB_ACCESS_LOG") == "on" else None
access_log_format = "%(t)s %(m)s %(U)s %(s)s %(M)s"


def _anonymous(record: logging.LogRecord) -> bool:
    """Take the client's address, and any query, out of gunicorn's own complaints."""
    record.msg, record.args = re.sub(r" from ip=\S*[^\s:]|\?\S+", "", record.getMessage()), ()
    return True


def on_starting(server: Any) -> None:
    """Set up the error log, and spare the workers from sweeping what the app has loaded."""
    gc.freeze()
    server.log.error_log.addFilter(_anonymous)

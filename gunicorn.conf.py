"""Settings that `gunicorn app:server` picks up from this folder. See docs/hosting.md."""

import gc
import os
from typing import Any


def _whole_number(name: str, default: int, highest: int) -> int:
    text = os.environ.get(name) or str(default)
    if not (text.isdecimal() and 0 < int(text) <= highest):
        raise SystemExit(f"{name} must be a whole number from 1 to {highest}, got {text!r}.")
    return int(text)


def _host() -> str:
    """An IPv6 address needs brackets before a port."""
    host = os.environ.get("HOST", "").strip("[]") or "127.0.0.1"
    return f"[{host}]" if ":" in host else host


bind = f"{_host()}:{_whole_number('PORT', 8050, 65535)}"
workers = _whole_number("WEB_CONCURRENCY", 2, 256)
# The same server as the `sir-lab` command's. It has its own threads, limits and log format.
worker_class = "callbacks.web.serving.worker.Worker"
preload_app = True
graceful_timeout = 10
control_socket_disable = True
accesslog = "-" if os.environ.get("SIR_LAB_ACCESS_LOG") == "on" else None


def on_starting(_server: Any) -> None:
    """Spare the workers from sweeping what the app has loaded."""
    gc.freeze()

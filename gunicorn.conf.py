"""Settings that `gunicorn app:server` picks up from this folder."""

import os

bind = f"{os.environ.get('HOST', '127.0.0.1')}:{os.environ.get('PORT', '8050')}"
workers = int(os.environ.get("WEB_CONCURRENCY", "2"))
# Threads keep a browser's idle connections from tying up a worker.
worker_class = "gthread"
threads = 2
preload_app = True

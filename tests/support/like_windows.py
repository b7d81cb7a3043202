"""The command, with what Windows lacks taken away: `python -m tests.support.like_windows`."""

import os
import select
import selectors
import sys

import app


def limited_select(readers, writers, _errors, timeout):
    """As on Windows, it minds how many sockets there are, and not how high their numbers go."""
    if max(len(readers), len(writers)) > 512:
        raise ValueError("too many file descriptors in select()")
    poll = select.poll()
    for number in {*readers, *writers}:
        poll.register(
            number, select.POLLIN * (number in readers) | select.POLLOUT * (number in writers)
        )
    ready = {number for number, _ in poll.poll(1000 * timeout)}
    return [*ready.intersection(readers)], [*ready.intersection(writers)], []


if __name__ == "__main__":
    del os.fork
    sys.modules["gunicorn"] = None
    select.select = limited_select
    selectors.DefaultSelector = selectors.SelectSelector
    app.main()

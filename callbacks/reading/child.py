"""The program that reads large files: a file and choices in, an answer and its cost out."""

import contextlib
import gc
import pickle
import signal
import sys
import time
from pathlib import Path

from callbacks.reading import answer
from callbacks.web.responses import describe
from sir_core import InputError


def _limit_memory(most: int) -> None:
    """Only Linux enforces this. Elsewhere, the limits on a file's size are what bound it."""
    if sys.platform == "linux":
        import resource  # noqa: PLC0415 - Windows has no such module.

        # A stricter limit may be in force already.
        with contextlib.suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_DATA, (most, most))
        # Should the container run out all the same, this is the process to end.
        with contextlib.suppress(OSError):
            Path("/proc/self/oom_score_adj").write_text("1000")


def _answer_one() -> None:
    data, asked = pickle.load(sys.stdin.buffer)
    started = time.process_time()
    try:
        content = answer.read(data, asked)
    except InputError as error:
        content = describe(error)
    pickle.dump((content, time.process_time() - started), sys.stdout.buffer)
    sys.stdout.buffer.flush()


def main() -> None:
    """Answer until the worker closes the pipe, or dies. The argument is the limit on memory."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _limit_memory(int(sys.argv[1]))
    # Sweeping millions of rows that are all in use would only slow a reading down.
    gc.freeze()
    gc.disable()
    with contextlib.suppress(EOFError, BrokenPipeError):
        while True:
            _answer_one()
            gc.collect()


if __name__ == "__main__":
    main()

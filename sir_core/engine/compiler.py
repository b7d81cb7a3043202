"""Compile the engine's inner loops with Numba, once, or leave them as Python where there is none.

A model reaches these loops as data, so one compilation serves every model, and nothing that a
user writes is ever compiled.
"""

import hashlib
import os
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

_ENGINE = Path(__file__).resolve().parent
_marked: list[tuple[Callable[..., Any], str | None]] = []
_lock = threading.Lock()


def kernel(arguments: str | None = None) -> Callable[[Function], Function]:
    """Mark a function for `load` to replace, so call it through its module.

    One that Python calls gives the types of its arguments in Numba's notation. It is compiled for
    those alone, so that no later call can start the compiler.
    """

    def mark(function: Function) -> Function:
        _marked.append((function, arguments))
        return function

    return mark


@cache
def load() -> bool:
    """Make the kernels ready, and say whether they are compiled. A server calls this at start."""
    with _lock:
        return _load()


@cache
def _load() -> bool:
    try:
        if os.environ.get("SIR_LAB_COMPILE") == "off":
            raise ImportError
        import numba  # noqa: PLC0415 - It is slow to load, and absent on some systems.
    except ImportError:
        _replace(lambda one, types: np.errstate(all="ignore")(one) if types else one)
        return False
    folder = next(_writable_folders(), None)
    if not (folder and any(folder.rglob("*.nbi"))):
        later = "Later starts reuse it." if folder else "No folder could be found to keep it in."
        print(f"Compiling the solver, which takes some seconds. {later}", file=sys.stderr)
    settings: Any = numba.config
    njit: Any = numba.njit
    usual, settings.CACHE_DIR = settings.CACHE_DIR, str(folder or "")
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        _replace(
            lambda one, types: (
                njit(f"({types},)", cache=bool(folder), **options)(one)
                if types
                else njit(no_cpython_wrapper=True, _nrt=False, forceinline=True, **options)(one)
            )
        )
    finally:
        settings.CACHE_DIR = usual
    return True


def _replace(make: Callable[[Callable[..., Any], str | None], Any]) -> None:
    for function, arguments in _marked:
        setattr(sys.modules[function.__module__], function.__name__, make(function, arguments))


def _writable_folders() -> Iterator[Path]:
    """Places for the compiled code, named after the engine's source.

    Numba notices a change only in a function's own file, and not in those of the ones it calls.
    """
    source = b"".join(path.read_bytes() for path in sorted(_ENGINE.rglob("*.py")))
    name = f"compiled-{hashlib.sha256(source).hexdigest()[:12]}"
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    user = os.getuid() if hasattr(os, "getuid") else None
    parents: tuple[Callable[[], Path], ...] = (
        lambda: _ENGINE / "__pycache__",
        lambda: Path(home or Path.home() / ".cache") / "sir-lab",
        lambda: Path(tempfile.gettempdir()) / f"sir-lab-{user}",
    )
    for parent in parents:
        try:
            folder = parent() / name
            folder.parent.mkdir(0o700, parents=True, exist_ok=True)
            # What is loaded from here is run, so it must not be another user's to write.
            if user in (None, folder.parent.lstat().st_uid):
                folder.mkdir(0o700, exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
                yield folder
        except (OSError, RuntimeError):
            continue

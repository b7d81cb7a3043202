"""A fingerprint of this release, which keeps caches from mixing two of them."""

import hashlib
from importlib.metadata import version
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[2]
_FOLDERS = ("assets", "callbacks", "layouts", "sir_core")
_LIBRARIES = ("contourpy", "dash", "latex2mathml", "numpy", "plotly", "scipy")

NAMED = "sir_lab.release"
"""The key, in a request's WSGI environment, of the release that the start of its path named."""

FIRST = "1.0"
"""What stands there for a page of the first release, which names none."""


def fingerprint(lessons: str) -> str:
    """The same on every replica with the same code, libraries and lessons, and only then."""
    digest = hashlib.sha256(" ".join((lessons, *map(version, _LIBRARIES))).encode())
    digest.update((_ROOT / "app.py").read_bytes())
    for folder in _FOLDERS:
        for path in sorted((_ROOT / folder).rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                digest.update(path.relative_to(_ROOT).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()[:12]

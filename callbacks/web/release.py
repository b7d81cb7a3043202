"""A fingerprint of this release, which keeps caches from mixing two of them."""

import hashlib
from importlib.metadata import version
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[2]
_FOLDERS = ("assets", "callbacks", "layouts", "sir_core")


def fingerprint(lessons: str) -> str:
    """The same on every replica with the same code, libraries and lessons, and only then."""
    digest = hashlib.sha256(" ".join((lessons, *map(version, ("dash", "numpy", "scipy")))).encode())
    for folder in _FOLDERS:
        for path in sorted((_ROOT / folder).rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                digest.update(path.relative_to(_ROOT).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()[:12]

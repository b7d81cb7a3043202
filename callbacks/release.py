"""A fingerprint of this release, which keeps caches from mixing two of them."""

import hashlib
from importlib.metadata import version
from pathlib import Path

_ROOT = Path(__file__).resolve().parent.parent
_FOLDERS = ("assets", "callbacks", "layouts", "sir_core")


def fingerprint() -> str:
    """The same on every replica of the same code and libraries, and different otherwise."""
    digest = hashlib.sha256(" ".join(map(version, ("dash", "numpy", "scipy"))).encode())
    for folder in _FOLDERS:
        for path in sorted((_ROOT / folder).rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                digest.update(path.relative_to(_ROOT).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()[:12]

"""Settings from the environment. docs/hosting.md lists them."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from sir_core import InputError
from sir_core.errors import quote

_SOURCE = r"('self'|'none'|\*|https?://[\w.*:-]+)"


@dataclass(frozen=True)
class Settings:
    """How this copy of the site is hosted."""

    prefix: str = "/"
    frame_ancestors: str = ""
    lessons: Path | None = None


def from_environment() -> Settings:
    """Read and check the variables that start with `SIR_LAB_`."""
    path = _variable("SIR_LAB_PREFIX", r"(?!.*(//|\.\.))[\w.~/-]*", "a path such as /sir/").strip(
        "/"
    )
    ancestors = _variable(
        "SIR_LAB_FRAME_ANCESTORS",
        rf"({_SOURCE}( +{_SOURCE})*)?",
        "'self', 'none' or origins such as https://moodle.example.edu, separated by spaces",
    )
    lessons = os.environ.get("SIR_LAB_LESSONS")
    return Settings(f"/{path}/" if path else "/", ancestors, Path(lessons) if lessons else None)


def _variable(name: str, pattern: str, rule: str) -> str:
    value = os.environ.get(name, "").strip()
    if not re.fullmatch(pattern, value, re.ASCII):
        raise InputError(name, f"{name} must be {rule}, got {quote(value)}.")
    return value

"""The kinds of display option, each of which can check its own text."""

import re
from dataclasses import dataclass
from typing import Any

from sir_core import InputError
from sir_core.errors import quote
from sir_core.fitting.counts import Counts


@dataclass(frozen=True)
class Choice:
    """An option that is one of a few words, the first by default; or, if `many`, any of them."""

    name: str
    label: str
    choices: dict[str, str]
    many: bool = False

    @property
    def default(self) -> Any:
        """The value that a link may leave out."""
        return () if self.many else next(iter(self.choices))

    @property
    def limits(self) -> str:
        """The values in words."""
        return ", ".join(self.choices)

    def parse(self, text: str) -> str:
        """Return `text` if it is one of the choices, or raise `InputError`."""
        if text not in self.choices:
            raise InputError(
                self.name, f"{self.name} must be one of {self.limits}, got {quote(text)}."
            )
        return text


@dataclass(frozen=True)
class Word:
    """An option that is a short name or number, and empty by default."""

    name: str
    label: str
    pattern: str
    limits: str
    default: Any = ""

    def parse(self, text: str) -> str:
        """Return `text` if it fits the pattern, or raise `InputError`."""
        if not re.fullmatch(self.pattern, text):
            raise InputError(self.name, f"{self.name} must be {self.limits}, got {quote(text)}.")
        return text


@dataclass(frozen=True)
class Series:
    """An option that holds a user's own counts, as `day:count` joined by underscores."""

    name: str
    label: str
    most: int
    default: str = ""

    @property
    def limits(self) -> str:
        """The rule in words."""
        return f"2 to {self.most} pairs such as 1:3_2:8"

    def points(self, text: str) -> tuple[list[float], list[float]]:
        """The days and the counts."""
        try:
            days, counts = zip(
                *(map(float, pair.split(":")) for pair in text.split("_")), strict=True
            )
        except ValueError:
            days = counts = ()
        if not 2 <= len(days) <= self.most:
            raise InputError(self.name, f"{self.name} must be {self.limits}, got {quote(text)}.")
        return list(days), list(counts)

    def parse(self, text: str) -> str:
        """Return `text` if it holds usable counts, or raise `InputError`."""
        try:
            Counts.of(*self.points(text), "prevalence")
        except InputError as error:
            raise InputError(
                self.name, str(error) if error.field == self.name else f"In {self.name}, {error}"
            ) from None
        return text

    def write(self, days: list[float], counts: list[float]) -> str:
        """The text for some counts."""
        return "_".join(f"{day:.10g}:{count:.10g}" for day, count in zip(days, counts, strict=True))

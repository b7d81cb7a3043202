"""The kinds of display option, each of which can check its own text."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from sir_core import InputError
from sir_core.errors import quote
from sir_core.fitting.counts import Counts

_SPELLED_OUT = 30
"""A series this short keeps every day, so that its link can be read and edited."""
_NARROWEST, _LEAST = 1e-5, 1e-30
"""Curves are sent with seven digits, so a narrower range would show them as steps."""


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
class Ranges:
    """An option that is one or more ranges, all joined by colons, or else one of a few `words`."""

    name: str
    label: str
    form: str
    """Such as `first:last`."""
    most: float
    words: tuple[str, ...] = ()

    @property
    def default(self) -> str:
        """The value that a link may leave out."""
        return self.words[0] if self.words else ""

    @property
    def limits(self) -> str:
        """The rule in words."""
        numbers = f"{self.form}, rising from low to high within 0 to {self.most:,g}"
        return f"{', '.join(self.words)}, or {numbers}" if self.words else numbers

    def ends(self, text: str) -> tuple[float, ...]:
        """The low and the high end of each range. A word has none."""
        if text == self.default or text in self.words:
            return ()
        try:
            ends = tuple(map(float, text.split(":")))
        except ValueError:
            ends = ()
        pairs = list(zip(ends[::2], ends[1::2], strict=False))
        rising = all(0 <= low < high <= self.most for low, high in pairs)
        if len(ends) != self.form.count(":") + 1 or not rising:
            raise InputError(self.name, f"{self.name} must be {self.limits}, got {quote(text)}.")
        if any(high - low < max(_NARROWEST * high, _LEAST) for low, high in pairs):
            rule = f"must be at least {_LEAST:g} wide, and {_NARROWEST:.3%} of its high end"
            raise InputError(self.name, f"A range of {self.name} {rule}, got {quote(text)}.")
        return ends

    def parse(self, text: str) -> str:
        """Return `text`, with its numbers unpadded, or raise `InputError`."""
        return ":".join(f"{end:.12g}" for end in self.ends(text)) or text


@dataclass(frozen=True)
class Series:
    """An option that holds a user's own counts, as `day:count` joined by underscores.

    A count without a day keeps the step of the two before it: `7:3_14:8_5` ends on day 21.
    """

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
        days: list[float] = []
        counts = []
        try:
            for pair in text.split("_"):
                day, colon, count = pair.rpartition(":")
                days.append(float(day) if colon else _next_day(days))
                counts.append(float(count))
        except (IndexError, ValueError):
            days = []
        if not 2 <= len(days) <= self.most:
            raise InputError(self.name, f"{self.name} must be {self.limits}, got {quote(text)}.")
        return days, counts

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
        """A short text for some counts, each to six digits or two decimals, whichever is finer."""
        pairs, read = [], list[float]()
        for day, count in zip(days, counts, strict=True):
            text = _shortest(f"{count:.2f}" if abs(count) >= 1000 else f"{count:.6g}")
            implied = len(days) > _SPELLED_OUT and len(read) > 1
            if implied and abs(_next_day(read) - day) <= 1e-8 * abs(day - read[-1]):
                read.append(_next_day(read))
                pairs.append(text)
            else:
                read.append(float(f"{day:.12g}"))
                pairs.append(f"{_shortest(f'{day:.12g}')}:{text}")
        return "_".join(pairs)


def _next_day(days: list[float]) -> float:
    return 2 * days[-1] - days[-2]


def _shortest(number: str) -> str:
    """The same number in the fewest characters, with no plus sign for a link to escape."""
    value = Decimal(number).normalize()
    power = int(value.as_tuple().exponent)
    plain = re.sub(r"^(-?)0\.", r"\1.", f"{value:f}")
    return min(plain, f"{value.scaleb(-power):f}e{power}", key=len) if value else "0"

"""The option that varies one parameter over a range."""

from dataclasses import dataclass
from functools import lru_cache

from layouts.options.kinds import Word
from sir_core import InputError
from sir_core.errors import quote
from sir_core.model.ranges import Range
from sir_core.solving.sweep import variable

PLOTS = ("fan", "varied-peak", "varied-size")
_SHAPE = "a parameter and a range, such as beta:0.1:0.5"


@lru_cache(maxsize=16)
def read(text: str) -> Range:
    """`beta:0.1:0.5`. `beta~0.3` is a range around 0.3, and `beta` one around its default."""
    name, *ends = text.split(":")
    if len(ends) not in (0, 2):
        raise InputError("vary", f"vary must be {_SHAPE}, got {quote(text)}.")
    try:
        if ends:
            row = variable(name)
            return Range(row, *map(row.parse, ends))
        name, near, centre = name.partition("~")
        row = variable(name)
        return Range.around(row, row.parse(centre) if near else row.default or 0)
    except InputError as error:
        raise InputError("vary", f"In vary, {error}") from None


@dataclass(frozen=True)
class _Vary(Word):
    def parse(self, text: str) -> str:
        """The range with both its ends as plain numbers, or `InputError`."""
        if not text:
            return text
        over = read(text)
        ends = (repr(end).removesuffix(".0") for end in (over.low, over.high))
        return ":".join((over.parameter.name, *ends))


ROWS = (_Vary("vary", "[Vary one](vary.md)", "", _SHAPE),)

"""A starting amount as a student types it: a share, or a number of people."""

import re
from dataclasses import replace

from sir_core.errors import InputError, quote
from sir_core.model.parameters import PARAMETERS

STARTS = ("susceptible0", "exposed0", "infected0", "recovered0")
_PEOPLE = re.compile(r"\s*(people|persons?|cases?)\s*$", re.IGNORECASE)


def typed_start(name: str, text: str, population: float, in_people: bool) -> tuple[float, bool]:
    """The share that a text means, and whether it counts people.

    It counts people if it says so, or is above 1. A bare 1 is one person among the first cases or
    while amounts are `in_people`, and otherwise everyone.
    """
    row, bare = PARAMETERS[name], _PEOPLE.sub("", text)
    if "%" in text:
        return row.parse(text), False
    count = replace(row, unit="people", low=-float("inf"), high=float("inf")).parse(bare)
    one_person = count == 1 and (in_people or name in ("exposed0", "infected0"))
    if not (bare != text or count > 1 or one_person):
        return row.parse(text), False
    if not 0 <= count <= population:
        rule = f"must be a share from 0 to 1, or up to {population:,.12g} people"
        raise InputError(name, f"{name} {rule}, got {quote(count)}.")
    return count / population, True

"""Solving the pinned scenarios of a link."""

from functools import lru_cache

import sir_core
from callbacks.link import Link
from layouts.options.table import WINDOW
from sir_core import Scenario, Solution
from sir_core.solving.solution import sketch


def spanning(opened: Link) -> Scenario:
    """The link's scenario with its span settled: if automatic, long enough for pins and zoom."""
    if opened.scenario.days is not None:
        return opened.scenario
    everyone = (opened.scenario, *(pin.scenario for pin in opened.pins))
    zoomed = WINDOW.ends(opened.options["window"])
    return opened.scenario.replace(days=max((*map(sir_core.time_span, everyone), *zoomed)))


def solved(opened: Link, days: float) -> tuple[tuple[str, Solution], ...]:
    """Each pin's name and its solution over `days`."""
    return tuple((pin.name, _sketch(pin.scenario, days)) for pin in opened.pins)


@lru_cache(maxsize=12)
def _sketch(scenario: Scenario, days: float) -> Solution:
    """Every frame of a drag compares itself with the same pins."""
    return sketch(scenario.replace(days=days))

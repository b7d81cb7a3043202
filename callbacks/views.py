"""What each view of the page provides."""

from typing import Protocol

from callbacks import explore, fit
from callbacks.link import Link
from layouts.figures.drawing import Json
from sir_core.arrays import Array


class View(Protocol):
    """The functions of a view's module in this package."""

    def frame(self, opened: Link, *, at_rest: bool) -> Json:
        """Its plots and read-outs."""

    def table(self, opened: Link) -> dict[str, Array]:
        """Its values, by column."""

    def python(self, opened: Link) -> str:
        """Code that reproduces them."""


_VIEWS: dict[str, View] = {"explore": explore, "lessons": explore, "fit": fit}


def of(opened: Link) -> View:
    """The view that a link opens."""
    return _VIEWS[opened.options["view"]]

"""A fan of epidemics that differ in one parameter."""

from layouts.page.controls import fold
from layouts.page.elements import Element


def controls() -> Element:
    """The choice of the parameter and its range, folded away in the column of controls."""
    return fold("Vary one", id="vary")

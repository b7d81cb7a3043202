"""The controls for looking closer at a plot."""

from layouts.page.elements import Element


def tools(plot: str) -> list[Element]:
    """Those that go beside a plot's title."""
    return []

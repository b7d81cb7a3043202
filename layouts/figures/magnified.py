"""The panel that gives a small I a scale of its own, under the picture of everyone."""

from layouts.figures.drawing import Json, part_axis
from layouts.view_model import ViewModel
from sir_core.solving.window import later_height

_SMALL = 0.1
_DWARFED = 4
_FEWEST = 1e-30
_HEADROOM = 1.2


def copies(styles: Json, *roles: str) -> Json:
    """Styles that draw these marks again in the panel. The server sends each mark only once."""
    return {
        f"{role}-detail": {key: value for key, value in styles[role].items() if key != "name"}
        | {"detail": True, "copies": role}
        for role in roles
    }


def axis(shown: ViewModel) -> Json | None:
    """The panel's axis. None if I can be read well enough without it."""
    if shown.display.scale == "log" or "I" in shown.display.without or shown.tallest < 1:
        return None
    highest, later = float(shown.visible.I.max()), later_height(shown.visible)
    if _FEWEST < highest < _SMALL:
        height, more = highest, {"note": "Infected I, on its own scale", "follows": "infected"}
    elif 1 / shown.scenario.population < later < min(highest / _DWARFED, _SMALL):
        height, more = later, {"note": "The later waves of I, on their own scale"}
    else:
        return None
    # Others are let in as long as I keeps half of the panel.
    others = [shown.scale_of(one) * float(one.I.max()) for _, one in shown.visible_pins]
    others += [shown.display.capacity or 0, float(shown.visible.E.max())]
    top = _HEADROOM * max([height, *(other for other in others if other < 1.7 * height)])
    look = {"brief": "I(t)", "color": "infected", "share": 0.3}
    return part_axis(shown, "I, magnified", 0, top, below=0.02) | look | more

"""The panel itself, and what each frame puts into it."""

from layouts.maths import equations, results, stability
from layouts.page.controls import control, fold, switch, tick_box
from layouts.page.elements import Element, button, el
from layouts.view_model import ViewModel

_SECTIONS = {
    "equations": equations.section,
    "reproduction-numbers": results.reproduction_numbers,
    "results": results.section,
    "equilibria": stability.section,
    "reduced": results.one_equation,
}


def contents(shown: ViewModel) -> dict[str, str]:
    """The HTML of each section."""
    return {name: section(shown) for name, section in _SECTIONS.items()}


def panel() -> Element:
    """The folds that hold the sections."""
    place = {name: el("div", data_html=name) for name in _SECTIONS}
    point = control("point", "or click on the line in the phase portrait", placeholder="end")
    return el(
        "section.maths",
        el("header.row", el("h2", "The mathematics"), button("Close", "toggle", data_name="maths")),
        fold("Equations", switch("notation"), place["equations"], open=True),
        fold("Three numbers called “R0”", place["reproduction-numbers"], open=True),
        fold("What follows from them", place["results"]),
        fold(
            "Equilibria and stability",
            el("div", point, data_when="mu=0&omega=0&imported=0&vaccination_rate=0"),
            place["equilibria"],
            id="equilibria",
        ),
        fold(
            "Three equations in one",
            place["reduced"],
            el(".canvas", id="one-equation"),
            tick_box("overlay", "rebuilt"),
            id="reduced",
        ),
        fold(
            "Overlays on the time series",
            *(tick_box("overlay", name) for name in ("growth", "tail", "incidence")),
            el(
                "p.note",
                "The exponentials are straight lines on the log scale. The tail’s needs an "
                "epidemic that ends, and no latent period.",
            ),
            id="overlays",
        ),
        id="maths",
        data_when="maths=on&view=explore,lessons",
        hidden=True,
        aria_label="The mathematics",
    )

"""The Explore view: the verdict, the headline numbers and the three plots."""

from layouts import pins, toolbar
from layouts.controls import switch
from layouts.elements import Child, Element, button, el, slot
from layouts.readouts import HEADLINES

TITLES = {
    "time-series": "Over time",
    "phase-portrait": "Phase portrait",
    "final-size": "Final size against ℛ₀",
}


def figure(name: str, *tools: Child, above: Child = None) -> Element:
    """A titled place for one plot, with its description for those who cannot see it."""
    title = TITLES[name]
    enlarge = button(
        "",
        "fill",
        ".enlarge",
        data_plot=name,
        aria_label=f"{title}: fill the screen",
        title="Fill the screen",
        aria_pressed=False,
    )
    return el(
        f"figure.plot.{name}",
        el("figcaption", el("h2", title), el(".tools", *tools, enlarge)),
        above,
        el(
            ".canvas", id=name, role="img", aria_label=title, aria_describedby=f"{name}-description"
        ),
        slot("p.unseen", f"{name}-description", id=f"{name}-description"),
    )


def story() -> Element:
    """What happens, in one sentence and five numbers."""
    numbers = [
        el(
            f".headline.{name}",
            slot("dt", f"{name}-label"),
            el(
                "dd",
                slot("span.value", f"{name}-value"),
                " ",
                slot("span.detail", f"{name}-detail"),
            ),
        )
        for name in HEADLINES
    ]
    return el(
        "section.story",
        el(
            ".words",
            slot("p.verdict", "verdict", id="verdict"),
            slot("p.caveat", "caveat"),
            el("p.verdict.predict", "The curves are hidden. What do you expect them to do?"),
        ),
        el("dl.headlines", *numbers),
        pins.table(),
        slot("p.caption", "caption"),
        aria_label="What happens",
    )


def plots() -> Element:
    """The three linked plots."""
    return el(
        "section.plots",
        figure("time-series", switch("units"), switch("scale"), above=toolbar.player()),
        figure("phase-portrait", el("span.hint", "click to start there")),
        figure("final-size"),
        aria_label="Plots",
    )

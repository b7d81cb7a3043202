"""The Explore view: the verdict, the headline numbers and the three plots."""

from layouts.controls import switch
from layouts.elements import Child, Element, el, slot
from layouts.readouts import HEADLINES


def figure(name: str, title: str, *tools: Child, above: Child = None) -> Element:
    """A titled place for one plot."""
    return el(
        f"figure.plot.{name}",
        el("figcaption", el("h2", title), *tools),
        above,
        el(".canvas", id=name),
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
        el(".words", slot("p.verdict", "verdict", id="verdict"), slot("p.caveat", "caveat")),
        el("dl.headlines", *numbers),
        aria_label="What happens",
    )


def plots() -> Element:
    """The three linked plots."""
    return el(
        "section.plots",
        figure(
            "time-series",
            "Over time",
            el(".tools", switch("units"), switch("scale")),
            above=el("p.readout", id="readout"),
        ),
        figure("phase-portrait", "Phase portrait", el("span.hint", "click to start there")),
        figure("final-size", "Final size against ℛ₀"),
        aria_label="Plots",
    )

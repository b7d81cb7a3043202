"""The sliders, number boxes and switches. `assets/js/controls.js` brings them to life."""

from layouts.elements import Child, Element, button, el, slot
from layouts.options import OPTIONS
from sir_core import PARAMETERS

CLASSROOM_BIRTHS = 0.002
"""The μ that one click turns on: fast enough for several waves to fit beside the first."""


def number_box(name: str, **attributes: object) -> Element:
    """A box that takes the exact value of one link parameter."""
    return el(
        "input.box",
        id=f"{name}-box",
        type="text",
        autoComplete="off",
        spellCheck=False,
        maxLength=64,
        data_box=name,
        aria_describedby=f"{name}-error",
        **attributes,
    )


def control(name: str, *extras: Child, **box: object) -> Element:
    """One parameter: its symbol, name, number box and unit, its slider if any, and its gloss."""
    row = PARAMETERS[name]
    slider = el(
        "input.slider",
        type="range",
        min=0,
        max=len(row.stops) - 1,
        step=1,
        data_parameter=name,
        aria_label=f"{row.label} {row.symbol}",
    )
    return el(
        f".control.{name}",
        el(
            "label",
            el("span.symbol", row.symbol),
            " ",
            el("span.name", row.label),
            for_=f"{name}-box",
            title=row.meaning,
        ),
        el("span.entry", number_box(name, **box), el("span.unit", row.unit)),
        slider if row.stops else None,
        el("p.gloss", slot("span", f"{name}-gloss"), *extras),
        el("p.error", id=f"{name}-error", role="alert"),
    )


def switch(name: str) -> Element:
    """The choices of one display option, side by side."""
    option = OPTIONS[name]
    choices = [
        el(
            "label",
            el("input", type="radio", name=name, value=value, data_option=name),
            el("span", text),
        )
        for value, text in option.choices.items()
    ]
    return el(".switch", *choices, role="radiogroup", aria_label=option.label)


def fold(title: str, *children: Child, **attributes: object) -> Element:
    """A section that stays out of sight until it is asked for."""
    return el("details.fold", el("summary", title), el(".fold-body", *children), **attributes)


def panel() -> Element:
    """All the controls of the scenario."""
    births = button(
        "Turn births on", "set", ".link", id="births-on", data_link=f"mu={CLASSROOM_BIRTHS}"
    )
    return el(
        "section.controls",
        el(".group", control("beta"), control("gamma")),
        el(".group", control("mu"), control("rho", " ", births)),
        el(".group", control("susceptible0"), control("recovered0"), control("infected0")),
        fold(
            "Population and time span",
            control("population"),
            control("days", "leave empty to fit the story", placeholder="auto"),
            el(".row", el("span", OPTIONS["time_unit"].label), switch("time_unit")),
            id="settings",
        ),
        aria_label="Settings of the epidemic",
    )

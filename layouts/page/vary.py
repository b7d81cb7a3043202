"""The choice of a parameter to vary, and of its range. `vary.js` brings it to life."""

from layouts.page.controls import fold
from layouts.page.elements import Element, el
from sir_core.solving.sweep import VARIABLE

WHEN = "view=explore,lessons&vary!="
"""When the fan takes the place of Explore's plots."""


def chooser(name: str) -> Element:
    """A menu and the two ends of the range. `name` tells one copy from another."""
    choices = [
        el(
            "option",
            f"{row.symbol} {row.label}",
            value=row.name,
            data_unit=row.unit,
        )
        for row in VARIABLE.values()
    ]
    ends = [
        el(
            "label",
            word,
            el(
                "input.box",
                id=f"{name}-{word}",
                type="text",
                autoComplete="off",
                spellCheck=False,
                maxLength=64,
                enterKeyHint="done",
                aria_describedby=f"{name}-error",
            ),
        )
        for word in ("from", "to")
    ]
    menu = el("select", el("option", "nothing", value=""), *choices, id=f"{name}-parameter")
    return el(
        ".chooser",
        el("label", "Vary", menu),
        el(".ends", *ends, el("span.note"), data_when="vary!=", hidden=True),
        el("p.error", id=f"{name}-error", role="alert"),
        role="group",
        aria_label="The parameter to vary, and its range",
    )


def controls() -> Element:
    """The chooser in the column of controls, where a phone has room for it."""
    return fold(
        "Vary one",
        el("p.note", "Compare epidemics that differ in one parameter."),
        chooser("vary"),
        id="vary",
        data_when=WHEN,
        hidden=True,
        open=True,
    )

"""The menu of presets."""

from itertools import groupby
from typing import Any

from layouts.page.elements import Element, el
from sir_core.data.presets import PRESETS


def states() -> dict[str, dict[str, Any]]:
    """For the page's script: what each preset sets, and its source."""
    return {
        name: {
            "scenario": preset.scenario.to_dict(),
            "scale": "log" if preset.logarithmic else "linear",
            "source": preset.source,
        }
        for name, preset in PRESETS.items()
    }


def menu() -> Element:
    """The presets in their groups."""
    groups = [
        el(
            "optgroup",
            *(el("option", preset.title, value=name) for name, preset in members),
            label=group,
        )
        for group, members in groupby(PRESETS.items(), lambda item: item[1].group)
    ]
    prompt = el("option", "Choose a preset…", value="")
    return el(
        ".presets",
        el("select", prompt, *groups, id="preset", aria_label="Preset"),
        el("p.note", id="preset-source"),
    )

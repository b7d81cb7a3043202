"""Counts over the model's curve, above a strip of residuals."""

import numpy as np

from layouts.figures.drawing import Drawing, Json, style
from layouts.words.formats import compact
from sir_core.arrays import round_up
from sir_core.fitting.comparison import Comparison

MEANINGS = {
    "prevalence": "People ill",
    "incidence": "New cases",
    "removals": "Removals",
    "cumulative": "Cases so far",
}

STYLES = {
    "zero": style("line", "guide", width=1),
    "model": style("line", "infected", width=3),
    "counts": style("point", "ink", size=8),
    "corrections": style("point", "danger", size=11, symbol="triangle-down"),
    "left-out": style("point", "edge", size=7, hollow=True),
    "gaps": style("point", "unstable", size=8, symbol="x"),
    "level": style("line", "guide", width=1, strip=True),
    "residuals": style("line", "effective", width=2.5, strip=True),
}


def axes(comparison: Comparison) -> Json:
    """Axes that fit the counts, wherever the model is."""
    every = comparison.every
    top, bottom = float(every.values.max()), min(float(every.values.min()), 0)
    reach = round_up(max(float(np.abs(comparison.residuals).max()), 1), (1, 2, 3, 5))
    ticks = [(tick, ("−" if tick < 0 else "") + compact(abs(tick))) for tick in (-reach, reach, 0)]
    return {
        "x": {"title": "Days", "range": (-0.01 * comparison.span, comparison.span)},
        "y": {"title": MEANINGS[every.kind], "range": (bottom - 0.04 * top, 1.3 * top)},
        "strip": {"title": "Residual", "range": (-1.05 * reach, 1.05 * reach), "ticks": ticks},
    }


def draw(comparison: Comparison) -> Drawing:
    """The marks and labels for this comparison."""
    every, used, drawing = comparison.every, comparison.used, Drawing()
    for role in ("zero", "level"):
        drawing.add(role, (0, comparison.span), (0, 0))
    drawing.add("model", *comparison.curve)
    top = int(used.values.argmax())
    drawing.add("counts", used.days, used.values)
    drawing.labels.append(
        {"text": "counts", "role": "counts", "at": (float(used.days[top]), float(used.values[top]))}
    )
    drawing.label("model", "model", 0.7, bold=True)
    for role, text, days, values in (
        ("left-out", "left out", every.days[len(used.days) :], every.values[len(used.days) :]),
        (
            "corrections",
            "negative correction",
            every.days[every.values < 0],
            every.values[every.values < 0],
        ),
        ("gaps", "gap", every.gaps, 0 * every.gaps),
    ):
        if len(days):
            drawing.add(role, days, values)
            drawing.labels.append(
                {"text": text, "role": role, "at": (float(days[0]), float(values[0]))}
            )
    stems = np.full((len(used.days), 3), np.nan)
    stems[:, 0], stems[:, 1] = 0, comparison.residuals
    drawing.add("residuals", (used.days[:, None] * [1, 1, np.nan]).ravel(), stems.ravel())
    return drawing

"""The misfit over (β, γ), as contours."""

import contourpy
import numpy as np

from layouts.figures.drawing import Drawing, Json, style
from layouts.words.formats import number
from sir_core import Scenario
from sir_core.fitting.uncertainty import Surface

# The chi-squared levels for two parameters.
_LEVELS = {"68%": 2.28, "95%": 5.99, "99.9%": 13.82}
_ROLES = {text: f"within{index}" for index, text in enumerate(_LEVELS)}

STYLES = {
    **{role: style("area", "effective", opacity=0.16) for role in _ROLES.values()},
    **{f"{role}-edge": style("line", "effective", width=1) for role in _ROLES.values()},
    "best": style("point", "ink", size=8),
    "sliders": style("point", "infected", size=13, hollow=True),
}


def draw(surface: Surface, best: Scenario, *, ridge: bool) -> Json:
    """The drawing with its axes, as plain lists."""
    drawing, seen = Drawing(), [np.array([[best.gamma, best.beta]])]
    contours = contourpy.contour_generator(surface.gamma, surface.beta, surface.excess)
    for text, level in _LEVELS.items():
        rings = [
            np.asarray(ring) for ring in contours.filled(float(surface.excess.min()) - 1, level)[0]
        ]
        if rings:
            seen += rings
            outline = np.vstack(
                [part for ring in rings for part in (ring, [[np.nan, np.nan]])]
            ).T.tolist()
            drawing.add(_ROLES[text], *outline)
            drawing.add(f"{_ROLES[text]}-edge", *outline)
    drawing.point("best", best.gamma, best.beta, "" if ridge else "best fit")
    drawing.label(f"{_ROLES['95%']}-edge", "the ridge" if ridge else "95%", 0.2)
    points = np.vstack(seen)
    low, high = points.min(axis=0), points.max(axis=0)
    margin = 0.12 * (high - low) + 1e-4 * high + 1e-9
    ranges = np.transpose([low - margin, high + margin]).tolist()
    spans = [f"{number(low[axis])} to {number(high[axis])}" for axis in (1, 0)]
    shape = "a long ridge" if ridge else "one region"
    return vars(drawing) | {
        "description": f"Good fits lie in {shape}, with β from {spans[0]} and γ from {spans[1]}.",
        "axes": {
            "x": {"title": "Recovery γ", "range": ranges[0]},
            "y": {"title": "Transmission β", "range": ranges[1]},
        },
    }

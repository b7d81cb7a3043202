"""Many runs over the deterministic curve, and the histogram of their final sizes."""

import math

import numpy as np

from layouts.figures.drawing import Drawing, Json, style
from sir_core import Runs, Solution
from sir_core.arrays import round_up

_SHOWN_RUNS = 20
_BINS = 40

RUN_STYLES = {
    "band": style("area", "infected", opacity=0.14),
    "runs": style("line", "faint-infected", width=1, faint=True),
    "band-top": style("line", "infected", width=0.6),
    "median": style("line", "infected", width=2.5),
    "equations": style("line", "ink", width=2, dash="dash"),
}
SIZE_STYLES = {
    "fizzles": style("area", "susceptible", opacity=0.75),
    "outbreaks": style("area", "infected", opacity=0.75),
    "equations": style("line", "ink", width=1.5, dash="dash"),
}


def courses(runs: Runs | None, smooth: Solution, *, at_rest: bool) -> Json:
    """People ill over time. Without runs, only the equations' curve."""
    drawing, people = Drawing(), smooth.I * smooth.scenario.population
    drawing.add("equations", smooth.t, people)
    drawing.label("equations", "the equations", 0.3)
    top = float(people.max())
    if runs:
        low, middle, high = np.quantile(runs.infected, (0.05, 0.5, 0.95), axis=0)
        drawing.add(
            "band", np.concatenate((runs.t, runs.t[::-1])), np.concatenate((high, low[::-1]))
        )
        drawing.add("band-top", runs.t, high)
        drawing.add("median", runs.t, middle)
        shown = np.pad(
            runs.infected[:_SHOWN_RUNS].astype(float), ((0, 0), (0, 1)), constant_values=np.nan
        )
        drawing.add("runs", np.tile(np.append(runs.t, np.nan), len(shown)), shown.ravel())
        drawing.label("band-top", "90% of runs lie in the band", 0.62)
        drawing.label("median", "median", 0.5, bold=True)
        top = max(top, float(np.nanmax(shown)), float(high.max()))
    axes = {
        "x": {"title": "Days", "range": (0, smooth.days)},
        "y": {"title": "People ill", "range": (-0.01 * top, 1.15 * max(top, 1))},
    }
    return vars(drawing) | ({"axes": axes} if at_rest else {})


def sizes(runs: Runs | None, smooth: Solution, *, at_rest: bool) -> Json:
    """The share of runs with each final size."""
    drawing, total = Drawing(), smooth.scenario.population
    expected, top = (smooth.summary.final_size or 0) * total, 1.0
    if runs:
        width = math.ceil((total + 1) / _BINS)
        limit, count = runs.fizzle_limit, len(runs.final_sizes)
        bins, tallest = runs.final_sizes // width, 0.0
        # A bin that the limit cuts through has its outbreaks stacked on its fizzles.
        fizzles, every = (
            np.bincount(part, minlength=_BINS) / count
            for part in (bins[runs.final_sizes <= limit], bins)
        )
        for role, text, low, high in (
            ("fizzles", "fizzled", 0 * fizzles, fizzles),
            ("outbreaks", "took off", fizzles, every),
        ):
            filled = np.flatnonzero(high > low)
            if len(filled):
                left, right, gap = filled * width, (filled + 0.9) * width, np.nan * filled
                drawing.add(
                    role,
                    np.column_stack((left, left, right, right, gap)).ravel(),
                    np.column_stack(
                        (low[filled], high[filled], high[filled], low[filled], gap)
                    ).ravel(),
                )
                mode = int((high - low).argmax())
                drawing.labels.append(
                    {
                        "text": text,
                        "role": role,
                        "bold": True,
                        "at": ((mode + 0.45) * width, float(high[mode])),
                    }
                )
                tallest = max(tallest, float(high.max()))
        top = min(round_up(1.2 * tallest, (1, 2, 3, 4, 5, 6, 8)), 1.15)
    drawing.add("equations", (expected, expected), (0, 2))
    drawing.label("equations", "the equations", 0.92)
    axes = {
        "x": {"title": "People ever infected", "range": (-0.02 * total, 1.05 * total + 1)},
        "y": {"title": "Share of runs", "range": (0, top), "format": "~%"},
    }
    return vars(drawing) | ({"axes": axes} if at_rest else {})

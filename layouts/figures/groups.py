"""The curves and the final size of each group, beside the well-mixed answer."""

from collections.abc import Sequence

from layouts.figures.drawing import Drawing, Json, style
from layouts.options.group_table import MOST
from layouts.words.formats import percent
from sir_core.arrays import Array, round_up

_DASHES = (None, "dash", "dot")
_COLOURS = ("infected", "susceptible", "recovered", "effective", "unstable", "pin1")

CURVE_STYLES = {
    "mixed": style("line", "muted", width=1.5, dash="dot"),
    **{
        f"group{n}": style("line", _COLOURS[n], width=2.5, dash=_DASHES[n // 3])
        for n in range(MOST)
    },
}
SIZE_STYLES = {
    **{f"bar{n}": style("area", _COLOURS[n], opacity=0.2) for n in range(MOST)},
    **{f"group{n}": style("line", _COLOURS[n], width=1.5) for n in range(MOST)},
    "mixed": style("line", "muted", width=1.5, dash="dot"),
}


def curves(names: Sequence[str], t: Array, infected: Array, mixed: Array, *, at_rest: bool) -> Json:
    """I in each group, as a share of that group."""
    drawing = Drawing()
    for index, (name, values) in enumerate(zip(names, infected, strict=True)):
        drawing.add(f"group{index}", t, values)
        top = int(values.argmax())
        drawing.labels.append(
            {
                "text": name,
                "role": f"group{index}",
                "bold": True,
                "at": (float(t[top]), float(values[top])),
            }
        )
    drawing.add("mixed", t, mixed)
    drawing.label("mixed", "well mixed", 0.55)
    top_share = min(
        round_up(
            max(1.3 * float(max(infected.max(), mixed.max())), 1e-9),
            (1, 1.2, 1.5, 2, 3, 4, 5, 6, 8),
        ),
        1.05,
    )
    axes = {
        "x": {"title": "Days", "range": (0, float(t[-1]))},
        "y": {
            "title": "Share of the group ill",
            "range": (-0.01 * top_share, top_share),
            "format": "~%",
        },
    }
    return vars(drawing) | ({"axes": axes} if at_rest else {})


def sizes(names: Sequence[str], final: Array, mixed: float, *, at_rest: bool) -> Json:
    """A bar for each group, the first at the top."""
    drawing, count = Drawing(), len(names)
    for index, (name, size) in enumerate(zip(names, final.tolist(), strict=True)):
        middle = count - index - 0.5
        outline = ((0, size, size, 0), (middle - 0.38, middle - 0.38, middle + 0.38, middle + 0.38))
        drawing.add(f"bar{index}", *outline)
        drawing.add(f"group{index}", *outline)
        drawing.labels.append(
            {
                "text": f"{name}: {percent(size)}",
                "role": f"group{index}",
                "at": (0, middle),
                "bold": True,
            }
        )
    drawing.add("mixed", (mixed, mixed), (0, count + 0.7))
    drawing.note("mixed", "well mixed", mixed, count + 0.35)
    axes = {
        "x": {"title": "Share of the group ever infected", "range": (0, 1.02), "format": "~%"},
        "y": {"title": "", "range": (0, count + 0.7), "ticks": [], "bare": True},
    }
    return vars(drawing) | ({"axes": axes} if at_rest else {})

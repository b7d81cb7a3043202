"""Which part of the (S, I) plane the phase portrait shows, and its axes there."""

from typing import NamedTuple

import numpy as np

import sir_core
from layouts.figures.drawing import Json, amount_axis, part_axis, stretched_axis
from layouts.view_model import ViewModel
from sir_core.arrays import Array
from sir_core.solving.window import count_waves

Range = tuple[float, float]

_SMALL_IN_S, _SMALL_IN_I = 0.3, 0.2
_LEAST_FILLED = 0.5
"""The share of an axis, before its margins, that the orbit keeps when a landmark is let in."""
_NARROWEST = 1e-5
"""Of the value itself. Curves are sent with seven digits."""
_FEWEST = 1e-30
_MANY_TURNS = 5


class Box(NamedTuple):
    """A part of the plane."""

    susceptible: Range
    infected: Range


def _extent(values: Array) -> Range:
    return float(values.min()), float(values.max())


def _widened(orbit: Range, landmarks: list[float]) -> Range:
    """With each landmark in turn that leaves the orbit large enough."""
    low, high = orbit
    for landmark in landmarks:
        wider = min(low, landmark), max(high, landmark)
        if _LEAST_FILLED * (wider[1] - wider[0]) <= orbit[1] - orbit[0]:
            low, high = wider
    return low, high


def around_orbit(shown: ViewModel) -> Box | None:
    """The part that a small orbit fills. None if the whole triangle shows it well enough."""
    across, up = _extent(shown.visible.S), _extent(shown.visible.I)
    if up[1] < _FEWEST or (across[1] - across[0] >= _SMALL_IN_S and up[1] - up[0] >= _SMALL_IN_I):
        return None
    scenario, endemic = shown.scenario, shown.mean_endemic
    in_s, in_i = [scenario.susceptible0], [0.0]
    if shown.on_a_line:
        up = (0.0, up[1])
        in_s += [shown.summary.final_susceptible or 0.0, sir_core.threshold_susceptible(scenario)]
    elif endemic:
        in_s, in_i = [endemic.susceptible, *in_s], [endemic.infected, *in_i]
    for _, pinned in shown.visible_pins:
        in_s += _extent(shown.scale_of(pinned) * pinned.S)
        in_i += _extent(shown.scale_of(pinned) * pinned.I)
    (left, right), (low, high) = _widened(across, in_s), _widened(up, in_i)
    if shown.on_a_line and (chosen := shown.display.point) is not None:
        left, right = min(left, chosen), max(right, chosen)
    if right - left <= _NARROWEST * right + _FEWEST:
        left, right = 0.0, 1.0
    if high - low <= _NARROWEST * high:
        low = 0.0
    if right - left >= _SMALL_IN_S and high - low >= _SMALL_IN_I:
        return None
    # The margins leave room for the map of the triangle, and for the name of a spiral's centre.
    width, height = right - left, high - low
    beside = 0.45 if endemic and not scenario.seasonality else 0.22
    return Box(
        (max(left - 0.1 * width, 0), min(right + beside * width, 1)),
        (max(low - 0.1 * height, 0), min(high + 0.22 * height, 1)),
    )


def box(shown: ViewModel) -> Box | None:
    """The part that is shown, or None for the whole triangle."""
    if chosen := shown.chosen_box:
        return Box((chosen[0], chosen[1]), (chosen[2], chosen[3]))
    return around_orbit(shown) if shown.display.portrait == "auto" else None


def axes(shown: ViewModel) -> Json:
    """Linear axes, stretched near 0 where the inner turns of a spiral would otherwise be lost."""
    part = box(shown)
    x, y = _close_axes(shown, part) if part else _whole_axes(shown)
    if part:
        x["map"] = _free_corner(shown, x, y)
    return {
        "x": x | {"close": part is not None, "small": around_orbit(shown) is not None},
        "y": y | {"fine": count_waves(shown.visible) >= _MANY_TURNS},
    }


def _close_axes(shown: ViewModel, part: Box) -> tuple[Json, Json]:
    x = part_axis(shown, "Susceptible S", *part.susceptible, below=0.02)
    y = part_axis(shown, "Infected I", *part.infected, below=0.05)
    if shown.chosen_box:
        return x, y
    endemic, (low, high) = shown.mean_endemic, part.infected
    # Sharp waves have long, low troughs, which would all lie on one line.
    if endemic and not low and 0 < 4 * endemic.infected < high and count_waves(shown.visible) > 2:
        knee = max(endemic.infected / 6, float(shown.visible.I.min()))
        y = stretched_axis(shown, "Infected I (stretched)", knee, min(1.5 * high, 1.1))
    return x | {"follows": "orbit"}, y | {"follows": "orbit"}


def _free_corner(shown: ViewModel, x: Json, y: Json) -> str:
    """The upper corner in which the map hides less of the orbit."""
    ends, heights = np.array(y["range"]), shown.visible.I
    if "knee" in y:
        ends, heights = np.arcsinh(ends / y["knee"]), np.arcsinh(heights / y["knee"])
    across = np.interp(shown.visible.S, x["range"], (0, 1), left=np.nan, right=np.nan)
    high = (heights > ends[0] + 0.65 * (ends[1] - ends[0])) & (heights < ends[1])
    return "left" if (high & (across < 0.18)).sum() < (high & (across > 0.82)).sum() else "right"


def _whole_axes(shown: ViewModel) -> tuple[Json, Json]:
    x, y = amount_axis(shown, "Susceptible S"), amount_axis(shown, "Infected I", -0.04)
    endemic = shown.mean_endemic
    if endemic and 0 < endemic.infected < 0.06:
        y = stretched_axis(shown, "Infected I (stretched)", endemic.infected / 3)
    if endemic and endemic.susceptible < 0.15:
        x = stretched_axis(shown, "Susceptible S (stretched)", max(endemic.susceptible, 0.05))
    return x, y


def grid(shown: ViewModel, part: Box) -> tuple[Array, Array]:
    """Points of a part that are evenly spread on screen, as far as they are in the triangle."""
    across, up = np.linspace(*part.susceptible, 17)[1::2], np.linspace(*part.infected, 11)[1::2]
    if knee := _close_axes(shown, part)[1].get("knee"):
        up = knee * np.sinh(np.linspace(0, np.arcsinh(part.infected[1] / knee), 11)[1::2])
    susceptible, infected = np.meshgrid(across, up)
    inside = susceptible + infected < 1
    return susceptible[inside], infected[inside]

"""The final size against ℛ₀, and with births the endemic level in a panel under it."""

import math
from functools import lru_cache

import numpy as np

import sir_core
from layouts.figures.drawing import Drawing, Json, amount_axis, part_axis, style
from layouts.view_model import ViewModel
from layouts.words.formats import reproduction
from sir_core import Scenario
from sir_core.analysis.closed_forms import closed_epidemic
from sir_core.analysis.steady_state import disease_free_susceptible, endemic_ceiling
from sir_core.arrays import Array, round_up
from sir_core.model.flows import WITH_BIRTHS, has_only

_NARROWEST, _WIDEST = 6, 1e4
# The curves run far past any axis, because the axis holds still while ℛ₀ is dragged.
_GRID = np.concatenate(([0, 0.25, 0.5], np.geomspace(0.7, 30, 48), np.geomspace(40, _WIDEST, 14)))
_NEAR_THRESHOLD = np.array([0.85, 0.92, 0.96, 0.98, 1, 1.02, 1.04, 1.08, 1.12, 1.2, 1.3, 1.45])

STYLES = {
    "overshoot": style("area", "infected", opacity=0.13, result="hints"),
    "current-line": style("line", "guide", width=1, result="hints"),
    "herd": style("line", "susceptible", width=2, dash="dash", result="hints"),
    "endemic-line": style("line", "guide", width=1, detail=True, result="hints"),
    "endemic": style("line", "infected", width=2.5, detail=True, result="hints"),
    "single": style("line", "muted", width=1.5, dash="dash", result="hints"),
    "final": style("line", "infected", width=2.5, result="hints"),
    "endemic-threshold": style(
        "point", "infected", size=9, symbol="triangle-up", detail=True, result="hints"
    ),
    "endemic-point": style("point", "infected", size=10, detail=True, result="hints"),
    "single-point": style("point", "muted", size=9, result="hints"),
    "managed": style("point", "distancing", size=11, symbol="diamond", result="hints"),
    "current": style("point", "infected", size=11, result="hints"),
}


def axes(shown: ViewModel) -> Json:
    """Axes with room to either side of the current ℛ₀."""
    basic = shown.summary.basic_reproduction_number
    pinned = [solution.summary.basic_reproduction_number for _, solution in shown.pins]
    basic = max([basic, *(number for number in pinned if number < math.inf)])
    if (threshold := _persistence(shown.scenario)) < 200:
        basic = max(basic, threshold)
    panels = {
        "x": {"title": "Reproduction number ℛ₀", "range": (0, _reach(1.4 * basic))},
        "y": _size_axis(shown) | {"brief": "Size"},
        "detail": _endemic_axis(shown),
    }
    return {name: axis for name, axis in panels.items() if axis}


def _size_axis(shown: ViewModel) -> Json:
    """Up to everyone or, when most are immune from the start, up to all who are not."""
    reachable = shown.scenario.susceptible0 + shown.scenario.first_cases
    if shown.pins or not 1e-30 < reachable < 0.5:
        return amount_axis(shown, "Ever infected", -0.03)
    axis = part_axis(shown, "Ever infected", 0, 1.1 * reachable, below=0.03)
    return axis | {"follows": "current-line"}


def title(shown: ViewModel) -> str:
    """What the plot is called."""
    return "Final size and endemic I" if _lasts(shown.scenario) else "Final size against ℛ₀"


def _lasts(scenario: Scenario) -> bool:
    """Whether a large enough ℛ₀ would make the infection endemic."""
    return endemic_ceiling(scenario) > 1e-30


def _endemic_axis(shown: ViewModel) -> Json | None:
    """The endemic level is far smaller than a final size, so it has a panel to itself."""
    if not _lasts(shown.scenario):
        return None
    axis = part_axis(shown, "Endemic I", 0, 1.1 * endemic_ceiling(shown.scenario), below=0.05)
    return axis | {"brief": "I(∞)", "color": "infected", "share": 0.48, "optional": True}


def _persistence(scenario: Scenario) -> float:
    """The ℛ₀ above which infection persists, or the widest axis if none does."""
    return 1 / max(disease_free_susceptible(scenario), 1 / _WIDEST)


def _reach(wanted: float) -> float:
    return round_up(
        _NARROWEST if wanted == math.inf else min(max(wanted, _NARROWEST), _WIDEST), (1, 2, 3, 6)
    )


def draw(shown: ViewModel) -> Drawing:
    """The marks and labels for this solution."""
    scenario, drawing = shown.scenario, Drawing()
    basic = min(shown.summary.basic_reproduction_number, 1e30)
    grid, final, herd, overshoot = _curves(
        scenario.susceptible0, min(scenario.first_cases, 1), scenario.recovered0
    )
    size = closed_epidemic(scenario).final_size
    drawing.add("current-line", (basic, basic), (0, size))
    text = f"ℛ₀ = {reproduction(shown.summary.basic_reproduction_number)}"
    role = "current" if scenario.closed else "single-point"
    drawing.point(role, basic, size, text, bold=True, beyond=f"{text} →")
    if basic > _NARROWEST:
        drawing.keep_in_sight = (basic, _reach(3 * shown.summary.basic_reproduction_number))
    if scenario.closed:
        drawing.add("final", grid, final)
        drawing.add("herd", grid, herd)
        if scenario.intervenes:
            drawing.point("managed", basic, shown.summary.final_size or 0, "with interventions")
        drawing.label(
            "final", "without interventions" if scenario.intervenes else "final size", 0.9
        )
        herd_text = "to reach herd immunity" if scenario.recovered0 else "herd immunity"
        drawing.label("herd", herd_text, 0.8, below=True)
        if len(overshoot[0]):
            drawing.add("overshoot", *overshoot)
            drawing.labels.append(
                {"text": "overshoot", "role": "overshoot", "between": ("final", "herd")}
            )
    else:
        drawing.add("single", grid, final)
        drawing.label("single", "one plain outbreak", 0.85)
        if shown.summary.final_size is not None:
            drawing.point("managed", basic, shown.summary.final_size, "this epidemic")
        if _lasts(scenario):
            _draw_endemic(shown, drawing, basic)
    return drawing


@lru_cache(maxsize=8)
def _curves(
    susceptible: float, infected: float, recovered: float
) -> tuple[Array, Array, Array, tuple[Array, Array]]:
    """These depend on the start alone, so a drag of a rate reuses them."""
    start = Scenario(susceptible0=susceptible, infected0=infected, recovered0=recovered)
    threshold = 1 / max(susceptible, 1 / _WIDEST)
    grid = np.union1d(_GRID, threshold * _NEAR_THRESHOLD)
    final, herd = sir_core.final_size_curve(start, grid), sir_core.herd_immunity_curve(start, grid)
    spreads = (grid >= threshold) & (infected > 0)
    outline = (
        np.concatenate((grid[spreads], grid[spreads][::-1])),
        np.concatenate((final[spreads], herd[spreads][::-1])),
    )
    return grid, final, herd, outline


@lru_cache(maxsize=8)
def _endemic_curve(scenario: Scenario) -> tuple[Array, Array]:
    grid = np.union1d(_GRID, _persistence(scenario) * _NEAR_THRESHOLD[4:])
    return grid, sir_core.endemic_curve(scenario, grid)


def _draw_endemic(shown: ViewModel, drawing: Drawing, basic: float) -> None:
    scenario = shown.scenario
    threshold, level = _persistence(scenario), float(sir_core.endemic_curve(scenario, basic))
    drawing.lower_axis = _endemic_axis(shown)
    drawing.add("endemic", *_endemic_curve(scenario.replace(beta=1.0)))
    drawing.add("endemic-line", (basic, basic), (0, 1))
    drawing.point("endemic-point", basic, level)
    left_out = ", no seasons" if scenario.seasonality else ", no imports" * bool(scenario.imported)
    drawing.label("endemic", f"ill in the long run{left_out}", 0.8, below=True)
    if threshold < _WIDEST:
        name = "1/(1−ρ) =" if has_only(scenario.model, WITH_BIRTHS) else "persists above"
        drawing.point("endemic-threshold", threshold, 0, f"{name} {reproduction(threshold)}")

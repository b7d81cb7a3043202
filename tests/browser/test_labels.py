"""A label touches no mark, and stands nearest to its own or is tied to it by a leader."""

from pathlib import Path

import pytest
from selenium.webdriver.support.select import Select

from layouts.page import document
from sir_core.data.presets import PRESETS
from tests import support

MISPLACED = Path(support.__path__[0], "misplaced.js").read_text(encoding="utf-8")
# These name a shaded area, which lies under other marks.
OF_AREAS = ["overshoot", "contacts", "fizzled", "took off"]
MIXED = [
    "mu=0.002&rho=0.3",
    "latent_days=4&omega=0.01&fatality=0.05&scale=log",
    "distancing=20:60:0.6&vaccinate=70:0.3&capacity=0.05",
    "beta=0.5&pin=beta%3D0.2&pin=gamma%3D0.2",
]


def misplaced(lab):
    found = lab.run(MISPLACED, document._styles(), OF_AREAS)
    assert found["count"] >= 4
    return found["faults"]


def labels(lab, plot):
    return lab.traces(plot)["labels"]["text"]


def test_labels_are_clear_in_every_preset(lab):
    menu, found = Select(lab.open("maths=on").find("#preset")), {}
    for name in PRESETS:
        menu.select_by_value(name)
        found[name] = misplaced(lab.settle())
        assert {"Infected I", "I"} & set(labels(lab, "time-series")), name
    assert not any(found.values()), str(found)


@pytest.mark.parametrize("query", MIXED)
def test_labels_are_clear_in_mixed_scenarios_beside_the_mathematics_and_on_a_phone(lab, query):
    assert misplaced(lab.open(f"{query}&maths=on")) == []
    assert misplaced(lab.resize((360, 640), touch=True)) == []


@pytest.mark.parametrize("query", ["", "lesson=phase-portrait"])
def test_a_plain_epidemic_keeps_its_labels_at_rest_and_in_a_drag(lab, query):
    assert misplaced(lab.open(query)) == []
    assert {"start", "peak", "end", "stable", "S = 1/ℛ₀"} <= set(labels(lab, "phase-portrait"))
    before = lab.traces("phase-portrait")["orbit"]
    lab.drag(lab.slider("beta"), 0.3, 0.5, 0.6, release=False)
    lab.until(lambda: lab.traces("phase-portrait")["orbit"] != before)
    assert misplaced(lab) == []


def test_the_heart_of_a_spiral_is_named_from_outside_it(lab):
    traces = lab.open("mu=0.002").traces("phase-portrait")
    assert "endemic, stable" in traces["labels"]["text"]
    heart = lab.pixel(
        "phase-portrait", traces["stable-point"]["x"][0], traces["stable-point"]["y"][0]
    )
    ends = zip(traces["leaders0"]["x"], traces["leaders0"]["y"], strict=True)
    pixels = [lab.pixel("phase-portrait", x, y) for x, y in ends if x is not None]
    assert any(pixel == pytest.approx(heart, abs=7) for pixel in pixels)


def test_the_search_finds_a_label_on_a_curve_and_one_by_the_wrong_point(lab):
    move = """const label = (words) => [...document.querySelectorAll("#phase-portrait text")]
        .find((text) => text.textContent === words);
      label("stable").setAttribute("y", label("stable").getAttribute("y") - -14);
      [label("start").textContent, label("peak").textContent] = ["peak ", "start"]"""
    lab.open().run(move)
    faults = "\n".join(misplaced(lab))
    assert "“stable” touches stable" in faults
    assert "“start” is nearer to" in faults

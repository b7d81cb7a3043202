"""Every word and number has room, on every size of screen."""

from urllib.parse import urlencode

import pytest

from tests.support.lab import CLIPPED

UNFOLD = "document.querySelectorAll('details').forEach((fold) => (fold.open = true))"
# The search leaves them out, and drawing them at every size would take most of its time.
HIDE_PLOTS = """document.querySelectorAll(".canvas").forEach((canvas) => {
  canvas.checkVisibility = () => false;
  canvas.firstChild.hidden = true;
})"""
# Width, height, and whether it is a touch screen.
SCREENS = [
    (1366, 768, False),
    (1024, 768, False),
    (1024, 768, True),
    (768, 1024, True),
    (844, 390, True),
    (390, 844, True),
    (320, 568, True),
]
NAMES = (
    "Preschool children",
    "Schoolchildren",
    "University students",
    "Healthcare workers",
    "Other working adults",
    "Care home residents",
)
SIX_GROUPS = ";".join(
    f"{name}|{1234567890 + row}|0.875|0.1429|0.125|2500000|"
    + "|".join(f"{12.3456 / (1 + abs(row - column)):.4f}" for column in range(6))
    for row, name in enumerate(NAMES)
)
PINS = [f"name={name}&beta={beta}" for name, beta in (("Pin A", 0.2), ("Schools closed early", 2))]
VIEWS = {
    "opening": "",
    "pins": urlencode({"pin": PINS, "units": "people", "population": 1.4e9}, doseq=True),
    "mathematics": "maths=on&mu=3.6e-5&rho=0.3&latent_days=3&omega=0.002&pin=beta%3D0.2",
    "interventions": "maths=on&distancing=100:1000:0.55&vaccinate=40:0.2&capacity=0.05&until=30",
    "lessons": "view=lessons",
    "lesson": "lesson=the-peak&step=5",
    "fit": "view=fit",
    "own counts": "view=fit&outbreak=own&data=1:3_2:9_4:5",
    "groups": "view=groups&doses=0.2",
    "six groups": urlencode({"view": "groups", "doses": 0.2, "groups": SIX_GROUPS}),
    "chance": "view=chance",
    "presenter": "present=on",
    "embedded": "embed=on",
}


def open_view(lab, view, screen):
    *size, touch = screen
    lab.open(VIEWS[view], size=size, touch=touch)
    if "lesson" in view:
        lab.find("#lesson h2")
    if view == "fit":
        lab.run("document.querySelector('#fit').click()")
        lab.find("#fit-result table")
    lab.run(UNFOLD)
    return lab.settle()


@pytest.mark.parametrize("view", VIEWS)
def test_no_text_is_clipped_or_split_inside_a_word(lab, view):
    open_view(lab, view, SCREENS[0]).run(HIDE_PLOTS)
    found = {screen: lab.resize(screen[:2], touch=screen[2]).run(CLIPPED) for screen in SCREENS}
    assert not any(found.values()), str(found)


@pytest.mark.parametrize("screen", [SCREENS[1], SCREENS[-1]])
def test_the_dialogs_have_room_too(lab, screen):
    open_view(lab, "opening", screen)
    for name, content in (("export", "#values td"), ("shortcuts", "td"), ("share", "#qr img")):
        lab.run("document.getElementById(arguments[0]).click()", f"open-{name}")
        lab.find(f"dialog[open] {content}")
        assert (name, lab.run(CLIPPED)) == (name, [])
        lab.run("document.querySelector('dialog[open]').close()")


@pytest.mark.parametrize(
    ("style", "fault"),
    [
        ("#beta-box { width: 1rem }", "clipped"),
        (".verdict { display: block; width: 2rem; overflow-wrap: anywhere }", "split"),
        (".words { height: 0.5rem !important }", "cut off"),
    ],
)
def test_the_search_finds_each_kind_of_fault(lab, style, fault):
    lab.open().run("document.head.insertAdjacentHTML('beforeend', arguments[0])", f"<style>{style}")
    assert any(found.startswith(fault) for found in lab.run(CLIPPED))

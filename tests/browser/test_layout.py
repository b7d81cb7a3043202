"""Each plot has room, and what a hand needs first is on the first screen."""

import pytest
from selenium.webdriver import Keys


def area(lab, plot):
    """The width and height inside a plot's axes."""
    return lab.run(
        """const { xaxis, yaxis } = document.querySelector(`#${arguments[0]} > div`)._fullLayout;
        return [xaxis._length, yaxis._length]""",
        plot,
    )


@pytest.mark.parametrize(
    ("query", "plot", "least"),
    [
        ("", "phase-portrait", (390, 250)),
        ("maths=on", "phase-portrait", (280, 180)),
        ("lesson=phase-portrait", "phase-portrait", (550, 225)),
        ("lesson=burnout&step=3", "final-size", (550, 225)),
    ],
)
def test_a_plot_has_room_on_a_laptop_and_nothing_scrolls(lab, query, plot, least):
    width, height = area(lab.open(query), plot)
    assert width >= least[0]
    assert height >= least[1]
    assert lab.box(".explore .plots")["bottom"] <= 768
    title = lab.box(".time-series figcaption")
    assert lab.box("#time-series")["top"] == pytest.approx(title["bottom"], abs=1)
    assert title["height"] < 35


def test_a_phone_opens_on_the_plot_and_two_sliders_with_the_actions_in_the_menu(lab):
    lab.open(size=(390, 844), touch=True)
    for size in ((390, 844), (360, 640)):
        assert lab.resize(size, touch=True).box(".bar")["height"] < 50
        assert lab.box(".time-series figcaption")["height"] < 50
        slider = lab.box("[data-parameter=gamma]")
        assert lab.box("#time-series")["bottom"] < slider["top"] < slider["bottom"] <= size[1]
    assert lab.click("#open-more").click("#maths-toggle").settle().query == "maths=on"
    assert not lab.find("#more").is_displayed()
    assert lab.resize((1366, 768)).find("#maths-toggle").is_displayed()


def test_the_number_keys_fill_the_screen_with_the_plots_of_the_open_view(lab):
    lab.open("view=groups&fill=phase-portrait")
    assert lab.find(".beside").is_displayed()
    for key, plot in (("1", "group-curves"), ("2", "group-sizes")):
        assert lab.press(key, "3").settle().link["fill"] == plot
        width, height = area(lab, plot)
        assert width > 1200
        assert height > 450
    assert "fill" not in lab.press(Keys.ESCAPE).settle().link

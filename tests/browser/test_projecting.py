"""Presenting, playing, pinning, undoing, sharing and taking things away."""

import base64
import io
from xml.etree import ElementTree

import pypdf
import pytest
import zxingcpp
from PIL import Image
from selenium.webdriver import ActionChains, Keys

from benchmarks.hand import PLOTS


@pytest.mark.parametrize("size", [(1024, 768), (1920, 1080)])
def test_presenter_mode_is_large_and_fits(lab, size):
    lab.open(size=size).press("p").settle()
    assert lab.query == "present=on"
    shown = [
        element
        for element in lab.all("[data-parameter], .canvas, .headline")
        if element.is_displayed()
    ]
    assert len(shown) == 9
    assert max(element.rect["y"] + element.rect["height"] for element in shown) <= size[1]
    assert (
        lab.run("return parseFloat(document.querySelector('.xtick text').style.fontSize)")
        >= size[1] / 45
    )
    assert lab.overlapping_labels() == []
    lab.press("2").settle()
    assert lab.box("#phase-portrait")["width"] > 0.95 * size[0]
    assert lab.press(Keys.ESCAPE, Keys.ESCAPE).settle().query == ""


def test_the_theme_follows_the_system_until_it_is_chosen(lab):
    def brightness():
        return sum(lab.settle().picture("#final-size").getpixel((3, 3))) / 3

    lab.emulate(prefers_color_scheme="dark").open()
    assert brightness() < 60
    lab.press("d")
    assert (brightness(), lab.query) == (255, "theme=light")


def test_hidden_curves_unroll_in_both_plots(lab):
    lab.open().press("h").settle()
    assert "infected" not in lab.traces("time-series")
    assert "current" not in lab.traces("final-size")
    assert not lab.find("[data-text=peak-value]").is_displayed()
    lab.press("l" * 20).says("#readout", "Day 20")
    series, orbit = lab.traces("time-series"), lab.traces("phase-portrait")["orbit"]
    assert (series["infected"]["x"][-1], "peak" in series) == (20, False)
    assert (orbit["x"][-1], orbit["y"][-1]) == (
        series["susceptible"]["y"][-1],
        series["infected"]["y"][-1],
    )
    lab.click("#play").until(lambda: "peak" in lab.traces("time-series"))
    assert float(lab.click("#play").settle().link["until"]) > 26
    lab.find("#scrub").send_keys(Keys.END)
    lab.until(lambda: lab.find("[data-text=peak-value]").is_displayed())
    assert lab.click("#unroll").settle().query == ""


def test_with_reduced_motion_play_moves_in_steps(lab):
    lab.emulate(prefers_reduced_motion="reduce").open().click("#play")
    lab.until(
        lambda: (
            "infected" in lab.traces("time-series")
            and lab.traces("time-series")["infected"]["x"][-1] > 0
        )
    )
    assert float(lab.click("#play").settle().link["until"]) % 10 == 0


def test_pins_are_ghosts_with_differences_and_travel_in_the_link(lab):
    name = "<b>=1</b> & <a href=x>y"
    lab.open().click("#pin").fill("#pins input", name).type("beta", "0.6")
    lab.open(lab.query)
    assert lab.text("#pins [data-pin='0']").startswith(
        "30.4% now +23 points26.6 now 14 days sooner94.1%"
    )
    for plot in PLOTS:
        assert "pin0" in lab.traces(plot)
        assert name in lab.text(f"#{plot}")
    assert not lab.all(".canvas a, #pins b")
    lab.press("nnn").says("#notices", "room for 3 pins")
    lab.click("[data-action=load-pin]").says(".headlines", "ℛ₀ = 3")
    assert lab.click("[data-action=remove-pin]").settle().query.count("pin=") == 2


def test_a_whole_drag_is_undone_and_redone(lab):
    after = lab.open().drag(lab.slider("beta"), 0.3, 0.5, 0.7).settle().query
    ActionChains(lab.driver).key_down(Keys.CONTROL).send_keys("z").key_up(Keys.CONTROL).perform()
    assert lab.settle().query == ""
    assert lab.click("#open-more").click("#redo").settle().query == after != ""


def test_the_qr_code_holds_the_link_and_the_snippet_opens_the_compact_view(lab):
    lab.open("beta=0.5&present=on").click("#open-share").find("#qr img")
    (code,) = zxingcpp.read_barcodes(lab.picture("#qr"))
    assert code.text == lab.find("#share-link").get_property("value") == f"{lab.url}/?beta=0.5"
    lab.click("[data-from=share-link]").says("[data-from=share-link]", "Copied")
    assert 'src="' + lab.url + '/?beta=0.5&amp;embed=on"' in lab.find("#share-embed").get_property(
        "value"
    )
    lab.open("beta=0.5&embed=on", size=(800, 640))
    assert lab.run("return document.documentElement.scrollHeight") == 640
    assert lab.find("#leave-embed").get_property("href") == f"{lab.url}/?beta=0.5"


def test_pictures_tables_and_files_can_be_taken_away(lab):
    lab.open("beta=0.45&theme=dark").click("#open-more").click("#open-export").says(
        "#values", "New infections"
    )
    drawing = ElementTree.fromstring(lab.download("[data-plot=phase-portrait][data-kind=svg]"))
    assert "β = 0.45 per day; γ = 0.1 per day" in "".join(drawing.itertext())
    picture = Image.open(
        io.BytesIO(lab.download("[data-plot=time-series][data-kind=png]"))
    ).convert("RGB")
    assert (picture.width, picture.getpixel((2, 2))) == (1800, (255, 255, 255))
    assert (194, 63, 10) in {color for _, color in picture.getcolors(1 << 24)}
    lab.type("every", "50").until(lambda: len(lab.all("#values tbody tr")) == 3)
    assert lab.download("[data-file='values.csv']").splitlines()[2].startswith(b"50,")
    lab.type("every", "1e-6").says("#export-error", "every must be at least")
    assert len(lab.all("#values tbody tr")) == 3


@pytest.mark.parametrize("paper", [(8.27, 11.69), (8.5, 11)])
def test_the_page_prints_on_one_sheet(lab, paper):
    lab.open("maths=on&pin=beta%3D0.2&pin=beta%3D0.4&pin=beta%3D0.5")
    printed = lab.driver.execute_cdp_cmd(
        "Page.printToPDF", {"paperWidth": paper[0], "paperHeight": paper[1]}
    )
    (sheet,) = pypdf.PdfReader(io.BytesIO(base64.b64decode(printed["data"]))).pages
    text = "".join(sheet.extract_text().split())
    assert all(words in text for words in ("=0.3perday", "94.1%", "SusceptibleS", "Everinfected"))

"""ℛ₀ and the start, given on the page as students give them."""

from pytest import approx


def test_r0_can_be_typed_and_dragged(lab):
    lab.open("gamma=0.2").click(".headline.reproduction").type("R0", "2.5")
    assert (lab.link["beta"], lab.slot("reproduction-value")) == ("0.5", "ℛ₀ = 2.5")
    lab.fill("#R0-box", "-1").says("#R0-error", "ℛ₀ must be between 0")
    start, end = (lab.pixel("final-size", basic, 0.5) for basic in (2.5, 4))
    lab.mouse("mouseMoved", *start)
    lab.until(
        lambda: (
            lab.mouse("mouseMoved", *start)
            or "ew-resize" in lab.find("#final-size").get_attribute("style")
        )
    )
    lab.mouse("mousePressed", *start)
    lab.mouse("mouseMoved", *end, held=True)
    lab.says("[data-text=reproduction-value]", "ℛ₀ = 4").mouse("mouseReleased", *end)
    assert float(lab.settle().link["beta"]) == approx(0.8)


def test_the_start_takes_people_and_messages_use_the_page_s_names(lab):
    assert lab.open("population=1000").type("infected0", "1").link["infected0"] == "0.001"
    lab.fill("#infected0-box", "3000").says("#infected0-error", "I(0) must be a share from 0 to 1")
    lab.type("infected0", "3").click("[data-option=units][value=people]").settle()
    assert lab.find("#susceptible0-box").get_property("value") == "997"
    start = lab.type("susceptible0", "500").link
    assert (start["infected0"], start["recovered0"]) == ("0.003", "0.497")
    lab.open("latent_days=-1&omega=gamma").says("#notices", "Latent period must be between")
    assert 'ω must be a number such as 0.25, 1/7 or 3e4, got "gamma"' in lab.text("#notices")

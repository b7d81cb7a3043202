"""Nothing is lost: not by Back, another view, a reload or any button."""

import random

import pytest
from pytest import approx
from selenium.webdriver import Keys

from layouts.options.group_table import POLYMOD

SCENARIO = "beta=0.5&latent_days=3&distancing=20:50:0.5"


def go(lab, view):
    lab.click(f"[data-view={view}]").find(f"[data-view={view}][aria-current]")
    return lab.settle()


def back(lab, selector, words):
    lab.driver.back()
    return lab.says(selector, words).settle()


def test_back_retraces_views_and_steps_but_not_drags(lab):
    go(lab.open(SCENARIO), "lessons").click("[data-lesson=the-peak]").find("[data-step='2']")
    first = lab.text("#lesson h2")
    lab.drag(lab.slider("beta"), 0.3, 0.5, 0.7).settle().drag(lab.slider("gamma"), 0.3, 0.4)
    dragged = lab.settle().query
    lab.click(".next").until(lambda: lab.text("#lesson h2") != first)
    assert back(lab, "#lesson h2", first).query == dragged
    assert "lesson" not in back(lab, "#lesson h2", "Lessons").link
    assert back(lab, "[aria-current=page]", "Explore").query == SCENARIO
    lab.driver.forward()
    lab.driver.forward()
    assert lab.says("#lesson h2", first).settle().query == dragged


def test_each_view_keeps_its_work_even_through_a_reload(lab):
    go(lab.open(SCENARIO), "fit").type("gamma", "0.45")
    go(lab, "groups").type("doses", "0.3").type("beta", "0.7")
    assert go(lab, "explore").query == SCENARIO
    lab.driver.refresh()
    assert go(lab.settle(), "fit").link["gamma"] == "0.45"
    assert go(lab, "groups").link.items() >= {"doses": "0.3", "beta": "0.7"}.items()
    assert go(lab, "explore").query == SCENARIO


def test_a_view_with_no_work_follows_explore_and_one_click_carries_a_scenario(lab):
    assert not lab.open().find("#carry").is_displayed()
    go(go(lab, "groups"), "explore").type("beta", "0.6")
    assert go(lab, "groups").link["beta"] == "0.6"
    go(go(lab, "fit"), "explore").click("[data-from=fit]").until(lambda: "population" in lab.link)
    assert (lab.link["population"], lab.link.get("view")) == ("763", None)
    lab.click("#undo").until(lambda: lab.query == "beta=0.6")


def test_undo_comes_into_sight_with_the_first_change_and_stays_in_its_view(lab):
    assert not lab.open().find("#undo").is_displayed()
    assert lab.type("beta", "0.6").find("#undo").is_displayed()
    go(lab, "groups").type("doses", "0.3")
    go(lab, "explore").click("#undo").until(lambda: lab.query == "")
    assert go(lab, "groups").link["doses"] == "0.3"


def test_a_fit_stays_and_its_table_is_only_ever_beside_its_own_curve(lab):
    lab.open("view=fit").click("#fit").says("#fit-result", "743").says("#misfit-map", "best fit")
    fitted = lab.settle().query
    go(lab, "explore").type("beta", "0.2")
    assert go(lab, "fit").query == fitted
    lab.says("#fit-result", "743").says("#misfit-map", "best fit")
    lab.type("beta", "1").says("#fit-note", "left the best fit")
    lab.until(lambda: not lab.text("#fit-result"))
    assert lab.click("#refit").says("#fit-result", "743").query == fitted
    lab.type("last_day", "9").until(lambda: not lab.text("#fit-result") + lab.text("#misfit-map"))
    lab.click("#undo").says("#fit-result", "743").says("#misfit-map", "best fit")


def test_a_fit_that_ends_after_the_user_has_left_goes_to_its_own_view(lab):
    go(lab.open(SCENARIO), "fit")
    lab.run("for (const id of ['#fit', '[data-view=explore]']) document.querySelector(id).click()")
    lab.find("[data-view=explore][aria-current]")
    lab.find("#fit[aria-disabled=false]")
    assert lab.query == SCENARIO
    assert float(go(lab, "fit").link["beta"]) == approx(1.6637, rel=1e-3)


def test_a_step_keeps_its_answer_and_feedback_behind_another_view(lab):
    lab.open("lesson=fitting").fill("[name=answer]", "99").says("#feedback", "Not yet")
    step = lab.query
    assert go(go(lab, "explore"), "lessons").query == step
    assert lab.find("[name=answer]").get_property("value") == "99"
    assert "Not yet" in lab.text("#feedback")


def test_a_value_typed_just_before_a_change_of_view_stays_in_its_own(lab, network):
    go(go(lab.open(), "fit").type("gamma", "0.45"), "explore")
    network.spoil(0.5, 0)
    lab.click("#beta-box").press(Keys.BACKSPACE, "0.77")
    assert go(lab, "fit").link["beta"] == "1.2"
    assert go(lab, "explore").query == "beta=0.77"


def test_reciprocal_contacts_are_within_the_limits_for_very_unequal_groups(lab):
    lab.open("view=groups").fill("#group-fields td:nth-child(2) input", "1000")
    lab.says(".grouping .warning", "do not count the same").settle().click("#reciprocate")
    lab.until(lambda: not lab.text(".grouping .warning"))
    made = lab.settle().link["groups"]
    assert lab.open(lab.query).link["groups"] == made != POLYMOD
    assert not lab.text("#notices")


@pytest.mark.parametrize("start", ["view=groups&groups=a|2e-6|1||1||0|9999;b|1e10|1||||9999|0", ""])
def test_no_run_of_buttons_leads_to_a_link_that_does_not_open(lab, client, start):
    chosen = random.Random(5)
    lab.open(start).run("document.querySelectorAll('details').forEach((fold) => fold.open = true)")
    actions = [
        "add",
        "add-group",
        "offer",
        "set",
        "pin",
        "load-pin",
        "remove-pin",
        "reseed",
        "carry",
        "undo",
    ]
    selector = ", ".join([".remove", *(f"[data-action={name}]" for name in actions)])
    queries = set()
    for _ in range(14):
        script = "return [...document.querySelectorAll(arguments[0])].filter((b) => b.offsetWidth)"
        lab.run("arguments[0].click()", chosen.choice(lab.run(script, selector)))
        queries.add(lab.settle().query)
    assert len(queries) > 5
    assert not [
        one for query in queries for one in client.get(f"/_lab/state?{query}").json["notices"]
    ]


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("", set()),
        ("view=groups", {"doses"}),
        ("view=chance", {"population", "infected0"}),
        ("doses=0.2&latent_days=3&omega=0.01", {"latent_days", "omega"}),
        (SCENARIO, {"latent_days", "distancing"}),
    ],
)
def test_the_presenter_s_strip_carries_the_controls_in_use(lab, query, names):
    lab.open(f"{query}&present=on")
    carried = "[...document.querySelectorAll('#in-use > *')]"
    assert set(lab.run(f"return {carried}.map(({{ dataset: d }}) => d.control ?? d.list)")) == names
    assert all(
        box.is_displayed() for box in lab.all("#in-use > .control .box, #in-use .items .box")
    )
    assert lab.box(".controls")["bottom"] <= 768
    assert not lab.press("p").settle().all("#in-use > *")


def test_a_control_that_is_turned_off_stays_in_the_strip(lab):
    lab.open("omega=0.01&present=on").drag(lab.slider("omega"), 0.5, 0.2, 0).settle()
    assert "omega" not in lab.link
    assert lab.slider("omega").is_displayed()


def test_the_notes_on_a_file_go_with_its_counts_and_a_shared_link_leaves_them_out(lab, tmp_path):
    path = tmp_path / "counts.csv"
    path.write_text("day,cases\n1,3\n2,8\n3,5\n")
    lab.open("view=fit&outbreak=own&data=1:1_2:2").find("#file").send_keys(str(path))
    lab.says("#file-notes", "3 counts").settle().click("#undo").settle()
    assert lab.link["data"] == "1:1_2:2"
    assert not lab.find("#file-notes").is_displayed()
    go(lab, "explore").click("#open-share")
    assert "data=" not in lab.find("#share-link").get_property("value")

"""Tables, files and code that a user takes away."""

import csv
import io
import re
from urllib.parse import quote

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import simpson

import sir_core
from layouts.exports import as_csv, as_python, capacity_python
from sir_core import Scenario
from tests.support import strategies
from tests.support.oracle import reference


def rows(client, path):
    return list(csv.reader(io.StringIO(client.get(f"/_lab/{path}").data.decode("utf-8-sig"))))


@settings(max_examples=25)
@given(strategies.ordinary(births=False))
def test_new_infections_are_the_fall_in_s(scenario):
    table = sir_core.tabulate(scenario.replace(vaccinate=[]), every=scenario.days / 7.5)
    assert (len(table["t"]), table["t"][-1]) == (9, scenario.days)
    np.testing.assert_allclose(table["new_infections"][1:], -np.diff(table["S"]), atol=1e-7)


def test_with_births_and_campaigns_new_infections_are_still_the_integral():
    scenario = Scenario(mu=0.01, vaccinate=[(0, 0.2)], days=400)
    t = np.linspace(0, 200, 4001)
    s, i, _ = reference(scenario, t)
    assert sir_core.tabulate(scenario, every=200)["new_infections"][1] == approx(
        simpson(0.3 * s * i, x=t)
    )


def test_the_values_come_in_people_at_the_chosen_step(client):
    table = rows(client, "values.csv?units=people&population=1000&days=1&every=0.1")
    assert table[:2] == [
        ["day", "S", "I", "R", "Re", "new_infections"],
        ["0", "990", "10", "0", "2.97", "0"],
    ]
    assert table[4][0] == "0.3"


def test_a_pins_name_is_no_formula_in_a_spreadsheet(client):
    table = rows(client, "summary.csv?pin=" + quote("beta=0.48&gamma=0.2&name=" + quote('=A1,"é"')))
    assert table[0] == ["quantity", "current", '\'=A1,"é"']
    assert table[1] == ["basic_reproduction_number", "3", "2.4"]


def formulas(data):
    """The cells that would be formulas under some list separator, with or without quoting."""
    text = data.decode("utf-8-sig")
    return [
        cell
        for separator in ",;\t| "
        for quoting in (csv.QUOTE_MINIMAL, csv.QUOTE_NONE)
        for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator, quoting=quoting)
        for cell in row
        if re.match(r'[\s"]*[-=+@][^\s",;|]', cell)
    ]


@settings(max_examples=300)
@given(st.lists(st.text(',;|\t\r\n "=+-@a1', max_size=8), min_size=1, max_size=3))
def test_no_text_becomes_a_formula_under_any_separator(texts):
    assert formulas(as_csv([texts])) == []


@pytest.mark.parametrize(
    "path",
    [
        "summary.csv?pin=" + quote("name=" + quote("a;=1+1")),
        "values.csv?view=groups&groups=" + quote("=1+1|1|1||||2|1;b,@A1|3|1||||0.5|2"),
        "parameters.csv?view=groups&groups=" + quote("a|1|1||||2|1;=1+1|3|1||||0.5|2"),
    ],
)
def test_names_stay_text_in_every_file(client, path):
    data = client.get(f"/_lab/{path}").data
    assert b"'=1+1" in data
    assert formulas(data) == []


def test_ordinary_names_and_negative_numbers_are_left_alone():
    assert as_csv([["65+", "R0 = 3", "0-4; 5-9", -0.5]]) == b"65+,R0 = 3,0-4; 5-9,-0.5\r\n"


def test_the_parameters_file_is_a_link_in_rows(client):
    table = rows(client, "parameters.csv?gamma=1/7&distancing=1:2:0.5")
    state = client.get(
        "/_lab/state?" + "&".join(f"{name}={value}" for name, value, _ in table[1:])
    ).json
    assert (state["notices"], state["state"]["gamma"], state["state"]["distancing"]) == (
        [],
        1 / 7,
        [[1, 2, 0.5]],
    )


@settings(max_examples=15)
@given(strategies.ordinary())
def test_copy_as_python_reproduces_the_scenario(scenario):
    names = {"print": lambda _: None}
    exec(as_python(scenario), names)
    assert names["solution"].scenario == scenario


@pytest.mark.parametrize("pin", ["beta=-1", "name=" + "x" * 31])
def test_a_bad_pin_is_left_out_with_a_notice(client, pin):
    body = client.get(f"/_lab/state?pin={quote(pin)}&pin=beta%3D1").json
    assert body["state"]["pin"] == ["beta=1"]
    assert body["notices"][0].startswith("In pin, ")


def test_the_capacity_and_the_days_above_it_are_in_the_files_and_the_code(client):
    t = np.linspace(0, 100, 20_001)
    above = [
        (reference(Scenario(beta=beta), t)[1] > 0.05).sum() * 0.005 for beta in (0.3, 0.2, 0.1)
    ]
    query = "capacity=0.05&pin=beta%3D0.2&pin=beta%3D0.1"
    summary = {name: cells for name, *cells in rows(client, f"summary.csv?{query}")}
    assert summary["capacity"] == ["0.05"] * 3
    assert list(map(float, summary["days_above_capacity"])) == approx(above, abs=0.01)
    assert ["capacity", "0.05", "share"] in rows(client, f"parameters.csv?{query}")
    names = {"print": lambda _: None}
    exec(as_python(Scenario()) + capacity_python(0.05), names)
    assert names["days_above_capacity"] == approx(above[0], abs=0.01)


def test_a_capacity_that_is_exceeded_for_ever_is_not_left_blank(client):
    assert ["days_above_capacity", "inf"] in rows(client, "summary.csv?gamma=0&capacity=0.05")

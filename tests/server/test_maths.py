"""The equations that students see are the ones that are solved, and presets match their sources."""

import csv
import html
import re

import numpy as np
import pytest
from pytest import approx

import sir_core
from sir_core.data.presets import DISEASES, PRESETS
from tests.support.outside import shared


def text_of(markup):
    return html.unescape(re.sub(r"<[^>]+>", "", markup)).replace("−", "-")


def formulas(markup):
    """Each formula, with the terms of a long sum taken together."""
    return re.findall(r'<span class="sum">.*?</span>|<math.*?</math>', markup)


def as_python(markup):
    markup = re.sub(r"<msub><mi>&#x0211B;</mi><mn>0</mn></msub>", "<mi>R0</mi>", markup)
    markup = re.sub(r"<mfrac><mrow>(.*?)</mrow><mrow>(.*?)</mrow></mfrac>", r"(\1)/(\2)", markup)
    spaced = text_of(re.sub(r"(</m[in]>)", r"\1 ", markup)).replace(",", "")
    return re.sub(r"(?<=[\w)])\s*(?=\()|(?<=\))\s*(?=\w)|(?<=\w)\s+(?=\w)", "*", spaced).lstrip(
        " ="
    )


@pytest.mark.parametrize(
    ("notation", "size", "clock"),
    [("shares", 1, 1), ("people", 500, 1), ("pairs", 500, 1), ("rescaled", 1, 0.25)],
)
def test_the_typeset_equations_give_the_models_slopes(client, notation, size, clock):
    beta, gamma, mu, rho, s, i, r = 0.5, 0.2, 0.05, 0.4, 0.5, 0.2, 0.3
    query = (
        f"maths=on&notation={notation}&beta={beta}&gamma={gamma}&mu={mu}&rho={rho}&population=500"
    )
    markup = client.get(f"/_lab/frame?{query}").json["frames"][0]["html"]["equations"]
    names = {"β": beta, "γ": gamma, "μ": mu, "ρ": rho, "N": 500, "b": beta / 500, "R0": 2}
    names |= {"S": s * size, "I": i * size, "R": r * size}
    sides = [part.split("<mo>&#x0003D;</mo>")[1] for part in formulas(markup)]
    slopes = [
        (1 - rho) * mu - beta * s * i - mu * s,
        beta * s * i - (gamma + mu) * i,
        rho * mu + gamma * i - mu * r,
    ]
    assert [eval(as_python(side), names) for side in sides] == approx(
        np.repeat(slopes, 2) * size / clock
    )


@pytest.mark.parametrize("notation", ["shares", "rescaled"])
def test_the_equations_with_latency_and_waning_do_too(client, notation):
    query = f"maths=on&notation={notation}&beta=0.5&gamma=0.2&mu=0.05&latent_days=4&omega=0.025"
    markup = client.get(f"/_lab/frame?{query}").json["frames"][0]["html"]["equations"]
    names = {
        "β": 0.5,
        "γ": 0.2,
        "μ": 0.05,
        "σ": 0.25,
        "ω": 0.025,
        "S": 0.4,
        "E": 0.1,
        "I": 0.2,
        "R": 0.3,
    }
    sides = [part.split("<mo>&#x0003D;</mo>")[1] for part in formulas(markup)]
    slopes = np.array([0.05 - 0.04 - 0.02 + 0.0075, 0.04 - 0.03, 0.025 - 0.05, 0.04 - 0.0225])
    expected = np.repeat(slopes, 2) / (0.25 if notation == "rescaled" else 1)
    assert [eval(as_python(side), names) for side in sides] == approx(expected)


def test_only_the_terms_that_are_on_are_shown(client):
    shown = text_of(
        client.get("/_lab/frame?maths=on&rho=0.5").json["frames"][0]["html"]["equations"]
    )
    assert "dIdt=βSI-γI =0.3SI-0.1I" in shown
    assert not set("μρ") & set(shown)


@pytest.mark.parametrize(
    ("query", "section", "words"),
    [
        ("beta=0.48&gamma=0.2&infected0=138/47e6", "results", "1+lnℛe(0)ℛ0=21.9%"),
        ("beta=0.48&gamma=0.2&infected0=138/47e6", "results", "=12.1%"),
        ("distancing=10:20:0.5", "results", "assume no interventions"),
        ("point=0.5", "equilibria", "S = 50%, I = 0%: unstable"),
        ("point=0.5", "equilibria", "λ=0.05,"),
        ("mu=0.002", "equilibria", "stable spiral"),
        ("mu=0.002", "equilibria", "saddle"),
        ("", "reduced", "u*/ℛ0=94.1%"),
        ("mu=0.002", "reduced", "needs no births"),
    ],
)
def test_the_panel_has_the_current_numbers(client, query, section, words):
    assert words in text_of(
        client.get(f"/_lab/frame?maths=on&{query}").json["frames"][0]["html"][section]
    )


def test_disease_presets_lie_within_a_published_range():
    rows = list(
        csv.DictReader(shared("reference/diseases.csv").read_text(encoding="utf-8").splitlines())
    )
    diseases = {
        name: preset.scenario for name, preset in PRESETS.items() if preset.group == DISEASES
    }
    assert set(diseases) == {row["disease"] for row in rows} - {"flu_generic"}
    for name, scenario in diseases.items():
        for quantity, value in (
            ("R0", scenario.beta / scenario.gamma),
            ("infectious_days", 1 / scenario.gamma),
        ):
            sources = (name, "flu_generic" if name.startswith("flu") else name)
            published = [
                row for row in rows if row["disease"] in sources and row["quantity"] == quantity
            ]
            ranges = [
                (float(row["low"] or row["central"]), float(row["high"] or row["central"]))
                for row in published
            ]
            assert any(low <= round(value, 6) <= high for low, high in ranges), (name, quantity)


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_shows_its_story(name):
    preset = PRESETS[name]
    solution = sir_core.solve(preset.scenario)
    assert preset.scenario.seasonality or solution.summary.peak_time < 0.75 * solution.days
    assert not preset.scenario.closed or solution.I[-1] < 0.2 * solution.I.max()


@pytest.mark.parametrize(("notation", "size"), [("shares", 1), ("people", 500)])
def test_the_equations_with_imports_vaccination_and_the_dead_do_too(client, notation, size):
    query = "omega=0.02&fatality=0.25&imported=5&population=500&vaccination_rate=0.04"
    frame = client.get(f"/_lab/frame?maths=on&notation={notation}&{query}").json["frames"][0]
    names = {"β": 0.3, "γ": 0.1, "ω": 0.02, "f": 0.25, "m": 5, "N": 500, "ν": 0.04}
    names |= {"S": 0.5 * size, "I": 0.2 * size, "R": 0.25 * size}
    slopes = np.array([0.005 - 0.035 - 0.02, 0.035 - 0.02, 0.015 - 0.005 + 0.02, 0.005])
    sides = [part.split("<mo>&#x0003D;</mo>")[1] for part in formulas(frame["html"]["equations"])]
    found = [eval(as_python(side), names) for side in sides]
    assert found == approx(np.repeat(slopes, 2) * size)

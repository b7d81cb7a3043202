"""Each claim that the verdict makes, against a long and independent solve."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.signal import find_peaks

from layouts.options.table import Display
from layouts.view_model import ViewModel
from layouts.words.verdict import SENTENCES, claims
from sir_core import Scenario, solve
from tests.support.oracle import with_cases

LONG = 20_000


def some(*values):
    return st.sampled_from([0, 0, *values])


MIXED = st.builds(
    Scenario,
    beta=st.sampled_from([0.04, 0.16, 0.3, 0.6]),
    mu=some(0.002, 0.01),
    rho=some(0.3, 0.9),
    omega=some(0.01, 0.2, 1),
    latent_days=some(4),
    seasonality=some(0, 0.1, 0.5),
    fatality=some(0, 0, 0.3),
    imported=some(0, 0, 20),
    vaccination_rate=some(0, 0, 0.004),
    recovered0=some(0.6),
    distancing=st.sampled_from([[], [], [(20, 60, 0.8)], [(10, 365, 0.8)], [(0, 1000, 0.9)]]),
    vaccinate=st.sampled_from([[], [], [], [(15, 0.4)]]),
)


def lasts(scenario):
    """Whether anyone is still ill, and not on the way out, after a very long time."""
    i = with_cases(scenario, np.linspace(LONG - 7300, LONG, 241), "LSODA", 1e-8)[1]
    return i[120:].max() > max(1e-9, 0.9 * i[:120].max()), i


@settings(max_examples=60)
@given(MIXED)
def test_every_claim_is_true_of_an_independent_solution(scenario):
    solution = solve(scenario)
    ends = solution.summary.final_size is not None
    t = np.linspace(0, 6000 if ends else solution.days, 60_001)
    _, i, _, e, *_ = with_cases(scenario, t, "LSODA", 1e-8)
    peaks = find_peaks(np.log(i), prominence=0.06)[0]
    peaks = peaks[i[peaks] > 1.1e-3 * i.max()]

    for key, slots in claims(ViewModel(solution, Display())):
        for height, day in (("height", "when"), ("first", "first_when")):
            if height in slots and day in slots:
                near = i[np.abs(t - slots[day]) < 0.5 + t[1]]
                assert np.interp(slots[day], t, i) == approx(slots[height], rel=5e-3)
                assert near.max() <= slots[height] * (1 + 1e-4)
                assert slots[day] <= solution.days
        if "total" in slots:
            # Just above the threshold, a last faint wave can take decades.
            cases = with_cases(scenario, [3 * LONG], "LSODA", 1e-9)[5, 0]
            assert slots["total"] == approx(i[0] + cases, abs=1e-5)
        if key in ("never spreads", "not yet", "weak", "herd"):
            assert np.diff(e + i).max() < 1e-9
        if key in ("one wave", "overshoot", "rises", "still rising"):
            assert slots["height"] == approx(i.max(), rel=5e-3)
        if key in ("one wave", "overshoot", "rebound", "two waves", "no wave"):
            assert len(peaks) <= {"two waves": 2, "no wave": 0}.get(key, 1)
        if key == "shrinking waves":
            assert len(peaks) > 1
            assert all(a > b for a, b in pairwise(i[peaks]))
        if key.startswith(("settles", "recurs", "dies out")):
            persists, late = lasts(scenario)
            assert persists != key.startswith("dies out")
            assert not key.startswith("settles") or late[-1] == approx(slots["level"], rel=1e-3)
            causes = key.replace("vaccine", "rho, vaccination_rate").split(", ")[1:]
            if causes:
                assert lasts(scenario.replace(**dict.fromkeys(causes, 0)))[0] != persists

    # The automatic span leaves out no higher wave, the seasons' own ups and downs aside.
    if not (scenario.seasonality and not ends):
        later = with_cases(
            scenario, np.linspace(solution.days, solution.days + 8000, 8001), "LSODA"
        )
        assert later[1].max() <= solution.I.max() * 1.01


def test_a_sentence_is_whole():
    assert all(text[0].isupper() and text.endswith(".") for text in SENTENCES.values())


@pytest.mark.parametrize(
    ("query", "shortest", "longest"),
    [
        ("seasonality=0.1&distancing=10:365:0.8", 600, 1100),
        ("omega=0.01&distancing=0:1000:0.9", 1500, 2600),
        ("imported=1&distancing=10:200:0.8", 300, 800),
        ("imported=10&infected0=0&distancing=0:300:0.9", 400, 1000),
        ("imported=10&vaccination_rate=0.01&mu=3.6e-5", 100, 1000),
        ("mu=0.000036&seasonality=0.2", 61 * 365, 73000),
        ("view=groups&gamma=0", 30, 80),
        ("view=groups", 100, 150),
    ],
)
def test_the_span_holds_the_story(client, query, shortest, longest):
    assert shortest <= client.get(f"/_lab/frame?{query}").json["frames"][0]["span"] <= longest

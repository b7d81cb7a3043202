"""Groups: the final size, the curves, and the best split of doses."""

import itertools

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from sir_core import InputError, Scenario, group_final_size, solve
from sir_core.groups import doses
from sir_core.groups.mixing import Groups
from tests.support.outside import published

SIZES = np.array([14_799_290, 16_526_302, 28_961_159])
POLYMOD = np.array([[7.8837, 3.1202, 3.0639], [2.7942, 4.8548, 4.5999], [1.5657, 2.6249, 5.0056]])


def groups(
    contacts=POLYMOD,
    susceptibility=(1, 1, 1),
    gamma=(0.1,) * 3,
    immune=(0, 0, 0),
    seed=1e-4,
    beta=0.2,
):
    shares, infected = SIZES / SIZES.sum(), np.full(3, seed)
    return Groups(
        beta,
        shares,
        np.array(contacts, float),
        np.array(susceptibility, float),
        np.array(gamma),
        1 - infected - immune,
        infected,
    )


def test_the_published_final_sizes():
    inputs, expected, tolerance = published("age_polymod_readme")
    for contacts, within in ((np.array(inputs["C"]) * inputs["N"], tolerance), (POLYMOD, 2e-5)):
        found = group_final_size(
            inputs["R0"], contacts, inputs["N"], np.ravel(inputs["susceptibility"])
        )
        assert found == approx(np.ravel(expected["z"]), abs=within)


def test_curves_and_final_sizes_agree_with_equations_in_people():
    model = groups(susceptibility=(1.5, 1, 0.6), gamma=(0.2, 0.1, 0.05), immune=(0, 0.1, 0.3))
    per_contact = 0.2 / max(np.linalg.eigvals(POLYMOD).real)

    def slopes(_, people):
        new = per_contact * model.susceptibility * people[:3] * (POLYMOD @ (people[3:] / SIZES))
        return [*-new, *(new - model.gamma * people[3:])]

    t = np.array([0, 50, 100, 3000.0])
    start = [*model.susceptible * SIZES, *model.infected * SIZES]
    expected = (
        solve_ivp(slopes, (0, 3000), start, "DOP853", t, rtol=1e-12, atol=1e-6).y
        / np.tile(SIZES, 2)[:, None]
    )
    np.testing.assert_allclose(np.vstack(model.curves(t)), expected, atol=1e-7)
    assert model.final_size == approx(1 - np.array([0, 0.1, 0.3]) - expected[:3, -1], abs=1e-8)
    generations = (
        per_contact * (model.susceptibility * SIZES)[:, None] * POLYMOD / (SIZES * model.gamma)
    )
    assert model.basic_reproduction_number == approx(max(np.linalg.eigvals(generations).real))


def test_a_vanishing_seed_is_the_limit_of_the_groups_own_equations():
    s, _ = groups(seed=1e-10).curves(np.array([0, 3000.0]))
    assert group_final_size(2, POLYMOD, SIZES) == approx(1 - s[:, -1], abs=1e-7)


def test_identical_groups_are_the_plain_model():
    model, t = (
        groups(contacts=[[5, 1, 2], [1, 3, 4], [2, 4, 2]], beta=0.3, seed=0.01),
        np.linspace(0, 100, 11),
    )
    np.testing.assert_allclose(model.curves(t)[1], [solve(Scenario(), t).I] * 3, atol=1e-7)
    assert model.final_size == approx([1 - 0.05879736] * 3)
    assert (model.well_mixed.beta, model.well_mixed.gamma) == approx((0.3, 0.1))


def test_below_the_threshold_and_in_a_group_apart_nobody_is_infected():
    assert group_final_size(1, POLYMOD, SIZES).tolist() == [0, 0, 0]
    assert group_final_size(2, [[4, 0], [0, 1]], [1, 1]) == approx([0.7968121, 0], abs=1e-7)


def test_contacts_that_do_not_add_up_are_found_and_mended():
    edited = groups(contacts=POLYMOD * [[1, 1, 2], [1, 1, 1], [1, 1, 1]])
    assert (groups().unreciprocated, edited.unreciprocated) == ([], [(0, 2)])
    assert groups(contacts=edited.reciprocal_contacts).unreciprocated == []


@pytest.mark.parametrize(("beta", "share"), [(0.15, 0.1), (0.2, 0.35), (0.5, 0.3), (0.3, 0.6)])
def test_no_split_on_a_grid_beats_the_best(beta, share):
    model = groups(beta=beta)

    def infected(weights):
        return model.overall(doses.vaccinated(model, share, np.array(weights, float)).final_size)

    grid = [(a, b, 20 - a - b) for a, b in itertools.product(range(21), repeat=2) if a + b <= 20]
    assert infected(doses.best_split(model, share)) <= min(map(infected, grid)) + 1e-9


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        ((-1, POLYMOD, SIZES), "basic_reproduction_number"),
        ((2, POLYMOD[:2], SIZES), "contacts"),
        ((2, 0 * POLYMOD, SIZES), "contacts"),
        ((2, POLYMOD, [1, 0, 1]), "populations"),
        ((2, POLYMOD, SIZES, [1, np.nan, 1]), "susceptibility"),
    ],
)
def test_bad_input_is_named(arguments, field):
    with pytest.raises(InputError, match=f"^{field} must"):
        group_final_size(*arguments)

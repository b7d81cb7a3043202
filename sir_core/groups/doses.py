"""Who gets the vaccine: sharing a fixed number of doses among groups."""

from dataclasses import replace
from itertools import permutations

import numpy as np

from sir_core.arrays import Array
from sir_core.groups.mixing import Groups

_SEARCHES = 4


def _left_susceptible(groups: Groups, given: Array) -> Array:
    """`given` is in shares of everyone. Doses beyond a group's susceptible are wasted."""
    return np.maximum(groups.susceptible - given / groups.shares, 0)


def vaccinated(groups: Groups, doses: float, weights: Array) -> Groups:
    """With doses for that share of everyone, split as `weights` or, if those are 0, by size."""
    split = weights / weights.sum() if weights.any() else groups.shares
    return replace(groups, susceptible=_left_susceptible(groups, doses * split))


def best_split(groups: Groups, doses: float) -> Array:
    """The share of the doses for each group that leaves the fewest infected.

    The best is often at a corner, so every order of priority is tried. From the best few of those
    and of the even split, doses move between pairs of groups, in ever smaller amounts.
    """
    room, count = groups.susceptible * groups.shares, len(groups.shares)
    if not 0 < doses < room.sum():
        return np.asarray(room / room.sum()) if room.any() else groups.shares

    def infected(given: Array) -> Array:
        return groups.final_size_with(_left_susceptible(groups, given)) @ groups.shares

    orders = np.array(list(permutations(range(count))))
    filled = np.diff(np.minimum(np.cumsum(room[orders], axis=1), doses), prepend=0)
    corners = np.unique(np.take_along_axis(filled, np.argsort(orders), axis=1).round(14), axis=0)
    corners = corners[np.argsort(infected(corners))[: _SEARCHES - 1]]
    best = np.vstack((corners, doses * room / room.sum()))
    source, target = np.array(list(permutations(range(count), 2))).T
    directions = np.eye(count)[target] - np.eye(count)[source]
    scores, steps, rows = infected(best), np.full(len(best), doses / 3), np.arange(len(best))
    for _ in range(60):
        amounts = np.minimum(np.minimum(best[:, source], (room - best)[:, target]), steps[:, None])
        tried = best[:, None] + amounts[..., None] * directions
        results = infected(tried)
        pick = results.argmin(axis=1)
        better = results[rows, pick] < scores - 1e-13
        best[better], scores[better] = tried[rows, pick][better], results[rows, pick][better]
        steps[~better] /= 3
        if steps.max() < 2e-4 * doses:
            break
    return np.asarray(np.abs(best[scores.argmin()]) / doses)

"""Kernels that read a solution: its values, the days that draw it, its turns and its crossings.

A solution is a polynomial for each row between each two `edges`. `pieces[step, row]` holds c₀ to c₇
of c₀ + θ(c₁ + (1-θ)(c₂ + θ(c₃ + …))) for θ from 0 to 1, and then the scale of `slopes.py`.
"""

import math
from typing import Any

import numpy as np

from sir_core.arrays import Array
from sir_core.engine.compiler import kernel

SCALE, FIELDS = 8, 9

_LOOKS = 4  # In each piece, for turns.
_LOG_UNSEEN = math.log(1e-32)
_WIDEST = 16.0  # The range of a logarithmic axis.
_FEWEST_SAMPLES = 40


@kernel()
def _find(edges: Array, t: float, near: int) -> int:
    """The piece that holds `t`, which is usually at or just after `near`."""
    low, high = 0, len(edges) - 2
    if edges[near] <= t:
        low = near
        if near + 2 <= high and t < edges[near + 2]:
            high = near + 1
    while low < high:
        middle = (low + high + 1) // 2
        if edges[middle] <= t:
            low = middle
        else:
            high = middle - 1
    return low


@kernel()
def _log(edges: Array, pieces: Array, step: int, row: int, t: float) -> tuple[float, float]:
    """The logarithm of a row's amount, and that logarithm's change over a piece's width."""
    width = edges[step + 1] - edges[step]
    theta = min((t - edges[step]) / width, 1.0) if width else 0.0
    value = slope = 0.0
    for term in range(SCALE - 1, 0, -1):
        value += pieces[step, row, term]
        factor, change = (theta, value) if term % 2 else (1 - theta, -value)
        value, slope = value * factor, slope * factor + change
    value += pieces[step, row, 0]
    scale = pieces[step, row, SCALE]
    if math.isnan(scale):
        return value, slope
    return (scale + math.log(value), slope / value) if value > 0 else (-math.inf, 1.0)


@kernel()
def _height(edges: Array, pieces: Array, step: int, rows: Any, t: float) -> tuple[float, float]:
    """The same for the sum of some rows."""
    height, slope = _log(edges, pieces, step, rows[0], t)
    for row in rows[1:]:
        other, its_slope = _log(edges, pieces, step, row, t)
        if other > height:
            height, other, slope, its_slope = other, height, its_slope, slope
        if other > -math.inf:
            ratio = math.exp(other - height)
            height, slope = height + math.log1p(ratio), (slope + ratio * its_slope) / (1 + ratio)
    return height, slope


@kernel("f8[::1], f8[:, :, ::1], f8[::1], f8[:, ::1]")
def logs_at(edges: Array, pieces: Array, times: Array, out: Array) -> None:
    """Fill each row of `out` with the logarithm of that row's amount at the `times`."""
    step = 0
    for column in range(len(times)):
        step = _find(edges, times[column], step)
        for row in range(len(out)):
            out[row, column] = _log(edges, pieces, step, row, times[column])[0]


@kernel("f8[::1], f8[:, :, ::1], i8, f8[::1], f8, f8[::1]")
def sample(edges: Array, pieces: Array, count: int, stops: Array, error: float, out: Array) -> int:
    """Put days into `out` between which straight lines draw the first rows, and give their number.

    They include the `stops`. Each line strays by at most `error` of its row's highest value, and
    likewise of the range of its logarithm. The number is 0 if `out` is too short.
    """
    tops, ranges, here, there = np.empty(count), np.empty(count), np.empty(count), np.empty(count)
    for row in range(count):
        top = bottom = _log(edges, pieces, _find(edges, stops[-1], 0), row, stops[-1])[0]
        for step in range(_find(edges, stops[0], 0), _find(edges, stops[-1], 0) + 1):
            one = _log(edges, pieces, step, row, max(edges[step], stops[0]))[0]
            top, bottom = max(top, one), min(bottom, one)
        tops[row], ranges[row] = top, min(top - bottom, _WIDEST) if top > bottom + 1 else 1.0
    made, step, widest = 0, 0, (stops[-1] - stops[0]) / _FEWEST_SAMPLES
    width = min(widest, 4 * edges[1])
    for index in range(len(stops)):
        t, stop = stops[index], stops[min(index + 1, len(stops) - 1)]
        for row in range(count):
            here[row] = _log(edges, pieces, _find(edges, t, step), row, t)[0]
        out[made], made = t, made + 1
        while stop - t > 2e-9 * stop:
            if made + len(stops) > len(out):
                return 0
            finest = 1e-9 * (t + widest)
            end = min(t + max(width, finest), stop)
            step = _find(edges, (t + end) / 2, step)
            last, worst = _find(edges, end, step), 1e-300
            for row in range(count):
                a, b = here[row], _log(edges, pieces, last, row, end)[0]
                middle, there[row] = _log(edges, pieces, step, row, (t + end) / 2)[0], b
                if min(a, b) > -math.inf and max(a, b, middle) > _LOG_UNSEEN:
                    worst = max(worst, abs(middle - (a + b) / 2) / (ranges[row] + 6 * abs(b - a)))
                if max(a, b, middle) > tops[row] - 10:
                    chord = (math.exp(a - tops[row]) + math.exp(b - tops[row])) / 2
                    worst = max(worst, abs(math.exp(middle - tops[row]) - chord))
            width = min((end - t) * max(min(0.9 * math.sqrt(error / worst), 1.6), 0.2), widest)
            if worst <= 1.3 * error or end - t < 2 * finest:
                t, here, there = end, there, here
                if stop - t > 2e-9 * stop:
                    out[made], made = t, made + 1
    return made


@kernel()
def _turn(
    edges: Array, pieces: Array, step: int, rows: Any, low: float, high: float, sign: int
) -> float:
    """The day between `low` and `high` on which the slope loses that sign. It may be a jump's."""
    for _ in range(34):
        middle = (low + high) / 2
        step = _find(edges, middle, step)
        if sign * _height(edges, pieces, step, rows, middle)[1] > 0:
            low = middle
        else:
            high = middle
    edge = edges[_find(edges, high, step)]
    return float(edge if edge > low else high)


@kernel("f8[::1], f8[:, :, ::1], i8[::1], f8, f8, f8[:, ::1]")
def turns(edges: Array, pieces: Array, rows: Any, end: float, noise: float, out: Array) -> int:
    """Put into `out` the day and the logarithm of the start, each peak and trough, and the end.

    Gives their number. A turn counts once the logarithm has moved back by more than `noise`.
    """
    height = _height(edges, pieces, _find(edges, 0.0, 0), rows, 0.0)[0]
    out[0, 0], out[1, 0] = 0.0, height
    made, sign, extreme, near = 1, 0, height, 0
    t = before = after = 0.0
    for look in range(1, _LOOKS * (_find(edges, end, 0) + 1) + 1):
        step, part = (look - 1) // _LOOKS, ((look - 1) % _LOOKS + 1) / _LOOKS
        last, t = t, min(edges[step] + part * (edges[step + 1] - edges[step]), end)
        if t <= last:
            t = last
            continue
        height = _height(edges, pieces, step, rows, t)[0]
        after = after or t
        if sign * (height - extreme) < -noise or (not sign and abs(height - extreme) > noise):
            if sign:
                day = _turn(edges, pieces, near, rows, before, after, sign)
                out[0, made] = day
                out[1, made] = _height(edges, pieces, _find(edges, day, near), rows, day)[0]
                made += 1
            sign = 1 if height > extreme else -1
        if sign * (height - extreme) > 0:
            extreme, before, after, near = height, last, 0.0, step
    if sign and not after and sign * _height(edges, pieces, near, rows, end)[1] < 0:
        # It has turned within the last look, and may not have come back far yet.
        day = _turn(edges, pieces, near, rows, before, end, sign)
        extreme = _height(edges, pieces, _find(edges, day, near), rows, day)[0]
        if sign * (extreme - height) > noise:
            out[0, made], out[1, made], made = day, extreme, made + 1
    out[0, made], out[1, made] = end, height
    return made + 1


@kernel("f8[::1], f8[:, :, ::1], i8[::1], f8, f8, f8")
def crossing(
    edges: Array, pieces: Array, rows: Any, low: float, high: float, level: float
) -> float:
    """The day between two turns on which the logarithm passes `level`."""
    step = _find(edges, low, 0)
    above = _height(edges, pieces, step, rows, low)[0] > level
    while high - low > 1e-13 * high > 0:
        middle = (low + high) / 2
        step = _find(edges, middle, step)
        if (_height(edges, pieces, step, rows, middle)[0] > level) == above:
            low = middle
        else:
            high = middle
    return high

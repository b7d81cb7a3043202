"""The compiled method: Dormand and Prince's explicit formula of order 8, with SciPy's coefficients.

Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, sections II.10 and IV.2 of
volume II for the test of stiffness. Each step leaves a polynomial, laid out as `curves.py` says.
"""

import math
from typing import Any

import numpy as np
from scipy.integrate import DOP853

from sir_core.arrays import Array
from sir_core.engine import slopes
from sir_core.engine.compiler import kernel
from sir_core.engine.curves import SCALE

DONE, STIFF, OUT_OF_STEPS, STUCK = range(4)

_METHOD: Any = DOP853
# Stages 0 to 11 make the step, 12 is at its end, and 13 to 15 are for the polynomial.
_A = np.vstack((np.pad(np.vstack((_METHOD.A, _METHOD.B)), ((0, 0), (0, 4))), _METHOD.A_EXTRA))
_C = np.concatenate((_METHOD.C, [1], _METHOD.C_EXTRA))
_E3, _E5, _D = (np.array(one) for one in (_METHOD.E3, _METHOD.E5, _METHOD.D))
_ROUNDING = 5e-14  # Of a logarithm. Far below 1, its own rounding would pass for error.
_STIFF_STEP, _STABLE = 2.5, 5.0
"""The step times the fastest rate. Past 6, errors swell inside a step, if not at its ends."""
_FEW_STEPS = 4000  # LSODA would take as long as this many.


@kernel()
def _stages(
    code: Any,
    registers: Array,
    t: float,
    h: float,
    y: Array,
    scales: Array,
    k: Array,
    trial: Array,
    first: int,
    last: int,
) -> None:
    for stage in range(first, last + 1):
        for row in range(len(y)):
            change = 0.0
            for earlier in range(stage):
                change += _A[stage, earlier] * k[earlier, row]
            trial[stage, row] = y[row] + h * change
        slopes.evaluate(code, registers, t + _C[stage] * h, trial[stage], scales, k[stage])


@kernel()
def _error(h: float, y: Array, scales: Array, k: Array, tolerance: float) -> float:
    """The step's error over what is allowed. An error in a logarithm is a relative one."""
    fifth = third = 0.0
    for row in range(len(y)):
        allowed = tolerance + abs(y[row]) * (_ROUNDING if math.isnan(scales[row]) else tolerance)
        high = low = 0.0
        for stage in range(13):
            high += _E5[stage] * k[stage, row]
            low += _E3[stage] * k[stage, row]
        fifth += (h * high / allowed) ** 2
        third += (h * low / allowed) ** 2
    return fifth / math.sqrt(fifth + 0.01 * third) if fifth else 0.0


@kernel()
def _stiffness(h: float, k: Array, trial: Array) -> float:
    """The step times the fastest rate, from stages 11 and 12, which are both at the step's end."""
    rise = run = 0.0
    for row in range(k.shape[1]):
        rise += (h * (k[12, row] - k[11, row])) ** 2
        run += (trial[12, row] - trial[11, row]) ** 2
    return math.sqrt(rise / run) if run else 0.0


@kernel()
def _keep(h: float, y: Array, scales: Array, k: Array, trial: Array, piece: Array) -> None:
    """Write the step's polynomial, and move on to its end."""
    for row in range(len(y)):
        change = 0.0
        for stage in range(12):
            change += h * _A[12, stage] * k[stage, row]
        piece[row, 0], piece[row, 1], piece[row, SCALE] = y[row], change, scales[row]
        piece[row, 2] = h * k[0, row] - change
        piece[row, 3] = 2 * change - h * (k[12, row] + k[0, row])
        for term in range(4):
            weighted = 0.0
            for stage in range(16):
                weighted += _D[term, stage] * k[stage, row]
            piece[row, 4 + term] = h * weighted
        y[row], k[0, row] = trial[12, row], k[12, row]


@kernel("u4[::1], f8[::1], f8, f8, f8[::1], f8[::1], f8, f8, f8[::1], f8[:, :, ::1]")
def advance(
    code: Any,
    registers: Array,
    day: float,
    days: float,
    y: Array,
    scales: Array,
    tolerance: float,
    longest: float,
    starts: Array,
    pieces: Array,
) -> tuple[int, int, int, float]:
    """Move `y` on by `days` from `day`, writing each step into `starts` and `pieces`.

    Gives the outcome, the steps, the evaluations and the days covered. It is done early if an empty
    compartment begins to fill, which calls for new variables.
    """
    count = len(y)
    k, trial = np.empty((16, count)), np.empty((16, count))
    slopes.evaluate(code, registers, day, y, scales, k[0])
    fastest = 1e-300
    for row in range(count):
        fastest = max(fastest, abs(k[0, row]), abs(registers[1 + 2 * count + row]))
    elapsed, h, steps, evaluations, stiff = 0.0, 0.3 / fastest, 0, 1, 0
    while elapsed < days or not steps:
        if steps == len(starts):
            return OUT_OF_STEPS, steps, evaluations, elapsed
        end = min(elapsed + min(h, longest), days)
        h = end - elapsed
        if not h > 0 and days > 0:
            return STUCK, steps, evaluations, elapsed
        _stages(code, registers, day + elapsed, h, y, scales, k, trial, 1, 12)
        evaluations += 12
        error = _error(h, y, scales, k, tolerance)
        if not error <= 1:
            shorter = h * (max(0.9 * error**-0.125, 0.2) if error < math.inf else 0.2)
            h = shorter if elapsed + shorter < end else 0.0
            if not days:
                return STUCK, steps, evaluations, elapsed
            continue
        _stages(code, registers, day + elapsed, h, y, scales, k, trial, 13, 15)
        evaluations += 3
        stiffness = _stiffness(h, k, trial)
        stiff += stiffness > _STIFF_STEP
        wakes = False
        for row in range(count):
            at_rest = y[row] == 0 and k[0, row] == 0 and not math.isnan(scales[row])
            wakes |= at_rest and trial[12, row] != 0 and days > 1
        _keep(h, y, scales, k, trial, pieces[steps])
        starts[steps], elapsed, steps = day + elapsed, end, steps + 1
        if wakes:
            break
        # A sharp peak is stiff for a few steps. The longer it lasts, the less it takes to give up.
        if stiff > 20 and days - elapsed > h * _FEW_STEPS * max(1, _FEW_STEPS / stiff):
            return STIFF, steps, evaluations, elapsed
        h *= min(0.9 * max(error, 1e-12) ** -0.125, 6.0, _STABLE / max(stiffness, 0.5))
    return DONE, steps, evaluations, elapsed

"""A closed epidemic in a few groups that mix unevenly.

The force of infection on group i is q·susceptibility[i]·Σ contacts[i][j]·I[j], with each I a share
of its own group. q scales the matrix so that its dominant eigenvalue is β: the matrix says who
meets whom, and β how much.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from sir_core.arrays import Array
from sir_core.caching import cached_property
from sir_core.engine.integrate import ROUGH, checked, integrate
from sir_core.engine.trajectory import Problem, Segment, Trajectory
from sir_core.errors import InputError, quote
from sir_core.groups.strata import stratified
from sir_core.model.parameters import MAX_DAYS, PARAMETERS
from sir_core.model.scenario import Scenario
from sir_core.solving.span import UNEVENTFUL, round_span

MAX_GROUPS = 100
_BASIC = replace(PARAMETERS["beta"], name="basic_reproduction_number", unit="", high=1e6)
_SLOWEST = 1e-12  # A recovery rate below this is as good as none, and keeps the matrices finite.
_CLOSED = Scenario().model
_FADED = 2e-3
_RECIPROCAL_WITHIN = 0.01


def _radius(matrix: Array) -> float:
    return float(np.abs(np.linalg.eigvals(matrix)).max())


def final_sizes(pressure: Array, susceptible: Array, infected: Array) -> Array:
    """The largest z with z = I(0) + S(0)(1 - exp(-pressure·z)), for each row of `susceptible`.

    The right side is concave, so Newton's method descends to it from above.
    """
    size, identity = susceptible + infected, np.eye(len(pressure))
    for _ in range(80):
        exposure = size @ pressure.T
        excess = size - infected + susceptible * np.expm1(-exposure)
        slope = (1 + 1e-13) * identity - (susceptible * np.exp(-exposure))[..., None] * pressure
        step = np.linalg.solve(slope, excess[..., None])[..., 0]
        size = np.maximum(size - step, infected)
        if np.abs(step).max() < 1e-12:
            break
    return size


def group_final_size(
    basic_reproduction_number: float,
    contacts: ArrayLike,
    populations: ArrayLike,
    susceptibility: ArrayLike | None = None,
) -> Array:
    """The share infected in each group after a vanishingly small seed.

    `contacts[i][j]` is the daily contacts of one person in i with people in j. It is scaled to that
    ℛ₀ before `susceptibility` applies. The contacts already allow for the sizes of the groups, so
    `populations` changes no share.
    """
    basic = _BASIC.check(basic_reproduction_number)
    sizes = _checked("populations", populations, None, positive=True)
    matrix = _checked("contacts", contacts, (len(sizes), len(sizes)))
    relative = (
        np.ones_like(sizes)
        if susceptibility is None
        else _checked("susceptibility", susceptibility, sizes.shape)
    )
    pressure = basic * relative[:, None] * unit_matrix(matrix)
    if _radius(pressure) <= 1 + 1e-12:
        return np.zeros_like(sizes)
    return final_sizes(pressure, np.ones_like(sizes), np.zeros_like(sizes))


def unit_matrix(contacts: Array) -> Array:
    """Scaled to a dominant eigenvalue of 1."""
    radius = _radius(contacts)
    if radius <= 1e-9 * contacts.max():
        raise InputError(
            "contacts", "contacts must let a chain of infection go on, got none that can."
        )
    return contacts / radius


@lru_cache(maxsize=16)
def _unit_matrix_of(contacts: bytes, count: int) -> Array:
    """Every frame of a drag has the same contacts."""
    return unit_matrix(np.frombuffer(contacts).reshape(count, count))


def _checked(
    name: str, given: ArrayLike, shape: tuple[int, ...] | None, *, positive: bool = False
) -> Array:
    try:
        values = np.array(given, dtype=float)
    except (TypeError, ValueError):
        raise InputError(
            name, f"{name} must hold only numbers, in even rows, got {quote(given)}."
        ) from None
    if values.shape != shape and (shape or values.ndim != 1 or not 0 < len(values) <= MAX_GROUPS):
        rule = f"have the shape {shape}" if shape else f"list 1 to {MAX_GROUPS} groups"
        raise InputError(name, f"{name} must {rule}, got the shape {values.shape}.")
    for value in values[~((values > 0 if positive else values >= 0) & (values < 1e15))][:1]:
        raise InputError(
            name,
            f"{name} must be finite and {'above 0' if positive else 'not negative'}, got "
            f"{quote(float(value))}.",
        )
    return values


@dataclass(frozen=True, eq=False)
class Groups:
    """Checked arrays with an entry for each group.

    `shares` sums to 1; the states are within groups.
    """

    beta: float
    shares: Array
    contacts: Array
    susceptibility: Array
    gamma: Array
    susceptible: Array
    infected: Array

    @cached_property
    def _unit_contacts(self) -> Array:
        return _unit_matrix_of(self.contacts.tobytes(), len(self.contacts))

    @cached_property
    def pressure(self) -> Array:
        """The next-generation matrix, for shares of groups rather than for people."""
        transmission = self.beta * self.susceptibility[:, None] * self._unit_contacts
        return transmission / np.maximum(self.gamma, _SLOWEST)

    @cached_property
    def _pressure_radius(self) -> float:
        return _radius(self.pressure)

    @cached_property
    def basic_reproduction_number(self) -> float:
        """The dominant eigenvalue of the next-generation matrix."""
        radius = self._pressure_radius
        return (
            math.inf
            if radius > 1e-4 / _SLOWEST * self.beta and self.gamma.min() < _SLOWEST
            else radius
        )

    @cached_property
    def final_size(self) -> Array:
        """The share of each group that is ever infected."""
        return self.final_size_with(self.susceptible)

    def final_size_with(self, susceptible: Array) -> Array:
        """The same from other starting shares, or from many rows of them."""
        if not self.infected.any():
            return np.zeros_like(susceptible)
        return final_sizes(self.pressure, susceptible, self.infected)

    def overall(self, values: Array) -> float:
        """A share of each group as a share of everyone."""
        return float(self.shares @ values)

    @property
    def well_mixed(self) -> Scenario:
        """One group with the same ℛ₀, mean infectious time and start."""
        gamma = 1 / self.overall(1 / np.maximum(self.gamma, _SLOWEST))
        beta = self._pressure_radius * gamma
        slower = max(beta / PARAMETERS["beta"].high, gamma / PARAMETERS["gamma"].high, 1) * (
            1 + 1e-15
        )
        infected = min(self.overall(self.infected), 1)
        susceptible = min(self.overall(self.susceptible), 1 - infected)
        return Scenario(
            beta=beta / slower, gamma=gamma / slower, susceptible0=susceptible, infected0=infected
        )

    @property
    def reciprocal_contacts(self) -> Array:
        """The nearest matrix in which i meets j as often as j meets i."""
        meetings = self.shares[:, None] * self.contacts
        return np.asarray((meetings + meetings.T) / 2 / self.shares[:, None])

    @property
    def unreciprocated(self) -> list[tuple[int, int]]:
        """The pairs of groups whose contacts with each other do not add up."""
        apart = ~np.isclose(
            self.contacts, self.reciprocal_contacts, rtol=_RECIPROCAL_WITHIN, atol=0
        )
        return [(int(i), int(j)) for i, j in np.argwhere(np.triu(apart))]

    def trajectory(self, days: float, *, exact: bool = True) -> Trajectory:
        """Checked, or else true to a pixel. The rows are each group's S, then I, and then R."""
        count = len(self.shares)
        mixing = self.susceptibility[:, None] * self._unit_contacts
        values = {"beta": self.beta} | {
            name: float(value)
            for (i, j), weight in np.ndenumerate(mixing)
            for name, value in ((f"mixing {i} {j}", weight), (f"gamma {i}", self.gamma[i]))
        }
        shares = np.concatenate((self.susceptible, self.infected))
        model = stratified(_CLOSED, count, ("gamma",))
        start = dict(zip(model.compartments, shares.tolist(), strict=False))
        problem = Problem(model, start, [Segment(0.0, values)], most=1.0)
        return checked(problem, days) if exact else integrate(problem, days, ROUGH)

    def time_span(self) -> float:
        """A round span by the end of which no group's I has anything left to show."""
        trajectory = self.trajectory(MAX_DAYS, exact=False)
        t = trajectory.sample_days(MAX_DAYS, 1e-3)
        shares = np.exp(trajectory.logs(t)[len(self.shares) : 2 * len(self.shares)])
        left = np.abs(shares - shares[:, -1:])
        moving = left > _FADED * left.max(axis=1, keepdims=True) + 1e-300
        return round_span(float(t[1:][moving.any(axis=0)[:-1]].max(initial=0)) or UNEVENTFUL)

    def curves(self, t: Array, *, exact: bool = True) -> tuple[Array, Array]:
        """S and I on the rising days `t`, with a row for each group."""
        count, logs = len(self.shares), self.trajectory(float(t[-1]), exact=exact).logs(t)
        return np.exp(logs[:count]), np.exp(logs[count : 2 * count])

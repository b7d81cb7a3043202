"""The closed epidemic with whole people and real luck: many seeded runs at once."""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sir_core.analysis.closed_forms import ClosedEpidemic
from sir_core.analysis.thresholds import effective_reproduction_number
from sir_core.arrays import Array
from sir_core.engine.budget import charge
from sir_core.errors import InputError, SolverError, quote
from sir_core.model.numbers import Parameter
from sir_core.model.scenario import Scenario
from sir_core.solving.span import time_span

RUNS = Parameter(
    "runs", "", "Runs", "", 200.0, 1, 2000, "How many epidemics to simulate.", whole=True
)
SEED = replace(
    RUNS,
    name="seed",
    label="Seed",
    default=1.0,
    low=0,
    high=1e9,
    meaning="The same seed gives the same runs.",
)
EXACT_UP_TO = 5000
"""The largest population for which every event is simulated."""

_TIMES = 101
_CHUNK = 60_000  # Events at a time: few enough to stay in the processor's cache.
_LEAP = 0.08  # The fastest rate times the step.
_MOST_LEAPS = 5000
_MOST_DRAWS = 2_500_000

Whole = NDArray[np.int64]


class People(NamedTuple):
    """A start in whole people."""

    total: int
    susceptible: int
    infected: int


@dataclass(frozen=True, eq=False)
class Runs:
    """The result of `simulate`."""

    scenario: Scenario
    """What was simulated: β, γ and the start, rounded to whole people."""
    start: People
    method: Literal["exact", "leaping"]
    t: Array
    infected: Whole
    """A row for each run: the people ill on the days `t`."""
    final_sizes: Whole
    """For each run, all who are ever infected, whatever the time span."""

    @property
    def fizzle_limit(self) -> int:
        """The largest final size of a fizzle: a fifth of the way to a full outbreak's, if any."""
        scenario, start = self.scenario, self.start
        full = ClosedEpidemic(scenario.beta, scenario.gamma, scenario.susceptible0, 1e-12)
        return start.infected + int(
            full.still_to_infect * start.total / 5 if full.grows else start.susceptible
        )

    @property
    def fizzled(self) -> float:
        """The share of runs that fizzle."""
        return float(np.mean(self.final_sizes <= self.fizzle_limit))

    @property
    def margin(self) -> float:
        """Half the width of a 95% interval for `fizzled` (Agresti and Coull)."""
        count = len(self.final_sizes) + 4
        share = (self.fizzled * (count - 4) + 2) / count
        return 1.96 * math.sqrt(share * (1 - share) / count)

    @property
    def typical_outbreak(self) -> float | None:
        """The median final size of the runs that take off."""
        large = self.final_sizes[self.final_sizes > self.fizzle_limit]
        return float(np.median(large)) if len(large) else None


def in_whole_people(scenario: Scenario) -> tuple[Scenario, People]:
    """The part of a scenario that is simulated. Any I(0) above 0 is at least one person."""
    total = round(scenario.population)
    infected = max(round(scenario.first_cases * total), int(scenario.first_cases > 0))
    susceptible = max(total - infected - round(scenario.recovered0 * total), 0)
    shares = {"susceptible0": susceptible / total, "infected0": infected / total}
    rates = {name: getattr(scenario, name) for name in ("beta", "gamma", "days")}
    return Scenario(population=total).replace(**rates, **shares), People(
        total, susceptible, infected
    )


def fizzle_estimate(scenario: Scenario) -> float:
    """The branching estimate of the chance that n first cases fizzle: (1/ℛₑ(0))ⁿ, or 1."""
    simulated, start = in_whole_people(scenario)
    return float((1 / max(effective_reproduction_number(simulated), 1)) ** start.infected)


def simulate(scenario: Scenario, runs: int = 200, seed: int = 1, method: str | None = None) -> Runs:
    """Simulate infections and recoveries. Of the scenario, only β, γ, the start and `days` count.

    `method` is "exact" or "leaping". By default it is exact for up to `EXACT_UP_TO` people.
    """
    count, random = (
        int(RUNS.check(runs)),
        np.random.Generator(np.random.SFC64(int(SEED.check(seed)))),
    )
    simulated, start = in_whole_people(scenario)
    small = start.total <= EXACT_UP_TO
    if method not in (None, "leaping") and not (method == "exact" and small):
        rule = f'must be "leaping" or, for up to {EXACT_UP_TO:,} people, "exact"'
        raise InputError("method", f"method {rule}, got {quote(method)}.")
    t = np.linspace(0, time_span(simulated), _TIMES)
    if small and method != "leaping":
        return Runs(simulated, start, "exact", t, *_exact(simulated, start, t, count, random))
    return Runs(simulated, start, "leaping", t, *_leaping(simulated, start, t, count, random))


def _exact(
    scenario: Scenario, start: People, t: Array, runs: int, random: np.random.Generator
) -> tuple[Whole, Whole]:
    """Every event, with no loop over them.

    Both rates are proportional to I. So on a clock that counts person-days of illness, infections
    and recoveries are two independent streams, which are drawn whole and merged. Dividing each wait
    by I turns it back into days, and a run ends where I first reaches 0.
    """
    susceptible, events = start.susceptible, 2 * start.susceptible + start.infected
    infected, sizes = np.zeros((runs, len(t)), dtype=np.int64), np.zeros(runs, dtype=np.int64)
    if not start.infected:
        return infected, sizes
    charge(runs * events // 80)
    beta, gamma = (max(rate, 1e-100) for rate in (scenario.beta, scenario.gamma))
    waits = np.concatenate(
        (
            start.total / beta / np.arange(susceptible, 0, -1),
            np.full(events - susceptible, 1 / gamma),
        )
    )
    is_infection = (np.arange(events) < susceptible).astype(np.int64)
    together = max(_CHUNK // events, 1)
    for first in range(0, runs, together):
        clock = random.standard_exponential((min(together, runs - first), events))
        clock *= waits
        for stream in (clock[:, :susceptible], clock[:, susceptible:]):
            np.cumsum(stream, axis=1, out=stream)
        # The last bit of each time carries the kind of event through the sort.
        bits = clock.view(np.int64)
        bits &= -2
        bits |= is_infection
        bits.sort(axis=1, kind="stable")  # It merges the two streams, each already in order.
        ill = np.empty((len(clock), events + 1), dtype=np.int16)
        ill[:, 0], ill[:, 1:] = start.infected, 2 * (bits.astype(np.int16) & 1) - 1
        np.cumsum(ill, axis=1, out=ill)
        ends = (ill == 0).argmax(axis=1)
        for row, end in enumerate(ends.tolist()):
            spent = clock[row, :end]
            spent[1:] -= spent[:-1].copy()
            spent /= ill[row, :end]
            days = spent.cumsum()
            infected[first + row] = ill[row, days.searchsorted(t, side="right")]
        sizes[first : first + len(clock)] = (ends + start.infected) // 2
    return infected, sizes


def _leaping(
    scenario: Scenario, start: People, t: Array, runs: int, random: np.random.Generator
) -> tuple[Whole, Whole]:
    """Binomial leaps, which cannot take more people than a compartment has.

    Each uses the I expected half-way through it, and lets its own new cases recover.
    """
    pair, gamma = scenario.beta / start.total, scenario.gamma
    infected, sizes = np.zeros((runs, len(t)), dtype=np.int64), np.full(runs, start.infected)
    alive, s, i = np.arange(runs), np.full(runs, start.susceptible), np.full(runs, start.infected)
    time, column, draws = 0.0, 0, 0
    for _ in range(_MOST_LEAPS):
        if column < len(t) and time >= t[column]:
            infected[alive, column] = i
            column += 1
        going = i > 0 if column < len(t) else (i > 0) & (s > 0) & (pair > 0)
        alive, s, i = alive[going], s[going], i[going]
        draws += len(alive)
        if not len(alive):
            return infected, sizes
        if draws > _MOST_DRAWS:
            break
        charge(15 + len(alive) // 10)
        fastest = gamma + pair * float((s + i * (s > 0)).max())
        until = min(time + _LEAP / max(fastest, 1e-300), t[column] if column < len(t) else math.inf)
        step, time = until - time, until
        midway = i * (1 + (pair * s - gamma) * step / 2)
        new = random.binomial(s, -np.expm1(-pair * step * midway))
        recovered = random.binomial(i, -math.expm1(-gamma * step)) + random.binomial(
            new, -math.expm1(-gamma * step / 2)
        )
        s, i = s - new, i + new - recovered
        sizes[alive] += new
    raise SolverError(
        "These runs do not end within the limit on work. Ask for fewer runs, a smaller population, "
        "or an ℛ₀ further from 1."
    )

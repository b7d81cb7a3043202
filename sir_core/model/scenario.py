"""A scenario: everything that decides an epidemic, validated once and then frozen."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from decimal import Decimal
from typing import Any

from sir_core.errors import InputError, quote
from sir_core.model.interventions import REPEATABLES, Campaign, Distancing, Stretch, stretches
from sir_core.model.parameters import PARAMETERS

SHARES = ("susceptible0", "infected0", "recovered0")
_STANDALONE = PARAMETERS.keys() - set(SHARES)
_SUM_TOLERANCE = 1e-9
_ROUNDING = 1e-15


@dataclass(frozen=True, init=False)
class Scenario:
    """Rates per day and starting shares. What is left out takes its default from `PARAMETERS`.

    The three shares sum to 1, so two fix the third. Given one alone, R(0) stays 0 or, if R(0) is
    the one, I(0) stays at its default. `days=None` lets `solve` choose the time span.
    `distancing` lists (start, end, cut), and `vaccinate` lists (day, share).
    """

    beta: float
    gamma: float
    mu: float
    rho: float
    susceptible0: float
    infected0: float
    recovered0: float
    population: float
    days: float | None
    latent_days: float
    omega: float
    seasonality: float
    fatality: float
    distancing: tuple[Distancing, ...]
    vaccinate: tuple[Campaign, ...]

    def __init__(
        self,
        *,
        beta: float | None = None,
        gamma: float | None = None,
        mu: float | None = None,
        rho: float | None = None,
        susceptible0: float | None = None,
        infected0: float | None = None,
        recovered0: float | None = None,
        population: float | None = None,
        days: float | None = None,
        latent_days: float | None = None,
        omega: float | None = None,
        seasonality: float | None = None,
        fatality: float | None = None,
        distancing: Sequence[Sequence[float] | str] = (),
        vaccinate: Sequence[Sequence[float] | str] = (),
    ) -> None:
        arguments = locals()
        given = {
            name: parameter.check(arguments[name])
            for name, parameter in PARAMETERS.items()
            if arguments[name] is not None
        }
        shares = _complete_shares({name: given[name] for name in SHARES if name in given})
        lists = {name: row.check(arguments[name]) for name, row in REPEATABLES.items()}
        vars(self).update(_DEFAULTS | given | shares | lists)

    @property
    def closed(self) -> bool:
        """Whether there are no births, waning or seasons, so that the epidemic has a known end."""
        return not (self.mu or self.omega or self.seasonality)

    @property
    def renews(self) -> bool:
        """Whether births or waning refill S, which leaves only single points as equilibria."""
        return bool(self.mu or self.omega)

    @property
    def sigma(self) -> float:
        """The rate of leaving E, or 0 for no E: a latent period under 1e-9 days changes nothing."""
        return 1 / self.latent_days if self.latent_days >= 1e-9 else 0.0

    @property
    def stretches(self) -> tuple[Stretch, ...]:
        """Time, cut at every day on which an intervention starts or ends."""
        return stretches(self.distancing, self.vaccinate)

    @property
    def intervenes(self) -> bool:
        """Whether any intervention has an effect."""
        if not (self.distancing or self.vaccinate):
            return False
        return len(self.stretches) > 1 or self.stretches[0].vaccinated > 0

    @property
    def plain(self) -> bool:
        """Whether this is the textbook's epidemic, for which closed forms hold throughout."""
        return self.closed and not (self.intervenes or self.sigma)

    def to_dict(self) -> dict[str, Any]:
        """The fields by name. `Scenario(**scenario.to_dict())` gives an equal scenario."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def replace(self, **changes: Any) -> "Scenario":
        """A changed copy. One new I(0) or R(0) takes from S(0); one new S(0) trades with I(0)."""
        if changes.keys() <= _STANDALONE and None not in changes.values():
            # What a drag does for every frame: nothing else depends on these, so check them alone.
            copy = object.__new__(Scenario)
            vars(copy).update(
                vars(self), **{name: PARAMETERS[name].check(changes[name]) for name in changes}
            )
            return copy
        kept = self.to_dict()
        free = [name for name in SHARES if name not in changes]
        if 0 < len(free) < len(SHARES):
            del kept[free[0]]
        return Scenario(**kept | changes)


_DEFAULTS: dict[str, Any] = {name: row.default for name, row in PARAMETERS.items()}


def _complete_shares(given: dict[str, float]) -> dict[str, float]:
    if not given:
        return {}
    blamed = list(given)[-1]
    if len(given) == 1:
        stays = "infected0" if "recovered0" in given else "recovered0"
        given = {stays: _DEFAULTS[stays]} | given
    # Decimal arithmetic makes 1 - 0.99 the 0.01 that the user means.
    rest = float(1 - sum(Decimal(repr(share)) for share in given.values()))
    missing = [name for name in SHARES if name not in given]
    if rest < -_SUM_TOLERANCE or (not missing and rest > _SUM_TOLERANCE):
        found = ", ".join(f"{name} = {quote(share)}" for name, share in given.items())
        raise InputError(
            blamed, f"susceptible0, infected0 and recovered0 must sum to 1, got {found}."
        )
    if not missing:
        return given
    # A sliver of I(0) is an epidemic. A sliver of the others is what rounding left over.
    sliver = 0 if missing[0] == "infected0" else _ROUNDING
    return given | {missing[0]: rest if rest > sliver else 0.0}

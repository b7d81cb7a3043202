"""The model as flows between compartments, in each notation that courses use."""

from typing import Literal, NamedTuple

from sir_core.model.scenario import Scenario

Notation = Literal["shares", "people", "pairs", "rescaled"]


class Flow(NamedTuple):
    """`rate` times the compartments in `factors` moves from `source` to `target`."""

    name: str
    source: str | None
    target: str | None
    rate: float
    factors: str


def compartments(scenario: Scenario) -> str:
    """Their letters, in order."""
    return "SEIR" if scenario.sigma else "SIR"


def flows(scenario: Scenario, notation: Notation = "shares") -> list[Flow]:
    """The flows that are switched on. No source means birth, and no target death.

    For "people" and "pairs" the compartments count people. For "rescaled", time is τ = (γ+μ)t.
    """
    beta, gamma, mu, rho = scenario.beta, scenario.gamma, scenario.mu, scenario.rho
    every = [
        Flow("birth", None, "S", (1 - rho) * mu, ""),
        Flow("vaccination", None, "R", rho * mu, ""),
        Flow("infection", "S", "E" if scenario.sigma else "I", beta, "SI"),
        Flow("onset", "E", "I", scenario.sigma, "E"),
        Flow("recovery", "I", "R", gamma, "I"),
        Flow("waning", "R", "S", scenario.omega, "R"),
        *(Flow("death", name, None, mu, name) for name in compartments(scenario)),
    ]
    size = scenario.population if notation in ("people", "pairs") else 1
    clock = gamma + mu if notation == "rescaled" else 1
    return [
        flow._replace(rate=flow.rate * size ** (1 - len(flow.factors)) / clock)
        for flow in every
        if flow.rate
    ]

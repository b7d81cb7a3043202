"""The equations and the flow diagram, both made from the flows that are switched on."""

import math
from typing import cast

from layouts.maths.markup import coloured, formula, line, note
from layouts.view_model import ViewModel
from layouts.words.formats import number
from sir_core import Scenario
from sir_core.model.flows import Flow, Notation, compartments, flows

_RATES = {
    "birth": r"(1-\rho)\mu",
    "vaccination": r"\rho\mu",
    "infection": r"\beta",
    "onset": r"\sigma",
    "waning": r"\omega",
    "recovery": r"\gamma",
    "death": r"\mu",
}
_ON_ARROWS = {
    "birth": "(1−ρ)μ",
    "vaccination": "ρμ",
    "infection": "β",
    "onset": "σ",
    "waning": "ω",
    "recovery": "γ",
    "death": "μ",
}
_NOTES = {
    "shares": "S, I and R are shares of the population, and t is in days.",
    "people": "S, I and R count people, and N = {people}.",
    "pairs": "S, I and R count people. Here b is the rate for one pair of people, b = β/N; courses "
    "that write βSI mean this b.",
    "rescaled": "Time τ = {clock}t counts mean infectious periods, so the shape depends on "
    "fewer numbers.",
}


def _symbol(flow: Flow, scenario: Scenario, notation: str) -> str:
    """A flow's coefficient in LaTeX."""
    rate = r"\mu" if flow.name == "birth" and not scenario.rho else _RATES[flow.name]
    if notation == "rescaled":
        if flow.name == "infection":
            return (
                r"\frac{\beta}{\gamma+\mu}" if scenario.sigma and scenario.mu else r"\mathcal{R}_0"
            )
        if scenario.mu:
            return rf"\frac{{{rate}}}{{\gamma+\mu}}"
        return "" if flow.name == "recovery" else rf"\frac{{{rate}}}{{\gamma}}"
    if notation == "shares" or len(flow.factors) == 1:
        return rate
    if flow.name == "infection":
        return r"\frac{\beta}{N}" if notation == "people" else "b"
    return rate + " N"


def _equation(name: str, active: list[Flow], scenario: Scenario, notation: str) -> str:
    """One compartment's equation, in symbols and then in numbers."""
    symbols, numbers, values = "", "", {}
    for index, flow in enumerate(active):
        if name in (flow.source, flow.target):
            sign = "-" if flow.source == name else "+" if symbols else ""
            factors = " ".join(
                ("c(t)",)
                * (flow.name == "infection" and bool(scenario.distancing or scenario.seasonality))
                + tuple(flow.factors)
            )
            symbols += f"{sign} {_symbol(flow, scenario, notation)} {factors} "
            numbers += rf"{sign} @rate{index} \, {factors} "
            values[f"rate{index}"] = flow.rate
    time = r"\tau" if notation == "rescaled" else "t"
    left = formula(rf"\frac{{d{name}}}{{d {time}}} = {symbols or 0}")
    return coloured(
        line(
            left,
            formula(f"= {numbers}", **values) if numbers else "",
            style="equation long" if scenario.renews else "equation",
        )
    )


def section(shown: ViewModel) -> str:
    """The diagram, the equations, and what the notation means."""
    scenario, notation = shown.scenario, shown.display.notation
    remarks = []
    if notation == "rescaled" and not 0 < shown.summary.basic_reproduction_number < math.inf:
        notation = "shares"
        remarks.append("Rescaling time needs an ℛ₀ that is above 0 and finite.")
    active = flows(scenario, cast(Notation, notation))
    clock = "(γ+μ)" if scenario.mu else "γ"
    remarks.append(_NOTES[notation].format(people=number(scenario.population, 11), clock=clock))
    factors = ["1 + α cos(2πt/365)"] * bool(scenario.seasonality)
    factors += ["1 minus the cut while there is distancing"] * bool(scenario.distancing)
    if factors:
        remarks.append(f"c(t) is {', times '.join(factors)}.")
    if scenario.fatality:
        remarks.append("Deaths are a tally inside R: D′ = fγI.")
    if scenario.vaccinate:
        remarks.append("A campaign is a jump from S to R, outside these equations.")
    equations = [_equation(name, active, scenario, notation) for name in compartments(scenario)]
    return _diagram(flows(scenario), scenario) + "".join(equations) + note(" ".join(remarks))


def _diagram(active: list[Flow], scenario: Scenario) -> str:
    """Boxes and arrows, with the rates per day in shares."""
    names = compartments(scenario)
    places = {name: 30 + 290 * index // (len(names) - 1) for index, name in enumerate(names)}
    parts = [
        f'<g class="{name}"><rect x="{x - 20}" y="-20" width="40" height="40" rx="8"/>'
        f'<text x="{x}" y="7">{name}</text></g>'
        for name, x in places.items()
    ]
    words = []
    for flow in active:
        rate = "μ" if flow.name == "birth" and not scenario.rho else _ON_ARROWS[flow.name]
        if flow.name == "waning":
            path, x, y, side = (
                f"M{places['R'] - 12} 23v40H{places['S'] + 12}v-40m-4 6 4-6 4 6",
                175,
                78,
                "middle",
            )
        elif flow.source and flow.target:
            start, end = places[flow.source] + 23, places[flow.target] - 23
            path, x, y, side = f"M{start} 0H{end}m-6-4 6 4-6 4", (start + end) // 2, -8, "middle"
            parts.append(f'<text x="{x}" y="17" class="amount">{rate} = {number(flow.rate)}</text>')
        else:
            centre, top = places[flow.source or flow.target or ""], 23 if flow.source else -48
            path, x, y, side = f"M{centre} {top}v25m-4-6 4 6 4-6", centre - 7, top + 15, "end"
            # Each label goes on the side with room: the loop of waning runs inside S and R.
            if centre == places["R" if flow.source else "S"]:
                x, side = centre + 7, "start"
        parts.append(
            f'<path d="{path}"/><text x="{x}" y="{y}" text-anchor="{side}">'
            f"{rate}{flow.factors}</text>"
        )
        words.append(f"{flow.name} from {flow.source or 'outside'} to {flow.target or 'outside'}")
    above = 52 if scenario.mu else 26
    box = f"0 {-above} 350 {above + (84 if scenario.omega else above)}"
    label = "Flow diagram: " + (", ".join(words) or "nothing flows")
    return (
        f'<svg class="flows" viewBox="{box}" role="img" aria-label="{label}">{"".join(parts)}</svg>'
    )

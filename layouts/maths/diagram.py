"""The flow diagram: the compartments in a row, and an arrow for each flow that is switched on."""

from layouts.maths.symbols import written
from layouts.words.formats import number
from sir_core import Scenario
from sir_core.analysis.notations import Term, terms, value

_EDGE, _STUB, _LANE = 23, 25, 22
"""From a box's middle to its arrows, the length of a birth or death, and between two loops."""


def _label(term: Term) -> str:
    parts = (term.coefficient, *(name for name in term.factors if name != "c"))
    return "".join(written(part, latex=False) for part in parts)


def _arrow(path: str, text: str, x: float, y: float, anchor: str = "middle") -> str:
    return f'<path d="{path}"/><text x="{x:g}" y="{y:g}" text-anchor="{anchor}">{text}</text>'


def diagram(scenario: Scenario) -> str:
    """Boxes and arrows, with the rates per day in shares.

    A flow to the next box goes straight. Any other loops round: forward above, and back below.
    """
    model, every = scenario.model, terms(scenario.model)
    stubs = [term for term in every if not (term.flow.source and term.flow.target)]
    margin, gap = 56 if stubs else 30, 145 if len(model.compartments) < 4 else 104
    places = {name: margin + gap * index for index, name in enumerate(model.compartments)}
    parts = [
        f'<g class="{name}"><rect x="{x - 20}" y="-20" width="40" height="40" rx="8"/>'
        f'<text x="{x}" y="7">{name}</text></g>'
        for name, x in places.items()
    ]
    links = [
        (places[term.flow.source], places[term.flow.target], term)
        for term in every
        if term.flow.source and term.flow.target
    ]
    straight: set[int] = set()
    crowded: set[tuple[int, int]] = set()  # The boxes with a loop on their left, and on which side.
    lanes = dict.fromkeys((-1, 1), 0)
    reach = dict.fromkeys((-1, 1), _EDGE + (_STUB if stubs else 0))
    for start, end, term in sorted(links, key=lambda link: abs(link[1] - link[0])):
        middle = (start + end) / 2
        if end - start == gap and start not in straight:
            straight.add(start)
            path = f"M{start + _EDGE} 0H{end - _EDGE}m-6-4 6 4-6 4"
            amount = number(value(term, scenario))
            if isinstance(term.coefficient, str):
                amount = f"{written(term.coefficient, latex=False)} = {amount}"
            parts.append(_arrow(path, _label(term), middle, -8))
            parts.append(f'<text x="{middle:g}" y="17" class="amount">{amount}</text>')
            continue
        side = -1 if end > start else 1
        inset = -side * max(16 - 5 * lanes[side], 6)
        y, tip = side * (reach[side] + 14), side * _EDGE
        head = f"m-4 {6 * side}l4 {-6 * side} 4 {6 * side}"
        path = f"M{start + inset} {tip}V{y}H{end - inset}V{tip}{head}"
        parts.append(_arrow(path, _label(term), middle, y + (15 if side > 0 else -5)))
        crowded.add((max(start, end), side))
        lanes[side], reach[side] = lanes[side] + 1, reach[side] + _LANE
    for term in stubs:
        side = 1 if term.flow.source else -1
        x = places[term.flow.source or term.flow.target or ""]
        top = _EDGE if side > 0 else -_EDGE - _STUB
        shift, anchor = (7, "start") if (x, side) in crowded else (-7, "end")
        path = f"M{x} {top}v{_STUB}m-4-6 4 6 4-6"
        parts.append(_arrow(path, _label(term), x + shift, top + 15, anchor))
    above, below = (reach[side] + (12 if lanes[side] else 4) for side in (-1, 1))
    box = f"0 {-above} {max(places.values()) + margin} {above + below}"
    words = ", ".join(
        f"{one.name} from {one.source or 'outside'} to {one.target or 'outside'}"
        for one in model.flows
    )
    label = f"Flow diagram: {words or 'nothing flows'}"
    return (
        f'<svg class="flows" viewBox="{box}" role="img" aria-label="{label}">{"".join(parts)}</svg>'
    )

"""Each equilibrium with its Jacobian, its eigenvalues and its kind."""

from layouts.maths.markup import formula, line, note
from layouts.view_model import ViewModel
from layouts.words.formats import number, percent
from sir_core import Equilibrium


def section(shown: ViewModel) -> str:
    """The equilibria of this scenario. Without births, the chosen point of the line."""
    closed = shown.on_a_line
    parts = [_point(point, closed) for point in shown.equilibria]
    if closed:
        parts.append(
            note(
                "Every point with I = 0 is an equilibrium. A push along the line stays, "
                "which gives the eigenvalue 0; the one that matters has the sign of βS − γ."
            )
        )
    if shown.scenario.seasonality:
        parts.append(note("The Jacobian is for the mean β, and the stability for a whole year."))
    if shown.scenario.intervenes:
        parts.append(note("These hold once the interventions are over."))
    return "".join(parts)


def kind(point: Equilibrium, closed: bool) -> str:
    """What paths do near the point."""
    if closed or point.stability == "neutral":
        return point.stability
    if point.period:
        return f"{point.stability} spiral"
    return "stable node" if point.stable else "saddle, unstable"


def _point(point: Equilibrium, closed: bool) -> str:
    name = "Endemic" if point.kind == "endemic" else "Disease-free"
    where = f"S = {percent(point.susceptible)}, I = {percent(point.infected)}"
    size = len(point.jacobian)
    cells = {
        f"j{row}{column}": float(point.jacobian[row, column])
        for row in range(size)
        for column in range(size)
    }
    rows = [" & ".join(f"@j{row}{column}" for column in range(size)) for row in range(size)]
    matrix = formula(r"J = \begin{matrix}" + r" \\ ".join(rows) + r"\end{matrix}", **cells)
    values = [
        f"{number(value.real)} ± {number(value.imag)}i"
        if point.period and value.imag
        else number(value.real)
        for value in point.eigenvalues
        if value.imag >= 0 or not point.period
    ]
    # One formula each, so that the line can break between them.
    first, *others = [f"{value}," for value in values[:-1]] + values[-1:]
    eigenvalues = [formula(r"\lambda = @value", value=first)]
    eigenvalues += [formula("@value", value=value) for value in others]
    title = (
        f"<h3>{name} at {where.replace('>', '&gt;')}: <strong>{kind(point, closed)}</strong></h3>"
    )
    return f'<div class="fact">{title}{line(matrix, style="matrix")}{line(*eigenvalues)}</div>'

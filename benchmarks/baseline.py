"""The yardstick: the same three plots as a stock Dash page would make them."""

import numpy as np
import plotly.graph_objects as go
from dash import Dash, Input, Output, dcc, html
from scipy.integrate import solve_ivp
from scipy.special import lambertw

from benchmarks.hand import PLOTS

GAMMA = 0.1

app = Dash(__name__)
slider = dcc.Slider(0, 1, 0.005, value=0.3, marks=None, id="beta", updatemode="drag")
graphs = [dcc.Graph(id=name, style={"width": 420}) for name in PLOTS]
app.layout = html.Div(
    [html.Div(slider, style={"width": 360}), html.Div(graphs, style={"display": "flex"})]
)
server = app.server


@app.callback([Output(name, "figure") for name in PLOTS], Input("beta", "value"))
def draw(beta: float) -> list[go.Figure]:
    """Solve, and build three figures."""

    def slopes(_: float, state: list[float]) -> list[float]:
        s, i, _r = state
        return [-beta * s * i, beta * s * i - GAMMA * i, GAMMA * i]

    t = np.linspace(0, 120, 200)
    s, i, r = solve_ivp(slopes, (0, 120), [0.99, 0.01, 0], t_eval=t).y
    basic = np.linspace(0.05, 10, 100)
    size = 1 + lambertw(-0.99 * basic * np.exp(-basic)).real / basic
    lines = (
        [(t, s), (t, i), (t, r)],
        [(s, i), ([0, 1], [0, 0])],
        [(basic, size), ([beta / GAMMA] * 2, [0, 1])],
    )
    return [
        go.Figure([go.Scatter(x=x, y=y, mode="lines") for x, y in curves], {"title": name})
        for name, curves in zip(PLOTS, lines, strict=True)
    ]

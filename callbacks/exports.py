"""Sharing a screen, and taking its numbers away."""

from typing import Any

import dash
import flask

import sir_core
from callbacks import link, mail, pins
from callbacks.responses import query
from layouts import dialogs, exports
from layouts.elements import el
from sir_core import InputError, SolverError
from sir_core.arrays import Array

routes = flask.Blueprint("exports", __name__, url_prefix="/_lab")


def _table(opened: link.Link) -> dict[str, Array]:
    whole = opened.scenario.population if opened.options["units"] == "people" else 1
    return exports.in_units(
        sir_core.tabulate(pins.spanning(opened), opened.options["every"]), whole
    )


@routes.get("/<any('values.csv', 'summary.csv', 'parameters.csv'):name>")
def download(name: str) -> flask.Response:
    """One of the three files for the link in the query."""
    opened = link.read(query()).strictly()
    scenario = pins.spanning(opened)
    if name == "values.csv":
        rows = exports.values_rows(_table(opened))
    elif name == "summary.csv":
        pinned = [(pin.name, pin.scenario.replace(days=scenario.days)) for pin in opened.pins]
        rows = exports.summary_rows(
            [(label, sir_core.solve(one)) for label, one in [("current", scenario), *pinned]]
        )
    else:
        rows = exports.parameter_rows(scenario)
    return flask.Response(exports.as_csv(rows), mimetype="text/csv")


def register(app: dash.Dash) -> None:
    """Add the downloads, and the callbacks of the two dialogs."""
    app.server.register_blueprint(routes)

    @mail.answer(app, "qr", ("link",), fills=("qr",))
    def code(address: str) -> tuple[Any, ...]:
        try:
            return None, dialogs.qr_code(address)
        except InputError as error:
            return None, el("p.error", str(error))

    @mail.answer(app, "export", ("link",), fills=("values",))
    def table(text: str) -> tuple[Any, ...]:
        opened = link.read(link.split(text)).strictly()
        reply = {"python": exports.as_python(opened.scenario), "error": ""}
        try:
            return reply, exports.table(_table(opened), opened.options["units"])
        except (InputError, SolverError) as error:
            return reply | {"error": str(error)}, dash.no_update

"""SIR Lab's wiring: `create_app()`, `server` for gunicorn, and `main()` for the command."""

import logging
import os
from collections.abc import Sequence
from pathlib import Path

import dash
import flask

from callbacks import api, command, explore, exports, lessons, responses
from callbacks.course import files
from callbacks.release import fingerprint
from layouts import page
from layouts.dashboard import Dashboard


def create_app(lessons_folder: Path | None = None) -> dash.Dash:
    """A new, independent dashboard. `SIR_LAB_LESSONS` can name the folder of further lessons."""
    named = os.environ.get("SIR_LAB_LESSONS")
    course = files.load(lessons_folder or (Path(named) if named else None))
    for problem in course.problems:
        logging.getLogger("sir_lab").warning("Lesson left out. %s", problem)
    release = fingerprint()
    assets = f"/assets/{release}"
    site = flask.Flask(__name__, static_folder=None)
    dashboard = Dashboard(
        __name__,
        server=site,  # type: ignore[arg-type]  # Dash's hint omits the Flask app that it takes.
        title="SIR Lab",
        update_title=None,
        assets_folder=str(page.ASSETS),
        assets_url_path=f"assets/{release}",
        include_assets_files=False,
        include_pages_meta=False,
        external_scripts=[f"{assets}/dash-bridge.js"],
        index_string=page.index("/", assets, release),
    )
    dashboard.layout = page.layout()
    for routes in (api.routes, explore.routes):
        site.register_blueprint(routes)
    lessons.register(dashboard, course)
    exports.register(dashboard)
    responses.register(site)
    return dashboard


server: flask.Flask = create_app().server


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the `sir-lab` command."""
    options = command.parse(arguments)
    command.serve(create_app(options.lessons).server if options.lessons else server, options)


if __name__ == "__main__":
    main()

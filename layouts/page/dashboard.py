"""Dash, without the scripts that this page has no use for."""

import json
import mimetypes
import re
from typing import Any

import dash
import flask

from layouts.page import document

# Every component here is an `Element`.
# The polyfill is for browsers too old to run this page, and swaps native functions for slower ones.
_UNUSED = ("/deps/polyfill@", "/dash_table/", "/dcc/", "/html/")
# A token that is new each time, which only background callbacks use, and a detail of the machine.
_VARYING = ("end_id", "python_version")


class Dashboard(dash.Dash):
    """A Dash app for a site at the path `root`, whose files and routes name its `release`."""

    def __init__(self, name: str, root: str, release: str) -> None:
        # Windows can have .js registered as plain text, which `nosniff` would then refuse to run.
        mimetypes.add_type("text/javascript", ".js")
        assets = f"{root}assets/{release}"
        site = flask.Flask(name, static_folder=None)
        super().__init__(
            name,
            server=site,  # type: ignore[arg-type]  # Dash's hint omits the Flask app that it takes.
            title="SIR Lab",
            update_title=None,
            routes_pathname_prefix="/",
            requests_pathname_prefix=f"{root}_release/{release}/",
            assets_folder=str(document.ASSETS),
            assets_url_path=f"assets/{release}",
            include_assets_files=False,
            include_pages_meta=False,
            external_scripts=[f"{assets}/dash-bridge.js"],
            index_string=document.index(root, assets, release),
        )
        self.renderer = "window.labLoader?.start(() => new DashRenderer());"

    def interpolate_index(self, *arguments: Any, **parts: Any) -> Any:
        """Fill in the index page, alike on every replica, so that its ETag can match."""
        scripts = parts["scripts"].splitlines()
        parts["scripts"] = "\n".join(
            tag for tag in scripts if not any(part in tag for part in _UNUSED)
        )
        # Dash stamps its scripts with the time at which it was installed.
        parts["scripts"] = re.sub(r"(\.v\w+m)\d+\.", r"\g<1>0.", parts["scripts"])
        parts["config"] = re.sub(r"(?s)\{.*\}", _steady, parts["config"])
        index = super().interpolate_index(*arguments, **parts)  # type: ignore[no-untyped-call]
        # The loader counts its tries. A script with no count is asked for by a page without one.
        return re.sub(r'(<script [^>]*src="[^"?]*/assets/[^"?]+)"', r'\1?try=0"', index)


def _steady(config: re.Match[str]) -> str:
    kept = {name: value for name, value in json.loads(config[0]).items() if name not in _VARYING}
    return json.dumps(kept, separators=(",", ":"), sort_keys=True).replace("<", "\\u003c")

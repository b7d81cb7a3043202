"""Dash, without the scripts that this page has no use for."""

import mimetypes
from typing import Any

import dash
import flask

from layouts import page

# Every component here is an `Element`.
# The polyfill is for browsers too old to run this page, and swaps native functions for slower ones.
_UNUSED = ("/deps/polyfill@", "/dash_table/", "/dcc/", "/html/")


class Dashboard(dash.Dash):
    """A Dash app for a site at the path `root`, whose files have `release` in their address."""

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
            requests_pathname_prefix=root,
            assets_folder=str(page.ASSETS),
            assets_url_path=f"assets/{release}",
            include_assets_files=False,
            include_pages_meta=False,
            external_scripts=[f"{assets}/dash-bridge.js"],
            index_string=page.index(root, assets, release),
        )

    def interpolate_index(self, *arguments: Any, **parts: Any) -> Any:
        """Fill in the index page."""
        scripts = parts["scripts"].splitlines()
        parts["scripts"] = "\n".join(
            tag for tag in scripts if not any(part in tag for part in _UNUSED)
        )
        return super().interpolate_index(*arguments, **parts)  # type: ignore[no-untyped-call]

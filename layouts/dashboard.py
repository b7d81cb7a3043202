"""Dash, without the scripts that this page has no use for."""

from typing import Any

import dash

# Every component here is an `Element`.
# The polyfill is for browsers too old to run this page, and swaps native functions for slower ones.
_UNUSED = ("/deps/polyfill@", "/dash_table/", "/dcc/", "/html/")


class Dashboard(dash.Dash):
    """A Dash app that sends less."""

    def interpolate_index(self, *arguments: Any, **parts: Any) -> Any:
        """Fill in the index page."""
        scripts = parts["scripts"].splitlines()
        parts["scripts"] = "\n".join(
            tag for tag in scripts if not any(part in tag for part in _UNUSED)
        )
        return super().interpolate_index(*arguments, **parts)  # type: ignore[no-untyped-call]

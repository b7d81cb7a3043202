"""The `sir-lab` command: serve the dashboard on this computer, and open it."""

import argparse
import contextlib
import logging
import webbrowser
from collections.abc import Sequence
from pathlib import Path

import flask
from waitress.server import create_server


def parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    """Read the command line."""
    parser = argparse.ArgumentParser(prog="sir-lab", description="Serve the SIR Lab dashboard.")
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on (%(default)s)")
    parser.add_argument("--port", default=8050, type=_port, help="port to listen on (%(default)s)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--lessons", type=_folder, metavar="DIR", help="a folder of further lessons"
    )
    return parser.parse_args(arguments)


def _folder(text: str) -> Path:
    if not Path(text).is_dir():
        raise argparse.ArgumentTypeError(f"must be a folder, got {text!r}")
    return Path(text)


def _port(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"must be a whole number from 1 to 65535, got {text!r}")
    return int(text)


def serve(site: flask.Flask, options: argparse.Namespace) -> None:
    """Serve until interrupted. Waitress runs on every system, Windows included."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        server = create_server(site, host=options.host, port=options.port)
    except (OSError, ValueError) as error:
        where = f"{options.host}:{options.port}"
        raise SystemExit(
            f"Cannot listen on {where}: {error}. Try another --port or --host."
        ) from None
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(options.host, options.host)
    address = f"http://{f'[{host}]' if ':' in host else host}:{options.port}/"
    print(f"SIR Lab is at {address} (Ctrl+C stops it)", flush=True)
    if not options.no_browser:
        webbrowser.open(address)
    with contextlib.suppress(KeyboardInterrupt):
        server.run()

"""The built scripts and styles are current, and suit the oldest supported browsers."""

import hashlib

import pytest

from tests.support.outside import ROOT

ASSETS = ROOT / "assets"
RECIPE = ("package.json", "scripts/bundle.js", "scripts/floor.js", "scripts/styles.js")


@pytest.mark.parametrize("built", sorted(ASSETS.glob("*.min.*")), ids=lambda path: path.name)
def test_a_served_file_is_made_from_the_current_sources(built):
    sources = [
        path
        for kind in ("js", "css")
        for path in sorted((ASSETS / kind).rglob(f"*.{kind}"), key=lambda path: path.as_posix())
    ]
    sources += [ROOT / name for name in RECIPE]
    digest = hashlib.sha256("".join(path.read_text("utf-8") for path in sources).encode())
    assert digest.hexdigest() in built.read_text("utf-8").splitlines()[0], "run: npm run bundle"

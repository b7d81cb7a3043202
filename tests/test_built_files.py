"""The built scripts and styles are current, and suit the oldest supported browsers."""

import hashlib
import re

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


@pytest.mark.parametrize(
    "pattern",
    [
        r"light-dark\(",
        r"color-mix\(",
        r":has\(",
        "&",
        r"[;{](translate|scale|rotate):",
        r"@media[^{]*[<>]",
    ],
)
def test_the_built_styles_hold_nothing_too_new(pattern):
    assert not re.findall(pattern, (ASSETS / "lab.min.css").read_text("utf-8"))


def test_a_height_in_a_phones_own_units_follows_one_in_plain_units():
    styles = (ASSETS / "lab.min.css").read_text("utf-8")
    declarations = re.findall(r"[\w-]+:[^;{}]*\d[ds]vh[^;{}]*", styles)
    assert declarations
    for declaration in declarations:
        assert f"{re.sub('[ds]vh', 'vh', declaration)};{declaration}" in styles

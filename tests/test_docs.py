"""The docs say what the code does."""

import re

import pytest

from scripts import reference
from tests.support.outside import ROOT


def test_the_reference_tables_are_current():
    text = reference.PAGE.read_text(encoding="utf-8")
    assert "`beta`" in text
    assert reference.refreshed(text) == text, "run: python -m scripts.reference"


def test_the_readme_example_runs(capsys):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)
    exec(code, {})
    assert float(capsys.readouterr().out.split()[1]) == pytest.approx(0.88, abs=0.005)

"""Outside truth, read in place from the folder `shared` beside the project."""

import json
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(
            f"../shared/{name} is absent: it belongs to its publishers, not to this project"
        )
    return path


def published(case_id):
    cases = json.loads(shared("reference/published.json").read_text(encoding="utf-8"))["cases"]
    case = next(case for case in cases if case["id"] == case_id)
    return case["inputs"], case["expected"], case["abs_tolerance"]

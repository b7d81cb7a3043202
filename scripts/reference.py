"""Write the tables of docs/reference.md from the tables in the code."""

import re
from pathlib import Path

from layouts.options.table import OPTIONS
from sir_core import PARAMETERS
from sir_core.model.interventions import MAX_INTERVENTIONS, REPEATABLES

PAGE = Path(__file__).resolve().parent.parent / "docs" / "reference.md"


def refreshed(text: str) -> str:
    """The page with each marked table brought up to date."""
    parameters = ["| Name | Symbol | Default | Limits | Meaning |", "|---|---|---|---|---|"]
    for name, row in PARAMETERS.items():
        default = "automatic" if row.default is None else f"{row.default:,.12g}"
        parameters.append(f"| `{name}` | {row.symbol} | {default} | {row.limits} | {row.meaning} |")
    for name, kind in REPEATABLES.items():
        limits = f"`{kind.form}`, repeatable up to {MAX_INTERVENTIONS} times"
        parameters.append(f"| `{name}` | | none | {limits} | {kind.meaning} |")
    options = ["| Name | Meaning | Values (in a list, the first is the default) |", "|---|---|---|"]
    options += [f"| `{name}` | {row.label} | {row.limits} |" for name, row in OPTIONS.items()]
    for mark, lines in (("parameters", parameters), ("options", options)):
        table = "\n".join((f"<!-- {mark} -->", *lines, f"<!-- /{mark} -->"))
        text = re.sub(f"<!-- {mark} -->.*<!-- /{mark} -->", table, text, flags=re.DOTALL)
    return text


if __name__ == "__main__":
    PAGE.write_text(refreshed(PAGE.read_text(encoding="utf-8")), encoding="utf-8")

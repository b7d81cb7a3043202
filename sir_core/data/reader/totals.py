"""Notice when summing rows would count the same people twice."""

import re

import pandas as pd

from sir_core.data.reader import dates
from sir_core.errors import InputError, quote

TOTAL = re.compile(
    r"(grand |sub)?(totals?|totale|totaal|sum|summe|gesamt|insgesamt|overall|"
    r"ensemble|world|todos|todas|tous)"
    r"( .*|:)?|all( (ages|regions|areas|groups|persons|sexes))?|both( sexes)?|persons"
)
_LEVEL = re.compile(
    r"(area|geo\w*|region|location|admin\w*).?(type|level)|^(level|granularit\w+|nivel)$"
)


def _refuse(cause: str, column: str) -> InputError:
    return InputError(
        "where",
        f"where must choose rows by {quote(column)}, since {cause}, and a sum would count "
        "people twice.",
    )


def check(entries: pd.DataFrame, labels: dict[str, list[str]]) -> None:
    """`entries` has a `day`, a `count` and a `row`: an index into each list of `labels`."""
    rows = entries["row"].unique().tolist()
    varying = {
        name: cells for name, cells in labels.items() if len({cells[row] for row in rows}) > 1
    }
    for name, cells in varying.items():
        values = sorted({cells[row] for row in rows})
        if _LEVEL.search(dates.plain(name)):
            raise _refuse(
                f"areas are listed at the levels {quote(values[0])} and {quote(values[1])}", name
            )
        for value in values[:5000]:
            if TOTAL.fullmatch(dates.plain(value)):
                raise _refuse(f"{quote(value)} is listed beside its parts", name)
    if not varying:
        return
    keys = pd.Series(list(zip(*varying.values(), strict=True))).factorize()[0]
    groups = keys[entries["row"].to_numpy()]
    sizes = entries["count"].groupby(groups).sum()
    largest = groups == sizes.idxmax()
    whole, parts = (entries[chosen].groupby("day")["count"].sum() for chosen in (largest, ~largest))
    ratios = (parts / whole[whole > 0]).dropna()
    if len(sizes) < 3 or len(ratios) < 3 or whole.nunique() < 3 or whole.max() < 20:
        return
    # The parts may be listed once, or again at a finer level.
    if any(((ratios - levels).abs() < 0.01).mean() > 0.7 for levels in (1, 2, 3)):
        row = int(entries["row"].to_numpy()[largest][0])
        name = next((name for name in reversed(varying) if varying[name][row]), next(iter(varying)))
        raise _refuse(f"{quote(varying[name][row])} equals the sum of the other rows", name)

"""Read a user's file of counts, and say how it was read. Nothing of it is kept."""

import contextlib
import datetime as dt
import math
from typing import TYPE_CHECKING, Any

import flask
import numpy as np

from callbacks import link
from callbacks.responses import as_json, describe, query
from layouts.options import SERIES
from sir_core import InputError
from sir_core.arrays import round_up
from sir_core.data.reader.hints import MAX_BYTES, Hints
from sir_core.errors import quote
from sir_core.fitting.counts import Counts

if TYPE_CHECKING:
    import pandas as pd

_MOST_CHOICES = 4000
_MOST_REGION_COLUMNS = 8

routes = flask.Blueprint("uploads", __name__, url_prefix="/_lab")


@routes.post("/counts")
def counts() -> flask.Response:
    """The body is the file, and the query the user's choices. The menus come even with an error."""
    # As in `read_counts`, pandas is loaded only for those who bring a file.
    from sir_core.data.reader import choices, guesses, series, tables, timeline  # noqa: PLC0415

    flask.request.max_content_length = MAX_BYTES
    asked = query()
    given = {
        name: link.only(asked, name) for name in asked if name not in ("time", "column", "equals")
    }
    hints = Hints(*(given.get(name) or None for name in ("dates", "decimal", "weeks")))
    table = tables.find(flask.request.get_data(cache=False), given.get("sheet") or None, None)
    value = given.get("value") or guesses.likely_value(table)
    regions = {
        table.names[column]: sorted(set(table.cells(column)))[:_MOST_CHOICES]
        for column in choices.label_columns(table)[:_MOST_REGION_COLUMNS]
    }
    times = [[table.names[column] for column in columns] for columns in timeline.candidates(table)]
    times += [
        [name]
        for name, kind in zip(table.names, table.kinds, strict=True)
        if kind == "number" and [name] not in times
    ]
    answer: dict[str, Any] = {
        "menus": {
            "sheet": table.sheets,
            "time": [] if table.across else times,
            "value": choices.value_columns(table),
        },
        "regions": [(name, values) for name, values in regions.items() if len(values) > 1],
        "chosen": {"sheet": table.sheet, "value": value},
    }
    try:
        reading = series.extract(table, value, asked.get("time"), _where(asked), hints)
        kind = guesses.likely_kind(reading.value, reading.frame["count"].to_numpy())
        answer["chosen"]["time"] = reading.time
        return as_json(answer | _windowed(reading.frame, kind, given))
    except InputError as error:
        return as_json(answer | describe(error), 400)


def _where(asked: link.Query) -> dict[str, list[str]]:
    """The values chosen for each column."""
    columns, values = asked.get("column", []), asked.get("equals", [])
    if len(columns) != len(values):
        raise InputError(
            "column",
            f"column must be given once for each equals, got {len(columns)} and {len(values)}.",
        )
    where: dict[str, list[str]] = {}
    for column, value in zip(columns, values, strict=True):
        where.setdefault(column, []).append(value)
    return where


def _windowed(frame: "pd.DataFrame", kind: str, given: dict[str, str]) -> dict[str, Any]:
    """The counts in the window, as the link will hold them, and notes on what is odd in them."""
    days, values = frame["day"].to_numpy(float), frame["count"].to_numpy(float)
    origin = frame["date"].iloc[0].date() if "date" in frame else None

    def named(day: float) -> str:
        return str(origin + dt.timedelta(days=day)) if origin else f"{day:g}"

    notes = list(frame.attrs["notes"])
    low, high = (_edge(name, given.get(name, ""), origin) for name in ("from", "to"))
    inside = np.flatnonzero(
        (days >= (days[0] if low is None else low)) & (days <= (days[-1] if high is None else high))
    )
    if len(inside) < 2:
        raise InputError(
            "from",
            f"from and to must take in two counts or more of {named(days[0])} to "
            f"{named(days[-1])}, got {len(inside)}.",
        )
    if len(inside) > SERIES.most:
        first = (
            0
            if low is not None
            else min(
                max(int(values[inside].argmax()) - SERIES.most // 2, 0), len(inside) - SERIES.most
            )
        )
        notes.append(
            f"The page takes {SERIES.most} of these {len(inside):,} counts at a time. Set "
            "From and To to one wave."
        )
        inside = inside[first : first + SERIES.most]
    step = float(np.median(np.diff(days[inside])))
    # Day 0 is one step before the first count, unless the file numbers its days from about there.
    shift = 0 if origin is None and 0 <= days[inside[0]] <= step else days[inside[0]] - step
    series = Counts.regular(days[inside] - shift, values[inside], "prevalence")
    notes.append(
        f"{len(inside):,} counts. Day 0 is {named(shift)}."
        if shift or origin
        else f"{len(inside):,} counts."
    )
    falls = np.diff(series.values, prepend=0) < 0 if kind == "cumulative" else series.values < 0
    for what, odd in (
        ("Gaps in the dates", series.gaps),
        ("Negative corrections", series.days[falls]),
    ):
        if len(odd):
            notes.append(f"{what}: {len(odd):,}, the first at {named(odd[0] + shift)}.")
    population = min(
        round_up(max(float(series.values.max()), 1) * (2 if kind == "cumulative" else 30)), 1e10
    )
    changes = {
        "data": SERIES.write(series.days.tolist(), series.values.tolist()),
        "kind": kind,
        "population": population,
    }
    window = {"from": named(days[inside[0]]), "to": named(days[inside[-1]])}
    return {"changes": changes, "window": window, "notes": notes}


def _edge(name: str, text: str, origin: dt.date | None) -> float | None:
    if not text.strip():
        return None
    with contextlib.suppress(ValueError):
        day = (dt.date.fromisoformat(text.strip()) - origin).days if origin else float(text)
        if math.isfinite(day):
            return day
    example = "a date such as 2020-03-01" if origin else "a number of days"
    raise InputError(name, f"{name} must be {example}, got {quote(text)}.")

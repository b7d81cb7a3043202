"""Decide which columns of a table tell the time, and read them as days."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from sir_core.data.reader import dates, numbers
from sir_core.data.reader.headings import EXCEL_EPOCH
from sir_core.data.reader.hints import Hints, listed
from sir_core.data.reader.tables import Table
from sir_core.errors import InputError, quote

_LABEL = re.compile(r"^[A-Za-z]+[ ._-]*(?=\d{1,2}$)")


class Timeline(NamedTuple):
    """The text of each row's time, and the day of each text that could be read."""

    columns: list[int]
    texts: list[str]
    days: dict[str, float]
    dated: bool
    """Whether the days are ordinals of the calendar."""
    note: str


def candidates(table: Table) -> list[list[int]]:
    """Each set of columns that could tell the time, the likeliest first."""
    varying = [
        column
        for column, kind in enumerate(table.kinds)
        if kind == "date"
        and len({row[column] for row in table.sample if column < len(row)}) > 1
        and not _numbered_unit(table, column)
    ]
    units: dict[str, int] = {}
    for column, name in enumerate(table.names):
        if table.kinds[column] == "number":
            units.setdefault(dates.unit_of(name), column)
    for column, kind in enumerate(table.kinds):
        if kind == "date" and (unit := _numbered_unit(table, column)):
            units.setdefault(unit, column)
        elif kind == "text" and "year" in units:
            # Months by name, or weeks such as W10. Without them a whole year would be summed.
            unit = dates.unit_of(table.names[column])
            if unit == "month" or (unit == "week" and re.search(r"\d", _first(table, column))):
                units.setdefault(unit, column)
    sets = [
        ("date",),
        ("year", "month", "day"),
        ("year", "week"),
        ("year", "month"),
        ("day",),
        ("week",),
        ("year",),
    ]
    named = [[units[unit] for unit in wanted] for wanted in sets if units.keys() >= set(wanted)]
    constant = [[column] for column, kind in enumerate(table.kinds) if kind == "date"]
    return [[column] for column in varying] + named or constant


def _first(table: Table, column: int) -> str:
    return next((row[column] for row in table.sample if column < len(row) and row[column]), "")


def _numbered_unit(table: Table, column: int) -> str:
    """The unit of a column of labels such as "KW 10"."""
    label = dates.numbered(_first(table, column))
    return label[0] if label else ""


def across(table: Table, hints: Hints) -> Timeline:
    """The time of each column, where time runs across the table."""
    names = [table.names[column] for column in table.across]
    if dates.numbered(names[0]):
        line = _from_labels(table.across, names)
    else:
        found, note = dates.read(names, "", hints.dates, hints.weeks)
        days: dict[str, float] = {name: date.toordinal() for name, date in found.items()}
        line = Timeline(table.across, names, days, True, note)
    for name in set(names) - line.days.keys():
        raise InputError("time", f"time must be a real date, got {quote(name)} in the header.")
    if len(set(line.days.values())) < len(names):
        raise InputError("time", "time must have each date once in the header, got one twice.")
    return line


def read(table: Table, time: str | Sequence[str] | None, hints: Hints) -> Timeline:
    """The time of each row, from the columns `time` or else the only ones that can be meant."""
    if time is not None:
        names = [time] if isinstance(time, str) else list(time)
        return _read(table, [table.column(name, "time") for name in names], hints)
    options = candidates(table) or _first_column_if_rising(table)
    options = [columns for columns in options if table.hidden.isdisjoint(columns)] or options
    chosen = _read(table, options[0], hints)
    rivals = [
        columns
        for columns in options[1:4]
        if table.kinds[columns[0]] == "date" and not _numbered_unit(table, columns[0])
    ]
    if dates.plain(table.names[options[0][0]]) in dates.TIME_WORDS["date"].split("|"):
        return chosen
    for columns in rivals:
        # The first and the last day of a week tell the same story. Onset and report do not.
        other = _read(table, columns, hints)
        pairs = {
            pair
            for pair in zip(chosen.texts, other.texts, strict=True)
            if pair[0] in chosen.days and pair[1] in other.days
        }
        offsets = [chosen.days[ours] - other.days[theirs] for ours, theirs in pairs]
        if len(set(offsets)) > 1:
            choices = listed([table.names[one[0]] for one in (options[0], *rivals)])
            raise InputError("time", f"time must be given, since the dates differ in {choices}.")
    return chosen


def _first_column_if_rising(table: Table) -> list[list[int]]:
    values = [numbers.read(text, ".") for text in table.cells(0)[:50]]
    known = [value for value in values if value is not None]
    if len(table.names) > 1 and len(known) > 1 and sorted(set(known)) in (known, known[::-1]):
        return [[0]]
    raise InputError(
        "time",
        f"time must be a column of dates, weeks or days, got none among {listed(table.names)}.",
    )


def _read(table: Table, columns: list[int], hints: Hints) -> Timeline:
    units = {
        _numbered_unit(table, column) or dates.unit_of(table.names[column]): column
        for column in columns
    }
    if len(columns) > 1:
        order = next(
            (
                order
                for order in (("year", "week"), ("year", "month", "day"), ("year", "month"))
                if set(order) == units.keys()
            ),
            None,
        )
        parts = (
            [table.cells(units[unit]) for unit in order]
            if order
            else [table.cells(column) for column in columns]
        )
        joiner = "-w" if "week" in units or (not order and len(columns) == 2) else "-"
        texts = [
            joiner.join(_LABEL.sub("", part).removesuffix(".0") for part in row) if any(row) else ""
            for row in zip(*parts, strict=True)
        ]
    else:
        texts = table.cells(columns[0]) if columns else []
    if not columns:
        raise InputError("time", "time must name a column, got none.")
    context = " ".join(dates.plain(table.names[column]) for column in columns)
    if len(columns) == 1 and table.kinds[columns[0]] == "number":
        return _from_numbers(table, columns, texts, hints)
    if len(columns) == 1 and _numbered_unit(table, columns[0]):
        return _from_labels(columns, texts)
    context += " " + " ".join(re.findall(r"mmwr|\bcdc\b|\bili", table.titles))
    found, note = dates.read(dict.fromkeys(texts), context, hints.dates, hints.weeks)
    return Timeline(
        columns, texts, {text: date.toordinal() for text, date in found.items()}, True, note
    )


def _from_numbers(table: Table, columns: list[int], texts: list[str], hints: Hints) -> Timeline:
    """Numbers can be days, weeks, years, a spreadsheet's serial dates, 20200301 or 202010."""
    name, distinct = table.names[columns[0]], dict.fromkeys(texts)
    decimal = hints.decimal or numbers.decimal_mark(distinct, (), table.delimiter)
    values = {
        text: value for text in distinct if (value := numbers.read(text, decimal)) is not None
    }
    unit, low, high = (
        dates.unit_of(name),
        min(values.values(), default=0),
        max(values.values(), default=0),
    )
    spelled = None
    if 1e7 < low <= high < 3e7:
        spelled = {
            text: f"{value // 10000:.0f}-{value // 100 % 100:.0f}-{value % 100:.0f}"
            for text, value in values.items()
        }
    elif 1e5 < low <= high < 3e5:
        spelled = {text: f"{value // 100:.0f}-{value % 100:.0f}" for text, value in values.items()}
    elif unit == "year" and 1000 < low <= high < 3000:
        spelled = {text: f"{value:.0f}-1-1" for text, value in values.items()}
    if spelled:
        found, note = dates.read(spelled.values(), f"{unit} {dates.plain(name)}", None, hints.weeks)
        days: dict[str, float] = {
            text: found[full].toordinal() for text, full in spelled.items() if full in found
        }
        return Timeline(columns, texts, days, True, note)
    if unit in ("date", "") and 20_000 < low <= high < 80_000:
        days = {text: EXCEL_EPOCH + int(value) for text, value in values.items()}
        return Timeline(
            columns, texts, days, True, "Dates were read as a spreadsheet’s serial numbers."
        )
    return _counting(columns, texts, values, unit, name)


def _from_labels(columns: list[int], texts: list[str]) -> Timeline:
    labels = {text: label for text in dict.fromkeys(texts) if (label := dates.numbered(text))}
    name, (unit, _) = next(iter(labels.items()))
    values = {text: float(number) for text, (of, number) in labels.items() if of == unit}
    return _counting(columns, texts, values, unit, name)


def _counting(
    columns: list[int], texts: list[str], values: dict[str, float], unit: str, name: str
) -> Timeline:
    """Times that are numbered, and have no place in the calendar."""
    order = list(values.values())
    if unit == "week" and any(abs(after - before) > 48 for before, after in pairwise(order)):
        raise InputError("time", "time must include the year, got week numbers that start again.")
    length = {"week": 7, "month": 365 / 12, "year": 365}.get(unit, 1)
    note = f"“{name}” was read as a count of {unit if length > 1 else 'day'}s."
    return Timeline(
        columns, texts, {text: value * length for text, value in values.items()}, False, note
    )

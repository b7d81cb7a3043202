"""First guesses for a page that shows them and lets them be changed. `read_counts` makes none."""

import re

import numpy as np

from sir_core.arrays import Array
from sir_core.data.reader import dates, numbers
from sir_core.data.reader.choices import value_columns, visible_first
from sir_core.data.reader.tables import Table

_CASES = re.compile(r"case|caso|\bcas\b|fall|positiv|confirm|pcr|erkrank|infect|ilitotal|count|ill")
_NEW = re.compile(r"new|nuov|nuev|nouv|neu|daily")
_DEATHS = re.compile(r"death|dead|died|deces|deced|fallec|muert|tod|obit|remov|recover")
_ILL_NOW = re.compile(r"activ|current|attual|in.bed|\bill\b|sick|preval|hospital|totale_positivi")


def likely_value(table: Table) -> str | None:
    """The column that most looks like new cases, and has some."""

    def promise(name: str) -> tuple[bool, ...]:
        column, words = table.names.index(name), dates.plain(name)
        filled = sum(
            bool(numbers.read(row[column], ".")) for row in table.sample if column < len(row)
        )
        cases = bool(_CASES.search(words))
        return filled > len(table.sample) / 10, cases, cases and bool(_NEW.search(words))

    return max(visible_first(table, value_columns(table)), key=promise, default=None)


def likely_kind(name: str, counts: Array) -> str:
    """The kind of count that a column's name and shape suggest."""
    words, steps = dates.plain(name), np.diff(counts)
    if _ILL_NOW.search(words) and "variazione" not in words:
        return "prevalence"
    never_falls = len(steps) > 3 and (steps < 0).mean() < 0.05 and counts[-1] >= 0.98 * counts.max()
    if "cum" in words or (never_falls and not _NEW.search(words)):
        return "cumulative"
    return "removals" if _DEATHS.search(words) else "incidence"

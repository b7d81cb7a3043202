"""Dates and weeks as countries write them."""

import datetime as dt
import re
import unicodedata
from collections.abc import Collection, Iterable

from sir_core.data.reader.numbers import tidy
from sir_core.errors import InputError, quote

# English, Spanish, French, German, Italian, Portuguese and Dutch. Three letters will do.
_MONTHS = (
    "january enero janvier januar gennaio janeiro januari janner",
    "february febrero fevrier februar febbraio fevereiro februari",
    "march marzo mars marz maerz mrz marco maart mrt",
    "april abril avril aprile",
    "may mayo mai maggio maio mei",
    "june junio juin juni giugno junho",
    "july julio juillet juli luglio julho",
    "august agosto aout augustus",
    "september septiembre septembre settembre setembro",
    "october octubre octobre oktober ottobre outubro",
    "november noviembre novembre novembro",
    "december diciembre decembre dezember dicembre dezembro",
)
_MONTH = {
    name[:length]: number
    for number, names in enumerate(_MONTHS, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_CLOCK = re.compile(
    r"[t ,]+\d{1,2}:\d{2}(:\d{2}([.,]\d+)?)? ?([ap]\.?m\.?)?"
    r" ?(z|utc|gmt|[a-z]{1,3}t|[+-]\d{2}:?(\d{2})?)?\b"
)
_NUMERIC = re.compile(
    r"(?:[a-z]{2,10}[.,]* |x)?(\d{1,4}) ?([-/._年년]) ?(\d{1,2}) ?[-/._月월] ?(\d{1,4})[.日일*]*"
)
_WEEK = re.compile(r"(\d{4})[-/ ]*(?:w|kw|se|s|week|ew) ?(\d{1,2})")
_WEEK_FIRST = re.compile(r"(?:w|kw|se|week) ?(\d{1,2})[-/ ,]+(\d{4})")
_YEAR_AND = re.compile(r"(\d{4})[-/m](\d{1,2})")
_AND_YEAR = re.compile(r"(\d{1,2})[-/](\d{4})")
_NUMBERED = re.compile(r"([a-z]{2,13})[ ._-]*(\d{1,3})")
_SIGNS = {"年": "year", "月": "month", "週": "week", "周": "week", "日": "day"}
TIME_WORDS = {
    "year": "year|yr|ano|anio|annee|jahr|meldejahr|anno|jaar",
    "month": "month|mes|mois|monat|mese|maand",
    "week": "week|wk|epiweek|semana|semaine|woche|kw|kalenderwoche|meldewoche|settimana|yearweek",
    "day": "days?|t|time|dias?|jours?|tage?|giorno|dag",
    "date": "date|fecha|datum|data|daterep",
}
_COUNTING = re.compile(r"case|caso|death|per|avg|average|mean|total|count|new|rate")


def plain(text: str) -> str:
    """In lower case, without accents."""
    decomposed = unicodedata.normalize("NFD", tidy(text).lower())
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", decomposed))


def words_of(name: str) -> list[str]:
    """The words of a column's name, which may be in camel case."""
    return re.findall(r"[a-z]+", plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)))


def numbered(text: str) -> tuple[str, int] | None:
    """The unit and number of a label such as "KW 10" or "Day 3"."""
    found = _NUMBERED.fullmatch(plain(text)) if len(text) < 20 else None
    if found and (unit := unit_of(found[1])) in ("day", "week"):
        return unit, int(found[2])
    return None


def unit_of(name: str) -> str:
    """The unit of time that a column's name speaks of, if any."""
    if name in _SIGNS:
        return _SIGNS[name]
    words = words_of(name)
    # "Case date" is a time, and "cases by specimen date" is a count.
    if _COUNTING.search(" ".join(words)) and ("date" not in words or {"by", "to"} & set(words)):
        return ""
    units = [
        unit
        for unit, pattern in TIME_WORDS.items()
        if any(re.fullmatch(pattern, word) for word in words)
    ]
    return next((unit for unit in ("date", "week", "day", "month", "year") if unit in units), "")


def _shape(text: str) -> tuple[str, tuple[int, ...]]:
    """How a cell is written, and its numbers. The kind is empty if it is no date."""
    text = _CLOCK.sub("", plain(text)).strip("' ") if len(text) < 50 else ""
    if found := _NUMERIC.fullmatch(text):
        kind = "ymd" if len(found[1]) == 4 else "dotted" if found[2] == "." else "numeric"
        fits = kind == "ymd" or (len(found[1]) < 3 and len(found[4]) in (2, 4))
        return kind if fits else "", (int(found[1]), int(found[3]), int(found[4]))
    for kind, pattern in (
        ("week", _WEEK),
        ("week", _WEEK_FIRST),
        ("year and", _YEAR_AND),
        ("year and", _AND_YEAR),
    ):
        if found := pattern.fullmatch(text):
            return kind, tuple(sorted(map(int, found.groups()), reverse=True))
    words, numbers = re.findall(r"[^\W\d]+", text), re.findall(r"\d+", text)
    months = [_MONTH[word] for word in words if word in _MONTH]
    if not months or len(words) > 4 or not 0 < len(numbers) < 3 or max(map(len, numbers)) > 4:
        return "", ()
    if len(numbers) == 1:
        return (
            ("ymd", (int(numbers[0]), months[-1], 1)) if len(numbers[0]) == 4 else ("yearless", ())
        )
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return "ymd", (_year(int(year)), months[-1], int(day))


def is_date(text: str) -> bool:
    """Whether a cell looks like a date or a week."""
    return bool(_shape(text)[0])


def _year(year: int) -> int:
    return year if year > 99 else year + (2000 if year < 69 else 1900)


def _order(shapes: dict[str, tuple[str, tuple[int, ...]]]) -> str:
    """Which number is the day. One date that can be read in only one way settles it for all."""
    numeric = {
        text: parts for text, (kind, parts) in shapes.items() if kind in ("numeric", "dotted")
    }
    firsts, _, lasts = ({parts[place] for parts in numeric.values()} for place in range(3))
    day_first, month_first = (
        [text for text, parts in numeric.items() if parts[place] > 12] for place in (0, 1)
    )
    if day_first and month_first:
        found = f"{quote(day_first[0])} and {quote(month_first[0])}"
        raise InputError("dates", f"dates must have one order throughout, got {found}.")
    # In 20/03/01, 20/03/02, … it is the last number that counts the days.
    if not (max(lasts) < 32 and len(lasts) > 2 >= len(firsts)):
        if month_first:
            return "month-first"
        dotted = all(kind != "numeric" for kind, _ in shapes.values())
        if day_first or dotted or all(parts[0] == parts[1] for parts in numeric.values()):
            return "day-first"
    rule = "must be given as day-first, month-first or year-first"
    raise InputError(
        "dates",
        f"dates {rule}, since {quote(next(iter(numeric)))} and the rest could be read in "
        "more than one way.",
    )


def week_start(year: int, week: int, system: str) -> dt.date | None:
    """ISO weeks start on Monday, and MMWR weeks on Sunday. In both, week 1 holds 4 January."""

    def first(of: int) -> dt.date:
        fourth = dt.date(of, 1, 4)
        return fourth - dt.timedelta((fourth.weekday() + (system == "mmwr")) % 7)

    if not (1000 < year < 3000 and 0 < week < 54):
        return None
    start = first(year) + dt.timedelta(weeks=week - 1)
    return start if start < first(year + 1) else None


def _week_system(weeks: Collection[tuple[int, ...]], context: str) -> str:
    """The years that have a week 53 differ between the systems, which often settles it."""
    fitting = [
        system
        for system in ("iso", "mmwr")
        if all(week_start(year, week, system) for year, week in weeks)
    ]
    if len(fitting) == 1:
        return fitting[0]
    return "mmwr" if re.search(r"mmwr|\bcdc\b|\bili|epi.?week|semana epi", context) else "iso"


def read(
    texts: Iterable[str], context: str, order: str | None, weeks: str | None
) -> tuple[dict[str, dt.date], str]:
    """The date of each text that has one, and a note on the convention that was followed.

    `context` is the column's name and the file's titles, in lower case.
    """
    shapes = {text: shape for text in texts if (shape := _shape(text))[0]}
    kinds, note = {kind for kind, _ in shapes.values()}, ""
    if kinds == {"yearless"}:
        raise InputError("time", f"time must include the year, got {quote(next(iter(shapes)))}.")
    if kinds & {"numeric", "dotted"}:
        order = order or _order(shapes)
        note = f"Dates were read {order}."
    paired = [parts for kind, parts in shapes.values() if kind in ("week", "year and")]
    weekly = (
        "week" in kinds
        or bool(re.search(r"week|semana|semaine|settimana|woche|\bkw\b", context))
        or any(second > 12 for _, second in paired)
    )
    if paired and weekly:
        weeks = weeks or _week_system(paired, context)
        note = f"Weeks were read as {weeks.upper()} weeks, dated by their first day."
    found = {}
    for text, (kind, parts) in shapes.items():
        weekly_parts = len(parts) == 2 and weekly
        date = (
            week_start(parts[0], parts[1], weeks or "")
            if weekly_parts
            else _date(kind, parts, order)
        )
        if date:
            found[text] = date
    return found, note


def _date(kind: str, parts: tuple[int, ...], order: str | None) -> dt.date | None:
    if not parts:
        return None
    year, month, day = (*parts, 1)[:3]
    if kind in ("numeric", "dotted") and order != "year-first":
        year, month, day = (day, month, year) if order == "day-first" else (day, year, month)
    try:
        return dt.date(_year(year), month, day) if 1000 < _year(year) < 3000 else None
    except ValueError:
        return None

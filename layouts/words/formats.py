"""Numbers as a student should read them: few digits, all of them right."""

import math
from functools import lru_cache

from sir_core.model.parameters import DAYS_PER_YEAR
from sir_core.solving.span import YEARS_FROM

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_THIN = "\N{NARROW NO-BREAK SPACE}"
_SPACE = "\N{NO-BREAK SPACE}"


def power_of_ten(exponent: int) -> str:
    """10⁻⁶ for -6."""
    return "10" + str(exponent).translate(_SUPERSCRIPTS)


def number(value: float, digits: int = 3) -> str:
    """Rounded to `digits` significant digits, or to a whole number, without trailing zeros."""
    size = abs(value)
    if 1e-4 <= value < 99.5 and digits > 1:  # Most numbers, and a drag writes dozens a frame.
        return f"{value:.{digits}g}"
    if size == math.inf:
        text = "∞"
    elif size == 0:
        text = "0"
    elif not 1e-4 <= size < 1e11:
        mantissa, exponent = f"{size:.{digits - 1}e}".split("e")
        lead = f"{float(mantissa):.{digits}g}"
        text = ("" if lead == "1" else f"{lead}{_THIN}×{_THIN}") + power_of_ten(int(exponent))
    elif size >= min(10**digits - 0.5, 999.5):
        text = f"{size:,.{max(digits - len(str(round(size))), 0)}f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
    else:
        text = f"{size:.{digits}g}"
    return "−" + text if value < 0 else text


def _apart_from(value: float, landmark: int, digits: int) -> str:
    """With more digits where rounding would pass a near miss off as the landmark itself."""
    text = number(value, digits)
    while text == str(landmark) and abs(value - landmark) > 1e-14 * landmark and digits < 15:
        digits += 1
        text = number(value, digits)
    return text


def reproduction(value: float) -> str:
    """A reproduction number. It reads "1" only when it is 1."""
    return _apart_from(value, 1, 3)


@lru_cache(maxsize=64)
def percent(share: float, digits: int = 3) -> str:
    """A share. It reads "100%" only when it is everyone."""
    if 0.9999999 < share < 1:
        return ">99.99999%"
    return _apart_from(100 * share, 100, digits) + "%"


def people(count: float) -> str:
    """A number of people, to three digits: "138 people", "304 thousand", "10.3 million"."""
    for size, word in ((1e9, "billion"), (1e6, "million"), (1e4, "thousand")):
        if count >= size * 0.9995:
            return f"{number(count / (1e3 if word == 'thousand' else size))}{_SPACE}{word}"
    return _counted(number(count), "person", "people")


def compact(value: float) -> str:
    """A round number for an axis: 0.01, 250k, 1M."""
    for size, letter in ((1e9, "B"), (1e6, "M"), (1e3, "k")):
        if value >= size * 0.9995:
            return number(value / size) + letter
    return number(value)


def duration(days: float, digits: int = 3) -> str:
    """A length of time, in hours, days or years."""
    if days >= 2 * DAYS_PER_YEAR:
        return _counted(number(days / DAYS_PER_YEAR, digits), "year", "years")
    if days < 1:
        return _counted(number(days * 24, digits), "hour", "hours")
    return _counted(number(days, digits), "day", "days")


def moment(day: float) -> str:
    """A point in time, with its preposition: "on day 26.6" or "after 10.7 years"."""
    return f"after {duration(day)}" if day >= YEARS_FROM else f"on day{_SPACE}{number(day)}"


def _counted(amount: str, one: str, many: str) -> str:
    return f"{amount}{_SPACE}{one if amount == '1' else many}"

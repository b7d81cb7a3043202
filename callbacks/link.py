"""Read a query string into a scenario and display options. Links and the API share this."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qsl

from layouts.options import OPTIONS, Display
from sir_core import PARAMETERS, InputError, Scenario
from sir_core.errors import quote

MAX_QUERY_LENGTH = 32_000

Query = dict[str, list[str]]


def split(text: str) -> Query:
    """The values of each name in a query string."""
    if len(text) > MAX_QUERY_LENGTH:
        rule = f"must be at most {MAX_QUERY_LENGTH:,} characters long"
        raise InputError("query", f"query {rule}, got {len(text):,}.")
    query: Query = {}
    for name, value in parse_qsl(text, keep_blank_values=True):
        query.setdefault(name, []).append(value)
    return query


def only(query: Query, name: str) -> str:
    """The value of a name that must be given exactly once."""
    values = query.get(name, [])
    if len(values) != 1:
        found = " and ".join(map(quote, values[:2])) or "nothing"
        raise InputError(name, f"{name} must be given once, got {found}.")
    return values[0]


@dataclass(frozen=True)
class Link:
    """What a link asks for, less the values that break a rule, which are in `errors`."""

    scenario: Scenario
    options: dict[str, Any]
    errors: list[InputError]

    @property
    def display(self) -> Display:
        """The options that a frame depends on."""
        return Display(**{name: self.options[name] for name in OPTIONS if OPTIONS[name].in_frame})

    @property
    def state(self) -> dict[str, Any]:
        """The state of the page that opens this link."""
        return self.scenario.to_dict() | self.options

    def strictly(self) -> "Link":
        """Raise the first error, if there is one."""
        if self.errors:
            raise self.errors[0]
        return self


def read(query: Query) -> Link:
    """Keep every good value, and collect an error for each bad one. Unknown names are ignored."""
    errors: list[InputError] = []
    scenario = _scenario(_values(query, _SCENARIO_READERS, errors), errors)
    defaults = {name: option.default for name, option in OPTIONS.items()}
    return Link(scenario, defaults | _values(query, _OPTION_READERS, errors), errors)


def read_scenario(query: Query) -> Scenario:
    """The scenario alone, or `InputError` for its first bad value."""
    return Scenario(**_scenario_values(query))


def changed(scenario: Scenario, query: Query) -> Scenario:
    """The scenario with the values that the query names, or `InputError` for the first bad one."""
    return scenario.replace(**_scenario_values(query))


def _scenario_values(query: Query) -> dict[str, Any]:
    errors: list[InputError] = []
    values = _values(query, _SCENARIO_READERS, errors)
    if errors:
        raise errors[0]
    return values


Readers = Mapping[str, Callable[[str], Any]]
_SCENARIO_READERS: Readers = {name: row.parse for name, row in PARAMETERS.items()}
_OPTION_READERS: Readers = {name: option.parse for name, option in OPTIONS.items()}


def _values(query: Query, readers: Readers, errors: list[InputError]) -> dict[str, Any]:
    values = {}
    for name, parse in readers.items():
        if name in query:
            try:
                values[name] = parse(only(query, name))
            except InputError as error:
                errors.append(error)
    return values


def _scenario(values: dict[str, Any], errors: list[InputError]) -> Scenario:
    """Values that are good alone can clash. Drop the one that is blamed, until they fit."""
    while True:
        try:
            return Scenario(**values)
        except InputError as error:
            errors.append(error)
            del values[error.field]

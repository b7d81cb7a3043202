"""The table of display options. With the scenario, they are the whole state of the page."""

from dataclasses import dataclass

from sir_core import InputError
from sir_core.errors import quote


@dataclass(frozen=True)
class Choice:
    """An option that is one of a few words. The first is the default."""

    name: str
    label: str
    choices: dict[str, str]
    in_frame: bool = True
    """Whether the server needs it to draw a frame."""

    @property
    def default(self) -> str:
        """The value that a link may leave out."""
        return next(iter(self.choices))

    @property
    def limits(self) -> str:
        """The values in words."""
        return ", ".join(self.choices)

    def parse(self, text: str) -> str:
        """Return `text` if it is one of the choices, or raise `InputError`."""
        if text not in self.choices:
            rule = f"must be one of {self.limits}"
            raise InputError(self.name, f"{self.name} {rule}, got {quote(text)}.")
        return text


OPTIONS = {
    option.name: option
    for option in (
        Choice("units", "Amounts in", {"shares": "Shares", "people": "People"}),
        Choice("scale", "Vertical scale", {"linear": "Linear", "log": "Log"}),
        Choice("time_unit", "Time axis in", {"auto": "Auto", "days": "Days", "years": "Years"}),
    )
}


@dataclass(frozen=True)
class Display:
    """The options that a frame depends on."""

    units: str = "shares"
    scale: str = "linear"
    time_unit: str = "auto"

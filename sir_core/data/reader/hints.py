"""What a user can say about a file that does not say it itself."""

from dataclasses import dataclass

from sir_core.errors import InputError, quote

CHOICES = {
    "dates": ("day-first", "month-first", "year-first"),
    "decimal": (".", ","),
    "weeks": ("iso", "mmwr"),
}


@dataclass(frozen=True)
class Hints:
    """None leaves it to the file."""

    dates: str | None = None
    decimal: str | None = None
    weeks: str | None = None

    def __post_init__(self) -> None:
        for name, allowed in CHOICES.items():
            if getattr(self, name) not in (None, *allowed):
                rule = f"must be one of {listed(allowed)}"
                raise InputError(name, f"{name} {rule}, got {quote(getattr(self, name))}.")


def listed(names: "tuple[str, ...] | list[str]") -> str:
    """The first few names, for a message."""
    return ", ".join(map(quote, names[:8])) + (
        f" and {len(names) - 8:,} more" if len(names) > 8 else ""
    )

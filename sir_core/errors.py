"""The ways in which a request can fail."""

_LONGEST_QUOTE = 40

TOO_HARD = (
    "These settings cannot be solved to six decimal places within the limit on work. "
    "Shorten the time span (days), or choose slower rates."
)


class InputError(ValueError):
    """A value breaks a rule. The message names the field, the rule and the value."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(field, message)
        self.field = field
        self.message = message

    def __str__(self) -> str:
        return self.message


class SolverError(RuntimeError):
    """The promised accuracy cannot be reached within the bound on work."""


class SensitiveError(SolverError):
    """Seasons make the course so sensitive that it cannot be given to six places past `day`."""

    def __init__(self, day: float) -> None:
        super().__init__(day)
        self.day = day

    def __str__(self) -> str:
        return (
            f"The seasons make this epidemic so sensitive that after day {self.day:,.0f} it "
            "cannot be "
            "solved to six decimal places. Shorten the time span (days)."
        )


class FitError(RuntimeError):
    """No epidemic was found that explains the counts."""


def quote(value: object) -> str:
    """Show a bad value in a message, cut short so that the message stays readable."""
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "…"
    return f'"{text}"' if isinstance(value, str) else text

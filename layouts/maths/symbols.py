"""A rate as a reader sees it: in LaTeX, or in plain text for a diagram."""

from layouts.words.formats import number
from sir_core import PARAMETERS
from sir_core.model.expressions import Call, Expression

_SYMBOLS = {name: row.symbol for name, row in PARAMETERS.items()} | {"sigma": "σ", "c": "c(t)"}


def written(expression: Expression, *, latex: bool) -> str:
    """With the parameters' own symbols. A coefficient of 1 is left out."""

    def write(part: Expression, *, bracketed: bool = False) -> str:
        if not isinstance(part, Call):
            return _SYMBOLS.get(part, part) if isinstance(part, str) else number(part)
        name, (first, *more) = part
        if name in "+-":
            sign = name if latex or name == "+" else "−"
            left = "" if first == 0 else write(first)
            text = left + sign + write(more[0], bracketed=name == "-")
            return f"({text})" if bracketed else text
        if name == "/" and latex:
            return rf"\frac{{{write(first)}}}{{{write(more[0])}}}"
        if name not in "*/^":
            function = rf"\{name}" if latex else name
            return f"{function}({', '.join(map(write, part[1]))})"
        left, right = (write(one, bracketed=True) for one in part[1])
        if name == "*":
            return f"{left} {right}" if latex else left + right
        return f"{left}^{{{right}}}" if latex else f"({left}{name}{right})"

    return "" if expression == 1 else write(expression, bracketed=True)

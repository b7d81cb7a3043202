"""The option that varies one parameter over a range."""

from layouts.options.kinds import Word

ROWS = (Word("vary", "Vary one", r"\w+:[^:]+:[^:]+", "a parameter and a range: beta:0.1:0.5"),)
PLOTS = ("fan", "varied-peak", "varied-size")

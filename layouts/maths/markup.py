"""HTML and MathML for the panel.

It is built from this package's own words and from numbers only.
"""

import re
from functools import lru_cache
from html import escape

from latex2mathml.converter import convert

from layouts.formats import number


@lru_cache(maxsize=1024)
def _template(latex: str) -> str:
    """Typeset once, leaving a `{name}` for each `@name`."""
    markup: str = convert(re.sub(r"@(\w+)", r"\\text{@\1}", latex))
    markup = re.sub(r"<math[^>]*>", '<math displaystyle="true">', markup)
    return re.sub(r"<mtext>@(\w+)</mtext>", r"<mn>{\1}</mn>", markup)


def formula(latex: str, **values: float | str) -> str:
    """LaTeX as MathML, with each `@name` replaced by that value."""
    texts = {
        name: escape(value) if isinstance(value, str) else number(value)
        for name, value in values.items()
    }
    return _template(latex).format(**texts)


def coloured(markup: str) -> str:
    """Give the compartments their colours."""
    return re.sub(r"<mi>([SEIR])</mi>", r'<mi class="\1">\1</mi>', markup)


def line(*parts: str, style: str = "") -> str:
    """Formulas that run on, and wrap between one and the next."""
    return f'<p class="formula {style}">{" ".join(parts)}</p>'


def note(text: str) -> str:
    """A remark in small type."""
    return f'<p class="note">{escape(text)}</p>'


def fact(title: str, *parts: str) -> str:
    """A named formula."""
    return f'<div class="fact"><h3>{escape(title)}</h3>{line(*parts)}</div>'

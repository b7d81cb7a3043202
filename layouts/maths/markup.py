"""HTML and MathML for the panel.

It is built from this package's own words and from numbers only.
"""

import re
from functools import lru_cache
from html import escape

from latex2mathml.converter import convert

from layouts.words.formats import number

_OPENING = '<math displaystyle="true">'
_SIGN = re.compile("<mo>&#x(0002B|02212);</mo>")
_OPERAND_ENDS = ("</mi>", "</mn>", "</mfrac>", "</msub>", "</msup>", "&#x00029;</mo>", "/>")
_FEWEST_TO_BREAK = 3


@lru_cache(maxsize=1024)
def _template(latex: str) -> str:
    """Typeset once, leaving a `{name}` for each `@name`."""
    markup: str = convert(re.sub(r"@(\w+)", r"\\text{@\1}", latex))
    markup = re.sub(r"<math[^>]*>", _OPENING, markup)
    return _in_terms(re.sub(r"<mtext>@(\w+)</mtext>", r"<mn>{\1}</mn>", markup))


def _in_terms(markup: str) -> str:
    """Make each term of a long sum a formula of its own: browsers break no line inside one."""
    inside = markup.removeprefix(f"{_OPENING}<mrow>").removesuffix("</mrow></math>")
    terms, depth = [""], 0
    for part in re.findall(r"<mo[ >].*?</mo>|<[^>]*>|[^<]+", inside):
        if not depth and _SIGN.fullmatch(part) and terms[-1].endswith(_OPERAND_ENDS):
            # A sign that opens a row would be spaced as that of a negative number.
            terms.append(part.replace("<mo>", '<mo form="infix">'))
            continue
        terms[-1] += part
        if part.startswith("<mo"):
            depth += ("&#x00028;" in part) - ("&#x00029;" in part)
        elif part.startswith("<") and not part.endswith("/>"):
            depth += -1 if part.startswith("</") else 1
    if len(terms) < _FEWEST_TO_BREAK:
        return markup
    formulas = "".join(f"{_OPENING}<mrow>{term}</mrow></math>" for term in terms)
    return f'<span class="sum">{formulas}</span>'


def formula(latex: str, **values: float | str) -> str:
    """LaTeX as MathML, with each `@name` replaced by that value."""
    texts = {
        name: escape(value) if isinstance(value, str) else number(value)
        for name, value in values.items()
    }
    return _template(latex).format(**texts)


def coloured(markup: str) -> str:
    """Give the compartments their colours."""
    return re.sub(r"<mi>([SEIRX])</mi>", r'<mi class="\1">\1</mi>', markup)


def line(*parts: str, style: str = "") -> str:
    """Formulas that run on, and wrap between one and the next."""
    return f'<p class="formula {style}">{" ".join(parts)}</p>'


def note(text: str) -> str:
    """A remark in small type."""
    return f'<p class="note">{escape(text)}</p>'


def fact(title: str, *parts: str) -> str:
    """A named formula."""
    return f'<div class="fact"><h3>{escape(title)}</h3>{line(*parts)}</div>'

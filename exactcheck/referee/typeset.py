"""Text with formulas, as HTML. Only our own text is read as LaTeX, never text from a certificate."""

import re

from latex2mathml.converter import convert
from markupsafe import Markup, escape


def typeset(text: str) -> Markup:
    """Plain text, with LaTeX between dollar signs."""
    return Markup("").join(Markup(convert(part)) if i % 2 else escape(part) for i, part in enumerate(text.split("$")))


def scripts(text: str) -> Markup:
    """Set x_b, G_{k+1} and u^a with true indices. The text is escaped first, so it stays text."""

    def index(match: re.Match[str]) -> str:
        tag = "sub" if match[1] == "_" else "sup"
        return f"<{tag}>{match[2] or match[3] or match[4]}</{tag}>"

    return Markup(re.sub(r"([_^])(?:\{([^{}]*)\}|\(((?:[^()]|\([^()]*\))*)\)|(−?[^\W_]+))", index, str(escape(text))))

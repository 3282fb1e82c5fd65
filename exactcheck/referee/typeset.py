"""Text with formulas, as HTML. Only our own text is read as LaTeX or Markdown, never text from a certificate."""

import re

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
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


def displayed(latex: str) -> str:
    """On a narrow screen the line may break at each wide space, and at each empty group {}."""
    formulas = []
    for formula in latex.split(r"\qquad"):
        parts = (convert(part, display="block") for part in formula.split(" {} "))
        formulas.append(f"<span>{''.join(parts)}</span>")
    return f'<div class="formula">{"".join(formulas)}</div>'


def read_formula(state: StateInline, silent: bool) -> bool:
    """A rule for Markdown's parser, which would otherwise take a formula's * and _ for emphasis."""
    if not (found := re.match(r"\$[^$]+\$", state.src[state.pos :])):
        return False
    if not silent:
        state.push("formula", "", 0).content = found[0]
    state.pos += found.end()
    return True


def from_markdown(source: str) -> Markup:
    """Each fenced block is a displayed formula. Links are dropped, since the reader may not have their files."""
    markdown = MarkdownIt("commonmark", {"html": False})
    markdown.inline.ruler.before("escape", "formula", read_formula)
    markdown.add_render_rule("formula", lambda _, tokens, i, *__: str(typeset(tokens[i].content)))
    markdown.add_render_rule("fence", lambda _, tokens, i, *__: displayed(tokens[i].content))
    for tag in ("link_open", "link_close"):
        markdown.add_render_rule(tag, lambda *_: "")
    return Markup(markdown.render(source))

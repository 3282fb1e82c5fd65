"""The report as a letter in Markdown, for a referee to edit and sign. Equal evidence gives equal bytes."""

import re
from hashlib import sha256
from pathlib import Path

import jinja2

from .formulas import DISPLAY
from .report import Report


def literal(text: object) -> str:
    """Escape what Markdown would take for emphasis or a tag, and no more, so that the source stays readable."""
    return re.sub(r"(\*|(?<![^\W_])_|<(?=[A-Za-z/!?]))", r"\\\1", str(text))


def sealed(body: str) -> str:
    """The last line lets a later run see whether someone has edited the letter."""
    digest = sha256(body.encode()).hexdigest()[:16]
    return f"{body}<!-- exactcheck replaces this file only while it is unedited: {digest} -->\n"


def not_for_a_letter(target: Path) -> str | None:
    if target.suffix.lower() in (".pdf", ".docx", ".html"):
        return "the letter is Markdown"
    text = target.read_text(encoding="utf-8", errors="replace") if target.exists() else ""
    body, _, _ = text.rpartition("<!--")
    return "it exists, and is not an unedited letter; choose another name" if text and text != sealed(body) else None


def render(report: Report) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["literal"] = literal
    answered = {key for offer in report.offers for key in offer.request.findings}
    minor = [f for f in report.ranked("nothing") if f.confirmed and f.id not in answered and f.in_letter != "omitted"]
    text = environment.get_template("letter.md.jinja").render(report=report, minor=minor, display=DISPLAY.fullmatch)
    return sealed(re.sub(r"\n{3,}", "\n\n", text).strip() + "\n\n")

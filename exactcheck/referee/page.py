"""The report as one HTML page that needs no network, no script and no other file."""

import re
from pathlib import Path

import jinja2
import msgspec
from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markupsafe import Markup, escape

from exactcheck import __version__
from exactcheck.audit.verify import Audit
from exactcheck.certificate.shards import read_shard, unpack
from exactcheck.display import pictures
from exactcheck.display.numbers import brief
from exactcheck.kernel.markets.market import Market
from exactcheck.produce.runs import run
from exactcheck.trade.arithmetic import Rational

from . import graph
from .report import Report
from .statuses import RANKS

FOLDER = Path(__file__).parent
REPLACEMENT_PROOFS = 3  # the first sections of docs/proofs.md, which are those that Coq checks

MARKS = {"proved": "■", "checked": "✓", "refuted": "✗", "gap": "△", "cited": "❝", "unchecked": "?"}
MEANINGS = {
    "proved": "for all inputs: by Coq, or by checked algebra with the steps left to the reader listed",
    "checked": "on a stated finite set, which is evidence and not a proof",
    "refuted": "false as printed, with an exact witness; the findings say how much that matters",
    "gap": "not proved here, and a witness shows that the printed proof misses a case or has a false step",
    "cited": "taken from the literature",
    "unchecked": "no evidence in this run, for the reason given",
}


def typeset(text: str) -> Markup:
    """Only our own statements come through here, never text from a certificate."""
    return Markup("").join(Markup(convert(part)) if i % 2 else escape(part) for i, part in enumerate(text.split("$")))


def scripts(text: str) -> Markup:
    """Set x_b, G_{k+1} and u^a with true indices. The text is escaped first, so it stays text."""

    def index(match: re.Match[str]) -> str:
        tag = "sub" if match[1] == "_" else "sup"
        return f"<{tag}>{match[2] or match[3] or match[4]}</{tag}>"

    return Markup(re.sub(r"([_^])(?:\{([^{}]*)\}|\(((?:[^()]|\([^()]*\))*)\)|(−?[^\W_]+))", index, str(escape(text))))


def formula(text: str) -> str:
    """A lemma's name beside it stands between backticks, and has no indices."""
    parts = (f"<code>{escape(part)}</code>" if i % 2 else scripts(part) for i, part in enumerate(text.split("`")))
    return f"<pre>{''.join(parts)}</pre>"


def keep_underscore(state: StateInline, silent: bool) -> bool:
    """In a formula such as x′_b an underscore begins an index, and never emphasis."""
    if state.src[state.pos] != "_":
        return False
    state.pending += "" if silent else "_"
    state.pos += 1
    return True


def replacement_proofs() -> Markup:
    """The wheel carries docs/proofs.md beside this file. Its links lead to files that the reader may not have."""
    carried = FOLDER / "proofs.md"
    source = carried if carried.exists() else FOLDER.parent.parent / "docs" / carried.name
    _, *sections = re.split("^(?=## )", source.read_text(encoding="utf-8"), flags=re.MULTILINE)
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    markdown.inline.ruler.before("emphasis", "subscript", keep_underscore)
    markdown.add_render_rule("text", lambda _, tokens, i, *__: str(scripts(tokens[i].content)))
    markdown.add_render_rule("code_block", lambda _, tokens, i, *__: formula(tokens[i].content))
    for tag in ("link_open", "link_close"):
        markdown.add_render_rule(tag, lambda *_: "")
    return Markup(markdown.render(re.sub("^#", "##", "".join(sections[:REPLACEMENT_PROOFS]), flags=re.MULTILINE)))


def records(audit: Audit, containing: str) -> list[dict[str, str]]:
    shards = audit.manifest.shards if audit.manifest else []
    lines = (line for shard in shards for line in unpack(read_shard(audit.folder, shard), shard))
    return [msgspec.json.decode(line) for line in lines if containing in line]


def figures(report: Report) -> dict[str, Markup]:
    """Each picture under its caption."""
    valid = [audit for audit in report.certificates.values() if audit.verdict == "valid"]
    stationary = [r for audit in valid if audit.kind == "rational-enumeration" for r in records(audit, '"D":')]
    markets = [
        (brief(a.statement.ratio, 4, 0), Rational(records(a, "multiplier")[0]["multiplier"]), a.statement.ratio)
        for a in valid
        if isinstance(a.statement, Market) and a.statement.ratio
    ]
    staircases = (
        "Above, who trades in the long run, and in the short run, which deletes the first ratio. Below, their last "
        "rows, with the short one moved along so that equal ratios line up. Both end at the same ratio and the short "
        "row reaches further, which is what Definition 5.2 calls dominance."
    )
    scatter = (
        f"𝒟 against K for the {len(stationary):,} certified sequences with rational α whose long run stays at "
        "threshold 0 until its last step. Cases that nearly coincide share a mark."
    )
    frontier = (
        "The frontier β*(α) = 1/(z·B(z,z)), with z = 1/(1+α) and B the Beta function, is the reciprocal of the limit "
        "in Lemma 5.5. It falls to 1/2. Each certified market is drawn at its own multiplier."
    )
    return {
        staircases: Markup(pictures.staircases(run("1", "1,2,1/5"))),
        scatter: Markup(pictures.D_against_K([(Rational(r["K"]), Rational(r["D"])) for r in stationary])),
        frontier: Markup(pictures.frontier_with_markets(markets)),
    }


def render(report: Report) -> str:
    templates = jinja2.FileSystemLoader(FOLDER)
    environment = jinja2.Environment(loader=templates, autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters.update(typeset=typeset, scripts=scripts)
    nodes, edges = graph.lay_out(report.statements)
    return environment.get_template("page.html").render(
        report=report,
        rows={row.number: row for row in report.statements},
        ranks=RANKS,
        breaks={finding.subject for finding in report.ranked("breaks the route") if finding.confirmed},
        proofs=replacement_proofs(),
        nodes=nodes,
        edges=edges,
        width=graph.WIDTH,
        height=max(node.y for node in nodes.values()) + graph.ROW // 2,
        tree=graph.as_tree(report.statements),
        figures=figures(report),
        marks=MARKS,
        meanings=MEANINGS,
        version=__version__,
    )

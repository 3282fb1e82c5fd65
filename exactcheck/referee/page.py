"""The report as one HTML page that needs no network and no script."""

import re
from pathlib import Path

import jinja2
import msgspec
from latex2mathml.converter import convert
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

MARKS = {"proved": "■", "checked": "✓", "refuted": "✗", "gap": "△", "cited": "❝", "unchecked": "?"}
MEANINGS = {
    "proved": "for all inputs, with any steps left to the reader listed",
    "checked": "on a stated finite set, which is evidence and not a proof",
    "refuted": "false as printed, with an exact witness",
    "gap": "the printed proof misses a case or has a false step, with a witness",
    "cited": "taken from the literature",
    "unchecked": "no evidence, for the reason given",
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


def records(audit: Audit, containing: str) -> list[dict[str, str]]:
    shards = audit.manifest.shards if audit.manifest else []
    lines = (line for shard in shards for line in unpack(read_shard(audit.folder, shard), shard))
    return [msgspec.json.decode(line) for line in lines if containing in line]


def figures(report: Report) -> list[tuple[Markup, str]]:
    valid = [audit for audit in report.certificates.values() if audit.verdict == "valid"]
    stationary = [r for audit in valid if audit.kind == "rational-enumeration" for r in records(audit, '"D":')]
    markets = [
        (brief(a.statement.ratio, 4, 0), Rational(records(a, "multiplier")[0]["multiplier"]), a.statement.ratio)
        for a in valid
        if isinstance(a.statement, Market) and a.statement.ratio
    ]
    drawn = [
        (pictures.staircases(run("1", "1,2,1/5")),
         "Who trades in the long run, and in the short run, which deletes the first ratio. The last long row is "
         "dominated by the last short row."),
        (pictures.D_against_K([(Rational(record["K"]), Rational(record["D"])) for record in stationary]),
         f"𝒟 against K over the {len(stationary):,} threshold-stationary cases of the rational enumerations; cases "
         "that nearly coincide share a mark."),
        (pictures.frontier_with_markets(markets),
         "The frontier β*(α) = 1/(z·B(z,z)) with z = 1/(1+α), above 1/2. "
         "Each certified market is drawn at its own multiplier."),
    ]  # fmt: skip
    return [(Markup(svg), caption) for svg, caption in drawn]


def render(report: Report) -> str:
    templates = jinja2.FileSystemLoader(Path(__file__).parent)
    environment = jinja2.Environment(loader=templates, autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters.update(typeset=typeset, scripts=scripts)
    nodes, edges = graph.lay_out(report.statements)
    height = max(node.y for node in nodes.values()) + graph.ROW // 2
    return environment.get_template("page.html").render(
        report=report, nodes=nodes, edges=edges, width=graph.WIDTH, figures=figures(report),
        marks=MARKS, meanings=MEANINGS, height=height, version=__version__,
    )  # fmt: skip

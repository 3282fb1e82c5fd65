"""The report as one HTML page that needs no network, no script and no other file."""

import re
from pathlib import Path

import jinja2
import msgspec
from markupsafe import Markup

from exactcheck import __version__
from exactcheck.audit.audits import Audit
from exactcheck.audit.coq import shipped_sources
from exactcheck.certificate.shards import read_shard, unpack
from exactcheck.decimals import brief
from exactcheck.display import pictures
from exactcheck.kernel.markets.market import Market
from exactcheck.produce.runs import run
from exactcheck.trade.arithmetic import Rational

from . import graph
from .formulas import DISPLAY
from .report import Report
from .statuses import RANKS
from .typeset import scripts, typeset

FOLDER = Path(__file__).parent
COQ_DEFINITION = re.compile(r"^((?:Definition|Fixpoint|Record) (\w+).*?\.)$", re.MULTILINE | re.DOTALL)

MARKS = {"proved": "■", "checked": "✓", "refuted": "✗", "gap": "△", "cited": "❝", "unchecked": "?"}
MEANINGS = {
    "proved": "for all inputs: by Coq, or by checked algebra with the steps left to the reader listed",
    "checked": "on a stated finite set, which is evidence and not a proof",
    "refuted": "false in a case for which it is meant, with an exact witness; a plain slip is judged as corrected",
    "gap": "not proved here, and a witness shows that the printed proof misses a case or has a false step",
    "cited": "taken from the literature",
    "unchecked": "no evidence in this run, for the reason given",
}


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
    statement_files = {name: text for name, text in shipped_sources().items() if name.startswith("Statements/")}
    return environment.get_template("page.html").render(
        msgspec.toml.decode((FOLDER / "page.toml").read_bytes()),
        statement_files=statement_files,
        coq_text={name: text for text, name in COQ_DEFINITION.findall("".join(statement_files.values()))},
        report=report,
        rows={row.number: row for row in report.statements},
        ranks=RANKS,
        breaks={finding.subject for finding in report.ranked("breaks the route") if finding.confirmed},
        display=DISPLAY.fullmatch,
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

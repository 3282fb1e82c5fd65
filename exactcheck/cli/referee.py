"""The report on the paper: is this proof right, and how do we know?"""

import re
import shutil
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING

from exactcheck.display.files import check_target, is_same_file, save
from exactcheck.display.words import plural
from exactcheck.errors import InputError

from . import coq
from .audits import print_problems
from .output import EXIT_CODES, emit, paragraph, say, say_command, table, table_width

if TYPE_CHECKING:
    from exactcheck.referee.evidence import Evidence, Theorem
    from exactcheck.referee.report import Report
    from exactcheck.referee.statuses import Finding, Row

COMMANDS = "alpha beta varepsilon ell lambda phi Gamma Lambda Phi ge le ldots sum prod inf sup hat , left right"
SYMBOLS = dict(zip(COMMANDS.split(), [*"αβεℓλφΓΛΦ≥≤…ΣΠ", "inf", "sup", "^", "·", "", ""], strict=True))
PROOFS = {"none": "-", "flagged premise": "relies on a repair"}
EXAMPLES = ("", "--only 4.4", "--html report.html", "--coq --markdown letter.md")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--coq", action="store_true", help=coq.HELP)
    parser.add_argument("--html", metavar="FILE", help="also write the full report as one self-contained page")
    parser.add_argument("--markdown", metavar="FILE", help="also write a letter to the authors, for you to edit")
    parser.add_argument("--only", metavar="STATEMENT", help='one statement in full: 4.4, "Prop 5.6", "(15)" or F1')
    parser.add_argument("--certificates", metavar="DIR", help="read a copy of the shipped set from this folder")
    parser.add_argument("--jobs", type=int, metavar="N", help="processes to use (default: all cores)")


def fits(rows: Sequence[Sequence[str]], indent: str = "") -> bool:
    """The report keeps to 80 columns in a file or a pipe too."""
    return len(indent) + table_width(rows) <= shutil.get_terminal_size((80, 24)).columns


def in_brief(row: "Row") -> str:
    """The strongest evidence in a few words."""
    from exactcheck.referee.evidence import BY_COQ

    if row.standing == "proved":
        proofs = [piece for piece in row.evidence if piece.shows == "proved"]
        if any(piece.command == BY_COQ for piece in proofs):
            return "Coq, with a note" if row.coq_note else "Coq"
        steps = min(len(piece.glue) for piece in proofs)
        return f"algebra, {plural(steps, 'step')} left" if steps else "algebra"
    if row.standing == "checked":
        return plural(max(piece.cases or 0 for piece in row.evidence if piece.shows == "checked"), "case")
    return "witness" if row.standing == "refuted" else ""


def print_statuses(rows: "list[Row]") -> None:
    """A narrow terminal loses the titles, so that no line has to break."""
    cells = [("statement", "", "status", "evidence", "printed proof")]
    cells += [(r.number, r.title, r.status, in_brief(r), PROOFS.get(r.printed_proof, r.printed_proof)) for r in rows]
    table(cells if fits(cells) else [(number, *rest) for number, _, *rest in cells])


def print_overview(report: "Report") -> None:
    from exactcheck.referee.statuses import RANKS

    paragraph(f"Referee's report on '{report.paper.title}' ({report.paper.reference}). {report.paper.version}")
    say("")
    for number, line in enumerate(report.summary, 1):
        paragraph(line, f"{number}. ")
    say("", "What speaks for the authors")
    for line in report.in_favour:
        paragraph(line, "  - ")
    for consequence, heading in RANKS.items():
        say("", heading)
        for finding in report.ranked(consequence):
            paragraph(f"{finding.where}: {finding.headline}{unconfirmed(finding)}", f"  {finding.id:4}")
    routine = [r for r in report.statements if r.number.startswith(("Def", "Eq")) and r.status == "checked"]
    say("")
    print_statuses([row for row in report.statements if row not in routine])
    paragraph("Also checked: " + ", ".join(row.number for row in routine) + ".", "", "  ")
    say("")
    paragraph(
        "'checked' means on a finite set, which is evidence and not a proof. 'refuted' means false in a case for "
        "which the paper means it. A statement with a mere slip is judged as corrected, and a note says how. A proof "
        "by algebra may leave steps to the reader. For more: --only 5.9, --only F2, --html FILE or --markdown FILE."
    )


def unconfirmed(finding: "Finding") -> str:
    return "" if finding.confirmed else " (NOT CONFIRMED)"


def plain(latex: str) -> str:
    """Our statements' few LaTeX commands, as a terminal can show them."""
    text = re.sub(r"\\frac\{(.*?)\}\{(.*?)\}", r"\1/(\2)", latex.replace(r"\mathcal{D}", "𝒟"))
    text = re.sub(r"\\mathrm\{(\w+)\}", r"\1", text)
    return re.sub(r"\\([A-Za-z]+|,)|\$", lambda match: SYMBOLS[match[1]] if match[1] else "", text).replace("^ H", "Ĥ")


def in_coq(theorems: "list[Theorem]", opening: str = "In Coq") -> str:
    checked = "checked in this run" if theorems[0].checked else "shipped, and not checked in this run"
    return f"{opening}: {', '.join(theorem.name for theorem in theorems)} ({checked})."


def print_evidence(piece: "Evidence", opening: str) -> None:
    indent = " " * len(opening)
    paragraph(piece.summary + (f" [{plural(piece.cases, 'case')}]" if piece.cases else ""), opening)
    if piece.table and fits(piece.table, indent):
        table(piece.table, indent)
    elif piece.table:
        (_, *headings), *rows = piece.table
        for name, *cells in rows:
            paragraph("; ".join(map(" ".join, zip(headings, cells, strict=True))), f"{indent}{name}: ")
    for step in piece.glue:
        paragraph(step, f"{indent}left to the reader: ", f"{indent}  ")
    say_command(f"{indent}$ ", piece.command)


def print_row(row: "Row", report: "Report") -> None:
    paragraph(f"{row.number} ({row.label}): {row.status}")
    paragraph(plain(row.statement), "  ")
    because = f", because {row.reason}" if row.reason else ""
    paragraph(f"Statement: {row.standing}{because}. Printed proof: {row.proof_in_words}.", "  ")
    paragraph(f"Depends on: {', '.join(row.uses) or 'nothing'}. Findings: {', '.join(row.findings) or 'none'}.", "  ")
    if row.coq:
        paragraph(f"{in_coq(row.coq)} {row.coq_note or ''}", "  ")
    for line in (line for theorem in row.coq for line in (theorem.statement or "").splitlines()):
        indent = " " * (4 + len(line) - len(line.lstrip()))
        paragraph(line.strip(), indent, f"{indent}    ")
    if row.status == "refuted" and report.own_evidence(row):
        say("  For the repaired statement:")
    for piece in report.own_evidence(row):
        print_evidence(piece, "  - ")


def print_finding(finding: "Finding") -> None:
    paragraph(f"{finding.id}, {finding.kind}{unconfirmed(finding)}. {finding.where}: {finding.headline}", "", "  ")
    paragraph(finding.printed, "  printed: ")
    for witness in finding.witnesses:
        print_evidence(witness, "  witness: ")
    if not finding.witnesses:
        say("  witness: none; this is from reading the text")
    paragraph(finding.affects, "  affects: ")
    result = in_coq(finding.coq, "Coq states the result, and not the repair") if finding.coq else ""
    paragraph(f"{finding.repair} {result}", "  repair:  ")
    for text in finding.argument:
        paragraph(text, "  proof:   " if text is finding.argument[0] else " " * 11)
    for piece in finding.repair_evidence:
        print_evidence(piece, "  tried:   ")


def print_in_full(report: "Report", only: str) -> None:
    """Asked for a finding, it leaves out the statement's other findings."""
    for number, row in enumerate(report.statements):
        say(*[""] * bool(number))
        print_row(row, report)
    asked = [finding for finding in report.findings if finding.id == only.strip().upper()]
    for finding in asked or report.findings:
        say("")
        print_finding(finding)


def print_failures(report: "Report") -> None:
    for audit in report.certificates.values():
        print_problems(audit)
        if audit.verdict != "valid" and not audit.problems:
            say(f"{audit.verdict.upper()}  {audit.name}")
    if report.coq and report.coq.verdict != "valid":
        coq.print_coq(report.coq)
    if failed := [row.number for row in report.statements if not all(piece.reproduced for piece in row.evidence)]:
        paragraph(f"Evidence did not reproduce for {', '.join(failed)}. --only shows which.", "NOT REPRODUCED  ", "  ")


def as_json(report: "Report") -> dict[str, object]:
    def finding_json(finding: "Finding") -> dict[str, object]:
        first = finding.witness and asdict(finding.witness)
        return asdict(finding) | {"witness": first, "confirmed": finding.confirmed}

    return {
        "verdict": report.verdict,
        "summary": report.summary,
        "in_favour": report.in_favour,
        "version": report.paper.version,
        "statements": list(map(asdict, report.statements)),
        "findings": list(map(finding_json, report.findings)),
        "coq": report.coq and coq.coq_json(report.coq),
    }


def check_outputs(arguments: Namespace) -> None:
    """Refuse now what would otherwise fail after all the work."""
    from exactcheck.referee import letter

    if arguments.html is not None:
        check_target(arguments.html)
    if arguments.markdown is not None:
        if arguments.only is not None:
            raise InputError("the letter is about the whole paper, so --markdown cannot go with --only")
        check_target(arguments.markdown, letter.not_for_a_letter)
    if arguments.html and arguments.markdown and is_same_file(arguments.html, arguments.markdown):
        raise InputError(f"--html {arguments.html} and --markdown {arguments.markdown} need two different files")


def execute(arguments: Namespace) -> int:
    from exactcheck.referee import letter
    from exactcheck.referee.report import referee

    check_outputs(arguments)
    report = referee(
        only=arguments.only,
        certificates=arguments.certificates,
        jobs=arguments.jobs,
        coq=arguments.coq,
        progress=coq.coq_progress,
    )
    if arguments.markdown:
        save(arguments.markdown, letter.render(report), letter.not_for_a_letter)
    if arguments.html:
        from exactcheck.referee import page

        save(arguments.html, page.render(report))
    if arguments.json:
        emit(as_json(report))
        return EXIT_CODES[report.verdict]
    if arguments.only is None:
        print_overview(report)
    else:
        print_in_full(report, arguments.only)
    print_failures(report)
    say(*(f"Wrote {path}" for path in (arguments.markdown, arguments.html) if path))
    return EXIT_CODES[report.verdict]

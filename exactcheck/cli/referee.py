"""The report on the paper: is this proof right, and how do we know?"""

import re
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from typing import TYPE_CHECKING

from .audits import print_problems
from .output import EXIT_CODES, emit, paragraph, plural, say, table

if TYPE_CHECKING:
    from exactcheck.referee.report import Finding, Report, Row

SYMBOLS = {"alpha": "α", "beta": "β", "delta": "δ", "ell": "ℓ", "lambda": "λ", "phi": "φ", "Gamma": "Γ", "Lambda": "Λ",
           "Phi": "Φ", "ge": "≥", "le": "≤", "ldots": "…", "sum": "Σ", "inf": "inf", "sup": "sup", "hat": "^",
           ",": "·"}  # fmt: skip
EXAMPLES = ("", "--html report.html", '--only "Lemma 4.4"')


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--html", metavar="FILE", help="also write the full report as one self-contained page")
    parser.add_argument("--only", metavar="STATEMENT", help="one row in full, by its label, its number or a finding's")
    parser.add_argument("--certificates", metavar="DIR", help="read a copy of the shipped set from this folder")
    parser.add_argument("--jobs", type=int, metavar="N", help="processes to use (default: all cores)")


def in_brief(row: "Row") -> str:
    """The strongest evidence in a few words."""
    proofs = [piece for piece in row.evidence if piece.shows == "proved"]
    cases = max((piece.cases or 0 for piece in row.evidence if piece.shows == "checked"), default=0)
    parts = [f"{len(proofs[0].glue)} reader's steps"] if proofs and proofs[0].glue else []
    if cases and not proofs:
        parts = [plural(cases, "case")]
    return "; ".join(parts + ([" ".join(row.findings)] if row.findings else []))


def print_overview(report: "Report") -> None:
    say("Referee's report on 'Second-Best Bilateral Trade is 1/2 Efficient' (arXiv:2606.03849)", "")
    for number, line in enumerate(report.summary, 1):
        paragraph(line, f"{number}. ")
    for kind in dict.fromkeys(finding.kind for finding in report.findings):
        say("", f"{kind.capitalize()}s")
        for f in report.findings:
            if f.kind == kind:
                say(f"  {f.id:4}{f.where}: {f.headline}{'' if f.confirmed else ' (NOT CONFIRMED)'}")
    routine = [r for r in report.statements if r.number.startswith(("Def", "Eq")) and r.status == "checked"]
    say("")
    heading = ("statement", "", "status", "printed proof", "evidence")
    rows = (row for row in report.statements if row not in routine)
    table([heading, *((r.number, r.title, r.status, r.printed_proof.replace("none", "-"), in_brief(r)) for r in rows)])
    paragraph("Also checked: " + ", ".join(row.number for row in routine) + ".", "", "  ")
    say("", "'checked' means on a finite set, which is evidence and not a proof. 'refuted' means as printed;",
        "its cases are for the repaired statement.",
        'For a row in full: --only "Lemma 4.4". For all of it, with pictures: --html report.html')  # fmt: skip


def plain(latex: str) -> str:
    """Our statements' few LaTeX commands, as a terminal can show them."""
    text = re.sub(r"\\frac\{(.*?)\}\{(.*?)\}", r"\1/(\2)", re.sub(r"\\math(?:rm|cal)\{(\w+)\}", r"\1", latex))
    return re.sub(r"\\([A-Za-z]+|,)|\$", lambda match: SYMBOLS.get(match[1], ""), text).replace("^ H", "Ĥ")


def print_row(row: "Row", findings: "list[Finding]") -> None:
    say(f"{row.number} ({row.label}): {row.status}")
    paragraph(plain(row.statement), "  ")
    because = f", because {row.reason}" if row.reason else ""
    paragraph(f"Statement: {row.standing}{because}. Printed proof: {row.printed_proof}.", "  ")
    paragraph(f"Depends on: {', '.join(row.depends_on) or 'nothing'}", "  ")
    for piece in row.evidence:
        paragraph(piece.summary + (f" [{plural(piece.cases, 'case')}]" if piece.cases else ""), "  - ")
        for step in piece.glue:
            paragraph(step, "    left to the reader: ", "      ")
        say(f"    $ {piece.command}")
    for finding in findings:
        say("", f"{finding.id}, {finding.kind}{'' if finding.confirmed else ' (NOT CONFIRMED)'}: {finding.headline}")
        for name, text in (("printed", finding.printed), ("affects", finding.affects), ("repair", finding.repair)):
            paragraph(text, f"  {name + ':':9}")


def execute(arguments: Namespace) -> int:
    from exactcheck.referee.report import referee

    report = referee(only=arguments.only, certificates=arguments.certificates, jobs=arguments.jobs)
    if arguments.html:
        from exactcheck.display.files import save
        from exactcheck.referee.page import render

        save(arguments.html, render(report))
    if arguments.json:
        emit({
            "verdict": report.verdict,
            "summary": report.summary,
            "statements": list(map(asdict, report.statements)),
            "findings": [asdict(finding) | {"confirmed": finding.confirmed} for finding in report.findings],
        })  # fmt: skip
        return EXIT_CODES[report.verdict]
    if arguments.only is None:
        print_overview(report)
    else:
        print_row(report.statements[0], report.findings)
    for audit in report.certificates.values():
        print_problems(audit)
        if audit.verdict != "valid" and not audit.problems:
            say(f"{audit.verdict.upper()}  {audit.name}")
    if failed := [row.number for row in report.statements if not all(piece.reproduced for piece in row.evidence)]:
        paragraph(f"Evidence did not reproduce for {', '.join(failed)}. --only shows which.", "NOT REPRODUCED  ", "  ")
    if arguments.html:
        say(f"Wrote {arguments.html}")
    return EXIT_CODES[report.verdict]

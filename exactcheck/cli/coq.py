"""What `verify` and `referee` say about the Coq proofs."""

import sys
from dataclasses import asdict

from exactcheck.audit.coq import CoqAudit
from exactcheck.audit.shipped import shipped_folder
from exactcheck.display.words import plural

from .output import paragraph, say

HELP = "also have Coq check the shipped proofs (needs Coq or Rocq; a few minutes)"
NOT_CHECKED = "The Coq proofs that ship with these were not checked in this run; --coq checks them."
HEADLINES = {
    "theorem_1_1": "the infimum of SB/FB on [0, 1] is 1/2 (Theorem 1.1)",
    "theorem_5_10": "Algorithm 2 fails on no regular sequence at β = 1/2 (Theorem 5.10)",
}


def established(audit: CoqAudit) -> str:
    """Only a theorem that this run accepted is put into words."""
    shown = [HEADLINES[theorem.name] for theorem in audit.theorems if theorem.name in HEADLINES]
    return f"Coq proves that {', and that '.join(shown)}." if shown else "The Coq theorems are proved as stated."


def coq_progress(done: int, total: int) -> None:
    """Plain lines, which suit a log too. The last two steps are by far the longest."""
    files = total - 2
    if done == 0:
        say(f"Coq: compiling {plural(files, 'file')} afresh", file=sys.stderr)
    elif done == files:
        say("Coq: checking them again with coqchk, and listing the axioms (a minute or two)", file=sys.stderr)
    elif done < files and done % 5 == 0:
        say(f"Coq: {done} of {files} compiled", file=sys.stderr)


def coq_json(audit: CoqAudit) -> dict[str, object]:
    return asdict(audit)


def print_coq(audit: CoqAudit, details: bool = False) -> None:
    if audit.verdict != "valid":
        say(f"{audit.verdict.upper()}  the Coq proofs, of which none counts")
        for problem in audit.problems:
            paragraph(f"{problem.removesuffix('.')}.", "  ")
        return
    say(f"VALID  Coq {audit.version} built {plural(len(audit.theorems), 'theorem')} afresh, and coqchk accepts them.")
    if audit.settings:
        paragraph(f"This Coq cannot load its standard library without your {', '.join(audit.settings)}.", "  ")
    if not details:
        paragraph("Read them with --details: only you can judge whether they are the paper's.", "  ")
        return
    for theorem in audit.theorems:
        say("", f"  {theorem.name}", *(f"    {line}" for line in theorem.statement.splitlines()))
    say("")
    statements = shipped_folder() / "coq" / "Statements"
    axioms = sorted({axiom.rpartition(".")[2] for theorem in audit.theorems for axiom in theorem.axioms})
    paragraph(f"Axioms, all from Coq's standard library: {', '.join(axioms) or 'none'}.", "  ")
    paragraph(f"Whether the theorems say what the paper says is for you to read, in {statements}", "  ")

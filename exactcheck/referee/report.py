"""The report: gather the evidence, and set it beside our notes on the paper."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from exactcheck.audit.audits import Audit
from exactcheck.audit.checking import check_records
from exactcheck.audit.coq import CoqAudit, audit_coq, shipped_claims
from exactcheck.audit.opening import open_pinned
from exactcheck.audit.shipped import shipped_folder
from exactcheck.audit.workers import Progress
from exactcheck.certificate.keys import trusted_keys
from exactcheck.kernel.claims import Verdict, worst
from exactcheck.kernel.witnesses.witness import listed
from exactcheck.summaries import Summarised

from .check import Disagreement
from .evidence import Established, Evidence, Theorem
from .formulas import recomputed
from .lookup import look_up
from .notes import Consequence, Entry, Notes, Paper, Request, read_notes
from .repairs import symbols_of
from .statuses import Finding, Row, assess, confirm, in_order
from .summary import summarise


@dataclass(frozen=True)
class Offer:
    """A request to the authors, and what this run says of it and of the proof that goes with it."""

    number: int
    request: Request
    findings: list[Finding]
    example: Evidence
    coq: list[Theorem]

    @property
    def stands(self) -> bool:
        return self.example.reproduced and all(finding.confirmed for finding in self.findings)


@dataclass(frozen=True, repr=False)
class Report(Summarised):
    verdict: Verdict  # on the evidence: valid if all of it reproduced, whatever it shows
    summary: list[str]
    statements: list[Row]
    findings: list[Finding]
    certificates: dict[str, Audit]
    coq: CoqAudit | None
    paper: Paper
    in_favour: Sequence[str] = ()  # what speaks for the authors
    offers: Sequence[Offer] = ()

    def ranked(self, consequence: Consequence) -> list[Finding]:
        return in_order((finding for finding in self.findings if finding.consequence == consequence), self.statements)

    def own_evidence(self, row: Row) -> list[Evidence]:
        return [piece for piece in row.evidence if not any(piece in finding.evidence for finding in self.findings)]


def gather(certificates: str | Path | None, jobs: int | None, coq: bool, progress: Progress | None) -> Established:
    """Only the pinned set is evidence: a certificate that lies beside it says nothing about our notes."""
    folder = shipped_folder() if certificates is None else Path(certificates)
    audits = open_pinned(folder, trusted_keys())
    check_records(audits, jobs)
    proofs = audit_coq(jobs, progress, [folder / "coq"]) if coq else None
    return Established({audit.name: audit for audit in audits}, list(shipped_claims()), proofs)


def try_proof(request: Request, earlier: list[Request]) -> Evidence:
    command = f"exactcheck referee --only {request.findings[0]}"
    given = (f"{name} = {listed(v) if isinstance(v, tuple) else v}" for name, v in request.example.items())
    try:
        values = recomputed(request.proof, symbols_of(request.example), [other.proof for other in earlier])
    except Disagreement as error:
        return Evidence(None, f"A formula of the proof fails on its example: {error}.", command, False)
    return Evidence(None, f"Take {', '.join(given)}. In each identity, both sides equal: {'; '.join(values)}.", command)


def assemble(notes: Notes, established: Established, only: list[Entry] | None = None) -> Report:
    findings = {suspicion.id: confirm(suspicion, established) for suspicion in notes.suspicions}
    offers = []
    for n, request in enumerate(notes.requests):
        example, first = try_proof(request, notes.requests[:n]), findings[request.findings[0]]
        tried = [example, *first.repair_evidence]
        findings[first.id] = replace(first, argument=(request.claim, *request.proof), repair_evidence=tried)
        answered = [findings[key] for key in request.findings]
        offers.append(Offer(n + 1, request, answered, example, established.theorems(request.coq)))
    rows = [assess(entry, notes, established, findings) for entry in only or notes.entries.values()]
    verdicts: list[Verdict] = [audit.verdict for audit in established.audits.values()]
    verdicts += [established.coq.verdict] if established.coq else []
    verdicts += ["incomplete" for row in rows for piece in row.evidence if not piece.reproduced]
    verdict = worst(verdicts)
    found = [finding for finding in findings.values() if any(finding.id in row.findings for row in rows)]
    summary = [] if only else summarise(established, rows, found, verdict == "valid")
    in_favour = [] if only else list(notes.paper.in_favour)
    return Report(verdict, summary, rows, found, established.audits, established.coq, notes.paper, in_favour, offers)


def referee(
    *,
    only: str | None = None,
    certificates: str | Path | None = None,
    jobs: int | None = None,
    coq: bool = False,
    progress: Progress | None = None,
) -> Report:
    """Audit the shipped set, or a copy of it, run the checks, and compute each statement's status.

    With `coq`, Coq checks the shipped proofs too, and `progress` follows it.
    """
    notes = read_notes()
    entries = None if only is None else look_up(notes, only)
    return assemble(notes, gather(certificates, jobs, coq, progress), entries)

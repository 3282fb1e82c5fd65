"""The report: gather the evidence, and set it beside our reading of the paper."""

from dataclasses import dataclass
from pathlib import Path

from exactcheck.audit.coq import CoqAudit, audit_coq, shipped_claims
from exactcheck.audit.shipped import shipped_folder
from exactcheck.audit.verify import Audit, audit_all, open_pinned
from exactcheck.audit.workers import Progress
from exactcheck.certificate.keys import trusted_keys
from exactcheck.kernel.claims import Verdict, worst

from .evidence import Evidence, Record
from .lookup import look_up
from .reading import Consequence, Entry, Paper, Reading, read
from .statuses import Finding, Row, assess, confirm
from .summary import summarise


@dataclass(frozen=True)
class Report:
    verdict: Verdict  # on the evidence: valid if all of it reproduced, whatever it shows
    summary: list[str]
    statements: list[Row]
    findings: list[Finding]
    certificates: dict[str, Audit]
    coq: CoqAudit | None
    paper: Paper

    def ranked(self, consequence: Consequence) -> list[Finding]:
        """Findings on one statement stand together, in the paper's order."""
        place = {row.number: n for n, row in enumerate(self.statements)}
        chosen = (finding for finding in self.findings if finding.consequence == consequence)
        return sorted(chosen, key=lambda finding: place.get(finding.subject, len(place)))

    def own_evidence(self, row: Row) -> list[Evidence]:
        return [piece for piece in row.evidence if not any(piece in finding.witnesses for finding in self.findings)]


def gather(certificates: str | Path | None, jobs: int | None, coq: bool, progress: Progress | None) -> Record:
    """Only the pinned set is evidence: a certificate that lies beside it says nothing about our reading."""
    folder = shipped_folder() if certificates is None else Path(certificates)
    audits = audit_all(open_pinned(folder, trusted_keys()), jobs)
    proofs = audit_coq(jobs, progress, [folder / "coq"]) if coq else None
    return Record({audit.name: audit for audit in audits.certificates}, list(shipped_claims()), proofs)


def assemble(reading: Reading, record: Record, only: list[Entry] | None = None) -> Report:
    findings = {lead.id: confirm(lead, record) for lead in reading.leads}
    rows = [assess(entry, reading, record, findings) for entry in only or reading.entries.values()]
    verdicts: list[Verdict] = [audit.verdict for audit in record.audits.values()]
    verdicts += [record.coq.verdict] if record.coq else []
    verdicts += ["incomplete" for row in rows for piece in row.evidence if not piece.reproduced]
    verdict = worst(verdicts)
    found = [finding for finding in findings.values() if any(finding.id in row.findings for row in rows)]
    summary = [] if only else summarise(record, rows, found, verdict == "valid")
    return Report(verdict, summary, rows, found, record.audits, record.coq, reading.paper)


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
    reading = read()
    entries = None if only is None else look_up(reading, only)
    return assemble(reading, gather(certificates, jobs, coq, progress), entries)

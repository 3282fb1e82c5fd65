"""From evidence to statuses, and from statuses to a verdict."""

from dataclasses import dataclass
from pathlib import Path

from exactcheck.audit.shipped import shipped_folder
from exactcheck.audit.verify import Audit, audit_all, open_shipped
from exactcheck.certificate.keys import trusted_keys
from exactcheck.errors import InputError
from exactcheck.kernel.claims import Verdict, worst
from exactcheck.kernel.enumerations.enumeration import RUNS
from exactcheck.kernel.markets.market import Market

from .evidence import Evidence, Record, Status
from .findings import LEADS, NO_REPAIR, Kind, Lead
from .statements import ENTRIES, Entry

STRONGEST_FIRST: tuple[Status, ...] = ("proved", "checked", "cited")


@dataclass(frozen=True)
class Finding:
    id: str
    kind: Kind
    where: str
    headline: str
    printed: str
    witness: Evidence | None
    affects: str
    repair: str

    @property
    def confirmed(self) -> bool:
        return self.witness is None or self.witness.reproduced


@dataclass(frozen=True)
class Row:
    label: str
    number: str
    title: str
    statement: str
    depends_on: list[str]
    status: Status
    standing: Status  # of the statement itself
    printed_proof: str  # "gap", "flagged premise", "in question", "no fault found" or "none"
    reason: str | None  # why the statement is unchecked
    evidence: list[Evidence]
    findings: list[str]
    command: str


@dataclass(frozen=True)
class Report:
    verdict: Verdict  # on the evidence: valid if all of it reproduced, whatever it shows
    summary: list[str]
    statements: list[Row]
    findings: list[Finding]
    certificates: dict[str, Audit]


def ancestors(label: str) -> set[str]:
    direct = next(entry.depends_on.split() for entry in ENTRIES if entry.label == label)
    return set(direct).union(*map(ancestors, direct))


def assess(entry: Entry, record: Record, findings: list[tuple[Lead, Finding]]) -> Row:
    label = entry.label
    evidence = [source(record, label) for source in entry.sources]
    shown = {piece.shows for piece in evidence}
    standing: Status = next((status for status in STRONGEST_FIRST if status in shown), "unchecked")
    # A refutation that does not reproduce leaves the statement open: the other evidence is for a repaired form.
    if refutations := [finding.confirmed for lead, finding in findings if label in lead.refutes]:
        standing = "refuted" if any(refutations) else "unchecked"
    faults = [finding.confirmed for lead, finding in findings if label in lead.undermines]
    used = ancestors(label)
    if not entry.has_proof:
        proof = "none"
    elif faults or refutations:
        proof = "gap" if any(faults + refutations) else "in question"
    elif any(used.intersection(lead.refutes + lead.undermines) for lead, _ in findings):
        proof = "flagged premise"
    else:
        proof = "no fault found"
    related = [finding for lead, finding in findings if label in lead.labels]
    return Row(
        label, entry.number, entry.title, entry.statement, entry.depends_on.split(),
        status="gap" if any(faults) and standing != "refuted" else standing,
        standing=standing,
        printed_proof=proof,
        reason=entry.unchecked_because if standing == "unchecked" else None,
        evidence=evidence + [finding.witness for finding in related if finding.witness],
        findings=[finding.id for finding in related],
        command=f"exactcheck referee --only {label}",
    )  # fmt: skip


def summarise(record: Record, findings: list[Finding], complete: bool) -> list[str]:
    """The verdict in five lines. Each rests on the evidence that it names, and says so if that is gone."""

    def glue(name: str) -> int | None:
        audit = record.valid(name)
        return len(audit.statement.glue) if audit and audit.statement else None

    valid = list(filter(None, map(record.valid, record.audits)))
    runs = sum(audit.tally.counts[RUNS] for audit in valid)
    markets = [
        (a.statement.ratio, a.statement.title) for a in valid if isinstance(a.statement, Market) and a.statement.ratio
    ]
    false, gaps, misprints = (
        sum(f.kind == kind and f.confirmed for f in findings) for kind in ("false statement", "gap", "misprint")
    )
    unrepaired = sum(f.confirmed and f.repair.startswith(NO_REPAIR) for f in findings)
    own, central = glue("proof-rescaling"), glue("proof-truncation")
    return [
        "The main theorem, SB ≥ FB/2, stands as far as we can tell: no finding contradicts it."
        if complete else "Some evidence did not reproduce, so this report gives no verdict on the main theorem.",
        f"The printed proof needs repairs: we confirm {false} statements false as printed, {gaps} gaps and "
        f"{misprints} misprints. We suggest a repair for all{f' but {unrepaired}' if unrepaired else ''}.",
        "Our own argument for the theorem is not available: its certificate does not verify." if own is None else
        f"The theorem rests here on our own unrefereed argument for finite markets ({own} steps left to the reader), "
        "and for other priors on the limit argument of Section 3, which needs small repairs and which we cannot check.",
        ("The central inequality 𝒟 ≥ 0 is not proved here" if central is None else
         f"The central inequality, 𝒟 ≥ 0 when regular with K ≥ 1, is proved for every length and α > 0 ({central} "
         "steps left to the reader)")
        + (f", and Algorithm 2 fails in none of {runs:,} certified runs." if runs else "."),
        f"1/2 is nearly attained: we certify {min(markets)[1]}." if markets else "No tight market is certified.",
    ]  # fmt: skip


def referee(*, only: str | None = None, certificates: str | Path | None = None, jobs: int | None = None) -> Report:
    """Audit the shipped set, or a copy of it, run the checks, and compute each statement's status."""
    by_finding = {f"f{number}": lead.labels[0].lower() for number, lead in enumerate(LEADS, 1)}
    name = only and by_finding.get(only.strip().lower(), only.strip().lower())
    entries = [entry for entry in ENTRIES if only is None or name in (entry.label.lower(), entry.number.lower())]
    if not entries:
        raise InputError(f'no statement is called {only!r}; give a label such as prop:mono, "Lemma 4.4" or F1')
    folder = shipped_folder() if certificates is None else Path(certificates)
    audits = audit_all(open_shipped(folder, trusted_keys()), jobs).certificates
    record = Record({audit.name: audit for audit in audits})

    findings = []
    for number, lead in enumerate(LEADS, 1):
        witness = lead.witness and lead.witness(record, lead.labels[0])
        texts = (lead.where, lead.headline, lead.printed)
        findings.append((lead, Finding(f"F{number}", lead.kind, *texts, witness, lead.affects, lead.repair)))
    rows = [assess(entry, record, findings) for entry in entries]

    verdicts: list[Verdict] = [audit.verdict for audit in audits]
    verdicts += ["incomplete" for row in rows for piece in row.evidence if not piece.reproduced]
    verdict = worst(verdicts)
    found = [finding for _, finding in findings if any(finding.id in row.findings for row in rows)]
    summary = summarise(record, found, verdict == "valid") if only is None else []
    return Report(verdict, summary, rows, found, record.audits)

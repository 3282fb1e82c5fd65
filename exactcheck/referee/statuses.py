"""From evidence to findings that are confirmed, and to the status of each statement and of its printed proof."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from exactcheck.summaries import Summarised

from .evidence import Established, Evidence, Status, Theorem, for_finding, for_statement
from .notes import Consequence, Entry, InLetter, Kind, Notes, Suspicion

PrintedProof = Literal["gap", "minor gap", "in question", "flagged premise", "no fault found", "none"]

STRONGEST_FIRST: tuple[Status, ...] = ("proved", "checked", "cited")
RANKS: dict[Consequence, str] = {
    "breaks the route": "Findings that break the printed route to the theorem",
    "local repair": "Findings that need a local repair",
    "nothing": "Findings that a short edit mends",
}


@dataclass(frozen=True, repr=False)
class Finding(Summarised):
    id: str
    kind: Kind
    consequence: Consequence
    subject: str  # the number of the statement that it is about
    where: str
    headline: str
    printed: str
    witnesses: list[Evidence]  # none if it is a matter of notes
    affects: str
    repair: str
    coq: list[Theorem]  # they prove what the repair needs
    argument: tuple[str, ...] = ()  # the paragraphs of the repair's proof, if we give one
    repair_evidence: Sequence[Evidence] = ()  # the repair, recomputed on an example
    in_letter: InLetter = "in full"

    @property
    def witness(self) -> Evidence | None:
        return next(iter(self.witnesses), None)

    @property
    def evidence(self) -> list[Evidence]:
        return [*self.witnesses, *self.repair_evidence]

    @property
    def confirmed(self) -> bool:
        return all(witness.reproduced for witness in self.witnesses)

    @property
    def repair_checked(self) -> bool:
        return bool(self.coq) and all(theorem.checked for theorem in self.coq)


@dataclass(frozen=True, repr=False)
class Row(Summarised):
    label: str
    number: str
    title: str
    statement: str
    depends_on: list[str]  # labels
    uses: list[str]  # the same, by the paper's numbers
    status: Status
    standing: Status  # of the statement itself
    printed_proof: PrintedProof
    flagged_premises: list[str]  # what it uses, directly or not, that needs a repair
    reason: str | None  # why the statement is unchecked
    evidence: list[Evidence]  # its own, and then that of its findings
    coq: list[Theorem]
    coq_note: str | None  # how they differ from the printed statement
    findings: list[str]
    command: str

    @property
    def proof_in_words(self) -> str:
        if self.printed_proof == "flagged premise":
            return f"no fault found in it, but it relies on the repair of {listing(self.flagged_premises)}"
        return "none is printed" if self.printed_proof == "none" else self.printed_proof


def listing(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def in_order(findings: Iterable[Finding], statements: list[Row]) -> list[Finding]:
    """Findings on one statement stand together, in the paper's order."""
    place = {row.number: n for n, row in enumerate(statements)}
    return sorted(findings, key=lambda finding: (place.get(finding.subject, len(place)), finding.in_letter != "first"))


def confirm(suspicion: Suspicion, established: Established) -> Finding:
    return Finding(
        id=suspicion.id,
        kind=suspicion.kind,
        consequence=suspicion.consequence,
        subject=suspicion.about[0],
        where=suspicion.where,
        headline=suspicion.headline,
        printed=suspicion.printed,
        witnesses=[for_finding(established, witness, suspicion.id) for witness in suspicion.witness],
        affects=suspicion.affects,
        repair=suspicion.repair,
        argument=suspicion.argument,
        repair_evidence=[for_finding(established, example, suspicion.id) for example in suspicion.repair_evidence],
        coq=established.theorems(suspicion.coq),
        in_letter=suspicion.in_letter,
    )


def judge_proof(entry: Entry, faults: list[Finding], flagged_premises: list[str]) -> PrintedProof:
    confirmed = {finding.consequence for finding in faults if finding.confirmed}
    if not entry.has_proof:
        return "none"
    if confirmed - {"nothing"}:
        return "gap"
    if not all(finding.confirmed for finding in faults):
        return "in question"
    if confirmed:
        return "minor gap"
    return "flagged premise" if flagged_premises else "no fault found"


def assess(entry: Entry, notes: Notes, established: Established, findings: dict[str, Finding]) -> Row:
    suspicions = [suspicion for suspicion in notes.suspicions if entry.number in suspicion.about]
    refutations = [findings[suspicion.id] for suspicion in suspicions if entry.number in suspicion.refutes]
    gaps = [findings[suspicion.id] for suspicion in suspicions if entry.number in suspicion.undermines]
    evidence = for_statement(established, entry)
    shown = {piece.shows for piece in evidence}
    standing: Status = next((status for status in STRONGEST_FIRST if status in shown), "unchecked")
    if refutations:  # one that does not reproduce leaves it open: the other evidence is for a repaired form
        standing = "refuted" if any(finding.confirmed for finding in refutations) else "unchecked"
    has_gap = any(finding.witnesses and finding.confirmed for finding in gaps)
    in_need = {suspicion.about[0] for suspicion in notes.suspicions if suspicion.consequence != "nothing"}
    flagged = sorted(in_need & notes.premises(entry.number), key=list(notes.entries).index)
    theorems = established.theorems(entry.coq) + established.theorems(entry.coq_related)
    return Row(
        label=entry.label,
        number=entry.number,
        title=entry.title,
        statement=entry.says,
        depends_on=[notes.entries[number].label for number in entry.uses],
        uses=list(entry.uses),
        status="gap" if has_gap and standing not in ("refuted", "proved") else standing,
        standing=standing,
        printed_proof=judge_proof(entry, refutations + gaps, flagged),
        flagged_premises=flagged,
        reason=entry.unchecked_because if standing == "unchecked" else None,
        evidence=evidence + [piece for suspicion in suspicions for piece in findings[suspicion.id].evidence],
        coq=theorems,
        coq_note=entry.coq_note if theorems else None,
        findings=[suspicion.id for suspicion in suspicions],
        command=f"exactcheck referee --only {entry.label}",
    )

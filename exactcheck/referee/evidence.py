"""The ways in which a row gets evidence. A status comes only from a kernel verdict or a check that ran."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from exactcheck.audit.shipped import PREFIX
from exactcheck.audit.verify import Audit
from exactcheck.errors import Unfinished
from exactcheck.kernel.enumerations.enumeration import Enumeration

from .literal import Disagreement

Status = Literal["refuted", "gap", "proved", "checked", "cited", "unchecked"]
Check = Callable[[], int]


@dataclass(frozen=True)
class Evidence:
    shows: Status | None  # None if it settles only a part of the statement, or did not reproduce
    summary: str
    command: str
    reproduced: bool = True
    cases: int | None = None
    glue: tuple[str, ...] = ()


@dataclass
class Record:
    """The audited certificates by name, and the results of the checks that have run."""

    audits: dict[str, Audit]
    results: dict[Check, int | str] = field(default_factory=dict)

    def valid(self, name: str) -> Audit | None:
        audit = self.audits.get(name)
        return audit if audit and audit.verdict == "valid" else None


Source = Callable[[Record, str], Evidence]  # also given the row's label


def certificate(name: str, shows: Status | None) -> Source:
    def gather(record: Record, _: str) -> Evidence:
        command, audit = f"exactcheck verify {PREFIX}{name}", record.valid(name)
        if not (audit and audit.statement):
            return Evidence(None, f"The certificate {name} is missing or does not verify.", command, False)
        values = "; ".join(f"{k} = {v}" for k, v in audit.tally.values.items()) if "witness" in name else ""
        words = f"Certified: {audit.statement.title}." if audit.kind == "market" else audit.statement.words
        summary = words + (f" Here {values}." if values else "")
        cases = 1 if audit.kind == "market" else None
        return Evidence(shows, summary, command, cases=cases, glue=audit.statement.glue)

    return gather


def enumerated(key: str, what: str, only: str = "") -> Source:
    """The cases that the kernel counted under `key`, in all enumerations at β = 1/2 or in the one named."""

    def gather(record: Record, _: str) -> Evidence:
        audits = filter(None, map(record.valid, [only] if only else record.audits))
        chosen = [a for a in audits if isinstance(a.statement, Enumeration) and a.statement.grid.beta == "1/2"]
        cases = sum(audit.tally.counts[key] for audit in chosen)
        command = f"exactcheck verify {PREFIX}{only}" if only else "exactcheck verify"
        if not cases:
            return Evidence(None, f"Not exercised by any certificate that verifies: {what}", command, False)
        return Evidence("checked", f"In the certified enumerations: {what}", command, cases=cases)

    return gather


def live(check: Check, shows: Status | None = "checked") -> Source:
    """A check that runs now, outside the kernel. Its docstring says which finite set it covers."""

    def gather(record: Record, label: str) -> Evidence:
        if check not in record.results:
            try:
                record.results[check] = check() or "no case met the hypothesis"
            except (Disagreement, Unfinished) as error:
                record.results[check] = f"it does not hold at {error}"
        result, command = record.results[check], f"exactcheck referee --only {label}"
        described = " ".join((inspect.getdoc(check) or check.__name__).split())
        if isinstance(result, str):
            return Evidence(None, f"{described} This check did not pass: {result}.", command, False)
        return Evidence(shows, f"Run now: {described}", command, cases=result)

    return gather


def cited(source: str) -> Source:
    return lambda _, label: Evidence(
        "cited", f"Taken from {source}, as the paper cites it.", f"exactcheck referee --only {label}"
    )

"""Verifying: from the paths that a user names to one verdict on everything found there."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from exactcheck.certificate.keys import trusted_keys
from exactcheck.certificate.search import NOTHING, find_certificates, search
from exactcheck.errors import InputError
from exactcheck.kernel.claims import Verdict, worst
from exactcheck.parameters import parameter
from exactcheck.summaries import Summarised

from .audits import Audit
from .checking import check_records
from .coq import CoqAudit, audit_coq
from .coq.sources import PROJECT, THEOREMS
from .opening import open_all, open_shipped
from .shipped import resolve, shipped_folder
from .workers import Progress


@dataclass(repr=False)
class Verification(Summarised):
    certificates: list[Audit]
    coq: CoqAudit | None = None
    found_coq_sources: bool = False  # It says whether a copy lay at or below a path, checked or not.

    @property
    def verdict(self) -> Verdict:
        return worst(audit.verdict for audit in [*self.certificates, self.coq] if audit)

    @property
    def cases(self) -> int:
        return sum(audit.cases for audit in self.certificates)


def marks_coq_sources(entry: Path) -> bool:
    """Any of these marks a copy, so that one with a file missing is not passed over."""
    return entry.name in (PROJECT, THEOREMS) or (entry.name == "Statements" and any(entry.glob("*.v")))


def verify(
    *paths: str | Path,
    signers: Iterable[str | Path] = (),
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    coq: bool = False,
    coq_progress: Progress | None = None,
) -> Verification:
    """Audit the certificates at or below `paths`, or the shipped set if there are none."""
    keys, shipped = trusted_keys(signers), shipped_folder()
    places = [resolve(path) for path in paths]
    coq_copies = [folder for place in places for folder, obstacle in search(place, marks_coq_sources) if not obstacle]
    audits: dict[object, Audit] = {}
    for place in places or [shipped]:
        if place in coq_copies and find_certificates(place) == [(place, NOTHING)]:
            if not coq:  # The place holds Coq sources and no certificate.
                raise InputError(f"{place} holds Coq sources, which {parameter('coq', True)} checks")
            continue
        is_shipped = os.path.realpath(place) == os.path.realpath(shipped)
        for audit in open_shipped(place, keys) if is_shipped else open_all(place, keys):
            # A folder that is reached twice is counted once, unless one way to it has a problem of its own.
            audits.setdefault((os.path.realpath(audit.folder), *audit.problems), audit)
    certificates = list(audits.values())
    check_records(certificates, jobs, scheduler, progress)
    # A copy of the sources among the paths is what the user means, so it is held to the pins too.
    return Verification(certificates, audit_coq(jobs, coq_progress, coq_copies) if coq else None, bool(coq_copies))

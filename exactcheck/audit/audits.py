"""What is known about one certificate, and the verdict that follows from it."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from exactcheck.certificate.files import UNCHANGED, Damaged
from exactcheck.certificate.manifest import MANIFEST, Manifest
from exactcheck.certificate.signatures import Signer
from exactcheck.kernel.claims import Claim, Tally, Verdict, worst
from exactcheck.kernel.objections import Invalid, Undecided
from exactcheck.summaries import Summarised

from .crashes import describe_crash

OBJECTIONS = (Damaged, Invalid, Undecided, OSError)  # Any other exception is a fault of ours.
NONE_CHECKED = "This kind is checked as a whole, so its records were not checked"


class Problem(NamedTuple):
    verdict: Verdict
    message: str
    file: str | None = None
    line: int | None = None
    record: int | None = None  # The kernel counts records from 0 across all shards, and knows no files.


@dataclass(repr=False)
class Audit(Summarised):
    """One certificate. A field stays None if the audit did not get as far as reading it."""

    folder: Path
    name: str
    manifest: Manifest | None = None
    manifest_digest: str | None = None
    statement: Claim | None = None  # This is the kernel's reading of the claim, and `claim` is its wording.
    signer: Signer | None = None
    tally: Tally = field(default_factory=Tally)
    problems: list[Problem] = field(default_factory=list)
    known_invalid: bool = False  # Once it is, no further work can change the verdict.

    @property
    def kind(self) -> str | None:
        return self.manifest.kind if self.manifest and self.statement else None

    @property
    def claim(self) -> str | None:
        return self.statement.words if self.statement else None

    @property
    def cases(self) -> int:
        return self.tally.cases

    @property
    def verdict(self) -> Verdict:
        mathematics = self.statement.verdict(self.tally) if self.statement else "incomplete"
        trust: Verdict = "valid" if self.signer and self.signer.trusted else "untrusted"
        return worst([mathematics, trust, *(problem.verdict for problem in self.problems)])

    def note(self, outcome: Tally | Problem) -> None:
        if isinstance(outcome, Tally):
            self.tally.add(outcome)
            return
        if outcome.record is not None and self.manifest:
            file, line = self.manifest.locate(outcome.record)
            outcome = outcome._replace(file=file, line=line)
        self.problems.append(outcome)
        self.known_invalid |= outcome.verdict == "invalid"


def as_problem(error: Exception) -> Problem:
    """Even a crash is a problem of one certificate only, which it leaves incomplete."""
    if isinstance(error, Damaged):
        return Problem("invalid", str(error), error.file, error.line)
    if isinstance(error, Invalid):
        return Problem("invalid", str(error), MANIFEST, record=error.record)
    if isinstance(error, OSError):
        return Problem("incomplete", why_unreadable(error), error.filename and Path(error.filename).name)
    return Problem("incomplete", str(error) if isinstance(error, Undecided) else describe_crash(error))


def why_unreadable(error: OSError) -> str:
    if not isinstance(error, FileNotFoundError):
        return f"unreadable: {error.strerror}"
    if os.path.exists(str(error.filename).removesuffix(".gz")):
        return f"the file is missing: it was unpacked, and gzip may not restore it. {UNCHANGED}"
    return "the file is missing. Get the whole folder again, with its files' names unchanged"

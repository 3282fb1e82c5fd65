"""Auditing: open each envelope, and hand its claim and its records to the kernel."""

import os
from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from exactcheck.certificate.draft import UNFINISHED
from exactcheck.certificate.files import UNCHANGED, Damaged, read_member
from exactcheck.certificate.keys import TrustedKey, trusted_keys
from exactcheck.certificate.manifest import MANIFEST, MAX_MANIFEST_BYTES, Manifest, Shard, parse_manifest
from exactcheck.certificate.search import NOTHING, SHARD_PATTERN, find_certificates
from exactcheck.certificate.shards import digest, read_shard, unpack
from exactcheck.certificate.signatures import Signer, find_signer
from exactcheck.errors import InputError, Unfinished
from exactcheck.kernel import read_claim
from exactcheck.kernel.claims import Claim, Tally, Verdict, worst
from exactcheck.kernel.objections import Invalid, Undecided

from .coq import CoqAudit, audit_coq
from .coq.sources import PROJECT
from .crashes import describe_crash
from .shipped import resolve, shipped_digests, shipped_folder
from .workers import Progress, Workers, start_workers

# For the kinds whose records are checked together. The bytes are limited both compressed and not.
MAX_WHOLE_BYTES, MAX_WHOLE_SHARDS = 64 * 2**20, 1000
# Smaller shards are checked together, because a task must first walk down to its first case.
TASK_RECORDS, TASK_BYTES = 8192, 2**20


class Problem(NamedTuple):
    verdict: Verdict
    message: str
    file: str | None = None
    line: int | None = None
    record: int | None = None


@dataclass
class Audit:
    """One certificate, and what is known about it so far."""

    folder: Path
    name: str
    manifest: Manifest | None = None
    manifest_digest: str | None = None
    statement: Claim | None = None
    signer: Signer | None = None
    tally: Tally = field(default_factory=Tally)
    problems: list[Problem] = field(default_factory=list)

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
        elif outcome.record is not None and self.manifest:
            file, line = self.manifest.locate(outcome.record)
            self.problems.append(outcome._replace(file=file, line=line))
        else:
            self.problems.append(outcome)

    def is_open(self) -> bool:
        return all(problem.verdict != "invalid" for problem in self.problems)

    def is_cut_short(self) -> bool:
        return self.is_open() and self.statement is not None and self.cases < self.statement.cases


@dataclass
class Verification:
    certificates: list[Audit]
    coq: CoqAudit | None = None

    @property
    def verdict(self) -> Verdict:
        return worst(audit.verdict for audit in [*self.certificates, self.coq] if audit)

    @property
    def cases(self) -> int:
        return sum(audit.cases for audit in self.certificates)


OBJECTIONS = (Damaged, Invalid, Undecided, OSError)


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


def open_certificate(folder: Path, keys: list[TrustedKey], name: str | None = None) -> Audit:
    """Read the manifest, the signature and the claim. No record is checked yet."""
    audit = Audit(folder, name or str(folder))
    if os.path.exists(folder / UNFINISHED) and not os.path.exists(folder / MANIFEST):
        audit.note(Problem("incomplete", "unfinished: run the command that began it again, and it resumes"))
        return audit
    try:
        data = read_member(folder, MANIFEST, MAX_MANIFEST_BYTES)
        audit.manifest = manifest = parse_manifest(data)
        audit.manifest_digest = digest(data)
        audit.signer = find_signer(folder, data, keys)
        audit.statement = read_claim(manifest.kind, manifest.claim_text())
        if not audit.statement.divisible and len(manifest.shards) > MAX_WHOLE_SHARDS:
            raise Damaged(f"this kind is limited to {MAX_WHOLE_SHARDS:,} shards", MANIFEST)
        listed = {shard.name for shard in manifest.shards}
        if unlisted := sorted({path.name for path in folder.glob(SHARD_PATTERN)} - listed):
            raise Damaged("this looks like a shard, but the manifest does not list it", unlisted[0])
        records, cases = sum(shard.records for shard in manifest.shards), audit.statement.cases
        if records != cases:
            message = f"the claim has {cases:,} cases, but the manifest lists {records:,} records"
            audit.note(Problem("invalid" if records > cases else "incomplete", message, MANIFEST))
    except Exception as error:
        audit.note(as_problem(error))
    return audit


last_claim = lru_cache(1)(read_claim)  # an enumeration remembers work that this process's next shard can use


def check_shards(kind: str, claim: str, first: int, shards: list[tuple[Shard, bytes]]) -> Tally | Problem:
    """One task. It needs no file, so a worker may be on another machine."""
    try:
        statement = last_claim(kind, claim)
        lines = chain.from_iterable(unpack(data, shard) for shard, data in shards)
        return statement.check(lines if statement.divisible else within_limit(lines), first)
    except Exception as error:
        return as_problem(error)


def within_limit(lines: Iterable[str]) -> Iterator[str]:
    size = 0
    for record, line in enumerate(lines):
        size += len(line)
        if size > MAX_WHOLE_BYTES:
            raise Invalid(f"the records of this kind are limited to {MAX_WHOLE_BYTES:,} bytes in all", record)
        yield line


def tasks_of(audit: Audit) -> Iterator[tuple[Audit, Callable[[], Tally | Problem]]]:
    if not (audit.manifest and audit.statement):
        return
    check = partial(check_shards, audit.manifest.kind, audit.manifest.claim_text())
    divisible, gap = audit.statement.divisible, False
    first, records, size = 0, 0, 0  # of the shards that are held
    held: list[tuple[Shard, bytes]] = []
    for shard in audit.manifest.shards:
        if not audit.is_open():
            return
        try:
            data = read_shard(audit.folder, shard)
            size += len(data)
            if not divisible and size > MAX_WHOLE_BYTES:
                raise Damaged(f"the shards of this kind are limited to {MAX_WHOLE_BYTES:,} bytes in all", shard.name)
        except Exception as error:
            audit.note(as_problem(error))
            gap = True
        if gap:  # past a gap only digests are checked: a false count could otherwise buy unbounded work
            continue
        held.append((shard, data))
        records += shard.records
        if divisible and (records >= TASK_RECORDS or size >= TASK_BYTES):
            yield audit, partial(check, first, held)
            held, first, records, size = [], first + records, 0, 0
    if held and audit.is_open() and (divisible or records == audit.statement.cases):
        yield audit, partial(check, first, held)


def open_pinned(folder: Path, keys: list[TrustedKey]) -> list[Audit]:
    """Every certificate that the package expects in `folder`."""
    audits = []
    for name, manifest_digest in shipped_digests().items():
        audit = open_certificate(folder / name, keys, name)
        if audit.manifest_digest not in (None, manifest_digest):
            audit.note(Problem("incomplete", "this is not the certificate that the package ships under this name"))
        audits.append(audit)
    return audits


def open_shipped(folder: Path, keys: list[TrustedKey]) -> list[Audit]:
    """Those, and any other that lies there."""
    audits = open_pinned(folder, keys)
    known = {folder, *(audit.folder for audit in audits)}
    return audits + (open_all(folder, keys, known) if folder.is_dir() else [])


def open_all(path: Path, keys: list[TrustedKey], skip: Container[Path] = ()) -> list[Audit]:
    return [
        Audit(folder, str(folder), problems=[Problem("incomplete", why)]) if why else open_certificate(folder, keys)
        for folder, why in find_certificates(path)
        if folder not in skip
    ]


def check_all(audits: list[Audit], workers: Workers) -> Iterator[tuple[Audit, Tally | Problem]]:
    """A heavy claim's shards go in turn, so that only accepted records can lead to costly work."""
    light = (tasks_of(audit) for audit in audits if audit.statement and audit.statement.light)
    heavy = (tasks_of(audit) for audit in audits if audit.statement and not audit.statement.light)
    yield from workers.run(chain.from_iterable(light), Audit.is_open)
    yield from Workers().run(chain.from_iterable(heavy))


def audit_all(
    audits: list[Audit], jobs: int | None = None, scheduler: str | None = None, progress: Progress | None = None
) -> Verification:
    total = sum(audit.statement.cases for audit in audits if audit.statement)
    shards = sum(len(audit.manifest.shards) for audit in audits if audit.manifest)
    done, batches = 0, [audits]
    for batch in batches:
        try:
            with start_workers(jobs, scheduler, shards) as workers:
                for audit, outcome in check_all(batch, workers):
                    audit.note(outcome)
                    if progress and isinstance(outcome, Tally):
                        done += outcome.cases
                        progress(done, total)
        except Unfinished as error:
            cut_short = [audit for audit in batch if audit.is_cut_short()]
            for audit in cut_short:
                # A dead process takes its whole pool along, so each certificate gets one more try on its own.
                if len(cut_short) > 1 and scheduler is None and not audit.problems:
                    done, audit.tally = done - audit.cases, Tally()
                    batches.append([audit])
                else:
                    audit.note(Problem("incomplete", str(error)))
        finally:
            last_claim.cache_clear()
    return Verification(audits)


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
    audits: dict[object, Audit] = {}
    for path in map(resolve, paths or [shipped]):
        if os.path.exists(path / PROJECT) and find_certificates(path) == [(path, NOTHING)]:
            if not coq:
                raise InputError(f"{path} holds Coq sources, which `verify --coq` checks")
            continue
        is_shipped = os.path.realpath(path) == os.path.realpath(shipped)
        for audit in open_shipped(path, keys) if is_shipped else open_all(path, keys):
            # A folder that is reached twice is counted once, unless one way to it has a problem of its own.
            audits.setdefault((os.path.realpath(audit.folder), *audit.problems), audit)
    verification = audit_all(list(audits.values()), jobs, scheduler, progress)
    if coq:
        # A copy of the sources among the paths is what the user means, so it is held to the pins too.
        places = [place for path in map(resolve, paths) for place in (path, path / "coq")]
        copies = [place for place in places if os.path.exists(place / PROJECT)]
        verification.coq = audit_coq(jobs, coq_progress, copies)
    return verification

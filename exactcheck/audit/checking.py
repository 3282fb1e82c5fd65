"""Checking records: shards are grouped into tasks, and each task hands its lines to the kernel.

The grouping changes no verdict, because a task reads on to its last line unless it finds the certificate invalid.
"""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import chain

from exactcheck.certificate.files import Damaged, find_member
from exactcheck.certificate.manifest import Shard
from exactcheck.certificate.shards import read_shard, unpack
from exactcheck.errors import Unfinished
from exactcheck.kernel import read_claim
from exactcheck.kernel.claims import Claim, Tally
from exactcheck.kernel.objections import Invalid, Undecided

from .audits import NONE_CHECKED, Audit, Problem, as_problem
from .pool import start_workers
from .workers import Progress, Workers

# A claim that is not divisible is one task. This limits its bytes, both compressed and unpacked.
MAX_WHOLE_BYTES = 64 * 2**20
# A task takes shards until it has this much, because it must first walk down to its first case.
TASK_RECORDS, TASK_BYTES = 8192, 2**20
REPORT_SECONDS = 1
MAX_HOLE_BYTES = 64 * 2**20  # An archive can ask for a sparse file of any size without holding its bytes.

Watch = Callable[[Iterator[str]], Iterator[str]]  # It passes a task's lines on unchanged.

# A process keeps its latest claim, since an enumeration remembers work that the next task can use.
# Only one thread at a time may use it.
read_claim_cached = lru_cache(1)(read_claim)


def check_shards(
    kind: str, claim_json: str, watch: Watch, first: int, shards: list[tuple[Shard, bytes]]
) -> Tally | Problem:
    """One task, which begins at record number `first`. It needs no file, so it can run on another machine."""
    try:
        statement = read_claim_cached(kind, claim_json)
        lines = watch(chain.from_iterable(unpack(data, shard) for shard, data in shards))
        lines = lines if statement.divisible else within_limit(lines)
        try:
            return statement.check(lines, first)
        except Undecided:
            deque(lines, maxlen=0)  # Read the rest, since a damaged shard would make it invalid.
            raise
    except Exception as error:
        return as_problem(error)


def within_limit(lines: Iterable[str]) -> Iterator[str]:
    size = 0
    for record, line in enumerate(lines):
        size += len(line)
        if size > MAX_WHOLE_BYTES:
            raise Invalid(f"the records of this kind are limited to {MAX_WHOLE_BYTES:,} bytes in all", record)
        yield line


def refuse_too_large(statement: Claim, size: int, shard: Shard) -> None:
    if not statement.divisible and size > MAX_WHOLE_BYTES:
        raise Damaged(f"the shards of this kind are limited to {MAX_WHOLE_BYTES:,} bytes in all", shard.name)


def compare_digests(audit: Audit, statement: Claim, shards: Iterable[Shard], size: int) -> None:
    """No wrong record ends the work here, so a file is read once however many links lead to it."""
    matched, holes = set(), 0
    for shard in shards:
        if audit.known_invalid or holes > MAX_HOLE_BYTES:
            return
        try:
            status = find_member(audit.folder, shard.name).stat()
            if (pairing := (status.st_dev, status.st_ino, shard.sha256)) not in matched:
                read_shard(audit.folder, shard)
                matched.add(pairing)
                holes += max(0, status.st_size - 512 * getattr(status, "st_blocks", status.st_size))
            size += status.st_size
            refuse_too_large(statement, size, shard)
        except Exception as error:
            audit.note(as_problem(error))


def tasks_of(audit: Audit, watch: Watch) -> Iterator[tuple[Audit, Callable[[], Tally | Problem]]]:
    """Read the shards in order, compare their digests, and group them.

    After a missing shard only digests are compared. Its record count is then unconfirmed, and a false count could
    send the kernel to a case that is very costly to reach.
    """
    if not (audit.manifest and (statement := audit.statement)):
        return
    check = partial(check_shards, audit.manifest.kind, audit.manifest.claim_text(), watch)
    group: list[tuple[Shard, bytes]] = []
    first, records, size = 0, 0, 0  # These are the group's first record, its number of records and its bytes.
    for number, shard in enumerate(audit.manifest.shards, 1):
        if audit.known_invalid:
            return
        try:
            data = read_shard(audit.folder, shard)
            size += len(data)
            refuse_too_large(statement, size, shard)
        except Exception as error:
            problem, later = as_problem(error), audit.manifest.shards[number:]
            if problem.verdict != "invalid" and (later or not statement.divisible):
                unchecked = "The later records were not checked" if statement.divisible else NONE_CHECKED
                problem = problem._replace(message=f"{problem.message}. {unchecked}")
            audit.note(problem)
            compare_digests(audit, statement, later, size)
            break
        group.append((shard, data))
        records += shard.records
        if statement.divisible and (records >= TASK_RECORDS or size >= TASK_BYTES):
            yield audit, partial(check, first, group)
            group, first, records, size = [], first + records, 0, 0
    # A claim that is not divisible is checked only if all its records are there. An empty tally is incomplete.
    if group and not audit.known_invalid and (statement.divisible or records == statement.cases):
        yield audit, partial(check, first, group)


@dataclass
class Meter:
    """Tells `progress` how many records have been checked."""

    progress: Progress | None
    total: int
    done: int = 0

    def advance(self, records: int) -> None:
        self.done += records
        if self.progress:
            self.progress(self.done, self.total)

    def watch(self, lines: Iterator[str]) -> Iterator[str]:
        """Report from inside a long task too."""
        reported = time.monotonic()
        for count, line in enumerate(lines):
            if self.progress and time.monotonic() - reported >= REPORT_SECONDS:
                with suppress(Exception):  # Raised here, the caller's error would be laid on the certificate.
                    self.progress(self.done + count, self.total)
                reported = time.monotonic()
            yield line


def outcomes(audits: list[Audit], workers: Workers, meter: Meter) -> Iterator[tuple[Audit, Tally | Problem]]:
    """A claim that is not light is checked in this process and in order, so only accepted records cost much."""
    for light, runner in [(True, workers), (False, Workers(submit=None))]:
        # The meter cannot go to another process, so there the lines pass through `iter`, which does nothing.
        watch: Watch = meter.watch if meter.progress and runner.submit is None else iter
        chosen = [audit for audit in audits if audit.statement and audit.statement.light == light]
        tasks = chain.from_iterable(tasks_of(audit, watch) for audit in chosen)
        yield from runner.run(tasks, wanted=lambda audit: not audit.known_invalid)


def check_records(
    audits: list[Audit], jobs: int | None = None, scheduler: str | None = None, progress: Progress | None = None
) -> None:
    """Check the records of opened certificates, and note what is found in their audits."""
    meter = Meter(progress, sum(audit.statement.cases for audit in audits if audit.statement))
    shards = sum(len(audit.manifest.shards) for audit in audits if audit.manifest)

    def check_together(batch: list[Audit]) -> None:
        try:
            with start_workers(jobs, scheduler, shards) as workers:
                for audit, outcome in outcomes(batch, workers, meter):
                    audit.note(outcome)
                    if isinstance(outcome, Tally):
                        meter.advance(outcome.cases)
        except Unfinished as error:
            cut_short = [a for a in batch if a.statement and a.cases < a.statement.cases and not a.known_invalid]
            for audit in cut_short:
                # A worker's death ends its whole pool, so each certificate gets one more try on its own.
                if len(cut_short) > 1 and scheduler is None and not audit.problems:
                    meter.done -= audit.cases
                    audit.tally = Tally()  # It starts again from its first record, and nothing may count twice.
                    check_together([audit])
                else:
                    audit.note(Problem("incomplete", str(error)))
        finally:
            read_claim_cached.cache_clear()

    check_together(audits)

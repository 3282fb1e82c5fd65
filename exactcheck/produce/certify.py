"""Writing an enumeration: the producer's records go into signed shards, on any number of workers."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import msgspec

from exactcheck.audit.pool import start_workers
from exactcheck.audit.workers import Progress
from exactcheck.certificate.minisign import SecretKey
from exactcheck.certificate.shards import MAX_SHARD_BYTES, pack
from exactcheck.errors import InputError, Unfinished
from exactcheck.inputs.numbers import Given
from exactcheck.summaries import Summarised

from .draft import Draft, refuse_occupied
from .enumeration import Enumerator, Outcome
from .signing import secret_key
from .walk import walkers

SHARD_RECORDS = 16384
MAX_SHARDS = 100_000  # what a manifest has room for
FAST, SMALL = 2, 9  # gzip levels


@dataclass(frozen=True, repr=False)
class Certification(Summarised):
    """What the producer found. The kernel has not seen it: that is what `verify` is for."""

    folder: Path
    cases: int
    resumed_cases: int
    counterexamples: int
    faults: dict[str, str]  # each way in which the claim fails, and the ratios of its first case
    undecided: int
    public_key: str

    @property
    def verdict(self) -> str:
        return "incomplete" if self.undecided else "counterexample" if self.counterexamples else "valid"


def make_shard(enumerator: Enumerator, first: int, count: int, level: int) -> tuple[bytes, Outcome]:
    lines, outcome = enumerator.records(first, count)
    return pack(lines, level), outcome


def write_enumeration(
    enumerator: Enumerator,
    folder: Path,
    key: SecretKey,
    level: int = FAST,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Certification:
    # A compressed record stays below 12 bytes for each unit of weight, so long numbers get smaller shards.
    size = max(1, min(SHARD_RECORDS, MAX_SHARD_BYTES // (12 * enumerator.weight)))
    total = enumerator.cases
    if total > size * MAX_SHARDS:
        raise InputError(f"with numbers this long the limit is {size * MAX_SHARDS:,} cases, not {total:,}")
    counts = [min(size, total - first) for first in range(0, total, size)]
    outcomes: dict[int, Outcome] = {}

    def tasks() -> Iterator[tuple[int, Callable[[], tuple[bytes, Outcome]]]]:
        for number, count in enumerate(counts):
            if number not in outcomes:
                yield number, partial(make_shard, enumerator, number * size, count, level)

    try:
        with start_workers(jobs, scheduler, len(counts)) as workers:
            kind = "ball-enumeration" if enumerator.balls else "rational-enumeration"
            draft = Draft(folder, kind, enumerator.claim())
            for number, count in enumerate(counts):
                if note := draft.resume(number, count):
                    outcomes[number] = msgspec.json.decode(note, type=Outcome)
            done = resumed = sum(counts[number] for number in outcomes)
            if progress:
                progress(done, total)
            for number, (data, outcome) in workers.run(tasks()):
                draft.add(number, data, counts[number], outcome)
                outcomes[number] = outcome
                done += counts[number]
                if progress:
                    progress(done, total)
        draft.finish(key)
    except (OSError, Unfinished) as error:
        cause = f"cannot write to {folder}: {error.strerror}" if isinstance(error, OSError) else error
        raise Unfinished(f"{cause}. Finished shards are kept: give the same arguments again to resume") from error
    finally:
        walkers.cache_clear()

    ordered = [outcomes[number] for number in range(len(counts))]
    return Certification(
        folder,
        total,
        resumed,
        sum(outcome.counterexamples for outcome in ordered),
        {why: names for outcome in reversed(ordered) for why, names in outcome.faults.items()},
        sum(outcome.undecided for outcome in ordered),
        key.public.text,
    )


def certify(
    alpha: Given,
    ratios: str | Iterable[Given],
    max_length: int,
    out: str | Path,
    *,
    beta: Given = "1/2",
    balls: bool = False,
    key: str | Path | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Certification:
    """Enumerate every regular sequence of length 1..max_length, and write a signed certificate to `out`."""
    enumerator = Enumerator(alpha, ratios, max_length, beta, balls)
    refuse_occupied(Path(out))
    return write_enumeration(enumerator, Path(out), secret_key(key), FAST, jobs, scheduler, progress)

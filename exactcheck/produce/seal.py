"""Writing a certificate that is made in one piece. The kernel sees it first, so a wrong one is never written."""

import json
from collections.abc import Iterable
from pathlib import Path

from exactcheck.audit.checking import MAX_WHOLE_BYTES
from exactcheck.certificate.minisign import SecretKey
from exactcheck.certificate.shards import MAX_SHARD_BYTES, pack
from exactcheck.errors import InputError, Unfinished
from exactcheck.kernel import read_claim
from exactcheck.kernel.claims import Claim
from exactcheck.kernel.objections import Invalid, Undecided

from .draft import Draft, refuse_occupied
from .signing import secret_key
from .statements import Statement


def confirm(statement: Statement) -> Claim:
    """Have the kernel check what the producer found, and return its reading of the claim."""
    try:
        claim = read_claim(statement.kind, json.dumps(statement.claim, separators=(",", ":")))
        verdict = claim.verdict(claim.check(statement.records))
    except (Invalid, Undecided) as error:
        raise Unfinished(f"the kernel does not accept this result, so it is not reported: {error}") from error
    if verdict != "valid":
        raise Unfinished(f"the kernel finds this result {verdict}, so it is not reported")
    return claim


def seal(statement: Statement, folder: Path, key: SecretKey) -> Claim:
    if sum(map(len, statement.records)) > MAX_WHOLE_BYTES:
        raise InputError(f"the certificate would be past the limit of {MAX_WHOLE_BYTES // 2**20} MiB of records")
    claim = confirm(statement)
    shards: list[list[str]] = [[]]
    size = 0
    for record in statement.records:
        size += len(record) + 1
        if size > MAX_SHARD_BYTES:
            shards.append([])
            size = len(record) + 1
        shards[-1].append(record)
    draft = Draft(folder, statement.kind, statement.claim)
    try:
        for number, records in enumerate(shards):
            draft.add(number, pack(records, 6), len(records))
        draft.finish(key)
    except OSError as error:
        raise Unfinished(f"cannot write to {folder}: {error.strerror}") from error
    finally:
        draft.discard()  # Such a certificate is never resumed, so a part of it is of no use.
    return claim


class Destination:
    """Where a command's certificates go, if anywhere. A bad folder or key is reported before the work starts.

    Each name is a folder under `out`, and the empty name is `out` itself.
    """

    def __init__(self, out: str | Path | None, key: str | Path | None, names: Iterable[str] = ("",)) -> None:
        self.folders = {} if out is None else {name: Path(out, name) for name in names}
        for folder in self.folders.values():
            refuse_occupied(folder)
        self.key = None if out is None else secret_key(key)
        self.public_key = None if self.key is None else self.key.public.text

    def deliver(self, statement: Statement, name: str = "") -> Claim:
        return confirm(statement) if self.key is None else seal(statement, self.folders[name], self.key)

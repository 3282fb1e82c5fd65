"""Looking into a certificate without auditing all of it."""

from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import Any

import msgspec

from exactcheck.certificate.keys import trusted_keys
from exactcheck.certificate.search import find_certificates
from exactcheck.certificate.shards import read_shard, unpack
from exactcheck.errors import InputError
from exactcheck.kernel.enumerations.enumeration import Enumeration
from exactcheck.kernel.objections import clip
from exactcheck.parameters import parameter

from .audits import OBJECTIONS, Audit, as_problem
from .opening import open_certificate
from .shipped import resolve


def open_one(path: str | Path, signers: Iterable[str | Path] = ()) -> Audit:
    place = resolve(path)
    found = find_certificates(place)
    folder, obstacle = found[0]
    if obstacle:
        raise InputError(f"{folder}: {obstacle}")
    if len(found) > 1 and folder != place:
        raise InputError(f"{path} holds {len(found)} certificates; name one, such as {folder}")
    return open_certificate(folder, trusted_keys(signers), str(path))


def checked_record(audit: Audit, names: list[str]) -> dict[str, Any] | None:
    """One case's record, once the kernel has accepted it. Otherwise `audit` gains the problem."""
    claim = audit.statement
    if audit.problems or not audit.manifest:
        return None
    if not isinstance(claim, Enumeration):
        raise InputError(f"{parameter('ratios')} picks a case of an enumeration, but this kind is {audit.kind}")
    grid = claim.given
    index = claim.sequences.index_of([*map(grid.ratios.index, names)]) if {*names} <= {*grid.ratios} else None
    if index is None:
        raise InputError(
            f"({clip(', '.join(names))}) is not one of the claim's cases, which are the regular sequences of "
            f"length 1 to {grid.max_length} over {clip(', '.join(grid.ratios))}"
        )
    name, number = audit.manifest.locate(index)
    shard = next(shard for shard in audit.manifest.shards if shard.name == name)
    try:
        line = next(islice(unpack(read_shard(audit.folder, shard), shard), number - 1, None))
        audit.note(claim.check([line], index))
    except OBJECTIONS as error:
        audit.note(as_problem(error))
        return None
    return msgspec.json.decode(line, type=dict[str, Any])

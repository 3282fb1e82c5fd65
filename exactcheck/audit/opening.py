"""Opening certificates: the manifest, the signature and the claim. No record is read here."""

import os
from collections.abc import Container
from pathlib import Path

from exactcheck.certificate.files import Damaged, read_member
from exactcheck.certificate.keys import TrustedKey
from exactcheck.certificate.manifest import MANIFEST, MAX_MANIFEST_BYTES, parse_manifest
from exactcheck.certificate.search import SHARD_PATTERN, UNFINISHED, find_certificates
from exactcheck.certificate.shards import digest
from exactcheck.certificate.signatures import find_signer
from exactcheck.kernel import read_claim

from .audits import NONE_CHECKED, Audit, Problem, as_problem
from .shipped import pin_of, shipped_digests

MAX_WHOLE_SHARDS = 1000  # This limits a claim that is not divisible, whose shards are all held at once.


def open_certificate(folder: Path, keys: list[TrustedKey], name: str | None = None, pin: str | None = None) -> Audit:
    """`pin` is the digest that the manifest must have. A shipped certificate is always held to its own."""
    audit = Audit(folder, name or str(folder))
    if os.path.exists(folder / UNFINISHED) and not os.path.exists(folder / MANIFEST):
        audit.note(Problem("incomplete", "unfinished: run the command that began it again, and it resumes"))
        return audit
    try:
        data = read_member(folder, MANIFEST, MAX_MANIFEST_BYTES)
        audit.manifest = manifest = parse_manifest(data)
        audit.manifest_digest = digest(data)
        if (pin or pin_of(folder)) not in (None, audit.manifest_digest):
            audit.note(Problem("incomplete", "this is not the certificate that the package ships under this name"))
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
            message += "" if audit.statement.divisible or records > cases else f". {NONE_CHECKED}"
            audit.note(Problem("invalid" if records > cases else "incomplete", message, MANIFEST))
    except Exception as error:
        audit.note(as_problem(error))
    return audit


def open_all(path: Path, keys: list[TrustedKey], skip: Container[Path] = ()) -> list[Audit]:
    """Every certificate at or below `path`. A place that could not be searched counts as an incomplete one."""
    return [
        Audit(folder, str(folder), problems=[Problem("incomplete", why)]) if why else open_certificate(folder, keys)
        for folder, why in find_certificates(path)
        if folder not in skip
    ]


def open_pinned(folder: Path, keys: list[TrustedKey]) -> list[Audit]:
    """Every certificate that the package expects in `folder`."""
    return [open_certificate(folder / name, keys, name, pin) for name, pin in shipped_digests().items()]


def open_shipped(folder: Path, keys: list[TrustedKey]) -> list[Audit]:
    """The pinned certificates, and any other that lies in `folder`."""
    audits = open_pinned(folder, keys)
    return audits + (open_all(folder, keys, skip={audit.folder for audit in audits}) if folder.is_dir() else [])

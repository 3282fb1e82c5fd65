"""The manifest's detached signature. It says who wrote a file, and nothing about the mathematics."""

from pathlib import Path
from typing import NamedTuple

import minisign

from .files import Damaged, read_member
from .keys import TrustedKey, key_id
from .manifest import MANIFEST

SIGNATURE = f"{MANIFEST}.minisig"
MAX_SIGNATURE_BYTES = 16384


class Signer(NamedTuple):
    trusted: bool
    description: str


def sign(manifest: bytes, key: minisign.SecretKey) -> bytes:
    return bytes(key.sign(manifest, trusted_comment="exactcheck certificate")) + b"\n"


def find_signer(folder: Path, manifest: bytes, keys: list[TrustedKey]) -> Signer:
    try:
        data = read_member(folder, SIGNATURE, MAX_SIGNATURE_BYTES)
        signature = minisign.Signature.from_bytes(data)
    except FileNotFoundError:
        return Signer(False, "nobody (unsigned)")
    except minisign.Error as error:
        raise Damaged(f"malformed signature: {error}", SIGNATURE) from None
    claimed = key_id(data.splitlines()[1])
    candidates = [trusted for trusted in keys if key_id(trusted.key.to_base64()) == claimed]
    if not candidates:
        return Signer(False, f"unknown key {claimed} (signature not checked)")
    for trusted in candidates:
        try:
            trusted.key.verify(manifest, signature)
        except minisign.Error:
            continue
        return Signer(True, trusted.description)
    raise Damaged(f"the signature by key {claimed} does not match {MANIFEST}; one of them was changed", SIGNATURE)

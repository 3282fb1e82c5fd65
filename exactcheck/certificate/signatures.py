"""The manifest's detached signature. It says who wrote a file, and nothing about the mathematics."""

from pathlib import Path
from typing import NamedTuple

from exactcheck.parameters import parameter

from .files import Damaged, read_member, refuse_recoded
from .keys import NAMED, TrustedKey
from .manifest import MANIFEST
from .minisign import Malformed, key_name, read_signature

SIGNATURE = f"{MANIFEST}.minisig"
MAX_SIGNATURE_BYTES = 16384


class Signer(NamedTuple):
    trusted: bool
    description: str
    key_name: str = ""  # A trusted key has these two.
    origin: str = ""


def find_signer(folder: Path, manifest: bytes, keys: list[TrustedKey]) -> Signer:
    try:
        data = read_member(folder, SIGNATURE, MAX_SIGNATURE_BYTES)
        refuse_recoded(data, SIGNATURE)
        signature = read_signature(data)
    except FileNotFoundError:
        return Signer(False, "nobody (unsigned)")
    except Malformed as error:
        raise Damaged(f"malformed signature: {error}. Get an unchanged copy", SIGNATURE) from None
    claimed = key_name(signature.key_id)
    candidates = [trusted for trusted in keys if trusted.key.key_id == signature.key_id]
    if not candidates:
        named = " and ".join(key_name(trusted.key.key_id) for trusted in keys if trusted.origin == NAMED)
        instead = f"; {parameter('signers')} gave a different key, {named}" if named else ""
        return Signer(False, f"unknown key {claimed} (signature not checked){instead}")
    for trusted in candidates:
        if trusted.key.has_signed(manifest, signature):
            return Signer(True, trusted.description, claimed, trusted.origin)
    raise Damaged(
        f"the signature by key {claimed} does not match {MANIFEST}: the manifest, the signature or your copy of the "
        "key was changed. Get unchanged copies from the sender",
        SIGNATURE,
    )

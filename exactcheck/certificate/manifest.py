"""The manifest: the claim, and each shard's name, record count and digest, in one spelling."""

from itertools import zip_longest
from typing import Annotated

import msgspec

from .files import LINE_ENDS_CHANGED, UNCHANGED, Damaged, refuse_recoded

MANIFEST = "manifest.json"
FORMAT = 1
MAX_MANIFEST_BYTES = 16 * 2**20
MAX_SHARD_RECORDS = 1_000_000
MAX_CLAIM_BYTES, MAX_CLAIM_BRACKETS = 2**20, 32


class Shard(msgspec.Struct, forbid_unknown_fields=True, frozen=True):
    name: str
    records: Annotated[int, msgspec.Meta(ge=1, le=MAX_SHARD_RECORDS)]
    sha256: Annotated[str, msgspec.Meta(pattern=r"^[0-9a-f]{64}\Z")]


class Manifest(msgspec.Struct, forbid_unknown_fields=True, frozen=True):
    format: int
    kind: str
    claim: msgspec.Raw  # the kernel reads it
    shards: list[Shard]

    def claim_text(self) -> str:
        return msgspec.json.format(bytes(self.claim), indent=-1).decode()

    def encode(self) -> bytes:
        return msgspec.json.format(msgspec.json.encode(self), indent=2) + b"\n"

    def locate(self, record: int) -> tuple[str, int]:
        """The file and line of a record that is counted from 0 across all shards."""
        for shard in self.shards:
            if record < shard.records:
                return shard.name, record + 1
            record -= shard.records
        return MANIFEST, 1  # The record lies past the last shard.


class Version(msgspec.Struct):
    format: int


def shard_name(number: int) -> str:
    return f"records-{number:05}.jsonl.gz"


def parse_manifest(data: bytes) -> Manifest:
    refuse_recoded(data, MANIFEST)
    if b"\r" in data:
        raise Damaged(f"its {LINE_ENDS_CHANGED}. {UNCHANGED}", MANIFEST)
    if not data.isascii():
        raise Damaged(f"its encoding is not plain ASCII. {UNCHANGED}", MANIFEST)
    try:
        version = msgspec.json.decode(data, type=Version).format
        if version != FORMAT:
            raise Damaged(f"format {version} is unknown; this exactcheck reads format {FORMAT}", MANIFEST)
        manifest = msgspec.json.decode(data, type=Manifest)
    except RecursionError:
        raise Damaged("the JSON is nested too deeply", MANIFEST) from None
    except (msgspec.DecodeError, UnicodeError) as error:
        raise Damaged(f"malformed manifest: {ascii(str(error)[:200])[1:-1]}", MANIFEST) from None
    # Checked before indenting it, which multiplies its size by its depth.
    claim = bytes(manifest.claim)
    if len(claim) > MAX_CLAIM_BYTES or claim.count(b"[") + claim.count(b"{") > MAX_CLAIM_BRACKETS:
        raise Damaged(
            f"the claim is larger than 1 MiB, or holds more than {MAX_CLAIM_BRACKETS} arrays and objects", MANIFEST
        )
    canonical = manifest.encode()
    if data != canonical:
        pairs = enumerate(zip_longest(data.splitlines(True), canonical.splitlines(True), fillvalue=b""), 1)
        line, (found, expected) = next((line, pair) for line, pair in pairs if pair[0] != pair[1])
        raise Damaged(
            "a key is repeated or out of order, or the layout is not the canonical one\n"
            f"found    {repr(found[:100])[1:]}\nexpected {repr(expected[:100])[1:]}\n{UNCHANGED}",
            MANIFEST,
            line,
        )
    for number, shard in enumerate(manifest.shards):
        if shard.name != shard_name(number):
            raise Damaged(f"shard {number} must be named {shard_name(number)}, not {shard.name[:80]!a}", MANIFEST)
    return manifest

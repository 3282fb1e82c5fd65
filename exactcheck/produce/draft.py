"""Writing a certificate. The manifest comes last, so a folder without one is never mistaken for a whole."""

import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import msgspec

from exactcheck.certificate.files import Damaged
from exactcheck.certificate.manifest import FORMAT, MANIFEST, Manifest, Shard, shard_name
from exactcheck.certificate.minisign import SecretKey
from exactcheck.certificate.search import UNFINISHED
from exactcheck.certificate.shards import MAX_SHARD_BYTES, digest, read_shard
from exactcheck.certificate.signatures import SIGNATURE
from exactcheck.errors import InputError

from .files import write_whole


class Receipt(msgspec.Struct):
    """A finished shard, with whatever its writer needs to know about it on resuming."""

    shard: Shard
    note: msgspec.Raw


def refuse_occupied(folder: Path) -> None:
    try:
        if (folder / MANIFEST).exists():
            raise InputError(f"{folder} already holds a certificate, which is never overwritten")
        visible = folder.exists() and any(not entry.name.startswith(".") for entry in folder.iterdir())
        if visible and not (folder / UNFINISHED).exists():
            raise InputError(f"{folder} is not empty; a certificate needs a folder of its own")
    except OSError as error:
        raise InputError(f"cannot use {folder} as a folder: {error.strerror}") from None


class Draft:
    """An unfinished certificate. Opening the same folder with the same claim resumes it."""

    def __init__(self, folder: Path, kind: str, claim: Mapping[str, object]) -> None:
        self.folder, self.scratch = folder, folder / UNFINISHED
        self.header = Manifest(FORMAT, kind, msgspec.Raw(msgspec.json.encode(claim)), [])
        self.shards: dict[int, Shard] = {}
        refuse_occupied(folder)
        self.folder_is_new = not folder.exists()
        plan = self.scratch / "claim.json"
        try:
            self.scratch.mkdir(parents=True, exist_ok=True)
            if not plan.exists():
                write_whole(plan, self.header.encode())
            same = plan.read_bytes() == self.header.encode()
        except OSError as error:
            raise InputError(f"cannot write to {folder}: {error.strerror}") from None
        if not same:
            raise InputError(f"{folder} holds unfinished work on another claim (see {plan}); use another folder")

    def resume(self, number: int, records: int) -> bytes | None:
        """The note of a shard that was finished earlier and is still intact."""
        try:
            receipt = msgspec.json.decode((self.scratch / f"{number}.json").read_bytes(), type=Receipt)
            if (receipt.shard.name, receipt.shard.records) != (shard_name(number), records):
                return None
            read_shard(self.folder, receipt.shard)
        except (OSError, Damaged, msgspec.DecodeError):
            return None
        self.shards[number] = receipt.shard
        return bytes(receipt.note)

    def add(self, number: int, data: bytes, records: int, note: object = None) -> None:
        if len(data) > MAX_SHARD_BYTES:
            raise InputError(f"the numbers are too long: a shard would pass {MAX_SHARD_BYTES:,} bytes")
        shard = self.shards[number] = Shard(shard_name(number), records, digest(data))
        # The receipt goes first: without its shard it is harmless, and a visible shard is then never redone.
        receipt = Receipt(shard, msgspec.Raw(msgspec.json.encode(note)))
        write_whole(self.scratch / f"{number}.json", msgspec.json.encode(receipt))
        write_whole(self.folder / shard.name, data, self.scratch)

    def finish(self, key: SecretKey) -> None:
        shards = [self.shards[number] for number in range(len(self.shards))]
        manifest = msgspec.structs.replace(self.header, shards=shards).encode()
        refuse_occupied(self.folder)
        write_whole(self.folder / SIGNATURE, key.sign(manifest), self.scratch)
        write_whole(self.folder / MANIFEST, manifest, self.scratch)
        shutil.rmtree(self.scratch, ignore_errors=True)

    def discard(self) -> None:
        """Remove what was written, unless it is already a whole certificate."""
        with suppress(OSError):
            if not (self.folder / MANIFEST).exists():
                for name in (SIGNATURE, *(shard.name for shard in self.shards.values())):
                    (self.folder / name).unlink(missing_ok=True)
            shutil.rmtree(self.scratch, ignore_errors=True)
            if self.folder_is_new:
                self.folder.rmdir()  # This removes an empty folder only.

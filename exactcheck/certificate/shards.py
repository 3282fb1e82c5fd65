"""Shards: one gzip member of ASCII lines, read a piece at a time so that no stream can fill the memory."""

import hashlib
from collections.abc import Iterator
from pathlib import Path

from zlib_ng import zlib_ng

from .files import UNCHANGED, Damaged, read_member
from .manifest import Shard

MAX_SHARD_BYTES = 16 * 2**20
MAX_LINE_BYTES = 16 * 2**20
PIECE = 2**18
GZIP = 31  # zlib's number for a gzip member; the header that it writes has no date


def pack(lines: list[str], level: int) -> bytes:
    return zlib_ng.compress(("\n".join(lines) + "\n").encode("ascii"), level, wbits=GZIP)


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def read_shard(folder: Path, shard: Shard) -> bytes:
    """The compressed bytes. They are read once, so the bytes that were hashed are the bytes that are checked."""
    data = read_member(folder, shard.name, MAX_SHARD_BYTES)
    if digest(data) != shard.sha256:
        sides = f"the manifest has {shard.sha256}\nthe file has     {digest(data)}"
        cause = "was unpacked, though it kept its name" if data.startswith(b"{") else "was changed, repacked or cut off"
        raise Damaged(f"the SHA-256 digest does not match: the file {cause}\n{sides}\n{UNCHANGED}", shard.name)
    return data


def inflate(data: bytes, name: str) -> Iterator[str]:
    stream = zlib_ng.decompressobj(wbits=GZIP)
    for start in range(0, len(data), PIECE):
        pending = data[start : start + PIECE]
        while not stream.eof:
            try:
                piece = stream.decompress(pending, PIECE)
            except zlib_ng.error as error:  # type: ignore[misc]  # its stub calls the class an instance
                raise Damaged(f"the gzip stream is damaged: {error}", name) from None
            pending = stream.unconsumed_tail
            if not piece and not pending:
                break
            yield piece.decode("latin-1")  # never fails, so a stray byte is reported on its own line
        if stream.eof:
            if stream.unused_data or start + PIECE < len(data):
                raise Damaged("there are trailing bytes after the gzip stream", name)
            return
    raise Damaged("the gzip stream is cut off", name)


def unpack(data: bytes, shard: Shard) -> Iterator[str]:
    """Exactly the stated number of lines, each ended by a line feed.

    The count and gzip's checksum are checked after the last line, so a verdict needs the iterator to be exhausted.
    """
    count, rest, promised = 0, "", f"the manifest gives this shard {shard.records:,} records"
    for piece in inflate(data, shard.name):
        *lines, rest = (rest + piece).split("\n")
        if "\r" in piece:
            line = count + 1 + piece.count("\n", 0, piece.index("\r"))
            raise Damaged("the line ends were changed: a record ends in LF alone, never in CR", shard.name, line)
        yield from lines[: shard.records - count]
        count += len(lines)
        if count + bool(rest) > shard.records:
            raise Damaged(f"{promised}, but more follow", shard.name, shard.records + 1)
        if len(rest) > MAX_LINE_BYTES:
            raise Damaged(f"the line is longer than the limit of {MAX_LINE_BYTES:,} bytes", shard.name, count + 1)
    if rest:
        raise Damaged("the last line has no line feed", shard.name, count + 1)
    if count < shard.records:
        raise Damaged(f"{promised}, but it has {count:,}", shard.name)

"""Minisign's keys and signatures (https://jedisct1.github.io/minisign/), on libsodium as minisign itself is.

Checking a signature needs only what comes before SecretKey.
"""

import base64
import hashlib
import secrets
import struct
from collections.abc import Callable
from typing import NamedTuple

from nacl.exceptions import CryptoError
from nacl.pwhash import scrypt
from nacl.signing import SigningKey, VerifyKey

ED25519, PREHASHED, SCRYPT, NO_PASSWORD, BLAKE2 = b"Ed", b"ED", b"Sc", b"\0\0", b"B2"
UNTRUSTED, TRUSTED = b"untrusted comment: ", b"trusted comment: "
MAX_SCRYPT_COST = 2**30  # minisign asks for 2^25 operations and 2^30 bytes


class Malformed(ValueError):
    """A key or a signature cannot be read."""


def fields(line: str | bytes, layout: str) -> tuple[bytes, ...]:
    try:
        return struct.unpack(layout, base64.b64decode(line, validate=True))
    except (ValueError, struct.error):
        raise Malformed("a line of base64 has a stray character, or is cut short or too long") from None


def key_name(key_id: bytes) -> str:
    """A key's id as the minisign program prints it."""
    return key_id[::-1].hex().upper()


class Signature(NamedTuple):
    algorithm: bytes
    key_id: bytes
    of_message: bytes
    comment: bytes
    of_comment: bytes


def read_signature(data: bytes) -> Signature:
    lines = data.rstrip().splitlines()
    if len(lines) != 4 or not lines[0].startswith(UNTRUSTED) or not lines[2].startswith(TRUSTED):
        raise Malformed("it must be four lines: `untrusted comment: …`, base64, `trusted comment: …`, base64")
    _, first, comment, second = lines
    (algorithm, key_id, of_message), (of_comment,) = fields(first, "2s8s64s"), fields(second, "64s")
    if algorithm not in (ED25519, PREHASHED):
        raise Malformed("its algorithm is unknown")
    return Signature(algorithm, key_id, of_message, comment.removeprefix(TRUSTED), of_comment)


class PublicKey(NamedTuple):
    key_id: bytes
    point: bytes

    @property
    def text(self) -> str:
        return base64.b64encode(ED25519 + self.key_id + self.point).decode()

    def file(self) -> bytes:
        return UNTRUSTED + f"minisign public key {key_name(self.key_id)}\n{self.text}\n".encode()

    def has_signed(self, message: bytes, signature: Signature) -> bool:
        signed = hashlib.blake2b(message).digest() if signature.algorithm == PREHASHED else message
        try:
            VerifyKey(self.point).verify(signed, signature.of_message)
            VerifyKey(self.point).verify(signature.of_message + signature.comment, signature.of_comment)
        except CryptoError:
            return False
        return signature.key_id == self.key_id


def read_public_key(line: str) -> PublicKey:
    algorithm, key_id, point = fields(line, "2s8s32s")
    if algorithm != ED25519:
        raise Malformed("its algorithm is unknown")
    return PublicKey(key_id, point)


class SecretKey(NamedTuple):
    key_id: bytes
    signing: SigningKey

    @property
    def public(self) -> PublicKey:
        return PublicKey(self.key_id, bytes(self.signing.verify_key))

    def file(self) -> bytes:
        body = self.key_id + bytes(self.signing) + self.public.point
        line = base64.b64encode(ED25519 + NO_PASSWORD + BLAKE2 + bytes(48) + body + checksum(body))
        return UNTRUSTED + b"minisign secret key\n" + line + b"\n"

    def sign(self, message: bytes) -> bytes:
        """The signature file."""
        comment, of_message = b"exactcheck certificate", self.signing.sign(hashlib.blake2b(message).digest()).signature
        first = base64.b64encode(PREHASHED + self.key_id + of_message)
        second = base64.b64encode(self.signing.sign(of_message + comment).signature)
        return b"\n".join([UNTRUSTED + b"signature from minisign secret key", first, TRUSTED + comment, second, b""])


def new_key() -> SecretKey:
    return SecretKey(secrets.token_bytes(8), SigningKey.generate())


def checksum(body: bytes) -> bytes:
    return hashlib.blake2b(ED25519 + body, digest_size=32).digest()


def read_secret_key(line: str, ask_password: Callable[[], bytes]) -> SecretKey:
    algorithm, derivation, _, salt, costs, box = fields(line, "2s2s2s32s16s104s")
    if algorithm != ED25519 or derivation not in (SCRYPT, NO_PASSWORD):
        raise Malformed("its algorithm is unknown")
    # If the checksum already fits, the key was stored unencrypted although it names scrypt.
    if derivation == SCRYPT and checksum(box[:-32]) != box[-32:]:
        operations, memory = struct.unpack("<QQ", costs)
        if max(operations, memory) > MAX_SCRYPT_COST:
            raise Malformed("its password would take too long to check")
        try:
            stream = scrypt.kdf(len(box), ask_password(), salt, operations, memory)
        except CryptoError:
            raise Malformed("checking its password needs more memory than there is") from None
        box = bytes(a ^ b for a, b in zip(box, stream, strict=True))
        if checksum(box[:-32]) != box[-32:]:
            raise Malformed("the password is wrong")
    key_id, seed, point, _ = struct.unpack("8s32s32s32s", box)
    key = SecretKey(key_id, SigningKey(seed))
    if key.public.point != point:
        raise Malformed("it is damaged")
    return key

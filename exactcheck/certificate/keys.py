"""Minisign keys: the pinned release keys, the user's own, and those named on the command line."""

import base64
import codecs
import getpass
import os
import sys
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import minisign

from exactcheck.errors import InputError

PINNED = Path(__file__).with_name("release-keys.txt")
MAX_KEY_BYTES = 8192


class TrustedKey(NamedTuple):
    key: minisign.PublicKey
    origin: str

    @property
    def description(self) -> str:
        return f"{key_id(self.key.to_base64())}, {self.origin}"


def key_id(encoded: bytes) -> str:
    """The id in a base64 key or signature, as the minisign program prints it."""
    return base64.b64decode(encoded)[2:10][::-1].hex().upper()


def own_key_path() -> Path:
    configured = os.environ.get("XDG_CONFIG_HOME", "")
    base = Path(configured) if os.path.isabs(configured) else Path(os.path.expanduser("~/.config"))
    return base / "exactcheck" / "exactcheck.key"


def key_line(path: Path) -> str:
    """The base64 line of a key file, however an editor or a mail program saved it."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_KEY_BYTES)
    except OSError as error:
        raise InputError(f"cannot read the key {path}: {error.strerror}") from None
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16" if wide else "utf-8-sig", errors="replace").replace("\0", "")
    keys = [line for line in map(str.strip, text.splitlines()) if line.startswith("RW") and " " not in line]
    if len(keys) != 1:
        raise InputError(f"{path} must hold one minisign key, a line that begins with RW; it holds {len(keys)}")
    return keys[0]


def public_key(given: str | Path) -> minisign.PublicKey:
    """A public key from its file, or from its base64 text."""
    text = str(given).strip()
    inline = text.startswith("RW") and len(text) == 56 and not os.path.exists(given)
    line = text if inline else key_line(Path(given))
    try:
        return minisign.PublicKey.from_base64(line)
    except minisign.Error as error:
        raise InputError(f"{given} is not a minisign public key: {error}") from None


def public_key_file(text: str, secret: str | Path | None) -> Path | None:
    """The .pub file beside a secret key, if there is one and it holds this public key."""
    with suppress(InputError):
        path = Path(secret or own_key_path()).with_suffix(".pub")
        if key_line(path) == text:
            return path
    return None


def secret_key(given: str | Path | None) -> minisign.SecretKey:
    """The key in that file, or else the user's own, which is made on first use."""
    path = own_key_path() if given is None else Path(given)
    if given is None and not os.path.exists(path):
        create_key(path)
    try:
        key = minisign.SecretKey.from_base64(key_line(path))
        if key.is_encrypted():
            if not sys.stdin.isatty():
                raise InputError(f"{path} needs its password, which can only be typed at a terminal")
            key.decrypt(getpass.getpass(f"Password for {path}: "))
        key.get_public_key().verify(b"", key.sign(b""))  # a damaged key must not surface after hours of work
    except minisign.Error as error:
        raise InputError(f"{path} is not a usable minisign secret key: {error}") from None
    return key


def create_key(path: Path) -> None:
    pair = minisign.KeyPair.generate()
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        # The temporary file is readable by its owner only, and linking never replaces another process's key.
        with tempfile.NamedTemporaryFile(dir=path.parent) as file, suppress(FileExistsError):
            file.write(bytes(pair.secret_key) + b"\n")
            file.flush()
            os.fsync(file.fileno())
            os.link(file.name, path)
            line = pair.public_key.to_base64()
            comment = f"untrusted comment: minisign public key {key_id(line)}\n"
            path.with_suffix(".pub").write_bytes(comment.encode() + line + b"\n")
    except OSError as error:
        raise InputError(f"cannot create your signing key {path}: {error.strerror}; use --key FILE") from None


def trusted_keys(signers: Iterable[str | Path] = ()) -> list[TrustedKey]:
    pinned = [line for line in PINNED.read_text().splitlines() if line and not line.startswith("#")]
    keys = [TrustedKey(minisign.PublicKey.from_base64(line), "an exactcheck release key") for line in pinned]
    with suppress(InputError, minisign.Error):  # having no usable key of one's own only means trusting less
        own = own_key_path()
        if os.path.exists(own.with_suffix(".pub")):
            keys.append(TrustedKey(public_key(own.with_suffix(".pub")), "your own key"))
        keys.append(TrustedKey(minisign.SecretKey.from_base64(key_line(own)).get_public_key(), "your own key"))
    return keys + [TrustedKey(public_key(signer), "a key you named") for signer in signers]
